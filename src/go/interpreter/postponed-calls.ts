/**
 * Keeps memory right around a call that is not entered at once. In
 *
 *     settings := &Settings{Debug: false}
 *     applyDefaults(settings)
 *     if settings.Debug { ... }
 *
 * the call may write to any field. It notes what each cell held, and leaves there a lazy value that means "whatever the
 * call left". Only if the condition matters is the call made, on the memory as it was, and the field read.
 */
import { restsOnInput } from './logic.js'
import { cellsOf, reachable } from './reachability.js'
import { canAffordDetail, inDetail } from './budget.js'
import { force, lazy, lazyUnder } from './lazy-values.js'
import type { InterpreterState } from './state.js'
import type { Cell, LazyValue, UnknownValue, Value } from './values.js'

export class PostponedCall {
  readonly result: LazyValue
  /** What the cells that the call can reach held when it was postponed. Most calls reach none. */
  private before: Map<Cell, Value> | undefined
  /** What the call left in each cell, unless it kept a way to change that cell later. */
  private after: Map<Cell, Value> | undefined

  constructor(
    private readonly state: InterpreterState,
    call: () => Value,
  ) {
    const { activation } = state
    this.result = lazy(state, () => {
      const present = state.activation
      state.activation = activation
      const result = this.run(call)
      state.activation = present
      return result
    })
  }

  /** Records that the call can reach a cell that keeps its value, such as one that holds a struct. */
  remember(cell: Cell): void {
    this.before ??= new Map()
    if (!this.before.has(cell)) this.before.set(cell, cell.value)
  }

  /** Records that the call can write to a cell. `fallback` gives its value if the call cannot be made. */
  mayWrite(cell: Cell, fallback: { external(): UnknownValue }): void {
    this.before ??= new Map()
    if (this.before.has(cell)) return
    const old = cell.value
    this.before.set(cell, old)
    cell.value = lazyUnder(
      cell.createdUnder,
      () => this.leftIn(cell, old) ?? keptIfInput(this.state, old, fallback.external()),
      old,
    )
  }

  /** What the call left in a cell that held `old`, if the call can be made. */
  private leftIn(cell: Cell, old: Value): Value | undefined {
    const { state, result } = this
    computeOldestFirst(state, old)
    if (!result.thunk.result && canAffordDetail(state)) inDetail(state, () => force(state, result))
    return this.after?.get(cell)
  }

  private run(call: () => Value): Value {
    const { state, before } = this
    if (!before) return call()
    const present = exchange(before)
    const result = force(state, call())
    const after = exchange(present)
    const changed: [Cell, Value][] = []
    after.forEach((value, cell) => value !== before.get(cell) && changed.push([cell, value]))
    // The fields of a struct that was replaced as a whole are other cells than the ones that were noted.
    if (changed.some(([cell]) => before.get(cell)?.kind === 'struct')) return result
    const kept = reachable(state, [result, ...changed.map(([, value]) => value)])
    for (const value of kept) for (const cell of cellsOf(value)) after.delete(cell)
    for (const [cell, value] of changed) after.set(cell, value)
    this.after = after
    return result
  }
}

/** Stores the values in their cells, and returns what the cells held. */
function exchange(values: ReadonlyMap<Cell, Value>): Map<Cell, Value> {
  const held = new Map<Cell, Value>()
  values.forEach((value, cell) => {
    held.set(cell, cell.value)
    cell.value = value
  })
  return held
}

/** A cell may have been passed to hundreds of calls in a row, which is too many to compute by recursion. */
function computeOldestFirst(state: InterpreterState, newest: Value): void {
  const chain: LazyValue[] = []
  for (let value = newest; value.kind === 'lazy' && !value.thunk.result && value.thunk.replaces;) {
    chain.push(value)
    value = value.thunk.replaces
  }
  for (const value of chain.reverse()) force(state, value)
}

/** Code that is given a setting is taken not to change it, so that tests before and after the call stay related. */
function keptIfInput(state: InterpreterState, old: Value, fallback: UnknownValue): Value {
  const value = canAffordDetail(state) || old.kind !== 'lazy' || old.thunk.result ? force(state, old) : fallback
  const isScalar = value.kind === 'unknown' || (value.kind === 'phi' && holdsOnlyScalars(value))
  return isScalar && (isWaitingForCallers(value) || restsOnInput(state, value)) ? value : fallback
}

function holdsOnlyScalars(value: Value, depth: number = 0): boolean {
  if (value.kind !== 'phi') return value.kind === 'constant' || value.kind === 'unknown'
  return depth < 4 && holdsOnlyScalars(value.yes, depth + 1) && holdsOnlyScalars(value.no, depth + 1)
}

function isWaitingForCallers(value: Value): boolean {
  return value.kind === 'unknown' && value.cause?.widenTo !== undefined
}

/** What a cell holds after code that cannot be followed has had its address. */
export function afterEscape(state: InterpreterState, cell: Cell, external: UnknownValue): Value {
  const old = cell.value
  if (isWaitingForCallers(old) && !external.symbol?.isInput) return old
  if (external.symbol?.isInput || (old.kind !== 'unknown' && old.kind !== 'lazy' && old.kind !== 'phi')) return external
  if (old.kind === 'unknown' && old.symbol?.isInput) return old
  const compute = (): Value => {
    computeOldestFirst(state, old)
    return keptIfInput(state, old, external)
  }
  return lazyUnder(cell.createdUnder, compute, old)
}
