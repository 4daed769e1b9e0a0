import type { Rule } from './rule.js'

export const invalidWiring: Rule = {
  id: 'invalid-wiring',
  defaultSeverity: 'error',
  summary: 'The framework refuses a binding, tag, export or injector signature.',
  why: 'The generator would stop, or the application would fail to start.',
}
