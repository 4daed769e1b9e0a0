import type { BinaryExpr, Expr, FuncLit, Ident, IndexExpr, SelectorExpr, SliceExpr } from '../frontend/syntax/ast.js'
import { addressOf } from './assignments.js'
import { evaluateCall } from './calls.js'
import { asUncertain, elementAt, isExact, itemsOf, hasKey } from './collections.js'
import { compositeValue } from './literals.js'
import { dereference, memberOf, substituteAll } from './members.js'
import { pointerAt, zeroOf } from './memory.js'
import { valueOfName } from './names.js'
import { binary, truthOf, unary } from './operators.js'
import { beginStep, endStep } from './budget.js'
import { mapLazily, force } from './lazy-values.js'
import { siteIn, type Frame, type InterpreterState, withPath } from './state.js'
import { resited, siteAfter, withSite, typeAt } from './sites.js'
import { constant, NIL, UNKNOWN, type Cell, type FunctionValue, type Value } from './values.js'
import { partOfUnknown, keyOf, symbolic } from './symbols.js'
import { decisionOn } from './logic.js'
import { extend } from './conditions.js'
import { phi } from './phi.js'

export function evaluate(frame: Frame, expr: Expr): Value {
  const { state } = frame
  let value: Value = UNKNOWN
  if (beginStep(state)) {
    value = valueOf(frame, expr)
    endStep(state)
  }
  const { site } = value
  if (expr.kind === 'ParenExpr' || (site?.node === expr && site.types === frame.types)) return value
  return resited(value, siteAfter(site, frame, expr))
}

/** Both values of `value, ok := m[key]`. */
export function lookUpWithOk(frame: Frame, expr: IndexExpr): [Value, Value] {
  const base = evaluate(frame, expr.x)
  const key = expr.indices[0] ? evaluate(frame, expr.indices[0]) : UNKNOWN
  const element = withSite(elementIn(frame, expr, base, key), siteIn(frame, expr))
  return [element, mapLazily(frame.state, base, (map) => hasKey(frame.state, map, key))]
}

/** One result of a call that has several. */
export function resultAt(state: InterpreterState, results: Value, index: number): Value {
  const value = mapLazily(state, resited(results, undefined), (all) =>
    all.kind === 'tuple' ? (all.values[index] ?? UNKNOWN) : partOfUnknown(all, index),
  )
  return results.site ? withSite(value, { ...results.site, type: undefined, index }) : value
}

function valueOf(frame: Frame, expr: Expr): Value {
  const { state } = frame
  switch (expr.kind) {
    case 'Ident':
      return valueOfName(frame, expr) ?? UNKNOWN
    case 'BasicLit': {
      const value = frame.file.constantOf(expr)
      return value === undefined ? UNKNOWN : constant(value)
    }
    case 'CompositeLit':
      return compositeValue(frame, expr)
    case 'FuncLit':
      return closureOf(frame, expr)
    case 'SelectorExpr':
      return valueOfName(frame, expr) ?? selected(frame, expr)
    case 'IndexExpr':
      return indexed(frame, expr)
    case 'SliceExpr':
      return sliced(frame, expr)
    case 'ParenExpr':
    case 'TypeAssertExpr':
      return evaluate(frame, expr.x)
    case 'CallExpr':
      return evaluateCall(frame, expr)
    case 'StarExpr':
      return dereference(state, evaluate(frame, expr.x))
    case 'UnaryExpr':
      return expr.op === '&' ? addressOf(frame, expr.x) : unary(state, expr.op, evaluate(frame, expr.x))
    case 'BinaryExpr':
      if (expr.op === '&&' || expr.op === '||') return logical(frame, expr)
      return binary(state, expr.op, evaluate(frame, expr.x), evaluate(frame, expr.y))
    default:
      return UNKNOWN
  }
}

function closureOf({ state, file, types, variables }: Frame, literal: FuncLit): Value {
  const { used } = state.plan.references.namesIn(literal)
  const captured = new Map<Ident, Cell>()
  variables.forEach((cell, ident) => used.has(ident.name) && captured.set(ident, cell))
  return noteCallback(state, { kind: 'function', code: { literal, file, captured }, types })
}

