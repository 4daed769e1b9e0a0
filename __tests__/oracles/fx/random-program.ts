import { Dice } from '../dice.js'
import { Functions, INTERFACES, POINTERS, tagOf, VALUES, type Key, type Need } from './functions.js'

const TYPES = [...POINTERS, ...VALUES, ...INTERFACES]

/** A Go file whose function `Seed<seed>` validates one application. Most of its needs are met by earlier providers. */
export function randomProgram(seed: number): string {
  const dice = new Dice(seed)
  const functions = new Functions(dice)
  const times = <T>(count: number, make: () => T): T[] => Array.from({ length: count }, make)
  const modules = times(1 + dice.below(4), (): string[] => [])
  const add = (option: string) => dice.pick(modules).push(option)

  const anyKey = (): Key => {
    if (dice.chance(20)) return { type: dice.pick(['*A', 'I']), group: dice.pick(['g', 'h']) }
    return { type: dice.pick(TYPES), name: dice.chance(25) ? dice.pick(['x', 'y']) : undefined }
  }
  const given: Key[] = []
  const newKey = (): Key => {
    const key = anyKey()
    const isTaken =
      !key.group && given.some(({ type, name, group }) => !group && type === key.type && name === key.name)
    return isTaken && dice.chance(93) ? newKey() : key
  }
  const need = (): Need => {
    const key = given.length === 0 || dice.chance(10) ? anyKey() : dice.pick(given)
    if (dice.chance(5)) return { type: dice.pick(['fx.Lifecycle', 'fx.Shutdowner', 'fx.DotGraph']) }
    return key.group ? { ...key, soft: dice.chance(20) } : { ...key, optional: dice.chance(15) }
  }

  times(3 + dice.below(6), () => {
    const needs = times(given.length === 0 && dice.chance(80) ? 0 : dice.below(3), need)
    const gives = times(dice.chance(20) ? 2 : 1, () => given[given.push(newKey()) - 1] as Key)
    const privacy = dice.chance(12) ? ', fx.Private' : ''
    if (needs.length > 0 || dice.chance(50)) add(`fx.Provide(${functions.write(needs, gives, 'provider')}${privacy})`)
    else add(`fx.Supply(${gives.map((key) => functions.value(key)).join(', ')}${privacy})`)
  })
  times(dice.below(3), () => {
    const key = dice.chance(10) ? anyKey() : dice.pick(given)
    if (!key.group && dice.chance(30)) return add(`fx.Replace(${functions.value(key)})`)
    const needs = [...(dice.chance(75) ? [key] : []), ...times(dice.below(2), need)]
    return add(`fx.Decorate(${functions.write(needs, [key], 'decorator')})`)
  })
  times(dice.chance(5) ? 0 : 1 + dice.below(2), () => {
    const wanted = need()
    const target = `new(${wanted.group ? '[]' : ''}${wanted.type})`
    if (dice.chance(10)) return add(`fx.Populate(${target})`)
    if (dice.chance(15)) return add(`fx.Populate(fx.Annotate(${target}, fx.ParamTags(${tagOf(wanted)})))`)
    return add(`fx.Invoke(${functions.write([wanted, ...times(dice.below(2), need)], [], 'entry')})`)
  })
  if (dice.chance(10))
    add(dice.chance(50) ? 'fx.NopLogger' : `fx.WithLogger(func(${dice.pick(TYPES)}) fxevent.Logger { panic(0) })`)

  const list = (options: readonly string[]) => options.map((option) => `\n\t${option},`).join('')
  for (let index = modules.length - 1; index > 0; index--) {
    const start = dice.chance(85) ? `fx.Module("m${index}",` : 'fx.Options('
    modules[dice.below(index)]?.push(`${start}${list(modules[index] ?? [])}\n)`)
  }
  return `package main
import ("context"; "go.uber.org/fx"; "go.uber.org/fx/fxevent")
var _, _ = context.TODO, fxevent.NopLogger
func Seed${seed}() error { return fx.ValidateApp(${list(modules[0] ?? [])}\n) }
`
}
