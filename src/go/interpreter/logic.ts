/**
 * Works out what the decisions of a run mean. While code runs, a branch only keeps the value that it tested, which is
 * usually lazy, because most branches have nothing to do with wiring. When an adapter meets wiring under a decision,
 * that value is computed and turned into a `Condition` of the model. It comes out as one of:
 *
 * - `true` or `false`, if the source fixes it. Wiring on the other side is then skipped;
 * - logic over inputs, such as `MODE == "api" && !DEBUG`;
 * - logic over values that could not be worked out, which proves nothing.
 */
import { and, choose, hasValue, not, or, settingsIn, type Condition, type Setting } from '../../model/condition.js'
import type { Constant } from '../frontend/types/model.js'
import { isError } from '../frontend/types/inspect.js'
import { remembered } from '../frontend/types/lazy.js'
import {
  addedSince,
  extend,
  knownPath,
  pathOf,
  type KnownPath,
  type Decision,
  type PathCondition,
} from './conditions.js'
import { withHistory, locationAt, quote, staticTypeOf } from './sites.js'
import { canAffordDetail, inDetail, isOutOfSteps, STEP_LIMIT_REACHED, withinLimits } from './budget.js'
import { force, forEachAlternative } from './lazy-values.js'
import { newDecision, withPath, type InterpreterState } from './state.js'
import { symbolic, type ValueSymbol } from './symbols.js'
import { cellsOf, partsOf } from './reachability.js'
import {
  unknown,
  type PhiValue,
  type SingleValue,
  type Site,
  type UnknownValue,
  type UnresolvedFlow,
  type Value,
} from './values.js'
import { isReadFromSetting } from './inputs.js'

const MAX_OPERANDS_SEARCHED = 200

/** A setting. `widenTo` says what a repeated run must include to learn its value: the callers, or a variable. */
export interface RunSetting extends Setting {
  readonly widenTo?: UnresolvedFlow['widenTo']
}

/** A decision that is true where the boolean is. */
export function decisionOn(state: InterpreterState, test: Value, site: Site | undefined = test.site): Decision {
  const { path } = state
  return newDecision(state, 'branch', () => withPath(state, path, () => truthOfValue(state, test, site)))
}

/** A decision that is true where one of the paths is taken, or with `outcome` false, where none is. */
export function decisionOnPaths(
  state: InterpreterState,
  start: PathCondition,
  paths: readonly PathCondition[],
  outcome: boolean,
): Decision {
  return newDecision(state, 'branch', () => {
    const any = anyOfPaths(
      state,
      paths.map((path) => addedSince(path, start)),
    )
    return outcome ? any : not(any)
  })
}

function anyOfPaths(state: InterpreterState, paths: readonly PathCondition[]): Condition {
  return paths.reduce<Condition>((any, path) => any === true || or(any, conditionOfPath(state, path)), false)
}

export function conditionOfPath(state: InterpreterState, path: PathCondition): Condition {
  return workedOut(state, path).condition
}

/** The condition of a path. Each prefix is cached, since most paths share their first decisions. */
function workedOut(state: InterpreterState, path: PathCondition): KnownPath {
  let known = state.knownPaths
  for (const { decision, outcome } of path.steps) {
    const longer = outcome ? known.ifTrue : known.ifFalse
    let next = longer.get(decision)
    if (!next) {
      const condition = conditionOfDecision(state, decision)
      next = knownPath(and(known.condition, outcome ? condition : not(condition)))
      // A decision is also 'too-complex' while it is still being worked out, so that answer must not be cached.
      if (condition !== 'too-complex') longer.set(decision, next)
    }
    known = next
    if (known.condition === false) break
  }
  return known
}

/** The condition of the decisions taken since `start`. It is a constant if `start` already settles it. */
export function conditionSince(state: InterpreterState, start: PathCondition): Condition {
  const added = workedOut(state, addedSince(state.path, start))
  if (typeof added.condition === 'boolean') return added.condition
  const given = conditionOfPath(state, start)
  return remembered(added.relativeTo, given, () => assuming(given, added.condition))
}

