import { ts } from 'ts-morph'
import { isFunction } from '../frontend/symbols/resolved-symbol.js'
import { locate, type Site, type SourceModule } from '../frontend/project.js'
import { namesNonService, wordsOf } from '../../heuristics/names.js'
import { uniqueBy } from '../../util/collections.js'
import type { LocatorCall } from '../../model/usage.js'
import { methodsCalledOn, outerNamesIn } from './code/mentions.js'
import { accessOn, handlerAround, namedFunctionAround, userAt } from './code/functions.js'
import type { Container } from './container-types.js'
import { type Service, type Use, usesOf } from './container-argument/uses.js'
import { doubtAbout, replaceable } from './container-argument/injectable.js'
import type { CheckContext } from './context.js'
import { isBuiltByFramework } from './framework-built.js'

export function findLocatorCalls(context: CheckContext): LocatorCall[] {
  return [...context.containers.modules]
    .filter(({ path }) => context.files.canHaveFindings(path))
    .flatMap((module) => callsIn(context, module))
}

function callsIn(context: CheckContext, module: SourceModule): LocatorCall[] {
  const uses = outerNamesIn(context.meanings.names, { module, node: module.syntax }).flatMap((node) =>
    globalUsesAt(context, { module, node }),
  )
  const filling = new Set(uses.filter(({ use }) => use.kind === 'registration').map(({ use }) => scopeOf(use.node)))
  const calls = uses.flatMap(({ use, library }) =>
    replaceable(context, use.kind === 'look-up' ? [use] : [])
      .filter(() => !context.isInRoot(use) && !isWiring(context, use, filling))
      .filter((lookUp) => couldBeGiven(context, lookUp))
      .map(({ service }) => ({ at: locate(use), user: userAt(use), container: library, resolved: service.name })),
  )
  // A logger is no service (H5). It is worth a finding only where it is all that keeps the function on the container.
  const isLogger = ({ resolved }: LocatorCall): boolean => wordsOf(resolved).at(-1) === 'logger'
  const usersOfServices = new Set(calls.filter((call) => !isLogger(call)).map(({ user }) => user))
  const wanted = calls.filter((call) => !isLogger(call) || !usersOfServices.has(call.user))
  return uniqueBy(wanted, ({ user, resolved }) => `${user} ${resolved}`)
}

/** The rule only warns, so what would be a doubt elsewhere is silence here. */
function couldBeGiven(context: CheckContext, lookUp: Site & { readonly service: Service }): boolean {
  const { node, service } = lookUp
  if (doubtAbout(context, lookUp)) return false
  if (context.managed.classAround(node)) return true
  return (
    !namesNonService(service.name.replace(/_?token$/i, '')) &&
    (handlerAround(node) !== undefined || !isBuiltByFramework(context, lookUp))
  )
}

/** Parameters and fields that hold the container belong to container-argument. */
function globalUsesAt(
  { meanings, containers }: CheckContext,
  { module, node: name }: Site<ts.Identifier>,
): { use: Use; library: string }[] {
  const local = meanings.names.local(name)
  if (local && meanings.referent({ module, node: name })?.kind === 'declared') return []
  const mention = [name, accessOn(name)].findLast(
    (node) => node && isGlobalContainer(containers.of(meanings.valueOf({ module, node }))),
  )
  const container = mention && containers.of(meanings.valueOf({ module, node: mention }))
  if (!mention || !container?.globalOf) return []
  const library = container.globalOf
  return usesOf(meanings, container, { module, node: mention }).map((use) => ({ use, library }))
}

function isGlobalContainer(container: Container | undefined): boolean {
  return container?.globalOf !== undefined && !container.isChild
}

function scopeOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node, isFunction) ?? node.getSourceFile()
}

/**
 * Whether a look-up is part of wiring. Nothing creates a library's global container, so the code that fills it stands
 * for the composition root (H9).
 */
function isWiring({ managed, meanings, startUp }: CheckContext, use: Use, filling: ReadonlySet<ts.Node>): boolean {
  const { module, node } = use
  if (managed.factoryAround(node)) return true
  if (managed.classAround(node) || handlerAround(node)) return false
  const fn = namedFunctionAround(node)
  return (
    filling.has(scopeOf(node)) ||
    startUp.has(use, methodsCalledOn(meanings.names, node)) ||
    (fn !== undefined && startUp.helpsFactoriesOnly({ module, node: fn }))
  )
}
