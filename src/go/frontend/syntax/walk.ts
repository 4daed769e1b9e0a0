import type { Expr, Node } from './ast.js'

type Part = Node | readonly Node[] | undefined

/** A node's parts, in source order. */
// prettier-ignore
function partsOf(node: Node): readonly Part[] | undefined {
  switch (node.kind) {
    case 'Ident': case 'BasicLit': return undefined
    case 'SelectorExpr': return [node.x, node.sel]
    case 'CallExpr': return [node.fun, node.args]
    case 'Field': return [node.names, node.type, node.tag]
    case 'StarExpr': case 'UnaryExpr': case 'ExprStmt': case 'ParenExpr': case 'IncDecStmt': return [node.x]
    case 'BlockStmt': return node.list
    case 'AssignStmt': return [node.lhs, node.rhs]
    case 'BinaryExpr': return [node.x, node.y]
    case 'KeyValueExpr': case 'MapType': return [node.key, node.value]
    case 'ReturnStmt': return node.results
    case 'IfStmt': return [node.init, node.cond, node.body, node.else]
    case 'CompositeLit': return [node.type, node.elements]
    case 'FuncType': return [node.params, node.results]
    case 'FuncDecl': return [node.receiver, node.name, node.typeParams, node.type, node.body?.block]
    case 'FuncLit': return [node.type, node.body]
    case 'IndexExpr': return [node.x, node.indices]
    case 'SliceExpr': return [node.x, node.low, node.high, node.max]
    case 'TypeAssertExpr': return [node.x, node.type]
    case 'Ellipsis': case 'ChanType': return [node.element]
    case 'ArrayType': return [node.length, node.element]
    case 'StructType': return node.fields
    case 'InterfaceType': return node.elements
    case 'DeclStmt': return [node.decl]
    case 'LabeledStmt': return [node.label, node.stmt]
    case 'SendStmt': return [node.chan, node.value]
    case 'GoStmt': case 'DeferStmt': return [node.call]
    case 'BranchStmt': return [node.label]
    case 'CaseClause': return [node.list, node.body]
    case 'SwitchStmt': return [node.init, node.tag, node.clauses]
    case 'TypeSwitchStmt': return [node.init, node.binding, node.x, node.clauses]
    case 'CommClause': return [node.comm, node.body]
    case 'SelectStmt': return node.clauses
    case 'ForStmt': return [node.init, node.cond, node.post, node.body]
    case 'RangeStmt': return [node.key, node.value, node.x, node.body]
    case 'ImportSpec': return [node.name]
    case 'ValueSpec': return [node.names, node.type, node.values]
    case 'TypeSpec': return [node.name, node.typeParams, node.type]
    case 'ValueDecl': case 'TypeDecl': return node.specs
  }
}

function isList(part: Node | readonly Node[]): part is readonly Node[] {
  return Array.isArray(part)
}

/** A node's children, in source order. For a function this parses its body. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = []
  for (const part of partsOf(node) ?? []) {
    if (part === undefined) continue
    if (isList(part)) for (const child of part) children.push(child)
    else children.push(part)
  }
  return children
}

/** Visits in source order, parents first, with no recursion. Return `false` to skip a node's children. */
export function walk(start: Node, visit: (node: Node, parent: Node | undefined) => unknown): void {
  const nodes = [start]
  const parents: Node[] = []
  for (let node = nodes.pop(); node !== undefined; node = nodes.pop()) {
    const parts = visit(node, parents.pop()) === false ? undefined : partsOf(node)
    if (!parts) continue
    // The last child goes on the stack first.
    for (let i = parts.length - 1; i >= 0; i--) {
      const part = parts[i]
      if (part === undefined) continue
      if (isList(part)) for (let j = part.length - 1; j >= 0; j--) nodes.push(part[j] as Node)
      else nodes.push(part)
    }
    while (parents.length < nodes.length) parents.push(node)
  }
}

export function unparen(expr: Expr): Expr {
  while (expr.kind === 'ParenExpr') expr = expr.x
  return expr
}

export function isNil(expr: Expr | undefined): boolean {
  return expr?.kind === 'Ident' && expr.name === 'nil'
}
