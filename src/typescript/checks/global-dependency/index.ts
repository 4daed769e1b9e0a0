import { posix } from 'node:path'
import { ts } from 'ts-morph'
import {
  type DeclaredSymbol,
  isFunction,
  lastName,
  outermost,
  ownName,
} from '../../frontend/symbols/resolved-symbol.js'
import { excerpt, locate } from '../../frontend/project.js'
import { isStatic, plainName, unwrap } from '../../frontend/syntax.js'
import { groupBy } from '../../../util/collections.js'
import type { GlobalUse } from '../../../model/usage.js'
import { VALUE_TAKER } from '../catalog/containers.js'
import { isAssigned, methodsCalledOn, outerNamesIn, valueNamesIn } from '../code/mentions.js'
import { handlerAround, named, userAt } from '../code/functions.js'
import type { ManagedDeclaration } from '../managed.js'
import type { CheckContext } from '../context.js'
import { globalOfAccessor, globalReturnedBy } from './accessors.js'
import { indexModule } from '../../frontend/module-index.js'
import { namesClosing, namesConnectingOrClosing, namesLifecycleHook, wordsOf } from '../../../heuristics/names.js'
import { replaceable, weigh } from '../container-argument/injectable.js'
import { lookUpThrough, usesOf } from '../container-argument/uses.js'
import { type AccessedService, type GlobalAccess, globalAccessFrom, serviceAccessed } from './accesses.js'

export function findGlobalUses(context: CheckContext): GlobalUse[] {
  return context.managed.all
    .filter(({ module }) => context.files.canHaveFindings(module.path))
    .flatMap((declaration) => usesIn(context, declaration))
}

interface ServiceAccess extends AccessedService {
  readonly access: GlobalAccess
}

function usesIn(context: CheckContext, declaration: ManagedDeclaration): GlobalUse[] {
  const parts = ts.isClassLike(declaration.node)
    ? declaration.node.members.filter((member) => !isStatic(member))
    : [declaration.node]
  const userOf = ({ access }: ServiceAccess): string =>
    ts.isClassLike(declaration.node) ? userAt(access) : factoryName(declaration)
  const uses = parts.flatMap((part) => usesInPart(context, declaration, part))
  const groups = groupBy(uses, (use) => `${userOf(use)} ${nameOf(use.access)} ${use.access.global.module.path}`)
  return [...groups.values()].flatMap((group) => {
    const [{ access, type }] = group
    const remedy = remedyFor(context, declaration, group)
    if (!remedy) return []
    const { module } = declaration
    const handler = context.isInRoot(declaration) ? handlerAround(access.node) : undefined
    return {
      at: locate({ module, node: access.node }),
      user: userOf(group[0]),
      global: { name: nameOf(access), at: locate(access.global) },
      type,
      accessor: access.accessor && named(access.accessor),
      inject: remedy.inject,
      handler: handler && locate({ module, node: handler }),
      doubt: remedy.doubt ?? (context.files.isExample(module.path) ? 'example' : undefined),
    }
  })
}

/** The accesses to services in one member of a class, or in a factory, less those that are no use (H8). */
function usesInPart(context: CheckContext, declaration: ManagedDeclaration, node: ts.Node): ServiceAccess[] {
  const { meanings, managed } = context
  const { module } = declaration
  const all = outerNamesIn(meanings.names, { module, node }).flatMap(
    (name) => globalAccessFrom(meanings, { module, node: name }) ?? [],
  )
  const found = all
    .filter((access) => !isAssigned(access.node) && !isGivenToGraph(access.node) && !isOnlyTested(access.node))
    .filter((access) => (managed.factoryAround(access.node) ?? declaration.node) === declaration.node)
    .flatMap((access) => {
      const service = serviceAccessed(context, access)
      return service && !context.isInRoot(access) ? [{ access, ...service }] : []
    })
  if (found.length === 0 || !isFunction(node)) return found
  const isFactory = node === declaration.node
  // Callers reach a method through injection, so it is an accessor only for the whole global.
  const returned = (isFactory ? globalReturnedBy : globalOfAccessor)(meanings, { module, node })
  const handsOut = (access: GlobalAccess): boolean =>
    (access.global.node === returned?.global.node && (isFactory || returned.isWhole)) ||
    (isFactory && isOnlyResult(access, node))
  const setsUp = ({ global }: GlobalAccess): boolean => {
    const same = all.filter((other) => other.global.node === global.node)
    const methods = same.flatMap((other) => methodsCalledOn(meanings.names, other.node))
    const fills = same.filter((other) => isAssigned(other.node))
    const isLifecycle = isFactory || ts.isConstructorDeclaration(node) || namesLifecycleHook(ownName(node) ?? '')
    if (fills.length > 0)
      return (
        isLifecycle ||
        fills.some((fill) => ts.findAncestor(fill.node, ts.isStatement)?.parent === node.body && !isLazy(fill.node))
      )
    return (
      methods.length > 0 &&
      methods.every(isLifecycle && !ts.isConstructorDeclaration(node) ? namesConnectingOrClosing : namesClosing)
    )
  }
  return found.filter(({ access }) => !handsOut(access) && !setsUp(access))
}

