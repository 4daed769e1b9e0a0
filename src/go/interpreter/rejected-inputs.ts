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
import type { Container } from './values.js'

/** A branch in which the program panics, exits or returns an error. */
export interface Abort {
  readonly path: PathCondition
  /** The time on the clock of each container that the run has made so far, in their order. */
  readonly clocks: readonly number[]
}

/** The names of functions that are called only to turn bad settings down. Their calls are otherwise never made. */
export const VALIDATES = /valid|check|verif|ensure|assert|require/i

/**
 * Records that the program panics, exits or returns an error here. That may be how a successful run ends, so it excuses
 * only the faults that come after it. Code that was postponed runs earlier in the program than any of them.
 */
export function noteAbort(state: InterpreterState): void {
  const wasPostponed = state.libraryCall !== undefined || state.detail.startedAt !== undefined
  state.aborts.push({ path: state.path, clocks: wasPostponed ? [] : state.containers.map(({ clock }) => clock) })
}

/** What holds of these settings in each run that gets to this time on the container's clock without aborting. */
export function acceptedValues(
  state: InterpreterState,
  container: Container,
  time: number,
  settings: readonly Setting[],
): Condition {
  if (settings.length === 0) return true
  const start = container.createdUnder
  const index = state.containers.indexOf(container)
  for (const call of state.validations) if (canAffordDetail(state)) inDetail(state, () => force(state, call))
  const wanted = new Set(settings)
  let accepted: Condition = true
  for (const { path: abort, clocks } of state.aborts) {
    if ((clocks[index] ?? 1) > Math.max(time, 1)) continue
    const path = addedSince(abort, start)
    if (!conjoin(start, abort) || assumesAny(path, 'failure')) continue
    const rejected = conditionOfPath(state, path)
    const tested = settingsIn(rejected)
    if (tested.length > 0 && tested.every((setting) => wanted.has(setting))) accepted = and(accepted, not(rejected))
  }
  return typeof accepted === 'object' ? accepted : true
}
