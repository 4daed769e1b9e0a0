import { describe, expect, test } from 'vitest'
import { expectMarked, SHELL } from './support.js'

const SHELF = '@Injectable() export class Shelf {}'

describe('roots', () => {
  test('the browser and the server are checked apart', async () => {
    const start = "import { App, Shelf } from './app'\n"
    const { roots } = await expectMarked({
      'app.ts': `${SHELF}
        @Component({ template: '' }) export class App { shelf = inject(Shelf) } //! missing-provider/error`,
      'main.ts': `${start}bootstrapApplication(App, { providers: [Shelf] })`,
      'main.server.ts': `${start}export default () => bootstrapApplication(App, { providers: [] })`,
    })

    expect(roots.map(({ name, status }) => `${name} ${status}`).sort()).toEqual(['App (server) failed', 'App ok'])
  })

  test('a provider in any replacement of a file counts', () =>
    expectMarked({
      'angular.json': JSON.stringify({ build: { fileReplacements: [{ replace: 'extra.ts', with: 'extra.prod.ts' }] } }),
      'shelf.ts': `${SHELF}\n@Injectable() export class Till {}`,
      'extra.ts': 'export const extra = []',
      'extra.prod.ts': "import { Shelf } from './shelf'\nexport const extra = [Shelf]",
      'main.ts': `import { extra } from './extra'; import { Shelf, Till } from './shelf'
        @Component({ template: '' }) class App {
          shelf = inject(Shelf)
          till = inject(Till) //! missing-provider/error
        }
        bootstrapApplication(App, { providers: extra })`,
    }))
})

describe('templates', () => {
  test('a pipe or directive that is also a root service can be injected, in either order of the decorators', () =>
    expectMarked(`import { Pipe } from '@angular/core'
      @Pipe({ name: 'price' }) @Injectable({ providedIn: 'root' }) class Price {}
      @Injectable({ providedIn: 'root' }) @Directive({ selector: '[tag]' }) class Tag {}
      @Pipe({ name: 'weight' }) @Injectable() class Weight {}
      @Component({ template: '' }) class App {
        price = inject(Price)
        tag = inject(Tag)
        weight = inject(Weight) //! missing-provider/error
      }
      bootstrapApplication(App)`))

  test('a component that a template uses is an error, and one that is only imported a warning', () =>
    expectMarked(`${SHELF}
      @Component({ selector: 'app-used', template: '' }) class Used { shelf = inject(Shelf) } //! missing-provider/error
      @Component({ selector: 'app-idle', template: '' }) class Idle { shelf = inject(Shelf) } //! missing-provider/warning
      @Component({ imports: [Used, Idle], template: '<app-used /><!-- <app-idle /> -->' }) class App {}
      bootstrapApplication(App)`))

  test('a component that code picks from a table is checked', () =>
    expectMarked({
      'widgets.ts': `${SHELF}
        @Component({ template: '' }) class Stock { shelf = inject(Shelf) } //! missing-provider/warning
        export const WIDGETS = { stock: Stock }`,
      'main.ts': `import { WIDGETS } from './widgets'
        @Component({ template: '' }) class App { show(name) { this.shown = WIDGETS[name] } }
        bootstrapApplication(App)`,
    }))

  test('nothing is built under ngNonBindable', () =>
    expectMarked(`${SHELF}
      @Component({ selector: 'app-book', template: '' }) class Book { shelf = inject(Shelf) } //! missing-provider/warning
      @Component({ imports: [Book], template: '<pre ngNonBindable><app-book /></pre>' }) class App {}
      bootstrapApplication(App)`))

  test.for([
    ['[Shelf]', '[]', ''],
    ['[]', '[Shelf]', '//! unverified/notice'],
  ])('a component on hundreds of routes, with %s in the root', ([inRoot, onRoute, mark]) =>
    expectMarked(`${SHELF}; ${SHELL}
      @Component({ template: '' }) class Page { shelf = inject(Shelf) }
      const routes = []
      for (let n = 0; n < 310; n++) routes.push({ path: 'p' + n, providers: ${onRoute}, component: Page })
      bootstrapApplication(Shell, { providers: [${inRoot}, provideRouter(routes)] }) ${mark}`),
  )

  test('a directive on another element of the template may provide the token', () =>
    expectMarked(`${SHELF}
      @Directive({ selector: '[shelved]', providers: [Shelf] }) class Shelved {}
      @Component({ selector: 'app-book', template: '' }) class Book { shelf = inject(Shelf) }
      @Component({ imports: [Book, Shelved], template: '<div shelved><app-book /></div>' }) class App {}
      bootstrapApplication(App)`))
})

