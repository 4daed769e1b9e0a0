import type { Rule } from './rule.js'

export const ignoredWiringError: Rule = {
  id: 'ignored-wiring-error',
  defaultSeverity: 'warning',
  summary: "The error of a registration, an injector or a constructor, or an injector's cleanup, is dropped.",
  why: 'The failure shows later and elsewhere, as a missing type or a nil pointer, or resources are never released.',
  check: ({ usage }) =>
    usage.droppedResults.map(({ at, user, callee, result }) => ({
      at,
      message: `${user} drops the ${result} that ${callee} returns`,
      help:
        result === 'error' ? 'Check the error, and return it or stop.' : 'Call the cleanup when the application stops.',
      identity: [user, callee, result],
    })),
}
