/**
 * An abstract interpreter for Go, which finds out what a program registers with a run-time container such as fx, dig
 * or do. Those libraries take ordinary values, so the wiring can be built by helpers, loops and conditions, and
 * matching syntax is not enough. The interpreter knows no library: an adapter describes one (`library.ts`), is told
 * of each call into it, and inspects the arguments through the `Interpreter` class below.
 *
 * Method
 *
 * - A *run* starts in the function that creates a container, with unknown arguments. If the wiring turns out to depend
 *   on those, or on a package variable, the run is repeated from the callers or from `main` (`explore.ts`).
 * - Values (`values.ts`) are constants, functions, slices, maps, structs, pointers, an adapter's handles, or unknown.
 *   Each remembers the expressions that it passed through (`sites.ts`), which give its type and its place in reports.
 *   A *handle* stands for one of the library's own values, such as an option or a container.
 * - A branch whose condition is not known is a `Decision`. Both sides run, one after the other, on the same memory,
 *   each under a `PathCondition`. A write under a condition stores a phi of the new and the old value (`phi.ts`), so
 *   the state is never copied, and the code after the branch runs once.
 * - A decision keeps the value that it tested. If wiring depends on it, it is worked out as logic over the program's
 *   inputs (`logic.ts`, `symbols.ts`), so that dead branches are skipped and branches on one setting are related.
 * - Most code has nothing to do with wiring. A call is entered at once only if it can touch a container or change
 *   wiring data (`call-relevance.ts`). Any other call is a lazy value (`lazy-values.ts`), computed if its result or
 *   its effect on memory is needed (`postponed-calls.ts`).
 * - Code that only might lead to a container is given up on once it has run for long with no result (`detours.ts`).
 * - What is passed to code that is not interpreted *escapes* (`escapes.ts`): its memory becomes unknown, and an
 *   escaped container gets a gap. Callbacks that nothing called are run at the end, under a condition of their own.
 * - After the runs, wiring that none of them met is searched for: calls on a container (`stray-calls.ts`), and options
 *   that are handed to another module (`hand-overs.ts`). Unless it is dead (`liveness.ts`), it is added to the root
 *   that it belongs to, or else becomes a root of its own.
 *
 * Example
 *
 *     opts := []fx.Option{fx.Provide(NewDB)}
 *     if os.Getenv("CACHE") != "" {
 *         opts = append(opts, cacheModule())
 *     }
 *     fx.New(opts...)
 *
 * The adapter turns `fx.Provide(NewDB)` into a handle. The condition is unknown, so it becomes a decision d, and the
 * body runs under d. `cacheModule()` cannot touch a container, so it stays lazy. The assignment merges the two slices
 * into one: [the handle, the lazy call if d]. At `fx.New` the adapter visits the elements, which runs `cacheModule`,
 * and records `NewDB` as always registered and the cache's providers as registered if d.
 *
 * Limits
 *
 * - Reflection, channels and `goto` are not modelled. Goroutines and deferred calls run where they are written,
 *   under a condition that says that their time is unknown.
 * - A loop is unrolled if its bounds are known. Otherwise one conditional iteration stands for all of them.
 * - A path that panics or returns an error is dropped, because the application does not start on it. The settings
 *   that lead there count as turned down (`rejected-inputs.ts`).
 * - Each run has a budget of steps (`budget.ts`). Running out of it is reported as a gap.
 */
import type { Inclusion } from '../../model/graph.js'
import type { Type } from '../frontend/types/model.js'
import { callValue, runCallback } from './calls.js'
import { elementOf, possibleItems } from './collections.js'
import { ALWAYS, addedSince, extend, conjoin, type Decision, type PathCondition } from './conditions.js'
import { markEscaped } from './escapes.js'
import { inclusionOf } from './functions.js'
import type { ProgramPoint } from './library.js'
import { embeddedHandle } from './members.js'
import { read } from './memory.js'
import { charge, isOutOfSteps, withinLimits, STEP_LIMIT_REACHED } from './budget.js'
import { conditionally, withPath, type InterpreterState } from './state.js'
import type { References } from '../frontend/references/references.js'
import { isStrayCall } from './call-relevance.js'
import { Coverage } from './coverage.js'
import { Liveness } from './liveness.js'
import { isThirdParty } from './third-party.js'
import { comesFromForeignCode, concreteTypeOf, historyOf, locationAt, quote } from './sites.js'
import {
  UNKNOWN,
  unknown,
  type Container,
  type FunctionValue,
  type UnresolvedFlow,
  type SingleValue,
  type Site,
  type Value,
} from './values.js'
import type { Condition, Setting } from '../../model/condition.js'
import { acceptedValues } from './rejected-inputs.js'
import { conditionSince, forEachPossible, isPossibleSince, settled } from './logic.js'

/** What an adapter's work on one key costs, in the fractions of a step that `charge` counts. */
const PARTS_PER_KEY = 16

/** What an adapter may ask of a run. */
export class Interpreter {
  constructor(private readonly state: InterpreterState) {}

