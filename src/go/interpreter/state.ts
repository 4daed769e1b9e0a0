import type { Inclusion } from '../../model/graph.js'
import type { GoFile } from '../frontend/packages/model.js'
import type { Expr, FuncType, Ident, Node } from '../frontend/syntax/ast.js'
import type { FuncObject, Substitution, VarObject } from '../frontend/types/model.js'
import { extend, type Decision, type KnownPath, type PathCondition } from './conditions.js'
import type { Carriers } from './carriers.js'
import type { Coverage } from './coverage.js'
import type { HandedOptions } from './outside-runners.js'
import type { Abort } from './rejected-inputs.js'
import type { StrayCall } from './stray-calls.js'
import { siteAfter } from './sites.js'
import type { Session } from './library.js'
import type { References } from '../frontend/references/references.js'
import type { Unit } from '../frontend/references/units.js'
import type { Cell, Container, Fields, FunctionValue, LazyValue, Site, UnresolvedFlow, Value } from './values.js'
import type { ValueSymbol } from './symbols.js'
import type { Setting } from '../../model/condition.js'

/** What one run looks for, and which code it must enter to find it. */
export interface RunPlan {
  owns(importPath: string): boolean
  /** True if the zero value of some library type is a usable container, as with `var g inject.Graph`. */
  readonly hasZeroValues: boolean
  readonly registrationText?: RegExp
  readonly references: References
  readonly carriers: Carriers
  /** Declarations that use a container or a watched variable, directly or not. Calls to them are always entered. */
  readonly relevant: ReadonlySet<Unit>
  /** Package variables whose assignments are followed. */
  readonly watched: ReadonlySet<VarObject>
  /** The names in `leading` and `watched`. */
  readonly names: ReadonlySet<string>
  /** The places that create a container, which the run should reach. */
  readonly goals: readonly Site[]
  /** The calls that hand options to another module, each with the positions of those arguments. */
  readonly handOvers?: ReadonlyMap<Node, readonly number[]>
  /** The calls whose options the run collects, since no application took them. */
  readonly looseOptions?: ReadonlySet<Node>
  /** Calls on a container that an earlier run could not identify, and that this run attributes to `fallback`. */
  readonly strayCalls?: readonly StrayCall[]
}

/** A function value that the program has created, and that code which is not interpreted may call. */
export interface Callback {
  readonly callee: FunctionValue
  readonly path: PathCondition
  readonly via: Inclusion | undefined
  readonly kind: 'later' | 'guess'
}

interface Activation {
  readonly code: FunctionValue['code']
  /** The receiver, if there is one, and the arguments. */
  readonly args: readonly Value[]
  readonly path: PathCondition
  readonly outer: Activation | undefined
}

/** The mutable state of one run. */
export interface InterpreterState {
  readonly plan: RunPlan
  session: Omit<Session<unknown>, 'finish' | 'createPlaceholder'>
  path: PathCondition
  via: Inclusion | undefined
  stepsLeft: number
  nesting: number
  decisions: number
  /** How many effects on lazy values have been deferred. */
  effects: number
  /** The steps spent by `inDetail`, and the steps that were left when its outermost active call began. */
  readonly detail: { spent: number; startedAt?: number }
  readonly knownPaths: KnownPath
  readonly aborts: Abort[]
  /** Postponed calls that, by their names, may have such branches (`rejected-inputs.ts`). */
  readonly validations: LazyValue[]
  readonly settings: Map<ValueSymbol, Setting>
  /** How many settings have been made. */
  ranks: number
  /** Its parts are the symbols of functions whose results are remembered, such as `os.Getenv`. */
  readonly operations: ValueSymbol
  libraryCalls: number
  /** How many of those were made on containers. */
  containerCalls: number
  /** How many of the active calls were entered only because they might change an argument. */
  speculation: number
  readonly stack: { readonly code: FunctionValue['code']; readonly site?: Site }[]
  /** The innermost call that leads here in the program. Unlike `stack`, it counts calls that postponed this one. */
  activation?: Activation
  readonly containers: Container[]
  readonly coverage: Coverage
  readonly handedOver: HandedOptions[]
  /** What each of the plan's `looseOptions` last gave. */
  readonly looseOptions: Map<Node, Value>
  /** The library call that the adapter is handling. */
  libraryCall?: Node
  /** Gives the container that a stray call is taken to act on. */
  fallback?: () => Value | undefined
  /** True while the run is in, or applies options from, a module that cannot name this repository's types. */
  isForeign?: boolean
  /** True while the run catches up on work that it put off. */
  isOutOfOrder?: boolean
  /** Unresolved flows that cannot be tied to one container, and so become gaps of all of them. */
  readonly unattributed: UnresolvedFlow[]
  /** The first call of package `reflect`. */
  reflection?: Site
  readonly globals: Map<VarObject, Cell>
  readonly callbacks: Callback[]
  /** Escaped structs that hold a container. Their methods have been added to `callbacks`. */
  readonly escapedStructs: Set<Fields>
  readonly tasks: (() => void)[]
  /** The functions that have been entered, and each `sync.Once` that has fired. */
  readonly entered: Set<FunctionValue['code'] | Node | Fields>
  /** Functions that were registered with the library, which may never call them. */
  readonly claimed: Set<FunctionValue['code']>
  /** Closures in a slice or map from which the program picked another element. Unless they escape, they never run. */
  readonly passedOver: Set<FunctionValue['code']>
  readonly escapedCode: Set<FunctionValue['code']>
  /** For each function, how many long calls led to no wiring (`detours.ts`). */
  readonly detours: Map<FunctionValue['code'], number>
  /** For each function, how often it was passed something that holds a container and did not use the container. */
  readonly idleCalls: Map<FuncObject, number>
}

/** A `return`, `break` or `continue` that some path has taken. */
export interface Exit {
  readonly target: Node | 'function'
  readonly path: PathCondition
}

export interface Frame {
  readonly state: InterpreterState
  readonly file: GoFile
  readonly types: Substitution
  readonly variables: Map<Ident, Cell>
  readonly signature: FuncType | undefined
  readonly entry: PathCondition
  readonly results: Cell[]
  readonly exits: Exit[]
  /** The enclosing loops and switches, innermost last. */
  readonly targets: { readonly label: string | undefined; readonly breaks: Node; readonly continues?: Node }[]
  /** Some path has returned an error. */
  failed: boolean
  /** The variables that deferred functions assign. */
  readonly changedLater: Set<string>
}

export function frameIn(state: InterpreterState, file: GoFile, types: Substitution, signature?: FuncType): Frame {
  const entry = state.path
  return {
    state,
    file,
    types,
    signature,
    entry,
    variables: new Map(),
    results: [],
    exits: [],
    targets: [],
    failed: false,
    changedLater: new Set(),
  }
}

export function siteIn(frame: Frame, node: Expr): Site {
  return siteAfter(undefined, frame, node)
}

export function newDecision(state: InterpreterState, kind: Decision['kind'], explain?: Decision['explain']): Decision {
  return { id: state.decisions++, kind, explain }
}

export function withPath<T>(state: InterpreterState, path: PathCondition, action: () => T): T {
  const before = state.path
  state.path = path
  const result = action()
  state.path = before
  return result
}

/** Runs an action on the true side of a new decision. */
export function conditionally<T>(state: InterpreterState, kind: Decision['kind'], action: () => T): T {
  return withPath(state, extend(state.path, newDecision(state, kind), true), action)
}
