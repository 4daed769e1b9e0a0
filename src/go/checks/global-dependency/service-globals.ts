import { deref, fieldsOf, namedOf, underlying } from '../../frontend/types/inspect.js'
import type { StructField, Type, VarObject } from '../../frontend/types/model.js'
import { type Place, selectorOn } from '../../frontend/references/place.js'
import type { Expr } from '../../frontend/syntax/ast.js'
import { referencesToAll } from '../../frontend/references/search.js'
import { namesContextOrSettings } from '../../../heuristics/names.js'
import type { GoProgram } from '../../frontend/packages/model.js'
import { implementationsOf } from '../../frameworks/shared/candidates.js'
import { hasConnection, methodsOf } from '../type-traits.js'
import { repositoryFunction } from '../code/functions.js'
import type { CheckContext } from '../context.js'
import { isRepositoryType, lastName, originOf } from '../code/values.js'
import { isConnectionOpener } from '../catalog/connections.js'
import type { ServiceKind } from '../services.js'
import { type Origin, originsOf, typeAt } from './origins.js'
import { type Candidate, isConstant, isLikelyService, mayBeService } from './likely-services.js'
import { fillAt } from './mentions.js'
import { candidateGlobals, heldType } from './candidates.js'

/**
 * Why a value counts as a service. A `likely` one is only filled like a service, and counts once other code calls its
 * methods (H2). A `group` is no service itself, but may lead to some, through its fields or its methods (H3).
 */
export type GlobalKind = ServiceKind | 'likely' | 'group'

/** A package variable that holds a service, or a field of one. */
export interface StoredService extends Candidate {
  readonly kind: GlobalKind
}

export interface ServiceGlobal extends StoredService {
  readonly variable: VarObject
  readonly mentions: readonly Place<Expr>[]
}

/** Matches the text that follows a name where it is assigned, stored to, or perhaps passed by its address. */
const BEFORE_FILL = /[ \t]*(,[\w \t,.*]*)?=(?!=)|\.(Store|Swap|CompareAndSwap)\(|(?<=&[\w.]+)[,)]/y
/** How many structs deep a group is searched for services. */
const MAX_NESTING = 3

export function findServiceGlobals(context: CheckContext): ServiceGlobal[] {
  const kinds = new Map<VarObject, GlobalKind>()
  const undecided: VarObject[] = []
  for (const variable of candidateGlobals(context)) {
    const type = heldType(variable)
    const kind = kindByDeclaration(variable, type, context)
    if (kind) kinds.set(variable, kind)
    else if (isGroup(type, MAX_NESTING, context)) kinds.set(variable, 'group')
    else if (mayBeService(variable.name, type)) undecided.push(variable)
  }
  // Most of these are not services, so only their assignments are looked up.
  for (const [variable, assignments] of referencesToAll(undecided, BEFORE_FILL)) {
    const kind = kindByFills(describe(variable, assignments, context), context)
    if (kind) kinds.set(variable, kind)
  }
  const references = referencesToAll([...kinds.keys()])
  return [...kinds]
    .map(([variable, kind]) => {
      const mentions = references.get(variable) ?? []
      return { ...describe(variable, mentions, context), variable, kind, mentions }
    })
    .filter((global) => !isStandIn(global, context) && !holdsFlags(global))
}

function describe(variable: VarObject, mentions: readonly Place<Expr>[], { references }: CheckContext): Candidate {
  const { name, file, value } = variable
  const isAtomic = namedOf(variable.type)?.path === 'sync/atomic'
  const fills = [...(value ? [{ file, value }] : []), ...mentions.flatMap((mention) => fillAt(mention, isAtomic) ?? [])]
  return { name, type: heldType(variable), fills, origins: fills.flatMap((fill) => originsOf(fill, references)) }
}

/** The service in a field of a global struct. The field is judged as a variable of its own would be. */
export function serviceInField(
  global: ServiceGlobal,
  field: StructField,
  context: CheckContext,
): StoredService | undefined {
  const { name, type } = field
  const byType = context.services.kindOf(type) ?? (isGroup(type, MAX_NESTING, context) ? 'group' : undefined)
  if (byType || !mayBeService(name, type)) return byType && { name, type, fills: [], origins: [], kind: byType }
  const assigned = global.mentions.flatMap((mention) => {
    const selector = selectorOn(mention)
    return (selector?.node.sel.name === name ? fillAt(selector, false) : undefined) ?? []
  })
  const written = global.origins.flatMap(({ file, expr }) =>
    (expr.kind === 'CompositeLit' ? expr.elements : []).flatMap((element) =>
      element.kind === 'KeyValueExpr' && lastName(element.key) === name
        ? [{ file, value: element.value, place: global.fills.at(-1)?.place }]
        : [],
    ),
  )
  const fills = [...assigned, ...written]
  const candidate = { name, type, fills, origins: fills.flatMap((fill) => originsOf(fill, context.references)) }
  const kind = kindByFills(candidate, context)
  return kind && { ...candidate, kind }
}