  get now(): ProgramPoint {
    return { path: this.state.path, via: this.state.via }
  }

  /** The sites of the active calls, innermost first. A call from code that is not interpreted has none. */
  get callers(): (Site | undefined)[] {
    return this.state.stack.map(({ site }) => site).reverse()
  }

  /** If the run used reflection and then ran out of steps, reflection is the better explanation to report. */
  get blockingReflection(): UnresolvedFlow | undefined {
    const { reflection } = this.state
    if (!reflection || !isOutOfSteps(this.state)) return undefined
    return {
      reason: `the wiring code uses reflection (${quote(reflection)}), which cannot be followed`,
      remedy: 'Cover this root with a start-up test.',
      at: locationAt(reflection),
    }
  }

  /** The condition under which a run that got to an earlier point also gets here. */
  conditionSince(start: PathCondition): Condition {
    return conditionSince(this.state, start)
  }

  /** The values of these settings that the program does not turn down by itself before that time on the clock. */
  acceptedValues(container: Container, time: number, settings: readonly Setting[]): Condition {
    return acceptedValues(this.state, container, time, settings)
  }

  /** Whether the source rules out the code that is running. */
  get isDead(): boolean {
    return conditionSince(this.state, ALWAYS) === false
  }

  /** Charges the step budget for an adapter's own work on this many keys. */
  charge(keys: number): void {
    charge(this.state, keys * PARTS_PER_KEY)
  }

  /** Starts to track a container. `handle(data, container)` makes the value that the checked code sees. */
  create(site: Site, isGlobal: boolean = false): Container {
    const handOver = isThirdParty(site.file) ? this.state.handedOver.at(-1) : undefined
    const container: Container = {
      site: handOver?.site ?? site,
      isExternal: handOver !== undefined,
      via: this.state.via,
      clock: 1,
      isGlobal,
      createdUnder: isGlobal ? ALWAYS : this.state.path,
      unresolvedFlows: [],
      widenTo: new Set(),
    }
    this.state.containers.push(container)
    return container
  }

  /** Visits each alternative of a value. During a visit, `now` includes that alternative's condition. */
  each(value: Value | undefined, visit: (value: SingleValue) => void): void {
    const { state } = this
    if (isOutOfSteps(state)) visit(unknown(STEP_LIMIT_REACHED))
    else withinLimits(state, () => forEachPossible(state, value ?? UNKNOWN, visit), undefined)
  }

  /** Visits each element of a slice or map, under its condition. An unknown element stands for any number of them. */
  eachItem(collection: Value, visit: (value: Value, key: Value | undefined) => void): void {
    const { state } = this
    const start = state.path
    for (const item of possibleItems(state, collection)) {
      const path = conjoin(start, item.when)
      if (path) withPath(state, path, () => isPossibleSince(state, start) && visit(elementOf(item), item.key))
    }
  }

  /** Visits each dynamic type that a value may have. The type is undefined for an unknown value or a nil interface. */
  eachType(value: Value, visit: (type: Type | undefined, value: Value) => void): void {
    const evident = value.kind === 'phi' || value.kind === 'lazy' ? concreteTypeOf(value) : undefined
    if (evident) return visit(evident, value)
    this.each(value, (plain) => visit(concreteTypeOf(plain), plain))
  }

  /** Visits each combination of outcomes of these conditions. `holds` says which of them are true in it. */
  eachOutcome(
    conditions: readonly PathCondition[],
    visit: (holds: (condition: PathCondition) => boolean) => void,
  ): void {
    const { state } = this
    const isPossible = (condition: PathCondition): boolean => conjoin(state.path, condition) !== undefined
    const open = conditions
      .filter(isPossible)
      .flatMap((condition) => addedSince(condition, state.path).steps)[0]?.decision
    if (!open) return visit(isPossible)
    charge(state, conditions.length * state.path.size)
    if (isOutOfSteps(state)) return this.reportUnattributed(STEP_LIMIT_REACHED)
    const start = state.path
    for (const outcome of [true, false]) {
      withPath(
        state,
        extend(start, open, outcome),
        () => isPossibleSince(state, start) && this.eachOutcome(conditions, visit),
      )
    }
  }

  /** The value's only alternative, or undefined if it has several. */
  sole(value: Value): SingleValue | undefined {
    const forced = settled(this.state, value)
    return forced.kind === 'phi' ? undefined : forced
  }

  /** The value's only alternative, or an unknown value if it has several. */
  single(value: Value | undefined): SingleValue {
    return this.sole(value ?? UNKNOWN) ?? { kind: 'unknown', site: value?.site }
  }

  text(value: Value | undefined): string | undefined {
    const single = this.single(value)
    return single.kind === 'constant' && typeof single.constant === 'string' ? single.constant : undefined
  }

