import { fieldsOf, underlying } from '../frontend/types/inspect.js'
import type { Type } from '../frontend/types/model.js'
import { overlay, simplifyPhi } from './phi.js'
import { addedSince, assumesAny, pathOf } from './conditions.js'
import { charge, isOutOfSteps, STEP_LIMIT_REACHED } from './budget.js'
import { lazy } from './lazy-values.js'
import { withPath, type InterpreterState } from './state.js'
import {
  constant,
  listOf,
  NIL,
  UNKNOWN,
  unknown,
  type Cell,
  type Site,
  type StructValue,
  type Value,
} from './values.js'
import { identified, partOfUnknown } from './symbols.js'

const PARTS_PER_CELL = 4
const MAX_FIELD_DEPTH = 4

export function cellOf(state: InterpreterState, value: Value): Cell {
  return { value: copy(state, value), createdUnder: state.path }
}

export function read(state: InterpreterState, cell: Cell): Value {
  return simplifyPhi(cell.value, state.path)
}

/** Stores a value. Under a condition, the cell becomes a phi of the new value and the old one. */
export function write(state: InterpreterState, cell: Cell, value: Value): void {
  const next = cell.escaped && value.kind === 'constant' ? UNKNOWN : copy(state, value)
  let guard = addedSince(state.path, cell.createdUnder)
  // What a callback stores outside itself is there for other callbacks, which the run may not enter.
  if (value.kind === 'handle' && value.container && assumesAny(guard, 'later', 'guess'))
    value.container.hasLeaked = true
  // The order of callbacks is unknown, so assume that one which initialises a variable runs before those that use it.
  if (cell.value.kind === 'nil')
    guard = pathOf(guard.steps.filter(({ decision: { kind } }) => kind !== 'later' && kind !== 'guess'))
  charge(state, guard.size * (1 + (next.kind === 'list' ? next.items.length / 8 : 0)))
  cell.value = overlay(cell.value, guard, next)
}

/** Structs are copied when they are stored. */
function copy(state: InterpreterState, value: Value): Value {
  if (value.kind !== 'struct') return identified(value)
  if (isOutOfSteps(state)) return unknown(STEP_LIMIT_REACHED)
  charge(state, PARTS_PER_CELL * (1 + value.fields.cells.size))
  const cells = new Map<string, Cell>()
  value.fields.cells.forEach((cell, name) => cells.set(name, cellOf(state, read(state, cell))))
  const fields = { cells, createdUnder: state.path, rest: value.fields.rest }
  return { kind: 'struct', type: value.type, fields, site: value.site }
}

export function pointerAt(state: InterpreterState, value: Value): Value {
  return { kind: 'pointer', cell: { value, createdUnder: state.path } }
}

export function emptyStruct(state: InterpreterState, type: Type, rest?: Value): StructValue {
  return { kind: 'struct', type, fields: { cells: new Map(), createdUnder: state.path, rest } }
}

export function libraryZero(state: InterpreterState, type: Type, site: Site): Value | undefined {
  return type.kind === 'named' && state.plan.owns(type.path) ? state.session.zero?.(type, site) : undefined
}

export function zeroOf(state: InterpreterState, type: Type, site: Site): Value {
  const container = libraryZero(state, type, site)
  if (container) return container
  const shape = underlying(type)
  switch (shape.kind) {
    case 'struct':
      return withEmbeddedContainers(state, emptyStruct(state, type), site)
    case 'slice':
      return listOf([])
    case 'basic':
      return zeroOfBasic(shape.name)
    case 'pointer':
    case 'map':
    case 'func':
    case 'chan':
    case 'interface':
      return NIL
    default:
      return type.kind === 'named' && type.opaque && state.plan.owns(type.path) ? emptyStruct(state, type) : UNKNOWN
  }
}

/** Creates the containers that a new struct holds by value, as in `type app struct { graph inject.Graph }`. */
export function withEmbeddedContainers(state: InterpreterState, struct: StructValue, site: Site): StructValue {
  if (!state.session.zero) return struct
  const isOwned = (type: Type): boolean => type.kind === 'named' && state.plan.owns(type.path)
  for (const { name, type } of fieldsOf(struct.type) ?? []) {
    if (state.plan.hasZeroValues ? holdsByValue(type, isOwned) : isOwned(type)) fieldCell(state, struct, name, site)
  }
  return struct
}

function zeroOfBasic(name: string): Value {
  if (name === 'string') return constant('')
  if (name === 'bool') return constant(false)
  return /int|byte|rune/.test(name) ? constant(0n) : UNKNOWN
}

/** The cell of a field that the struct itself declares. */
export function fieldCell(state: InterpreterState, { type, fields }: StructValue, name: string, site: Site): Cell {
  const known = fields.cells.get(name)
  if (known) return known
  const declared = fieldsOf(type)?.find((field) => field.name === name)
  const value = withPath(state, fields.createdUnder, () => {
    if (!fields.rest) return declared ? zeroOf(state, declared.type, site) : UNKNOWN
    const part = partOfUnknown(fields.rest, name)
    // A nested struct gets real fields too, so that writes can be read back.
    return declared && isOwnStruct(declared.type) ? emptyStruct(state, declared.type, part) : part
  })
  const cell = { value, createdUnder: fields.createdUnder }
  fields.cells.set(name, cell)
  return cell
}

/** Gives each field a cell, so that a postponed call can write to any. A value is only worked out if it is read. */
export function addFieldCells(state: InterpreterState, { type, fields }: StructValue, site: Site): void {
  const { rest, createdUnder } = fields
  const blank: StructValue = { kind: 'struct', type, fields: { cells: new Map(), createdUnder, rest } }
  for (const { name } of fieldsOf(type) ?? []) {
    if (fields.cells.has(name)) continue
    const value = withPath(state, createdUnder, () => lazy(state, () => fieldCell(state, blank, name, site).value))
    fields.cells.set(name, { value, createdUnder })
  }
}

/** A value that an unknown caller passes. A pointer to a struct gets real fields, so that writes can be read back. */
export function outsideValue(state: InterpreterState, type: Type, external: Value): Value {
  if (type.kind === 'pointer' && isOwnStruct(type.element))
    return pointerAt(state, emptyStruct(state, type.element, external))
  return external
}

export function isOwnStruct(type: Type): boolean {
  if (type.kind === 'named' && type.object?.file.pkg.origin !== 'repository') return false
  return underlying(type).kind === 'struct'
}

/** Whether a value of this type is one that passes the test, or has one as a field, with no pointer in between. */
export function holdsByValue(type: Type, test: (type: Type) => boolean, depth: number = 0): boolean {
  if (test(type)) return true
  if (depth >= MAX_FIELD_DEPTH || (type.kind === 'named' && type.object?.file.pkg.origin !== 'repository')) return false
  return (fieldsOf(type) ?? []).some((field) => holdsByValue(field.type, test, depth + 1))
}
