import type { Rule } from './rule.js'

export const staleInjector: Rule = {
  id: 'stale-injector',
  defaultSeverity: 'error',
  summary: 'A committed generated file does not do what its generator would write now.',
  why: 'The program that ships is wired by the old file, so it fails to build or quietly runs with the old wiring.',
}
