/**
 * Decides which functions of other modules are interpreted. Whether their source is here depends on the machine, and
 * more source must never hide an error. So a library that has nothing to do with wiring, such as a command-line parser,
 * is treated as if its source were absent, and what is unknown inside a library that is entered can hide no more than
 * the absent library could.
 */

import type { GoFile } from '../frontend/packages/model.js'
import { importsOf } from '../frontend/references/units.js'
import { allPartsOf, isError, isNamed, namedOf, partsOf as typePartsOf, underlying } from '../frontend/types/inspect.js'
import { methodSet } from '../frontend/types/members.js'
import { pointerTo } from '../frontend/types/construct.js'
import { isExported } from '../frontend/syntax/literals.js'
import type { FuncObject, Type, TypeObject } from '../frontend/types/model.js'
import { cellsOf, partsOf } from './reachability.js'
import { concreteTypeOf, quote, staticTypeOf, whyUnresolved } from './sites.js'
import { force } from './lazy-values.js'
import type { InterpreterState } from './state.js'
import type { FunctionValue, Site, UnresolvedFlow, Value } from './values.js'

const MAX_ARGUMENT_DEPTH = 4
const MAX_SHOWN_TYPES = 500

export function isThirdParty({ pkg }: GoFile): boolean {
  return pkg.origin === 'cache' || pkg.origin === 'vendor'
}

/** Whether a call into another module is left alone, because it can neither reach a container nor give any wiring. */
export function isOpaqueCall(state: InterpreterState, callee: FunctionValue, args: readonly Value[]): boolean {
  const { code, receiver } = callee
  if ('literal' in code || !isThirdParty(code.file)) return false
  if ([...importsOf(code.file.pkg)].some((path) => state.plan.owns(path))) return false
  // Generic functions are the helpers for slices and maps, through which wiring passes.
  if (code.typeParams.length > 0) return false
  const given = withoutClosures(receiver ? [receiver, ...args] : args)
  if (given.some(({ kind }) => kind === 'handle')) return false
  const isStateful = given.some(({ kind }) => kind === 'function') && receiver !== undefined
  return isStateful || !(hasTellingResult(code) || given.every(({ kind }) => kind === 'constant'))
}

/** The cause for the unknown result of an opaque call. It is `foreign` unless the receiver says otherwise. */
export function whyOpaque({ code, receiver }: FunctionValue, site: Site): UnresolvedFlow {
  return {
    reason: `the value of ${quote(site)} is only known at run time`,
    remedy: 'Write the constructors, options and names out in the source, or cover this root with a start-up test.',
    packages: [code.file.pkg.path],
    foreign: !receiver || !withoutClosures([receiver]).some(({ kind }) => kind === 'function'),
  }
}

/** Makes a call. If it goes into a module that cannot name this repository's types, the run and the result say so. */
export function acrossModules(
  state: InterpreterState,
  callee: FunctionValue,
  { args, site }: { readonly args: readonly Value[]; readonly site: Site },
  call: () => Value,
): Value {
  const { code, receiver } = callee
  const before = state.isForeign
  if (isThirdParty(code.file) === isThirdParty(site.file)) return call()
  const isGeneric = !('literal' in code) && code.typeParams.length > 0
  const given = receiver ? [receiver, ...args] : args
  const isForeign = isThirdParty(code.file) && !isGeneric && given.every((arg) => revealsNoTypes(state, arg))
  state.isForeign = isForeign
  const result = call()
  state.isForeign = before
  const marked = (value: Value): Value => (value.site ? { ...value, site: { ...value.site, isForeign } } : value)
  if (!isForeign) return result
  return result.kind === 'tuple' ? { ...result, values: result.values.map(marked) } : marked(result)
}

/** Whether the value of a result says more than its type does: it is a function, an interface, or holds some. */
function hasTellingResult({ type }: FuncObject): boolean {
  return type.results.some(
    (result) =>
      !isError(result.type) &&
      allPartsOf(result.type).some((part) => ['interface', 'func'].includes(underlying(part).kind)),
  )
}

/** The values and all that they hold, except what a closure captures, which only its own code can use. */
function withoutClosures(values: readonly Value[]): Value[] {
  const found = new Set(values)
  for (const value of found) {
    if (value.kind === 'function') continue
    for (const part of partsOf(value)) found.add(part)
    for (const cell of cellsOf(value)) found.add(cell.value)
  }
  return [...found]
}

