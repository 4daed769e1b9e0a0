import type { Rule } from './rule.js'

export const initWiring: Rule = {
  id: 'init-wiring',
  defaultSeverity: 'warning',
  summary: 'An init function opens a connection or builds a service.',
  why: 'It runs on import, in every test and tool too, before configuration is read and with no way to return an error.',
  check: ({ usage }) =>
    usage.initConstructions.map(({ at, user, callee, kind, type }) => ({
      at,
      message: `${user} ${kind === 'connection' ? 'opens a connection' : `builds ${type ?? 'a service'}`} with ${callee}`,
      help: 'Move this into a constructor, and call that where the application is wired.',
      identity: [user, callee],
    })),
}
