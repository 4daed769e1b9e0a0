import fc from 'fast-check'

/** A package may import those before it. Two share a name, and two are not called after their folders. */
export const PACKAGES = [
  { folder: 'core', name: 'core' },
  { folder: 'disk/store', name: 'store' },
  { folder: 'go-store', name: 'store' },
  { folder: 'config/v2', name: 'config' },
  { folder: 'app', name: 'app' },
] as const
export const APP = PACKAGES.length - 1

const TYPE_NAMES =
  'Store Config Client HTTPServer DB Err Cleanup Type Func V2 String Core App Map ID V Len Größe'.split(' ')
const PARAMETER_NAMES = ['', '_', 'store', 'err', 'cleanup', 'config', 'v', 'arg', 'len']
const SHAPES = ['struct', 'struct', 'struct', 'int', 'string', 'bool', 'slice', 'array', 'func', 'generic'] as const
const WRAPPERS = [
  'T',
  'T',
  '*T',
  '*T',
  '*T',
  '[]T',
  'map[string]T',
  'func(n int) T',
  '<-chan T',
  'Box[T]',
  '[2]T',
] as const
const FORMS = [
  'func',
  'func',
  'func',
  'func',
  'struct',
  'struct',
  'value',
  'argument',
  'field',
  'bind',
  'interfaceValue',
] as const

export interface Use {
  part: number
  /** Asks for the pointer, where the part gives both. */
  pointer: boolean
  byAlias: boolean
}

/** A type, with the one way in which it is provided. */
export interface Part {
  id: number
  pkg: number
  name: string
  form: (typeof FORMS)[number]
  shape: (typeof SHAPES)[number]
  wrapper: (typeof WRAPPERS)[number]
  uses: Use[]
  /** Where it is listed: in `wire.Build`, or in one of its package's sets. */
  home: 'build' | 'Set' | 'Inner'
  error: boolean
  cleanup: boolean
  /** Picks among the spellings of its form. */
  style: number
  /** Changes a function's name, or a value. */
  revision: number
  /** Declared beside the injectors, and so copied. */
  copied: boolean
  listed: number
  pointerMethod: boolean
}

export interface Injector {
  name: string
  file: string
  result: Use
  arguments: number[]
  /** The parts that `wire.Build` lists itself, and the packages whose sets it lists. */
  parts: number[]
  sets: number[]
  error: boolean
  cleanup: boolean
}

export interface Program {
  parts: Part[]
  injectors: Injector[]
  parameterNames: string[]
  /** Package-level names of the injectors' package, which generated names must avoid. */
  clashes: string[]
  /** Changes import aliases, comments and the order of sets, and nothing that has a meaning. */
  look: number
  helperRevision: number
}

/** Seeded choices. */
export class Dice {
  private readonly rolls: number[]

  constructor(seed: number) {
    this.rolls = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 1000 })
  }

  below(limit: number) {
    return (this.rolls.pop() ?? 0) % limit
  }

  chance(percent: number) {
    return this.below(100) < percent
  }

  pick<T>(options: readonly T[]) {
    return options[this.below(options.length)] as T
  }
}

export const partOf = (program: Program, id: number) => program.parts[id] as Part

export const randomUse = (dice: Dice, part: Part): Use => ({
  part: part.id,
  pointer: dice.chance(60),
  byAlias: dice.chance(20),
})

export function randomProgram(dice: Dice): Program {
  const parts: Part[] = []
  const count = 4 + dice.below(14)
  for (let id = 0; id < count; id++) parts.push(randomPart(dice, parts, Math.floor((id * PACKAGES.length) / count)))
  const program: Program = {
    parts,
    injectors: [],
    parameterNames: parts.map(() => dice.pick(PARAMETER_NAMES)),
    clashes: ['core', 'store', 'client', 'cleanup', 'v', '_wireStoreValue', 'db', 'err'].filter(() => dice.chance(12)),
    look: dice.below(4),
    helperRevision: dice.below(8),
  }
  for (let left = 1 + dice.below(3); left > 0; left--) addInjector(dice, program)
  return program
}

