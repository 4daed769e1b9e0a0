import type { Rule } from './rule.js'

export const serviceLocator: Rule = {
  id: 'service-locator',
  defaultSeverity: 'warning',
  summary: "Code outside the composition root resolves from a library's global container.",
  why: 'The dependency shows in no signature, and every test in the process shares the one container.',
  check: ({ usage }) =>
    usage.locatorCalls.map(({ at, user, container, resolved }) => ({
      at,
      message: `${user} looks up ${resolved} in ${container}'s global container`,
      help: `Inject ${resolved} instead.`,
      identity: [user, resolved],
    })),
}
