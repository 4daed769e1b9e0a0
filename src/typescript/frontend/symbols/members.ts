import { ts } from 'ts-morph'
import { constructorOf, descendants, isAssignment, isStatic } from '../syntax.js'

/** What a class, interface, object type or object literal declares itself, with its parameter properties. */
export function membersOf(node: ts.Node): readonly ts.NamedDeclaration[] {
  if (ts.isObjectLiteralExpression(node)) return node.properties
  if (ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node)) return node.members
  if (!ts.isClassLike(node)) return []
  const parameters = constructorOf(node)?.parameters ?? []
  return [...node.members.filter((member) => member.name), ...parameters.filter(isParameterProperty)]
}

export function isParameterProperty(node: ts.Node): boolean {
  return ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent)
}

export function isMethod(member: ts.Node): boolean {
  if (ts.isMethodDeclaration(member) || ts.isMethodSignature(member)) return true
  const { type, initializer } = member as ts.PropertyDeclaration
  return [type, initializer].some((part) => part !== undefined && ts.isFunctionLike(part))
}

/**
 * Picks a member that is not inherited, from the owner's members of that name. In JavaScript, `this.name = …` in the
 * constructor declares a field too.
 */
export function ownMember(
  owner: ts.Node,
  name: string,
  namesakes: readonly ts.Node[],
  wantsStatic: boolean,
): ts.Node | undefined {
  const named = namesakes.filter((one) => isStatic(one) === wantsStatic)
  const found = named.find((one) => 'body' in one && one.body) ?? named[0]
  const isScript = (owner.flags & ts.NodeFlags.JavaScriptFile) !== 0
  const constructor = !found && isScript && !wantsStatic && ts.isClassLike(owner) ? constructorOf(owner) : undefined
  return constructor ? descendants(constructor, isAssignment).find(({ left }) => fieldOfThis(left) === name) : found
}

/** `name` in `this.name`. */
export function fieldOfThis(node: ts.Node): string | undefined {
  const isField = ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword
  return isField ? node.name.text : undefined
}

/** The member of a class or object literal that binds `this` at a node. */
export function memberAround(node: ts.Node): ts.Node | undefined {
  const found = ts.findAncestor(
    node.parent,
    (outer) => (ts.isFunctionLike(outer) && !ts.isArrowFunction(outer)) || ts.isClassElement(outer),
  )
  return found && (ts.isClassLike(found.parent) || ts.isObjectLiteralExpression(found.parent)) ? found : undefined
}

/** The types after `extends`, or after `implements`. */
export function heritageOf(node: ts.Node, keyword: ts.SyntaxKind): readonly ts.ExpressionWithTypeArguments[] {
  const clauses = ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? node.heritageClauses : undefined
  return clauses?.find(({ token }) => token === keyword)?.types ?? []
}
