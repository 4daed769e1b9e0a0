/**
 * The helpers of `slices`, `maps` and `cmp`, and their twins in samber/lo. An iterator is modelled as the list of what
 * it yields, which is also what `range` takes it for.
 */
import { callValue } from '../calls.js'
import { anyItem, appended, isExact, itemsOf, possibleItems, setEntry } from '../collections.js'
import { conjoin, extend } from '../conditions.js'
import { restOf, type Call } from '../functions.js'
import { decisionOn } from '../logic.js'
import { cellOf, read } from '../memory.js'
import { binary, truthOf, unary } from '../operators.js'
import { phi } from '../phi.js'
import { force, lazy, mapLazily } from '../lazy-values.js'
import { withPath, type InterpreterState } from '../state.js'
import { keyOf, partOfUnknown, symbolic } from '../symbols.js'
import { constant, listOf, NIL, UNKNOWN, type Item, type Value } from '../values.js'

const PACKAGES: Readonly<Record<string, string>> = {
  slices: 'slices',
  maps: 'maps',
  cmp: 'cmp',
  'golang.org/x/exp/slices': 'slices',
  'golang.org/x/exp/maps': 'maps',
  'github.com/samber/lo': 'lo',
}

export function callCollections(state: InterpreterState, path: string, name: string, call: Call): Value | undefined {
  const family = PACKAGES[path]
  if (family === undefined) return undefined
  const [first = UNKNOWN, second = UNKNOWN, third = UNKNOWN] = call.args
  const withItems = (action: (items: Item[]) => Value): Value =>
    mapLazily(state, first, (value) => action(itemsOf(state, value)))
  const equals = ({ value }: Item): Value => binary(state, '==', value, second)
  const passes = (item: Item): Value =>
    withPath(state, conjoin(state.path, item.when) ?? state.path, () =>
      callValue(state, second, { args: [item.value], spread: false, site: call.site }),
    )

  switch (`${family}.${name}`) {
    case 'slices.Clip':
    case 'slices.Grow':
      return first
    case 'slices.Clone':
    case 'slices.Collect':
    case 'slices.Values':
      return appended(state, NIL, first)
    case 'slices.AppendSeq':
      return appended(state, first, second)
    case 'slices.Insert':
      return inserted(state, first, call)
    case 'slices.Concat':
      return flattened(state, restOf(state, call, 0))
    case 'lo.Flatten':
      return flattened(state, first)
    case 'slices.Contains':
    case 'lo.Contains':
      return mapLazily(state, first, (list) =>
        list.kind === 'unknown'
          ? partOfUnknown(partOfUnknown(list, 'contains'), keyOf(force(state, second)))
          : anyItem(state, itemsOf(state, list), equals),
      )
    case 'slices.ContainsFunc':
    case 'lo.ContainsBy':
    case 'lo.SomeBy':
      return withItems((items) => anyItem(state, items, passes))
    case 'slices.Index':
    case 'lo.IndexOf':
      return mapLazily(state, first, (list) => indexOf(state, list, equals))
    case 'slices.IndexFunc':
      return mapLazily(state, first, (list) => indexOf(state, list, passes))
    case 'slices.DeleteFunc':
      return withItems((items) => kept(state, items, (item) => unary(state, '!', passes(item))))
    case 'slices.Sorted':
      return mapLazily(state, first, (list) => sorted(state, list))
    case 'maps.Keys':
    case 'lo.Keys':
      return withItems((items) => list(items.map((item) => withoutKey(item, item.key))))
    case 'maps.Values':
    case 'lo.Values':
      return withItems((items) => list(items.map((item) => withoutKey(item, item.value))))
    case 'maps.Clone':
      return mapLazily(state, first, (map) =>
        map.kind === 'map' ? { kind: 'map', cell: cellOf(state, read(state, map.cell)) } : map,
      )
    case 'maps.Copy':
      return copyEntries(state, first, second)
    case 'lo.Ternary':
      return phi(decisionOn(state, first), second, third)
    case 'cmp.Or':
      return call.spread ? undefined : lazy(state, () => firstNonZero(state, call.args))
    default:
      return undefined
  }
}

function list(items: readonly Item[]): Value {
  return { kind: 'list', items }
}

function withoutKey({ when, spread, value }: Item, part: Value | undefined): Item {
  return spread ? { when, spread, value } : { when, value: part ?? UNKNOWN }
}

function flattened(state: InterpreterState, lists: Value): Value {
  return itemsOf(state, lists).reduce<Value>(
    (all, item) => appended(state, all, list([{ ...item, spread: true }])),
    listOf([]),
  )
}

function inserted(state: InterpreterState, into: Value, call: Call): Value | undefined {
  const position = force(state, call.args[1] ?? UNKNOWN)
  const items = itemsOf(state, into)
  const at = position.kind === 'constant' ? Number(position.constant) : undefined
  if (at === undefined || !isExact(items.slice(0, at))) return undefined
  const head = appended(state, list(items.slice(0, at)), restOf(state, call, 2))
  return appended(state, head, list(items.slice(at)))
}

function indexOf(state: InterpreterState, collection: Value, test: (item: Item) => Value): Value {
  const items = possibleItems(state, collection)
  if (!isExact(items)) return symbolic({ operands: [collection] })
  return items
    .map(test)
    .reduceRight<Value>((later, matches, i) => either(state, matches, constant(BigInt(i)), later), constant(-1n))
}

function either(state: InterpreterState, test: Value, yes: Value, no: Value): Value {
  const truth = truthOf(state, test)
  return truth === undefined ? phi(decisionOn(state, test), yes, no) : truth ? yes : no
}

function kept(state: InterpreterState, items: readonly Item[], test: (item: Item) => Value): Value {
  return list(
    items.map((item) =>
      item.spread ? item : { ...item, when: extend(item.when, decisionOn(state, test(item)), true) },
    ),
  )
}

/** Only constants can be put in order. */
function sorted(state: InterpreterState, collection: Value): Value {
  const items = itemsOf(state, collection)
  const keys = new Map(items.map((item) => [item, force(state, item.value)]))
  const keyOfItem = (item: Item): unknown => keyOf(keys.get(item) ?? UNKNOWN)
  if ([...keys.values()].some(({ kind }) => kind !== 'constant')) return partOfUnknown(collection)
  return list(items.toSorted((a, b) => ((keyOfItem(a) as string) < (keyOfItem(b) as string) ? -1 : 1)))
}

function copyEntries(state: InterpreterState, target: Value, source: Value): Value | undefined {
  const map = force(state, target)
  const items = itemsOf(state, source)
  if (map.kind !== 'map' || items.some(({ spread }) => spread)) return undefined
  for (const { key = UNKNOWN, value, when } of items) {
    const path = conjoin(state.path, when)
    if (path) withPath(state, path, () => setEntry(state, map.cell, key, value))
  }
  return UNKNOWN
}

/** For strings, which is what settings with a default mostly are. */
function firstNonZero(state: InterpreterState, values: readonly Value[]): Value {
  const last = force(state, values.at(-1) ?? UNKNOWN)
  if (last.kind !== 'constant' || typeof last.constant !== 'string') return symbolic({ operands: values })
  return values
    .slice(0, -1)
    .reduceRight<Value>((later, value) => either(state, binary(state, '==', value, constant('')), later, value), last)
}
