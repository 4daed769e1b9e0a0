/**
 * A condition may test a parameter or a package variable that the run knows nothing about. Starting again from the
 * callers would tell its value, but costs time, so that is asked for only if the verdict hangs on the condition.
 */
import { settingsIn, type Condition } from '../../../model/condition.js'
import type { Registration, Root } from '../../../model/graph.js'
import type { Resolution } from '../../../model/resolution.js'
import { resolve } from '../../../solver/resolve.js'
import { callOf, isAt } from '../../frontend/references/place.js'
import { References } from '../../frontend/references/references.js'
import { underlying } from '../../frontend/types/inspect.js'
import type { Interpreter } from '../../interpreter/interpreter.js'
import type { RunSetting } from '../../interpreter/logic.js'
import type { Container } from '../../interpreter/values.js'

/** Asks for the wider run if it is needed. A root with faults is told which inputs its program turns down anyway. */
export function withDecisiveConditions(interpreter: Interpreter, container: Container, root: Root): Root {
  const conditions = root.registrations.flatMap(({ when, provider }) => [
    when,
    ...provider.needs.map((need) => need.when),
  ])
  const settings = [...new Set(conditions)].flatMap((when) => settingsIn(when ?? true))
  if (settings.length === 0) return root
  const resolution = resolve(root)
  const { decisive, missing, duplicates, cycles } = resolution
  const hasFaults = missing.length + duplicates.length + cycles.length > 0
  const isOpenAnyway = root.gaps.some(({ onlyIfNeeded }) => !onlyIfNeeded)
  if (hasFaults || !isOpenAnyway) widenFor(container, decisive, hasFaults)
  if (!hasFaults || decisive.every((condition) => condition === true)) return root
  return { ...root, assumes: interpreter.acceptedValues(container, timeOfFirstFault(resolution), settings) }
}

/** A missing provider shows at the first look-up that leads to it, and a conflict when its last party is registered. */
function timeOfFirstFault({ missing, duplicates, cycles, reached }: Resolution): number {
  const entryOf = (registration: Registration): Registration => {
    const by = reached.get(registration)
    return by ? entryOf(by.from) : registration
  }
  const faults = [
    ...missing.map(({ from }) => [entryOf(from)]),
    ...duplicates.map(({ first, later }) => [first, later]),
    ...cycles.map((cycle) => cycle.map(({ from }) => from)),
  ]
  const times = faults.map((parties) => parties.reduce((last, { order = 0 }) => Math.max(last, order), 0))
  return times.reduce((first, time) => Math.min(first, time))
}

/** Before a fault is reported, even what looks like an input is traced, since the callers may pass a constant. */
export function widenFor(container: Container, conditions: readonly Condition[], isFault: boolean): void {
  const settings: RunSetting[] = conditions.flatMap(settingsIn)
  for (const { unresolved, widenTo } of settings) {
    if (widenTo && (isFault || (unresolved && !isOnlyCalled(widenTo)))) container.widenTo.add(widenTo)
  }
}

/** A package variable that is used only through its methods, such as a cache or a lock, seldom settles a condition. */
function isOnlyCalled(source: NonNullable<RunSetting['widenTo']>): boolean {
  if (source === 'callers' || underlying(source.type).kind !== 'struct') return false
  const uses = References.of(source.file.pkg.program).usesOf(source)
  return uses.every(({ place: { parent } }) => isAt(parent, 'SelectorExpr') && callOf(parent) !== undefined)
}
