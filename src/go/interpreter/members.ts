import type { SelectorExpr } from '../frontend/syntax/ast.js'
import { fieldsOf, namedOf } from '../frontend/types/inspect.js'
import { select } from '../frontend/types/members.js'
import type { Method, Selection, StructField, Substitution, Type } from '../frontend/types/model.js'
import { substitute } from '../frontend/types/substitute.js'
import { fieldCell, read } from './memory.js'
import { withinLimits } from './budget.js'
import { mapLazily, force, mapAlternatives } from './lazy-values.js'
import { siteIn, type Frame, type InterpreterState } from './state.js'
import { concreteTypeOf, resited, withSite, staticTypeOf } from './sites.js'
import { NIL, UNKNOWN, unknown, type SingleValue, type Site, type Value } from './values.js'
import { partOfUnknown } from './symbols.js'

const MAX_EMBEDDING_DEPTH = 4

export function dereference(state: InterpreterState, pointer: Value): Value {
  return mapLazily(state, pointer, (value) => {
    if (value.kind === 'pointer') return read(state, value.cell)
    if (value.kind === 'unknown') return resited(value, undefined)
    return value.kind === 'handle' ? value : UNKNOWN
  })
}

/** The address of a field that the struct, or the struct pointed to, itself declares. */
function fieldAddress(state: InterpreterState, owner: Value, name: string, site: Site): Value {
  return mapLazily(state, owner, (value) => {
    if (value.kind === 'pointer')
      return withinLimits(state, () => fieldAddress(state, read(state, value.cell), name, site), UNKNOWN)
    if (value.kind === 'struct') return { kind: 'pointer', cell: fieldCell(state, value, name, site) }
    return value.kind === 'nil' ? NIL : partOfUnknown(value, name)
  })
}

function embeddedIn(state: InterpreterState, owner: Value, through: readonly StructField[], site: Site): Value {
  return through.reduce(
    (value, { name, type }) => withSite(dereference(state, fieldAddress(state, value, name, site)), { ...site, type }),
    owner,
  )
}

/** The address of `owner.name`, through embedded structs. */
export function addressOfMember(frame: Frame, owner: Value, expr: SelectorExpr): Value {
  const site = siteIn(frame, expr)
  return mapLazily(frame.state, owner, (value) => {
    if (value.kind !== 'pointer' && value.kind !== 'struct')
      return value.kind === 'nil' ? NIL : partOfUnknown(value, expr.sel.name)
    const selection = frame.file.selectionOf(expr)
    const through = selection.kind === 'field' ? selection.through : []
    return fieldAddress(frame.state, embeddedIn(frame.state, value, through, site), expr.sel.name, site)
  })
}

/** `owner.name`: a field, or a method bound to its receiver. */
export function memberOf(frame: Frame, owner: Value, expr: SelectorExpr, address: () => Value): Value {
  const { state, file } = frame
  const site = siteIn(frame, expr)
  const name = expr.sel.name
  if (owner.kind === 'handle') return libraryMethod(owner, name)
  const selection = file.selectionOf(expr)
  if (selection.kind === 'field') return dereference(state, addressOfMember(frame, owner, expr))
  if (selection.kind === 'method' && selection.method.object && !state.plan.owns(selection.method.path)) {
    const needsAddress = !selection.inMethodSet && selection.through.length === 0
    return bind(state, needsAddress ? address() : owner, selection, frame.types, site)
  }
  return mapLazily(state, owner, (value) => dispatch(state, value, name, site))
}

/** Looks up a field or method on the value's dynamic type. */
function dispatch(state: InterpreterState, owner: SingleValue, name: string, site: Site): Value {
  if (owner.kind === 'handle') return libraryMethod(owner, name)
  const type = concreteTypeOf(owner) ?? staticTypeOf(owner)
  const named = type && namedOf(type)
  if (named && state.plan.owns(named.path)) {
    const struct = owner.kind === 'pointer' ? read(state, owner.cell) : owner
    if (struct.kind === 'handle') return libraryMethod(struct, name)
    const cell = struct.kind === 'struct' ? struct.fields.cells.get(name) : undefined
    return cell ? read(state, cell) : { ...libraryMethod(owner, name), path: named.path }
  }
  const selection: Selection | undefined = type && select(type, name, site.file.pkg.path)
  if (selection?.kind === 'field') {
    return dereference(state, fieldAddress(state, embeddedIn(state, owner, selection.through, site), name, site))
  }
  if (selection?.kind === 'method' && selection.method.object && !state.plan.owns(selection.method.path)) {
    return bind(state, owner, selection, new Map(), site)
  }
  const inner =
    selection?.kind === 'method' && selection.through.length > 0
      ? embeddedIn(state, owner, selection.through, site)
      : embeddedHandle(state, owner)
  if (inner)
    return withinLimits(
      state,
      () => mapAlternatives(state, inner, (value) => dispatch(state, value, name, site)),
      UNKNOWN,
    )
  if (owner.kind === 'nil') return NIL
  return selection?.kind === 'unknown' && owner.kind !== 'unknown'
    ? unknown(selection.unresolved)
    : partOfUnknown(owner, name)
}

function libraryMethod(receiver: Value, name: string): SingleValue & { kind: 'library' } {
  return { kind: 'library', path: '', name, typeArguments: [], receiver }
}

function bind(
  state: InterpreterState,
  owner: Value,
  { method, through }: { readonly method: Method; readonly through: readonly StructField[] },
  outer: Substitution,
  site: Site,
): Value {
  if (!method.object) return UNKNOWN
  const receiver = embeddedIn(state, owner, through, site)
  return { kind: 'function', code: method.object, types: substituteAll(method.substitution, outer), receiver }
}

export function substituteAll(types: Substitution, outer: Substitution): Substitution {
  return outer.size === 0
    ? types
    : new Map([...types].map(([id, type]): [string, Type] => [id, substitute(type, outer)]))
}

/**
 * The library value that a struct embeds, such as a `*dig.Container`. Finding it needs none of the library's source.
 */
export function embeddedHandle(state: InterpreterState, owner: SingleValue, depth: number = 0): Value | undefined {
  const struct = owner.kind === 'pointer' ? force(state, read(state, owner.cell)) : owner
  if (struct.kind === 'handle' && struct !== owner) return struct
  if (struct.kind !== 'struct' || depth > MAX_EMBEDDING_DEPTH) return undefined
  for (const { embedded, name, type } of fieldsOf(struct.type) ?? []) {
    const cell = embedded ? struct.fields.cells.get(name) : undefined
    if (!cell) continue
    if (state.plan.owns(namedOf(type)?.path ?? '')) return read(state, cell)
    const value = force(state, read(state, cell))
    const inner = value.kind === 'phi' ? undefined : embeddedHandle(state, value, depth + 1)
    if (inner) return inner
  }
  return undefined
}
