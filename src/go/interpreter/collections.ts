import { overlay } from './phi.js'
import { ALWAYS, addedSince, extend, conjoin, assumesAny } from './conditions.js'
import { once } from '../../util/once.js'
import { read } from './memory.js'
import { charge, withinLimits, STEP_LIMIT_REACHED, isOutOfSteps } from './budget.js'
import { forEachAlternative, force, mapLazily } from './lazy-values.js'
import { newDecision, withPath, type InterpreterState } from './state.js'
import { whyUnresolved } from './sites.js'
import {
  constant,
  UNKNOWN,
  unknown,
  type Cell,
  type Item,
  type SingleValue,
  type Value,
  type ListValue,
} from './values.js'
import { partOfUnknown, symbolic, keyOf } from './symbols.js'
import { unary, binary, anyOf } from './operators.js'
import { conditionSince, decisionOn, decisionOnPaths, forEachDistinct } from './logic.js'

const MAX_LIST_LENGTH = 20_000
/** Copying this many items costs as much as any other work on one item. */
const ITEMS_PER_COPY = 32

/** The elements that a slice or map can have on the current path. An unknown part becomes one `spread` item. */
export function itemsOf(state: InterpreterState, collection: Value): Item[] {
  const start = state.path
  const items: Item[] = []
  const collect = (value: SingleValue): void => {
    if (value.kind === 'map') return forEachAlternative(state, read(state, value.cell), collect)
    if (value.kind === 'nil') return
    if (value.kind !== 'list' || isOutOfSteps(state)) {
      const rest =
        value.kind === 'unknown'
          ? value
          : { ...unknown(isOutOfSteps(state) ? STEP_LIMIT_REACHED : undefined), site: value.site }
      items.push({ value: rest, when: addedSince(state.path, start), spread: true })
      return
    }
    for (const item of value.items) {
      charge(state, item.when.size > 0 ? 2 * (state.path.size + item.when.size) : 1)
      const path = conjoin(state.path, item.when)
      if (!path) continue
      if (item.spread)
        withPath(state, path, () => withinLimits(state, () => forEachDistinct(state, item.value, collect), undefined))
      else items.push({ ...item, when: addedSince(path, start) })
    }
  }
  forEachDistinct(state, collection, collect)
  return items
}

/** Whether each item's position is known. */
export function isExact(items: readonly Item[]): boolean {
  return items.every((item) => !item.spread && item.when.size === 0)
}

/**
 * The element that an item stands for. A spread item's sites are the slice's, so they are dropped: their type is wrong.
 */
export function elementOf(item: Item): Value {
  if (!item.spread || item.value.kind !== 'unknown') return item.value
  return { ...partOfUnknown(item.value), cause: item.value.cause ?? whyUnresolved(item.value) }
}

/** A slice as a list value, even if it is nil or has not been computed. */
export function listOfAll(slice: Value): ListValue {
  if (slice.kind === 'list') return slice
  return { kind: 'list', items: slice.kind === 'nil' ? [] : [{ value: slice, when: ALWAYS, spread: true }] }
}

export function appended(state: InterpreterState, list: Value, added: Value): Value {
  const items = [...listOfAll(list).items, ...listOfAll(added).items]
  charge(state, items.length / ITEMS_PER_COPY)
  return items.length > MAX_LIST_LENGTH ? unknown(STEP_LIMIT_REACHED) : { kind: 'list', items }
}

export function lengthOf(state: InterpreterState, value: SingleValue): Value {
  if (value.kind === 'constant') return constant(BigInt(Buffer.byteLength(String(value.constant))))
  if (value.kind === 'unknown') return partOfUnknown(value, 'len()')
  const items = possibleItems(state, value)
  const counted = isExact(items) && items.every(({ key }) => !key || key.kind === 'constant')
  return counted
    ? constant(BigInt(items.length))
    : symbolic({
        isZero: unary(
          state,
          '!',
          anyItem(state, items, () => constant(true)),
        ),
      })
}

/** Like `itemsOf`, but works out the items' conditions, and drops those that the source settles. */
export function possibleItems(state: InterpreterState, collection: Value): Item[] {
  const start = state.path
  return itemsOf(state, collection).flatMap((item) => {
    if (item.when.size === 0) return [item]
    const condition = withPath(state, conjoin(start, item.when) ?? start, () => conditionSince(state, start))
    return condition === false ? [] : [condition === true ? { ...item, when: ALWAYS } : item]
  })
}

export function isEmpty(state: InterpreterState, collection: Value): Value {
  return binary(
    state,
    '==',
    mapLazily(state, collection, (value) => lengthOf(state, value)),
    constant(0n),
  )
}

