import { ts } from 'ts-morph'
import { isClass, labelOf, lastName, outermost, ownName, symbolOf } from '../../frontend/symbols/resolved-symbol.js'
import type { SymbolResolver } from '../../frontend/symbols/symbol-resolver.js'
import { excerpt, locate, type Site } from '../../frontend/project.js'
import { descendants, isAssignment, plainName, unwrap } from '../../frontend/syntax.js'
import type { Named } from '../../../model/usage.js'
import { LOOK_UP, MAKE_CHILD, REGISTER } from '../catalog/containers.js'
import { fieldFilledBy, isAssigned, mentionsOfLocal, nameRead, readsOf, valueNamesIn } from '../code/mentions.js'
import { accessOn, callOf, isCallOrNew, isFallback } from '../code/functions.js'
import type { Container } from '../container-types.js'

/** What a look-up asks for. */
export interface Service extends Named {
  /** The symbol of its class, or else the label of its token. */
  readonly key: string
}

/** One thing that code does with a container. */
export type Use = Site &
  (
    | { readonly kind: 'look-up'; readonly token: string | undefined; readonly service: Service | undefined }
    /** `node` is the whole chain of calls. */
    | { readonly kind: 'registration'; readonly tokens: readonly string[] }
    | { readonly kind: 'passed'; readonly call: ts.CallExpression | ts.NewExpression; readonly index: number }
    | { readonly kind: 'kept'; readonly field: string | undefined }
    /** It becomes the parent of another container. */
    | { readonly kind: 'parent' }
  )

const LIFECYCLE_METHOD =
  /^(close|shutdown|stop|clean|clear|reset|dispose|destroy|init|setup|start|has|is)([A-Z]|ialize|up|$)/
const MAX_ALIASES = 8

/** What is done with the container that an expression, or an element of a pattern, gives. Local copies are followed. */
export function usesOf(
  meanings: SymbolResolver,
  container: Container,
  { module, node }: Site,
  depth: number = 0,
): Use[] {
  const follow = (next: ts.Node): Use[] =>
    depth < MAX_ALIASES ? usesOf(meanings, container, { module, node: next }, depth + 1) : []
  const followLocal = (local: ts.Node): Use[] =>
    mentionsOfLocal(meanings.names, local as ts.NamedDeclaration).flatMap(follow)
  if (ts.isBindingElement(node)) return followLocal(node)
  const value = outermost(node)
  const { parent } = value
  const reads = readsOf(node)
  if (reads.length > 0)
    return reads.flatMap((read) => usesOfMember(meanings, container, { module, node: read }, follow))
  if (isCallOrNew(parent) && parent.expression !== value) {
    return [
      { kind: 'passed', module, node, call: parent, index: parent.arguments?.indexOf(value as ts.Expression) ?? 0 },
    ]
  }
  if (ts.isVariableDeclaration(parent)) return followLocal(parent)
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return plainName(parent.name) === 'parent' ? [{ kind: 'parent', module, node }] : []
  if (isAssignment(parent) && parent.right === value) {
    if (lastName(parent.left) === 'parent') return [{ kind: 'parent', module, node }]
    const local = ts.isIdentifier(parent.left) ? meanings.names.local(parent.left) : undefined
    return local ? followLocal(local) : [{ kind: 'kept', module, node, field: fieldFilledBy(value) }]
  }
  const isOption = ts.isConditionalExpression(parent) ? parent.condition !== value : isFallback(parent)
  return isOption ? follow(parent) : []
}

