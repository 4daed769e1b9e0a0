import type { IgnoreComment } from '../../../model/analysis.js'
import type { FileHeader, Node, SourceFile, Span } from './ast.js'
import { lineStart, stepOver } from './lexemes.js'
import { firstIndexWhere } from '../../../util/collections.js'
import { lineOf, locate, textOf } from './position.js'
import { Scanner } from './scanner.js'
import { childrenOf } from './walk.js'

const IGNORE_MARK = /di-check:ignore|dicheck/
const DECLARATIONS: ReadonlySet<Node['kind']> = new Set([
  'FuncDecl',
  'ValueDecl',
  'TypeDecl',
  'ValueSpec',
  'TypeSpec',
  'Field',
  'DeclStmt',
  'AssignStmt',
])

/** The comments between two offsets. `from` must not be inside a literal or comment. */
export function commentsIn(text: string, from: number = 0, to: number = text.length): Span[] {
  const comments: Span[] = []
  const opener = /["'`]|\/[/*]/g
  opener.lastIndex = from
  for (let match = opener.exec(text); match && match.index < to; match = opener.exec(text)) {
    opener.lastIndex = stepOver(text, match.index)
    if (match[0].startsWith('/')) comments.push({ pos: match.index, end: opener.lastIndex })
  }
  return comments
}

function withoutDelimiters(comment: string): string {
  return comment.startsWith('//') ? comment.slice(2) : comment.slice(2).replace(/\*\/$/, '')
}

function startsItsLine(text: string, pos: number): boolean {
  let before = pos - 1
  while (text[before] === ' ' || text[before] === '\t') before--
  return before < 0 || text[before] === '\n'
}

/**
 * The start of the block comment that ends at `end`, or -1 if it does not start its line. The comment's own text may
 * contain another opener.
 */
function blockCommentStart(text: string, end: number): number {
  const earlierClose = text.lastIndexOf('*/', end - 4)
  for (let pos = text.lastIndexOf('/*', end - 4); pos > earlierClose; pos = text.lastIndexOf('/*', pos - 1)) {
    if (startsItsLine(text, pos)) return pos
  }
  return -1
}

/** The comments that stand directly above a node, with no blank line between. */
export function docCommentSpans(file: FileHeader, node: Span): Span[] {
  const { text } = file
  const spans: Span[] = []
  if (!startsItsLine(text, node.pos)) return spans
  for (let below = lineStart(text, node.pos); below > 0;) {
    const start = lineStart(text, below - 1)
    const line = text.slice(start, below - 1).trimEnd()
    const isLineComment = line.trimStart().startsWith('//')
    if (!isLineComment && !line.endsWith('*/')) break
    const end = start + line.length
    const pos = isLineComment ? text.indexOf('//', start) : blockCommentStart(text, end)
    if (pos < 0) break
    spans.push({ pos, end })
    below = lineStart(text, pos)
  }
  return spans.reverse()
}

/** The lines of the comment directly above a node, without `//`, `/*` and its closer. Spaces are kept. */
export function docComment(file: FileHeader, node: Span): string[] {
  return docCommentSpans(file, node).flatMap((span) => withoutDelimiters(textOf(file, span)).split('\n'))
}

export function mayHaveIgnoreComments(text: string): boolean {
  return IGNORE_MARK.test(text)
}

export function ignoreComments(file: SourceFile): IgnoreComment[] {
  if (!mayHaveIgnoreComments(file.text)) return []
  const code = new Scanner(file.text)
  const found: IgnoreComment[] = []
  for (const comment of commentsIn(file.text)) {
    const written = textOf(file, comment)
    if (!IGNORE_MARK.test(written)) continue
    if (code.pos < comment.end) code.resume(comment.end)
    const at = locate(file, comment)
    const standsAlone = startsItsLine(file.text, comment.pos)
    const lastLine = lineOf(file, standsAlone ? coveredEnd(file, code.pos) : comment.end)
    found.push({ text: withoutDelimiters(written), at, firstLine: at.line, lastLine })
  }
  return found
}

/** The end of the declaration that starts on the line of code at `pos`, or else `pos`. */
function coveredEnd(file: SourceFile, pos: number): number {
  const line = lineOf(file, pos)
  let node: Node | undefined = firstEndingAfter(file.decls, pos)
  while (node && lineOf(file, node.pos) <= line) {
    if (node.pos >= pos) return DECLARATIONS.has(node.kind) ? node.end : pos
    node = firstEndingAfter(childrenOf(node), pos)
  }
  return pos
}

function firstEndingAfter(nodes: readonly Node[], pos: number): Node | undefined {
  return nodes[firstIndexWhere(nodes, (node) => node.end > pos)]
}
