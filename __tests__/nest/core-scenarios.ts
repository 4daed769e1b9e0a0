import { CYCLE, ERASED, INVALID, MISSING, type Scenario } from './scenario.js'

const CLOCK = '@Injectable() class Clock {}'
const ALARM = '@Injectable() class Alarm { constructor(clock: Clock) {} }'
const GUARD =
  '@Injectable() class Curfew { constructor(clock: Clock) {} canActivate() {} transform() {} catch() {} intercept() {} }'
const withDoor = (door: string): string =>
  `${CLOCK} ${GUARD}\n${door}\n@Module({ controllers: [Door] }) class AppModule {}`

/** These use Nest alone, so the oracle starts each of them too: it must fail exactly when an error is wanted. */
export const CORE_SCENARIOS: readonly Scenario[] = [
  {
    name: 'a module that is imported but not passed on stays hidden',
    source: `${CLOCK} ${ALARM}
      @Module({ providers: [Clock], exports: [Clock] }) class TimeModule {}
      @Module({ imports: [TimeModule] }) class SharedModule {}
      @Module({ imports: [SharedModule], providers: [Alarm] }) class AppModule {}`,
    wants: MISSING,
    says: ['Add TimeModule to the `exports` of SharedModule, which imports it and does not pass it on'],
  },
  {
    name: 'a module may import itself',
    source: `${CLOCK} ${ALARM}
      @Module({ imports: [TimeModule], providers: [Clock], exports: [Clock] }) class TimeModule {}
      @Module({ imports: [TimeModule], providers: [Alarm] }) class AppModule {}`,
  },
  {
    name: 'a global module gives only what it exports',
    source: `${CLOCK} ${ALARM}
      @Global() @Module({ providers: [Clock] }) class TimeModule {}
      @Module({ providers: [Alarm] }) class WakeModule {}
      @Module({ imports: [TimeModule, WakeModule] }) class AppModule {}`,
    wants: MISSING,
    says: ['Add Clock to the `exports` of TimeModule'],
  },
  {
    name: 'exports takes provider objects, dynamic modules and forward references',
    source: `const zone = { provide: 'zone', useValue: 1 }
      @Module({}) class TimeModule { static at() { return { module: TimeModule, providers: [zone], exports: [zone] } } }
      const time = TimeModule.at()
      @Module({ imports: [time], exports: [time] }) class InnerModule {}
      @Module({ imports: [InnerModule], exports: [forwardRef(() => InnerModule)] }) class OuterModule {}
      @Module({ imports: [OuterModule], providers: [{ provide: 'a', useExisting: 'zone' }] }) class AppModule {}`,
  },
  {
    name: 'a global module cannot be exported without an import',
    source: `@Global() @Module({}) class TimeModule {}
      @Module({ exports: [TimeModule] }) class WakeModule {}
      @Module({ imports: [TimeModule, WakeModule] }) class AppModule {}`,
    wants: INVALID,
  },
  {
    name: 'the built-in tokens are always there',
    source: `@Injectable() class Probe {
        constructor(a: ApplicationConfig, b: Reflector, @Inject('Reflector') c, d: HttpAdapterHost, e: LazyModuleLoader,
          f: ExternalContextCreator, g: SerializedGraph, @Inject(REQUEST) h, @Inject(INQUIRER) i, j: ModulesContainer,
          @Inject(forwardRef(() => AppModule)) k) {}
      }
      @Module({ providers: [Probe] }) class AppModule {}`,
  },
  {
    name: 'Logger and DiscoveryService are not built in',
    source: `@Injectable() class Probe { constructor(a: Logger, b: DiscoveryService) {} }
      @Module({ providers: [Probe] }) class AppModule {}`,
    wants: [...MISSING, ...MISSING],
    says: ['Add `DiscoveryModule` to the `imports`'],
  },
  {
    name: 'Logger can be listed and DiscoveryModule imported',
    source: `@Injectable() class Probe { constructor(a: Logger, b: DiscoveryService) {} }
      @Module({ imports: [DiscoveryModule], providers: [Probe, Logger] }) class AppModule {}`,
  },
  {
    name: 'an import may be a promise',
    source: `${CLOCK} ${ALARM}
      @Module({ providers: [Clock] }) class TimeModule { static async load() { return { module: TimeModule, exports: [Clock] } } }
      @Module({ imports: [TimeModule.load()], providers: [Alarm] }) class AppModule {}`,
  },
  {
    name: 'a bare import is a second module beside the dynamic one',
    source: `@Injectable() class Clock { constructor(@Inject('zone') zone) {} }
      @Module({ providers: [Clock] }) class TimeModule {
        static at() { return { module: TimeModule, providers: [{ provide: 'zone', useValue: 1 }] } }
      }
      @Module({ imports: [TimeModule.at(), TimeModule] }) class AppModule {}`,
    wants: MISSING,
    says: ['TimeModule.at(…)'],
  },
  {
    name: 'each list is inherited from a base module, and getters run',
    source: `${CLOCK} ${ALARM}
      @Global() @Module({ providers: [Clock] }) class BaseModule {}
      @Module({ exports: [Clock] }) class TimeModule extends BaseModule {}
      @Module({ providers: [Alarm], get exports() { return [...this.providers] } }) class WakeModule {}
      @Module({ imports: [TimeModule, WakeModule], providers: [{ provide: 'a', useExisting: Alarm }] }) class AppModule {}`,
  },
  {
    name: "a module's own list replaces its base's",
    source: `${CLOCK} ${ALARM}
      @Module({ providers: [Clock] }) class BaseModule {}
      @Module({ providers: [Alarm] }) class AppModule extends BaseModule {}`,
    wants: MISSING,
  },
  {
    name: 'a provider that a later one replaces is never built',
    source: `${CLOCK} ${ALARM} @Module({ providers: [Alarm, { provide: Alarm, useValue: {} }] }) class AppModule {}`,
  },
  {
    name: 'the later provider is the one that must resolve',
    source: `${CLOCK} ${ALARM} @Module({ providers: [{ provide: Alarm, useValue: {} }, Alarm] }) class AppModule {}`,
    wants: MISSING,
  },
  {
    name: 'Dependencies declares tokens',
    source: `${CLOCK} @Injectable() @Dependencies(Clock, 'zone') class Alarm {}
      @Module({ providers: [Alarm, Clock] }) class AppModule {}`,
    wants: MISSING,
    says: ['zone'],
  },
  {
    name: 'a default value does not make a dependency optional',
    source: `${CLOCK} @Injectable() class Alarm { constructor(clock: Clock = new Clock()) {} }
      @Module({ providers: [Alarm] }) class AppModule {}`,
    wants: MISSING,
  },
  {
    name: 'an optional interface is left empty',
    source: `interface Options {} @Injectable() class Alarm { constructor(@Optional() options?: Options) {} }
      @Module({ providers: [Alarm] }) class AppModule {}`,
  },
  {
    name: 'a required interface has no token',
    source: `interface Options {} @Injectable() class Alarm { constructor(options: Options) {} }
      @Module({ providers: [Alarm] }) class AppModule {}`,
    wants: ERASED,
  },
  {
    name: "a subclass's parameter takes the token that its base declares at that position",
    source: `interface Zone {} class Base { constructor(@Inject('zone') zone: Zone) {} }
      @Injectable() class Alarm extends Base { constructor(zone: Zone) { super(zone) } }
      @Module({ providers: [Alarm, { provide: 'zone', useValue: 1 }] }) class AppModule {}`,
  },
  {
    name: 'a property of a base class is injected',
    source: `${CLOCK} class Base { @Inject() clock: Clock } @Injectable() class Alarm extends Base {}
      @Module({ providers: [Alarm] }) class AppModule {}`,
    wants: MISSING,
  },
  {
    name: "a module's constructor is resolved",
    source: `${CLOCK} @Module({}) class AppModule { constructor(clock: Clock) {} }`,
    wants: MISSING,
  },
  ...['UseGuards', 'UseInterceptors', 'UsePipes', 'UseFilters'].map((decorator) => ({
    name: `a class in ${decorator} on a method is resolved`,
    source: withDoor(`@Controller() class Door { @Get() @${decorator}(Curfew) open() {} }`),
    wants: MISSING,
  })),
  {
    name: 'a parameter pipe is resolved',
    source: withDoor(`@Controller() class Door { @Get() open(@Body('key', Curfew) key) {} }`),
    wants: MISSING,
  },
  {
    name: 'a pipe of a custom parameter decorator is resolved',
    source: withDoor(
      `const Key = createParamDecorator(() => 1)\n@Controller() class Door { @Get() open(@Key(Curfew) key) {} }`,
    ),
    wants: MISSING,
  },
  {
    name: 'a guard inside applyDecorators is resolved',
    source: withDoor('const Locked = () => applyDecorators(UseGuards(Curfew))\n@Controller() @Locked() class Door {}'),
    wants: MISSING,
  },
  {
    name: 'a guard that a mixin makes is resolved',
    source:
      withDoor(`function After(hour) { class Late { constructor(@Inject(Clock) clock) {} canActivate() {} } return mixin(Late) }
      @Controller() @UseGuards(After(22)) class Door {}`),
    wants: MISSING,
  },
  {
    name: 'a guard instance needs nothing',
    source: withDoor('@Controller() @UseGuards(new Curfew(new Clock())) class Door {}'),
  },
  {
    name: 'an overriding method drops the guards of its base',
    source: withDoor(
      'class Gate { @Get() @UseGuards(Curfew) open() {} }\n@Controller() class Door extends Gate { open() {} }',
    ),
  },
  {
    name: 'an exported guard is built again where it is used',
    source: `${CLOCK} ${GUARD} @Controller() @UseGuards(Curfew) class Door {}
      @Module({ providers: [Clock, Curfew], exports: [Curfew] }) class RulesModule {}
      @Module({ imports: [RulesModule], controllers: [Door] }) class AppModule {}`,
    wants: MISSING,
  },
  {
    name: 'each APP_GUARD is built, and none can be injected',
    source: `${CLOCK} ${GUARD} class Open { canActivate() {} }
      @Module({ providers: [{ provide: APP_GUARD, useClass: Curfew }, { provide: APP_GUARD, useClass: Open },
        { provide: 'a', useExisting: APP_GUARD }] }) class AppModule {}`,
    wants: [...MISSING, ...MISSING],
  },
  {
    name: 'a singleton APP_GUARD cannot hold the request',
    source: `@Injectable() class Curfew { constructor(@Inject(REQUEST) request) {} canActivate() {} }
      @Module({ providers: [{ provide: APP_GUARD, useClass: Curfew }] }) class AppModule {}`,
    wants: ['scope-mismatch/error'],
  },
  {
    name: 'request scope spreads to a plain provider without complaint',
    source: `@Injectable({ scope: Scope.REQUEST }) class Clock {} ${ALARM}
      @Module({ providers: [Clock, Alarm] }) class AppModule {}`,
  },
  {
    name: 'a ring of factories is refused',
    source: `@Module({ providers: [{ provide: 'a', useFactory: () => 1, inject: ['b'] },
      { provide: 'b', useFactory: () => 1, inject: ['a'] }] }) class AppModule {}`,
    wants: CYCLE,
  },
  {
    name: 'a provider cannot wrap an imported one of its own token',
    source: `@Module({ providers: [{ provide: 'a', useValue: 1 }], exports: ['a'] }) class InnerModule {}
      @Module({ imports: [InnerModule], providers: [{ provide: 'a', useFactory: () => 1, inject: ['a'] }] }) class AppModule {}`,
    wants: CYCLE,
  },
  ...['@Injectable()', '@Controller()', '@Catch()'].map((decorator) => ({
    name: `a class with ${decorator} is refused in imports`,
    source: `${decorator} class Stray {} @Module({ imports: [Stray] }) class AppModule {}`,
    wants: INVALID,
    says: ['Stray'],
  })),
  ...['imports', 'providers', 'controllers', 'exports'].map((list) => ({
    name: `undefined is refused in ${list}`,
    source: `@Module({ ${list}: [undefined] }) class AppModule {}`,
    wants: INVALID,
  })),
  {
    name: 'undefined is refused in an inject list',
    source: "@Module({ providers: [{ provide: 'a', useFactory: () => 1, inject: [undefined] }] }) class AppModule {}",
    wants: INVALID,
  },
  {
    name: 'a controller cannot be injected',
    source: `@Controller() class Clock {} ${ALARM} @Module({ controllers: [Clock], providers: [Alarm] }) class AppModule {}`,
    wants: MISSING,
  },
  {
    name: 'the options of two builders are different tokens',
    source: `const first = new ConfigurableModuleBuilder().build()
      const second = new ConfigurableModuleBuilder().build()
      @Module({ providers: [{ provide: 'a', useExisting: second.MODULE_OPTIONS_TOKEN }] })
      class TimeModule extends first.ConfigurableModuleClass {}
      @Module({ imports: [TimeModule.register({})] }) class AppModule {}`,
    wants: MISSING,
  },
  {
    name: "a builder's extras, method name, module name and super call are followed",
    source: `${CLOCK} ${ALARM}
      const { ConfigurableModuleClass } = new ConfigurableModuleBuilder({ moduleName: 'WallTime' })
        .setClassMethodName('forRoot')
        .setExtras({ isGlobal: true }, (made, extras) => ({ ...made, global: extras.isGlobal }))
        .build()
      @Module({ providers: [Clock, { provide: 'a', useExisting: 'WALL_TIME_MODULE_OPTIONS' }] })
      class TimeModule extends ConfigurableModuleClass {
        static forRoot(options) { return { ...super.forRoot(options), exports: [Clock] } }
      }
      @Module({ providers: [Alarm] }) class WakeModule {}
      @Module({ imports: [TimeModule.forRoot({}), WakeModule] }) class AppModule {}`,
  },
  {
    name: 'async options do not see the module that imports them',
    source: `${CLOCK} @Module({}) class TimeModule extends new ConfigurableModuleBuilder().build().ConfigurableModuleClass {}
      @Module({ imports: [TimeModule.registerAsync({ useFactory: () => ({}), inject: [Clock] })], providers: [Clock] })
      class AppModule {}`,
    wants: MISSING,
  },
  {
    name: 'a subclass of ConsoleLogger inherits its optional parameters',
    source: `import { ConsoleLogger, type ConsoleLoggerOptions } from '@nestjs/common'
      ${CLOCK} @Injectable() class Log extends ConsoleLogger {
        constructor(context: string, options: ConsoleLoggerOptions, clock: Clock) { super(context, options) }
      }
      @Module({ providers: [Log, Clock] }) class AppModule {}`,
  },
]
