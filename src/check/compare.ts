import { folderOf } from '../snapshot/paths.js'
import { groupBy } from '../wiring/collections.js'
import type { JudgedProblem } from './judge.js'

export interface Comparison {
  /** The head's problems that the base had too. */
  readonly old: ReadonlySet<JudgedProblem>
  readonly fixed: number
}

const SEVERITY_RANK = { notice: 0, warning: 1, error: 2 }

/**
 * Pairs each problem with one of the base that has the same names: first within its file, then within its folder,
 * then anywhere. So code that moves stays old, and one more copy of an old problem is new.
 */
export function compareWithBase(head: readonly JudgedProblem[], base: readonly JudgedProblem[]): Comparison {
  const old = new Set<JudgedProblem>()
  const paired = new Set<JudgedProblem>()
  for (const placeOf of [(file: string): string => file, folderOf, (): string => '']) {
    const keyOf = ({ rule, identity, at }: JudgedProblem): string => [rule, placeOf(at.file), ...identity].join('\n')
    const waiting = groupBy(
      base.filter((problem) => !paired.has(problem)),
      keyOf,
    )
    for (const problem of head.filter((candidate) => !paired.has(candidate))) {
      const twin = waiting.get(keyOf(problem))?.shift()
      if (!twin) continue
      paired.add(twin).add(problem)
      if (!isWorse(problem, twin)) old.add(problem)
    }
  }
  return { old, fixed: base.filter((problem) => !paired.has(problem)).length }
}

function isWorse(now: JudgedProblem, before: JudgedProblem): boolean {
  // A weak sign of a service can become a strong one by a change far away, which is no new debt.
  const isRefusedNow = now.weight === 'refused' && SEVERITY_RANK[now.severity] > SEVERITY_RANK[before.severity]
  const [roots, oldRoots] = [now.affects ?? [], before.affects ?? []]
  const isKnown = (root: (typeof roots)[number]): boolean =>
    oldRoots.some((old) => old.name === root.name || old.at.file === root.at.file)
  return isRefusedNow || roots.length > oldRoots.length || (oldRoots.length > 1 && !roots.every(isKnown))
}