describe('lists that cannot be read', () => {
  const app = (providers: string, mark: string) => `import { Shelf } from './shelf'
    @Component({ template: '' }) class App { shelf = inject(Shelf) } ${mark}
    bootstrapApplication(App, { providers: ${providers} }) //! unverified/notice`
  const start = (mark = '') => app('pick()', mark) + '\ndeclare function pick(): never[]'

  test('cannot hold a token that no code names', () =>
    expectMarked({ 'shelf.ts': SHELF, 'main.ts': start('//! missing-provider/error') }))

  test.for([
    ['some code names', { 'plugins.ts': "import { Shelf } from './shelf'\nexport const plugins = { Shelf }" }],
    ['a barrel gives whole', { 'all.ts': "export * from './shelf'", 'use.ts': "import * as all from './all'" }],
    ['a decorator may register', { 'shelf.ts': `declare const Plugin: any\n@Plugin() ${SHELF}` }],
    ['a glob may import', { 'use.ts': "export const all = import.meta.glob('./*.ts')" }],
  ] as const)('may hold a token that %s', ([, files]) =>
    expectMarked({ 'shelf.ts': SHELF, 'main.ts': start(), ...files }),
  )

  test.for(['made', 'made.all()', '[...made.lists.first]'])('may hold anything if %s is from an absent file', (list) =>
    expectMarked({ 'shelf.ts': SHELF, 'main.ts': `import { made } from './generated'; ${app(list, '')}` }),
  )

  test('may hold anything if they come from a global', () =>
    expectMarked({ 'shelf.ts': SHELF, 'main.ts': app('window.plugins', '') }))

  test('an alias into node_modules is a package, which provides no class of the repository', () =>
    expectMarked({
      'tsconfig.json': JSON.stringify({ compilerOptions: { paths: { forms: ['node_modules/forked-forms'] } } }),
      'main.ts': `import { provideForms } from 'forms'; ${SHELF}
        export const others = [Shelf]
        @Component({ template: '' }) class App { shelf = inject(Shelf) } //! missing-provider/error
        bootstrapApplication(App, { providers: [provideForms()] })`,
    }))

  test('may replace a root service whose token some provider names', () =>
    expectMarked(`${SHELF}; declare function pick(): never[]
      @Injectable({ providedIn: 'root' }) class Desk { shelf = inject(Shelf) } //! missing-provider/warning
      export const mocks = [{ provide: Desk, useValue: {} }]
      @Component({ template: '' }) class App { desk = inject(Desk) }
      bootstrapApplication(App, { providers: pick() }) //! unverified/notice`))

  test.for([
    'routes.forEach((route) => { route.providers = [Shelf] })',
    'for (const route of routes) route.providers = [Shelf]',
  ])('a change to each route is seen: %s', (change) =>
    expectMarked(`${SHELF}; ${SHELL}
        @Component({ template: '' }) class Page { shelf = inject(Shelf) }
        const routes = [{ path: '', component: Page }]
        ${change}
        bootstrapApplication(Shell, { providers: [provideRouter(routes)] })`),
  )

  test('a loop over entries() is read', () =>
    expectMarked(`${SHELF}
      const providers = []
      for (const [index, type] of [Shelf].entries()) if (index === 0) providers.push(type)
      @Component({ template: '' }) class App { shelf = inject(Shelf) }
      bootstrapApplication(App, { providers })`))
})

