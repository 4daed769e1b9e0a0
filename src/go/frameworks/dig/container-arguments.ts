import { deref, fieldsOf, isNamed } from '../../frontend/types/inspect.js'
import type { Type } from '../../frontend/types/model.js'
import { ALWAYS } from '../../interpreter/conditions.js'
import { UNKNOWN, type Cell, type Value } from '../../interpreter/values.js'
import { DIG } from './manifest.js'
import { MAX_OBJECT_DEPTH } from './parameters.js'
import { embeds } from './signature.js'

/**
 * What dig passes for a parameter that is the container or a scope, or a parameter object with one among its fields.
 * Any other argument is `UNKNOWN`.
 */
export function argumentOf(type: Type, handleOf: (name: 'Container' | 'Scope') => Value, depth: number = 0): Value {
  for (const name of ['Container', 'Scope'] as const) if (isNamed(deref(type), DIG, name)) return handleOf(name)
  if (depth > MAX_OBJECT_DEPTH || !embeds(type, 'In')) return UNKNOWN
  const cells = new Map<string, Cell>()
  for (const field of fieldsOf(type) ?? []) {
    const value = argumentOf(field.type, handleOf, depth + 1)
    if (value !== UNKNOWN) cells.set(field.name, { value, createdUnder: ALWAYS })
  }
  return cells.size > 0 ? { kind: 'struct', type, fields: { cells, createdUnder: ALWAYS, rest: UNKNOWN } } : UNKNOWN
}
