import { ts } from 'ts-morph'
import {
  declared,
  instance,
  type InstanceSymbol,
  isFunction,
  labelOf,
  lastName,
  type ResolvedSymbol,
} from '../frontend/symbols/resolved-symbol.js'
import type { SymbolResolver } from '../frontend/symbols/symbol-resolver.js'
import { isMethod, membersOf } from '../frontend/symbols/members.js'
import { descendants, hasModifier, isStatic, plainName, unwrap } from '../frontend/syntax.js'
import { connectionKindOf } from './catalog/connections.js'
import { LOOK_UP, REGISTER } from './catalog/containers.js'
import { namesNonService } from '../../heuristics/names.js'
import { isCallOrNew } from './code/functions.js'

/** A `locator` is asked for services by token. The other kind has a property for each service. */
export type CustomContainerKind = 'locator' | 'properties'

const CONTAINER_NAME = /(Container|Locator|Injector|^I?(Services?|App|Dependency|DI)Registry)(Impl|Interface)?$/
const PLAIN_NAME =
  /^I?(App(lication)?|Services?|DI|Di|Io[cC]|Dependency|Simple)?(Container|Locator|Injector|Registry)(Impl|Interface)?$/
const LIFECYCLE_METHOD =
  /^(close|shutdown|stop|clean|clear|reset|dispose|destroy|init|setup|build|wire|start|has|is[A-Z])/

/** The text of a file that may declare one. */
export const DECLARES_CONTAINER =
  /\b(class|interface|type)\s+(\w*(Container|Locator|Injector)|I?(Services?|App|Dependency|DI)Registry)(Impl|Interface)?\b/
