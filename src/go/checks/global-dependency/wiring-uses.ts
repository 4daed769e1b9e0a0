import type { CallExpr, Expr } from '../../frontend/syntax/ast.js'
import {
  callOf,
  callsAround,
  encloses,
  isAt,
  nearest,
  selectorOn,
  type Place,
} from '../../frontend/references/place.js'
import { namesConstructor } from '../../../heuristics/names.js'
import { functionOf, handlerAround, returnedBy } from '../code/functions.js'
import { lastName, mentionsOfCopy, originOf, targetsOf, variableOf } from '../code/values.js'
import { isInRegistration, isRegistration, typesAskedBy } from '../library-calls.js'
import type { CheckContext } from '../context.js'

/** The call that a mention of a container is the receiver or an argument of. */
function callWith(container: Place<Expr>): Place<CallExpr> | undefined {
  const selector = selectorOn(container)
  const call = selector ? callOf(selector) : container.parent
  return isAt(call, 'CallExpr') ? call : undefined
}

/** Whether a mention of a global container only registers with it (H9). */
export function registersWith(container: Place<Expr>, { containers }: CheckContext): boolean {
  const copies = mentionsOfCopy(container).filter(({ node }) => node.pos > container.node.end)
  return (copies.length > 0 ? copies : [container]).map(callWith).every((it) => it && isRegistration(it, containers))
}

/**
 * Whether the mention passes its function's own argument on, as in `func Invoke(f any) error { return c.Invoke(f) }`.
 * Only the callers of such a wrapper know what is resolved, so they are the users.
 */
export function forwardsLookup(container: Place<Expr>): boolean {
  const call = callWith(container)
  if (!call) return false
  const { file, node } = call
  const isOwnArgument = (it: Expr): boolean =>
    variableOf(file, it)?.role === 'parameter' && file.typeOf(it).kind === 'interface'
  return node.args.slice(0, 1).some(isOwnArgument) || typesAskedBy(call).some(({ kind }) => kind === 'typeParam')
}

/** `NewService(func() T { return di.Get[T]() })` injects a look-up that must wait, and the service knows no container (H13). */
export function isDeferredLookup(place: Place<Expr>): boolean {
  const literal = nearest(place, 'FuncLit')
  const { parent } = literal ?? {}
  if (!literal || !isAt(parent, 'CallExpr') || !namesConstructor(lastName(parent.node.fun))) return false
  return (
    literal.node.type.params.length === 0 &&
    literal.node.body.list.length === 1 &&
    returnedBy(literal).includes((callWith(place) ?? place).node)
  )
}

/** Whether the value only fills another global, as in `orders = NewOrders(db)`. The users of that one are reported (H8). */
export function isGivenToGlobal(place: Place<Expr>): boolean {
  const { file, parent } = place
  const isPart = isAt(parent, 'CallExpr') && namesConstructor(lastName(parent.node.fun))
  if (isPart || isAt(parent, 'KeyValueExpr', 'CompositeLit', 'UnaryExpr')) return isGivenToGlobal(parent)
  const [target] = targetsOf(place)
  const variable = target && variableOf(file, target)
  return variable !== undefined && !variable.local && !handlerAround(place)
}

/** Whether the global is given to a graph: it is registered as a value, or returned by a provider. */
export function isGivenToGraph(place: Place<Expr>, context: CheckContext): boolean {
  const inner = nearest(place, 'FuncLit', 'FuncDecl')
  const isArgument = (call: Place<CallExpr>): boolean => !inner || encloses(inner.node, call.node)
  if (callsAround(place).some((call) => isArgument(call) && isRegistration(call, context.containers))) return true
  if (!inner) return false
  const func = functionOf(inner)
  const provides = func ? context.graphs.providerFunctions.has(func) : isInRegistration(inner, context.containers)
  return provides && returnedBy(inner).some((value) => originOf(place.file, value) === place.node)
}
