/** The limits of one run: how many steps it may take, how many of those on detail, and how deep it may nest. */
import type { InterpreterState } from './state.js'
import type { UnresolvedFlow } from './values.js'

/** Deep enough for any wiring, and well inside Node's stack. */
const MAX_NESTING = 400
const PARTS_PER_STEP = 4
/** A run that is out of steps enters no more calls, and gets this many more steps to finish the active ones. */
const STEPS_TO_WIND_UP = 10_000
/** Conditions, and the calls that may have changed a variable, are worked out until they have taken this many steps. */
const MAX_DETAIL_STEPS = 100_000

export const STEP_LIMIT_REACHED: UnresolvedFlow = {
  reason: 'the wiring code takes more steps to follow than the limit allows',
  remedy: 'Keep the wiring apart from other logic, or cover this root with a start-up test.',
}

export function isOutOfSteps(state: InterpreterState): boolean {
  return state.stepsLeft <= 0
}

/** Whether the run can still afford work that only makes its result more precise. */
export function canAffordDetail({ detail, stepsLeft, nesting }: InterpreterState): boolean {
  const spent = detail.spent + (detail.startedAt ?? stepsLeft) - stepsLeft
  return spent < MAX_DETAIL_STEPS && stepsLeft > 0 && nesting < MAX_NESTING / 2
}

export function inDetail<T>(state: InterpreterState, action: () => T): T {
  const { detail } = state
  if (detail.startedAt !== undefined) return asOneStep(state, action)
  const startedAt = (detail.startedAt = state.stepsLeft)
  const result = asOneStep(state, action)
  detail.spent += startedAt - state.stepsLeft
  detail.startedAt = undefined
  return result
}

function asOneStep<T>(state: InterpreterState, action: () => T): T {
  charge(state, PARTS_PER_STEP)
  state.nesting++
  const result = action()
  state.nesting--
  return result
}

/** Charges the step budget for work on this many elements, cells or decisions. */
export function charge(state: InterpreterState, parts: number): void {
  state.stepsLeft -= parts / PARTS_PER_STEP
}

/** Runs an action as one step, one level deeper. Past the step or nesting limit, returns `otherwise` instead. */
export function withinLimits<T>(state: InterpreterState, action: () => T, otherwise: T): T {
  if (!beginStep(state)) return otherwise
  const result = action()
  endStep(state)
  return result
}

/** `withinLimits` in two halves, for the code that runs at every node. Only a step that could begin must be ended. */
export function beginStep(state: InterpreterState): boolean {
  charge(state, PARTS_PER_STEP + state.path.size)
  if (state.nesting >= MAX_NESTING || state.stepsLeft < -STEPS_TO_WIND_UP) {
    if (!state.unattributed.includes(STEP_LIMIT_REACHED)) state.unattributed.push(STEP_LIMIT_REACHED)
    return false
  }
  state.nesting++
  return true
}

export function endStep(state: InterpreterState): void {
  state.nesting--
}
