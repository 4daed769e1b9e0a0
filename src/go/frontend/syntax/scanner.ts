import * as Char from './chars.js'
import { commentEnd, isDigit, lineEnd, matchEnd, quotedEnd, UNTERMINATED } from './lexemes.js'
import { endsStatement, operatorAt, PUNCTUATION, wordToken, type Token } from './tokens.js'

const UNICODE_NAME = /[\p{L}_][\p{L}\p{Nd}_]*/uy
const LINE_COMMENTS = /(?:\/\/[^\n]*[\n\t]*){1,100}/y
const NUMBER =
  /0[xX][\da-fA-F_]*(?:\.[\da-fA-F_]*)?(?:[pP][+-]?[\d_]+)?i?|0[bBoO][\d_]+i?|[\d_]*(?:\.[\d_]*)?(?:[eE][+-]?[\d_]+)?i?/y

/** Reads one token at a time, inserting semicolons as the Go specification says. Comments are skipped. */
export class Scanner {
  token: Token = ';'
  pos = 0
  end = 0
  /** The end of the token before this one, which is the end of the node just parsed. */
  lastEnd = 0

  constructor(readonly text: string) {}

  /** Goes on from `pos`, as if `previous` had ended there. */
  resume(pos: number, previous: Token = ';'): void {
    this.token = previous
    this.end = pos
    this.next()
  }

  /**
   * The common tokens are handled in this one long function on purpose. Split up, it is small enough for V8 to inline
   * into every parser function, and compiling those then costs more than parsing a large repository does.
   */
  next(): void {
    const text = this.text
    const length = text.length
    let pos = (this.lastEnd = this.end)
    let char = 0
    for (; pos < length; pos++) {
      char = text.charCodeAt(pos)
      if (char === Char.SPACE || char === Char.TAB || char === Char.RETURN) continue
      if (char === Char.NEWLINE) {
        if (endsStatement(this.token)) return this.emit(';', pos, pos)
        continue
      }
      if (char !== Char.SLASH) break
      // A run of line comments is skipped in one go, unless a semicolon is due at its first line end.
      if (text.charCodeAt(pos + 1) === Char.SLASH && !endsStatement(this.token)) {
        pos = matchEnd(LINE_COMMENTS, text, pos) - 1
        continue
      }
      const end = commentEnd(text, pos)
      if (end === pos) break
      if (end === UNTERMINATED) return this.emit('invalid', pos, length)
      if (endsStatement(this.token) && text.slice(pos, end).includes('\n')) return this.emit(';', pos, pos)
      pos = end - 1
    }
    if (pos >= length) return this.emit(endsStatement(this.token) ? ';' : 'end of file', pos, pos)

    let end = pos
    while (
      (char >= Char.LOWER_A && char <= Char.LOWER_Z) ||
      (char >= Char.UPPER_A && char <= Char.UPPER_Z) ||
      (char >= Char.ZERO && char <= Char.NINE && end > pos) ||
      char === Char.UNDERSCORE
    ) {
      char = ++end < length ? text.charCodeAt(end) : 0
    }
    if (char > Char.LAST_ASCII) end = matchEnd(UNICODE_NAME, text, pos)
    if (end > pos) {
      this.token = wordToken(text, pos, end)
      this.pos = pos
      this.end = end
      return
    }
    const punctuation = PUNCTUATION[char]
    if (punctuation !== undefined) {
      this.token = punctuation
      this.pos = pos
      this.end = pos + 1
      return
    }

    if (char === Char.QUOTE || char === Char.BACKTICK) return this.scanQuoted('string', pos)
    if (char === Char.APOSTROPHE) return this.scanQuoted('rune', pos)
    if (isDigit(char) || (char === Char.DOT && isDigit(text.charCodeAt(pos + 1)))) return this.scanNumber(pos)
    const operator = operatorAt(text, pos)
    this.emit(operator ?? 'invalid', pos, pos + (operator?.length ?? 1))
  }

  private emit(token: Token, pos: number, end: number): void {
    this.token = token
    this.pos = pos
    this.end = end
  }

  private scanQuoted(token: Token, pos: number): void {
    const end = quotedEnd(this.text, pos)
    if (end === UNTERMINATED) this.emit('invalid', pos, lineEnd(this.text, pos))
    else this.emit(token, pos, end)
  }

  private scanNumber(pos: number): void {
    const end = matchEnd(NUMBER, this.text, pos)
    const raw = this.text.slice(pos, end)
    const isFloat = /^0[xX].*[.pP]|^[\d_]*[.eE]/.test(raw)
    this.emit(raw.endsWith('i') ? 'imaginary' : isFloat ? 'float' : 'int', pos, end)
  }
}
