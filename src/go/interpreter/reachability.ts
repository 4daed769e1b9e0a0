import { charge } from './budget.js'
import type { InterpreterState } from './state.js'
import type { Cell, Container, Value } from './values.js'

/** The cells that whoever has this value can write to. */
export function cellsOf(value: Value): readonly Cell[] {
  if (value.kind === 'pointer' || value.kind === 'map') return [value.cell]
  if (value.kind === 'struct') return [...value.fields.cells.values()]
  return value.kind === 'function' && 'captured' in value.code ? [...value.code.captured.values()] : []
}

/** The values directly inside this one, other than through a cell. */
export function partsOf(value: Value): readonly Value[] {
  switch (value.kind) {
    case 'list':
      return value.items.map((item) => item.value)
    case 'tuple':
      return value.values
    case 'phi':
      return [value.yes, value.no]
    case 'lazy':
      return value.thunk.result ? [value.thunk.result] : []
    case 'function':
    case 'library':
      return value.receiver ? [value.receiver] : []
    default:
      return []
  }
}

/** True for the commonest values that have neither parts nor cells. It spares walks the work of asking for those. */
export function isLeaf(value: Value): boolean {
  const { kind } = value
  return kind === 'lazy' ? !value.thunk.result : kind === 'unknown' || kind === 'constant' || kind === 'nil'
}

/** Every value that can be reached from these. Lazy values are not computed. */
export function reachable(state: InterpreterState, values: readonly Value[]): Set<Value> {
  const found = new Set(values)
  for (const value of found) {
    if (isLeaf(value)) continue
    for (const part of partsOf(value)) found.add(part)
    for (const cell of cellsOf(value)) found.add(cell.value)
  }
  charge(state, found.size)
  return found
}

export function containersIn(state: InterpreterState, values: readonly Value[]): Container[] {
  const containers: Container[] = []
  for (const value of reachable(state, values))
    if (value.kind === 'handle' && value.container) containers.push(value.container)
  return containers
}

export function holdsContainer(state: InterpreterState, value: Value): boolean {
  if (!isLeaf(value)) return containersIn(state, [value]).length > 0
  charge(state, 1)
  return false
}
