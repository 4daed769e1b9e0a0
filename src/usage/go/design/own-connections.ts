import type { CallExpr } from '../../../go/syntax/ast.js'
import { isExported } from '../../../go/syntax/literals.js'
import { textOf } from '../../../go/syntax/position.js'
import { fieldsOf, namedOf } from '../../../go/types/inspect.js'
import { objectLabel } from '../../../go/types/label.js'
import type { FuncObject, NamedType } from '../../../go/types/model.js'
import type { Construction } from '../../../wiring/usage.js'
import { isConnectionLibrary, isConnectionOpener } from '../catalog/connections.js'
import { namesConnection, namesTechnology } from '../catalog/helpers.js'
import { callOf, locationAt, type Place } from '../code/place.js'
import { functionAround } from '../code/routines.js'
import { libraryReferences } from '../code/search.js'
import { variableOf } from '../code/values.js'
import type { Survey } from '../survey.js'
import { isConnection } from '../type-traits.js'
import { runsAtOnce, serviceMadeBy } from './constructions.js'

/** The connections that constructors of services open for themselves. */
export function findOwnConnections(survey: Survey): Construction[] {
  return libraryReferences(survey.program, isConnectionLibrary, isConnectionOpener).flatMap(({ place: name, path }) => {
    const place = callOf(name)
    const func = functionAround(name)
    const type = func && serviceMadeBy(func, survey)
    if (!place || !type || !runsAtOnce({ place }) || wrapsArgument(place) || isItsJob(func, type, path, survey))
      return []
    const callee = textOf(name.file.header, name.node)
    return [{ at: locationAt(place), user: objectLabel(func), callee, kind: 'connection' }]
  })
}

function isItsJob(func: FuncObject, type: NamedType, libraryPath: string, { services, graphs }: Survey): boolean {
  // A driver for one technology is the place for its client, unless the application already has one to share.
  const isDriver = [func.name, type.name, func.file.pkg.name].some(namesTechnology) && !services.mayBeIn(libraryPath)
  const isDetail = !isExported(func.name) && !graphs.providerFunctions.has(func)
  return isDriver || isDetail || namesConnection(func.name) || wrapsConnection(type)
}

/** `bun.NewDB(db, dialect)` and `s3.New(session)` open nothing. */
function wrapsArgument({ file, node }: Place<CallExpr>): boolean {
  return node.args.some((argument) => {
    const variable = variableOf(file, argument)
    const given = variable?.role === 'parameter' ? namedOf(variable.type) : undefined
    return given !== undefined && isConnection(given)
  })
}

/** The type is the application's own face of the connection. */
function wrapsConnection(type: NamedType): boolean {
  const embeds = fieldsOf(type)?.some((field) => {
    const inner = namedOf(field.type)
    return field.embedded && inner !== undefined && isConnection(inner)
  })
  return embeds === true || namesConnection(type.name)
}
