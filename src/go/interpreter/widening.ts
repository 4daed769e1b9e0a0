/**
 * Chooses where runs start. A run starts in the declaration that contains its goal. If the container or its wiring
 * crosses that declaration's boundary, the run starts again from each caller; if it passes through a package variable,
 * from each program's `init` and `main` functions.
 */

import type { GoPackage, GoProgram } from '../frontend/packages/model.js'
import { isAt, selectorOn } from '../frontend/references/place.js'
import type { References, Use } from '../frontend/references/references.js'
import { isMethod, type Unit } from '../frontend/references/units.js'
import { underlying } from '../frontend/types/inspect.js'
import type { VarObject } from '../frontend/types/model.js'
import { Coverage } from './coverage.js'
import type { Library } from './library.js'
import { runUnit, type Finished, type Outcome, type Runner, type RunRequest } from './runner.js'
import { STEP_LIMIT_REACHED } from './budget.js'
import type { RunPlan } from './state.js'
import { programsUsing, runProgram, type WholeProgram } from './whole-program.js'

const MAX_CALLER_DEPTH = 12
const MAX_CALLERS = 64
const MAX_WATCHED = 32
const MAX_RELEVANT = 500

/** What a search is for. */
export interface Target extends Pick<RunPlan, 'goals' | 'handOvers'> {
  /** The declarations that contain the goals. */
  readonly origins: readonly Unit[]
  readonly keeps: RunRequest<unknown>['keeps']
  /** Other declarations that must be evaluated where they are named. */
  readonly helpers?: readonly Unit[]
}

/** The runs for one target, each wider than the last. */
export class Search<Result> {
  /** Whether any run created a container that the search is for. */
  created = false
  /** That of the latest run. */
  coverage = new Coverage()
  private callersLeft = MAX_CALLERS
  /** The results of running whole programs, cached because several callers may need them. */
  private wider: Finished<Result>[] | undefined

  constructor(
    private readonly program: GoProgram,
    private readonly runner: Runner<Result>,
    private readonly target: Target,
  ) {}

  /** Runs the first declaration of `chain`, in which each calls the next, and widens the run while that helps. */
  fromCallers(chain: readonly [Unit, ...Unit[]]): Finished<Result>[] {
    const { runner } = this
    const [top] = chain
    const plan = this.plan(chain, new Set())
    const run = (hasLostCallers: boolean): Outcome<Result> =>
      this.execute({ plan, top, body: (state) => runUnit(state, top, hasLostCallers) })
    const outcome = run(false)
    const variables = wantedVariables(outcome, plan)
    const wider = variables.length > 0 ? (this.wider ??= this.inPrograms(new Set(variables))) : []
    if (wider.length > 0 && !losesSight(wider, outcome.results)) return wider
    if (!outcome.widenTo.has('callers') || chain.length >= MAX_CALLER_DEPTH) return outcome.results

    const users = new Set(runner.references.usesOf(top).map(({ unit }) => unit))
    const callers = [...users].filter((unit) => !chain.includes(unit))
    this.callersLeft -= callers.length
    const higher =
      this.callersLeft < 0 || runner.isOutOfSteps
        ? []
        : callers.flatMap((caller) => this.fromCallers([caller, ...chain]))
    if (higher.length > 0 && !losesSight(higher, outcome.results)) return [...new Set(higher)]
    return callers.length > 0 ? run(true).results : outcome.results
  }

  /** Runs each program that includes the target, and again for as long as more variables need to be watched. */
  inPrograms(watched: ReadonlySet<VarObject>): Finished<Result>[] {
    const programs = programsUsing(this.program, this.runner.references, this.target.origins)
    const all = new Set(watched)
    return programs.flatMap((whole) => this.inProgram(whole, all))
  }

  /**
   * Adds the variables that it turns out to need to `all`, since the next program is likely to need them too. A run that
   * is cut short is made again, `isFrugal`, with fewer declarations to enter.
   */
  private inProgram(whole: WholeProgram, all: Set<VarObject>, isFrugal: boolean = false): Finished<Result>[] {
    const { runner } = this
    const { origins } = this.target
    const watched = new Set(all)
    const unitsFor = (frugal: boolean): Set<Unit> =>
      unitsToEnter(runner, origins, watched, new Set(whole.packages), frugal)
    const relevant = unitsFor(isFrugal)
    const plan = this.plan([...relevant], watched)
    const outcome = this.execute({
      plan,
      top: whole.top,
      mergesHandOvers: origins.length > 1,
      body: (state) => runProgram(state, whole, relevant.size > MAX_RELEVANT),
    })
    const canEnterLess = (): boolean => unitsFor(true).size < Math.min(relevant.size, MAX_RELEVANT)
    if (!isFrugal && outcome.results.some(isCutShort) && !runner.isOutOfSteps && canEnterLess())
      return this.inProgram(whole, all, true)
    const more = wantedVariables(outcome, plan)
    if (more.length === 0 || all.size + more.length > MAX_WATCHED || runner.isOutOfSteps) return outcome.results
    for (const variable of more) all.add(variable)
    return this.inProgram(whole, all, isFrugal)
  }

