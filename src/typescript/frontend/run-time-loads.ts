import { ts } from 'ts-morph'
import { boundNames, descendants, isAssignment, leftmostName, unwrap } from './syntax.js'

/**
 * The calls of `import()` and `require()` from which the token of a look-up may come. There are none unless the member
 * or top-level statement that makes the look-up also gives the token's name its value:
 *
 *     const { Exporter } = await import('./exporter')
 *     injector.get(Exporter)
 */
export function loadsOfToken(lookUp: ts.Node): ts.CallExpression[] {
  const token = ts.isCallExpression(lookUp) ? lookUp.arguments[0] : undefined
  const member = ts.findAncestor(lookUp, (outer) => ts.isClassElement(outer) || ts.isSourceFile(outer.parent ?? outer))
  if (!token || !member) return []
  const inline = descendants(token, isLoad)
  if (inline.length > 0) return inline
  const name = leftmostName(unwrap(token))
  const givesValue = (node: ts.Node): node is ts.Node => name !== undefined && namesFilledBy(node).includes(name)
  return descendants(member, givesValue).length > 0 ? descendants(member, isLoad) : []
}

function isLoad(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node)) return false
  const callee = node.expression
  return callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === 'require')
}

function namesFilledBy(node: ts.Node): string[] {
  if (ts.isVariableDeclaration(node) || ts.isParameter(node)) return boundNames(node.name)
  return isAssignment(node) ? descendants(node.left, ts.isIdentifier).map(({ text }) => text) : []
}