/** Records a function value, so that it is run at the end if no interpreted code calls it. */
export function noteCallback(state: InterpreterState, callee: FunctionValue): FunctionValue {
  state.callbacks.push({ callee, path: state.path, via: state.via, kind: 'later' })
  return callee
}

function selected(frame: Frame, expr: SelectorExpr): Value {
  const member = selectedForCall(frame, expr).member
  return member.kind === 'function' && member.receiver ? noteCallback(frame.state, member) : member
}

export function selectedForCall(frame: Frame, expr: SelectorExpr): { readonly owner: Value; readonly member: Value } {
  const owner = evaluate(frame, expr.x)
  const address = (): Value => (owner.kind === 'struct' ? pointerAt(frame.state, owner) : addressOf(frame, expr.x))
  return { owner, member: memberOf(frame, owner, expr, address) }
}

function indexed(frame: Frame, expr: IndexExpr): Value {
  const { file } = frame
  const base = evaluate(frame, expr.x)
  const [index] = expr.indices
  if (base.kind === 'library') {
    return { ...base, site: undefined, typeArguments: expr.indices.map((type) => typeAt(siteIn(frame, type))) }
  }
  return elementIn(frame, expr, base, index && !file.isType(index) ? evaluate(frame, index) : undefined)
}

function isProgramName({ file }: Frame, { x, indices: [index] }: IndexExpr): boolean {
  const name = file.qualifiedName(x)
  return name?.path === 'os' && name.name === 'Args' && index?.kind === 'BasicLit' && index.raw === '0'
}

/** Without a key, the brackets hold type arguments. */
function elementIn(frame: Frame, expr: IndexExpr, base: Value, key: Value | undefined): Value {
  const { state, file } = frame
  return mapLazily(state, base, (value) => {
    if (value.kind === 'function') {
      return { ...value, site: undefined, types: substituteAll(file.typeArgumentsOf(expr), frame.types) }
    }
    // The name of the executable is chosen when it is built, and is no input.
    if (isProgramName(frame, expr)) return symbolic({})
    // Type arguments let another module's code name this repository's types.
    if (value.kind === 'unknown')
      return {
        ...partOfUnknown(value, key ? keyOf(force(state, key)) : 'instance'),
        cause: value.cause && { ...value.cause, foreign: value.cause.foreign && !!key },
      }
    if (!key || value.kind === 'constant') return UNKNOWN
    const site = siteIn(frame, expr)
    return elementAt(state, value, key, () => (value.kind === 'nil' ? NIL : zeroOf(state, typeAt(site), site)))
  })
}

function sliced(frame: Frame, expr: SliceExpr): Value {
  const { state } = frame
  const base = evaluate(frame, expr.x)
  const bounds = [expr.low, expr.high].map((bound) => bound && evaluate(frame, bound))
  if (bounds.every((bound) => !bound)) return base
  return mapLazily(state, base, (value) => {
    if (value.kind !== 'list') return partOfUnknown(value)
    const items = itemsOf(state, value)
    const known = bounds.map((bound) => bound && force(state, bound))
    const [low, high] = known.map((bound) => (bound?.kind === 'constant' ? Number(bound.constant) : undefined))
    const isKnown = isExact(items) && known.every((bound) => !bound || bound.kind === 'constant')
    return { kind: 'list', items: isKnown ? items.slice(low, high) : items.map((item) => asUncertain(state, item)) }
  })
}

function logical(frame: Frame, { op, x, y }: BinaryExpr): Value {
  const { state } = frame
  const decisive = op === '||'
  const left = evaluate(frame, x)
  const truth = truthOf(state, left)
  if (truth !== undefined) return truth === decisive ? constant(decisive) : evaluate(frame, y)
  const decision = decisionOn(state, left)
  const right = withPath(state, extend(state.path, decision, !decisive), () => evaluate(frame, y))
  return decisive ? phi(decision, constant(true), right) : phi(decision, right, constant(false))
}
