import type { Rule } from './rule.js'

export const erasedToken: Rule = {
  id: 'erased-token',
  defaultSeverity: 'error',
  summary: 'A TypeScript dependency is asked for by a type that does not exist at run time.',
  why: 'It compiles, but the container cannot tell what to inject: the application fails to start, or runs with undefined.',
}
