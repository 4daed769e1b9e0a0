import type { Library } from './library.js'

export const fs02Wire: Library = {
  name: 'Fs02/wire',
  requires: ['github.com/Fs02/wire v1.0.2'],
  prelude: `import ("os"; "github.com/Fs02/wire")
var _ = os.Args
type Store interface{ Get() }
type Disk struct{}
func (*Disk) Get() {}
type Memory struct{}
func (Memory) Get() {}
type ByPointer struct{ Disk *Disk \`wire:""\` }
type ByValue struct{ Disk Disk \`wire:""\` }
type ByID struct{ Disk *Disk \`wire:"cold"\` }
type ByInterface struct{ Store Store \`wire:""\` }
type ByName struct{ Store Store \`wire:",Memory"\` }
type Untagged struct{ Disk *Disk }
type Forgotten struct{ Disk Disk }
type Skipped struct{ disk *Disk \`wire:""\`; Memory *Memory \`wire:"-"\` }
type Outer struct{ ByPointer }
type Selfish struct{ Store Store \`wire:""\` }
func (*Selfish) Get() {}
func newUntagged() *Untagged { u := &Untagged{}; u.Disk = &Disk{}; return u }
func connectAll(c wire.Container, all ...any) { for _, one := range all { c.Connect(one) } }`,
  scenarios: [
    ['the order of connecting is free', '', 'wire.Connect(&ByPointer{}); wire.Connect(&Disk{}); wire.Apply()'],
    ['a missing type', 'missing-provider', 'wire.Connect(&ByPointer{}); wire.Apply()'],
    ['connected after Apply', 'missing-provider', 'wire.Connect(&ByPointer{}); wire.Apply(); wire.Connect(&Disk{})'],
    ['never applied', '', 'wire.Connect(&ByPointer{})'],
    ['T and *T share a key', 'duplicate-provider', 'wire.Connect(&Disk{}); wire.Connect(Disk{})'],
    [
      'an id tells them apart',
      '',
      'wire.Connect(&Disk{}); wire.Connect(&Disk{}, "cold"); wire.Connect(&ByID{}); wire.Apply()',
    ],
    [
      'either branch',
      '',
      'if len(os.Args) > 5 { wire.Connect(&Disk{}) } else { wire.Connect(new(Disk)) }; wire.Connect(&ByValue{}); wire.Apply()',
    ],
    [
      'containers are apart',
      'missing-provider',
      'wire.Connect(&Disk{}); c := wire.New(); c.Connect(&ByValue{}); c.Apply()',
    ],
    ['through a helper', '', 'c := wire.New(); connectAll(c, &Disk{}, &ByPointer{}); c.Apply()'],
    [
      'missing through a helper',
      'missing-provider',
      'c := wire.New(); connectAll(c, &Memory{}, &ByPointer{}); c.Apply()',
    ],
    [
      'two implementers',
      'duplicate-provider',
      'c := wire.New(); connectAll(c, &Disk{}, Memory{}, &ByInterface{}); c.Apply()',
    ],
    ['one is named', '', 'c := wire.New(); connectAll(c, &Disk{}, Memory{}, &ByName{}); c.Apply()'],
    ['the named one is absent', 'missing-provider', 'c := wire.New(); connectAll(c, &Disk{}, &ByName{}); c.Apply()'],
    [
      'an implementer with another id',
      'missing-provider',
      'wire.Connect(&Disk{}, "cold"); wire.Connect(&ByInterface{}); wire.Apply()',
    ],
    ['the dynamic type counts', '', 'var s Store = &Disk{}; wire.Connect(s); wire.Connect(&ByPointer{}); wire.Apply()'],
    [
      'a connected interface wins',
      '',
      'var s Store = Memory{}; c := wire.New(); connectAll(c, &s, &Disk{}, Memory{}, &ByInterface{}); c.Apply()',
    ],
    ['a pointer to a value', 'invalid-wiring', 'wire.Connect(Disk{}); wire.Connect(&ByPointer{}); wire.Apply()'],
    [
      'pointer methods of a value',
      'invalid-wiring',
      'wire.Connect(Disk{}); wire.Connect(&ByInterface{}); wire.Apply()',
    ],
    ['tags on a value', 'invalid-wiring', 'wire.Connect(&Disk{}); wire.Connect(ByPointer{})'],
    ['an untagged nil', 'invalid-wiring', 'wire.Connect(&Untagged{})'],
    ['set in the literal', '', 'wire.Connect(&Untagged{Disk: &Disk{}})'],
    ['set by a constructor', '', 'wire.Connect(newUntagged())'],
    ['set too late', 'invalid-wiring', 'u := &Untagged{}; wire.Connect(u); u.Disk = &Disk{}'],
    [
      'an untagged struct that is connected earlier',
      'invalid-wiring',
      'wire.Connect(&Disk{}); wire.Connect(&Forgotten{})',
    ],
    [
      'an untagged struct that is connected later',
      '',
      'wire.Connect(&Forgotten{}); wire.Connect(&Disk{}); wire.Apply()',
    ],
    ['skipped fields', '', 'wire.Connect(&Skipped{}); wire.Apply()'],
    ['embedded structs are not entered', '', 'wire.Connect(&Outer{}); wire.Apply()'],
    ['its own implementer', 'dependency-cycle', 'wire.Connect(&Selfish{}); wire.Apply()'],
    [
      'Resolve',
      '',
      'wire.Connect(&Disk{}); wire.Connect("x", "title"); var d *Disk; var v Disk; var s string; wire.Resolve(&d); wire.Resolve(&v); wire.Resolve(&s, "title")',
    ],
    ['Resolve of an interface', 'missing-provider', 'wire.Connect(&Disk{}); var s Store; wire.Resolve(&s)'],
    ['Resolve of another id', 'missing-provider', 'wire.Connect(&Disk{}); var d *Disk; wire.Resolve(&d, "cold")'],
    ['Resolve into a value', 'invalid-wiring', 'wire.Connect(&Disk{}); wire.Resolve(Disk{})'],
    ['Resolve of a pointer to a value', 'invalid-wiring', 'wire.Connect(Disk{}); var d *Disk; wire.Resolve(&d)'],
    [
      'a computed id',
      'unverified/notice',
      'wire.Connect(&Disk{}, "cold" + os.Getenv("NO_SUFFIX")); wire.Connect(&ByID{}); wire.Apply()',
    ],
    ['a package variable with a nil field', 'invalid-wiring', 'wire.Connect(&untagged)', 'var untagged Untagged'],
  ],
}
