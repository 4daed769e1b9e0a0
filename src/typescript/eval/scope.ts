import type { SourceModule } from '../project.js'
import type { ClassValue, Value } from './value.js'

export interface Variable {
  value: Value
  /** The branch in which it was declared: an assignment in any other is conditional. */
  readonly branch: object | undefined
}

/** The variables of one block or call. The top level of a file has no parent. */
export interface Scope {
  readonly module: SourceModule
  readonly parent: Scope | undefined
  readonly variables: Map<string, Variable>
  readonly receiver: Value | undefined
  /** The class whose member is running, for `super`. */
  readonly home: ClassValue | undefined
}

export function innerScope(parent: Scope, receiver = parent.receiver, home = parent.home): Scope {
  return { module: parent.module, parent, variables: new Map(), receiver, home }
}
