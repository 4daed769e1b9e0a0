import type { Node } from '../frontend/syntax/ast.js'
import { namedOf } from '../frontend/types/inspect.js'
import { once } from '../../util/once.js'
import type { FuncObject, Type } from '../frontend/types/model.js'
import { holdsContainer, reachable } from './reachability.js'
import { force } from './lazy-values.js'
import type { InterpreterState } from './state.js'
import { staticTypeOf } from './sites.js'
import { isSame, type FunctionValue, type Value } from './values.js'

const MAX_SPECULATION_DEPTH = 5
const MAX_IDLE_CALLS = 2
const MAX_OPEN_RECURSION = 2

/** Why a call must be entered at once: its arguments reach a container, or mutable data that can hold wiring. */
export type Interest = 'container' | 'data' | undefined

export function interestIn(
  state: InterpreterState,
  values: readonly Value[],
  args: readonly Value[] = values,
): Interest {
  const within = [...reachable(state, values)]
  if (within.some((value) => value.kind === 'handle' && value.container)) return 'container'
  if (state.speculation >= MAX_SPECULATION_DEPTH) return undefined
  // Most programs are full of structs that have a field of type `any` or of a function type. A call on one is worth
  // entering at once only if it is given something that it could store there. Otherwise it is postponed like any other.
  const hasWiring = once(() => [...reachable(state, args)].some((value) => isWiring(value) || isFunctionName(value)))
  const { carriers } = state.plan
  const carries = (type: Type): boolean => carriers.holdsLibraryType(type) || (carriers.canCarry(type) && hasWiring())
  return within.some((value) => isMutableCarrier(state, value, carries)) ? 'data' : undefined
}

function isFunctionName(value: Value): boolean {
  return value.kind === 'lazy' && value.site?.node.kind !== 'CallExpr' && staticTypeOf(value)?.kind === 'func'
}

function isMutableCarrier(state: InterpreterState, value: Value, carries: (type: Type) => boolean): boolean {
  if (value.kind === 'function' && 'literal' in value.code) {
    const { assigned } = state.plan.references.namesIn(value.code.literal)
    return [...value.code.captured.keys()].some(({ name }) => assigned.has(name))
  }
  if (value.kind !== 'pointer' && value.kind !== 'map' && value.kind !== 'lazy') return false
  const target = value.kind === 'pointer' ? value.cell.value : undefined
  const type = target?.kind === 'struct' ? target.type : staticTypeOf(value)
  if (!type) return target?.kind === 'list'
  return (value.kind !== 'lazy' || type.kind === 'pointer') && carries(type)
}

/** Whether a function that no interpreted code calls could create or use a container. */
export function mayTouchContainer(state: InterpreterState, callee: FunctionValue): boolean {
  const { code } = callee
  const { names, goals, relevant, references } = state.plan
  if (holdsContainer(state, callee)) return true
  if (!('literal' in code)) return relevant.has(code)
  const { pos, end } = code.literal
  const targets = [...goals, ...(state.plan.strayCalls ?? []).map(({ call }) => call)]
  if (targets.some(({ file, node }) => file === code.file && node.pos >= pos && node.end <= end)) return true
  return [...references.namesIn(code.literal).used].some((name) => names.has(name))
}

export function isStrayCall(state: InterpreterState, expr: Node): boolean {
  return state.plan.strayCalls?.some(({ call }) => call.node === expr) ?? false
}

/**
 * True if the function is already active, and entering it again would add nothing: the arguments are the same, or it
 * keeps calling itself under conditions that are not known, with no wiring to work through.
 */
export function isRecursiveRepeat(
  state: InterpreterState,
  { code, receiver }: FunctionValue,
  given: readonly Value[],
): boolean {
  const args = receiver ? [receiver, ...given] : given
  const isAlike = (one: Value, other: Value | undefined): boolean =>
    other !== undefined && (isSame(one, other) || areAlike(force(state, one), force(state, other)))
  let openCalls = 0
  for (let active = state.activation; active; active = active.outer) {
    if (active.code !== code) continue
    const earlier = active.args
    if (args.every((arg, i) => isAlike(arg, earlier[i]))) return true
    if (active.path.size < state.path.size) openCalls++
  }
  return openCalls >= MAX_OPEN_RECURSION && ![...reachable(state, args)].some(isWiring)
}

export function isWiring({ kind }: Value): boolean {
  return kind === 'handle' || kind === 'function'
}

function areAlike(one: Value, other: Value): boolean {
  return isSame(one, other) || (one.kind === 'unknown' && other.kind === 'unknown')
}

/**
 * True if a function can be skipped because its earlier calls never used the container that they could reach. Without
 * this, every method of an `App` struct that holds the container would be entered at every call.
 */
export function isIdle(state: InterpreterState, code: FuncObject, args: readonly Value[]): boolean {
  if ((state.idleCalls.get(code) ?? 0) < MAX_IDLE_CALLS || state.plan.relevant.has(code)) return false
  const takesLibrary = code.type.params.some(({ type }) => state.plan.carriers.canCarry(type) && !namedOf(type)?.object)
  return !takesLibrary && args.every(({ kind }) => kind !== 'handle' && kind !== 'function' && kind !== 'list')
}
