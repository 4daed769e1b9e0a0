import type { Location } from '../snapshot/snapshot.js'
import { placeOf } from '../wiring/cycles.js'
import type { Edge, Resolution } from '../wiring/resolution.js'
import type { Observation, Rule } from './rule.js'
import { acrossRoots, merged, relatedAt } from './shared/graphs.js'

const MOST_LINKS = 30

export const dependencyCycle: Rule = {
  id: 'dependency-cycle',
  defaultSeverity: 'error',
  summary: 'Providers need each other in a circle.',
  why: 'None of them can be built first, so the framework refuses the graph, hangs or overflows its stack.',
  check: ({ roots, fragments }) =>
    merged([
      ...acrossRoots(roots, (root) => cyclesIn(root, root.graph.at)),
      ...fragments.flatMap((fragment) => cyclesIn(fragment)),
    ]),
}

function cyclesIn({ cycles }: Resolution, fallback?: Location): Observation[] {
  return cycles.flatMap((cycle) => {
    const at = (cycle[0] && placeOf(cycle[0].from)) ?? fallback
    return at ? [observe(cycle, at)] : []
  })
}

function observe(cycle: readonly Edge[], at: Location): Observation {
  const labels = cycle.map(({ from }) => from.provider.label)
  const shown =
    labels.length > MOST_LINKS ? [...labels.slice(0, MOST_LINKS), `(${labels.length - MOST_LINKS} more)`] : labels
  return {
    at,
    message: `${labels[0]} depends on itself: ${[...shown, labels[0]].join(' → ')}`,
    help: 'Remove one of these dependencies, or move what they share into a service that needs none of them.',
    related: cycle
      .slice(0, MOST_LINKS)
      .flatMap(({ from, dependency }) =>
        relatedAt(dependency.at ?? placeOf(from), `${from.provider.label} needs ${dependency.key.label}`),
      ),
    identity: labels.toSorted(),
  }
}