describe('libraries', () => {
  const modal = (providers: string, marks: readonly [string, string]) => `
    import { NzModalModule, NzModalService } from 'ng-zorro-antd/modal'; import { KitModule } from 'some-kit'
    @Component({ template: '' }) class App { modal = inject(NzModalService) } ${marks[0]}
    bootstrapApplication(App, { providers: [${providers}] }) ${marks[1]}`
  const ZORRO = { 'ng-zorro-antd': '^18.0.0' }

  test('a service that its module lists needs that module', async () => {
    await expectMarked(modal('', ['//! missing-provider/error', '']), ZORRO)
    await expectMarked(modal('importProvidersFrom(NzModalModule)', ['', '']), ZORRO)
  })

  test('a module with no table may provide the token of any package', () =>
    expectMarked(modal('importProvidersFrom(KitModule)', ['', '//! unverified/notice']), ZORRO))

  test('a package may provide a class that it is given in a function', () =>
    expectMarked(`import { provideAs } from 'some-kit'; ${SHELF}
      @Component({ template: '', providers: [provideAs(() => Shelf)] }) class App { shelf = inject(Shelf) }
      bootstrapApplication(App) //! unverified/notice`))

  test('a template may be opened as a dialog', async () => {
    const { findings } = await expectMarked(`import { MatDialogRef } from '@angular/material/dialog'
      @Component({ selector: 'app-close', template: '' }) class Close { ref = inject(MatDialogRef) }
      @Component({ imports: [Close], template: '<ng-template #dialog><app-close /></ng-template>' }) class App {}
      bootstrapApplication(App) //! unverified/notice`)

    expect(findings[0]?.related).toMatchObject([{ line: 2 }])
  })

  test("a class of the browser's is a token", () =>
    expectMarked(`@Component({ template: '' }) class App { constructor(view: Window) {} }
      bootstrapApplication(App, { providers: [{ provide: Window, useValue: window }] })`))

  test("the providers of a package's forRoot may be taken out of it", () =>
    expectMarked(`import { ToastrModule, ToastrService } from 'ngx-toastr'
      @Component({ template: '' }) class App { toastr = inject(ToastrService) }
      bootstrapApplication(App, { providers: [...ToastrModule.forRoot().providers] })`))

  test("a schematic's templates are not parsed", () =>
    expectMarked({
      'schematics/add/files/config.ts': 'export const <%= name %> = [{ provide: Shelf }]',
      'main.ts': `${SHELF}; declare function pick(): never[]
        @Component({ template: '' }) class App { shelf = inject(Shelf) } //! missing-provider/error
        bootstrapApplication(App, { providers: pick() }) //! unverified/notice`,
    }))

  test('NGXS states and NgRx effects are built at the start', () =>
    expectMarked({
      'effects.ts': `import { createEffect } from '@ngrx/effects'; ${SHELF}
        export const load = createEffect((shelf = inject(Shelf)) => shelf, { functional: true }) //! missing-provider/error`,
      'main.ts': `import { provideEffects } from '@ngrx/effects'; import { provideStore } from '@ngxs/store'
        import * as effects from './effects'
        @Injectable() class Till {}
        @Injectable() class Books { till = inject(Till) } //! missing-provider/error
        @Component({ template: '' }) class App {}
        bootstrapApplication(App, { providers: [provideStore([Books]), provideEffects(effects)] })`,
    }))
})

describe('what Angular refuses or ignores', () => {
  test('a call that needs an injection context, in a hook or after an await', () =>
    expectMarked(`${SHELL}
      @Component({ template: '' }) class Page {
        injector = inject(Injector)
        ngOnInit() { this.watch() }
        watch() {
          effect(() => {}) //! invalid-wiring/error
          effect(() => {}, { injector: this.injector })
          runInInjectionContext(this.injector, () => effect(() => {}))
        }
      }
      const guard = async () => {
        await fetch('/card')
        return inject(Injector) //! invalid-wiring/error
      }
      bootstrapApplication(Shell, { providers: [provideRouter([{ path: '', component: Page, canActivate: [guard] }])] })`))

  test('environment providers on a component', () =>
    expectMarked(`@Component({ template: '', providers: [provideHttpClient()] }) class App {} //! invalid-wiring/error
      bootstrapApplication(App)`))

  test('an initializer on a route, and BrowserModule in a lazy module', () =>
    expectMarked(`${SHELL}
      @NgModule({ imports: [BrowserModule] }) class Lazy {} //! invalid-wiring/warning
      bootstrapApplication(Shell, { providers: [provideRouter([
        { path: 'a', providers: [provideAppInitializer(() => {})], children: [] }, //! invalid-wiring/warning
        { path: 'b', loadChildren: () => Lazy },
      ])] })`))

  test.for([
    ['', '//! invalid-wiring/warning'],
    ['withInterceptorsFromDi()', ''],
  ])('an interceptor class under provideHttpClient(%s)', ([feature, mark]) =>
    expectMarked(`@Injectable() class Stamp {}
      @Component({ template: '' }) class App {}
      bootstrapApplication(App, { providers: [
        provideHttpClient(${feature}),
        { provide: HTTP_INTERCEPTORS, useClass: Stamp, multi: true }, ${mark}
      ] })`),
  )
})

