import { ts } from 'ts-morph'
import { append } from '../../util/collections.js'
import { isAssignment, leftmostName, plainName, unwrap, walk } from '../frontend/syntax.js'

const MUTATORS = new Set(['push', 'unshift', 'splice', 'pop', 'shift', 'fill', 'add', 'set', 'delete', 'clear'])
/** Functions of `Object` and of lodash and its like that write to their first argument. */
export const MERGES = /^((assign(In)?|extend|merge|set)(With)?|defaults(Deep)?)$/
const REPLACING: ReadonlySet<string | undefined> = new Set(['=', '??=', '||='])

/** How one statement changes a variable, or what it holds. */
export interface Mutation {
  readonly statement: ts.Statement
  /** The statement declares a function or class that makes the change when it is called. */
  readonly isDeferred: boolean
  /** `a.b` in `a.b.push(c)` and in `a.b = c`. */
  readonly target: ts.Node
  readonly isAssignment: boolean
  /** `c` in `a = c`, `a ??= c` and `a ||= c`. */
  readonly assigned: ts.Node | undefined
}

/** The changes that some statements make, by the name of the variable. Shadowing is not looked at. */
export function mutationsIn(statements: readonly ts.Statement[]): Map<string, Mutation[]> {
  const found = new Map<string, Mutation[]>()
  for (const statement of statements) {
    if (ts.isImportDeclaration(statement)) continue
    walk(statement, (node) => {
      for (const target of targetsOf(node, statement)) {
        const name = leftmostName(target)
        if (name === undefined) continue
        const mutation = {
          statement,
          target,
          isAssignment: isAssignment(node),
          assigned:
            isAssignment(node) && REPLACING.has(ts.tokenToString(node.operatorToken.kind)) ? node.right : undefined,
          isDeferred: isDeferred(node, statement),
        }
        const list = mutation.isDeferred ? undefined : listBehind(name, node, statement)
        for (const changed of list === undefined ? [name] : [name, list]) append(found, changed, mutation)
      }
      return !ts.isTypeNode(node)
    })
  }
  return found
}

/** The variables whose objects or lists some code may change. To give a variable a new value changes neither. */
export function changedIn(code: ts.Node): Set<string | undefined> {
  const names = new Set<string | undefined>()
  walk(code, (node) => {
    for (const target of targetsOf(node, code))
      if (!isAssignment(node) || !ts.isIdentifier(target)) names.add(leftmostName(target))
    return !ts.isTypeNode(node)
  })
  return names
}

/** `routes`, for a change of `route` in `routes.forEach((route) => …)` or in `for (const route of routes)`. */
function listBehind(name: string, node: ts.Node, statement: ts.Statement): string | undefined {
  const binds = (first?: { readonly name: ts.BindingName }): boolean => plainName(first?.name) === name
  for (let outer = node; outer !== statement.parent; outer = outer.parent) {
    if (ts.isForOfStatement(outer) && ts.isVariableDeclarationList(outer.initializer)) {
      if (binds(outer.initializer.declarations[0])) return leftmostName(unwrap(outer.expression))
    } else if (ts.isFunctionLike(outer) && ts.isCallExpression(outer.parent) && binds(outer.parameters[0])) {
      return leftmostName(outer.parent.expression)
    }
  }
  return undefined
}

function targetsOf(node: ts.Node, statement: ts.Node): readonly ts.Node[] {
  if (isAssignment(node)) return [unwrap(node.left)]
  if (!ts.isCallExpression(node)) return []
  const callee = node.expression
  // `addProviders(list)` as a statement of its own is there for its effect.
  if (ts.isIdentifier(callee))
    return ts.isExpressionStatement(node.parent) && !isDeferred(node, statement) ? node.arguments : []
  if (!ts.isPropertyAccessExpression(callee)) return []
  if (MERGES.test(callee.name.text) && /^(Object|_|lodash)$/.test(plainName(callee.expression) ?? ''))
    return node.arguments.slice(0, 1)
  return MUTATORS.has(callee.name.text) ? [unwrap(callee.expression)] : []
}

/** A function that is called on the spot, or handed to `forEach`, is part of its statement. */
function isDeferred(node: ts.Node, statement: ts.Node): boolean {
  for (let outer = node; outer !== statement; outer = outer.parent) {
    if (ts.isFunctionLike(outer.parent) && !runsAtOnce(outer.parent)) return true
  }
  return false
}

/** Whether a function expression runs, if at all, before its statement ends. */
function runsAtOnce({ parent }: ts.Node): boolean {
  if (ts.isParenthesizedExpression(parent)) return ts.isCallExpression(parent.parent)
  if (!ts.isCallExpression(parent) || !ts.isPropertyAccessExpression(parent.expression)) return false
  return ['forEach', 'map'].includes(parent.expression.name.text)
}
