import { expect, test } from 'vitest'
import { check } from '../support/cli.js'
import { repository } from '../support/repository.js'

const FX = '"go.uber.org/fx"'
const OPTIONS = 'fx.Provide(STORE, NewShop), fx.Invoke(func(*Shop) {})'
const DIG_CALLBACK = `kit.Run(func(c *dig.Container) error {
  c.Provide(STORE); c.Provide(NewShop); return c.Invoke(func(*Shop) {})
})`

/** Each hands its wiring to a module whose source is absent. `STORE` is the provider that the change takes away. */
// prettier-ignore
const COMMANDS: Readonly<Record<string, readonly [imports: string, code: string]>> = {
  field: [FX, `func main() { app := &kit.App{Options: []fx.Option{${OPTIONS}}}; app.Run() }`],
  variable: [FX, `func main() { kit.Options = append(kit.Options, ${OPTIONS}); kit.Run() }`],
  method: [FX, `type Plugin struct{}\nfunc (Plugin) Options() fx.Option { return fx.Options(${OPTIONS}) }\nfunc main() { kit.Run(Plugin{}) }`],
  builder: [FX, 'func main() { app := kit.New().With(fx.Provide(STORE))\napp.With(fx.Provide(NewShop)).With(fx.Invoke(func(*Shop) {})).Run() }'],
  beside: [FX, `var module = fx.Module("shop", ${OPTIONS})\nfunc main() {\nfx.New().Run()\napp := kit.New(); app.Options = append(app.Options, module) }`],
  callback: ['"go.uber.org/dig"', `func main() { ${DIG_CALLBACK} }`],
  second: ['"go.uber.org/dig"', `func main() { ${DIG_CALLBACK} }`],
}

function tree(store: string): Record<string, string> {
  const commands = Object.entries(COMMANDS).map(([name, [imports, code]]): [string, string] => [
    `${name}/main.go`,
    `package main
import ("example.net/kit"; ${imports})
type Store struct{}
type Shop struct{}
func NewStore() *Store { return nil }
func NewName() string { return "" }
func NewShop(*Store) *Shop { return nil }
${code.replace('STORE', store)}
`,
  ])
  return { 'go.mod': 'module example.com/app\n\nrequire example.net/kit v1.0.0\n', ...Object.fromEntries(commands) }
}

const FILES = Object.keys(COMMANDS)
  .map((name) => `${name}/main.go`)
  .sort()

test('each command whose container is created elsewhere has one root, which lists its providers', async () => {
  const { roots, findings } = await check(repository(tree('NewStore')))
  const outside = roots.filter(({ status }) => status === 'unverified')
  expect(outside.map(({ file, providers }) => [file, providers])).toEqual(FILES.map((file) => [file, 2]))
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([])
})

test('the base guards each of those roots', async () => {
  const { findings } = await check(repository(tree('NewStore'), tree('NewName')), ['--base', 'HEAD~1'])
  const missing = findings.filter(({ rule }) => rule === 'missing-provider')
  expect(missing.map(({ file, severity }) => [file, severity])).toEqual(FILES.map((file) => [file, 'error']))
})

test('a tool that imports some of the plug-ins is no second application', async () => {
  const plugin = (name: string): string => `package ${name}
import ("example.net/kit"; "go.uber.org/dig")
type Service struct{}
func init() { kit.Add(func(c *dig.Container) error { return c.Provide(func() *Service { return nil }) }) }
`
  const command = (...names: string[]): string =>
    `package main\n${names.map((name) => `import _ "example.com/app/${name}"\n`).join('')}func main() {}\n`
  const { roots } = await check(
    repository({
      'go.mod': 'module example.com/app\n\nrequire example.net/kit v1.0.0\n',
      'mail/mail.go': plugin('mail'),
      'store/store.go': plugin('store'),
      'server/main.go': command('mail', 'store'),
      'tool/main.go': command('store'),
    }),
  )
  expect(roots).toMatchObject([{ providers: 2, status: 'unverified' }])
})

test('a method of a resolved service is live, although the look-up has no type without its source', async () => {
  const { findings } = await check(
    repository({
      'go.mod': 'module example.com/app\n',
      'main.go': `package main
import "github.com/samber/do/v2"
type Store struct{}
type Shop struct{ injector do.Injector }
func (s *Shop) open() { do.MustInvoke[*Store](s.injector) }
func main() {
  injector := do.New()
  do.Provide(injector, func(i do.Injector) (*Shop, error) { return &Shop{i}, nil })
  shop := do.MustInvoke[*Shop](injector)
  shop.open()
}
`,
    }),
  )
  expect(findings.filter(({ rule }) => rule === 'missing-provider')).toMatchObject([{ severity: 'error', line: 5 }])
})

test('a runner whose source is here gives one root, although it copies the slice of options', async () => {
  const { roots } = await check(
    repository({
      'go.mod': 'module example.com/app\n\ngo 1.22\n\nrequire example.net/kit v1.0.0\n',
      'vendor/modules.txt': '# example.net/kit v1.0.0\n## explicit\nexample.net/kit\n',
      'vendor/example.net/kit/kit.go': `package kit
import ${FX}
type App struct{ options []fx.Option }
func New(options ...fx.Option) *App { return &App{options} }
func (a *App) Run() { fx.New(append(a.options, fx.Supply("name"))...).Run() }
`,
      'main.go': `package main
import ("example.net/kit"; ${FX})
func main() {
  options := []fx.Option{fx.Invoke(func(string) {})}
  kit.New(options...).Run()
}
`,
    }),
  )
  expect(roots).toMatchObject([{ file: 'main.go', status: 'ok' }])
})

const DO_PACKAGE = {
  'go.mod': 'module example.com/app\n\ngo 1.24\n\nrequire example.net/kit v1.0.0\n',
  'main.go': `package main
import ("example.net/kit"; "github.com/samber/do/v2")
type Store struct{}
func NewServer(i do.Injector) (kit.Server, error) { do.MustInvoke[*Store](i); return nil, nil }
var services = do.Package(do.Lazy(NewServer))
func main() { kit.Run(services) }
`,
}

test("a do.Package is followed into the runner's source", async () => {
  const { roots, findings } = await check(
    repository({
      ...DO_PACKAGE,
      'vendor/modules.txt': '# example.net/kit v1.0.0\n## explicit\nexample.net/kit\n',
      'vendor/example.net/kit/kit.go': `package kit
import "github.com/samber/do/v2"
type Server interface{ Serve() }
func Run(packages ...func(do.Injector)) { do.MustInvoke[Server](do.New(packages...)).Serve() }
`,
    }),
  )
  expect(roots.map(({ status }) => status)).toEqual(['failed'])
  expect(findings.map(({ rule, line }) => `${rule} ${line}`)).toEqual(['missing-provider 4'])
})

test("without the runner's source, a do.Package is one root that lists its providers", async () => {
  const { roots } = await check(repository(DO_PACKAGE))
  expect(roots.map(({ status, providers }) => [status, providers])).toEqual([['unverified', 1]])
})