function kindByDeclaration(variable: VarObject, type: Type, context: CheckContext): ServiceKind | undefined {
  const kind = context.services.kindOf(type)
  const { file, value, resultIndex } = variable
  if (kind || !value || resultIndex || type.kind !== 'unknown') return kind
  if (context.containers.ofValue(file, value)) return 'container'
  return opensConnection({ file, expr: originOf(file, value) }) ? 'connection' : undefined
}

/** Judges a variable by the values assigned to it, which is the only way to tell what an interface holds (H1, H2). */
function kindByFills(candidate: Candidate, { services, program }: CheckContext): GlobalKind | undefined {
  const isInterface = underlying(candidate.type).kind === 'interface'
  for (const origin of isInterface || candidate.type.kind === 'unknown' ? candidate.origins : []) {
    const type = typeAt(origin)
    const kind = opensConnection(origin) ? 'connection' : type && services.kindOf(type)
    if (kind) return kind === 'aggregate' ? 'connection' : kind
  }
  if (isInterface && isOnlyMetByConnections(candidate, program)) return 'connection'
  return isLikelyService(candidate) ? 'likely' : undefined
}

/** Where the fills show no concrete type, an interface still holds a connection if all its implementations do (H1). */
function isOnlyMetByConnections({ type, fills, origins }: Candidate, program: GoProgram): boolean {
  const name = namedOf(type)
  const isConcrete = (origin: Origin): boolean =>
    !['interface', 'unknown'].includes(underlying(typeAt(origin) ?? type).kind)
  if (!name || !isRepositoryType(name) || fills.length === 0 || origins.some(isConcrete)) return false
  const implementations = implementationsOf(program, type).flatMap((it) => namedOf(it) ?? [])
  return implementations.length > 0 && implementations.every(hasConnection)
}

function opensConnection({ file, expr }: Origin): boolean {
  const callee = expr.kind === 'CallExpr' ? file.qualifiedName(expr.fun) : undefined
  return callee !== undefined && isConnectionOpener(callee.path, callee.name)
}

/** Whether the type is a struct that only gathers possible services, or that has methods and no fields. */
function isGroup(type: Type, nesting: number, context: CheckContext): boolean {
  const name = namedOf(type)
  if (nesting === 0 || (name && (!isRepositoryType(name) || namesContextOrSettings(name.name)))) return false
  const fields = fieldsOf(deref(type))
  if (!fields) return false
  if (name && methodsOf(name).length > 0) return fields.length === 0
  return fields.some(
    (field) =>
      context.services.kindOf(field.type) !== undefined ||
      isGroup(field.type, nesting - 1, context) ||
      (namedOf(field.type) !== undefined && mayBeService(field.name, field.type)),
  )
}

/** A constant that implements a provided interface is a default or a null object, and not what the graph provides (H4). */
function isStandIn(global: ServiceGlobal, { graphs, services }: CheckContext): boolean {
  if (global.kind !== 'provided' || underlying(global.type).kind !== 'interface' || !isConstant(global)) return false
  return global.origins.every((origin) => {
    const { file, expr } = origin
    const maker = expr.kind === 'CallExpr' ? repositoryFunction(file, expr.fun) : undefined
    const type = typeAt(origin)
    return maker ? !graphs.providerFunctions.has(maker) : !type || type.id === global.type.id || !services.kindOf(type)
  })
}

/** Whether the variable is a struct that binds command-line flags to its fields, whatever else it holds (H4). */
function holdsFlags({ kind, type }: ServiceGlobal): boolean {
  const name = kind === 'aggregate' || kind === 'likely' ? namedOf(type) : undefined
  const methods = name ? methodsOf(name) : []
  return methods.some((method) => method.type.params.some((param) => namedOf(param.type)?.name === 'FlagSet'))
}
