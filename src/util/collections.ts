export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key)
  if (list) list.push(value)
  else lists.set(key, [value])
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, [V, ...V[]]> {
  const groups = new Map<K, [V, ...V[]]>()
  for (const value of values) append(groups, keyOf(value), value)
  return groups
}

/** The first value for each key, in order. */
export function uniqueBy<V>(values: Iterable<V>, keyOf: (value: V) => unknown): V[] {
  return [...groupBy(values, keyOf).values()].map(([first]) => first)
}

/** The value that the map has for a key. On the first call it is computed and stored, even if it is undefined. */
export function cached<K, V>(values: Map<K, V>, key: K, compute: () => V): V {
  let value = values.get(key)
  if (value === undefined && !values.has(key)) values.set(key, (value = compute()))
  return value as V
}

/** The map that a map of maps has for a key. It starts out empty. */
export function innerMap<K, InnerKey, V>(maps: Map<K, Map<InnerKey, V>>, key: K): Map<InnerKey, V> {
  let inner = maps.get(key)
  if (!inner) maps.set(key, (inner = new Map<InnerKey, V>()))
  return inner
}

/** Binary search: `holds` is false up to some item and true from there on. Gives the length if it never holds. */
export function firstIndexWhere<T>(items: readonly T[], holds: (item: T) => boolean): number {
  let low = 0
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1
    if (holds(items[middle] as T)) high = middle
    else low = middle + 1
  }
  return low
}
