import type { Span } from '../../../go/syntax/ast.js'

export interface Comment extends Span {
  readonly text: string
}

const LITERAL_OR_COMMENT = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`|\/\/[^\n]*|\/\*[^]*?\*\//g
const DIRECTIVE = /^\/\/(?:line |extern |export |[a-z0-9]+:[a-z0-9])/

/** The comments of one file, by what they touch. */
export class Comments {
  readonly all: readonly Comment[]
  /** Each comment, by the offset of whatever follows it. */
  private readonly before = new Map<number, Comment>()
  private readonly startingAt = new Map<number, Comment>()

  constructor(private readonly text: string) {
    this.all = [...text.matchAll(LITERAL_OR_COMMENT)]
      .filter(([match]) => match.startsWith('/'))
      .map(({ 0: match, index }) => ({ pos: index, end: index + match.length, text: match.trimEnd() }))
    for (const comment of this.all) {
      this.startingAt.set(comment.pos, comment)
      this.before.set(this.skip(comment.end, /[ \t]*\n?[ \t]*/y), comment)
    }
  }

  /** The doc comment: the run of comments that ends on the line above the node. */
  above(node: Span): Comment[] {
    const run: Comment[] = []
    for (let next = this.before.get(node.pos); next; next = this.before.get(next.pos)) run.push(next)
    run.reverse()
    const first = run.findIndex((comment) => this.startsLine(comment.pos))
    return first >= 0 && this.startsLine(node.pos) ? run.slice(first) : []
  }

  /** The comments that end the node's last line. */
  beside(node: Span): Comment[] {
    const run: Comment[] = []
    let offset = this.skip(node.end, /[ \t;]*/y)
    for (let next = this.startingAt.get(offset); next; next = this.startingAt.get(offset)) {
      run.push(next)
      offset = this.skip(next.end, /[ \t]*/y)
    }
    return (this.text[offset] ?? '\n') === '\n' ? run : []
  }

  /** The offset of the first token at or after `offset` that is not a comma or a semicolon. */
  tokenAfter(offset: number): number {
    for (;;) {
      offset = this.skip(offset, /[\s,;]*/y)
      const comment = this.startingAt.get(offset)
      if (!comment) return offset
      offset = comment.end
    }
  }

  private startsLine(offset: number): boolean {
    return this.text.slice(this.text.lastIndexOf('\n', offset - 1) + 1, offset).trim() === ''
  }

  private skip(offset: number, pattern: RegExp): number {
    pattern.lastIndex = offset
    return offset + (pattern.exec(this.text)?.[0].length ?? 0)
  }
}

/** A top-level doc comment as gofmt leaves it. One with lists or code blocks is taken to be formatted already. */
export function tidyDoc(doc: readonly Comment[]): string[] {
  const lines = doc.map((comment) => comment.text)
  if (lines.some((line) => !line.startsWith('//') || /^\/\/(?:\t| \s)/.test(line))) return lines
  const directives = lines.filter((line) => DIRECTIVE.test(line))
  const prose = lines
    .filter((line) => !DIRECTIVE.test(line))
    .map((line) => line.slice(2).trim())
    .join('\n')
    .trim()
    .replace(/\n{3,}/g, '\n\n')
  if (prose === '') return directives
  const paragraphs = prose.split('\n').map((line) => `// ${line}`.trimEnd())
  return directives.length > 0 ? [...paragraphs, '//', ...directives] : paragraphs
}
