import { ts } from 'ts-morph'
import { isFunction, lastName } from '../../frontend/symbols/resolved-symbol.js'
import { locate } from '../../frontend/project.js'
import { decoratorsOn, descendants, isAssignment, isStatic, plainName, unwrap } from '../../frontend/syntax.js'
import { groupBy, uniqueBy } from '../../../util/collections.js'
import type { ContainerArgument, Doubt } from '../../../model/usage.js'
import { MAKE_CHILD } from '../catalog/containers.js'
import { showsCycle } from '../../frontend/cycle-signs.js'
import { handlerAround, displayName } from '../code/functions.js'
import type { CheckContext } from '../context.js'
import { type Flow, Flows, type ContainerVariable } from './flow.js'
import { methodsCalledOn } from '../code/mentions.js'
import { hasDictatedSignature } from './dictated-signatures.js'
import { replaceable, weigh } from './injectable.js'
import { lookUpsInSubclasses } from './subclasses.js'
import { containerVariablesIn } from './variables.js'

const WIRING_DECORATOR = /^(Module|(Root|Sub)?Command)$/

export function findContainerArguments(context: CheckContext): ContainerArgument[] {
  const flows = new Flows(context)
  const variables = new Map(
    [...context.containers.modules]
      .flatMap((module) => containerVariablesIn(context, module))
      .map((variable) => [variable.node, variable]),
  )
  for (const variable of variables.values()) {
    for (const next of flows.of(variable).untyped) if (!variables.has(next.node)) variables.set(next.node, next)
  }
  const misuses = [...variables.values()].flatMap((variable) => {
    const own = flows.of(variable)
    const lookUps = own.lookUps.length > 0 ? own.lookUps : lookUpsInSubclasses(context, variable, own)
    const flow = misuseOf(context, variable, { ...own, lookUps })
    return flow ? [{ variable, flow }] : []
  })
  const misused = new Set(misuses.map(({ variable }) => variable))
  const parametersOf = groupBy(
    [...variables.values()].filter(({ node }) => !ts.isPropertyDeclaration(node)),
    classOf,
  )
  const isFilledByParameter = ({ node }: ContainerVariable): boolean =>
    ts.isPropertyDeclaration(node) &&
    (parametersOf.get(node.parent) ?? []).some(
      (parameter) =>
        flows.of(parameter).fields.includes(plainName(node.name) ?? '') &&
        (misused.has(parameter) || isOnlyWayIn(context, parameter)),
    )
  return misuses
    .filter(({ variable }) => !isFilledByParameter(variable))
    .flatMap(({ variable, flow }) => describeArgument(context, variable, flow))
}

function classOf({ node }: ContainerVariable): ts.Node | undefined {
  return ts.findAncestor(node, ts.isClassLike)
}

/** A hook's parameter is the only way to services for a class that no container builds, so the class may keep it (H10). */
function isOnlyWayIn(context: CheckContext, parameter: ContainerVariable): boolean {
  const fn = ts.findAncestor(parameter.node, isFunction)
  return fn !== undefined && !context.managed.classAround(fn) && hasDictatedSignature(context, parameter, fn)
}

/** Wiring code may use the container freely, except inside the request handlers that it creates. */
function misuseOf(context: CheckContext, variable: ContainerVariable, flow: Flow): Flow | undefined {
  const { module, node } = variable
  if (flow.lookUps.length === 0 && !flow.isKept && flow.keepers.length === 0) return undefined

  if (
    !context.files.canHaveFindings(module.path) ||
    context.containers.isInside(variable) ||
    isCradle(context, variable) ||
    isOwnChild(variable)
  )
    return undefined
  // A field that nothing resolves from is a fault only in a service.
  if (ts.isPropertyDeclaration(node) && flow.lookUps.length === 0 && !context.managed.classAround(node))
    return undefined
  const fn = ts.isPropertyDeclaration(node) ? undefined : ts.findAncestor(node, isFunction)
  const isWiring =
    context.isInRoot(variable) ||
    (fn && hasDictatedSignature(context, variable, fn)) ||
    onlyStartsUp(context, variable, flow) ||
    (flow.lookUps.length > 0 && isInNestWiring(node))
  if (!isWiring) return flow
  const perRequest = flow.lookUps.filter((one) => !one.through && handlerAround(one.node))
  return perRequest.length > 0 ? { ...flow, lookUps: perRequest, keepers: [] } : undefined
}

