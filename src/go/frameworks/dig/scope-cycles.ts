import { findCycles } from '../../../solver/cycles.js'
import { Lookup, scopesHolding } from '../../../solver/lookup.js'
import { ROOT_SCOPE, type Dependency, type Graph, type Registration, type Root } from '../../../model/graph.js'
import type { Edge } from '../../../model/resolution.js'

/**
 * dig checks each scope for cycles on one flat graph of all the providers that the scope sees. That graph has edges
 * which no look-up would take, to a provider that is shadowed or that only the child scope sees. Where such an edge
 * closes a cycle, this adds it as a passive need, so that the solver finds the same cycle. See
 * https://github.com/uber-go/dig/blob/v1.19.0/graph.go
 */
export function withScopeCycles(root: Root): Root {
  const links = linksOfScopeCycles(root)
  if (links.size === 0) return root
  const registrations = root.registrations.map((registration) => {
    const { provider } = registration
    const link = links.get(registration)
    return link ? { ...registration, provider: { ...provider, needs: [...provider.needs, link] } } : registration
  })
  return { ...root, registrations }
}

function linksOfScopeCycles(graph: Graph): Map<Registration, Dependency> {
  const links = new Map<Registration, Dependency>()
  const lookup = new Lookup(graph)
  const local = graph.registrations.filter(
    (registration) => registration.provider.kind !== 'entry' && !scopesHolding(registration).includes(ROOT_SCOPE),
  )
  for (const scope of graph.cycleScopes ?? graph.scopes.map(({ id }) => id)) {
    const edgesOf = (from: Registration): Edge[] =>
      from.provider.needs.map((need) => lookup.edge(from, { ...need, scope, all: true }))
    for (const cycle of findCycles(lookup.visible(local, scope), edgesOf)) {
      cycle.forEach(({ from, dependency }, i) => {
        const next = cycle[(i + 1) % cycle.length]?.from
        const isLinked = from.provider.needs.some((need) => next && lookup.edge(from, need).to.includes(next))
        if (next && !isLinked) links.set(from, { ...dependency, passive: true })
      })
    }
  }
  return links
}
