import { ts } from 'ts-morph'
import type { Site } from '../frontend/project.js'
import { heritageOf } from '../frontend/symbols/members.js'
import { isFunction, lastName, outermost, ownName } from '../frontend/symbols/resolved-symbol.js'
import { decoratorsOn, plainName } from '../frontend/syntax.js'
import type { CheckContext } from './context.js'

const VIEW_FILE = /\.[jt]sx$/
const HOOK = /^use[A-Z]/
const DECORATOR_TYPE =
  /^((Class|Method|Property|Parameter)Decorator|(Typed)?PropertyDescriptor|ClassMethodDecoratorContext)$/

/**
 * Whether something other than the container or the repository's own code builds or calls the code at a site, and so
 * nothing can be passed to it (H10). That is so for a view or a hook, a decorator, and a class that is handed over whole.
 */
export function isBuiltByFramework(context: CheckContext, { module, node }: Site): boolean {
  if (VIEW_FILE.test(module.path) || ts.findAncestor(node, isHookOrDecorator)) return true
  const owner = ts.findAncestor(node, ts.isClassLike)
  return owner !== undefined && isHandedOver(context, { module, node: owner })
}

function isHookOrDecorator(fn: ts.Node): boolean {
  if (!isFunction(fn)) return false
  const types = [fn.type, ...fn.parameters.map(({ type }) => type)]
  return (
    HOOK.test(ownName(fn) ?? '') ||
    types.some((type) => type && ts.isTypeReferenceNode(type) && DECORATOR_TYPE.test(lastName(type.typeName) ?? '')) ||
    plainName(fn.parameters[2]?.name) === 'descriptor'
  )
}

/** Whether no code calls the class's constructor, and a decorator, a base class or a mention shows who does. */
function isHandedOver({ references }: CheckContext, owner: Site<ts.ClassLikeDeclaration>): boolean {
  const users = references.to(owner).map(({ node }) => outermost(node))
  if (users.some((user) => ts.isNewExpression(user.parent) && user.parent.expression === user)) return false
  return (
    decoratorsOn(owner.node).length > 0 ||
    heritageOf(owner.node, ts.SyntaxKind.ExtendsKeyword).length > 0 ||
    users.some(({ parent }) => !ts.isPropertyAccessExpression(parent))
  )
}
