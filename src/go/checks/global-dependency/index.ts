import { callOf, isAt, locationAt, type Place, selectorOn } from '../../frontend/references/place.js'
import { textOf } from '../../frontend/syntax/position.js'
import { libraryReferences } from '../../frontend/references/search.js'
import { deref, fieldsOf, isError, namedOf } from '../../frontend/types/inspect.js'
import { typeLabel } from '../../frontend/types/label.js'
import type { StructField, Type } from '../../frontend/types/model.js'
import { isExported } from '../../frontend/syntax/literals.js'
import type { Expr, Span } from '../../frontend/syntax/ast.js'
import { remembered } from '../../frontend/types/lazy.js'
import { groupBy } from '../../../util/collections.js'
import type { Doubt, GlobalUse } from '../../../model/usage.js'
import type { Answer } from '../../../heuristics/evidence.js'
import { hasConnection, isRecord } from '../type-traits.js'
import { namesContextOrSettings, namesLookupCache } from '../../../heuristics/names.js'
import { functionAround, isExample, named, outermostFunction, signatureAt, userAt } from '../code/functions.js'
import { mentionsOfCopy, methodCalledOn, methodsCalledOn, valueAssignedTo } from '../code/values.js'
import { goMicroDefault } from '../catalog/connections.js'
import type { CheckContext } from '../context.js'
import { Flows, injectable, type Lookup } from '../container-argument/flow.js'
import { typesAskedBy } from '../library-calls.js'
import { accessesByUser, type GlobalAccess, groupByUser } from './accesses.js'
import { type ServiceGlobal, serviceInField, type StoredService } from './service-globals.js'
import { isComparedWithNil, isPartlyAssigned } from './mentions.js'
import { judgeByEffects } from './likely-services.js'

/** An access that gets as far as a service: the global itself, or a field of it. */
interface ServiceAccess extends GlobalAccess {
  readonly service: StoredService
  /** The expression whose value is the service. */
  readonly value: Place<Expr>
}

export function findGlobalUses(globals: readonly ServiceGlobal[], context: CheckContext): GlobalUse[] {
  const users = globals.map((global) => ({ global, groups: accessesByUser(global, context) }))
  const typesUsingGlobals = new Set(
    users
      .filter(({ global }) => global.kind !== 'group' && global.kind !== 'likely')
      .flatMap(({ groups }) => groups.flat().flatMap(({ place }) => receiverAround(place)?.id ?? [])),
  )
  return [
    ...users.flatMap(({ global, groups }) => usesOf(global, groups, typesUsingGlobals, context)),
    ...goMicroUses(context),
  ]
}

function usesOf(
  global: ServiceGlobal,
  groups: readonly GlobalAccess[][],
  typesUsingGlobals: ReadonlySet<string>,
  context: CheckContext,
): GlobalUse[] {
  const { variable, type } = global
  const fields = new Map<Span, StoredService | undefined>()
  const inField = (field: StructField): StoredService | undefined =>
    remembered(fields, field.span, () => serviceInField(global, field, context))
  const search = { global, inField, typesUsingGlobals, context }
  const reached = groups.map((group) =>
    group.flatMap((access) => serviceReached({ ...access, service: global, value: access.place }, search) ?? []),
  )
  const verdicts = new Map(
    [...groupBy(reached.flat(), ({ service }) => service)].map(([service, all]) => [
      service,
      isService(service, all, global, context),
    ]),
  )
  return reached.flatMap((group) => {
    const accesses = group.filter((access) => verdicts.get(access.service) !== 'no' && !standsForMethod(access, global))
    const [first] = accesses
    const inject = global.kind === 'container' ? resolvedFrom(accesses, context) : accesses.map(labelOf)
    if (!first || !inject || isLocalToFunction(first.place, global)) return []
    const isFirm = accesses.some((access) => verdicts.get(access.service) === 'yes' && !isDefaultOfField(access))
    const doubt = isFirm ? doubtAboutUser(first.place, global, inject) : 'likely-service'
    const handler = context.root.handlerExcluding(first.place)
    return {
      at: locationAt(first.place),
      user: userAt(first.place),
      global: named(variable),
      ...(!type.unresolved && { type: typeLabel(type) }),
      ...(first.accessor && { accessor: named(first.accessor) }),
      inject: [...new Set(inject)],
      doubt,
      handler: handler && signatureAt(handler),
    }
  })
}

/** What is needed to follow the accesses to one global. */
interface Search {
  readonly global: ServiceGlobal
  readonly inField: (field: StructField) => StoredService | undefined
  readonly typesUsingGlobals: ReadonlySet<string>
  readonly context: CheckContext
}

