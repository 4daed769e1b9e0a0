import { locationText } from '../snapshot/location.js'
import type { GlobalUse } from '../model/usage.js'
import { listed } from '../util/phrases.js'
import type { Observation, Rule } from './rule.js'
import { relatedAt } from './shared/graphs.js'
import { relatedHandler } from './shared/handlers.js'
import { advice } from './shared/doubts.js'

export const globalDependency: Rule = {
  id: 'global-dependency',
  defaultSeverity: 'error',
  summary: 'Code outside the composition root reaches a service through a global variable.',
  why: 'The dependency shows in no signature, so it can be used before it is set, and a test cannot replace it for itself alone.',
  check: ({ usage }) => usage.globalUses.map(observe),
}

function observe({ at, user, global, type, accessor, inject, doubt, handler }: GlobalUse): Observation {
  const held = type === undefined ? '' : ` (${type})`
  const route = accessor ? `, through ${accessor.name}` : ''
  return {
    at,
    message: `${user} uses the global ${global.name}${held}${route}`,
    ...advice(
      `Take ${listed(inject) || 'what it needs'} as a parameter or a field, and pass it in from where the application is wired.`,
      doubt,
    ),
    related: [
      ...relatedAt(global.at, `${global.name} is declared here`),
      ...relatedAt(accessor?.at, `${accessor?.name} hands it out`),
      ...relatedHandler(handler),
    ],
    identity: [user, global.name],
    alsoIgnoredAt: global.at && [global.at],
    group: {
      id: global.at ? `${locationText(global.at)} ${global.name}` : global.name,
      title: `The global ${global.name}${held} is used as a dependency`,
    },
  }
}