export function addInjector(dice: Dice, program: Program) {
  const name = `init${program.injectors.length}`
  const result = randomUse(dice, dice.pick(dice.chance(85) ? program.parts.slice(-3) : program.parts))
  const file = program.injectors.length > 0 && dice.chance(50) ? 'inject.go' : 'wire.go'
  const injector = {
    name,
    file,
    result,
    arguments: [],
    parts: [],
    sets: [],
    error: dice.chance(20),
    cleanup: dice.chance(20),
  }
  program.injectors.push(injector)
  relist(program, injector)
}

function randomPart(dice: Dice, earlier: Part[], pkg: number): Part {
  const id = earlier.length
  const wanted = dice.pick(TYPE_NAMES)
  const part: Part = {
    id,
    pkg,
    name: earlier.some((other) => other.name === wanted && other.pkg === pkg) ? `${wanted}${id}x` : wanted,
    form: dice.pick(FORMS),
    shape: dice.pick(SHAPES),
    wrapper: dice.pick(WRAPPERS),
    uses: [],
    home: dice.pick(['build', 'Set', 'Set', 'Inner']),
    error: dice.chance(30),
    cleanup: dice.chance(30),
    style: dice.below(12),
    revision: 0,
    copied: pkg === APP && dice.chance(50),
    listed: 1,
    pointerMethod: false,
  }
  if (part.form === 'field' || part.form === 'bind') attach(dice, part, earlier)
  if (part.form === 'func' || part.form === 'struct') {
    const used = earlier.filter((other) => dice.chance(other.id > id - 4 ? 55 : 15))
    part.uses = used.map((other) => randomUse(dice, other)).sort(() => dice.below(3) - 1)
  }
  // Wire drops the type parameters of what it copies.
  if (part.form === 'struct' || (part.copied && part.shape === 'generic')) part.shape = 'struct'
  if (part.form === 'value' || part.form === 'field') part.wrapper = 'T'
  return part
}

/** A field needs a struct to sit in, and a binding needs one to implement it. */
function attach(dice: Dice, part: Part, earlier: Part[]) {
  const isPlainStruct = (other: Part) =>
    other.form === 'func' && other.shape === 'struct' && /^\*?T$/.test(other.wrapper)
  const owners = earlier.filter((other) => isPlainStruct(other) || (part.form === 'bind' && other.form === 'struct'))
  if (owners.length === 0) {
    part.form = 'func'
    return
  }
  const owner = dice.pick(owners)
  const use = { ...randomUse(dice, owner), byAlias: false }
  const name = `${part.name}${part.id}y`
  const pointerMethod = dice.chance(50) && (owner.form === 'struct' ? use.pointer : owner.wrapper === '*T')
  Object.assign(part, { pkg: owner.pkg, name, uses: [use], copied: owner.copied, pointerMethod })
  if (part.form === 'bind') part.home = owner.home
}

export function neededBy(program: Program, injector: Injector) {
  const needed = new Set([partOf(program, injector.result.part)])
  for (const part of needed) for (const use of part.uses) needed.add(partOf(program, use.part))
  return program.parts.filter((part) => needed.has(part))
}

/** Makes the injector list just what it needs, and return what its providers do. */
export function relist(program: Program, injector: Injector) {
  const parts = neededBy(program, injector)
  const provided = parts.filter(({ form }) => form !== 'argument')
  injector.arguments = parts.filter(({ form }) => form === 'argument').map(({ id }) => id)
  injector.parts = provided.filter(({ home }) => home === 'build').map(({ id }) => id)
  injector.sets = [...new Set(provided.filter(({ home }) => home !== 'build').map(({ pkg }) => pkg))]
  injector.error ||= parts.some(({ form, error }) => form === 'func' && error)
  injector.cleanup ||= parts.some(({ form, cleanup }) => form === 'func' && cleanup)
}
