import type { Expr } from '../../../go/syntax/ast.js'
import { namedOf, resultsOf, underlying } from '../../../go/types/inspect.js'
import { typeLabel } from '../../../go/types/label.js'
import type { Type, VarObject } from '../../../go/types/model.js'
import { isConnectionOpener } from '../catalog/connections.js'
import type { Place } from '../code/place.js'
import { referencesToAll } from '../code/search.js'
import { originOf } from '../code/values.js'
import type { ServiceKind } from '../services.js'
import type { Survey } from '../survey.js'
import { candidateGlobals, heldType } from './candidates.js'
import { fillAt, type Fill } from './mentions.js'
import { isFilledLikeService, mayBeWeakService } from './weak-sign.js'

/** A package variable that holds a service. A `weak` one still needs others to call its methods. */
export interface ServiceGlobal {
  readonly variable: VarObject
  readonly kind: ServiceKind | 'weak'
  readonly typeName: string | undefined
  readonly mentions: readonly Place<Expr>[]
  readonly fills: readonly Fill[]
}

export function findServiceGlobals(survey: Survey): ServiceGlobal[] {
  const candidates = candidateGlobals(survey).filter((variable) => {
    const type = heldType(variable)
    return kindByDeclaration(variable, type, survey) !== undefined || mayBeWeakService(variable, type)
  })
  return [...referencesToAll(candidates)].flatMap(([variable, mentions]) => {
    const type = heldType(variable)
    const isAtomic = namedOf(variable.type)?.path === 'sync/atomic'
    const declared = variable.value ? [{ file: variable.file, value: variable.value }] : []
    const fills = [...declared, ...mentions.flatMap((mention) => fillAt(mention, isAtomic) ?? [])]
    const kind = kindByDeclaration(variable, type, survey) ?? kindByFills(variable, type, fills, survey)
    return kind ? [{ variable, kind, typeName: type.doubt ? undefined : typeLabel(type), mentions, fills }] : []
  })
}

function kindByDeclaration(variable: VarObject, type: Type, survey: Survey): ServiceKind | undefined {
  const kind = survey.services.kindOf(type)
  const { file, value, resultIndex } = variable
  if (kind || !value || resultIndex || type.kind !== 'unknown') return kind
  if (survey.containers.ofValue(file, value)) return 'container'
  return opensConnection({ file, value }) ? 'connection' : undefined
}

/** An interface says little, but what is put in it may say more. */
function kindByFills(
  variable: VarObject,
  type: Type,
  fills: readonly Fill[],
  { services }: Survey,
): ServiceGlobal['kind'] | undefined {
  if (underlying(type).kind === 'interface') {
    for (const fill of fills) {
      const [value] = resultsOf(fill.file.typeOf(fill.value))
      const kind = opensConnection(fill) ? 'connection' : value && services.kindOf(value)
      if (kind) return kind === 'holder' ? 'provided' : kind
    }
  }
  return isFilledLikeService(variable, type, fills) ? 'weak' : undefined
}

function opensConnection({ file, value }: Fill): boolean {
  const origin = originOf(file, value)
  const callee = origin.kind === 'CallExpr' ? file.qualifiedName(origin.fun) : undefined
  return callee !== undefined && isConnectionOpener(callee.path, callee.name)
}
