import type { Inclusion } from '../../model/graph.js'
import type { Location } from '../../snapshot/snapshot.js'
import type { GoFile, QualifiedName } from '../frontend/packages/model.js'
import type { Expr, FuncLit, Ident } from '../frontend/syntax/ast.js'
import type { Constant, UnresolvedCause, FuncObject, Substitution, Type, VarObject } from '../frontend/types/model.js'
import { ALWAYS, type Decision, type PathCondition } from './conditions.js'
import type { ValueSymbol } from './symbols.js'

/** An expression that a value has passed through. `previous` leads back to where the value was made. */
export interface Site {
  readonly node: Expr
  readonly file: GoFile
  readonly types: Substitution
  /** Overrides the node's static type, as for a conversion that the compiler makes implicitly. */
  readonly type?: Type
  /** For a call with several results, which of them the value is. */
  readonly index?: number
  /** The function that returned it here, or the package variable that was read. */
  readonly source?: FuncObject | VarObject
  /** The value came out of another module here, and that module was given no way to name this repository's types. */
  readonly isForeign?: boolean
  readonly previous?: Site
}

/** Why the interpreter could not follow a value any further. */
export interface UnresolvedFlow extends UnresolvedCause {
  readonly at?: Location
  /** The value comes from code in another module that has no way to name this repository's types. */
  readonly foreign?: boolean
  /** The code that is out of sight only resolves from the container, and registers nothing. */
  readonly hidesOnlyNeeds?: boolean
  /** It is a finished value, with no needs of its own, so it matters only to a dependency that it could meet. */
  readonly isOnlyValue?: boolean
  /** False for a type that the value is known not to provide. */
  readonly suppliesOnly?: (type: Type) => boolean
  /** The absent source is the repository's own, as with generated code that is not committed. */
  readonly isOwnSourceAbsent?: boolean
  /** The packages of other modules that the value came through. */
  readonly packages?: readonly string[]
  /** For a call that is handed options which were read: the rest of the call, on which alone the unknown part rests. */
  readonly unreadParts?: readonly Location[]
  /** When the container escaped, on its clock. */
  readonly order?: number
  /** A run could follow the value if it started at the callers, or if it tracked this package variable. */
  readonly widenTo?: 'callers' | VarObject
}

/** A DI container or an fx application that the checked code creates. */
export interface Container {
  /** Where it is created. */
  readonly site: Site
  readonly createdUnder: PathCondition
  /** True for the library's own default container, which no checked code creates. */
  readonly isGlobal: boolean
  /** The container is returned to code outside the repository, which may resolve anything from it. */
  escapesToCallers?: boolean
  /** Another module creates it. `site` is then the call that hands that module its options. */
  isExternal?: boolean
  /** Code that the run did not enter may have got hold of it, perhaps inside a struct or through a package variable. */
  hasLeaked?: boolean
  /** Code outside the run can call its methods directly, and so can register anything. */
  isExposed?: boolean
  hasScopes?: boolean
  /** The time of the next registration or escape. A look-up sees those with an earlier time. */
  clock: number
  /** The calls that were under way when it was created. */
  readonly via: Inclusion | undefined
  readonly unresolvedFlows: UnresolvedFlow[]
  /** What the next run must include to see the rest of this container's wiring. */
  readonly widenTo: Set<NonNullable<UnresolvedFlow['widenTo']>>
}

/** A memory location: a variable, a struct field, or the contents of a map. */
export interface Cell {
  value: Value
  readonly createdUnder: PathCondition
  /** Code that is not interpreted has the cell's address, and may write to it at any time. */
  escaped?: boolean
}

/** An element of a slice, or an entry of a map, that is present when `when` holds. */
export interface Item {
  readonly value: Value
  readonly when: PathCondition
  /** The item stands for all the elements of `value`, which is a slice that has not been expanded. */
  readonly spread?: boolean
  readonly key?: Value
}

export interface Fields {
  readonly cells: Map<string, Cell>
  readonly createdUnder: PathCondition
  /** The value of every field that has no cell. When absent, such a field has its zero value. */
  rest?: Value
}

