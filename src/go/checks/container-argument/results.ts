import type { CallExpr, Expr } from '../../frontend/syntax/ast.js'
import { isNil } from '../../frontend/syntax/walk.js'
import { namedOf } from '../../frontend/types/inspect.js'
import type { FuncObject, Type } from '../../frontend/types/model.js'
import { isAt, type Place, selectorOn, callOf } from '../../frontend/references/place.js'
import { localReferences } from '../../frontend/references/search.js'
import { namesConstructor } from '../../../heuristics/names.js'
import { functionAround, handlerAround, placeOfFunction, returnedBy } from '../code/functions.js'
import { lastName, mentionsOfCopy, methodCalledOn, originOf, targetsOf, variableOf } from '../code/values.js'
import type { CheckContext } from '../context.js'
import { constructsService } from '../start-up.js'
import type { Flow, Lookup } from './flow.js'

// What becomes of the things that are resolved from a container.

/**
 * The methods that are called on what a look-up gives, as its result or as a parameter of its callback. Calls in a handler
 * that closes over it are left out, because that handler has been given the service.
 */
export function methodsCalledOnResult({ place }: Pick<Lookup, 'place'>): string[] {
  const value = withAssertion(place)
  const handler = handlerAround(place)?.node
  return [value, ...givenToCallbacks(place)]
    .flatMap((it) => [it, ...mentionsOfCopy(it)])
    .filter((it) => handlerAround(it)?.node === handler)
    .flatMap((it) => methodCalledOn(it) ?? [])
}

function withAssertion(place: Place<Expr>): Place<Expr> {
  return isAt(place.parent, 'TypeAssertExpr') ? place.parent : place
}

function givenToCallbacks(place: Place<Expr>): Place<Expr>[] {
  const callbacks = isAt(place, 'CallExpr') ? place.node.args.filter((it) => it.kind === 'FuncLit') : []
  return callbacks.flatMap(({ type, body }) =>
    type.params.flatMap(({ names }) => names).flatMap((name) => localReferences(place.file, name, body)),
  )
}

/**
 * Whether the function only fetches one thing for its callers, and so is a typed spelling of their look-up (H8):
 *
 *     func Orders(c di.Container) *store.Orders { return c.Get("orders").(*store.Orders) }
 */
export function isAccessor(func: FuncObject, { lookups, kept }: Flow): boolean {
  const [lookup] = lookups
  const result = func.type.results[0]?.type
  if (!lookup || !result || lookups.length > 1 || kept.length > 0) return false
  const givesResult = lookup.types.some(({ id }) => id === result.id)
  if ((lookup.through && !givesResult) || methodsCalledOnResult(lookup).length > 0) return false
  const isFetched = (value: Expr): boolean => {
    const origin = originOf(func.file, value)
    if (origin === lookup.place.node) return true
    if (origin.kind === 'SelectorExpr') return isFetched(origin.x)
    // The look-up fills this variable, through a callback or a pointer.
    return origin.kind === 'Ident' && givesResult
  }
  const returned = returnedBy(placeOfFunction(func)).filter((value) => !isNil(value))
  return returned.length > 0 && returned.every(isFetched)
}

/**
 * The service that a call gets in return for the container. The caller needs that service, and not what it is built
 * from. A constructor of the caller's own package is a step of the caller, unless a graph has it as a provider, and one
 * that takes more than the container makes a value for the occasion.
 */
export function serviceBuiltBy(callee: FuncObject, call: Place, { graphs }: CheckContext): Type | undefined {
  const result = callee.type.results[0]?.type
  const own = functionAround(call)?.type.results[0]?.type
  if (!result || (own && namedOf(own)?.id === namedOf(result)?.id)) return undefined
  if (graphs.providerFunctions.has(callee)) return result
  const takesOnlyContainer = callee.type.params.filter(({ type }) => type.id !== 'context.Context').length === 1
  const isConstructor = namesConstructor(callee.name) && constructsService(callee)
  return isConstructor && takesOnlyContainer && callee.file.pkg !== call.file.pkg ? result : undefined
}

/** Whether what is resolved is only put in package variables, or handed to constructors, as hand wiring does (H7). */
export function isOnlyWired({ place }: Lookup): boolean {
  const value = withAssertion(place)
  const given = givenToCallbacks(place)
  const uses = given.length > 0 ? given : mentionsOfCopy(value)
  return (uses.length > 0 ? uses : [value]).every(isWired)
}

function isWired(value: Place<Expr>): boolean {
  const field = selectorOn(value)
  if (field) return !callOf(field) && isWired(field)
  const { file, parent } = value
  if (isAt(parent, 'CallExpr')) return namesConstructor(lastName(parent.node.fun)) && buildsService(parent)
  const [target] = targetsOf(value)
  return target !== undefined && variableOf(file, target)?.local === false
}

/** `CreateInvoice(db)` is named like a constructor, but does the application's work. */
function buildsService({ file, node }: Place<CallExpr>): boolean {
  const callee = file.objectOf(node.fun)
  return callee?.kind === 'func' && constructsService(callee)
}
