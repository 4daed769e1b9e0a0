import { isExported } from '../frontend/syntax/literals.js'
import { namedOf } from '../frontend/types/inspect.js'
import { methodSet } from '../frontend/types/members.js'
import { pointerTo } from '../frontend/types/construct.js'
import { interestIn } from './call-relevance.js'
import { tick } from './clock.js'
import { isOwnStruct, addFieldCells } from './memory.js'
import { cellsOf, containersIn, holdsContainer, isLeaf, partsOf } from './reachability.js'
import { charge } from './budget.js'
import { defer, force } from './lazy-values.js'
import type { InterpreterState } from './state.js'
import type {
  Cell,
  Container,
  DeferredEffect,
  LazyValue,
  Thunk,
  UnresolvedFlow,
  StructValue,
  Value,
  Site,
  UnknownValue,
  Fields,
} from './values.js'
import { afterEscape, type PostponedCall } from './postponed-calls.js'
import { symbolic } from './symbols.js'

/** What is known of the call that values escape into. It is not the receiver of a Go method. */
export interface Receiver {
  /** Set if the call is only postponed. It is made later if something depends on what it does with the values. */
  readonly pending?: { readonly call: PostponedCall; readonly site: Site }
  /** The call fills the values with inputs of the program, as `json.Unmarshal` does. */
  readonly loadsInputs?: boolean
}

/** A cause that is costly to put into words, and seldom read, is given as a function. */
type Cause = UnresolvedFlow | (() => UnresolvedFlow)

/**
 * Records that values are passed to code that is not interpreted. The memory that it could write becomes unknown, and
 * the methods that it could call are run at the end. With `losesContainers`, each container that it could use directly
 * gets a gap.
 */
export function markEscaped(
  state: InterpreterState,
  values: readonly Value[],
  cause: Cause,
  losesContainers: boolean,
  receiver: Receiver = {},
): void {
  new Escape(state, values, cause, losesContainers, receiver).mark()
}

/** The walk over the escaped values. It is kept apart from `Escape`, which lazy values keep alive to the run's end. */
interface Walk {
  readonly seen: Set<Value | Cell | Fields>
  /** A value is `shared` if the code can write to the cell that holds it. Otherwise a struct is only a copy. */
  readonly queue: { readonly value: Value; readonly shared: boolean }[]
}

class Escape {
  private described: UnresolvedFlow | undefined

  constructor(
    private readonly state: InterpreterState,
    private readonly values: readonly Value[],
    private readonly cause: Cause,
    private readonly losesContainers: boolean,
    private readonly receiver: Receiver,
  ) {}

  mark(): void {
    const { state, values } = this
    if (this.losesContainers)
      for (const container of values.flatMap((value) => exposedContainers(value)))
        container.unresolvedFlows.push({ ...this.flow, order: state.isOutOfOrder ? 0 : tick(container, state.path) })
    const walk: Walk = { seen: new Set(), queue: values.map((value) => ({ value, shared: false })) }
    for (const { value, shared } of walk.queue) this.visit(walk, value, shared)
    charge(state, 2 * walk.queue.length)
  }

  /** Carries the escape on into a lazy value that has been computed since. */
  resume(value: LazyValue, result: Value): void {
    const { state, receiver } = this
    const call = receiver.pending?.call.result
    // Only a direct argument that turns out to hold wiring makes the call necessary.
    if (call && (call.thunk.result || (this.values.includes(value) && interestIn(state, [result]) !== undefined)))
      outOfOrder(state, () => force(state, call))
    else outOfOrder(state, () => markEscaped(state, [result], this.cause, this.losesContainers, receiver))
  }

  /** A value that the code which is out of sight may have stored. */
  external(): UnknownValue {
    this.described ??= { ...this.flow, foreign: false, suppliesOnly: undefined }
    return symbolic({ isInput: this.receiver.loadsInputs }, this.described)
  }

  private get flow(): UnresolvedFlow {
    return typeof this.cause === 'function' ? this.cause() : this.cause
  }

