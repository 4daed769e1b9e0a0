import { pointerTo } from '../frontend/types/construct.js'
import { underlying } from '../frontend/types/inspect.js'
import { objectLabel } from '../frontend/types/label.js'
import type { VarObject } from '../frontend/types/model.js'
import { ALWAYS } from './conditions.js'
import { evaluate, resultAt } from './expressions.js'
import { read, zeroOf } from './memory.js'
import { lazy } from './lazy-values.js'
import { frameIn, siteIn, withPath, type InterpreterState } from './state.js'
import { withSite } from './sites.js'
import { UNKNOWN, unknown, type Cell, type UnresolvedFlow, type Site, type Value } from './values.js'
import { isSettingsPackage } from './inputs.js'
import { symbolic } from './symbols.js'

export function readGlobal(state: InterpreterState, variable: VarObject, site: Site): Value {
  return withSite(read(state, globalCell(state, variable)), { ...site, source: variable })
}

/**
 * A package variable's cell. Unless it is watched, it has its initial value if nothing changes it, and else is unknown.
 */
export function globalCell(state: InterpreterState, variable: VarObject): Cell {
  const known = state.globals.get(variable)
  if (known) return known
  const cell: Cell = { value: UNKNOWN, createdUnder: ALWAYS }
  state.globals.set(variable, cell)
  const first = (): Value => firstValue(state, variable)
  cell.value = withPath(state, ALWAYS, () =>
    state.plan.watched.has(variable) || state.plan.relevant.has(variable)
      ? first()
      : lazy(state, () => (mayChange(state, variable) ? unknown(changedAtRunTime(variable)) : first())),
  )
  return cell
}

export function changedAtRunTime(variable: VarObject): UnresolvedFlow {
  return {
    reason: `the package variable ${objectLabel(variable)} is changed at run time`,
    remedy: 'Pass its value to the wiring code as an argument.',
    at: variable.file.locate(variable.ident),
    widenTo: variable,
  }
}

function firstValue(state: InterpreterState, variable: VarObject): Value {
  const { file, value, resultIndex } = variable
  const frame = frameIn(state, file, new Map())
  if (file.pkg.origin === 'stdlib') return standardVariable(variable)
  if (!value) return zeroOf(state, variable.type, siteIn(frame, variable.ident))
  const { via } = state
  state.via = undefined
  const whole = evaluate(frame, value)
  state.via = via
  return resultIndex === undefined ? whole : resultAt(state, whole, resultIndex)
}

/** The standard library's values are not read, but the type behind `http.DefaultTransport` is documented. */
function standardVariable({ file, name, ident }: VarObject): Value {
  if (isSettingsPackage(file.pkg.path) && !/^(?:Err|Std)/.test(name)) return symbolic({ isInput: true })
  const held = file.pkg.path === 'net/http' && name === 'DefaultTransport' ? file.pkg.lookup('Transport') : undefined
  if (held?.kind !== 'type') return UNKNOWN
  return withSite(UNKNOWN, { node: ident, file, types: new Map(), type: pointerTo(held.type) })
}

function mayChange(state: InterpreterState, variable: VarObject): boolean {
  const uses = state.plan.references.usesOf(variable)
  if (uses.some(({ how }) => how === 'assigns')) return true
  const { type, value } = variable
  if (type.kind === 'named' && state.plan.owns(type.path) && value) return false
  const { kind } = underlying(type)
  const isMutable = kind === 'pointer' || kind === 'map' || kind === 'struct'
  return isMutable && uses.some(({ how }) => how === 'shares')
}
