/** Where comments, literals and blocks end. Each function takes the offset of the first character. */

import * as Char from './chars.js'

export const UNTERMINATED = -1

export function isDigit(char: number): boolean {
  return char >= Char.ZERO && char <= Char.NINE
}

/** The end of what a sticky pattern matches at `pos`. */
export function matchEnd(pattern: RegExp, text: string, pos: number): number {
  pattern.lastIndex = pos
  return pattern.test(text) ? pattern.lastIndex : pos
}

export function lineEnd(text: string, pos: number): number {
  const end = text.indexOf('\n', pos)
  return end < 0 ? text.length : end
}

export function lineStart(text: string, pos: number): number {
  return pos === 0 ? 0 : text.lastIndexOf('\n', pos - 1) + 1
}

/** For a `/`: the end of the comment that it starts, `pos` if it starts none, or `UNTERMINATED`. */
export function commentEnd(text: string, pos: number): number {
  const second = text.charCodeAt(pos + 1)
  if (second === Char.SLASH) return lineEnd(text, pos)
  if (second !== Char.STAR) return pos
  const close = text.indexOf('*/', pos + 2)
  return close < 0 ? UNTERMINATED : close + 2
}

const PLAIN_STRING = /"[^"\\\n]*"/y

/** The end of a string, raw string or rune literal, or `UNTERMINATED`. */
export function quotedEnd(text: string, pos: number): number {
  const quote = text.charCodeAt(pos)
  if (quote === Char.BACKTICK) {
    const close = text.indexOf('`', pos + 1)
    return close < 0 ? UNTERMINATED : close + 1
  }
  const plainEnd = matchEnd(PLAIN_STRING, text, pos)
  if (plainEnd > pos) return plainEnd
  for (let at = pos + 1; at < text.length; at++) {
    const char = text.charCodeAt(at)
    if (char === quote) return at + 1
    if (char === Char.NEWLINE) break
    if (char === Char.BACKSLASH && text.charCodeAt(at + 1) !== Char.NEWLINE) at++
  }
  return UNTERMINATED
}

/** Steps over a literal or comment, or else one character. A broken literal ends with its line. */
export function stepOver(text: string, pos: number): number {
  const char = text.charCodeAt(pos)
  if (char === Char.SLASH) {
    const end = commentEnd(text, pos)
    return end === UNTERMINATED ? text.length : Math.max(end, pos + 1)
  }
  if (char !== Char.QUOTE && char !== Char.BACKTICK && char !== Char.APOSTROPHE) return pos + 1
  const end = quotedEnd(text, pos)
  return end === UNTERMINATED ? lineEnd(text, pos) : end
}

/**
 * Matches plain code, short strings and line comments up to the next brace. Most of a repository's text is skipped this
 * way, because a regular expression is fast even before V8 has optimised anything. The bounds on repetition keep its
 * backtracking stack small.
 */
const BRACELESS = /[^{}"'`/]*(?:(?:"[^"\\\n]*"|\/\/[^\n]*)[^{}"'`/]*){0,100}/y

/** The end of the block that a `{` opens, or `UNTERMINATED`. */
export function blockEnd(text: string, pos: number): number {
  for (let depth = 0; pos < text.length; pos = matchEnd(BRACELESS, text, stepOver(text, pos))) {
    const char = text.charCodeAt(pos)
    if (char === Char.OPEN_BRACE) depth++
    else if (char === Char.CLOSE_BRACE && --depth === 0) return pos + 1
  }
  return UNTERMINATED
}
