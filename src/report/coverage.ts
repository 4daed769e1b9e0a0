import type { Gap } from '../model/graph.js'
import type { Edge, Resolution } from '../model/resolution.js'
import { groupBy } from '../util/collections.js'
import { counted, withCommas } from '../util/phrases.js'

/** How much of some roots was checked. */
export interface Coverage {
  /** The dependencies of everything that the roots would build. */
  readonly seen: number
  /** Those that are known to be met, or known not to be. */
  readonly decided: number
  /** The gap that hides the most, and so the one whose remedy would help most. */
  readonly mainGap?: Gap
}

export function coverageOf(roots: readonly { readonly resolution: Resolution }[]): Coverage {
  let seen = 0
  const unknown: Edge[] = []
  for (const { resolution } of roots) {
    for (const registration of resolution.reached.keys()) {
      const edges = resolution.edgesOf(registration)
      seen += edges.length
      for (const edge of edges) if (edge.status === 'unknown') unknown.push(edge)
    }
  }
  const gaps = roots.flatMap(({ resolution }) => resolution.gaps)
  const reasons = new Set(gaps.map(({ reason }) => reason))
  // A gap counts once for each root that has it, and once for each dependency that is left to it.
  const blamed = [...gaps, ...unknown.flatMap(({ gap }) => (gap && reasons.has(gap.reason) ? gap : []))]
  const [most] = [...groupBy(blamed, ({ reason }) => reason).values()].sort((a, b) => b.length - a.length)
  return { seen, decided: seen - unknown.length, mainGap: most?.[0] }
}

/** Whole sentences in plain text, or none if no dependency was seen and nothing is hidden. */
export function describeCoverage({ seen, decided, mainGap }: Coverage): string[] {
  const share = `${withCommas(decided)} of ${counted(seen, 'dependency', 'dependencies')}`
  return [
    ...(seen > 0 ? [`Decided ${share}.`] : []),
    ...(mainGap ? [`The largest gap is that ${mainGap.reason}. ${mainGap.remedy}`] : []),
  ]
}
