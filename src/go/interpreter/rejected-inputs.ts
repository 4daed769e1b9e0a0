/**
 * Finds the values of its inputs that a program turns down by itself. After
 *
 *     if cfg.Replica && !cfg.Database {
 *         log.Fatal("a replica needs a database")
 *     }
 *
 * wiring that would fail only for a replica with no database is no fault. Working that out runs code that has nothing
 * to do with wiring, so it is asked for only once a fault has been found under a condition.
 */
import { and, not, settingsIn, type Condition, type Setting } from '../../model/condition.js'
import { addedSince, assumesAny, conjoin, type PathCondition } from './conditions.js'
import { conditionOfPath } from './logic.js'
import { canAffordDetail, inDetail } from './budget.js'
import { force } from './lazy-values.js'
import type { InterpreterState } from './state.js'

/** The names of functions that are called only to turn bad settings down. Their calls are otherwise never made. */
export const VALIDATES = /valid|check|verif|ensure|assert|require/i

/**
 * Records that the program panics, exits or returns an error here. Once a container has been filled, that may be how a
 * successful run ends, so it counts only in code that runs earlier in the program and was postponed.
 */
export function noteAbort(state: InterpreterState): void {
  const wasPostponed = state.libraryCall !== undefined || state.detail.startedAt !== undefined
  if (wasPostponed || state.containers.every(({ clock }) => clock === 1)) state.abortedPaths.push(state.path)
}

/** What holds of these settings in each run that gets to `start`, and that does not panic, exit or return an error. */
export function acceptedValues(state: InterpreterState, start: PathCondition, settings: readonly Setting[]): Condition {
  if (settings.length === 0) return true
  for (const call of state.validations) if (canAffordDetail(state)) inDetail(state, () => force(state, call))
  const wanted = new Set(settings)
  let accepted: Condition = true
  for (const abort of state.abortedPaths) {
    const path = addedSince(abort, start)
    if (!conjoin(start, abort) || assumesAny(path, 'failure')) continue
    const rejected = conditionOfPath(state, path)
    const tested = settingsIn(rejected)
    if (tested.length > 0 && tested.every((setting) => wanted.has(setting))) accepted = and(accepted, not(rejected))
  }
  return typeof accepted === 'object' ? accepted : true
}
