import { ts } from 'ts-morph'
import type { Key } from '../../../model/graph.js'
import { purposeOf } from '../../../heuristics/file-purpose.js'
import type { ContainerArgument, Doubt } from '../../../model/usage.js'
import { groupBy, uniqueBy } from '../../../util/collections.js'
import { showsCycle } from '../../frontend/cycle-signs.js'
import { locate, type Site } from '../../frontend/project.js'
import { loadsOfToken } from '../../frontend/run-time-loads.js'
import { hasModifier, plainName } from '../../frontend/syntax.js'
import type { ClassValue } from '../../interpreter/value.js'
import type { MadeLookUp } from './dynamic-views.js'
import type { Instance } from './instances.js'
import type { AngularContext } from './context.js'
import { classesMadeBy, handoversIn, isUnconditionalInConstructor } from './handed-injectors.js'
import type { InjectedVariable } from './late-uses.js'
import type { Readers } from './readers.js'
import { classesOf } from './recipes.js'

type Variable = NonNullable<InjectedVariable['declaration']>

/** A look-up in a field or parameter, as one class that is built makes it. */
interface HeldLookUp {
  readonly use: MadeLookUp['use']
  readonly user: ts.Node | undefined
  /** That class is a service or a plain object. A component may be declared only so that others can extend it. */
  readonly standsAlone: boolean
  readonly isReplaceable: () => boolean
}

/**
 * The fields and parameters that hold an `Injector` and get a fixed service from it, where an injection would do.
 *
 * An injection would not do if the service leads back to its asker, or if the asker is built while Angular itself is
 * still starting, as an error handler or an interceptor is. Nor would it for a token that may be absent.
 */
export function containerArgumentsOf(
  readers: Readers,
  lookUps: readonly MadeLookUp[],
  all: readonly Instance[],
): ContainerArgument[] {
  const { angular } = readers
  const built = new Set(all.flatMap((instance) => (instance.cause && userClassOf(angular, instance)) || []))
  const made = new Set([...built].flatMap((maker) => classesMadeBy(readers, maker)))
  const held = [...ofInstances(angular, lookUps, all), ...[...made].flatMap((value) => ofPlainClass(readers, value))]
  const found = new Map<ts.Node, ContainerArgument>()
  for (const [node, group] of groupBy(held, ({ use }) => use.through?.declaration?.node)) {
    const argument = argumentFor(group)
    if (node && argument) found.set(node, argument)
  }
  if (found.size > 0) for (const value of new Set([...built, ...made])) addSubclasses(angular, value, found)
  return [...found.values()]
}

/** Undefined for wiring: a factory or a module. */
function userClassOf(angular: AngularContext, { recipe: { code } }: Instance): ClassValue | undefined {
  return code?.kind === 'class' && angular.declarationOf(code)?.kind !== 'NgModule' ? code : undefined
}

function isHeld(use: MadeLookUp['use']): boolean {
  return use.through?.declaration !== undefined && !use.need.optional && !onlyStarts(use.site.node)
}

function ofInstances(angular: AngularContext, lookUps: readonly MadeLookUp[], all: readonly Instance[]): HeldLookUp[] {
  const held = lookUps.filter(({ use }) => isHeld(use))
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
  return held.map((lookUp) => {
    const user = userClassOf(angular, lookUp.owner)
    return {
      use: lookUp.use,
      user: user?.node,
      standsAlone: user !== undefined && angular.declarationOf(user)?.kind === 'Injectable',
      isReplaceable: () => user !== undefined && isReplaceable(lookUp),
    }
  })
}

/** No graph has a class that is made with `new`, so only its look-ups during construction surely break no cycle. */
function ofPlainClass({ angular, lateUses }: Readers, value: ClassValue): HeldLookUp[] {
  return classesOf(angular, value)
    .flatMap((body) => lateUses.in(body))
    .filter((use) => use.kind === 'look-up')
    .filter((use) => isHeld(use) && isUnconditionalInConstructor(use.site.node))
    .map((use) => ({ use, user: value.node, standsAlone: true, isReplaceable: () => true }))
}

/** For all look-ups in one field or parameter. */
function argumentFor(group: readonly [HeldLookUp, ...HeldLookUp[]]): ContainerArgument | undefined {
  const inCycles = new Set(group.filter(({ use }) => showsCycle(use.site)).map(({ use }) => use.need.key.id))
  const others = group.filter(({ use }) => !inCycles.has(use.need.key.id))
  const byCall = [...groupBy(others, ({ use }) => use.site.node).values()]
  const replaceable = byCall.filter((copies) => copies.every((one) => one.isReplaceable()))
  const { through } = group[0].use
  const declaration = through?.declaration
  if (!declaration || replaceable.length === 0 || purposeOf(declaration.module.path) === 'test') return undefined
  const keys = uniqueBy(
    replaceable.map(([{ use }]) => use.need.key),
    ({ id }) => id,
  )
  return {
    ...describe(declaration),
    container: through.need.key.label,
    resolved: keys.map(({ label, declaredAt }) => ({ name: label, at: declaredAt })),
    passedTo: [],
    doubt: doubtAboutPlace(declaration) ?? doubtAboutLookUps(declaration, keys, group),
  }
}

/** A parameter that goes to `super` shares the error of the one that receives it. A warning is given only once (H19). */
function addSubclasses(angular: AngularContext, value: ClassValue, found: Map<ts.Node, ContainerArgument>): void {
  for (const { from, to } of handoversIn(angular, value)) {
    const base = found.get(to)
    if (!base || base.doubt || purposeOf(from.module.path) === 'test') continue
    const own = found.get(from.node)
    found.set(from.node, {
      ...describe(from),
      container: own?.container ?? base.container,
      resolved: uniqueBy([...(own?.resolved ?? []), ...base.resolved], ({ name }) => name),
      passedTo: [{ name: base.owner, at: base.at }],
      doubt: doubtAboutPlace(from),
    })
  }
}

function describe(variable: Variable): Pick<ContainerArgument, 'at' | 'kind' | 'name' | 'owner'> {
  const { node } = variable
  return {
    at: locate(variable),
    kind: ts.isParameter(node) ? 'parameter' : 'field',
    name: plainName(node.name) ?? '',
    owner: ts.findAncestor(node, ts.isClassLike)?.name?.text ?? '',
  }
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

function doubtAboutPlace(declaration: Site): Doubt | undefined {
  if (purposeOf(declaration.module.path) === 'example') return 'example'
  return showsCycle(declaration) ? 'cycle' : undefined
}

function doubtAboutLookUps({ node }: Site, keys: readonly Key[], lookUps: readonly HeldLookUp[]): Doubt | undefined {
  const holder = ts.findAncestor(node, ts.isClassLike)
  const isExtended = lookUps.some(({ user }) => user !== holder)
  const isUsedItself = lookUps.some(({ user, standsAlone }) => user === holder && standsAlone)
  if (ts.isParameter(node) && isExtended && !isUsedItself) return 'base-class'
  return keys.every(({ kind }) => kind === 'token') ? 'settings' : undefined
}
