/**
 * Gives unknown values an identity, so that two conditions on one of them can be related. Both reads of `cfg.Mode` in
 *
 *     if cfg.Mode == "api" { ... }
 *     if cfg.Mode != "api" { ... }
 *
 * give the same symbol, which is the part "Mode" of the symbol of `cfg`. `logic.ts` turns symbols into conditions.
 */
import type { Condition } from '../../model/condition.js'
import type { Type } from '../frontend/types/model.js'
import type { UnknownValue, UnresolvedFlow, Value } from './values.js'

export interface ValueSymbol {
  /** It comes from the environment, a flag or a loaded setting, and so can have any value. */
  isInput?: boolean
  /** What it is computed from. It is an input if one of them is. */
  readonly operands?: readonly Value[]
  /** For a boolean, the condition under which it is true. */
  readonly truth?: (site: Value['site']) => Condition
  /** For a length, the boolean that says whether it is 0. */
  readonly isZero?: Value
  /** For a `reflect.Type`, the type that it describes. */
  readonly reflects?: Type
  /** Its fields, elements and other values that follow from it, by name, key or operation. */
  parts?: Map<unknown, ValueSymbol>
  /** The program has assigned to the place that held it, so later reads of that place give another value. */
  isOverwritten?: boolean
}

export function symbolic(symbol: ValueSymbol, cause?: UnresolvedFlow): UnknownValue {
  return { kind: 'unknown', cause, symbol }
}

/** Gives an unknown value an identity, if it has none. */
export function identified(value: UnknownValue): UnknownValue
export function identified(value: Value): Value
export function identified(value: Value): Value {
  return value.kind === 'unknown' && !value.symbol
    ? { kind: 'unknown', cause: value.cause, symbol: {}, site: value.site }
    : value
}

/** The symbol that `owner` has under a key. `create` describes it the first time that it is asked for. */
export function symbolAt(owner: ValueSymbol, key: unknown, create: () => ValueSymbol): ValueSymbol {
  const known = owner.parts?.get(key)
  if (known && !known.isOverwritten) return known
  const symbol = known ? {} : create()
  ;(owner.parts ??= new Map()).set(key, symbol)
  return symbol
}

/** A field, element or result of an unknown value is unknown for the same reason. With no key, it is a new value. */
export function partOfUnknown(value: Value, key?: unknown): UnknownValue {
  if (value.kind !== 'unknown') return { kind: 'unknown' }
  const create = (): ValueSymbol => ({ isInput: value.symbol?.isInput, operands: [value] })
  return symbolic(value.symbol && key !== undefined ? symbolAt(value.symbol, key, create) : create(), value.cause)
}

/** What tells this value from others, if it is a constant or has a symbol. */
export function keyOf(value: Value): unknown {
  return value.kind === 'constant' ? value.constant : value.kind === 'unknown' ? value.symbol : undefined
}

/** The result of a pure operation: the same operation on the same constants and symbols gives the same symbol. */
export function resultSymbol(
  operation: ValueSymbol,
  operands: readonly Value[],
  description: ValueSymbol,
): ValueSymbol {
  let owner = operation
  for (const operand of operands) {
    const key = keyOf(operand)
    if (key === undefined) return description
    owner = symbolAt(owner, key, () => ({}))
  }
  return symbolAt(owner, operation, () => description)
}
