import { ts } from 'ts-morph'
import { isAssignment } from '../frontend/syntax.js'
import { phiOf, isNullish, isSame, mapPhi, unknownFrom } from './phi.js'
import { lineageOf } from './classes.js'
import { evaluate, evaluateItem } from './expressions.js'
import type { InterpreterState } from './state.js'
import { keyName, memberOf } from './members.js'
import { assign } from './patterns.js'
import type { Scope } from './scope.js'
import {
  alternativesOf,
  isFromPackage,
  isUndefined,
  type Item,
  literal,
  type Literal,
  stringOf,
  truthOf,
  type Unknown,
  type Value,
} from './value.js'

const MAX_STRING_LENGTH = 10_000
const UNDECIDED = 'it depends on values that are known only when the application runs'

type Primitive = Literal['value']

export function isOpaque(value: Value): boolean {
  return value.kind === 'unknown' || isFromPackage(value)
}

export function booleanOrUnknown(truth: boolean | undefined): Value {
  return truth === undefined ? { kind: 'unknown', reason: UNDECIDED } : literal(truth)
}

/** Strict equality. Undefined if it cannot be decided. */
export function equals(a: Value, b: Value): boolean | undefined {
  if (a.kind === 'phi' || b.kind === 'phi') return truthOf(combine(a, b, (x, y) => booleanOrUnknown(equals(x, y))))
  if (a.kind !== 'unknown' && isSame(a, b)) return true
  if (a.kind === 'function' && b.kind === 'function' && a.node === b.node) return undefined
  return isOpaque(a) || isOpaque(b) ? undefined : false
}

export function typeOf(value: Value): Value {
  if (value.kind === 'literal') return literal(typeof value.value)
  if (value.kind === 'symbol') return literal('symbol')
  if (value.kind === 'class' || value.kind === 'function') return literal('function')
  if (value.kind === 'stub') return literal(value.call ? 'function' : 'object')
  return isOpaque(value) ? unknownFrom(value, UNDECIDED) : literal('object')
}

export function concatenate(a: Value, b: Value): Value {
  return combine(a, b, (x, y) => arithmetic('+', x, y))
}

export function evaluateUnary(
  state: InterpreterState,
  node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression,
  scope: Scope,
): Value {
  const operand = evaluate(state, node.operand, scope)
  const operator = ts.tokenToString(node.operator) ?? ''
  if (operator === '!') return not(truthOf(operand))
  if (operator !== '++' && operator !== '--')
    return arithmetic(operator, literal(0), operator === '-' ? operand : booleanOrUnknown(undefined))
  const value = arithmetic(operator.slice(1), operand, literal(1))
  assign(state, node.operand, { value }, scope)
  return ts.isPrefixUnaryExpression(node) ? value : operand
}

export function evaluateBinary(state: InterpreterState, node: ts.BinaryExpression, scope: Scope): Value {
  const token = ts.tokenToString(node.operatorToken.kind) ?? ''
  const assigns = isAssignment(node)
  const operator = assigns ? token.slice(0, -1) : token
  const store = (item: Item): Item => {
    if (assigns) assign(state, node.left, item, scope)
    return item
  }
  const right = (): Item => evaluateItem(state, node.right, scope)
  if (operator === '') return store(right()).value
  const left = evaluateItem(state, node.left, scope)
  if (operator === '&&' || operator === '||' || operator === '??')
    return shortCircuit(state, operator, left, () => store(right()))
  if (operator === ',') return right().value
  return store({ value: combine(left.value, right().value, (a, b) => apply(state, operator, a, b)) }).value
}

function shortCircuit(state: InterpreterState, operator: '&&' | '||' | '??', left: Item, right: () => Item): Value {
  const stops = ({ value }: Item): boolean | undefined => {
    if (operator === '??') return isOpaque(value) ? undefined : !isNullish(value)
    const truth = truthOf(value)
    return truth === undefined ? undefined : truth === (operator === '||')
  }
  const options = alternativesOf(left)
  if (options.every((option) => stops(option) === true)) return left.value
  // If `a && b` stops at an unknown `a`, then `a` was falsy, and `false` can stand for it.
  const kept = options
    .filter((option) => stops(option) !== false)
    .map((option) => (operator === '&&' && isOpaque(option.value) ? { value: literal(false) } : option))
  return phiOf([...kept, state.conditionallyIf(kept.length > 0, right)])
}

