import { ts } from 'ts-morph'
import { outermost } from '../../frontend/symbols/resolved-symbol.js'
import { fieldOfThis } from '../../frontend/symbols/members.js'
import type { NameResolver } from '../../frontend/symbols/name-resolver.js'
import type { Site } from '../../frontend/project.js'
import { countBefore, descendants, isAssignment, isReference, plainName, walk } from '../../frontend/syntax.js'
import { accessOn, callOf } from './functions.js'

const LOADS = /\b(require|import)\(/

/** The names that the code under a node reads or writes when it runs. Types and decorators are left out. */
export function valueNamesIn(root: ts.Node, isWanted: (name: string) => boolean = () => true): ts.Identifier[] {
  const found: ts.Identifier[] = []
  walk(root, (node) => {
    if (!ts.isIdentifier(node)) return !isLeftOut(node)
    if (isWanted(node.text) && isReference(node)) found.push(node)
    return false
  })
  return found
}

/** The same for a large node, such as a class or a file. Few names are wanted, so it starts from those and looks up. */
export function valueNamesAt({ module, node: root }: Site, isWanted: (name: string) => boolean): ts.Identifier[] {
  const { identifiers } = module
  const isInCode = (name: ts.Node): boolean =>
    !ts.findAncestor(name, (outer) => (outer === root.parent ? 'quit' : isLeftOut(outer)))
  return identifiers
    .slice(countBefore(identifiers, root.pos), countBefore(identifiers, root.end))
    .filter((name) => isWanted(name.text) && isReference(name) && isInCode(name))
}

function isLeftOut(node: ts.Node): boolean {
  return ts.isTypeNode(node) || ts.isDecorator(node) || ts.isImportDeclaration(node)
}

/** The value names under a node that may refer to a module-level declaration or an import. */
export function outerNamesIn(names: NameResolver, { module, node }: Site): ts.Identifier[] {
  const loadsLate = LOADS.test(module.syntax.text.slice(node.pos, node.end))
  return loadsLate ? valueNamesIn(node) : valueNamesAt({ module, node }, (name) => names.isAtTopLevel(module, name))
}

/** The uses of a parameter or a local variable. */
export function mentionsOfLocal(names: NameResolver, declaration: ts.NamedDeclaration): ts.Identifier[] {
  const scope = ts.findAncestor(declaration, (outer) => ts.isFunctionLike(outer) || ts.isBlock(outer))
  const text = plainName(declaration.name)
  return scope ? valueNamesIn(scope, (name) => name === text).filter((name) => names.local(name) === declaration) : []
}

/** `this.name`, and `name` in `const { name } = this`, anywhere in a class. */
export function mentionsOfField(owner: ts.Node, name: string): ts.Node[] {
  const isThis = (node: ts.Node): node is ts.ThisExpression => node.kind === ts.SyntaxKind.ThisKeyword
  return descendants(owner, isThis).flatMap((self) => readsOf(self, name))
}

/** Where a property of an expression is read: by a dot, or by an element of a pattern. */
export function readsOf(expression: ts.Node, name?: string): (ts.PropertyAccessExpression | ts.BindingElement)[] {
  const access = accessOn(expression)
  const { parent } = outermost(expression)
  const pattern = ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name) ? parent.name : undefined
  const reads = access ? [access] : [...(pattern?.elements ?? [])]
  return reads.filter((read) => name === undefined || nameRead(read) === name)
}

export function elementsOf(pattern: ts.BindingPattern): ts.BindingElement[] {
  return [...pattern.elements].filter(ts.isBindingElement)
}

export function nameRead(read: ts.PropertyAccessExpression | ts.BindingElement): string | undefined {
  return plainName(ts.isBindingElement(read) ? (read.propertyName ?? read.name) : read.name)
}

export function isAssigned(expression: ts.Node): boolean {
  const node = outermost(expression)
  return isAssignment(node.parent) && node.parent.left === node
}

/** The field that `this.name = value` fills, given the value. */
export function fieldFilledBy({ parent }: ts.Node): string | undefined {
  return isAssignment(parent) ? fieldOfThis(parent.left) : undefined
}

/** The names of the methods that are called on a value or its properties, here or through a local variable. */
export function methodsCalledOn(names: NameResolver, value: ts.Node): string[] {
  const { parent } = outermost(value)
  const copies = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? mentionsOfLocal(names, parent) : []
  return [value, ...copies].flatMap((mention) => {
    let access = accessOn(mention)
    while (access && !callOf(access)) access = accessOn(access)
    return access?.name.text ?? []
  })
}
