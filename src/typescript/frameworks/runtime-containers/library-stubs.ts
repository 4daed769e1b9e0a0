import {
  type Invocation,
  type Item,
  literal,
  type Stub,
  stubFunction,
  truthOf,
  UNDEFINED,
  unknown,
  type Value,
} from '../../interpreter/value.js'
import { excerpt, locate, type Site } from '../../frontend/project.js'
import type { Gap, Key } from '../../../model/graph.js'
import type { Session } from './session.js'

export type Methods = Readonly<Record<string, (invocation: Invocation) => Value | undefined>>

/** Models an object of the library. Where a method here returns undefined, the application gets an unknown value. */
export function stubObject(
  label: string,
  methods: Methods,
  properties: Readonly<Record<string, () => Value | undefined>> = {},
): Stub {
  const member = (name: string): Value | undefined => {
    const method = Object.hasOwn(methods, name) ? methods[name] : undefined
    return method ? stubFunction(name, method) : Object.hasOwn(properties, name) ? properties[name]?.() : undefined
  }
  return { kind: 'stub', label, member }
}

/** A gap for code that may register any key. */
export function gapAt(site: Site, reason: string): Gap {
  const remedy = 'Make the registration in code that can be followed from the entry file, with a constant token.'
  return { reason, remedy, at: locate(site), supplies: 'anything', onlyIfNeeded: true }
}

export function unresolvedValueGap({ value, site }: Item, fallback: Site): Gap {
  const where = site ?? fallback
  return gapAt(where, `${excerpt(where)} cannot be worked out${value.kind === 'unknown' ? `: ${value.reason}` : ''}`)
}

/** One argument of a call. It is `undefined` if it was left out, and unknown if a spread comes before it. */
export function argumentOf({ args, site }: Invocation, index: number): Item & { readonly site: Site } {
  const spread = args.find((arg, position) => position <= index && arg.spread)
  if (spread) return { value: unknown('it comes from a spread', site), site: spread.site ?? site }
  const arg = args[index]
  return { value: arg?.value ?? UNDEFINED, site: arg?.site ?? site, conditional: arg?.conditional }
}

export function keyOfArgument({ evaluator }: Session, invocation: Invocation, index: number = 0): Key {
  const { value, site } = argumentOf(invocation, index)
  return evaluator.keyOf(value, site)
}

/** A property of an options object that may be left out. */
export function option({ evaluator }: Session, options: Value | undefined, name: string): Value {
  return !options || options.kind === 'literal' ? UNDEFINED : evaluator.member(options, name)
}

/** Whether a boolean option is set. Undefined if that cannot be decided. */
export function flag(session: Session, options: Value | undefined, name: string): boolean | undefined {
  return truthOf(option(session, options, name))
}

export function literalIfDecided(truth: boolean | undefined): Value | undefined {
  return truth === undefined ? undefined : literal(truth)
}

/** The last name of an enum member of the library's, or a string, in lower case: `singleton`. */
export function constantName(value: Value): string | undefined {
  const name = value.kind === 'external' ? value.path.at(-1) : value.kind === 'literal' ? value.value : undefined
  return typeof name === 'string' ? name.toLowerCase() : undefined
}

/** Runs an action for each value that an item may have. If there are several, each run is conditional. */
export function forEachOption({ evaluator }: Session, item: Item, action: (option: Item) => void): void {
  const options =
    item.value.kind === 'phi' ? item.value.options.map((one) => ({ ...one, site: one.site ?? item.site })) : [item]
  for (const one of options) {
    if (item.conditional || options.length > 1)
      evaluator.conditionally(() => {
        action(one)
      })
    else action(one)
  }
}
