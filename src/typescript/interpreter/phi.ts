import { type Item, UNDEFINED, unknown, type Unknown, type Value } from './value.js'

const MAX_OPTIONS = 64

export function isSame(a: Value, b: Value): boolean {
  if (a === b) return true
  if (a.kind === 'literal') return b.kind === 'literal' && a.value === b.value
  if (a.kind === 'symbol') return b.kind === 'symbol' && a.id === b.id
  return a.kind === 'external' && b.kind === 'external' && a.package === b.package && a.path.join() === b.path.join()
}

export function isNullish(value: Value): boolean {
  return value.kind === 'literal' && (value.value ?? null) === null
}

/** Merges the values that several paths give. Equal values count once, and a single value needs no phi. */
export function phiOf(items: readonly Item[]): Value {
  if (items.length < 2) return items[0]?.value ?? UNDEFINED
  let options: Item[] = []
  for (const item of items) {
    const added = item.value.kind === 'phi' ? item.value.options : [item]
    // The options of one phi differ already.
    if (options.length === 0) options = added.map(({ value, site = item.site }) => ({ value, site }))
    else
      for (const { value, site = item.site } of added) {
        addOption(options, value, site)
        if (options.length > MAX_OPTIONS) return unknown('it has too many possible values', site)
      }
  }
  return options.length > 1 ? { kind: 'phi', options } : phiOf(options)
}

function addOption(options: Item[], value: Value, site: Item['site']): void {
  const index = options.findIndex(
    value.kind === 'unknown' ? (option) => option.value.kind === 'unknown' : (option) => isSame(value, option.value),
  )
  const listed = index < 0 ? undefined : options[index]
  if (!listed) options.push({ value, site })
  // Two unknown values count as one, about which even less is known.
  else if (listed.value !== value && value.kind === 'unknown')
    options[index] = { value: unknownFrom(listed.value, value.reason), site: listed.site }
}

export function either(...values: Value[]): Value {
  return phiOf(values.map((value) => ({ value })))
}

/** Applies a function with no effects to a value, or to each of its options. */
export function mapPhi(value: Value, map: (option: Value) => Value): Value {
  if (value.kind !== 'phi') return map(value)
  const options = value.options.map((option) => ({ value: map(option.value), site: undefined }))
  const isUnchanged = options.every((option, index) => option.value === value.options[index]?.value)
  return isUnchanged ? { kind: 'phi', options } : phiOf(options)
}

/** An unknown result. If `source` is itself unknown, its reason is kept, since that is the original cause. */
export function unknownFrom(source: Value, reason: string): Unknown {
  if (source.kind !== 'unknown') return unknown(reason)
  if (!source.text && !source.instanceOf) return source
  return source.isUnread ? { ...source, text: undefined, instanceOf: undefined } : unknown(source.reason, source.site)
}