describe('an Injector that is kept', () => {
  test('is a container argument if an injection could replace its look-up', () =>
    expectMarked(`@Injectable({ providedIn: 'root' }) class Mailer {}
      @Component({ template: '' }) class App {
        private injector = inject(Injector) //! container-argument/error
        send() { return this.injector.get(Mailer) }
      }
      bootstrapApplication(App)`))

  test('is none if the look-up only starts the service', () =>
    expectMarked(`@Injectable({ providedIn: 'root' }) class Analytics {}
      @Component({ template: '' }) class App { constructor(injector: Injector) { injector.get(Analytics) } }
      bootstrapApplication(App)`))

  test('is a warning if it only reaches a setting', () =>
    expectMarked(`const API_URL = new InjectionToken('url', { factory: () => '/api' })
      @Component({ template: '' }) class App {
        constructor(injector: Injector) { this.url = injector.get(API_URL) } //! container-argument/warning
      }
      bootstrapApplication(App)`))

  test('is none if the service is loaded on demand', () =>
    expectMarked({
      'printer.ts': "@Injectable({ providedIn: 'root' }) export class Printer {}",
      'main.ts': `@Component({ template: '' }) class App {
          private injector = inject(Injector)
          async print() {
            const { Printer } = await import('./printer')
            return this.injector.get(Printer)
          }
        }
        bootstrapApplication(App)`,
    }))

  test('is a warning in a base class, whose subclasses pass it up', () =>
    expectMarked(`@Injectable({ providedIn: 'root' }) class Mailer {}
      class Page {
        constructor(injector: Injector) { this.mailer = injector.get(Mailer) } //! container-argument/warning
      }
      @Component({ template: '' }) class App extends Page { constructor(injector: Injector) { super(injector) } }
      bootstrapApplication(App)`))

  test('is an error in a service that is both injected and extended, and in the subclasses that pass it up', () =>
    expectMarked(`@Injectable({ providedIn: 'root' }) class Mailer {}
      @Injectable({ providedIn: 'root' }) class Orders {
        constructor(injector: Injector) { this.mailer = injector.get(Mailer) } //! container-argument/error
      }
      @Injectable({ providedIn: 'root' }) class Returns extends Orders {
        constructor(mailer: Mailer, parent: Injector) { super(parent) } //! container-argument/error
      }
      @Component({ template: '' }) class App { orders = inject(Orders); returns = inject(Returns) }
      bootstrapApplication(App)`))

  test('is an error in plain classes that are made with it, and get services while they are built', () =>
    expectMarked(`@Injectable({ providedIn: 'root' }) class Index {}
      class Filter {
        index = this.injector.get(Index)
        constructor(name: string, protected injector: Injector) {} //! container-argument/error
      }
      class TextFilter extends Filter {
        constructor(injector: Injector) { super('text', injector) } //! container-argument/error
      }
      class TitleFilter extends TextFilter {
        constructor(injector: Injector) { super(injector) } //! container-argument/error
      }
      @Component({ template: '' }) class App {
        injector = inject(Injector)
        filters = [new Filter('year', this.injector), new TitleFilter(this.injector)]
      }
      bootstrapApplication(App)`))

  test('is none in a plain class that is made later, looks up later, or is told what to look up', () =>
    expectMarked(`@Injectable({ providedIn: 'root' }) class Index {}
      class Query { constructor(injector: Injector) { this.index = injector.get(Index) } }
      class Lazy {
        constructor(private injector: Injector) {}
        find() { return this.injector.get(Index) }
      }
      class Handle { constructor(injector: Injector, token: any) { this.service = injector.get(token) } }
      @Component({ template: '' }) class App {
        injector = inject(Injector)
        parts = [new Lazy(this.injector), new Handle(this.injector, Index)]
        search() { return new Query(this.injector) }
      }
      bootstrapApplication(App)`))

  test('is none if a timer, a comment or an interceptor shows why the look-up is late', () =>
    expectMarked(`@Injectable({ providedIn: 'root' }) class Mailer {}
      @Injectable({ providedIn: 'root' }) class Signer {
        private injector = inject(Injector)
        intercept() { return this.injector.get(Mailer) }
      }
      @Component({ template: '' }) class App {
        signer = inject(Signer)
        constructor(private injector: Injector) { setTimeout(() => (this.mailer = injector.get(Mailer))) }
        send() { return this.injector.get(Mailer) }
        /** Avoids a circular dependency. */
        sign() { return this.injector.get(Signer) }
      }
      bootstrapApplication(App)`))

  test('is none if the look-up breaks a cycle', () =>
    expectMarked(`@Injectable({ providedIn: 'root' }) class Session {
        private injector = inject(Injector)
        renew() { return this.injector.get(Api) }
      }
      @Injectable({ providedIn: 'root' }) class Api { session = inject(Session) }
      @Component({ template: '' }) class App { api = inject(Api) }
      bootstrapApplication(App)`))
})
