import type { BasicLit } from './ast.js'

const ESCAPE = /((?:\\x[\da-fA-F]{2}|\\[0-7]{3})+)|\\u([\da-fA-F]{4})|\\U([\da-fA-F]{8})|\\(.)/g
const CONTROL_ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
}

/** The value of a string literal. */
export function stringValue(literal: BasicLit): string {
  return unquote(literal.raw)
}

/** Decodes a quoted or raw Go string. */
export function unquote(raw: string): string {
  const content = raw.slice(1, -1)
  if (raw.startsWith('`')) return content.replaceAll('\r', '')
  return content.includes('\\') ? content.replace(ESCAPE, decodeEscape) : content
}

function decodeEscape(_: string, bytes?: string, short?: string, long?: string, letter: string = ''): string {
  if (bytes !== undefined) {
    const values = bytes.split('\\').slice(1)
    return Buffer.from(values.map((byte) => Number(byte.startsWith('x') ? `0${byte}` : `0o${byte}`))).toString()
  }
  const digits = short ?? long
  if (digits === undefined) return CONTROL_ESCAPES[letter] ?? letter
  const code = parseInt(digits, 16)
  return code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code)
}

/** Reads `key:"value"` pairs as `reflect.StructTag.Lookup` does: it stops at the first that is malformed. */
export function lookupTag(tagText: string, key: string): string | undefined {
  if (!tagText.includes(key)) return undefined
  for (const [, name, value] of tagText.matchAll(/ *([!#-9;-~\x80-\uffff]+):("(?:[^"\\]|\\.)*")/gy)) {
    if (name === key && value !== undefined) return unquote(value)
  }
  return undefined
}

export function isExported(name: string): boolean {
  const first = name.charAt(0)
  return first <= '~' ? first >= 'A' && first <= 'Z' : /^\p{Lu}/u.test(name)
}
