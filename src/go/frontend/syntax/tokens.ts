import type { AssignOperator, BasicLit, BinaryOperator, UnaryOperator } from './ast.js'

// prettier-ignore
const KEYWORDS = [
  'break', 'case', 'chan', 'const', 'continue', 'default', 'defer', 'else', 'fallthrough', 'for', 'func', 'go', 'goto',
  'if', 'import', 'interface', 'map', 'package', 'range', 'return', 'select', 'struct', 'switch', 'type', 'var',
] as const

type Keyword = (typeof KEYWORDS)[number]
type Punctuation = '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' | ':' | '.' | '...' | '++' | '--'
type Operator = Punctuation | AssignOperator | BinaryOperator | UnaryOperator

/** An `invalid` token is an error only once the parser reaches it, so the declaration before it is kept. */
export type Token = Keyword | Operator | BasicLit['type'] | 'name' | 'end of file' | 'invalid'

// prettier-ignore
const OPERATORS_LONGEST_FIRST: readonly Operator[] = [
  '<<=', '>>=', '&^=', '...',
  '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', ':=', '&&', '||', '<-', '++', '--', '==', '!=', '<=', '>=', '<<', '>>', '&^',
  '+', '-', '*', '/', '%', '&', '|', '^', '<', '>', '=', '!', '~', '(', ')', '[', ']', '{', '}', ',', ';', ':', '.',
]

function byFirstChar<T extends Token>(tokens: readonly T[]): readonly (readonly T[])[] {
  return Array.from({ length: 128 }, (_, char) => tokens.filter((token) => token.charCodeAt(0) === char))
}

const KEYWORDS_BY_FIRST_CHAR = byFirstChar(KEYWORDS)
const OPERATORS_BY_FIRST_CHAR = byFirstChar(OPERATORS_LONGEST_FIRST)

/** By character code, the tokens that are one character which begins no longer token. */
export const PUNCTUATION: readonly (Token | undefined)[] = OPERATORS_BY_FIRST_CHAR.map((tokens) =>
  tokens.length === 1 ? tokens[0] : undefined,
)

function restMatches(token: Token, text: string, pos: number): boolean {
  for (let index = 1; index < token.length; index++) {
    if (text.charCodeAt(pos + index) !== token.charCodeAt(index)) return false
  }
  return true
}

/** The token for the word between two offsets. */
export function wordToken(text: string, pos: number, end: number): Token {
  const candidates = KEYWORDS_BY_FIRST_CHAR[text.charCodeAt(pos)]
  if (candidates === undefined) return 'name'
  for (let index = 0; index < candidates.length; index++) {
    const keyword = candidates[index]
    if (keyword?.length === end - pos && restMatches(keyword, text, pos)) return keyword
  }
  return 'name'
}

export function operatorAt(text: string, pos: number): Token | undefined {
  const candidates = OPERATORS_BY_FIRST_CHAR[text.charCodeAt(pos)]
  if (candidates === undefined) return undefined
  for (let index = 0; index < candidates.length; index++) {
    const operator = candidates[index]
    if (operator !== undefined && restMatches(operator, text, pos)) return operator
  }
  return undefined
}

/** Whether a line end after this token is a semicolon. */
// prettier-ignore
export function endsStatement(token: Token): boolean {
  switch (token) {
    case 'name': case ')': case '}': case 'string': case ']': case 'int': case 'float': case 'imaginary': case 'rune':
    case 'return': case 'break': case 'continue': case 'fallthrough': case '++': case '--':
      return true
    default:
      return false
  }
}

/** From 1 for `||` to 5 for `*`; 0 for a token that is no binary operator. */
// prettier-ignore
export function precedence(token: Token): number {
  switch (token) {
    case ',': case ')': case ';': return 0
    case '||': return 1
    case '&&': return 2
    case '==': case '!=': case '<': case '<=': case '>': case '>=': return 3
    case '+': case '-': case '|': case '^': return 4
    case '*': case '/': case '%': case '<<': case '>>': case '&': case '&^': return 5
    default: return 0
  }
}

export function isAssignOperator(token: Token): token is AssignOperator {
  return token.endsWith('=') && precedence(token) === 0
}

// prettier-ignore
export function startsType(token: Token): boolean {
  switch (token) {
    case 'name': case '*': case '[': case '(': case 'func': case 'map': case 'struct': case 'interface': case 'chan':
    case '<-':
      return true
    default:
      return false
  }
}
