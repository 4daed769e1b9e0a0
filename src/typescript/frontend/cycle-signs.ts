import { ts } from 'ts-morph'
import type { Site } from './project.js'
import { lastName } from './symbols/resolved-symbol.js'

const NAMES_CYCLE =
  /circular(?![ -]?(buffer|queue|list|array|progress))|\bcyclic|\b(dependency|import|DI|module|injection|a) cycles?\b|循环(依赖|引用)/i
const TIMER = /^(setTimeout|setImmediate|queueMicrotask|nextTick)$/

/**
 * Whether the author shows that a look-up is late because of a cycle, which may run through code that no graph has (H16).
 * A comment says so, or a constructor puts the look-up off until everything has been built.
 */
export function showsCycle({ module: { syntax }, node }: Site): boolean {
  const member = ts.findAncestor(node, (outer) => ts.isClassElement(outer) || ts.isSourceFile(outer.parent ?? outer))
  const isSign = (outer: ts.Node): boolean | 'quit' => {
    if (outer === member?.parent || ts.isSourceFile(outer)) return 'quit'
    if (ts.isCallExpression(outer) && TIMER.test(lastName(outer.expression) ?? ''))
      return member !== undefined && ts.isConstructorDeclaration(member)
    return commentsOn(syntax, outer).some((comment) => NAMES_CYCLE.test(comment))
  }
  return ts.findAncestor(node, isSign) !== undefined
}

function commentsOn({ text }: ts.SourceFile, node: ts.Node): string[] {
  const end = text[node.end] === ',' ? node.end + 1 : node.end
  const ranges = [ts.getLeadingCommentRanges(text, node.pos), ts.getTrailingCommentRanges(text, end)]
  return ranges.flatMap((list) => list ?? []).map((range) => text.slice(range.pos, range.end))
}