/** `false` if `given` rules `added` out, `true` if it implies it, and otherwise `added` unchanged. */
function assuming(given: Condition, added: Condition): Condition {
  if (typeof given === 'boolean') return added
  if (and(given, added) === false) return false
  return and(given, not(added)) === false || added
}

/** Whether a run of the program that reaches `start` can take the current path with no panic, exit or error. */
export function isPossibleSince(state: InterpreterState, start: PathCondition): boolean {
  const added = addedSince(state.path, start)
  if (added.size === 0) return true
  return (
    added.steps.every(({ decision, outcome }) => decision.aborts !== outcome) && conditionSince(state, start) !== false
  )
}

/** Visits the alternatives of a value that a run can have. The others are not even computed. */
export function forEachPossible(state: InterpreterState, value: Value, visit: (value: SingleValue) => void): void {
  forEachDistinct(state, value, visit, forEachPossibleLeaf)
}

/**
 * Visits each slice or option once, however many leaves of the phi it is. An assignment under n conditions leaves the
 * old value in n leaves, and applying all of them would register its providers n times.
 */
export function forEachDistinct(
  state: InterpreterState,
  value: Value,
  visit: (value: SingleValue) => void,
  forEachLeaf: typeof forEachAlternative = forEachAlternative,
): void {
  const current = force(state, value)
  if (current.kind !== 'phi') return visit(current)
  const start = state.path
  const groups = new Map<unknown, { readonly leaf: SingleValue; readonly paths: PathCondition[] }>()
  forEachLeaf(state, current, (leaf) => {
    const identity = leaf.kind === 'list' ? leaf.items : leaf.kind === 'handle' ? leaf.data : groups.size
    remembered(groups, identity, () => ({ leaf, paths: [] })).paths.push(state.path)
  })
  for (const { leaf, paths } of groups.values()) withPath(state, unionOf(state, start, paths), () => visit(leaf))
}

/** The decisions that the paths have in common, and one more that says that one of the paths is taken. */
function unionOf(state: InterpreterState, start: PathCondition, paths: readonly PathCondition[]): PathCondition {
  const [first = start] = paths
  if (paths.length < 2) return first
  const common = pathOf(
    first.steps.filter(({ decision, outcome }) => paths.every((path) => path.get(decision) === outcome)),
  )
  return extend(common, decisionOnPaths(state, common, paths, true), true)
}

function forEachPossibleLeaf(state: InterpreterState, value: Value, visit: (value: SingleValue) => void): void {
  const start = state.path
  const current = force(state, value)
  if (current.kind !== 'phi') return visit(current)
  if (isOutOfSteps(state)) return visit(unknown(STEP_LIMIT_REACHED))
  for (const outcome of [true, false]) {
    withPath(state, extend(start, current.decision, outcome), () => {
      if (isPossibleSince(state, start))
        withinLimits(state, () => forEachPossibleLeaf(state, current, visit), undefined)
    })
  }
}

/** Computes a value, and drops the sides of a phi that the source rules out. */
export function settled(state: InterpreterState, value: Value): SingleValue | PhiValue {
  const { path } = state
  let current = force(state, value)
  while (current.kind === 'phi') {
    const { decision, yes, no, site } = current
    const isPossible = (outcome: boolean): boolean =>
      withPath(state, extend(path, decision, outcome), () => isPossibleSince(state, path))
    const side = !isPossible(true) ? no : !isPossible(false) ? yes : undefined
    if (!side) break
    current = force(state, withHistory(side, site))
  }
  return current
}

/** The boolean that says whether an unknown value equals a constant. */
export function equalsConstant(state: InterpreterState, value: UnknownValue, constant: Constant): UnknownValue {
  const truth = (site: Site | undefined): Condition => {
    if (typeof constant !== 'boolean') return hasValue(settingOf(state, value, site), String(constant))
    return constant ? truthOfValue(state, value, site) : not(truthOfValue(state, value, site))
  }
  return symbolic({ truth, operands: [value] }, value.cause)
}