function usesOfMember(
  meanings: SymbolResolver,
  container: Container,
  { module, node }: Site<ts.PropertyAccessExpression | ts.BindingElement>,
  follow: (next: ts.Node) => Use[],
): Use[] {
  const name = nameRead(node) ?? ''
  const call = callOf(node)
  const property = (read: typeof node): Use => {
    const token = nameRead(read)
    return {
      kind: 'look-up',
      module,
      node: read,
      token,
      service: token === undefined ? undefined : { name: token, key: token },
    }
  }
  // What comes from a child container lives only as long as that child, so it could not be injected (H13).
  if (call && MAKE_CHILD.test(name))
    return [
      { kind: 'parent', module, node },
      ...follow(call).map((use) => (use.kind === 'look-up' ? { ...use, service: undefined } : use)),
    ]
  if (call && REGISTER.test(name))
    return [{ kind: 'registration', module, node: chainFrom(call), tokens: tokensOf({ module, node: call }) }]
  if (call?.arguments[0] && LOOK_UP.test(name)) {
    const site = { module, node: call }
    const buildsAnew = container.label === 'ModuleRef' ? name !== 'get' : /^(create|build)$/.test(name) // H13
    return [
      {
        kind: 'look-up',
        ...site,
        token: tokensOf(site)[0],
        service: buildsAnew ? undefined : serviceOf(meanings, site),
      },
    ]
  }
  if (name === 'cradle') return readsOf(node).map(property)
  if (container.kind !== 'properties' || (call && LIFECYCLE_METHOD.test(name))) return []
  return isAssigned(node) ? [{ kind: 'registration', module, node: node.parent, tokens: [name] }] : [property(node)]
}

/** The look-up that a call of a helper stands for, as `resolve(Mailer)` and `getMailer()` do. */
export function lookUpThrough(meanings: SymbolResolver, { module, node }: Site): Use[] {
  const name = lastName(ts.isCallExpression(node) ? node.expression : node) ?? ''
  const hasToken = ts.isCallExpression(node) && node.arguments.length > 0
  const service = hasToken ? serviceOf(meanings, { module, node }) : { name: `what ${name} gives`, key: name }
  return [{ kind: 'look-up', module, node, token: service?.key, service }]
}

function chainFrom(call: ts.CallExpression): ts.Node {
  const access = accessOn(call)
  const next = access && callOf(access)
  return next ? chainFrom(next) : call
}

/** The text of the first argument; for an object, of its keys, or of its `id`. */
function tokensOf({ module, node }: Site<ts.CallExpression>): string[] {
  const textOf = (token: ts.Node): string =>
    ts.isStringLiteralLike(token) ? token.text : excerpt({ module, node: token })
  const first = node.arguments[0] && unwrap(node.arguments[0])
  if (!first || !ts.isObjectLiteralExpression(first)) return first ? [textOf(first)] : []
  return first.properties.map((property) => {
    const key = plainName(property.name) ?? ''
    return key === 'id' && ts.isPropertyAssignment(property) ? textOf(property.initializer) : key
  })
}

/** The service that a look-up asks for. Undefined if its token, name or tag is chosen at run time (H13). */
function serviceOf(meanings: SymbolResolver, { module, node }: Site<ts.CallExpression>): Service | undefined {
  const [first = node, ...qualifiers] = node.arguments.map(unwrap)
  if (qualifiers.some((it) => variesAtRunTime(meanings, it))) return undefined
  const token = { module, node: first }
  const value = meanings.valueOf(token)
  const isVariable = variesAtRunTime(meanings, first)
  // A class in a local variable of its own name is still a fixed token.
  if (isVariable && !(isClass(value) && labelOf(value) === lastName(first))) return undefined
  if (isClass(value)) return { name: labelOf(value), at: locate(value), key: symbolOf(value) }
  const [typeArgument] = node.typeArguments ?? []
  const type = typeArgument && ts.isTypeReferenceNode(typeArgument) ? lastName(typeArgument.typeName) : undefined
  const written = ts.isStringLiteralLike(first) ? first.text : excerpt(token)
  const name = type && !written.includes(type) ? `${type} (${written})` : written
  return { name, key: labelInGraph(meanings, token) ?? written }
}

/** A graph knows a constant token by its text if it is a string, and else by the name of its declaration. */
function labelInGraph(meanings: SymbolResolver, token: Site): string | undefined {
  const constant = meanings.referent(token)
  if (constant?.kind !== 'declared') return undefined
  const { initializer } = constant.node as Partial<ts.VariableDeclaration>
  const value = initializer && unwrap(initializer)
  return value && ts.isStringLiteralLike(value) ? value.text : ownName(constant.node)
}

function variesAtRunTime({ names }: SymbolResolver, expression: ts.Node): boolean {
  const isThis = (node: ts.Node): node is ts.ThisExpression => node.kind === ts.SyntaxKind.ThisKeyword
  return descendants(expression, isThis).length > 0 || valueNamesIn(expression).some((name) => names.local(name))
}