  private visit(walk: Walk, value: Value, shared: boolean): void {
    const { state } = this
    const { pending, loadsInputs } = this.receiver
    // A struct that was first met as a copy may be met again through a pointer.
    const identity = shared && value.kind === 'struct' ? value.fields : value
    if (walk.seen.has(identity)) return
    walk.seen.add(identity)
    if (value.kind === 'lazy' && !value.thunk.result)
      return defer(value.thunk, new DeferredEscape(state.effects++, pending?.call.result.thunk, this, value))
    if (isLeaf(value)) return
    if (value.kind === 'handle' && value.container) value.container.hasLeaked = true
    for (const part of partsOf(value)) walk.queue.push({ value: part, shared: false })
    if (value.kind === 'function' && 'captured' in value.code) {
      state.escapedCode.add(value.code)
      const { assigned } = state.plan.references.namesIn(value.code.literal)
      for (const [ident, cell] of value.code.captured) this.expose(walk, cell, assigned.has(ident.name), false)
      return
    }
    const isStruct = value.kind === 'struct'
    if (isStruct && shared) {
      if (pending && isOwnStruct(value.type)) addFieldCells(state, value, pending.site)
      else if (loadsInputs || !value.fields.rest) value.fields.rest = this.external()
    }
    if (isStruct) markStructEscaped(state, value)
    for (const cell of cellsOf(value)) this.expose(walk, cell, shared || !isStruct, isStruct)
  }

  private expose({ seen, queue }: Walk, cell: Cell, writable: boolean, isField: boolean): void {
    if (seen.has(cell)) return
    queue.push({ value: cell.value, shared: writable })
    if (!writable) return
    seen.add(cell)
    const call = this.receiver.pending?.call
    // A struct stays in its cell, since its fields are exposed one by one. So does a container, or it would be lost.
    if (cell.value.kind === 'struct' || holdsContainer(this.state, cell.value)) return call?.remember(cell)
    if (call) return call.mayWrite(cell, this)
    cell.value = afterEscape(this.state, cell, this.external())
    // Code that has the address of a single variable, as a flag set does, usually writes to it later.
    cell.escaped ||= !isField
  }
}

class DeferredEscape implements DeferredEffect {
  constructor(
    readonly order: number,
    readonly user: Thunk | undefined,
    private readonly escape: Escape,
    private readonly value: LazyValue,
  ) {}

  replay(result: Value): void {
    this.escape.resume(this.value, result)
  }
}

/** Catches up on postponed work. Its time is not known, so a gap that it causes counts as before every look-up. */
function outOfOrder(state: InterpreterState, action: () => unknown): void {
  const { isOutOfOrder } = state
  state.isOutOfOrder = true
  action()
  state.isOutOfOrder = isOutOfOrder
}

/** Other code may call any method of a repository's struct. If it holds a container, they are queued as callbacks. */
function markStructEscaped(state: InterpreterState, struct: StructValue): void {
  if (!isOwnStruct(struct.type) || !namedOf(struct.type) || state.escapedStructs.has(struct.fields)) return
  if (!holdsContainer(state, struct)) return
  state.escapedStructs.add(struct.fields)
  const receiver: Value = { kind: 'pointer', cell: { value: struct, createdUnder: struct.fields.createdUnder } }
  for (const { object, substitution } of methodSet(pointerTo(struct.type)).methods) {
    if (!object?.decl.body || namedOf(object.receiver ?? struct.type)?.name !== namedOf(struct.type)?.name) continue
    const callee = { kind: 'function', code: object, types: substitution, receiver } as const
    state.callbacks.push({ callee, path: state.path, via: state.via, kind: 'guess' })
  }
}

/**
 * The containers that foreign code could use directly. It can reach one in a repository struct or closure only by a
 * call.
 */
function exposedContainers(value: Value, seen: Set<Value> = new Set()): Container[] {
  if (seen.has(value) || value.kind === 'function') return []
  seen.add(value)
  if (value.kind === 'handle') return value.container ? [value.container] : []
  if (value.kind === 'struct' && isOwnStruct(value.type)) return []
  return [...partsOf(value), ...cellsOf(value).map((cell) => cell.value)].flatMap((part) =>
    exposedContainers(part, seen),
  )
}

/** Records that a value is stored where the interpreter cannot read it back, such as in a channel. */
export function markUntracked(state: InterpreterState, value: Value, cause: UnresolvedFlow): void {
  if (cause.widenTo) for (const container of containersIn(state, [value])) container.widenTo.add(cause.widenTo)
  markEscaped(state, [value], cause, true)
}

/** Notes the containers that outside code can get out of these values, directly or through exported fields. */
export function markExposed(values: readonly Value[]): void {
  const found = new Set(values)
  for (const value of found) {
    if (value.kind === 'handle' && value.container) value.container.isExposed = true
    if (value.kind === 'function') continue
    for (const part of partsOf(value)) found.add(part)
    const fields = value.kind === 'struct' ? [...value.fields.cells].filter(([name]) => isExported(name)) : undefined
    for (const cell of fields?.map(([, field]) => field) ?? cellsOf(value)) found.add(cell.value)
  }
}
