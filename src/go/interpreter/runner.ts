import type { GoFile } from '../frontend/packages/model.js'
import type { Span } from '../frontend/syntax/ast.js'
import { objectLabel } from '../frontend/types/label.js'
import type { FuncObject, VarObject } from '../frontend/types/model.js'
import { callFromOutside, runCallback } from './calls.js'
import { Carriers } from './carriers.js'
import { ALWAYS, extend, knownPath } from './conditions.js'
import { Coverage } from './coverage.js'
import { markEscaped, markExposed } from './escapes.js'
import { adoptHandedOptions } from './outside-runners.js'
import { whyStray, type StrayCall } from './stray-calls.js'
import { isExported } from '../frontend/syntax/literals.js'
import { globalCell } from './globals.js'
import type { Library, Session } from './library.js'
import { Interpreter } from './interpreter.js'
import { containersIn, reachable } from './reachability.js'
import type { References } from '../frontend/references/references.js'
import { allPartsOf } from '../frontend/types/inspect.js'
import { Liveness } from './liveness.js'
import { isMethod, textOfUnit, type Unit } from '../frontend/references/units.js'
import { isOutOfSteps, STEP_LIMIT_REACHED } from './budget.js'
import { lazy } from './lazy-values.js'
import { newDecision, type RunPlan, type InterpreterState } from './state.js'
import type { Container, FunctionValue, UnresolvedFlow, Site, Value } from './values.js'
import { type ValueSymbol, symbolic } from './symbols.js'

const MAX_STEPS_PER_RUN = 400_000
/** Once the runs for one library have used this many steps in all, each further run gets only the minimum. */
const MAX_TOTAL_STEPS = 3_000_000
const MIN_STEPS_PER_RUN = 10_000

/** What a session made of one container. */
export interface Finished<Result> {
  readonly result: Result
  readonly container: Container
  readonly top: Unit
  readonly coverage: Coverage
  /** Makes the run again, with calls that may act on this container. Unless `areItsOwn`, they only leave gaps. */
  withStrayCalls(calls: readonly StrayCall[], areItsOwn: boolean): Finished<Result> | undefined
}

export interface Outcome<Result> {
  readonly results: Finished<Result>[]
  readonly widenTo: Container['widenTo']
  /** Whether the run created one of the containers that it was started for, even if that gave no result. */
  readonly created: boolean
  readonly coverage: Coverage
}

/** One run: what it executes, and which of its containers it reports on. */
export interface RunRequest<Result> {
  readonly plan: RunPlan
  /** The declaration that the results are named after. */
  readonly top: Unit
  /** Those created in these declarations, the library's global container, or those that other modules create. */
  readonly keeps: readonly Unit[] | 'global' | 'external'
  /** True if the options of all the run's hand-overs are taken to be for one application. */
  readonly mergesHandOvers?: boolean
  body(state: InterpreterState, session: Session<Result>): void
}

/** Stray calls for the container at one position among those that a run keeps. */
interface Attribution {
  readonly index: number
  readonly calls: readonly StrayCall[]
  readonly areItsOwn: boolean
}

/** Makes the runs for one library. */
export class Runner<Result> {
  private stepsLeft = MAX_TOTAL_STEPS
  private readonly carriers = new Carriers((path) => this.library.owns(path))

  constructor(
    readonly library: Library<Result>,
    readonly references: References,
  ) {}

  get isOutOfSteps(): boolean {
    return this.stepsLeft <= 0
  }

  plan(relevant: ReadonlySet<Unit>, watched: ReadonlySet<VarObject>, goals: readonly Site[]): RunPlan {
    const names = new Set([...relevant, ...watched].map(({ name }) => name))
    const { library, references, carriers } = this
    const hasZeroValues = (library.zeroValues?.length ?? 0) > 0
    return {
      owns: (path) => library.owns(path),
      hasZeroValues,
      registrationText: library.registrationText,
      references,
      carriers,
      relevant,
      watched,
      names,
      goals,
    }
  }

