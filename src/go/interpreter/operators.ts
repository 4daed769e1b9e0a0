import { integerOperation } from '../frontend/checker/constants.js'
import type { BinaryOperator, UnaryOperator } from '../frontend/syntax/ast.js'
import type { Constant } from '../frontend/types/model.js'
import { decisionOn, equalsConstant } from './logic.js'
import { phi, simplifyPhi } from './phi.js'
import { mapLazily, lazy, mapAlternatives } from './lazy-values.js'
import type { InterpreterState } from './state.js'
import { identified, resultSymbol, symbolAt, symbolic } from './symbols.js'
import { constant, UNKNOWN, type SingleValue, type UnknownValue, type Value } from './values.js'

const MAX_STRING_LENGTH = 4096
const MAX_INTEGER = 2n ** 31n
const BIT_OPERATORS: ReadonlySet<BinaryOperator> = new Set(['&', '|', '^', '&^', '>>'])

/** Each comparison that is the negation of another. Rewriting them lets `n > 0` and `n <= 0` share a symbol. */
const NEGATIONS: Partial<Record<BinaryOperator, BinaryOperator>> = { '!=': '==', '<=': '>', '>=': '<' }
const MIRRORS: Partial<Record<BinaryOperator, BinaryOperator>> = { '==': '==', '<': '>', '>': '<' }

/** A condition's value, if it is known. A lazy condition is not computed, and counts as unknown. */
export function truthOf(state: InterpreterState, value: Value): boolean | undefined {
  const known = simplifyPhi(value.kind === 'lazy' ? (value.thunk.result ?? value) : value, state.path)
  return known.kind === 'constant' && typeof known.constant === 'boolean' ? known.constant : undefined
}

/** Whether one of the booleans is true. */
export function anyOf(state: InterpreterState, tests: readonly Value[]): Value {
  const open = tests.filter((test) => truthOf(state, test) !== false)
  if (open.some((test) => truthOf(state, test))) return constant(true)
  const last = open.pop() ?? constant(false)
  return open.reduceRight((rest, test) => phi(decisionOn(state, test), constant(true), rest), last)
}

export function unary(state: InterpreterState, op: UnaryOperator, operand: Value): Value {
  if (op === '!' && operand.kind === 'phi') return phi(decisionOn(state, operand), constant(false), constant(true))
  return mapLazily(state, operand, (value) => {
    if (op === '!') return negated(state, value)
    return op === '-' && value.kind === 'constant' && typeof value.constant === 'bigint'
      ? constant(-value.constant)
      : UNKNOWN
  })
}

function negated(state: InterpreterState, value: Value): Value {
  if (value.kind === 'constant') return constant(!value.constant)
  if (value.kind !== 'unknown') return phi(decisionOn(state, value), constant(false), constant(true))
  return equalsConstant(state, identified(value), false)
}

export function binary(state: InterpreterState, op: BinaryOperator, left: Value, right: Value): Value {
  const compute = (): Value =>
    mapAlternatives(state, left, (x) => mapAlternatives(state, right, (y) => combine(state, op, x, y)))
  const isSimple = [left, right].every(({ kind }) => kind !== 'lazy' && kind !== 'phi')
  return isSimple ? compute() : lazy(state, compute)
}

function combine(state: InterpreterState, op: BinaryOperator, x: SingleValue, y: SingleValue): Value {
  if (x.kind === 'constant' && y.kind === 'constant') {
    const result = fold(op, x.constant, y.constant)
    return result === undefined ? UNKNOWN : constant(result)
  }
  const [opposite, mirror] = [NEGATIONS[op], MIRRORS[op]]
  if (opposite) return negated(state, combine(state, opposite, x, y))
  if (mirror && (x.kind === 'constant' || x.kind === 'nil') && y.kind !== 'constant' && y.kind !== 'nil')
    return combine(state, mirror, y, x)
  if (op === '==' && y.kind === 'nil') return isNil(state, x)
  if (op === '==' && x.kind === 'unknown' && y.kind === 'unknown' && x.symbol && x.symbol === y.symbol)
    return constant(true)
  const compared = x.kind === 'unknown' && y.kind === 'constant' ? comparedTo(state, op, x, y.constant) : undefined
  if (compared) return compared
  const operation = symbolAt(state.operations, op, () => ({}))
  const cause = (x.kind === 'unknown' ? x.cause : undefined) ?? (y.kind === 'unknown' ? y.cause : undefined)
  return symbolic(resultSymbol(operation, [x, y], { operands: [x, y] }), cause)
}

function comparedTo(state: InterpreterState, op: BinaryOperator, x: UnknownValue, y: Constant): Value | undefined {
  const isZero = x.symbol?.isZero
  if (isZero && ((op === '==' && y === 0n) || (op === '<' && y === 1n))) return isZero
  if (isZero && op === '>' && y === 0n) return negated(state, isZero)
  return op === '==' ? equalsConstant(state, identified(x), y) : undefined
}

function isNil(state: InterpreterState, value: SingleValue): Value {
  if (value.kind === 'unknown') return equalsConstant(state, identified(value), '<nil>')
  if (value.kind !== 'list') return constant(value.kind === 'nil')
  return value.items.some((item) => !item.spread && item.when.size === 0) ? constant(false) : UNKNOWN
}

function fold(op: BinaryOperator, x: Constant, y: Constant): Constant | undefined {
  if (typeof x !== typeof y) return undefined
  switch (op) {
    case '==':
      return x === y
    case '!=':
      return x !== y
    case '<':
      return x < y
    case '<=':
      return x <= y
    case '>':
      return x > y
    case '>=':
      return x >= y
    default:
      if (typeof x === 'bigint' && typeof y === 'bigint') return foldIntegers(op, x, y)
      return op === '+' && typeof x === 'string' && x.length < MAX_STRING_LENGTH ? x + String(y) : undefined
  }
}

/** Arithmetic is folded for small integers only, since a large result may have overflowed its Go type. */
function foldIntegers(op: BinaryOperator, x: bigint, y: bigint): bigint | undefined {
  const result = integerOperation(op, x, y)
  const isSmall = result !== undefined && result < MAX_INTEGER && result > -MAX_INTEGER
  return isSmall || BIT_OPERATORS.has(op) ? result : undefined
}
