import type { GoFile } from '../../../go/packages/model.js'
import type { CallExpr, Span } from '../../../go/syntax/ast.js'
import { textOf } from '../../../go/syntax/position.js'
import { namedOf } from '../../../go/types/inspect.js'
import { objectLabel } from '../../../go/types/label.js'
import type { FuncObject, NamedType } from '../../../go/types/model.js'
import { isConnectionOpener } from '../catalog/connections.js'
import { namesConstructor } from '../catalog/helpers.js'
import { callOf, nearest, type Place } from '../code/place.js'
import { repositoryFunction } from '../code/routines.js'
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

export function callsIn(
  file: GoFile,
  within: Span | undefined,
  { packagePaths }: Survey,
  accepts: (name: string) => boolean = mayConstruct,
): Call[] {
  return findIdents(file, { pattern: CALLED_NAME, accepts, within }).flatMap((ident): Call[] => {
    const name = wholeName(ident)
    const place = callOf(name)
    const callee = place && file.qualifiedName(name.node)
    if (!callee) return []
    if (isConnectionOpener(callee.path, callee.name)) return [{ place, label: textOf(file.header, name.node) }]
    const func = packagePaths.has(callee.path) ? repositoryFunction(file, name.node) : undefined
    return func ? [{ place, label: objectLabel(func), func }] : []
  })
}

/** A call in a function literal runs later, if at all. */
export function runsAtOnce({ place }: Call): boolean {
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
