import type { NamedType, Type } from '../../frontend/types/model.js'
import type { Place } from '../../frontend/references/place.js'
import { fieldsOf, namedOf, underlying } from '../../frontend/types/inspect.js'
import { isExported } from '../../frontend/syntax/literals.js'
import {
  namesConnection,
  namesConstructor,
  namesHelper,
  namesLookupCache,
  namesService,
} from '../../../heuristics/names.js'
import type { Answer } from '../../../heuristics/evidence.js'
import { isRepositoryType, isStandardLibrary, lastName, originOf, variableOf } from '../code/values.js'
import {
  hasBehaviour,
  hasForeignShape,
  hasPointerReceiver,
  isHelperPackage,
  isHelperType,
  methodsOf,
} from '../type-traits.js'
import { handlerAround, isInit, outermostFunction } from '../code/functions.js'
import { actsOutside, changesReceiver, doesIo, hasState } from '../effects.js'
import type { Fill } from './mentions.js'
import { isBuiltFromConstants, type Origin, typeAt } from './origins.js'
import { isLazy } from './accessors.js'

/** A package variable, or a field of one, whose type alone does not show that it is a service. */
export interface Candidate {
  readonly name: string
  readonly type: Type
  readonly fills: readonly Fill[]
  /** Everything that the fills may come from. */
  readonly origins: readonly Origin[]
}

/** Like `http.DefaultClient`, a client of one of these belongs to no one remote system, and is meant to be shared. */
const HTTP_LIBRARY = /\/(resty|req|fasthttp|go-retryablehttp|gorequest|heimdall|pester|sling)([/.]|$)/

/** Whether a variable of this name and type could be a service, if it is filled and used like one (H5). */
export function mayBeService(variableName: string, type: Type): boolean {
  if (namesHelper(variableName) || isHelperType(type)) return false
  const name = namedOf(type)
  if (!name) return type.kind === 'unknown' || type.kind === 'interface'
  const isCopied = type.kind === 'named' && fieldsOf(type) && !methodsOf(type).some(hasPointerReceiver)
  return name.opaque !== undefined || hasForeignShape(name) || (hasBehaviour(name) && !isCopied)
}

/** Whether the variable is filled from a constructor with something that is more than a constant (H2, H4). */
export function isLikelyService(candidate: Candidate): boolean {
  const { name, type, fills } = candidate
  const constructions = fills.filter(isConstruction)
  const [first] = constructions
  if (!first) return false
  const declared = namedOf(type)
  const isCache = [name, declared?.name ?? ''].some(namesLookupCache)
  if (!declared || !isRepositoryType(declared)) return !isCache && isForeignClient(first, declared, name)
  const types = typesOf(candidate)
  if (types.some((it) => doesIo(it))) return true
  if ((isCache && !isExported(name)) || isHelperPackage(declared.path)) return false
  const isSetAtStartUp = constructions.some(isStartUpFill)
  const isNamedSo = [name, declared.name].some(namesService)
  if (types.some(hasForeignShape)) return isNamedSo
  if (types.some(hasState)) return isNamedSo || isSetAtStartUp || isExported(name)
  return (
    isSetAtStartUp &&
    (isNamedSo || types.flatMap(methodsOf).some((it) => actsOutside(it) || it.type.results.length === 0))
  )
}

