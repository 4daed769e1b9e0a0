/** Questions about the syntax around a call, for reading what becomes of its error. */
import type { GoFile } from '../../frontend/packages/model.js'
import { codeOf, unitsIn } from '../../frontend/references/units.js'
import type { CallExpr, Expr, Node, Stmt } from '../../frontend/syntax/ast.js'
import { walk } from '../../frontend/syntax/walk.js'

export function calleeName({ fun }: CallExpr): string {
  return fun.kind === 'SelectorExpr' ? fun.sel.name : fun.kind === 'Ident' ? fun.name : ''
}

export function isName(expr: Expr, name: string): boolean {
  return expr.kind === 'Ident' && expr.name === name
}

export function mentions(code: Node, name: string): boolean {
  let found = false
  walk(code, (node) => void (found ||= node.kind === 'Ident' && node.name === name))
  return found
}

/** The syntax nodes that enclose a node, innermost first. */
export function ancestorsOf(file: GoFile, node: Node): Node[] {
  const holds = (outer: Node | undefined): outer is Node => !!outer && outer.pos <= node.pos && node.end <= outer.end
  const code = unitsIn(file).map(codeOf).find(holds)
  const ancestors: Node[] = []
  if (code) walk(code, (inner) => inner !== node && holds(inner) && ancestors.unshift(inner) > 0)
  return ancestors
}

/** The statements that come after the first of these nodes in its function. Each node encloses the one before. */
export function statementsAfter(nodes: readonly Node[]): Stmt[] {
  const after: Stmt[] = []
  for (const [i, node] of nodes.entries()) {
    const inner = nodes[i - 1]
    if (node.kind === 'FuncLit') break
    if ((node.kind === 'IfStmt' || node.kind === 'SwitchStmt') && inner && node.init === inner) after.push(node)
    const list = node.kind === 'BlockStmt' ? node.list : node.kind === 'CaseClause' ? node.body : []
    if (inner) after.push(...list.filter(({ pos }) => pos >= inner.end))
  }
  return after
}
