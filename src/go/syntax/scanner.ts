import { Char, commentEnd, isAsciiLetter, isDigit, lineEnd, quotedEnd, UNTERMINATED } from './lexemes.js'
import { endsStatement, operatorAt, wordToken, type Token } from './tokens.js'

const UNICODE_NAME = /[\p{L}_][\p{L}\p{Nd}_]*/uy
const NUMBER =
  /0[xX][\da-fA-F_]*(?:\.[\da-fA-F_]*)?(?:[pP][+-]?[\d_]+)?i?|0[bBoO][\d_]+i?|[\d_]*(?:\.[\d_]*)?(?:[eE][+-]?[\d_]+)?i?/y

function matchEnd(pattern: RegExp, text: string, pos: number): number {
  pattern.lastIndex = pos
  return pattern.test(text) ? pattern.lastIndex : pos
}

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

  next(): void {
    const text = this.text
    let pos = (this.lastEnd = this.end)
    while (pos < text.length) {
      const char = text.charCodeAt(pos)
      if (char === Char.Space || char === Char.Tab || char === Char.Return) pos++
      else if (char === Char.Newline) {
        if (endsStatement(this.token)) return this.emit(';', pos, pos)
        pos++
      } else if (char === Char.Slash) {
        const end = commentEnd(text, pos)
        if (end === pos) return this.scanOperator(pos)
        if (end === UNTERMINATED) return this.emit('invalid', pos, text.length)
        if (endsStatement(this.token) && text.slice(pos, end).includes('\n')) return this.emit(';', pos, pos)
        pos = end
      } else return this.scanToken(char, pos)
    }
    this.emit(endsStatement(this.token) ? ';' : 'end of file', pos, pos)
  }

  private emit(token: Token, pos: number, end: number): void {
    this.token = token
    this.pos = pos
    this.end = end
  }

  private scanToken(char: number, pos: number): void {
    if (isAsciiLetter(char) || char > Char.LastAscii) this.scanWord(pos)
    else if (char === Char.Quote || char === Char.Backtick) this.scanQuoted('string', pos)
    else if (char === Char.Apostrophe) this.scanQuoted('rune', pos)
    else if (isDigit(char) || (char === Char.Dot && isDigit(this.text.charCodeAt(pos + 1)))) this.scanNumber(pos)
    else this.scanOperator(pos)
  }

  private scanWord(pos: number): void {
    const text = this.text
    let end = pos
    for (; end < text.length; end++) {
      const char = text.charCodeAt(end)
      if (isAsciiLetter(char) || isDigit(char)) continue
      if (char > Char.LastAscii) end = matchEnd(UNICODE_NAME, text, pos)
      break
    }
    if (end === pos) this.emit('invalid', pos, pos + 1)
    else this.emit(wordToken(text, pos, end), pos, end)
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

  private scanOperator(pos: number): void {
    const operator = operatorAt(this.text, pos)
    this.emit(operator ?? 'invalid', pos, pos + (operator?.length ?? 1))
  }
}