/** `db ??= connect()`, given `db`. */
function isLazy(target: ts.Node): boolean {
  const { parent } = outermost(target)
  return ts.isBinaryExpression(parent) && parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken
}

/** `if (db)` and `!db`. */
function isOnlyTested(node: ts.Node): boolean {
  const { parent } = outermost(node)
  return ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent)
}

/** What the user should be given instead, and any doubt about that. Undefined if injection cannot replace the global. */
function remedyFor(
  context: CheckContext,
  declaration: ManagedDeclaration,
  group: readonly ServiceAccess[],
): Pick<GlobalUse, 'inject' | 'doubt'> | undefined {
  const [first] = group
  if (!first) return undefined
  const { meanings, containers } = context
  const { global, type } = first.access
  // A class cannot be injected into itself.
  if (type?.kind === 'instance' && type.node === declaration.node) return undefined
  const container = containers.of(meanings.storedValue(global))
  if (container) {
    const uses = group.flatMap(({ access }) =>
      !access.accessor || containers.of(meanings.valueOf(access))
        ? usesOf(meanings, container, access)
        : lookUpThrough(meanings, access),
    )
    const all = uses.filter((use) => use.kind === 'look-up')
    const { lookUps, doubt } = weigh(context, replaceable(context, all))
    if (lookUps.length === 0 && (all.length > 0 || uses.some(({ kind }) => kind === 'registration'))) return undefined // H13, H9
    return { inject: [...new Set(lookUps.map(({ service }) => service.name))], doubt }
  }
  const inject = [...new Set(group.map((use) => use.type ?? nameOf(use.access)))]
  if (group.every(({ isLikely }) => isLikely)) return { inject, doubt: 'likely-service' }
  return { inject, doubt: isOwner(context, declaration, global) ? 'owner' : undefined }
}

/** Whether no other file can reach the global, and the class opens it, closes it or has it as a default (H11). */
function isOwner(
  { meanings }: CheckContext,
  { module, node: owner }: ManagedDeclaration,
  global: DeclaredSymbol,
): boolean {
  if (global.module !== module || !ts.isClassLike(owner)) return false
  if (global.node.parent === owner) return true
  const name = ownName(global.node)
  if (name === undefined || indexModule(module.syntax).exports.has(name)) return false
  if (isMadeUnderItsName(owner, global.node, name)) return true
  return valueNamesIn(owner, (text) => text === name).some(
    (mention) =>
      isAssigned(mention) ||
      ts.isParameter(mention.parent) ||
      methodsCalledOn(meanings.names, mention).some(namesClosing),
  )
}

/** `const stripe = new Stripe(key)` beside `class StripeService`. A part of some other global does not count. */
function isMadeUnderItsName(owner: ts.Node, global: ts.Node, name: string): boolean {
  const words = wordsOf(ownName(owner) ?? '')
  const value = ts.isVariableDeclaration(global) && global.initializer ? unwrap(global.initializer) : undefined
  const isMade =
    value !== undefined &&
    (ts.isNewExpression(value) || (ts.isCallExpression(value) && ts.isIdentifier(value.expression)))
  return isMade && words.length <= 2 && words[0] === wordsOf(name)[0]
}

/** Whether the factory only returns the global, as in `useFactory: () => getPool()`. */
function isOnlyResult({ node }: GlobalAccess, factory: ts.FunctionLikeDeclaration): boolean {
  const { parent } = outermost(node)
  return parent === factory || (ts.isReturnStatement(parent) && ts.findAncestor(parent, isFunction) === factory)
}

function isGivenToGraph(node: ts.Node): boolean {
  const { parent } = outermost(node)
  const taker = ts.isPropertyAssignment(parent)
    ? plainName(parent.name)
    : ts.isCallExpression(parent)
      ? lastName(parent.expression)
      : undefined
  return VALUE_TAKER.test(taker ?? '')
}

function nameOf({ global, module, node, accessor }: GlobalAccess): string {
  if (ts.isPropertyDeclaration(global.node))
    return `${ownName(global.node.parent) ?? ''}.${plainName(global.node.name) ?? ''}`
  const name = ts.isExportAssignment(global.node) ? undefined : ownName(global.node)
  if (name !== undefined && name !== 'exports') return name
  return accessor ? posix.basename(global.module.path) : excerpt({ module, node })
}

/** The name of a factory in messages. An anonymous one is named after the token that it provides. */
function factoryName({ module, node, providers }: ManagedDeclaration): string {
  const own = ownName(node)
  if (own !== undefined && !/^(useFactory|factory)$/.test(own)) return userAt({ module, node })
  const literal = ts.findAncestor(node, ts.isObjectLiteralExpression)
  const token = literal?.properties
    .filter(ts.isPropertyAssignment)
    .find(({ name }) => /^(provide|token|id)$/.test(plainName(name) ?? ''))
  if (token) return `the factory of ${excerpt({ module, node: token.initializer })}`
  return providers[0]?.label ?? `a factory in ${userAt({ module, node: literal ?? node.parent })}`
}
