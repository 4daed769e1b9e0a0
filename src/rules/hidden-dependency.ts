import type { Rule } from './rule.js'
import { relatedAt } from './shared/graphs.js'

export const hiddenDependency: Rule = {
  id: 'hidden-dependency',
  defaultSeverity: 'warning',
  summary: "A service's constructor opens its own connection, or builds a service that the graph provides.",
  why: 'The application ends up with a second copy that the graph does not manage, and that tests cannot replace.',
  check: ({ usage }) =>
    usage.hiddenConstructions.map(({ at, user, callee, kind, type, provider }) => ({
      at,
      message:
        kind === 'connection'
          ? `${user} opens its own connection with ${callee}`
          : `${user} builds its own ${type ?? 'service'} with ${callee}, though the graph provides one`,
      help: `Take ${type ?? 'it'} as a parameter of ${user}.`,
      related: relatedAt(provider?.at, `${provider?.name} already provides it`),
      identity: [user, callee],
    })),
}
