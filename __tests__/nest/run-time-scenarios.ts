import { INVALID, MISSING, type Scenario, UNVERIFIED } from './scenario.js'

const LEFT_EMPTY = ['missing-provider/warning']
const SECOND_INSTANCE = ['duplicate-provider/warning']

const app = (metadata: string): string => `\n@Module({ ${metadata} }) class AppModule {}`
const factory = (code: string, more = ''): string =>
  `class Rates { vat = 1 }${app(`providers: [Rates, { provide: 'tax', useFactory: ${code}, ${more} }]`)}`

const JWT = `import { JwtModule, JwtService } from '@nestjs/jwt'
  @Injectable() class Pass { constructor(jwt: JwtService) {} }`
const TIMERS = `import { Cron, ScheduleModule } from '@nestjs/schedule'
  import { EventEmitterModule, OnEvent } from '@nestjs/event-emitter'`
const twice = (decorator: string, imports: string): string => `${TIMERS}
  @Injectable() class Bell { ${decorator} ring() {} }
  @Module({ providers: [Bell], exports: [Bell] }) class TowerModule {}
  ${app(`imports: [${imports}, TowerModule], providers: [Bell]`)}`
const orchard = (body: string, providers = ''): string => `
  import { CommandBus, CommandHandler, CqrsModule } from '@nestjs/cqrs'
  class Prune {}
  @CommandHandler(Prune) class PruneHandler {}
  @Injectable() class Orchard { constructor(private bus: CommandBus) {} tend() { ${body} } }
  ${app(`imports: [CqrsModule], providers: [Orchard, ${providers}]`)}`
const lobby = (name: string, guard: string, providers = ''): string => `
  import { AuthGuard, PassportStrategy } from '@nestjs/passport'
  import { Strategy } from 'passport-local'
  @Injectable() class ${name}Strategy extends PassportStrategy(Strategy${name === 'local' ? '' : `, '${name}'`}) {}
  class OpenGuard extends AuthGuard('${name}') { canActivate() { return true } }
  @Controller() class Lobby { @UseGuards(${guard}) @Get() enter() {} }
  ${app(`controllers: [Lobby], providers: [${providers}]`)}`
const lookingUp = (body: string, providers = ''): string => `import { ModuleRef } from '@nestjs/core'
  class Scores {}
  @Injectable() class Claims { constructor(private ref: ModuleRef) {} rate() { ${body} } }
  ${app(`providers: [Claims, ${providers}]`)}`
const CLS = `import { ClsModule } from 'nestjs-cls'
  import { ClsPluginTransactional, InjectTransactionHost, TransactionHost } from '@nestjs-cls/transactional'
  import { AuditPlugin } from '@quayside/cls-audit'`
const withPlugin = (parameter: string, plugin: string): string => `${CLS}
  @Injectable() class Till { constructor(${parameter}) {} }
  @Module({ providers: [Till] }) class ShopModule {}
  ${app(`imports: [ClsModule.forRoot({ plugins: [${plugin}] }), ShopModule]`)}`