function combine(a: Value, b: Value, operate: (a: Value, b: Value) => Value): Value {
  return mapPhi(a, (x) => mapPhi(b, (y) => operate(x, y)))
}

function not(truth: boolean | undefined): Value {
  return booleanOrUnknown(truth === undefined ? undefined : !truth)
}

function apply(state: InterpreterState, operator: string, a: Value, b: Value): Value {
  switch (operator) {
    case '===':
      return booleanOrUnknown(equals(a, b))
    case '!==':
      return not(equals(a, b))
    case '==':
      return booleanOrUnknown(looselyEquals(a, b))
    case '!=':
      return not(looselyEquals(a, b))
    case 'instanceof':
      return booleanOrUnknown(isInstance(state, a, b))
    case 'in':
      return booleanOrUnknown(hasProperty(state, b, keyName(a)))
    default:
      return arithmetic(operator, a, b)
  }
}

function looselyEquals(a: Value, b: Value): boolean | undefined {
  if (isNullish(a) && isNullish(b)) return true
  const isCoerced =
    a.kind === 'literal' && b.kind === 'literal' && typeof a.value !== typeof b.value && !isNullish(a) && !isNullish(b)
  return isCoerced ? undefined : equals(a, b)
}

function isInstance(state: InterpreterState, value: Value, type: Value): boolean | undefined {
  if (value.kind === 'literal') return false
  if (value.kind !== 'object' || type.kind !== 'class' || value.unlisted.length > 0) return undefined
  return value.instanceOf !== undefined && lineageOf(state, value.instanceOf).includes(type)
}

export function hasProperty(state: InterpreterState, object: Value, name: string | undefined): boolean | undefined {
  if (name === undefined || isOpaque(object) || object.kind === 'stub') return undefined
  const own = object.kind === 'object' ? object.properties.get(name) : undefined
  if (own) return own.conditional ? undefined : true
  const value = memberOf(state, object, name)
  return isOpaque(value) || value.kind === 'phi' ? undefined : !isUndefined(value)
}

function arithmetic(operator: string, a: Value, b: Value): Value {
  const result = a.kind === 'literal' && b.kind === 'literal' ? compute(operator, a.value, b.value) : undefined
  if (result === undefined || (typeof result === 'string' && result.length > MAX_STRING_LENGTH)) {
    const value = unknownFrom(a.kind === 'unknown' ? a : b, UNDECIDED)
    const text = operator === '+' && result === undefined ? endsOfConcatenation(a, b) : undefined
    return text ? { kind: 'unknown', reason: value.reason, site: value.site, isUnread: value.isUnread, text } : value
  }
  return literal(result)
}

/** What `a + b` starts and ends with, if either side is certain to be a string. */
function endsOfConcatenation(a: Value, b: Value): Unknown['text'] {
  const left = a.kind === 'unknown' ? a.text : undefined
  const right = b.kind === 'unknown' ? b.text : undefined
  const leftText = stringOf(a)
  const rightText = stringOf(b)
  if (!left && !right && leftText === undefined && rightText === undefined) return undefined
  const prefix = leftText === undefined ? (left?.prefix ?? '') : leftText + (right?.prefix ?? '')
  const suffix = rightText === undefined ? (right?.suffix ?? '') : (left?.suffix ?? '') + rightText
  return { prefix: prefix.slice(0, MAX_STRING_LENGTH), suffix: suffix.slice(-MAX_STRING_LENGTH) }
}

function compute(operator: string, a: Primitive, b: Primitive): Primitive {
  if (operator === '+' && (typeof a === 'string' || typeof b === 'string')) return String(a) + String(b)
  if (typeof a !== 'number' || typeof b !== 'number') return undefined
  const results: Record<string, Primitive> = {
    '+': a + b,
    '-': a - b,
    '*': a * b,
    '/': a / b,
    '%': a % b,
    '<<': a << b,
    '|': a | b,
    '&': a & b,
    '<': a < b,
    '<=': a <= b,
    '>': a > b,
    '>=': a >= b,
  }
  return results[operator]
}