/** A call or other computation that is postponed until something needs its result. */
export interface Thunk {
  readonly compute: () => Value
  readonly path: PathCondition
  result?: Value
  /** While it runs, how many effects the run had deferred when it began. */
  runningSince?: number
  /** For the contents of a cell after a call, its contents before. */
  readonly replaces?: Value
  /** What the program did with the result before it was computed, to be replayed in order once it is. */
  deferredEffects?: DeferredEffect[]
}

export interface DeferredEffect {
  /** Its rank among all the effects that the run has deferred. */
  readonly order: number
  /** The thunk, if any, that takes the result as an input. */
  readonly user?: Thunk
  replay(result: Value): void
}

export interface Closure {
  readonly literal: FuncLit
  readonly file: GoFile
  readonly captured: ReadonlyMap<Ident, Cell>
}

type Of<Kind extends string, Parts = unknown> = { readonly kind: Kind; readonly site?: Site } & Readonly<Parts>

export type UnknownValue = Of<'unknown', { cause?: UnresolvedFlow; symbol?: ValueSymbol }>
export type ListValue = Of<'list', { items: readonly Item[] }>
export type StructValue = Of<'struct', { type: Type; fields: Fields }>
export type FunctionValue = Of<
  'function',
  {
    code: FuncObject | Closure
    types: Substitution
    receiver?: Value
    /** Set for what `sync.OnceValue` returns. */
    once?: { result?: Value }
  }
>
/** A function or bound method of the DI library. Calling it calls the adapter's `Session`. */
export type LibraryFunction = Of<'library', QualifiedName & { typeArguments: readonly Type[]; receiver?: Value }>
/** An object that an adapter made, such as an option or a scope. If it has a `container`, its escape is a gap. */
export type HandleValue = Of<'handle', { data: object; container?: Container }>

/** A value that is neither a phi nor lazy. A field that is added to any value must be copied in `resited` too. */
export type SingleValue =
  | UnknownValue
  | ListValue
  | StructValue
  | FunctionValue
  | LibraryFunction
  | HandleValue
  | Of<'constant', { constant: Constant }>
  | Of<'nil'>
  | Of<'pointer', { cell: Cell }>
  | Of<'map', { cell: Cell }>
  | Of<'tuple', { values: readonly Value[] }>

/** A value that is `yes` where the decision is true, and `no` where it is false. */
export type PhiValue = Of<'phi', { decision: Decision; yes: Value; no: Value }>

export type LazyValue = Of<'lazy', { thunk: Thunk }>

/** `unset` is the result of a function on a path that has not returned. */
export type Value = SingleValue | PhiValue | LazyValue | Of<'unset'>

export const UNKNOWN: UnknownValue = { kind: 'unknown' }
export const NIL: SingleValue = { kind: 'nil' }

export function unknown(cause: UnresolvedFlow | undefined): UnknownValue {
  return { kind: 'unknown', cause }
}

export function constant(value: Constant): SingleValue {
  return { kind: 'constant', constant: value }
}

export function listOf(values: readonly Value[]): ListValue {
  return { kind: 'list', items: values.map((value) => ({ value, when: ALWAYS })) }
}

export function handle(data: object, container?: Container): HandleValue {
  return { kind: 'handle', data, container }
}

/** Gives the same object for two values that are the same thing at run time, whatever sites they passed through. */
function identityOf(value: Value): unknown {
  switch (value.kind) {
    case 'constant':
      return value.constant
    case 'list':
      return value.items
    case 'struct':
      return value.fields
    case 'pointer':
    case 'map':
      return value.cell
    case 'handle':
      return value.data
    case 'lazy':
      return value.thunk
    case 'function':
      return value.receiver === undefined && value.types.size === 0 ? value.code : value
    case 'nil':
    case 'unset':
      return NIL
    default:
      return value
  }
}

/** Two unknown values are never the same: their types may differ. */
export function isSame(one: Value, other: Value): boolean {
  if (one.kind === 'phi' && other.kind === 'phi') {
    return one.decision === other.decision && one.yes === other.yes && one.no === other.no
  }
  return one.kind === other.kind && identityOf(one) === identityOf(other)
}
