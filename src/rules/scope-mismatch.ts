import type { Rule } from './rule.js'

export const scopeMismatch: Rule = {
  id: 'scope-mismatch',
  defaultSeverity: 'warning',
  summary: 'A long-lived service holds a short-lived one.',
  why: 'The first instance is kept for good and leaks between requests, or the job that holds it never runs.',
}
