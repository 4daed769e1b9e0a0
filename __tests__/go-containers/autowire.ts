import type { Library } from './library.js'

const prelude = `import "github.com/go-autowire/autowire/pkg"
type Store interface{ Get() }
type DiskStore struct{}
func (*DiskStore) Get() {}
type MemoryStore struct{}
func (*MemoryStore) Get() {}
type Clock struct{}
type ByType struct{ disk *DiskStore \`autowire:""\` }
type ByText struct{ store Store \`autowire:"Store"\` }
type ByKey struct{ store Store \`autowire:"main/DiskStore"\` }
type Wrong struct{ store Store \`autowire:"Clock"\` }
type Bare struct{ store Store \`autowire:""\` }
type Value struct{ disk DiskStore \`autowire:""\` }
type Ping struct{ pong *Pong \`autowire:""\` }
type Pong struct{ ping *Ping \`autowire:""\` }`

const register = (...types: string[]): string => types.map((type) => `pkg.Autowire(&${type}{})`).join('\n')

export const autowire: Library = {
  name: 'go-autowire v1.0.7',
  requires: ['github.com/go-autowire/autowire v1.0.7'],
  prelude,
  scenarios: [
    ['in order', '', register('DiskStore', 'ByType', 'ByText', 'ByKey')],
    ['a type that comes later', 'missing-provider/warning', register('ByType', 'DiskStore')],
    ['a text that comes later', 'missing-provider', register('ByKey', 'DiskStore')],
    ['two matches', 'duplicate-provider/warning', register('DiskStore', 'MemoryStore', 'ByText')],
    ['a match that does not implement', 'invalid-wiring', register('Clock', 'Wrong')],
    ['an empty tag on an interface', 'invalid-wiring', register('DiskStore', 'Bare')],
    ['an empty tag on a struct', 'invalid-wiring', register('DiskStore', 'Value')],
    ['a value', 'invalid-wiring', 'pkg.Autowire(Clock{})'],
    ['a cycle', 'missing-provider/warning', register('Ping', 'Pong')],
    ['InitProd', '', `pkg.InitProd(func() { ${register('DiskStore')} })\n${register('ByKey')}`],
    ['Autowired', '', `${register('Clock')}\npkg.Autowired(Clock{})\npkg.Autowired(&Clock{})`],
    ['Autowired of an unknown type', 'missing-provider/warning', 'pkg.Autowired(Clock{})'],
  ],
}

export const untaggedAutowire: Library = {
  name: 'go-autowire after v1.0.7',
  requires: ['github.com/go-autowire/autowire v1.0.8-0.20220101000000-a5a695200000'],
  prelude,
  scenarios: [
    ['filled later', '', 'pkg.Autowire(&ByType{}, &ByKey{}, &DiskStore{})'],
    ['a part of a key is not filled later', 'missing-provider/warning', register('ByText', 'DiskStore')],
    ['a text with no match', 'missing-provider/warning', register('ByKey')],
    ['a cycle', '', `pkg.RunProd(func() { ${register('Ping', 'Pong')} })`],
  ],
}
