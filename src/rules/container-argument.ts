import { listed } from '../util/phrases.js'
import type { ContainerArgument } from '../model/usage.js'
import type { Observation, Rule } from './rule.js'
import { relatedAt } from './shared/graphs.js'
import { relatedHandler } from './shared/handlers.js'
import { advice } from './shared/doubts.js'

const MAX_NAMED = 10

export const containerArgument: Rule = {
  id: 'container-argument',
  defaultSeverity: 'error',
  summary: 'Code outside the composition root takes or keeps the container in place of what it needs.',
  why: 'Its real dependencies are hidden from readers, tests and the container, so a missing one shows only when that line runs.',
  check: ({ usage }) => usage.containerArguments.map(observe),
}

function observe({
  at,
  kind,
  name,
  owner,
  container,
  resolved,
  passedTo,
  doubt,
  handler,
}: ContainerArgument): Observation {
  const services = listed([...new Set(resolved.map((service) => service.name))], MAX_NAMED)
  const holds =
    kind === 'parameter'
      ? `takes the container ${container}`
      : `holds the container ${container} in ${name ? `its field ${name}` : 'a field'}`
  const purpose = services ? ` to resolve ${services}` : ' in place of what it needs'
  return {
    at,
    message: `${owner} ${holds}${purpose}`,
    ...advice(
      `Inject ${services || 'the services that it needs'} instead, and leave the container where the application is wired.`,
      doubt,
    ),
    related: [
      ...relatedHandler(handler),
      ...passedTo.flatMap((callee) => relatedAt(callee.at, `it is passed on to ${callee.name}`)),
      ...resolved.flatMap((service) => relatedAt(service.at, `${service.name} is declared here`)),
    ].slice(0, MAX_NAMED),
    identity: [owner, kind, container],
  }
}