/** Follows field selectors and local copies, as in `all := global.Stores; all.Users`, to the service that is taken. */
function serviceReached(access: ServiceAccess, search: Search): ServiceAccess | undefined {
  const { service, value } = access
  const selector = selectorOn(value)
  const selection = selector && value.file.selectionOf(selector.node)
  if (service.kind !== 'container' && takesOnlySettings(access)) return undefined
  if (service.kind === 'aggregate' && selection?.kind !== 'field' && isRecord(service.type)) return undefined // H4
  if (selection?.kind === 'method') {
    const { global, typesUsingGlobals } = search
    // A variable that is never assigned can still name methods, as in Temporal's `var a *Activities; Execute(a.Send)`.
    if (service === global && global.fills.length === 0 && methodCalledOn(value) === undefined) return undefined
    if (service.kind !== 'group') return access
    const receiver = selection.method.object?.receiver
    const isStateless = receiver && fieldsOf(deref(receiver))?.length === 0
    const usesGlobals = isStateless && typesUsingGlobals.has(deref(receiver).id) // H3
    return usesGlobals ? { ...access, service: { ...service, type: receiver } } : undefined
  }
  if (service.kind !== 'aggregate' && service.kind !== 'group') return access
  if (selector && selection?.kind === 'field') {
    const part = partIn(service, selection.field, search)
    return part && serviceReached({ ...access, service: part, value: selector }, search)
  }
  const copies = mentionsOfCopy(value).filter(({ node }) => node.pos > value.node.end)
  if (copies.length === 0) return service.kind === 'group' ? undefined : access
  return copies
    .filter((copy) => !isComparedWithNil(copy) && !isPartlyAssigned(copy))
    .flatMap((copy) => serviceReached({ ...access, value: copy }, search) ?? [])[0]
}

/** Whether an accessor gives, or a selector picks, only a setting, a logger or the like that the service holds (H5). */
function takesOnlySettings({ service, value, place, accessor }: ServiceAccess): boolean {
  const given = value === place ? accessor?.type.results[0]?.type : undefined
  const selector = selectorOn(value)
  const selection = selector && value.file.selectionOf(selector.node)
  const picked = selection?.kind === 'field' && service.kind === 'likely' ? selection.field.type : undefined
  return [given, picked].some(
    (part) => part && deref(part).id !== deref(service.type).id && (part.kind === 'basic' || isSettingsOrLogger(part)),
  )
}

function isSettingsOrLogger(type: Type): boolean {
  const name = namedOf(type)
  return name !== undefined && namesContextOrSettings(name.name) && !hasConnection(name)
}

function partIn(whole: StoredService, field: StructField, { inField, context }: Search): StoredService | undefined {
  const part = inField(field)
  const isFirm = part && part.kind !== 'likely' && part.kind !== 'group'
  const isInjected = !isFirm && context.services.isServiceField(whole.type, field)
  return isInjected ? { ...whole, type: field.type, kind: 'provided' } : part
}

/** The first question, for all the accesses to one stored value. */
function isService(
  service: StoredService,
  accesses: readonly ServiceAccess[],
  { variable }: ServiceGlobal,
  context: CheckContext,
): Answer {
  if (service.kind === 'group') return 'doubt' // H3
  // An index or the like may hold a client only to fill itself.
  const isTable = service.kind === 'aggregate' && namesLookupCache(namedOf(service.type)?.name ?? '')
  if (isTable && !isExported(variable.name) && accesses.every(({ accessor }) => !accessor)) return 'no' // H2
  if (service.kind !== 'likely') return 'yes' // H1
  const calls = accesses.flatMap(({ value }) => {
    const selected = selectorOn(value)?.node.sel.name
    const methods = [...methodsCalledOn(callOf(value) ?? value), ...(selected && isMethodOf(value) ? [selected] : [])]
    return methods.map((method) => ({ method, isFromOutside: value.file.pkg !== variable.file.pkg }))
  })
  if (calls.length === 0 && accesses.every(({ accessor }) => !accessor)) return 'no'
  const answer = judgeByEffects(
    service,
    calls,
    accesses.some(({ value }) => value.file.pkg !== variable.file.pkg),
  )
  return answer === 'yes' && usesFramework(variable.file.pkg.module.path, context) ? 'doubt' : answer // H2
}

function isMethodOf(value: Place<Expr>): boolean {
  const selector = selectorOn(value)
  return selector !== undefined && value.file.selectionOf(selector.node).kind === 'method'
}

