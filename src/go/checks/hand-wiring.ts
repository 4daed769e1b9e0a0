import { dependencyOn, keyOf, locationOf } from '../frameworks/shared/keys.js'
import { isNil } from '../frontend/syntax/walk.js'
import { fieldsOf, isError, namedOf, resultsOf } from '../frontend/types/inspect.js'
import { objectId, objectLabel } from '../frontend/types/label.js'
import type { FuncObject, Type } from '../frontend/types/model.js'
import { groupBy, uniqueBy } from '../../util/collections.js'
import type { Key, Provider } from '../../model/graph.js'
import { outermostFunction, returnedBy, placeOfFunction } from './code/functions.js'
import { isRepositoryType, originOf, variableOf } from './code/values.js'
import type { CheckContext } from './context.js'
import { hasBehaviour, isDigMarker } from './type-traits.js'
import { ANY_CALL, callsIn, callsInBody, type Call } from './constructor-calls.js'

/** How many calls below the composition root a function that wires is looked for. */
const MAX_DEPTH = 3

/** The constructor calls that the composition root makes itself. */
export function rootCalls(context: CheckContext): Call[] {
  const { files, root } = context
  return [...files]
    .filter((file) => root.mayBeIn(file))
    .flatMap((file) => callsIn(file, { wanted: (func) => func !== undefined }, context))
    .filter(({ place }) => root.has(place))
}

/** The constructors that no framework's graph has, as one list for each function that calls them. */
export function handWiredGraphs(calls: readonly Call[], { files, graphs, builds }: CheckContext): FuncObject[][] {
  const builders = new Set(builds.map(({ builder }) => builder.name))
  const isHandWired = (func: FuncObject): boolean =>
    files.has(func.file) &&
    !graphs.providerFunctions.has(func) &&
    !builders.has(objectLabel(func)) &&
    returnsComponent(func)
  return [...groupBy(calls, ({ place }) => outermostFunction(place)?.node).values()].map((group) =>
    [...new Set(group.flatMap(({ func }) => func ?? []))].filter(isHandWired),
  )
}

/**
 * Whether the function returns a type of this repository that is a pointer or has behaviour, rather than plain data.
 */
function returnsComponent(func: FuncObject): boolean {
  const type = func.type.results[0]?.type
  const name = type && namedOf(type)
  return !!name && isRepositoryType(name) && (type.kind === 'pointer' || hasBehaviour(name))
}

/**
 * Describes wiring that is done by hand as providers: one for each constructor that is called, and an alias for each
 * concrete value that is used as an interface.
 */
export function handWiredProviders(rootCalls: readonly Call[], context: CheckContext): Provider[] {
  const calls = [...rootCalls, ...delegatedWiring(context)]
  const constructors = new Set(handWiredGraphs(calls, context).flat())
  const bindings = [
    ...calls.filter(({ func }) => func && constructors.has(func)).flatMap(bindingsByArgument),
    ...[...context.graphs.providerFunctions.keys()].flatMap((func) =>
      [...bindingByFunction(func), ...bindingsByAnnotation(func, context)].map((it) => ({
        ...it,
        id: `${objectId(func)} ${it.id}`,
        at: locationOf(func),
      })),
    ),
  ]
  return [...[...constructors].map(asProvider), ...uniqueBy(bindings, ({ id }) => id)]
}

/**
 * The constructor calls in functions to which `main` leaves the wiring, such as an `app.Run` that passes one
 * constructor's result to the next.
 */
function delegatedWiring(context: CheckContext): Call[] {
  const { files, root, graphs } = context
  const search = {
    wanted: (func?: FuncObject): boolean => !!func && !graphs.providerFunctions.has(func),
    pattern: ANY_CALL,
  }
  const reached = new Set<FuncObject>()
  let calls = [...files]
    .filter((file) => root.mayBeIn(file))
    .flatMap((file) => callsIn(file, search, context))
    .filter(({ place }) => root.has(place))
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const fresh = new Set(calls.flatMap(({ func }) => (func && !reached.has(func) ? [func] : [])))
    for (const func of fresh) reached.add(func)
    calls = depth + 1 < MAX_DEPTH ? [...fresh].flatMap((func) => callsInBody(func, search, context)) : []
  }
  return [...reached].flatMap((func) => {
    const own = callsInBody(func, { wanted: search.wanted }, context)
    return own.some((call) => takesResultOf(call, own)) ? own : []
  })
}

function takesResultOf({ place: { file, node } }: Call, others: readonly Call[]): boolean {
  return node.args.some((argument) => others.some(({ place }) => place.node === originOf(file, argument)))
}

function asProvider(func: FuncObject): Provider {
  const { params, results, variadic } = func.type
  const needs = (variadic ? params.slice(0, -1) : params).map((param) => dependencyOn(param))
  return {
    id: objectId(func),
    label: objectLabel(func),
    kind: 'function',
    gives: results.slice(0, 1).map(({ type }) => keyOf(type)),
    // Strings and numbers are settings that the caller passes, not dependencies.
    needs: needs.filter(({ key }) => key.kind !== 'primitive'),
    at: locationOf(func),
  }
}

/** A concrete value that is passed for an interface. */
function bindingsByArgument({ place: { file, node }, func }: Call): Provider[] {
  return node.args.flatMap((argument, index) => {
    const param = func?.type.params[index]
    const [given] = resultsOf(file.typeOf(argument))
    return param && given ? binding(keyOf(param.type), given) : []
  })
}

/** `func AsStore(disk *Disk) Store { return disk }`. */
function bindingByFunction(func: FuncObject): Provider[] {
  const {
    params: [param, other],
    results: [result],
  } = func.type
  const bindings = param && result && !other ? binding(keyOf(result.type), param.type) : []
  const returned = bindings.length > 0 ? returnedBy(placeOfFunction(func)).filter((value) => !isNil(value)) : []
  const passesOn = returned.length > 0 && returned.every((value) => variableOf(func.file, value)?.role === 'parameter')
  return passesOn ? bindings : []
}

/** `fx.As` and `dig.As` on a constructor of one type. */
function bindingsByAnnotation(func: FuncObject, { graphs }: CheckContext): Provider[] {
  const [result, other] = func.type.results.filter(({ type }) => !isError(type))
  const isPlain = result && !other && !fieldsOf(result.type)?.some(isDigMarker)
  return isPlain ? graphs.givenBy(func).flatMap((key) => binding(key, result.type)) : []
}

function binding(gives: Key, concrete: Type): Provider[] {
  if (gives.kind !== 'interface' || !gives.declaredAt) return []
  const key = keyOf(concrete)
  if (key.kind !== 'concrete') return []
  return [{ id: `${gives.id} = ${key.id}`, label: gives.label, kind: 'alias', gives: [gives], needs: [{ key }] }]
}