/** Applications that Nest's injector accepts, and that fail in their own or a library's code. Model-labelled. */
export const RUN_TIME_SCENARIOS: readonly Scenario[] = [
  {
    name: 'a module that is loaded lazily is not passed in silence',
    source: `@Module({}) class ReportsModule {}
      @Injectable() class Reports { constructor(private loader: LazyModuleLoader) {} open() { return this.loader.load(() => ReportsModule) } }
      @Module({ providers: [Reports] }) class AppModule {}`,
    wants: UNVERIFIED,
    says: ['Reports loads a module with LazyModuleLoader'],
  },
  {
    name: 'a factory that reads a parameter past its inject list throws',
    source: factory('(a: Rates, b: Rates) => a.vat + b.vat', 'inject: [Rates]'),
    wants: MISSING,
    says: ['takes b, but inject lists only 1 token', 'Add Rates to `inject`'],
  },
  { name: 'so does one that destructures it', source: factory('({ vat }: Rates) => vat'), wants: MISSING },
  { name: 'one that only passes it on is a warning', source: factory('(a: Rates) => [a]'), wants: LEFT_EMPTY },
  { name: 'so is one that tests it first', source: factory('(a: Rates) => (a ? a.vat : 0)'), wants: LEFT_EMPTY },
  { name: 'an unused or optional parameter is harmless', source: factory('(a: Rates, b?: Rates) => b?.vat') },
  {
    name: 'a factory may fill the injected property of what it makes',
    source: `class Wick {} class Lamp { @Inject() wick: Wick }
      ${app('providers: [Wick, { provide: Lamp, useFactory: (wick) => { const lamp = new Lamp(); lamp.wick = wick; return lamp }, inject: [Wick] }]')}`,
  },
  {
    name: 'the injected property of a value stays undefined',
    source: `class Wick {} class Lamp { @Inject() wick: Wick }${app('providers: [Wick, { provide: Lamp, useValue: new Lamp() }]')}`,
    wants: LEFT_EMPTY,
  },
  {
    name: 'a service that hides no options may be listed again',
    source: JWT + app('imports: [JwtModule.register({ global: true })], providers: [Pass, JwtService]'),
  },
  {
    name: "a second instance of the repository's own service loses its optional options",
    source: `@Injectable() class Mailer { constructor(@Optional() @Inject('smtp') options: object) {} }
      @Injectable() class Signup { constructor(mailer: Mailer) {} }
      @Module({ providers: [Mailer, { provide: 'smtp', useValue: {} }], exports: [Mailer] }) class MailModule {}
      ${app('imports: [MailModule], providers: [Signup, Mailer]')}`,
    wants: SECOND_INSTANCE,
    says: ['gets no "smtp"', 'Remove Mailer from the `providers` of AppModule'],
  },
  {
    name: 'a listener that two modules list runs twice',
    source: twice("@OnEvent('noon')", 'EventEmitterModule.forRoot()'),
    wants: SECOND_INSTANCE,
    says: ['List Bell only in TowerModule'],
  },
  { name: 'a named job runs once', source: twice("@Cron('* * * * *', { name: 'bell' })", 'ScheduleModule.forRoot()') },
  { name: 'with no scheduler a job never runs', source: twice("@Cron('* * * * *')", 'EventEmitterModule.forRoot()') },
  {
    name: 'a second scheduler runs each job again',
    source: `${TIMERS}
      @Injectable() class Bell { @Cron('* * * * *') ring() {} }
      @Module({ imports: [ScheduleModule.forRoot()], providers: [Bell] }) class TowerModule {}
      ${app('imports: [ScheduleModule.forRoot(), TowerModule]')}`,
    wants: SECOND_INSTANCE,
    says: ['TowerModule starts a second scheduler'],
  },
  {
    name: 'a command in a constant needs its handler',
    source: orchard('const command = new Prune(); return this.bus.execute(command)'),
    wants: MISSING,
    says: ['Orchard needs PruneHandler, which handles Prune'],
  },
  { name: 'a listed handler serves it', source: orchard('this.bus.execute(new Prune())', 'PruneHandler') },
  { name: 'a handler whose command is never executed need not be listed', source: orchard('return new Prune()') },
  {
    name: "a guard needs the strategy that has its package's default name",
    source: lobby('local', "AuthGuard('local')"),
    wants: MISSING,
    says: ['Lobby needs localStrategy, the Passport strategy "local"'],
  },
  { name: 'a listed strategy serves it', source: lobby('key', "AuthGuard('key')", 'keyStrategy') },
  { name: 'so does one that is made by hand', source: `${lobby('pin', "AuthGuard('pin')")}\nnew pinStrategy()` },
  { name: 'a guard that never calls Passport needs none', source: lobby('card', 'OpenGuard') },
  {
    name: "a library's injectable is refused under imports",
    source: `import { ConfigService } from '@nestjs/config'${app('imports: [ConfigService]')}`,
    wants: INVALID,
  },
  {
    name: 'a module that needs options may be exported by its class',
    source: `import { CacheModule } from '@nestjs/cache-manager'${app('imports: [CacheModule.register()], exports: [CacheModule]')}`,
  },
  {
    name: 'the transactional plug-in gives its host to every module',
    source: withPlugin('host: TransactionHost', 'new ClsPluginTransactional({})'),
  },
  {
    name: 'but not under another connection',
    source: withPlugin("@InjectTransactionHost('old') host", "new ClsPluginTransactional({ connectionName: 'new' })"),
    wants: MISSING,
  },
  {
    name: 'another plug-in may give it',
    source: withPlugin('host: TransactionHost', 'new AuditPlugin()'),
    wants: UNVERIFIED,
  },
  {
    name: 'ModuleRef cannot find a class that no module lists',
    source: lookingUp('this.ref.get(Scores, { strict: false })'),
    wants: MISSING,
    says: ['Claims needs Scores, which no module of the application provides'],
  },
  {
    name: 'it finds one that is listed',
    source: lookingUp('this.ref.get(Scores, { strict: false })', 'Scores'),
  },
  {
    name: 'a look-up that is only tried may fail',
    source: lookingUp('try { this.ref.get(Scores) } catch {}'),
  },
  {
    name: 'a metric is provided under its name',
    source: `import { InjectMetric, makeCounterProvider } from '@willsoto/nestjs-prometheus'
      @Injectable() class Till { constructor(@InjectMetric('sales') a, @InjectMetric('sails') b) {} }
      ${app("providers: [Till, makeCounterProvider({ name: 'sales' })]")}`,
    wants: MISSING,
    says: ['PROM_METRIC_SAILS'],
  },
  {
    name: 'a variable that a function sets from its parameter is unknown',
    source: `let extras = []
      export function extend(module) { extras = [...extras, module] }${app('imports: extras')}`,
    wants: UNVERIFIED,
  },
]
