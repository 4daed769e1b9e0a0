import { ALWAYS, extend, type Decision, type PathCondition } from './conditions.js'
import { withHistory } from './sites.js'
import { isSame, type Item, type ListValue, type Value } from './values.js'

/** A longer slice that replaces an empty one stays whole in a phi, or each decision around it would copy every item. */
const MAX_GUARDED_ITEMS = 64

/** The value that is `yes` on one side of a decision and `no` on the other. */
export function phi(decision: Decision, yes: Value, no: Value): Value {
  if (isSame(yes, no)) return yes
  if (yes.kind === 'tuple' && no.kind === 'tuple') {
    return { kind: 'tuple', values: yes.values.map((value, i) => phi(decision, value, no.values[i] ?? value)) }
  }
  return mergeLists(decision, yes, no) ?? { kind: 'phi', decision, yes, no }
}

/**
 * Merges two slices with a common prefix into one, whose other elements are conditional. Without this, n conditional
 * `append` calls would give 2^n slices.
 */
function mergeLists(decision: Decision, yes: Value, no: Value): ListValue | undefined {
  if (yes.kind === 'list' && startsWith(yes, no)) return guardTails(decision, 1, yes.items, [])
  if (no.kind === 'list' && startsWith(no, yes)) return guardTails(decision, 1, [], no.items)
  if (yes.kind !== 'list' || no.kind !== 'list') return undefined
  const shortest = Math.min(yes.items.length, no.items.length)
  let shared = 0
  while (shared < shortest && yes.items[shared] === no.items[shared]) shared++
  const fillsEmpty = shortest === 0 && yes.items.length + no.items.length <= MAX_GUARDED_ITEMS
  return shared > 0 || fillsEmpty ? guardTails(decision, shared, yes.items, no.items) : undefined
}

function startsWith({ items: [first] }: ListValue, whole: Value): boolean {
  if (first?.when.size !== 0 || first.key) return false
  const { value } = first
  if (first.spread && value.kind === 'unknown' && whole.kind === 'unknown') return value.cause === whole.cause
  return isSame(value, whole)
}

function guardTails(decision: Decision, shared: number, yes: readonly Item[], no: readonly Item[]): ListValue {
  const items = (yes.length > 0 ? yes : no).slice(0, shared)
  const addTail = (side: readonly Item[], outcome: boolean): void => {
    for (const { value, when, spread, key } of side.slice(shared))
      if (when.get(decision) !== !outcome) items.push({ value, when: extend(when, decision, outcome), spread, key })
  }
  addTail(yes, true)
  addTail(no, false)
  return { kind: 'list', items }
}

/** Resolves a phi as far as the path condition decides it. */
export function simplifyPhi(value: Value, path: PathCondition): Value {
  let settled = value
  while (settled.kind === 'phi') {
    const outcome = path.get(settled.decision)
    if (outcome === undefined) break
    settled = withHistory(outcome ? settled.yes : settled.no, settled.site)
  }
  return settled
}

/** The value that is `next` where the guard holds, and `old` elsewhere. */
export function overlay(old: Value, guard: PathCondition, next: Value): Value {
  if (guard.size === 0) return next
  const steps: { decision: Decision; outcome: boolean; otherwise: Value }[] = []
  let inside = old
  for (const { decision, outcome } of guard.steps) {
    steps.push({ decision, outcome, otherwise: simplifyPhi(inside, extend(ALWAYS, decision, !outcome)) })
    inside = simplifyPhi(inside, extend(ALWAYS, decision, outcome))
  }
  return steps.reduceRight(
    (value, { decision, outcome, otherwise }) =>
      outcome ? phi(decision, value, otherwise) : phi(decision, otherwise, value),
    next,
  )
}

/** Drops the sides of a function's result on which the function never returned. */
export function withoutUnset(value: Value, done: Map<Value, Value> = new Map()): Value {
  if (value.kind !== 'phi' || value.site) return value
  const known = done.get(value)
  if (known) return known
  const yes = withoutUnset(value.yes, done)
  const no = withoutUnset(value.no, done)
  const result = yes.kind === 'unset' ? no : no.kind === 'unset' ? yes : phi(value.decision, yes, no)
  done.set(value, result)
  return result
}
