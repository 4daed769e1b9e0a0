import type { Library } from './library.js'

/** Populates a struct with one field, beside other objects. */
const field = (declaration: string, ...others: string[]): string =>
  `type App struct{ ${declaration.replaceAll("'", '`')} }
var g inject.Graph
must(g.Provide(${['Value: &App{}', ...others].map((object) => `&inject.Object{${object}}`).join(', ')}))
must(g.Populate())`

export const facebookInject: Library = {
  name: 'facebookgo/inject',
  requires: [
    'github.com/facebookgo/inject v0.0.0-20180706035515-f23751cae28b',
    'github.com/facebookgo/structtag v0.0.0-20150214074306-217e25fb9691',
  ],
  prelude: `import ("context"; "net/http"; "github.com/facebookgo/inject")
var _, _ = context.TODO, http.Get
type Store interface{ Get() }
type Disk struct{ size int }
func (*Disk) Get() {}
type Memory struct{}
func (*Memory) Get() {}
type Needs struct{ Store Store \`inject:""\` }
type Ring struct{ Next *Ring \`inject:"private"\` }
type Loop struct{ Next *Loop \`inject:""\` }`,
  scenarios: [
    ['a created object has needs', 'missing-provider', field(`N *Needs 'inject:""'`)],
    ['a created object implements', '', field(`N *Needs 'inject:""'; D *Disk 'inject:""'`)],
    [
      'a provided object is not created again',
      '',
      field(`N *Needs 'inject:""'; D *Disk 'inject:""'`, 'Value: &Disk{}'),
    ],
    [
      'a private object does not implement',
      'missing-provider',
      field(`S Store 'inject:""'; D *Disk 'inject:"private"'`),
    ],
    ['two implementers', 'duplicate-provider', 'must(inject.Populate(&Needs{}, &Disk{}, &Memory{}))'],
    ['a field that is set is left alone', '', 'must(inject.Populate(&Needs{Store: &Disk{}}))'],
    [
      'set between Provide and Populate',
      '',
      'n := &Needs{}; g := new(inject.Graph); must(g.Provide(&inject.Object{Value: n})); n.Store = &Disk{}; must(g.Populate())',
    ],
    ['a complete object', '', field('', 'Value: &Needs{}, Complete: true')],
    ['a named object is filled', 'missing-provider', field('', 'Name: "n", Value: &Needs{}')],
    ['a shared cycle', '', field(`L *Loop 'inject:"private"'`)],
    ['a private cycle', 'dependency-cycle', field(`R *Ring 'inject:""'`)],
    ['inline', 'missing-provider', field(`Needs 'inject:"inline"'`)],
    ['inline and satisfied', '', field(`N Needs 'inject:"inline"'`, 'Value: &Disk{}')],
    ['an inline pointer', 'invalid-wiring', field(`D *Disk 'inject:"inline"'`)],
    ['a struct value', 'invalid-wiring', field(`D Disk 'inject:""'`)],
    ['a private struct value', 'invalid-wiring', field(`D Disk 'inject:"private"'`)],
    ['a private interface', 'invalid-wiring', field(`S Store 'inject:"private"'`, 'Value: &Disk{}')],
    ['a map', 'invalid-wiring', field(`M map[int]int 'inject:""'`)],
    ['a private map', '', field(`M map[int]int 'inject:"private"'`)],
    ['a string', 'invalid-wiring', field(`S string 'inject:""'`)],
    [
      'names',
      '',
      field(`S string 'inject:"s"'; D Store 'inject:"d"'`, 'Name: "s", Value: "x"', 'Name: "d", Value: &Disk{}'),
    ],
    ['an unknown name', 'missing-provider', field(`D *Disk 'inject:"d"'`, 'Value: &Disk{}')],
    ['a name of another type', 'invalid-wiring', field(`D *Disk 'inject:"d"'`, 'Name: "d", Value: &Memory{}')],
    ['one name twice', 'duplicate-provider', field('', 'Name: "d", Value: 1', 'Name: "d", Value: "x"')],
    ['one type twice', 'duplicate-provider', 'must(inject.Populate(&Disk{}, &Disk{size: 1}))'],
    ['an unnamed value', 'invalid-wiring', 'must(inject.Populate(Disk{}))'],
    ['an unexported field', 'invalid-wiring', field(`d *Disk 'inject:""'`)],
    ['a malformed tag', 'invalid-wiring', field(`D *Disk 'inject'`)],
    ['a malformed tag of another library', 'invalid-wiring', field(`N int 'json:n'`)],
    ['other tags', '', field(`N int 'json:"n" yaml:"n"'; D *Disk 'json:"-" inject:""'`)],
    ['Fields', 'invalid-wiring', field('', 'Value: &Disk{}, Fields: map[string]*inject.Object{}')],
    ['a package variable has needs', 'missing-provider', 'must(inject.Populate(&needs))', 'var needs Needs'],
    [
      'a package variable that init sets',
      '',
      'must(inject.Populate(&needs))',
      'var needs Needs\nfunc init() { needs.Store = &Disk{} }',
    ],
    [
      'a graph that is a field',
      'missing-provider',
      'create().start()',
      `type Server struct{ graph inject.Graph; needs Needs }
func create() *Server { return &Server{} }
func (s *Server) start() { must(s.graph.Provide(&inject.Object{Value: &s.needs})); must(s.graph.Populate()) }`,
    ],
    ['the default transport', '', field(`T http.RoundTripper 'inject:""'`, 'Value: http.DefaultTransport')],
    [
      'the default transport hides nothing',
      'missing-provider',
      field(`S Store 'inject:""'`, 'Value: http.DefaultTransport'),
    ],
    [
      'a named standard interface',
      '',
      field(`C context.Context 'inject:"c"'`, 'Name: "c", Value: context.Background()'),
    ],
  ],
}