function usesFramework(modulePath: string, { graphs, containers, program }: CheckContext): boolean {
  const importers = containers.imported.flatMap(({ paths }) => paths.flatMap((path) => program.filesImporting(path)))
  return graphs.isWired(modulePath) || importers.some((file) => file.pkg.module.path === modulePath)
}

/** `func Publish(e Event) { defaultBus.Publish(e) }`, beside the type of the bus. Its users can take a bus already (H14). */
function standsForMethod({ service, value }: ServiceAccess, { variable }: ServiceGlobal): boolean {
  const func = service.kind === 'likely' || service.kind === 'provided' ? functionAround(value) : undefined
  const { pkg } = variable.file
  return (
    !!func &&
    !func.receiver &&
    func.file.pkg === pkg &&
    namedOf(service.type)?.path === pkg.path &&
    methodsCalledOn(value).some((method) => func.name.startsWith(method))
  )
}

/** `&Handler{users: user.Default}`. A test can set that field, so weak evidence of a service is not enough (H2). */
function isDefaultOfField({ service, value }: ServiceAccess): boolean {
  return service.kind === 'likely' && isAt(value.parent, 'KeyValueExpr')
}

function doubtAboutUser(place: Place, global: ServiceGlobal, inject: readonly string[]): Doubt | undefined {
  if (inject.length === 0) return 'nothing-resolved'
  if (isExample(place.file)) return 'example'
  return isOwner(place, global) ? 'owner' : undefined
}

/** Whether the place is in a method of the type whose constructor or other method fills the unexported global (H11). */
function isOwner(place: Place, { name, kind, fills }: ServiceGlobal): boolean {
  const receiver = kind === 'connection' && !isExported(name) ? receiverAround(place) : undefined
  const makes = (filler: Place): boolean =>
    receiverAround(filler)?.id === receiver?.id ||
    functionAround(filler)?.type.results.some(({ type }) => deref(type).id === receiver?.id) === true
  return receiver !== undefined && fills.some((fill) => fill.place && makes(fill.place))
}

/** Whether one function fills the unexported global, and no other mentions it (H8). */
function isLocalToFunction(place: Place, { name, variable, mentions }: ServiceGlobal): boolean {
  const fn = outermostFunction(place)?.node
  const isFilled = mentions.some(isPartlyAssigned)
  return !isExported(name) && !variable.value && isFilled && mentions.every((it) => outermostFunction(it)?.node === fn)
}

function receiverAround(place: Place): Type | undefined {
  const receiver = functionAround(place)?.receiver
  return receiver && deref(receiver)
}

/** An accessor may hand out only a part of the global. A type that is unknown goes by the variable's name. */
function labelOf({ service, value, accessor, place }: ServiceAccess): string {
  const type = accessor && value === place ? (accessor.type.results[0]?.type ?? service.type) : service.type
  return type.unresolved ? service.name : typeLabel(type)
}

/** What is resolved from a global container. Undefined if there are look-ups, but none that injection could replace (H13). */
function resolvedFrom(accesses: readonly ServiceAccess[], context: CheckContext): string[] | undefined {
  const flows = new Flows(context)
  const lookups = accesses.flatMap(({ place, accessor }): readonly Lookup[] => {
    const given = accessor?.type.results[0]?.type
    if (accessor && isAt(place, 'CallExpr') && !(given && context.containers.ofType(given))) {
      // The accessor has made the look-up, or picked the field, for its caller.
      const asked = typesAskedBy(place)
      return [{ place, types: asked.length > 0 || !given || isError(given) ? asked : [given] }]
    }
    const library = context.containers.ofValue(place.file, place.node)
    return library ? flows.ofValue(place, library).lookups : []
  })
  const names = injectable(lookups, context).map(({ name }) => name)
  return lookups.length > 0 && names.length === 0 ? undefined : names
}

function goMicroUses(context: CheckContext): GlobalUse[] {
  const references = libraryReferences(
    context.program,
    (path) => goMicroDefault(path) !== undefined && !context.packageNames.has(path),
    (path, name) => goMicroDefault(path) === name,
  ).filter(({ place }) => valueAssignedTo(place) === undefined)
  return [...groupBy(references, ({ path }) => path).values()]
    .flatMap((accesses) => groupByUser(accesses, context).flatMap((group) => group.slice(0, 1)))
    .map(({ place }) => {
      const name = textOf(place.file.header, place.node)
      // `broker.DefaultBroker` has the type `broker.Broker`.
      return { at: locationAt(place), user: userAt(place), global: { name }, inject: [name.replace('Default', '')] }
    })
}
