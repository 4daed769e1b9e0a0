import type { Rule } from './rule.js'
import { relatedAt } from './shared/graphs.js'

export const rebuiltGraph: Rule = {
  id: 'rebuilt-graph',
  defaultSeverity: 'warning',
  summary: 'An injector is called, or a container created, for each request or in a loop.',
  why: 'Its singletons are built again each time, connection pools and caches among them.',
  check: ({ usage }) =>
    usage.graphRebuilds.map(({ at, user, builder, repeated }) => ({
      at,
      message: `${user} calls ${builder.name} ${repeated === 'per-request' ? 'for each request' : 'in a loop'}, which builds the whole graph again`,
      help: `Call ${builder.name} once at start-up, and pass in what it builds.`,
      related: relatedAt(builder.at, `${builder.name} is declared here`),
      identity: [user, builder.name],
    })),
}
