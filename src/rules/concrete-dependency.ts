import type { Graph, Key } from '../wiring/model.js'
import type { Observation, Rule } from './rule.js'
import { constructs, designRoots, merged, relatedAt } from './shared/graphs.js'

export const concreteDependency: Rule = {
  id: 'concrete-dependency',
  defaultSeverity: 'off',
  summary: 'A service takes a concrete type for which the graph binds an interface.',
  why: 'Rebinding the interface, in a test or another edition, leaves this service on the old implementation.',
  check: (input) => merged(designRoots(input).flatMap(({ graph }) => observeIn(graph))),
}

function observeIn(graph: Graph): Observation[] {
  const interfaces = boundInterfaces(graph)
  return graph.registrations.flatMap(({ provider }) =>
    provider.needs.flatMap(({ key, at }) => {
      const bound = interfaces.get(key.id)
      // What takes the concrete type to give the interface is the binding itself.
      if (!at || !bound || !constructs(provider) || provider.gives.some(({ id }) => id === bound.id)) return []
      return {
        at,
        message: `${provider.label} takes the concrete ${key.label}, though the graph binds ${bound.label} to it`,
        help: `Take ${bound.label} instead, if it has the methods that are needed.`,
        related: relatedAt(bound.declaredAt, `${bound.label} is declared here`),
        identity: [provider.label, key.label],
      }
    }),
  )
}

/** For each concrete key, an interface under which the graph gives it too. */
function boundInterfaces({ registrations }: Graph): Map<string, Key> {
  const interfaces = new Map<string, Key>()
  for (const { provider } of registrations) {
    const abstract = provider.gives.find(({ kind, collects }) => kind === 'interface' && !collects)
    const concrete = provider.kind === 'alias' ? provider.needs[0]?.key : undefined
    if (abstract && concrete?.kind === 'concrete') interfaces.set(concrete.id, abstract)
  }
  return interfaces
}
