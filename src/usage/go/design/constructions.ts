import type { GoFile } from '../../../go/packages/model.js'
import type { CallExpr, Ident, Span } from '../../../go/syntax/ast.js'
import { textOf } from '../../../go/syntax/position.js'
import { namedOf } from '../../../go/types/inspect.js'
import { objectLabel } from '../../../go/types/label.js'
import type { FuncObject, NamedType } from '../../../go/types/model.js'
import { isConnectionOpener } from '../catalog/connections.js'
import { namesConstructor } from '../catalog/helpers.js'
import { callOf, nearest, type Place } from '../code/place.js'
import { repositoryFunction, routineOf } from '../code/routines.js'
import { findIdents, wholeName } from '../code/search.js'
import { isRepositoryType } from '../code/values.js'
import type { Survey } from '../survey.js'
import { hasBehaviour, isHelperType, isPlainValue } from '../type-traits.js'

/** A call of a library's function that opens a connection, or of one of this repository's functions. */
export interface Call {
  readonly place: Place<CallExpr>
  readonly label: string
  /** Absent when the call opens a connection. */
  readonly func?: FuncObject
}

const CALLED_NAME = /([A-Za-z_]\w*)(?=[([])/g

export function mayConstruct(name: string): boolean {
  return name !== 'new' && name !== 'make' && namesConstructor(name)
}

export function callNamedBy(ident: Place<Ident>, { packagePaths }: Survey): Call | undefined {
  const { file } = ident
  const name = wholeName(ident)
  const place = callOf(name)
  const callee = place && file.qualifiedName(name.node)
  if (!callee) return undefined
  if (isConnectionOpener(callee.path, callee.name)) return { place, label: textOf(file.header, name.node) }
  const func = packagePaths.has(callee.path) ? repositoryFunction(file, name.node) : undefined
  return func && { place, label: objectLabel(func), func }
}

export function callsIn(file: GoFile, within: Span | undefined, survey: Survey, accepts = mayConstruct): Call[] {
  return findIdents(file, { pattern: CALLED_NAME, accepts, within }).flatMap((it) => callNamedBy(it, survey) ?? [])
}

/** The constructor calls that a function makes. */
export function callsInBody({ file, decl: { body } }: FuncObject, survey: Survey): Call[] {
  return body ? callsIn(file, body, survey) : []
}

/** A call in a function literal runs later, if at all. */
export function runsAtOnce({ place }: Pick<Call, 'place'>): boolean {
  const literal = nearest(place, 'FuncLit')
  return !literal || callOf(literal) !== undefined
}

/** What a function makes, if that is a type of this repository which has behaviour. */
export function componentMadeBy(func: FuncObject): NamedType | undefined {
  const result = func.type.results[0]?.type
  const type = result && namedOf(result)
  if (!type || !isRepositoryType(type)) return undefined
  return hasBehaviour(type) && !isHelperType(type) && !isPlainValue(result) ? type : undefined
}

/** The service that a constructor makes. What wires the application may open and build what it likes. */
export function serviceMadeBy(func: FuncObject, { graphs, containers, root, files }: Survey): NamedType | undefined {
  const isProvider = graphs.providerFunctions.has(func)
  if (!files.has(func.file) || !(isProvider || /^[nN]ew/.test(func.name))) return undefined
  const type = componentMadeBy(func)
  if (!type || containers.ofType(type)) return undefined
  return isProvider || !root.has(routineOf(func)) ? type : undefined
}