  execute(request: RunRequest<Result>, attribution?: Attribution): Outcome<Result> {
    const { top, keeps } = request
    const steps = Math.max(MIN_STEPS_PER_RUN, Math.min(MAX_STEPS_PER_RUN, this.stepsLeft))
    const strayCalls = attribution?.areItsOwn ? attribution.calls : []
    const state = newRun(withStrayCalls(request.plan, strayCalls), steps)
    const session: Session<Result> = this.library.begin(new Interpreter(state))
    const keptSoFar = (): Container[] => state.containers.filter((container) => isKept(container, keeps))
    state.session = session
    state.fallback = () => {
      const container = attribution && keptSoFar()[attribution.index]
      return container && session.handleOf?.(container)
    }
    request.body(state, session)
    runLeftovers(state, strayCalls)
    if (keeps === 'external') adoptHandedOptions(state, session, request.mergesHandOvers ?? false)
    if (state.unattributed.includes(STEP_LIMIT_REACHED) && typeof keeps !== 'string') {
      for (const goal of state.plan.goals)
        if (!state.containers.some(({ site }) => covers(site, goal))) session.createPlaceholder(goal)
    }
    this.stepsLeft -= steps - state.stepsLeft

    const kept = keptSoFar()
    for (const container of containersIn(
      state,
      [...state.globals.values()].map(({ value }) => value),
    ))
      container.hasLeaked = true
    const attributed = attribution && kept[attribution.index]
    attributed?.unresolvedFlows.push(...strayGaps(state, attribution?.calls ?? [], attributed))
    for (const container of kept) container.unresolvedFlows.push(...new Set(state.unattributed))
    const results = kept.flatMap((container, index): Finished<Result>[] => {
      const isWanted = !attribution || attribution.index === index
      const result = isWanted ? session.finish(container, { name: nameOf(top), unit: top }) : undefined
      const again = (calls: readonly StrayCall[], areItsOwn: boolean): Finished<Result> | undefined =>
        this.execute(request, { index, calls, areItsOwn }).results[0]
      return result ? [{ result, container, top, coverage: state.coverage, withStrayCalls: again }] : []
    })
    const wanted = kept.flatMap(({ widenTo, unresolvedFlows }) => [
      ...widenTo,
      ...unresolvedFlows.flatMap((cause) => cause.widenTo ?? []),
    ])
    // A run that is out of steps is not widened, since a wider one would run out too.
    return {
      results,
      widenTo: new Set(isOutOfSteps(state) ? [] : wanted),
      created: kept.length > 0,
      coverage: state.coverage,
    }
  }
}

function isKept({ site, isGlobal, isExternal }: Container, keeps: RunRequest<unknown>['keeps']): boolean {
  if (typeof keeps === 'string') return keeps === 'global' ? isGlobal : isExternal === true
  return !isGlobal && keeps.some((unit) => holds(unit, site))
}

function withStrayCalls(plan: RunPlan, strayCalls: readonly StrayCall[]): RunPlan {
  if (strayCalls.length === 0) return plan
  const units = strayCalls.map(({ unit }) => unit)
  const names = new Set([...plan.names, ...units.map(({ name }) => name)])
  return { ...plan, strayCalls, names, relevant: new Set([...plan.relevant, ...units]) }
}

/**
 * A stray look-up that the run made is fully checked. A registration keeps its gap, since the interpreter may have
 * missed other calls of its function. A call that might be on a child scope proves nothing about the root scope.
 */
function strayGaps(state: InterpreterState, calls: readonly StrayCall[], container: Container): UnresolvedFlow[] {
  // A container that is created elsewhere has a gap for everything already.
  if (container.isExternal) return []
  return calls.flatMap((stray) => {
    const wasMade = state.coverage.calls.has(stray.call.node)
    if (wasMade && container.hasScopes) return [{ ...whyStray(stray), hidesOnlyNeeds: false }]
    return wasMade && !stray.registers ? [] : [whyStray(stray)]
  })
}

/** A root's name. Every command's package is called `main`, so its folder's name is used instead. */
function nameOf(unit: Unit): string {
  const { pkg } = unit.file
  const label = objectLabel(unit)
  const folder = pkg.path.split('/').findLast((name) => !/^(?:cmd|main|v\d+)$/.test(name))
  return pkg.name === 'main' ? label.replace(/^main/, () => folder ?? 'main') : label
}

function holds(unit: Unit, site: Site): boolean {
  const node = unit.kind === 'var' ? unit.spec : unit.decl
  return node !== undefined && covers({ file: unit.file, node }, site)
}

function covers(outer: { readonly file: GoFile; readonly node: Span }, { file, node }: Site): boolean {
  return file === outer.file && node.pos >= outer.node.pos && node.end <= outer.node.end
}

function newRun(plan: RunPlan, stepsLeft: number): InterpreterState {
  return {
    plan,
    session: { call: () => undefined },
    path: ALWAYS,
    via: undefined,
    stepsLeft,
    nesting: 0,
    decisions: 0,
    effects: 0,
    detail: { spent: 0 },
    aborts: [],
    validations: [],
    knownPaths: knownPath(true),
    settings: new Map(),
    ranks: 0,
    operations: {},
    libraryCalls: 0,
    containerCalls: 0,
    speculation: 0,
    stack: [],
    containers: [],
    coverage: new Coverage(),
    handedOver: [],
    looseOptions: new Map(),
    unattributed: [],
    globals: new Map(),
    callbacks: [],
    escapedStructs: new Set(),
    tasks: [],
    entered: new Set(),
    claimed: new Set(),
    passedOver: new Set(),
    escapedCode: new Set(),
    detours: new Map(),
    idleCalls: new Map(),
  }
}

