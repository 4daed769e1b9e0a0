/*
 * A call whose body is not run may still change the objects and lists that it is given. After
 * `applyDefaults(options, { autoBindInjectable: true })`, nothing that `options` lacked is known to be absent.
 */

import { ts } from 'ts-morph'
import { boundNames } from '../frontend/syntax.js'
import { changedIn, MERGES } from './mutations.js'
import { either } from './phi.js'
import type { InterpreterState } from './state.js'
import { alternativesOf, type ExternalCall, type FunctionValue, type Item, unknown, type Value } from './value.js'

const UTILITY_PACKAGE = /^(lodash|underscore$|es-toolkit|(deep-|just-)?extend$|object-assign$)/
const MAX_DEPTH = 2

const changedParameters = new WeakMap<ts.Node, readonly number[]>()

/** The plain objects and lists among the arguments that the function's source shows it may change. */
export function argumentsChangedBy({ node }: FunctionValue, args: readonly Item[]): Value[] {
  if (!args.some(({ value }) => isData(value) || value.kind === 'phi')) return []
  let indexes = changedParameters.get(node)
  if (!indexes) {
    const changed = changedIn(node.body ?? node)
    indexes = node.parameters
      .filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this')
      .flatMap(({ name }, index) => (boundNames(name).some((one) => changed.has(one)) ? index : []))
    changedParameters.set(node, indexes)
  }
  return indexes
    .flatMap((index) => (args[index] ? alternativesOf(args[index]) : []))
    .map(({ value }) => value)
    .filter(isData)
}

/** Stands in for a run of a function of the repository, and gives the result. */
export function skipCall(state: InterpreterState, callee: FunctionValue, args: readonly Item[], why: string): Value {
  const result = unknown(why, callee)
  for (const value of argumentsChangedBy(callee, args)) widen(state, value, result, 1)
  return result
}

/** Allows for a helper such as lodash's `merge` or `defaults`, which writes to its first argument. */
export function allowForMerge(state: InterpreterState, { callee, args: [first], site }: ExternalCall): void {
  if (!first || callee.kind !== 'external' || !UTILITY_PACKAGE.test(callee.package)) return
  const name = callee.path.findLast((part) => part !== 'default')
  // A package with a single function, such as `lodash.merge`, is named after it.
  const isMerge = name === undefined ? /(assign|extend|defaults|merge|\.set)/i.test(callee.package) : MERGES.test(name)
  if (!isMerge) return
  for (const { value } of alternativesOf(first)) widen(state, value, unknown(`${callee.package} changes it`, site), 1)
}

function isData(value: Value): boolean {
  return value.kind === 'array' || (value.kind === 'object' && !value.instanceOf)
}

/** Lets a value hold more than is listed, and its settings be others. Classes and containers in it are taken to stay. */
function widen(state: InterpreterState, value: Value, more: Value, depth: number): void {
  if (value.kind === 'array' && !value.items.at(-1)?.spread)
    value.items = [...value.items, { value: more, spread: true }]
  if (value.kind !== 'object') return
  state.step(value.properties.size)
  if (!value.unlisted.some(({ kind }) => kind === 'unknown')) value.unlisted.push(more)
  for (const [name, item] of value.properties) {
    if (item.value.kind === 'literal')
      state.write(value.properties, value.branch, name, { ...item, value: either(item.value, more) })
    else if (depth < MAX_DEPTH && isData(item.value)) widen(state, item.value, more, depth + 1)
  }
}
