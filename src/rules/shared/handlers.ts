import type { Location } from '../../snapshot/snapshot.js'
import type { Observation } from '../rule.js'
import { relatedAt } from './graphs.js'

/** Explains a finding in code that its author takes for the composition root. */
export function relatedHandler(handler: Location | undefined): NonNullable<Observation['related']> {
  return relatedAt(handler, 'this request handler uses it, and a handler is never part of the composition root')
}
