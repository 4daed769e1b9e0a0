import { ts } from 'ts-morph'
import { cached } from '../../../util/collections.js'
import type { Site, SourceModule } from '../../frontend/project.js'
import { isCaught, plainName, unwrap } from '../../frontend/syntax.js'

export type Call = Site<ts.CallExpression | ts.NewExpression>

export function calleeName({ expression }: ts.CallExpression | ts.NewExpression): string {
  const callee = unwrap(expression)
  return plainName(ts.isPropertyAccessExpression(callee) ? callee.name : callee) ?? ''
}

/** A set of sites. Two files with equal text share their syntax nodes, so a site is identified by its file too. */
export class SiteSet {
  private readonly spans = new Map<SourceModule, Set<number>>()

  /** Returns whether the site was not in the set yet. */
  add(site: Site): boolean {
    const spans = cached(this.spans, site.module, () => new Set<number>())
    const { size } = spans
    return spans.add(spanOf(site)).size > size
  }

  has(site: Site): boolean {
    return this.spans.get(site.module)?.has(spanOf(site)) ?? false
  }
}

/** One number for where a node starts and ends. */
function spanOf({ module, node }: Site): number {
  return node.pos * (module.syntax.end + 1) + node.end
}

/**
 * Whether the program must be able to start without a step: it stands in an `if` with no `else`, or in a `try` that
 * carries on. A condition inside a loop picks elements, and does not make the loop optional.
 */
export function isOptionalStep(node: ts.Node, isCertain: boolean): boolean {
  if (isCaught(node)) return true
  const around = (test: (outer: ts.Node) => boolean): boolean =>
    ts.findAncestor(node, (outer) => (ts.isFunctionLike(outer) ? 'quit' : test(outer))) !== undefined
  const isLoneBranch = ({ parent, pos }: ts.Node): boolean =>
    ts.isIfStatement(parent) && !parent.elseStatement && parent.thenStatement.pos === pos
  return (
    !isCertain &&
    around((outer) => !ts.isSourceFile(outer) && isLoneBranch(outer)) &&
    !around((outer) => ts.isIterationStatement(outer, false))
  )
}

/** The pattern that matches just the names that another one lists. */
export function wholly(names: RegExp): RegExp {
  return new RegExp(`^(${names.source})$`)
}

/** The names of the methods that look a token up, in any of the libraries. */
export const LOOK_UPS = /(try)?([gG]et|[rR]esolve)(All|Many)?(Named|Tagged)?(Async)?/

/** Whether a function takes nothing and only hands out the result of a look-up, as `() => container.get(Mailer)` does. */
export function isAccessor({ parameters, body }: ts.FunctionLikeDeclaration): boolean {
  if (!body || parameters.length > 0) return false
  const [first] = ts.isBlock(body) ? body.statements : []
  const result = ts.isBlock(body) ? first && ts.isReturnStatement(first) && first.expression : body
  const call = result && unwrap(result)
  return Boolean(call && ts.isCallExpression(call) && wholly(LOOK_UPS).test(calleeName(call)))
}
