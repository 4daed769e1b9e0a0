import { newArray } from './literals.js'
import type { Machine } from './machine.js'
import { literal, nativeFunction, unknown, type Value } from './value.js'

/** Pure, and unable to make a string much longer than their inputs. */
const METHODS = new Set([
  'at',
  'charAt',
  'endsWith',
  'includes',
  'indexOf',
  'lastIndexOf',
  'replace',
  'slice',
  'split',
  'startsWith',
  'substring',
  'toLowerCase',
  'toUpperCase',
  'trim',
  'trimEnd',
  'trimStart',
])

export function stringMember(machine: Machine, text: string, name: string): Value {
  if (name === 'length') return literal(text.length)
  if (/^\d+$/.test(name)) return literal(text[Number(name)])
  if (!METHODS.has(name)) return unknown(`${name} of a string is not modelled`)
  return nativeFunction(name, ({ args }) => {
    const known = args.flatMap(({ value, spread }) => (value.kind === 'literal' && !spread ? [value.value] : []))
    if (known.length < args.length || known.some((arg) => String(arg).includes('$'))) return undefined
    const method = Reflect.get(String.prototype, name) as (...args: unknown[]) => string | number | boolean | string[]
    const result = method.apply(text, known)
    machine.step(text.length >> 6)
    return Array.isArray(result)
      ? newArray(
          machine,
          result.map((part) => ({ value: literal(part) })),
        )
      : literal(result)
  })
}
