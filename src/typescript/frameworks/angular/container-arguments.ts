import { ts } from 'ts-morph'
import type { Key } from '../../../model/graph.js'
import { purposeOf } from '../../../heuristics/file-purpose.js'
import type { ContainerArgument, Doubt } from '../../../model/usage.js'
import { groupBy, uniqueBy } from '../../../util/collections.js'
import { showsCycle } from '../../frontend/cycle-signs.js'
import { locate, type Site } from '../../frontend/project.js'
import { loadsOfToken } from '../../frontend/run-time-loads.js'
import { hasModifier, plainName } from '../../frontend/syntax.js'
import type { MadeLookUp } from './dynamic-views.js'
import type { Instance } from './instances.js'
import type { AngularContext } from './context.js'

/**
 * The fields and parameters that hold an `Injector` and get a fixed service from it, where an injection would do.
 *
 * An injection would not do if the service leads back to its asker, or if the asker is built while Angular itself is
 * still starting, as an error handler or an interceptor is. Nor would it for a token that may be absent.
 */
export function containerArgumentsOf(
  angular: AngularContext,
  lookUps: readonly MadeLookUp[],
  all: readonly Instance[],
): ContainerArgument[] {
  const held = lookUps.filter(({ use }) => use.through?.declaration && !use.need.optional && !onlyStarts(use.site.node))
  if (held.length === 0) return []
  const later = groupBy(lookUps, ({ owner }) => owner)
  const reachedFrom = (starts: readonly Instance[]): Set<Instance> => {
    const reached = new Set(starts)
    for (const instance of reached) {
      for (const { targets } of [...(instance.links ?? []), ...(later.get(instance) ?? [])])
        for (const target of targets) reached.add(target)
    }
    return reached
  }
  const early = reachedFrom(all.filter(({ isEntry, injector }) => isEntry && injector.isEnvironment))
  const isReplaceable = ({ use, owner, targets }: MadeLookUp): boolean => {
    // A service whose file comes from `import()` cannot be injected without putting it in the first bundle.
    if (loadsOfToken(use.site.node).length > 0) return false
    if (isUnconditionalInConstructor(use.site.node)) return true
    if (isAskedByAngular(use.site.node)) return false
    return targets.length === 1 && !early.has(owner) && !reachedFrom(targets).has(owner)
  }
  const isWiring = ({ recipe: { code } }: Instance): boolean =>
    code?.kind !== 'class' || angular.declarationOf(code)?.kind === 'NgModule'

  return [...groupBy(held, ({ use }) => use.through?.declaration?.node).values()].flatMap((group) => {
    const inCycles = new Set(group.filter(({ use }) => showsCycle(use.site)).map(({ use }) => use.need.key.id))
    const others = group.filter(({ use }) => !inCycles.has(use.need.key.id))
    const byCall = [...groupBy(others, ({ use }) => use.site.node).values()]
    const replaceable = byCall.filter((copies) => copies.every((one) => isReplaceable(one) && !isWiring(one.owner)))
    const { through } = group[0].use
    const declaration = through?.declaration
    if (!declaration || replaceable.length === 0 || purposeOf(declaration.module.path) === 'test') return []
    const { node } = declaration
    const keys = uniqueBy(
      replaceable.map(([{ use }]) => use.need.key),
      ({ id }) => id,
    )
    return {
      at: locate(declaration),
      kind: ts.isParameter(node) ? 'parameter' : 'field',
      name: plainName(node.name) ?? '',
      owner: ts.findAncestor(node, ts.isClassLike)?.name?.text ?? '',
      container: through.need.key.label,
      resolved: keys.map(({ label, declaredAt }) => ({ name: label, at: declaredAt })),
      passedTo: [],
      doubt: doubtAbout(declaration, keys, group),
    }
  })
}

/** A look-up whose result is dropped is there to have the service built (H7). */
function onlyStarts(call: ts.Node): boolean {
  return ts.isExpressionStatement(call.parent) || ts.isVoidExpression(call.parent)
}

/** What an interceptor or an error handler injects may need `HttpClient` or the router, and so lead back to it. */
function isAskedByAngular(call: ts.Node): boolean {
  const members = ts.findAncestor(call, ts.isClassLike)?.members ?? []
  return [...members].some(
    (member) =>
      /^(intercept|handleError)$/.test(plainName(member.name) ?? '') &&
      !hasModifier(member, ts.SyntaxKind.PrivateKeyword),
  )
}

function doubtAbout(declaration: Site, keys: readonly Key[], lookUps: readonly MadeLookUp[]): Doubt | undefined {
  if (purposeOf(declaration.module.path) === 'example') return 'example'
  if (showsCycle(declaration)) return 'cycle'
  const holder = ts.findAncestor(declaration.node, ts.isClassLike)
  if (ts.isParameter(declaration.node) && lookUps.some(({ owner }) => owner.recipe.code?.node !== holder))
    return 'base-class'
  return keys.every(({ kind }) => kind === 'token') ? 'settings' : undefined
}

/** Such a look-up happens when an injection would. */
function isUnconditionalInConstructor(call: ts.Node): boolean {
  const around = ts.findAncestor(
    call,
    (outer) =>
      ts.isFunctionLike(outer) ||
      ts.isPropertyDeclaration(outer) ||
      ts.isIfStatement(outer) ||
      ts.isConditionalExpression(outer) ||
      ts.isTryStatement(outer),
  )
  return around !== undefined && (ts.isConstructorDeclaration(around) || ts.isPropertyDeclaration(around))
}