export function runUnit(state: InterpreterState, unit: Unit, hasLostCallers: boolean = false): void {
  if (unit.kind === 'var') {
    for (const container of containersIn(state, [globalCell(state, unit).value])) container.widenTo.add(unit)
    if (isExported(unit.name)) markExposed([globalCell(state, unit).value])
    return
  }
  const returnedToCallers = needsCallers(
    unit,
    `${objectLabel(unit)} hands the container to callers that cannot be followed`,
  )
  const outward = callUnit(state, unit)
  for (const container of containersIn(state, outward)) {
    container.widenTo.add('callers')
    container.escapesToCallers = true
    if (hasLostCallers) container.unresolvedFlows.push(returnedToCallers)
  }
  markExposed(outward)
  markEscaped(state, outward, returnedToCallers, false)
}

/** Calls a function with unknown arguments, and returns its result followed by them. `rest` is the variadic one. */
export function callUnit(state: InterpreterState, code: FuncObject, rest?: Value): Value[] {
  // The arguments of a function that only a library's users call are its inputs.
  const outsideSymbol = (): ValueSymbol => ({
    operands: [lazy(state, () => symbolic({ isInput: state.plan.references.usesOf(code).length === 0 }))],
  })
  return callFromOutside(
    state,
    { kind: 'function', code, types: new Map() },
    (name, isRest) =>
      (isRest ? rest : undefined) ??
      symbolic(outsideSymbol(), needsCallers(code, `${name} is whatever the callers of ${objectLabel(code)} pass`)),
  )
}

function needsCallers(unit: Unit, reason: string): UnresolvedFlow {
  const remedy = `Call ${objectLabel(unit)} directly from code in this repository, with arguments that are written out.`
  return { reason, remedy, at: unit.file.locate(unit.ident), widenTo: 'callers' }
}

/** Runs the adapter's scheduled tasks and the callbacks that were never called, until neither adds any more. */
function runLeftovers(state: InterpreterState, strayCalls: readonly StrayCall[]): void {
  const strayUnits = [...new Set(strayCalls.map(({ unit }) => unit))]
  let nextTask = 0
  let nextCallback = 0
  for (;;) {
    const task = state.tasks[nextTask]
    const callback = state.callbacks[nextCallback]
    if (task) {
      nextTask++
      task()
    } else if (callback) {
      nextCallback++
      const { callee, path, via, kind } = callback
      if (state.entered.has(callee.code) || (kind === 'guess' && isNeverCalled(state, callee.code))) continue
      // Dead code is still run, so that its calls on the container are accounted for.
      const explain = isNeverPicked(state, callee.code) ? (): boolean => false : undefined
      state.path = extend(path, newDecision(state, state.claimed.has(callee.code) ? 'guess' : kind, explain), true)
      state.via = via
      runCallback(state, callee)
    } else {
      const unit = strayUnits.shift()
      if (!unit) break
      state.path = ALWAYS
      state.via = undefined
      if (unit.kind === 'var') globalCell(state, unit)
      else
        state.callbacks.push({
          callee: { kind: 'function', code: unit, types: new Map() },
          path: ALWAYS,
          via: undefined,
          kind: 'guess',
        })
    }
  }
  if (isOutOfSteps(state)) state.unattributed.push(STEP_LIMIT_REACHED)
}

function isNeverPicked(state: InterpreterState, code: FunctionValue['code']): boolean {
  if (!state.passedOver.has(code) || state.escapedCode.has(code) || state.claimed.has(code)) return false
  const globals = [...state.globals.values()].map(({ value }) => value)
  return ![...reachable(state, globals)].some((value) => value.kind === 'function' && value.code === code)
}

/**
 * Whether a method that registers is dead. Outside code may call an exported method through an interface of its own,
 * but not one such as `Register(constructor any)`, which runs only if the repository names it.
 */
function isNeverCalled(state: InterpreterState, code: FunctionValue['code']): boolean {
  const { references, registrationText } = state.plan
  if ('literal' in code || !isMethod(code) || !registrationText?.test(textOfUnit(code))) return false
  const takesAnything = code.type.params.some(({ type }) => allPartsOf(type).some(({ kind }) => kind === 'interface'))
  const callers = [...new Liveness(references, state.coverage).callersOf(code).values()]
  return takesAnything ? !callers.includes('called') : callers.length === 0
}
