import type { CallExpr } from '../../frontend/syntax/ast.js'
import { isNil } from '../../frontend/syntax/walk.js'
import { isExported } from '../../frontend/syntax/literals.js'
import { textOf } from '../../frontend/syntax/position.js'
import { fieldsOf, namedOf, underlying } from '../../frontend/types/inspect.js'
import { objectLabel } from '../../frontend/types/label.js'
import type { FuncObject, NamedType } from '../../frontend/types/model.js'
import type { Construction } from '../../../model/usage.js'
import { connectsToSharedServer, isDataStore, opensNewConnection } from '../catalog/connections.js'
import { namesConnection, namesEndpoint, namesTechnology, wordsOf } from '../../../heuristics/names.js'
import { ancestorsOf, callOf, isAt, locationAt, type Place } from '../../frontend/references/place.js'
import { functionAround, repositoryFunction, returnedBy, placeOfFunction } from '../code/functions.js'
import { libraryReferences } from '../../frontend/references/search.js'
import { isUnderNilTest, originOf, variableOf } from '../code/values.js'
import type { CheckContext } from '../context.js'
import { isConnection, methodsOf } from '../type-traits.js'
import { isBuiltOnDemand, runsAtOnce, serviceMadeBy } from '../constructor-calls.js'

/** A call that opens a connection of the library with this import path. */
interface Opening {
  readonly place: Place<CallExpr>
  readonly library: string
}

const APPLICATION_ROLE = /(service|handler|controller|usecase)(impl)?$/i

/** The connections that constructors of services open for themselves. */
export function findOwnConnections(context: CheckContext): Construction[] {
  const direct = libraryReferences(context.program, connectsToSharedServer, opensNewConnection)
    .flatMap(({ place: name, path }) => {
      const place = callOf(name)
      return place ? [{ place, library: path }] : []
    })
    .filter((opening) => runsAtOnce(opening) && !wrapsArgument(opening.place))
  const byHelper = direct.flatMap((opening) => callsOfHelper(opening, context)).filter(runsAtOnce)
  return [...direct, ...byHelper].flatMap(({ place, library }) => {
    const func = functionAround(place)
    const type = func && serviceMadeBy(func, context)
    if (!type || ownsConnection(func, type, library, context) || onlyAssembles(func) || isBuiltOnDemand(func, context))
      return []
    if (isSeparateOnPurpose(place, type) || !couldShare({ place, library }, type, direct, context)) return []
    const callee = textOf(place.file.header, place.node.fun)
    return [{ at: locationAt(place), user: objectLabel(func), callee, kind: 'connection' }]
  })
}

/**
 * Whether one connection could serve this constructor and other code (H13). A graph may have one already. Without one,
 * the constructor must always open it, and either the module opens it elsewhere too, or the type does the application's
 * own work.
 */
function couldShare(
  { place, library }: Opening,
  type: NamedType,
  all: readonly Opening[],
  { services, references }: CheckContext,
): boolean {
  if (services.mayBeIn(library)) return true
  const isOptional = ancestorsOf(place).some(
    (above) => isAt(above, 'CaseClause') || (isAt(above, 'BlockStmt') && isAt(above.parent, 'IfStmt')),
  )
  const isElsewhere = (other: Opening): boolean => {
    const func = functionAround(other.place)
    if (
      other.library !== library ||
      other.place.file.pkg.module !== place.file.pkg.module ||
      func === functionAround(place)
    )
      return false
    // The helper that this constructor calls is another opening only if something else calls it too.
    const calls = func ? references.callsOf(func) : []
    return calls.length !== 1 || calls[0]?.node !== place.node
  }
  return !isOptional && (APPLICATION_ROLE.test(type.name) || all.some(isElsewhere))
}

/** Whoever calls a function that returns a new connection opens one too. */
function callsOfHelper({ place, library }: Opening, { references }: CheckContext): Opening[] {
  const helper = functionAround(place)
  const result = helper?.type.results[0]?.type
  const type = result && namedOf(result)
  if (!helper || !type || !isConnection(type)) return []
  const isShared = returnedBy(placeOfFunction(helper)).some((value) => variableOf(helper.file, value)?.local === false)
  return isShared || helper.receiver ? [] : references.callsOf(helper).map((call) => ({ place: call, library }))
}

/** Whether opening the connection is the constructor's job, because its type is how the application reaches that system. */
function ownsConnection(
  func: FuncObject,
  type: NamedType,
  library: string,
  { services, graphs }: CheckContext,
): boolean {
  const names = [func.name, type.name]
  const isDetail = !isExported(func.name) && !graphs.providerFunctions.has(func)
  if (isDetail || names.some(namesConnection) || exposesConnection(type)) return true
  // If the application already has a client of this library to share, even a driver should take that one.
  if (services.mayBeIn(library)) return false
  const isDriver = [...names, func.file.pkg.name].some(namesTechnology) || names.some(namesEndpoint)
  const isNamedForLibrary = names
    .flatMap(wordsOf)
    .some((word) => word.length > 3 && library.split('/').slice(1).join().includes(word))
  const isStorage = /^(store|storage)$/i.test(type.name) || namesConnection(func.file.pkg.name)
  return isDriver || isNamedForLibrary || isStorage || !isDataStore(library)
}

/**
 * Whether the function only returns what another package's constructor makes. It is then wiring, and that service does
 * get its connection injected.
 */
function onlyAssembles(func: FuncObject): boolean {
  const { file } = func
  const origins = returnedBy(placeOfFunction(func))
    .filter((value) => !isNil(value))
    .map((value) => originOf(file, value))
  return origins.every(
    (origin) => origin.kind === 'CallExpr' && (repositoryFunction(file, origin.fun)?.file.pkg ?? file.pkg) !== file.pkg,
  )
}

/**
 * Whether the call only wraps a connection that was passed in, as `bun.NewDB(db, dialect)` and `s3.New(session)` do.
 */
function wrapsArgument({ file, node }: Place<CallExpr>): boolean {
  return node.args.some((argument) => {
    const variable = variableOf(file, argument)
    const given = variable?.role === 'parameter' ? namedOf(variable.type) : undefined
    return given !== undefined && isConnection(given)
  })
}

/** A type that embeds a connection, or has a method that returns one, is the application's own wrapper of it. */
function exposesConnection(type: NamedType): boolean {
  const shape = underlying(type)
  const methods = shape.kind === 'interface' ? shape.methods : methodsOf(type)
  const exposed = [
    ...(fieldsOf(type) ?? []).filter(({ embedded }) => embedded),
    ...methods.flatMap((it) => it.type.results),
  ]
  return exposed.flatMap((it) => namedOf(it.type) ?? []).some(isConnection)
}

/** Whether the connection is a fallback, a scratch database in memory, or that of a migration (H7). */
function isSeparateOnPurpose(place: Place, user: NamedType): boolean {
  const isInMemory = textOf(place.file.header, place.node).includes(':memory:')
  return isInMemory || isUnderNilTest(place) || /^(migrat|seed)/i.test(user.name)
}