/** The answer to the first question for a likely service, given the methods that are called on it (H2). */
export function judgeByEffects(
  candidate: Candidate,
  calls: readonly { method: string; isFromOutside: boolean }[],
  isReachedFromOutside: boolean,
): Answer {
  const types = typesOf(candidate).filter(isRepositoryType)
  const names = [candidate.name, ...typesOf(candidate).map(({ name }) => name)]
  if (types.some(hasForeignShape)) return 'doubt'
  // What never leaves its package is worth a word only if it is plainly the way to another system.
  const isActive = (type: NamedType): boolean => doesIo(type) || namesConnection(type.name)
  if (types.length === 0)
    return isExported(candidate.name) ||
      isReachedFromOutside ||
      namesConnection(candidate.name) ||
      typesOf(candidate).some(isActive)
      ? 'doubt'
      : 'no'
  const isSetAtStartUp = candidate.fills.some(isStartUpFill)
  const isShared = calls.some(({ isFromOutside }) => isFromOutside)
  if (types.some((it) => doesIo(it))) {
    if (isShared || (isSetAtStartUp && isReachedFromOutside)) return 'yes'
    return isReachedFromOutside || [...names, namedOf(candidate.type)?.name ?? ''].some(namesService) ? 'doubt' : 'no'
  }
  // A table in memory is shared on purpose, and little is gained by replacing it in a test.
  if ([...names, ...types.map(({ packageName }) => packageName)].some(namesLookupCache)) return 'no'
  const isChanged = calls.some(({ method, isFromOutside }) =>
    types
      .flatMap(methodsOf)
      .filter(({ name }) => name === method)
      .some((it) => (changesReceiver(it) ? isFromOutside || isSetAtStartUp : isSetAtStartUp && actsOutside(it))),
  )
  // What stays in memory, and inside its own package, is that package's own business.
  if (!isShared) return isChanged && isSetAtStartUp && names.some(namesService) ? 'doubt' : 'no'
  const isMeantAsService = isSetAtStartUp || names.some(namesService)
  // Behind an interface, a test can replace bookkeeping in memory, so it takes more to report that.
  if (isChanged && (isMeantAsService || underlying(candidate.type).kind !== 'interface')) return 'yes'
  return isMeantAsService ? 'doubt' : 'no'
}

/** Whether the variable is a constant: declared with a value that has no state and does no I/O, and never refilled (H4). */
export function isConstant(candidate: Candidate): boolean {
  const [fill, other] = candidate.fills
  if (!fill || other || fill.place || !isBuiltFromConstants(fill.file, fill.value)) return false
  return !typesOf(candidate).some((it) => doesIo(it) || hasState(it))
}

/** The types that the variable is seen to hold, or else the one that it is declared with. */
function typesOf({ type, origins }: Candidate): NamedType[] {
  const held = origins.flatMap((origin) => namedOf(typeAt(origin) ?? type) ?? [])
  const concrete = held.filter((it) => underlying(it).kind !== 'interface')
  return concrete.length > 0 ? concrete : [namedOf(type) ?? []].flat()
}

/** A value that is built before `main` runs, or on first use, cannot be given settings, so it is often a constant. */
function isStartUpFill({ file, value, place }: Fill): boolean {
  return place !== undefined && !runsBeforeMain(place) && !(isLazy(place) && isBuiltFromConstants(file, value))
}

function runsBeforeMain(place: Place | undefined): boolean {
  const fn = place && outermostFunction(place)
  return !fn || isInit(fn.node)
}

/** Whether the value comes from a constructor. Once `main` runs, a struct literal or a setter's parameter counts too. */
function isConstruction({ file, value, place }: Fill): boolean {
  if (place && handlerAround(place)) return false
  const origin = originOf(file, value)
  const callee = origin.kind === 'CallExpr' ? lastName(origin.fun) : undefined
  // Only a name can tell what a function with no source makes, as in `opener.MustDB(name)`.
  if (callee !== undefined && file.typeOf(origin).kind === 'unknown' && /^Must[A-Z]/.test(callee)) return true
  if (runsBeforeMain(place)) return callee !== undefined && callee !== 'new' && namesConstructor(callee)
  if (callee !== undefined) return namesConstructor(callee)
  return origin.kind === 'CompositeLit' || variableOf(file, origin)?.role === 'parameter'
}

/** A third-party type is judged by names alone, since its source may be absent. */
function isForeignClient({ file, value }: Fill, type: NamedType | undefined, variableName: string): boolean {
  const origin = originOf(file, value)
  const maker = origin.kind === 'CallExpr' ? file.qualifiedName(origin.fun) : undefined
  if (HTTP_LIBRARY.test(type?.path ?? maker?.path ?? '')) return false
  if (!type && maker && (isStandardLibrary(maker.path) || isHelperPackage(maker.path) || namesHelper(maker.name)))
    return false
  const names = [type?.name, maker?.name, variableName].filter((name) => name !== undefined)
  // An `engine` or a `store` that is given no address and no settings most likely works in memory (H4).
  const isActive = names.some(namesConnection) || !isBuiltFromConstants(file, value) || (!!type && doesIo(type))
  return isActive && names.some(namesService)
}
