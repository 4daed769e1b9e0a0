import type { Library } from './library.js'

/** Injects into a struct with one field, after some calls on the injector. */
const field = (declaration: string, ...calls: string[]): string =>
  `var app struct{ ${declaration.replaceAll("'", '`')} }
i := inject.NewInjector()
${calls.map((call) => `i.${call}\n`).join('')}must(i.Inject(&app))`

export const asteinbaInject: Library = {
  name: 'asteinba/inject',
  requires: ['github.com/asteinba/inject v0.0.0-20170601080234-92dae98c8e49'],
  prelude: `import ("context"; "github.com/asteinba/inject")
var _ = context.TODO
type Store interface{ Get() }
type Disk struct{}
func (*Disk) Get() {}
type Words []string
type Needs struct{ Disk *Disk \`inject:"*"\` }`,
  scenarios: [
    ['several at once', '', field(`D *Disk 'inject:"*"'; W Words 'inject:"*"'`, 'Provide(&Disk{}, Words{})')],
    ['T is not *T', 'missing-provider', field(`D *Disk 'inject:"*"'`, 'Provide(Disk{})')],
    ['a named value has no type key', 'missing-provider', field(`D *Disk 'inject:"*"'`, 'ProvideNamed(&Disk{}, "d")')],
    ['an unnamed interface', 'missing-provider', field(`S Store 'inject:"*"'`, 'Provide(Store(&Disk{}))')],
    ['an optional unnamed interface', '', field(`S Store 'inject:""'`, 'Provide(&Disk{})')],
    ['a name that does not implement', 'invalid-wiring', field(`S Store 'inject:"s"'`, 'ProvideNamed(Disk{}, "s")')],
    ['assignable is not enough', 'invalid-wiring', field(`W Words 'inject:"w"'`, 'ProvideNamed([]string{}, "w")')],
    [
      'the last of a name wins',
      '',
      field(`W Words 'inject:"w*"'`, 'ProvideNamed(1, "w")', 'ProvideNamed(Words{}, "w")'),
    ],
    ['a match for an unexported field', 'invalid-wiring', field(`d *Disk 'inject:""'`, 'Provide(&Disk{})')],
    ['no match for an unexported field', '', field(`d *Disk 'inject:""'`)],
    ['a value as the target', 'invalid-wiring', 'inject.NewInjector().MustInject(Needs{})'],
    ['provided too late', 'missing-provider', 'i := inject.NewInjector(); i.MustInject(&Needs{}); i.Provide(&Disk{})'],
    [
      'a map serves one call',
      'missing-provider',
      'i := inject.NewInjector(); m := inject.ProviderMap{}; m.Provide(&Disk{}); i.MustInject(&Needs{}, m); i.MustInject(&Needs{})',
    ],
    [
      'a map that is made',
      '',
      'm := make(inject.ProviderMap); m.Provide(&Disk{}); inject.NewInjector().MustInject(&Needs{}, m)',
    ],
    [
      'a named standard interface',
      '',
      field(`C context.Context 'inject:"c*"'`, 'ProvideNamed(context.Background(), "c")'),
    ],
  ],
}