/** The text of a file that may declare the interface of a wrapper: a signature such as `get<T>(token: Token<T>): T`. */
export const DECLARES_LOOK_UP = /^\s+(get|resolve)<\w[^\n]*\): [\w<>]+;?$/m
/** The text of a class that may wrap a container. */
export const PASSES_LOOK_UP_ON = /\.(get|resolve)\w*\s*[<(]/

/** The kind of custom container that a type is, if it is named like one and does nothing but hold services. */
export function kindByShape(meanings: SymbolResolver, type: InstanceSymbol): CustomContainerKind | undefined {
  const name = labelOf(type)
  if (!CONTAINER_NAME.test(name) || ts.isObjectLiteralExpression(type.node)) return undefined
  const members = membersOf(type.node).filter((member) => !isStatic(member))
  const methods = members.filter(isMethod)
  const isLifecycleOrPrivate = (member: ts.NamedDeclaration): boolean =>
    [LIFECYCLE_METHOD, REGISTER].some((it) => it.test(nameOf(member))) || isPrivate(member)
  if (PLAIN_NAME.test(name) && methods.some(looksUpAnything)) {
    return methods.every((method) => LOOK_UP.test(nameOf(method)) || isLifecycleOrPrivate(method) || isGeneric(method))
      ? 'locator'
      : undefined
  }
  const given = (member: ts.Node): ResolvedSymbol | undefined => {
    const value = meanings.storedValue(declared(type.module, member))
    return isMethod(member) ? meanings.resultOf(value) : value
  }
  const held = members
    .filter((member) => !isMethod(member) || !isLifecycleOrPrivate(member))
    .filter((member) => !namesNonService(nameOf(member)))
  const isService = (member: ts.Node): boolean =>
    looksLikeService(meanings, given(member)) && !(ts.isFunctionLike(member) && member.parameters.length > 0)
  return held.length >= (PLAIN_NAME.test(name) ? 1 : 2) && held.every(isService) ? 'properties' : undefined
}

/** Whether the method has the form `get<T>(token): T`. */
function looksUpAnything(method: ts.NamedDeclaration): boolean {
  return (
    /^(get|resolve)$/.test(nameOf(method)) && isGeneric(method) && (method as ts.MethodSignature).parameters.length > 0
  )
}

function isGeneric(method: ts.Node): boolean {
  return ts.isFunctionLike(method) && method.typeParameters !== undefined
}

function looksLikeService(meanings: SymbolResolver, type: ResolvedSymbol | undefined): boolean {
  if (type?.kind === 'foreign') return connectionKindOf(type) !== undefined
  return type?.kind === 'instance' && hasBehaviour(meanings, type)
}

export function hasBehaviour(meanings: SymbolResolver, type: InstanceSymbol): boolean {
  return meanings
    .lineageOf(type)
    .some((one) => 'node' in one && membersOf(one.node).some((member) => isMethod(member) && !isStatic(member)))
}

/**
 * Whether a class only wraps a container: its methods pass their arguments on, and at least one of them is a look-up.
 */
export function isWrapper(
  meanings: SymbolResolver,
  { module, node }: InstanceSymbol,
  isContainer: (value: ResolvedSymbol | undefined) => boolean,
): boolean {
  if (!ts.isClassLike(node) || !PASSES_LOOK_UP_ON.test(module.syntax.text.slice(node.pos, node.end))) return false
  const methods = node.members
    .filter(ts.isMethodDeclaration)
    .filter((method) => method.body && !isPrivate(method) && !isStatic(method))
  const isOnContainer = ({ expression }: ts.CallExpression): boolean =>
    ts.isPropertyAccessExpression(expression) && isContainer(meanings.valueOf({ module, node: expression.expression }))
  // The tests on the syntax come first, since the type of a receiver may take other files to work out.
  const forwards = (method: ts.MethodDeclaration): boolean =>
    method.parameters.length > 0 &&
    descendants(method, ts.isCallExpression).some(
      (call) => forwardsToken(meanings, method, call) && isOnContainer(call),
    )
  return (
    methods.some(forwards) &&
    methods.every((method) => forwards(method) || [LIFECYCLE_METHOD, REGISTER].some((it) => it.test(nameOf(method))))
  )
}

/** Whether a call looks up a parameter of the function, and nothing more is done with what it finds. */
export function forwardsToken(meanings: SymbolResolver, fn: ts.Node, call: ts.CallExpression): boolean {
  const token = call.arguments[0] && unwrap(call.arguments[0])
  if (!token || !ts.isIdentifier(token) || !LOOK_UP.test(lastName(call.expression) ?? '')) return false
  const user = ts.findAncestor(call.parent, (outer) => isCallOrNew(outer) || ts.isStatement(outer) || isFunction(outer))
  return meanings.names.local(token)?.parent === fn && user !== undefined && !isCallOrNew(user)
}

/** The interfaces through which a wrapper's users know it. */
export function lookUpInterfacesOf(meanings: SymbolResolver, { module, node }: InstanceSymbol): InstanceSymbol[] {
  return meanings
    .interfacesOf(instance(module, node))
    .filter((type) => type.kind === 'instance')
    .filter(isLookUpInterface)
}

export function isLookUpInterface({ node }: InstanceSymbol): boolean {
  const isAbstract = ts.isClassLike(node) ? hasModifier(node, ts.SyntaxKind.AbstractKeyword) : !ts.isExpression(node)
  return isAbstract && membersOf(node).some((member) => LOOK_UP.test(nameOf(member)) && isGeneric(member))
}

export function isNamedLikeContainer(type: InstanceSymbol): boolean {
  return (
    CONTAINER_NAME.test(labelOf(type)) ||
    /^(Services?|Dependency|DI|Io[cC])(Manager|Provider|Resolver|Service)$/.test(labelOf(type))
  )
}

function nameOf({ name }: ts.NamedDeclaration): string {
  return plainName(name) ?? ''
}

function isPrivate(member: ts.NamedDeclaration): boolean {
  return hasModifier(member, ts.SyntaxKind.PrivateKeyword) || nameOf(member).startsWith('#')
}