function conditionOfDecision(state: InterpreterState, decision: Decision): Condition {
  if (decision.condition !== undefined) return decision.condition
  // The value may depend on its own decision, as in a recursive function.
  decision.condition = 'too-complex'
  const { explain, kind } = decision
  // Whether an error occurs, or a callback runs, is up to the world outside, like an input.
  const isInput = kind !== 'branch' && kind !== 'uncertain'
  decision.condition = explain?.() ?? truthOfValue(state, symbolic({ isInput }), undefined)
  return decision.condition
}

function truthOfValue(state: InterpreterState, test: Value, site: Site | undefined): Condition {
  const value = computed(state, test)
  if (value.kind === 'constant') return value.constant === true
  if (value.kind !== 'phi') {
    const subject = value.kind === 'unknown' ? value : symbolic({})
    return subject.symbol?.truth?.(site) ?? hasValue(settingOf(state, subject, site), 'true')
  }
  const { decision } = value
  const side = (outcome: boolean): Condition =>
    withPath(state, extend(state.path, decision, outcome), () => truthOfValue(state, value, site))
  if (decision.aborts !== undefined) return side(!decision.aborts)
  const condition = conditionOfDecision(state, decision)
  if (typeof condition === 'boolean') return side(condition)
  return canAffordDetail(state) ? inDetail(state, () => choose(condition, side(true), side(false))) : 'too-complex'
}

/** Computes a value if the budget for detail allows. Otherwise a lazy value gives a new unknown one. */
function computed(state: InterpreterState, value: Value): SingleValue | PhiValue {
  return canAffordDetail(state) || value.kind !== 'lazy' || value.thunk.result
    ? inDetail(state, () => force(state, value))
    : symbolic({})
}

/** The variable that stands for an unknown value in conditions. Values with one symbol share it, and so are related. */
function settingOf(state: InterpreterState, value: UnknownValue, site: Site | undefined): RunSetting {
  const symbol: ValueSymbol = value.symbol ?? {}
  const known = state.settings.get(symbol)
  if (known) return known
  // Whether an error occurs is up to the world outside, like an input.
  const type = staticTypeOf(value)
  const unresolved =
    (type && isError(type)) || restsOnInput(state, value) ? undefined : whyNotWorkedOut(value.cause, site)
  const setting = { rank: state.ranks++, unresolved, widenTo: value.cause?.widenTo }
  state.settings.set(symbol, setting)
  return setting
}

function whyNotWorkedOut(cause: UnresolvedFlow | undefined, site: Site | undefined): Setting['unresolved'] {
  const subject = site ? `the condition ${quote(site)}` : 'a condition around part of the wiring'
  const isAbsent = cause?.absentPackage !== undefined
  return {
    reason: `${subject} could not be worked out${isAbsent ? `, because ${cause.reason}` : ''}`,
    remedy: isAbsent ? cause.remedy : 'Test a constant or a setting directly, or cover this root with a start-up test.',
    at: locationAt(site),
  }
}

/** Whether the value is an input, or is computed from one. */
export function restsOnInput(state: InterpreterState, subject: Value): boolean {
  const found = new Set([subject])
  for (const each of found) {
    if (found.size > MAX_OPERANDS_SEARCHED) break
    const value = computed(state, each)
    if (value.kind === 'unknown' && (value.symbol?.isInput || isReadFromSetting(value))) return true
    if (value.kind === 'phi' && value.decision.kind === 'branch') {
      const settings = settingsIn(conditionOfDecision(state, value.decision))
      if (settings.length > 0 && settings.every(({ unresolved }) => !unresolved)) return true
    }
    const inside =
      value.kind === 'unknown'
        ? (value.symbol?.operands ?? [])
        : [...partsOf(value), ...(value.kind === 'function' ? [] : cellsOf(value).map((cell) => cell.value))]
    for (const operand of inside) found.add(operand)
  }
  return false
}
