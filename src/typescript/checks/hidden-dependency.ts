import { ts } from 'ts-morph'
import {
  instance,
  isClass,
  isFunction,
  labelOf,
  type ResolvedSymbol,
  outermost,
  type PackageSymbol,
  symbolOf,
} from '../frontend/symbols/resolved-symbol.js'
import { locate } from '../frontend/project.js'
import { fieldOfThis } from '../frontend/symbols/members.js'
import type { SymbolResolver } from '../frontend/symbols/symbol-resolver.js'
import { constructorOf, isStatic, plainName, unwrap, walk } from '../frontend/syntax.js'
import { uniqueBy } from '../../util/collections.js'
import type { Construction } from '../../model/usage.js'
import { type Call, calleeText } from './builds.js'
import { BLOCKS_CONNECTION, connectionKindOf, isNamedQueue } from './catalog/connections.js'
import { namesConnectionOwner } from '../../heuristics/names.js'
import { isCallOrNew, isFallback } from './code/functions.js'
import { fieldFilledBy, mentionsOfField, methodsCalledOn } from './code/mentions.js'
import { isService } from './services.js'
import type { ManagedDeclaration } from './managed.js'
import type { CheckContext } from './context.js'

export function findHiddenConstructions(context: CheckContext): Construction[] {
  return context.managed.all
    .filter(({ module, node }) => ts.isClassLike(node) && context.files.canHaveFindings(module.path))
    .flatMap((declaration) =>
      uniqueBy(
        callsWhileBuilding(declaration).flatMap((call) => constructionOf(context, declaration, call) ?? []),
        ({ callee }) => callee,
      ),
    )
}

/** The calls in a constructor and in field initializers, except fallbacks such as `given ?? new Client()`. */
function callsWhileBuilding({ module, node: owner }: ManagedDeclaration): Call[] {
  if (!ts.isClassLike(owner)) return []
  const fields = owner.members.filter(ts.isPropertyDeclaration).filter((field) => !isStatic(field))
  const calls: Call[] = []
  for (const part of [...fields.map(({ initializer }) => initializer), constructorOf(owner)?.body]) {
    if (!part) continue
    walk(part, (node) => {
      if (isCallOrNew(node) && !isFallback(outermost(node).parent)) calls.push({ module, node })
      return !isFunction(node) && !ts.isClassLike(node) && !ts.isCaseBlock(node)
    })
  }
  return calls
}

function constructionOf(context: CheckContext, declaration: ManagedDeclaration, call: Call): Construction | undefined {
  const { meanings, graphs } = context
  const callee = meanings.valueOf({ module: call.module, node: call.node.expression })
  const isOpener = callee?.kind === 'foreign' && !callee.isInstance
  const made = isOpener || (isClass(callee) && ts.isNewExpression(call.node)) ? meanings.resultOf(callee) : undefined
  if (
    !made ||
    call.node.expression.kind === ts.SyntaxKind.SuperKeyword ||
    !isService(context, made) ||
    context.containers.of(made)
  )
    return undefined
  const self = instance(declaration.module, declaration.node)
  const found = {
    at: locate(call),
    user: labelOf(self),
    callee: calleeText(call),
    type: /^[A-Z]\w*$/.test(labelOf(made)) ? labelOf(made) : undefined,
  }
  const other = graphs.providerBeside(declaration.providers, symbolOf(made))
  const provider = other && !declaration.providers.includes(other) ? { name: other.label, at: other.at } : undefined
  if (made.kind === 'foreign' && connectionKindOf(made) === 'connection') {
    const ownsConnection =
      !provider && (namesConnectionOwner(found.user, `${made.package} ${labelOf(made)}`) || handsOut(declaration, call))
    return ownsConnection || isDedicated(context, declaration, call, made)
      ? undefined
      : { ...found, kind: 'connection', provider }
  }
  // A provider that depends on this class cannot be injected into it: that would make a cycle.
  const needsUser = other?.needs.some(({ key }) => key.symbol === symbolOf(self))
  const isFactory = found.user.endsWith('Factory')
  return provider && !needsUser && !isFactory && !isSecondCopy(context, declaration, call, made)
    ? { ...found, kind: 'service', provider }
    : undefined
}

/** Whether the second instance is intended: it is given `this` or settings, or another of its type is injected. */
function isSecondCopy(
  { meanings }: CheckContext,
  { module, node: owner }: ManagedDeclaration,
  { node }: Call,
  made: ResolvedSymbol,
): boolean {
  const parameters = (ts.isClassLike(owner) ? constructorOf(owner)?.parameters : undefined) ?? []
  const types = [...parameters].flatMap(({ type }) => (type && meanings.valueOf({ module, node: type })) ?? [])
  return (
    (node.arguments?.some((it) => !isCollaborator(meanings, it)) ?? false) ||
    types.some((type) => symbolOf(type) === symbolOf(made))
  )
}

/** Whether an argument may be a service that the graph would pass too: a parameter, a field or a new instance. */
function isCollaborator({ names }: SymbolResolver, argument: ts.Node): boolean {
  const value = unwrap(argument)
  return ts.isIdentifier(value)
    ? names.local(value) !== undefined
    : ts.isNewExpression(value) || fieldOfThis(value) !== undefined
}

/** The places where the class reads the field that a call fills. */
function readsOfResult({ node: owner }: ManagedDeclaration, { node }: Call): ts.Node[] {
  const value = outermost(node)
  const field = ts.isPropertyDeclaration(value.parent) ? plainName(value.parent.name) : fieldFilledBy(value)
  return field === undefined ? [] : mentionsOfField(owner, field)
}

/** A class that returns its connection to others is the connection's provider. */
function handsOut(declaration: ManagedDeclaration, call: Call): boolean {
  return readsOfResult(declaration, call).some((read) => ts.isReturnStatement(outermost(read).parent))
}

/**
 * Whether a shared connection would not serve: it is one queue among many, it is given away to another object, or it
 * waits for messages and so can do nothing else.
 */
function isDedicated(
  { meanings }: CheckContext,
  declaration: ManagedDeclaration,
  call: Call,
  made: PackageSymbol,
): boolean {
  const taker = ts.findAncestor(outermost(call.node).parent, (outer) =>
    ts.isPropertyAssignment(outer) || ts.isObjectLiteralExpression(outer) ? false : isCallOrNew(outer) || 'quit',
  )
  const receiver = taker && meanings.valueOf({ module: call.module, node: taker })
  const isGivenAway = taker !== undefined && !(receiver?.kind === 'foreign' && connectionKindOf(receiver))
  const methods = readsOfResult(declaration, call).flatMap((read) => methodsCalledOn(meanings.names, read))
  return isNamedQueue(made) || isGivenAway || methods.some((method) => BLOCKS_CONNECTION.test(method))
}
