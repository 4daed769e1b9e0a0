import { methodSet } from '../../frontend/types/members.js'
import type { Constant } from '../../frontend/types/model.js'
import { isExact, possibleItems } from '../collections.js'
import type { Call } from '../functions.js'
import { staticTypeOf, whyUnresolved } from '../sites.js'
import { lazy, mapAlternatives } from '../lazy-values.js'
import type { InterpreterState } from '../state.js'
import { settled } from '../logic.js'
import { resultSymbol, symbolAt, symbolic } from '../symbols.js'
import { constant, listOf, NIL, UNKNOWN, type SingleValue, type Value } from '../values.js'

type Result = Constant | null | undefined | readonly string[] | { readonly results: readonly Result[] }

const MAX_LENGTH = 4096
const BOOLEANS = /^(?:(1|t|T|true|True|TRUE)|0|f|F|false|False|FALSE)$/

const trimmedLeft = (s: string, set: string): string =>
  s && set.includes(s.charAt(0)) ? trimmedLeft(s.slice(1), set) : s
const trimmedRight = (s: string, set: string): string =>
  s && set.includes(s.charAt(s.length - 1)) ? trimmedRight(s.slice(0, -1), set) : s

/** Each takes its arguments as text. They are used for ASCII only, where JavaScript and Go agree. */
const FUNCTIONS: Readonly<Record<string, (a: string, b: string, c: string) => Result>> = {
  'strings.Contains': (s, part) => s.includes(part),
  'strings.ContainsAny': (s, set) => set.split('').some((char) => s.includes(char)),
  'strings.HasPrefix': (s, prefix) => s.startsWith(prefix),
  'strings.HasSuffix': (s, suffix) => s.endsWith(suffix),
  'strings.EqualFold': (a, b) => a.toLowerCase() === b.toLowerCase(),
  'strings.Index': (s, part) => BigInt(s.indexOf(part)),
  'strings.LastIndex': (s, part) => BigInt(s.lastIndexOf(part)),
  'strings.Compare': (a, b) => (a === b ? 0n : a < b ? -1n : 1n),
  'strings.Count': (s, part) => (part ? BigInt(s.split(part).length - 1) : undefined),
  'strings.ToLower': (s) => s.toLowerCase(),
  'strings.ToUpper': (s) => s.toUpperCase(),
  'strings.TrimSpace': (s) => s.trim(),
  'strings.Trim': (s, set) => trimmedRight(trimmedLeft(s, set), set),
  'strings.TrimLeft': trimmedLeft,
  'strings.TrimRight': trimmedRight,
  'strings.TrimPrefix': (s, prefix) => (s.startsWith(prefix) ? s.slice(prefix.length) : s),
  'strings.TrimSuffix': (s, suffix) => (s.endsWith(suffix) ? s.slice(0, s.length - suffix.length) : s),
  'strings.ReplaceAll': (s, from, to) => (from ? s.split(from).join(to) : undefined),
  'strings.Split': (s, separator) => s.split(separator),
  'strings.SplitSeq': (s, separator) => s.split(separator),
  'strings.Fields': (s) => s.split(/\s+/).filter((field) => field !== ''),
  'strings.Cut': (s, separator) => {
    const at = s.indexOf(separator)
    return { results: at < 0 ? [s, '', false] : [s.slice(0, at), s.slice(at + separator.length), true] }
  },
  'strings.CutPrefix': (s, prefix) => ({ results: s.startsWith(prefix) ? [s.slice(prefix.length), true] : [s, false] }),
  'strconv.Quote': (s) => JSON.stringify(s),
  'strconv.Itoa': (digits) => digits,
  'strconv.FormatBool': (word) => word,
  'strconv.Atoi': (s) => (/^-?\d{1,9}$/.test(s) ? { results: [BigInt(s), null] } : undefined),
  'strconv.ParseBool': (s) => (BOOLEANS.test(s) ? { results: [BOOLEANS.exec(s)?.[1] !== undefined, null] } : undefined),
}

/** A function of `strings` or `strconv`, or `fmt.Sprintf`. All are pure, so equal calls have equal results. */
export function callText(state: InterpreterState, name: string, { args, spread }: Call): Value {
  if (spread) return UNKNOWN
  const withArguments = (known: readonly SingleValue[]): Value => {
    const next = args[known.length]
    if (!next) return computed(state, name, known) ?? unknownResult(state, name, known)
    return mapAlternatives(state, settled(state, next), (value) => withArguments([...known, value]))
  }
  return lazy(state, () => withArguments([]))
}

function computed(state: InterpreterState, name: string, args: readonly SingleValue[]): Value | undefined {
  const [first, ...rest] = args
  if (name === 'strings.Join' && first) {
    const items = possibleItems(state, first)
    const [separator, ...parts] = textsOf([...rest, ...items.map(({ value }) => settled(state, value))]) ?? []
    return isExact(items) && separator !== undefined ? valueOf(parts.join(separator)) : undefined
  }
  const texts = textsOf(args)
  if (!texts) return undefined
  if (name.startsWith('fmt.')) {
    if (args.some(printsItself)) return undefined
    return valueOf(name === 'fmt.Sprintf' ? formatted(texts) : texts.length === 1 ? texts[0] : undefined)
  }
  const [a = '', b = '', c = ''] = texts
  return texts.every((text) => /^[\t\n -~]*$/.test(text)) ? valueOf(FUNCTIONS[name]?.(a, b, c)) : undefined
}

function textsOf(values: readonly Value[]): string[] | undefined {
  const texts = values.flatMap((value) => (value.kind === 'constant' ? [String(value.constant)] : []))
  return texts.length === values.length && texts.every(({ length }) => length < MAX_LENGTH) ? texts : undefined
}

function valueOf(result: Result): Value | undefined {
  if (result === undefined) return undefined
  if (result === null) return NIL
  if (typeof result !== 'object') return constant(result)
  if ('results' in result) return { kind: 'tuple', values: result.results.map((part) => valueOf(part) ?? UNKNOWN) }
  return listOf(result.map(constant))
}

function unknownResult(state: InterpreterState, name: string, args: readonly SingleValue[]): Value {
  const lost = args.find(({ kind }) => kind !== 'constant')
  const operation = symbolAt(state.operations, name, () => ({}))
  return symbolic(resultSymbol(operation, args, { operands: args }), lost && whyUnresolved(lost))
}

function formatted([format = '', ...operands]: readonly string[]): string | undefined {
  const verbs = format.match(/%./g)?.filter((verb) => verb !== '%%') ?? []
  if (verbs.length !== operands.length || verbs.some((verb) => !/%[sqvdt]/.test(verb))) return undefined
  return format.replace(/%./g, (verb) => {
    if (verb === '%%') return '%'
    const text = operands.shift() ?? ''
    return verb === '%q' ? JSON.stringify(text) : text
  })
}

function printsItself(value: Value): boolean {
  const type = staticTypeOf(value)
  return type?.kind === 'named' && methodSet(type).methods.some(({ name }) => name === 'String' || name === 'Error')
}
