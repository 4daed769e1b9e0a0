import type { AssignStmt, BinaryOperator, Expr, Ident, IndexExpr, ValueSpec } from '../frontend/syntax/ast.js'
import { unparen } from '../frontend/syntax/walk.js'
import type { VarObject } from '../frontend/types/model.js'
import { setEntry, withElement, overwriteElement } from './collections.js'
import { markUntracked } from './escapes.js'
import { evaluate, resultAt, lookUpWithOk } from './expressions.js'
import { globalCell, changedAtRunTime } from './globals.js'
import { addressOfMember } from './members.js'
import { cellOf, pointerAt, write, zeroOf } from './memory.js'
import { binary } from './operators.js'
import { forEachAlternative } from './lazy-values.js'
import { siteIn, type Frame } from './state.js'
import { whyUnresolved, quote, typeAt } from './sites.js'
import { okOf } from './type-tests.js'
import { UNKNOWN, unknown, type Value } from './values.js'
import { underlying } from '../frontend/types/inspect.js'

export function declare(frame: Frame, name: Ident, value: Value): void {
  if (name.name !== '_') frame.variables.set(name, cellOf(frame.state, value))
}

export function declareAll(frame: Frame, { names, type, values }: ValueSpec): void {
  const given = valuesFor(frame, names.length, values)
  names.forEach((name, i) => {
    const zero = (): Value => (type ? zeroOf(frame.state, typeAt(siteIn(frame, type)), siteIn(frame, name)) : UNKNOWN)
    declare(frame, name, given[i] ?? zero())
  })
}

export function runAssignment(frame: Frame, { lhs, op, rhs }: AssignStmt): void {
  const values = valuesFor(frame, lhs.length, rhs)
  lhs.forEach((target, i) => {
    const value = values[i] ?? UNKNOWN
    if (op === ':=' && target.kind === 'Ident' && isNew(frame, target)) declare(frame, target, value)
    else if (op === '=' || op === ':=') assign(frame, target, value)
    else assign(frame, target, binary(frame.state, op.slice(0, -1) as BinaryOperator, evaluate(frame, target), value))
  })
}

function isNew(frame: Frame, name: Ident): boolean {
  const object = frame.file.objectOf(name)
  return object.kind !== 'var' || object.ident === name
}

/** Evaluates the right side of an assignment to `count` targets, unpacking a call's results or a `value, ok` pair. */
export function valuesFor(frame: Frame, count: number, exprs: readonly Expr[]): Value[] {
  const first = exprs[0] && unparen(exprs[0])
  if (count === 2 && exprs.length === 1 && first?.kind === 'IndexExpr') return lookUpWithOk(frame, first)
  const values = exprs.map((expr) => evaluate(frame, expr))
  const [only] = values
  if (!only || !exprs[0] || values.length === count) return values
  const expr = unparen(exprs[0])
  if (expr.kind !== 'CallExpr') return [only, expr.kind === 'TypeAssertExpr' ? okOf(frame, only, expr) : UNKNOWN]
  return Array.from({ length: count }, (_, i) => resultAt(frame.state, only, i))
}

export function assign(frame: Frame, written: Expr, value: Value): void {
  const { state } = frame
  const target = unparen(written)
  if (target.kind === 'Ident' && target.name === '_') return
  if (target.kind === 'IndexExpr') return assignElement(frame, target, value)
  forEachAlternative(state, addressOf(frame, target), (address) => {
    if (address.kind === 'pointer') write(state, address.cell, value)
    else if (address.kind !== 'nil') storeOutOfSight(frame, target, address, value)
    if (address.kind === 'unknown' && address.symbol) address.symbol.isOverwritten = true
  })
}

function assignElement(frame: Frame, target: IndexExpr, value: Value): void {
  const { state } = frame
  const key = target.indices[0] ? evaluate(frame, target.indices[0]) : UNKNOWN
  forEachAlternative(state, evaluate(frame, target.x), (collection) => {
    if (collection.kind === 'map') setEntry(state, collection.cell, key, value)
    else if (collection.kind === 'list') {
      // An array is copied when it is passed on, but all copies of a slice share their elements.
      const isShared = underlying(typeAt(siteIn(frame, target.x))).kind === 'slice'
      if (!isShared || !overwriteElement(state, collection, key, value))
        assign(frame, target.x, withElement(state, collection, key, value))
    } else if (collection.kind !== 'nil') storeOutOfSight(frame, target, collection, value)
  })
}

export function storeOutOfSight(frame: Frame, target: Expr, place: Value, value: Value): void {
  markUntracked(frame.state, value, {
    reason: `the container is stored in ${quote(siteIn(frame, target))}, where it cannot be followed`,
    remedy: 'Keep the container in a local variable, and pass it to the functions that register with it.',
    at: frame.file.locate(target),
    widenTo: whyUnresolved(place).widenTo,
  })
}

export function addressOf(frame: Frame, written: Expr): Value {
  const { state, file } = frame
  const expr = unparen(written)
  if (expr.kind === 'StarExpr') return evaluate(frame, expr.x)
  if (expr.kind === 'Ident' || (expr.kind === 'SelectorExpr' && file.qualifiedName(expr))) {
    const object = file.objectOf(expr)
    return object?.kind === 'var' ? addressOfVariable(frame, object) : UNKNOWN
  }
  if (expr.kind === 'SelectorExpr') return addressOfMember(frame, evaluate(frame, expr.x), expr)
  const value = evaluate(frame, expr)
  return value.kind === 'handle' ? { ...value, site: undefined } : pointerAt(state, value)
}

function addressOfVariable({ state, variables }: Frame, variable: VarObject): Value {
  if (!variable.local && !state.plan.watched.has(variable)) return unknown(changedAtRunTime(variable))
  const cell = variable.local ? variables.get(variable.ident) : globalCell(state, variable)
  return cell ? { kind: 'pointer', cell } : UNKNOWN
}
