import { extend, type Decision, type Outcome, type PathCondition } from './conditions.js'
import { charge } from './budget.js'
import type { Exit, Frame } from './state.js'
import { decisionOnPaths, decisionOn } from './logic.js'
import type { Value } from './values.js'
import { truthOf } from './operators.js'

/** Runs some code and returns whether any path reaches its end. If so, `state.path` is the condition for that. */
export type Arm = () => boolean

/**
 * Runs both sides of a branch. A side that panics or returns an error does not make the code after it conditional,
 * since the application does not start on that side. The exception is a side that uses a container first.
 * `isItsOwn` is false if an earlier branch made the decision.
 */
export function fork(frame: Frame, decision: Decision, yes: Arm, no: Arm, isItsOwn: boolean = true): boolean {
  const { state, exits } = frame
  const entry = state.path
  const exitsBefore = exits.length
  const aborted: boolean[] = []
  const ends: PathCondition[] = []
  for (const outcome of [true, false]) {
    const { containerCalls } = state
    const mark = exits.length
    const path = extend(entry, decision, outcome)
    state.path = path
    if ((outcome ? yes : no)()) {
      ends.push(state.path)
      continue
    }
    if (exits.length === mark && state.containerCalls > containerCalls) exits.push({ target: 'function', path })
    if (exits.length === mark && isItsOwn) aborted.push(outcome)
  }
  if (aborted.length === 1) decision.aborts = aborted[0]
  if (exits.length === exitsBefore) state.path = entry
  else if (ends.length === 1 && ends[0]) state.path = ends[0]
  else state.path = extend(entry, decisionOnPaths(state, entry, ends, true), true)
  return ends.length > 0
}

/** Runs code that `break` or `continue` can leave, and joins those paths again at its end. */
export function enclose(frame: Frame, target: Exit['target'], body: Arm): boolean {
  const { state, exits } = frame
  const entry = state.path
  const mark = exits.length
  const reachesEnd = body()
  const taken = exits.splice(mark)
  const further = taken.filter((exit) => exit.target !== target)
  charge(state, taken.length)
  for (const exit of further) exits.push(exit)
  if (further.length === taken.length) return reachesEnd
  const paths = further.map(({ path }) => path)
  state.path = further.length > 0 ? extend(entry, decisionOnPaths(state, entry, paths, false), true) : entry
  return true
}

/** Runs one side of a branch if the boolean is already known, and else both. */
export function branchOn(frame: Frame, test: Value, yes: Arm, no: Arm): boolean {
  const truth = truthOf(frame.state, test)
  if (truth !== undefined) return truth ? yes() : no()
  return fork(frame, decisionOn(frame.state, test), yes, no)
}

/** Runs code only where all of these outcomes hold. */
export function guarded(frame: Frame, outcomes: readonly Outcome[], body: Arm): boolean {
  const [first, ...rest] = outcomes
  if (!first) return body()
  const { decision, outcome } = first
  const inner: Arm = () => guarded(frame, rest, body)
  const skip: Arm = () => true
  const known = frame.state.path.get(decision)
  if (known !== undefined) return known === outcome ? inner() : true
  return outcome ? fork(frame, decision, inner, skip, false) : fork(frame, decision, skip, inner, false)
}
