import { ts } from 'ts-morph'
import { boundNames, declarationsIn, hasModifier, plainName } from '../frontend/syntax.js'
import { createClosure } from './calls.js'
import { classValue } from './classes.js'
import { evaluate } from './expressions.js'
import type { InterpreterState } from './state.js'
import { memberOf } from './members.js'
import { bindPattern } from './patterns.js'
import { bodyScope, innerScope, type Scope, siteIn } from './scope.js'
import { executeAll } from './statements.js'
import { type Item, literal, objectOf, UNDEFINED, unknown, type Value } from './value.js'
import { lookUp } from './variables.js'

/** Gives the names of one declaration their values in a scope. */
export function declare(state: InterpreterState, node: ts.Node, scope: Scope): void {
  if (ts.isVariableDeclaration(node)) {
    declareVariable(state, node, scope)
    return
  }
  const name = plainName((node as ts.NamedDeclaration).name) ?? 'default'
  const value =
    hasModifier(node, ts.SyntaxKind.DeclareKeyword) && !ts.isEnumDeclaration(node)
      ? ambient(name, node, scope)
      : declaredValue(state, node, scope, name)
  if (value) scope.variables.set(name, { value })
}

function declareVariable(state: InterpreterState, node: ts.VariableDeclaration, scope: Scope): void {
  if (hasModifier(node.parent.parent, ts.SyntaxKind.DeclareKeyword) || scope.module.syntax.isDeclarationFile) {
    for (const name of boundNames(node.name)) scope.variables.set(name, { value: ambient(name, node, scope) })
    return
  }
  const value = node.initializer ? evaluate(state, node.initializer, scope) : UNDEFINED
  const isHoisted = !(node.parent.flags & ts.NodeFlags.BlockScoped)
  let owner = scope
  // A `var` belongs to its function, whose scopes all share one `results` list. A lazy block keeps its own variables.
  while (isHoisted && !owner.lazy && owner.parent?.results === owner.results) owner = owner.parent
  bindPattern(state, node.name, { value }, scope, (name, item) => {
    if (isHoisted) state.write(owner.variables, owner.branch, name, { value: item.value })
    else owner.variables.set(name, { value: item.value })
  })
}

function ambient(name: string, node: ts.Node, scope: Scope): Value {
  return unknown(`${name} is only declared here`, siteIn(scope, node))
}

function declaredValue(state: InterpreterState, node: ts.Node, scope: Scope, name: string): Value | undefined {
  if (ts.isFunctionDeclaration(node)) return node.body && createClosure(state, node, scope)
  if (ts.isClassDeclaration(node)) return classValue(state, node, scope)
  if (ts.isExportAssignment(node)) return evaluate(state, node.expression, scope)
  if (ts.isEnumDeclaration(node)) return merged(scope, name, enumMembers(state, node, scope))
  if (ts.isModuleDeclaration(node)) return merged(scope, name, namespaceMembers(state, node, scope))
  if (ts.isImportEqualsDeclaration(node) && ts.isEntityName(node.moduleReference)) {
    return entityValue(state, node.moduleReference, scope)
  }
  return undefined
}

export function entityValue(state: InterpreterState, name: ts.EntityName, scope: Scope): Value {
  if (ts.isIdentifier(name)) return lookUp(state, scope, name.text).value
  return memberOf(state, entityValue(state, name.left, scope), name.right.text)
}

/** An enum or a namespace adds to an earlier declaration of its name. */
function merged(scope: Scope, name: string, members: ReadonlyMap<string, Item>): Value {
  const earlier = scope.variables.get(name)?.value
  const isOpen = earlier?.kind === 'object' || earlier?.kind === 'class' || earlier?.kind === 'function'
  const value = isOpen ? earlier : objectOf({})
  for (const [member, item] of members) (value.kind === 'object' ? value.properties : value.statics).set(member, item)
  return value
}

function enumMembers(state: InterpreterState, node: ts.EnumDeclaration, outer: Scope): Map<string, Item> {
  const scope = innerScope(outer, state.branch)
  let previous: Value = literal(-1)
  for (const member of node.members) {
    const next: Value = previous.kind === 'literal' ? literal(Number(previous.value) + 1) : previous
    previous = member.initializer ? evaluate(state, member.initializer, scope) : next
    scope.variables.set(plainName(member.name) ?? '', { value: previous, site: siteIn(scope, member) })
  }
  return scope.variables
}

function namespaceMembers(state: InterpreterState, { body }: ts.ModuleDeclaration, outer: Scope): Map<string, Item> {
  const scope = bodyScope(outer, state.branch)
  if (body && ts.isModuleDeclaration(body)) declare(state, body, scope)
  if (!body || !ts.isModuleBlock(body)) return scope.variables
  executeAll(state, body.statements, scope)
  const exported = declarationsIn(
    body.statements.filter((statement) => hasModifier(statement, ts.SyntaxKind.ExportKeyword)),
  )
  return new Map([...scope.variables].filter(([name]) => exported.has(name)))
}
