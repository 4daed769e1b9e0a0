import type { Rule } from './rule.js'

export const unusedSuppression: Rule = {
  id: 'unused-suppression',
  defaultSeverity: 'warning',
  summary: 'An ignore comment hides nothing, or names no rule that exists.',
  why: 'It misleads readers, and would hide the next real finding there.',
}
