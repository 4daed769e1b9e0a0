import { ts } from 'ts-morph'
import { append, firstIndexWhere } from '../../util/collections.js'

/** Visits in source order, with no recursion. Returning false skips a node's children. */
export function walk(start: ts.Node, visit: (node: ts.Node) => boolean | undefined): void {
  const pending = [start]
  const children: ts.Node[] = []
  const collect = (child: ts.Node): undefined => void children.push(child)
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue
    ts.forEachChild(node, collect)
    for (let child = children.pop(); child; child = children.pop()) pending.push(child)
  }
}

/** Every node of a kind at or below `root`, in source order. */
export function descendants<N extends ts.Node>(start: ts.Node, test: (node: ts.Node) => node is N): N[] {
  const found: N[] = []
  walk(start, (node) => void (test(node) && found.push(node)))
  return found
}

/** How many of some nodes, which are in source order and do not nest, end at or before an offset. */
export function countBefore(nodes: readonly ts.Node[], offset: number): number {
  return firstIndexWhere(nodes, ({ end }) => end > offset)
}

/** An expression without what has no effect on its value: brackets, casts, `!` and `await`. */
export function unwrap(expression: ts.Node): ts.Node {
  let node = expression
  for (;;) {
    switch (node.kind) {
      case ts.SyntaxKind.ParenthesizedExpression:
      case ts.SyntaxKind.AsExpression:
      case ts.SyntaxKind.SatisfiesExpression:
      case ts.SyntaxKind.TypeAssertionExpression:
      case ts.SyntaxKind.NonNullExpression:
      case ts.SyntaxKind.AwaitExpression:
      case ts.SyntaxKind.ExpressionWithTypeArguments:
        node = (node as ts.ParenthesizedExpression).expression
        break
      default:
        return node
    }
  }
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  const { modifiers } = node as ts.HasModifiers
  if (modifiers) for (const modifier of modifiers) if (modifier.kind === kind) return true
  return false
}

export function isStatic(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.StaticKeyword)
}

export function decoratorsOn(node: ts.Node): readonly ts.Decorator[] {
  return (node as ts.HasDecorators).modifiers?.filter(ts.isDecorator) ?? []
}

/** The text of a name that is not computed. */
export function plainName(name: ts.Node | undefined): string | undefined {
  if (!name) return undefined
  if (ts.isIdentifier(name)) return name.text
  return ts.isPrivateIdentifier(name) || ts.isStringLiteralLike(name) || ts.isNumericLiteral(name)
    ? name.text
    : undefined
}

/** The variables that a name or a destructuring pattern declares. */
export function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text]
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []))
}

/** `a` in `a.b[c].d`. */
export function leftmostName(expression: ts.Node): string | undefined {
  let node = unwrap(expression)
  while (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) node = unwrap(node.expression)
  return ts.isIdentifier(node) ? node.text : undefined
}

/** Whether an identifier reads a variable, as against naming a declaration or a property. */
export function isReference(name: ts.Identifier): boolean {
  const parent = name.parent as ts.Node & { readonly name?: ts.Node; readonly propertyName?: ts.Node }
  return ts.isShorthandPropertyAssignment(parent) || (parent.name !== name && parent.propertyName !== name)
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false
  const { kind } = node.operatorToken
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment
}

export function constructorOf(node: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return node.members.find(
    (member): member is ts.ConstructorDeclaration => ts.isConstructorDeclaration(member) && !!member.body,
  )
}

/** The names of the declarations around a node, outermost first: `TYPES.Roster`. */
export function declaredName(node: ts.Node): string {
  const names: string[] = []
  for (let outer = node.parent; !ts.isSourceFile(outer); outer = outer.parent) {
    const name = ts.isPropertyAccessExpression(outer) ? undefined : plainName((outer as ts.NamedDeclaration).name)
    if (name !== undefined) names.push(name)
  }
  return names.reverse().join('.')
}

/** The names that a list of statements declares, each with its declarations. Imports are not among them. */
export function declarationsIn(statements: readonly ts.Statement[]): Map<string, ts.Node[]> {
  const found = new Map<string, ts.Node[]>()
  for (const statement of statements) {
    if (ts.isVariableStatement(statement)) {
      for (const declaration of statement.declarationList.declarations) {
        for (const name of boundNames(declaration.name)) append(found, name, declaration)
      }
    } else if (ts.isExportAssignment(statement)) {
      append(found, 'default', statement)
    } else if (!ts.isImportEqualsDeclaration(statement) || !ts.isExternalModuleReference(statement.moduleReference)) {
      const { name } = statement as ts.Node as ts.NamedDeclaration
      if (name && ts.isIdentifier(name)) append(found, name.text, statement)
      else if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) append(found, 'default', statement)
    }
  }
  return found
}

export function isTypeDeclaration(node: ts.Node): boolean {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)
}

/** The text of a `catch` that ends the program, reports the error, hands it on or fails the request. */
const GIVES_UP = /throw|exit|error|fatal|\b(next|reject)\(\w|\.(status|sendStatus|code)\([45]/i

/** Whether a call is the only statement of a `try` whose `catch` carries on. Its author expects that it may fail. */
export function isCaught(node: ts.Node): boolean {
  const statement = ts.findAncestor(node, (outer) => ts.isStatement(outer) || ts.isFunctionLike(outer))
  const block = statement?.parent
  if (!block || !ts.isBlock(block) || block.statements.length > 1 || !ts.isTryStatement(block.parent)) return false
  const { tryBlock, catchClause } = block.parent
  return tryBlock === block && catchClause !== undefined && !GIVES_UP.test(catchClause.block.getText())
}

/** The expressions that a function may return. */
export function returnedExpressions(callee: ts.FunctionLikeDeclaration): ts.Node[] {
  const { body } = callee
  if (!body || !ts.isBlock(body)) return body ? [body] : []
  return descendants(body, ts.isReturnStatement)
    .filter((statement) => ts.findAncestor(statement, ts.isFunctionLike) === callee)
    .flatMap(({ expression }) => expression ?? [])
}