/** Whether the variable is in start-up code, and so is every look-up in it that is not in a request handler (H7). */
function onlyStartsUp({ startUp, meanings }: CheckContext, variable: ContainerVariable, { lookUps }: Flow): boolean {
  const atStart = lookUps.filter(({ node }) => !handlerAround(node))
  if (atStart.length === 0) return startUp.has(variable, [])
  return atStart.every((one) => startUp.has(one.through ? variable : one, methodsCalledOn(meanings.names, one.node)))
}

/** A module's own class is where the module is set up (H7), and nest-commander's classes are commands (H6). */
function isInNestWiring(node: ts.Node): boolean {
  return decoratorsOn(ts.findAncestor(node, ts.isClassLike) ?? node).some(
    ({ expression }) => ts.isCallExpression(expression) && WIRING_DECORATOR.test(lastName(expression.expression) ?? ''),
  )
}

/** Whether the class fills the field with a child container that it makes, and so is that container's root (H13). */
function isOwnChild({ node }: ContainerVariable): boolean {
  if (!ts.isPropertyDeclaration(node)) return false
  const assigned = descendants(node.parent, isAssignment).filter(({ left }) => lastName(left) === plainName(node.name))
  const values = [node.initializer ?? [], assigned.map(({ right }) => right)].flat().map(unwrap)
  return (
    values.length > 0 && values.every((it) => ts.isCallExpression(it) && MAKE_CHILD.test(lastName(it.expression) ?? ''))
  )
}

/** Whatever its type is called, the first parameter of what awilix builds is the cradle. */
function isCradle({ managed, graphs }: CheckContext, { node, container }: ContainerVariable): boolean {
  if (container.kind !== 'properties') return false
  const declaration = managed.at(node.parent) ?? managed.classAround(node)
  return declaration?.providers.some((provider) => graphs.isIn(provider, 'awilix')) ?? false
}

/** The doubts that hold whatever is looked up (H12, H16, H17). */
function doubtAboutVariable(
  { files, managed }: CheckContext,
  { module, node }: ContainerVariable,
  { isParent, isLent }: Flow,
): Doubt | undefined {
  if (isParent || isLent) return 'still-needed'
  if (showsCycle({ module, node })) return 'cycle'
  const fn = ts.findAncestor(node, isFunction)
  if (fn && ts.isMethodDeclaration(fn) && !isStatic(fn) && managed.classAround(node)) return 'other-container'
  return files.isExample(module.path) ? 'example' : undefined
}

function describeArgument(context: CheckContext, variable: ContainerVariable, flow: Flow): ContainerArgument[] {
  const { module, node, container } = variable
  const { keepers } = flow
  const { lookUps, doubt } = weigh(context, replaceable(context, flow.lookUps))
  if (lookUps.length === 0 && (flow.lookUps.length > 0 || flow.isParent)) return []
  const isField = ts.isPropertyDeclaration(node)
  const callees = [...lookUps.flatMap(({ through }) => through ?? []), ...keepers]
  const handler = lookUps
    .map((one) => (one.through ? undefined : handlerAround(one.node)))
    .find((it) => it?.getSourceFile() === module.syntax)
  const isInRootFile = context.isInRoot({ module, node: module.syntax })
  return [
    {
      at: locate(variable),
      kind: isField ? 'field' : 'parameter',
      name: plainName(node.name) ?? '',
      owner: displayName({ module, node: isField ? node : (ts.findAncestor(node, isFunction) ?? node) }),
      container: container.label,
      resolved: uniqueBy(
        lookUps.map(({ service: { name, at } }) => ({ name, at })),
        ({ name }) => name,
      ),
      passedTo: uniqueBy(callees, ({ name }) => name),
      handler: handler && isInRootFile ? locate({ module, node: handler }) : undefined,
      doubt: doubt ?? doubtAboutVariable(context, variable, flow),
    },
  ]
}
