import { ts } from 'ts-morph'
import { instance, outermost, ownName } from '../../frontend/symbols/resolved-symbol.js'
import type { Site } from '../../frontend/project.js'
import { hasModifier, isStatic } from '../../frontend/syntax.js'
import { type FunctionNode, isCallOrNew, isNamedFunction } from '../code/functions.js'
import type { CheckContext } from '../context.js'
import type { ContainerVariable } from './flow.js'

/** Whether the function takes the container because it is a factory, a part of one, a callback or a hook (H10). */
export function hasDictatedSignature(
  context: CheckContext,
  { module, node, member }: ContainerVariable,
  fn: FunctionNode,
): boolean {
  // The framework dictates a factory's parameter, but not the names that the factory picks out of awilix's cradle.
  if (context.managed.at(fn)) return ts.isParameter(node) && member === undefined
  const site = { module, node: fn }
  return !isNamedFunction(fn) || isHook(context, site) || context.startUp.helpsFactoriesOnly(site)
}

/** Whether the function implements a member of an interface or a base class, or of an object that a package takes. */
function isHook({ meanings }: CheckContext, { module, node: fn }: Site): boolean {
  const member = ts.isPropertyAssignment(fn.parent) || ts.isPropertyDeclaration(fn.parent) ? fn.parent : fn
  const { parent: owner } = member
  const name = ownName(fn)
  if (ts.isObjectLiteralExpression(owner)) {
    const whole = outermost(owner)
    const taker = whole.parent
    if (isCallOrNew(taker)) return meanings.valueOf({ module, node: taker.expression })?.kind === 'foreign'
    return ts.isSatisfiesExpression(whole) || (ts.isVariableDeclaration(taker) && taker.type !== undefined)
  }
  if (!ts.isClassLike(owner) || name === undefined || isStatic(member)) return false
  const lineage = meanings.lineageOf(instance(module, owner))
  const interfaces = lineage.flatMap((one) => ('node' in one ? meanings.interfacesOf(one) : []))
  // A package's interface cannot be read, so any public method may be one of its hooks. Nest's and Angular's take no container.
  const isPublicMethod = ts.isMethodDeclaration(member) && !hasModifier(member, ts.SyntaxKind.PrivateKeyword)
  if (isPublicMethod && interfaces.some((one) => one.kind === 'foreign' && !/^@(nestjs|angular)\//.test(one.package)))
    return true
  return [...lineage.slice(1), ...interfaces].some((type) => meanings.member(type, name)?.kind === 'declared')
}
