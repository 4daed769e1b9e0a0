import { addInjector, type Dice, neededBy, type Part, type Program, randomUse, relist } from './program.js'
import { sourceOf } from './source.js'

type Change = (dice: Dice, program: Program, part: Part) => unknown

const takesAny = (part: Part) => part.form === 'func' || part.form === 'struct'

/** Each leaves code that compiles. */
const CHANGES: Record<string, Change> = {
  'reverse parameters': (_, __, part) => part.form === 'func' && part.uses.reverse(),
  'add a need': (dice, { parts }, part) => {
    const options = parts.filter((other) => other.id < part.id)
    if (takesAny(part) && options.length > 0) part.uses.splice(dice.below(3), 0, randomUse(dice, dice.pick(options)))
  },
  'add any need': (dice, { parts }, part) => {
    if (part.form === 'func') part.uses.push(randomUse(dice, dice.pick(parts.filter(({ pkg }) => pkg <= part.pkg))))
  },
  'drop a need': (dice, _, part) => takesAny(part) && part.uses.splice(dice.below(2), 1),
  'flip a pointer': (_, __, { uses: [use] }) => use && (use.pointer = !use.pointer),
  'flip the error': (_, __, part) => (part.error = !part.error),
  'flip the cleanup': (_, __, part) => (part.cleanup = !part.cleanup),
  'flip a receiver': (_, { parts }) => parts.forEach((part) => (part.pointerMethod = !part.pointerMethod)),
  revise: (_, __, part) => part.revision++,
  'move to another set': (dice, _, part) => (part.home = dice.pick(['build', 'Set', 'Inner'])),
  'list twice': (_, __, part) => part.listed++,
  unlist: (_, __, part) => part.listed--,
  'list in Build': (dice, { injectors }, part) => dice.pick(injectors).parts.push(part.id),
  'add an argument': (dice, { injectors }, part) => dice.pick(injectors).arguments.push(part.id),
  'reverse arguments': (dice, { injectors }) => dice.pick(injectors).arguments.reverse(),
  'change a result': (dice, { injectors }, part) => (dice.pick(injectors).result = randomUse(dice, part)),
  'return an error': (dice, { injectors }) => (dice.pick(injectors).error = dice.chance(50)),
  'add an injector': (dice, program) => addInjector(dice, program),
  'drop an injector': (_, { injectors }) => injectors.length > 1 && injectors.pop(),
  'edit a helper': (_, program) => (program.helperRevision += 8),
}

/** Changes the program. A change of `look` alters Wire's bytes at most, and never what its output does. */
export function change(dice: Dice, program: Program): string {
  if (dice.chance(10)) {
    program.look++
    program.parameterNames.reverse()
    return 'look'
  }
  const before = JSON.stringify(sourceOf(program, ''))
  const [name, apply] = dice.pick(Object.entries(CHANGES))
  apply(dice, program, dice.pick(dice.chance(80) ? neededBy(program, dice.pick(program.injectors)) : program.parts))
  if (JSON.stringify(sourceOf(program, '')) === before) return change(dice, program)
  if (dice.chance(50)) for (const injector of program.injectors) relist(program, injector)
  return name
}