/** Whether code in another module that is given this value still has no way to name this repository's types. */
function revealsNoTypes(state: InterpreterState, value: Value, depth: number = 0): boolean {
  if (value.kind === 'handle') return value.container !== undefined
  if (value.kind === 'function') return isThirdParty(value.code.file) && !value.receiver && !('literal' in value.code)
  const type = staticTypeOf(value)
  if (type && (type.kind === 'basic' || isNamed(type, 'context', 'Context'))) return true
  if (depth > MAX_ARGUMENT_DEPTH || (type && allPartsOf(type).some(isOwnType))) return false
  if (value.kind === 'lazy') return revealsNoTypes(state, force(state, value), depth + 1)
  if (value.kind === 'unknown')
    return whyUnresolved(value).foreign === true || (type !== undefined && isPlainData(type))
  if (value.kind === 'struct' && isOwnType(value.type)) return false
  const inside = [...partsOf(value), ...cellsOf(value).map((cell) => cell.value)]
  return inside.every((part) => revealsNoTypes(state, part, depth + 1))
}

/**
 * What the result of a call that is not followed can provide. Another module can name only its own types, and those of
 * the repository that it can reach by reflection from its arguments.
 */
export function afterCallWith(state: InterpreterState, callee: UnresolvedFlow, args: readonly Value[]): UnresolvedFlow {
  if (!callee.foreign && !callee.suppliesOnly) return callee
  const revealing = args.filter((arg) => !revealsNoTypes(state, arg))
  if (revealing.length === 0) return callee
  const types = typesShownBy(
    state,
    revealing.map((arg) => concreteTypeOf(arg) ?? concreteTypeOf(force(state, arg))),
  )
  const suppliesOnly = (type: Type): boolean => {
    const named = namedOf(type)
    return !named || !isOwnType(named) || types?.has(named.object) === true || callee.suppliesOnly?.(type) === true
  }
  return { ...callee, foreign: false, suppliesOnly: types && suppliesOnly }
}

/** Absent if the values could hold anything. Reflection can read only exported fields, and call exported methods. */
function typesShownBy(
  state: InterpreterState,
  given: readonly (Type | undefined)[],
): Set<TypeObject | undefined> | undefined {
  const types = new Map(given.map((type) => [type?.id, type]))
  const declared = new Set<TypeObject | undefined>()
  const add = (type: Type): unknown => types.has(type.id) || types.set(type.id, type)
  for (const type of types.values()) {
    if (!type || type.kind === 'typeParam' || types.size > MAX_SHOWN_TYPES) return undefined
    if (type.kind === 'interface' && type.methods.length + type.embedded.length === 0) return undefined
    if (type.kind === 'named') {
      if (state.plan.owns(type.path) && /Option|Cell|Container|Scope|Injector/.test(type.name)) return undefined
      type.args.forEach(add)
      if (!isOwnType(type)) continue
      declared.add(type.object)
      add(underlying(type))
      const { methods } = methodSet(underlying(type).kind === 'interface' ? type : pointerTo(type))
      for (const method of methods)
        if (isExported(method.name)) method.type.results.forEach((result) => add(result.type))
    } else if (type.kind === 'struct') {
      for (const field of type.fields) if (field.embedded || isExported(field.name)) add(field.type)
    } else if (type.kind === 'func') {
      for (const result of type.results) add(result.type)
      for (const param of type.params) if (state.plan.owns(namedOf(param.type)?.path ?? '')) add(param.type)
    } else if (type.kind !== 'interface') typePartsOf(type).forEach(add)
  }
  return declared
}

function isOwnType(type: Type): boolean {
  return type.kind === 'typeParam' || (type.kind === 'named' && type.object?.file.pkg.origin === 'repository')
}

/** True for a type such as `[]string` or `*zap.Logger`, which is not there to hold constructors or other values. */
function isPlainData(type: Type): boolean {
  const isLoose = (part: Type): boolean => ['interface', 'func', 'struct'].includes(part.kind)
  return type.kind === 'pointer'
    ? type.element.kind === 'named'
    : allPartsOf(type).every((part) => !isLoose(part) && (part.kind !== 'named' || underlying(part).kind === 'basic'))
}
