import type { CallExpr } from '../frontend/syntax/ast.js'
import { underlying } from '../frontend/types/inspect.js'
import { assign } from './assignments.js'
import { ALWAYS } from './conditions.js'
import { appended, lengthOf, setEntry } from './collections.js'
import { evaluate } from './expressions.js'
import { restOf } from './functions.js'
import { cellOf, libraryZero, pointerAt, write, zeroOf } from './memory.js'
import { mapLazily, forEachAlternative, force } from './lazy-values.js'
import { siteIn, type Frame } from './state.js'
import { typeAt } from './sites.js'
import { listOf, UNKNOWN, type Value, NIL } from './values.js'

const MAX_MADE_SLICE_LENGTH = 1024

export function callBuiltin(frame: Frame, name: string, call: CallExpr): Value {
  const { state } = frame
  if (name === 'new') return allocated(frame, call)
  if (name === 'make') return made(frame, call)
  const args = call.args.map((arg) => evaluate(frame, arg))
  const [first = UNKNOWN, second = UNKNOWN] = args
  if (name === 'append') return appended(state, first, restOf(state, { args, spread: call.spread }, 1))
  if (name === 'len') return mapLazily(state, first, (value) => lengthOf(state, value))
  if (name === 'delete')
    forEachAlternative(state, first, (map) => map.kind === 'map' && setEntry(state, map.cell, second, undefined))
  if (name === 'clear')
    forEachAlternative(state, first, (map) => map.kind === 'map' && write(state, map.cell, listOf([])))
  if (name === 'copy') copyInto(frame, call, first, second)
  return UNKNOWN
}

function allocated(frame: Frame, call: CallExpr): Value {
  const [arg] = call.args
  if (!arg) return UNKNOWN
  const site = siteIn(frame, call)
  const isType = frame.file.isType(arg) || frame.state.plan.owns(frame.file.qualifiedName(arg)?.path ?? '')
  const value = isType ? zeroOf(frame.state, typeAt(siteIn(frame, arg)), site) : evaluate(frame, arg)
  return value.kind === 'handle' ? value : pointerAt(frame.state, value)
}

function made(frame: Frame, call: CallExpr): Value {
  const { state } = frame
  const [written, size] = call.args
  if (!written) return UNKNOWN
  const type = typeAt(siteIn(frame, written))
  const own = libraryZero(state, type, siteIn(frame, call))
  if (own) return own
  const { kind } = underlying(type)
  if (kind === 'map') return { kind: 'map', cell: cellOf(state, listOf([])) }
  if (kind !== 'slice' || !size) return UNKNOWN
  const length = force(state, evaluate(frame, size))
  if (length.kind === 'constant' && Number(length.constant) <= MAX_MADE_SLICE_LENGTH) {
    return listOf(Array.from({ length: Number(length.constant) }, () => UNKNOWN))
  }
  return { kind: 'list', items: [{ value: UNKNOWN, when: ALWAYS, spread: true }] }
}

/** Models `copy`. The result is exact only when both slices are known to have the same length. */
function copyInto(frame: Frame, { args: [written] }: CallExpr, target: Value, source: Value): void {
  const { state } = frame
  if (!written) return
  const [room, length] = [target, source].map((list) =>
    force(
      state,
      mapLazily(state, list, (value) => lengthOf(state, value)),
    ),
  )
  const fits = room?.kind === 'constant' && length?.kind === 'constant' && room.constant === length.constant
  if (written.kind === 'SliceExpr') assign(frame, written.x, appended(state, source, UNKNOWN))
  else assign(frame, written, fits ? appended(state, NIL, source) : appended(state, source, UNKNOWN))
}
