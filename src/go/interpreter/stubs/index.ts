/** Models the standard functions that wiring code often uses, since the standard library's bodies are not here. */
import type { QualifiedName } from '../../frontend/packages/model.js'
import { force } from '../lazy-values.js'
import type { InterpreterState } from '../state.js'
import type { Call } from '../functions.js'
import { UNKNOWN, type Value } from '../values.js'
import { callCollections } from './collections.js'
import { callReflect } from './reflect.js'
import { callText } from './text.js'

/** Packages whose functions neither change nor keep their arguments, apart from `Scan…` and `errors.As`. */
const READ_ONLY_PACKAGES: ReadonlySet<string> = new Set(['fmt', 'log', 'log/slog', 'errors', 'runtime'])

/** Returns undefined for a function that has no model. */
export function callStandard(state: InterpreterState, { path, name }: QualifiedName, call: Call): Value | undefined {
  if (path === 'strings' || path === 'strconv' || (path === 'fmt' && (name === 'Sprintf' || name === 'Sprint')))
    return callText(state, `${path}.${name}`, call)
  if (path === 'reflect') return callReflect(state, name, call)
  if (path === 'sync' && /^Once(?:Func|Values?)$/.test(name)) {
    const callee = force(state, call.args[0] ?? UNKNOWN)
    return callee.kind === 'function' ? { ...callee, once: {} } : undefined
  }
  if (READ_ONLY_PACKAGES.has(path)) return name.includes('can') || name === 'As' ? undefined : UNKNOWN
  return callCollections(state, path, name, call)
}