/** Whether one of the items is present and passes a test. An unknown part of the list gives an unknown answer. */
export function anyItem(state: InterpreterState, items: readonly Item[], test: (item: Item) => Value): Value {
  const answers = items.map((item) => {
    const answer = item.spread ? partOfUnknown(item.value) : test(item)
    return overlay(constant(false), item.when, answer)
  })
  return anyOf(state, answers)
}

export function hasKey(state: InterpreterState, map: SingleValue, key: Value): Value {
  if (map.kind === 'unknown') return partOfUnknown(partOfUnknown(map, keyOf(force(state, key))), 'is present')
  return anyItem(state, itemsOf(state, map), (item) => binary(state, '==', key, item.key ?? UNKNOWN))
}

/** `collection[key]`. With a key that is not known, it may be any of the elements. */
export function elementAt(state: InterpreterState, collection: SingleValue, key: Value, zero: () => Value): Value {
  const wanted = force(state, key)
  const items = collection.kind === 'list' ? possibleItems(state, collection) : itemsOf(state, collection)
  const hasPositions = collection.kind === 'list' && isExact(items)
  if (hasPositions && wanted.kind === 'constant') {
    const chosen = items[Number(wanted.constant)]
    for (const item of items) if (item !== chosen) passOver(state, item.value)
    return chosen?.value ?? UNKNOWN
  }
  let found: Value | undefined = collection.kind === 'list' ? undefined : zero()
  for (const [position, item] of items.entries()) {
    const actual = hasPositions ? constant(BigInt(position)) : item.key && force(state, item.key)
    const isCertain = wanted.kind === 'constant' && actual?.kind === 'constant'
    if (isCertain && wanted.constant !== actual.constant) {
      passOver(state, item.value)
      continue
    }
    const matches = (): Value => (actual ? binary(state, '==', wanted, actual) : partOfUnknown(item.value))
    const guard = isCertain ? item.when : extend(item.when, decisionOn(state, matches(), key.site), true)
    charge(state, guard.size)
    found = found ? overlay(found, guard, elementOf(item)) : elementOf(item)
  }
  return found ?? UNKNOWN
}

function passOver(state: InterpreterState, element: Value): void {
  if (element.kind === 'function' && 'literal' in element.code) state.passedOver.add(element.code)
}

/**
 * Replaces an element in place, so that every holder of the slice sees it. Returns false if it is not known which
 * element that is.
 */
export function overwriteElement(state: InterpreterState, { items }: ListValue, index: Value, value: Value): boolean {
  const position = force(state, index)
  const at = position.kind === 'constant' ? Number(position.constant) : -1
  const old = items[at]
  if (!old || !isExact(items.slice(0, at + 1))) return false
  charge(state, state.path.size)
  ;(items as Item[])[at] = { value: overlay(old.value, state.path, value), when: ALWAYS }
  return true
}

/** The list with one element replaced. If the index is unknown, every old element and the new one become uncertain. */
export function withElement(state: InterpreterState, list: Value, index: Value, value: Value): Value {
  const items = itemsOf(state, list)
  const position = force(state, index)
  if (position.kind === 'constant' && isExact(items)) {
    const at = Number(position.constant)
    return { kind: 'list', items: items.map((item, i) => (i === at ? { value, when: ALWAYS } : item)) }
  }
  return {
    kind: 'list',
    items: [...items.map((item) => asUncertain(state, item)), asUncertain(state, { value, when: ALWAYS })],
  }
}

export function asUncertain(state: InterpreterState, item: Item): Item {
  return assumesAny(item.when, 'uncertain')
    ? item
    : { ...item, when: extend(item.when, newDecision(state, 'uncertain'), true) }
}

/** Sets an entry of a map, or with no value deletes it. */
export function setEntry(state: InterpreterState, map: Cell, key: Value, value: Value | undefined): void {
  const wanted = force(state, key)
  const { path } = state
  const guard = addedSince(path, map.createdUnder)
  // The map stays one list of conditional entries. A phi of two lists would double in size with each assignment.
  const entries =
    map.value.kind === 'list' ? map.value.items : withPath(state, map.createdUnder, () => itemsOf(state, map.value))
  const isNotSet = once(() => decisionOnPaths(state, map.createdUnder, [path], false))
  const kept = entries.flatMap((item): Item[] => {
    const isCertain = wanted.kind === 'constant' && item.key?.kind === 'constant'
    if (!isCertain) return [item.when.size > 0 ? item : asUncertain(state, item)]
    if (item.key.constant !== wanted.constant || !conjoin(guard, item.when)) return [item]
    const isAlwaysReplaced = guard.steps.every(({ decision }) => item.when.has(decision))
    return isAlwaysReplaced ? [] : [{ ...item, when: extend(item.when, isNotSet(), true) }]
  })
  charge(state, kept.length)
  map.value = { kind: 'list', items: value ? [...kept, { key: wanted, value, when: guard }] : kept }
}
