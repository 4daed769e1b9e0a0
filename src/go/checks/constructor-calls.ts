import { isPredeclared } from '../frontend/checker/universe.js'
import type { GoFile } from '../frontend/packages/model.js'
import type { CallExpr, Ident, Span } from '../frontend/syntax/ast.js'
import { textOf } from '../frontend/syntax/position.js'
import { deref, isNamed, namedOf } from '../frontend/types/inspect.js'
import { objectLabel } from '../frontend/types/label.js'
import type { FuncObject, NamedType, Type } from '../frontend/types/model.js'
import { opensNewConnection } from './catalog/connections.js'
import { CONSTRUCTOR_NAME, namesConstructor } from '../../heuristics/names.js'
import { callOf, isAt, nearest, type Place } from '../frontend/references/place.js'
import { repositoryFunction, placeOfFunction } from './code/functions.js'
import { findIdents, wholeName } from '../frontend/references/search.js'
import { isRepositoryType } from './code/values.js'
import { followsReturn, possiblePackages, qualifierAt } from './code/written-names.js'
import type { CheckContext } from './context.js'
import { hasBehaviour, isHelperType, isPlainValue } from './type-traits.js'

/** A call of a library's function that opens a connection, or of one of this repository's functions. */
export interface Call {
  readonly place: Place<CallExpr>
  readonly label: string
  /** Absent when the call opens a connection. */
  readonly func?: FuncObject
}

export const ANY_CALL = /\b([A-Za-z_]\w*)(?=[([])/g
const CONSTRUCTOR_CALL = new RegExp(`\\b(${CONSTRUCTOR_NAME.source}\\w*)(?=[([])`, 'g')

/** Selects the calls to find. It is given undefined for a library call that opens a connection. */
export type Wanted = (func: FuncObject | undefined) => boolean

interface CallSearch {
  readonly wanted: Wanted
  /** The default finds what is named like a constructor. */
  readonly pattern?: RegExp
  readonly within?: Span | undefined
  /** Leaves out `return F(…)`. */
  readonly keptOnly?: boolean
}

export function mayConstruct(name: string): boolean {
  return name !== 'new' && name !== 'make' && namesConstructor(name)
}

function callNamedBy(ident: Place<Ident>, { packageNames }: CheckContext): Call | undefined {
  const { file } = ident
  const name = wholeName(ident)
  const place = callOf(name)
  const callee = place && file.qualifiedName(name.node)
  if (!callee) return undefined
  if (opensNewConnection(callee.path, callee.name)) return { place, label: textOf(file.header, name.node) }
  const func = packageNames.has(callee.path) ? repositoryFunction(file, name.node) : undefined
  return func && { place, label: objectLabel(func), func }
}

/** Parses only the bodies whose text names a wanted callee. */
export function callsIn(
  file: GoFile,
  { wanted, pattern = CONSTRUCTOR_CALL, within, keptOnly }: CallSearch,
  context: CheckContext,
): Call[] {
  const accepts = (name: string, offset: number): boolean =>
    !isPredeclared(name) &&
    !(keptOnly && followsReturn(file, offset)) &&
    possiblePackages(file, qualifierAt(file, offset), context.packageNames).some((path) => {
      if (!context.packageNames.has(path)) return opensNewConnection(path, name) && wanted(undefined)
      const home = path === file.pkg.path ? file.pkg : file.pkg.import(path)
      const object = home.kind === 'package' ? home.lookup(name) : undefined
      return object?.kind === 'func' && wanted(object)
    })
  return findIdents(file, { pattern, accepts, within })
    .flatMap((ident) => callNamedBy(ident, context) ?? [])
    .filter(({ func }) => wanted(func))
}

/** The constructor calls that a function makes. */
export function callsInBody({ file, decl: { body } }: FuncObject, search: CallSearch, context: CheckContext): Call[] {
  return body ? callsIn(file, { ...search, within: body }, context) : []
}

/** A call in a function literal runs later, if at all, unless the literal is called or given to a `sync.Once`. */
export function runsAtOnce({ place }: { readonly place: Place }): boolean {
  const literal = nearest(place, 'FuncLit')
  if (!literal) return true
  const { parent } = literal
  const isRun = callOf(literal) !== undefined || (isAt(parent, 'CallExpr') && isOnceDo(parent))
  return isRun && runsAtOnce({ place: literal })
}

function isOnceDo({ file, node: { fun } }: Place<CallExpr>): boolean {
  return fun.kind === 'SelectorExpr' && isNamed(deref(file.typeOf(fun.x)), 'sync', 'Once')
}

/**
 * The type, if it is a component: a type of this repository that has behaviour, and is neither a helper nor plain data.
 */
export function asComponent(type: Type): NamedType | undefined {
  const name = namedOf(type)
  if (!name || !isRepositoryType(name)) return undefined
  return hasBehaviour(name) && !isHelperType(name) && !isPlainValue(type) ? name : undefined
}

export function componentMadeBy(func: FuncObject): NamedType | undefined {
  const result = func.type.results[0]?.type
  return result && asComponent(result)
}

/**
 * The service that a constructor makes. Constructors in the composition root give none, because they may open and build
 * anything.
 */
export function serviceMadeBy(
  func: FuncObject,
  { graphs, containers, root, files }: CheckContext,
): NamedType | undefined {
  const isProvider = graphs.providerFunctions.has(func)
  if (!files.has(func.file) || !(isProvider || /^[nN]ew/.test(func.name))) return undefined
  const type = componentMadeBy(func)
  if (!type || containers.ofType(type)) return undefined
  return isProvider || !root.has(placeOfFunction(func)) ? type : undefined
}

/**
 * Whether the constructor makes one of several: a case or a table chooses it, or a loop calls it. Each then has its
 * own settings, so no one shared value could be injected (H13).
 */
export function isBuiltOnDemand(func: FuncObject, { graphs, references }: CheckContext): boolean {
  if (graphs.providerFunctions.has(func)) return false
  const isChosen = (mention: Place): boolean =>
    isAt(mention.parent, 'KeyValueExpr') || nearest(mention, 'CaseClause', 'ForStmt', 'RangeStmt') !== undefined
  return references.to(func).some(isChosen)
}