  /** A field of a struct, or of the struct pointed to. Absent when it still has its zero value. */
  field(value: Value, name: string): Value | undefined {
    const single = this.single(value)
    if (single.kind === 'pointer') return this.field(read(this.state, single.cell), name)
    if (single.kind !== 'struct') return single.kind === 'unknown' ? unknown(single.cause) : UNKNOWN
    const cell = single.fields.cells.get(name)
    return cell ? read(this.state, cell) : single.fields.rest
  }

  /** The library's value that a struct embeds, if it has one. */
  embeddedIn(value: SingleValue): Value | undefined {
    return embeddedHandle(this.state, value)
  }

  /** Visits the handles that a value may be, or may embed. */
  eachHandle(value: Value | undefined, visit: (value: SingleValue) => void): void {
    const { path } = this.state
    // If a variable is nil on some paths only, assume that the program does not use it on those paths.
    const visitSet = (plain: SingleValue): void => {
      const container = plain.kind === 'handle' ? plain.container : undefined
      if (container && this.conditionSince(container.createdUnder) === false) return
      if (plain.kind !== 'nil' || this.state.path === path) visit(plain)
    }
    this.each(value, (plain) =>
      this.each(embeddedHandle(this.state, plain) ?? plain, (inner) => visitSet(this.identified(inner))),
    )
  }

  /**
   * In a stray call, an unknown container is taken to be the one that this run attributes such calls to. Failing that,
   * the call is taken out of the coverage, so that the search for stray calls finds it.
   */
  private identified(container: SingleValue): SingleValue {
    const { libraryCall, coverage, fallback } = this.state
    if (container.kind !== 'unknown' || !libraryCall) return container
    const assumed = isStrayCall(this.state, libraryCall) ? fallback?.() : undefined
    if (assumed) return this.single(assumed)
    coverage.calls.delete(libraryCall)
    return container
  }

  /** The outermost function that is running. After the run's own function has returned, that is a callback. */
  get callback(): FunctionValue['code'] | undefined {
    return this.state.stack[0]?.code
  }

  /** Tells which code can run, given what this run has seen. */
  get liveness(): Liveness {
    return new Liveness(this.state.plan.references, this.state.coverage)
  }

  /** Tells which code can run from references alone, for code that the run may have skipped for lack of steps. */
  get staticLiveness(): Liveness {
    return new Liveness(this.state.plan.references, new Coverage())
  }

  get references(): References {
    return this.state.plan.references
  }

  /** True while the wiring comes from a module that cannot name this repository's types. */
  get isForeign(): boolean {
    return this.state.isForeign ?? false
  }

  /** Interprets a call that the library makes. Arguments that are left out are unknown. */
  call(callee: Value, args: readonly Value[], site: Site): Value {
    return callValue(this.state, callee, { args, spread: false, site })
  }

  /** Records that the library stores a function and may never call it. Other callbacks are assumed to run. */
  claim(callee: Value): void {
    if (callee.kind === 'function') this.state.claimed.add(callee.code)
  }

  /** Records that the library calls a function now. The function is entered only if it can touch a container. */
  notify(callee: Value): void {
    if (callee.kind === 'function') runCallback(this.state, callee)
  }

  /** Records that the library stores a value and passes it to other code, which may change it. */
  markEscaped(value: Value, site: Site): void {
    const reason = 'a value that the wiring depends on is shared through the container'
    const remedy = 'Give the wiring code its own copy of that value.'
    markEscaped(this.state, [value], { reason, remedy, at: locationAt(site) }, false)
  }

  /** Reports a registration on a container that could not be identified, and so may be any of this run's. */
  reportUnattributed(cause: UnresolvedFlow): void {
    this.state.unattributed.push(cause)
    if (this.state.libraryCall) this.state.coverage.calls.add(this.state.libraryCall)
  }

  /** Runs an action on the true side of a new decision, so that what it registers is conditional. */
  conditionally(kind: Decision['kind'], action: () => void): void {
    conditionally(this.state, kind, action)
  }

  /** Schedules an action for the end of the run, under the current path condition. */
  later(action: () => void): void {
    const moment = this.now
    this.state.tasks.push(() => this.at(moment, action))
  }

  /** Runs an action with `now.via` extended by the functions and package variables that the value came through. */
  through(value: Value, action: () => void): void {
    let { via } = this.state
    const history = historyOf(value.site)
    charge(this.state, history.length)
    for (const site of history) if (site.source) via = inclusionOf(site.source, site, via)
    for (const { node } of history) this.state.coverage.applied.add(node)
    const { isForeign } = this.state
    this.state.isForeign ||= comesFromForeignCode(value)
    this.inside(via, action)
    this.state.isForeign = isForeign
  }

  /** Runs an action with `now.via`, the chain of calls and modules that led to the wiring, replaced by `via`. */
  inside(via: Inclusion | undefined, action: () => void): void {
    this.at({ path: this.state.path, via }, action)
  }

  private at(moment: ProgramPoint, action: () => void): void {
    const { via } = this.state
    this.state.via = moment.via
    withPath(this.state, moment.path, action)
    this.state.via = via
  }
}