  private plan(relevant: readonly Unit[], watched: ReadonlySet<VarObject>): RunPlan {
    const { goals, handOvers, helpers = [] } = this.target
    return { ...this.runner.plan(new Set([...relevant, ...helpers]), watched, goals), handOvers }
  }

  private execute(request: Omit<RunRequest<Result>, 'keeps'>): Outcome<Result> {
    const outcome = this.runner.execute({ ...request, keeps: this.target.keeps })
    this.created ||= outcome.created
    this.coverage = outcome.coverage
    return outcome
  }
}

/**
 * The declarations that lead to the origins, or to a change of a watched variable. Reading a string, a number or a
 * boolean changes nothing, so the callers of those who only read one need not be entered.
 *
 * A look-up in a much-used method, such as `String`, makes that most of the program. With `isFrugal` the callers of a
 * method that leads only to look-ups are left out. That loses little, since each relevant method is run at the end.
 */
function unitsToEnter(
  { references, library }: Pick<Runner<unknown>, 'references' | 'library'>,
  origins: readonly Unit[],
  watched: ReadonlySet<VarObject>,
  packages: ReadonlySet<GoPackage>,
  isFrugal: boolean,
): Set<Unit> {
  const scalars = [...watched].filter(({ type }) => underlying(type).kind === 'basic')
  const others = [...watched].filter((variable) => !scalars.includes(variable))
  const uses = scalars.flatMap((variable) => references.usesOf(variable))
  const writers = uses.filter(({ how }) => how === 'assigns').map(({ unit }) => unit)
  const readers = uses.map(({ unit }) => unit)
  if (!isFrugal)
    return new Set([
      ...transitiveUsers(references, [...origins, ...others, ...writers], packages),
      ...scalars,
      ...readers,
    ])

  const changers = others
    .flatMap((variable) => references.usesOf(variable))
    .filter((use) => packages.has(use.unit.file.pkg) && !onlyLooksUp(use, library))
    .map(({ unit }) => unit)
  return new Set([
    ...transitiveUsers(references, [...origins, ...writers, ...changers], packages),
    ...transitiveUsers(references, others, packages, isMethod),
    ...scalars,
    ...readers,
  ])
}

/** Whether the variable is only compared here, or is the container of a look-up. */
function onlyLooksUp({ place }: Use, { containerCalls }: Library<unknown>): boolean {
  const { parent, node } = place
  if (isAt(parent, 'BinaryExpr')) return true
  const isFirstArgument = isAt(parent, 'CallExpr') && parent.node.args[0] === node
  const callee = isFirstArgument ? parent.node.fun : selectorOn(place)?.node
  const named = callee?.kind === 'IndexExpr' ? callee.x : callee
  return named?.kind === 'SelectorExpr' && (containerCalls?.resolves?.test(named.sel.name) ?? false)
}

/** These declarations and all in the packages that use them, directly or not. It stops once there are too many. */
function transitiveUsers(
  references: References,
  units: readonly Unit[],
  packages: ReadonlySet<GoPackage>,
  stopsAt?: (unit: Unit) => boolean,
): Set<Unit> {
  const relevant = new Set(units)
  for (const unit of relevant) {
    if (relevant.size > MAX_RELEVANT) break
    if (stopsAt?.(unit)) continue
    for (const use of references.usesOf(unit)) if (packages.has(use.unit.file.pkg)) relevant.add(use.unit)
  }
  return relevant
}

/** A wider run that runs out of steps may see less than the narrow one that finished, whose gap at least has a name. */
function losesSight(wider: readonly Finished<unknown>[], narrow: readonly Finished<unknown>[]): boolean {
  return narrow.length > 0 && !narrow.some(isCutShort) && wider.some(isCutShort)
}

function isCutShort({ container }: Finished<unknown>): boolean {
  return container.unresolvedFlows.includes(STEP_LIMIT_REACHED)
}

function wantedVariables(outcome: Outcome<unknown>, plan: RunPlan): VarObject[] {
  return [...outcome.widenTo].filter((wanted) => wanted !== 'callers').filter((variable) => !plan.watched.has(variable))
}
