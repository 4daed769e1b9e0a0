import { walk } from '../../frontend/syntax/walk.js'
import { deref, fieldsOf, isNamed } from '../../frontend/types/inspect.js'
import type { Type } from '../../frontend/types/model.js'
import { ALWAYS } from '../../interpreter/conditions.js'
import { signatureOfCallee } from '../../interpreter/functions.js'
import type { Interpreter } from '../../interpreter/interpreter.js'
import {
  UNKNOWN,
  type Cell,
  type FunctionValue,
  type SingleValue,
  type Site,
  type Value,
} from '../../interpreter/values.js'
import { DIG } from './manifest.js'
import { MAX_OBJECT_DEPTH } from './parameters.js'
import { embeds } from './signature.js'

type HandleOf = (name: 'Container' | 'Scope') => Value

/** The arguments through which a function that dig calls can get at the container. */
export class ContainerArguments {
  /** The providers such as `func() *App { return app }` whose value holds the container, by the id of their type. */
  private readonly holders = new Map<string, FunctionValue>()

  constructor(private readonly interpreter: Interpreter) {}

  noteProvider(fn: SingleValue): void {
    if (fn.kind !== 'function' || !onlyReturnsValue(fn) || !this.interpreter.holdsContainer(fn)) return
    const [result, ...others] = signatureOfCallee(fn).results
    if (result && others.length === 0) this.holders.set(result.type.id, fn)
  }

  /**
   * What dig passes for the container, a scope, a provided value that holds one, or a parameter object with any of
   * these among its fields. Any other argument is `UNKNOWN`.
   */
  argumentOf(type: Type, handleOf: HandleOf, site: Site, depth: number = 0): Value {
    for (const name of ['Container', 'Scope'] as const) if (isNamed(deref(type), DIG, name)) return handleOf(name)
    const holder = this.holders.get(type.id)
    if (holder) return this.interpreter.call(holder, [], site)
    if (depth > MAX_OBJECT_DEPTH || !embeds(type, 'In')) return UNKNOWN
    const cells = new Map<string, Cell>()
    for (const field of fieldsOf(type) ?? []) {
      const value = this.argumentOf(field.type, handleOf, site, depth + 1)
      if (value !== UNKNOWN) cells.set(field.name, { value, createdUnder: ALWAYS })
    }
    return cells.size > 0 ? { kind: 'struct', type, fields: { cells, createdUnder: ALWAYS, rest: UNKNOWN } } : UNKNOWN
  }
}

/** dig calls a provider once, and we do for each use, so it must have no effect. */
function onlyReturnsValue({ code }: FunctionValue): boolean {
  if (!('literal' in code) || code.literal.type.params.length > 0) return false
  const [first] = code.literal.body.list
  let hasCall = false
  if (first?.kind === 'ReturnStmt') walk(first, (node) => !(hasCall ||= node.kind === 'CallExpr'))
  return first?.kind === 'ReturnStmt' && !hasCall
}
