/** Makes and computes lazy values, and applies an action to whatever a lazy value or a phi turns out to be. */
import { charge, isOutOfSteps, beginStep, endStep, STEP_LIMIT_REACHED, withinLimits } from './budget.js'
import { extend, type PathCondition } from './conditions.js'
import { phi, simplifyPhi } from './phi.js'
import { withHistory } from './sites.js'
import { withPath, type InterpreterState } from './state.js'
import { identified } from './symbols.js'
import {
  UNKNOWN,
  unknown,
  type DeferredEffect,
  type LazyValue,
  type PhiValue,
  type SingleValue,
  type Thunk,
  type Value,
} from './values.js'

const CHANGEABLE: ReadonlySet<Value['kind']> = new Set(['pointer', 'map', 'struct', 'tuple', 'phi'])

export function lazy(state: InterpreterState, compute: () => Value): LazyValue {
  return lazyUnder(state.path, compute, undefined)
}

/** Names every field, so that all thunks have one shape. */
export function lazyUnder(path: PathCondition, compute: () => Value, replaces: Value | undefined): LazyValue {
  const thunk = { compute, path, replaces, result: undefined, runningSince: undefined, deferredEffects: undefined }
  return { kind: 'lazy', thunk, site: undefined }
}

export function defer(thunk: Thunk, effect: DeferredEffect): void {
  if (thunk.deferredEffects) thunk.deferredEffects.push(effect)
  else thunk.deferredEffects = [effect]
}

function complete(state: InterpreterState, thunk: Thunk): Value {
  // If the value depends on itself, the inner use sees an unknown value and the recursion ends.
  thunk.result = UNKNOWN
  thunk.runningSince = state.effects
  let computed: Value = UNKNOWN
  if (beginStep(state)) {
    const { path } = state
    state.path = thunk.path
    computed = force(state, thunk.compute())
    state.path = path
    endStep(state)
  }
  const result = identified(computed)
  thunk.result = result
  thunk.runningSince = undefined
  replayEffects(state, thunk, result)
  return result
}

/**
 * If a thunk that uses the result is running, the effects that come after it in the program wait until it has ended.
 * Those that it deferred itself do not: it must read a field before it goes on to write that field.
 */
function replayEffects(state: InterpreterState, thunk: Thunk, result: Value): void {
  const effects = thunk.deferredEffects
  if (!effects) return
  thunk.deferredEffects = undefined
  let running: Thunk | undefined
  for (const effect of effects) {
    if (running && effect.order < (running.runningSince ?? 0)) {
      defer(running, { order: effect.order, user: effect.user, replay: () => effect.replay(result) })
      charge(state, 1)
    } else if (effect.user?.runningSince !== undefined) running = effect.user
    else withinLimits(state, () => effect.replay(result), undefined)
  }
}

/** Computes a lazy value, and drops the sides of a phi that the current path excludes. */
export function force(state: InterpreterState, value: Value): SingleValue | PhiValue {
  let current = simplifyPhi(value, state.path)
  while (current.kind === 'lazy') {
    const { thunk } = current
    current = simplifyPhi(withHistory(thunk.result ?? complete(state, thunk), current.site), state.path)
  }
  return current.kind === 'unset' ? UNKNOWN : current
}

/** Applies an action to each alternative of a value, under that alternative's condition, and merges the results. */
export function mapAlternatives(state: InterpreterState, value: Value, action: (value: SingleValue) => Value): Value {
  const forced = force(state, value)
  return forced.kind === 'phi' ? mapSides(state, forced, action) : action(forced)
}

function mapSides(state: InterpreterState, forced: PhiValue, action: (value: SingleValue) => Value): Value {
  if (isOutOfSteps(state)) return action(unknown(STEP_LIMIT_REACHED))
  const side = (outcome: boolean): Value =>
    withPath(state, extend(state.path, forced.decision, outcome), () =>
      withinLimits(state, () => mapAlternatives(state, forced, action), UNKNOWN),
    )
  return phi(forced.decision, side(true), side(false))
}

export function forEachAlternative(state: InterpreterState, value: Value, action: (value: SingleValue) => void): void {
  mapAlternatives(state, value, (plain) => {
    action(plain)
    return UNKNOWN
  })
}

/** Like `mapAlternatives`, but the result stays lazy if the value is. */
export function mapLazily(state: InterpreterState, value: Value, action: (value: SingleValue) => Value): Value {
  const settled = simplifyPhi(value, state.path)
  if (settled.kind !== 'lazy' || settled.thunk.result) return mapAlternatives(state, settled, action)
  const derived = lazy(state, () => mapAlternatives(state, settled, action))
  // Mutable memory must be read in program order, before the writes that follow this read are replayed.
  defer(settled.thunk, {
    order: state.effects++,
    user: derived.thunk,
    replay: ({ kind }) => void (CHANGEABLE.has(kind) && force(state, derived)),
  })
  return derived
}
