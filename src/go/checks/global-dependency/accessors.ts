import type { GoFile } from '../../frontend/packages/model.js'
import type { Expr } from '../../frontend/syntax/ast.js'
import { isNil, unparen } from '../../frontend/syntax/walk.js'
import { underlying } from '../../frontend/types/inspect.js'
import type { FuncObject, VarObject } from '../../frontend/types/model.js'
import { ancestorsOf, isAt, nearest, type Place } from '../../frontend/references/place.js'
import { namesConstructor } from '../../../heuristics/names.js'
import { functionOf, returnedBy, outermostFunction, type FunctionPlace } from '../code/functions.js'
import { isUnderNilTest, lastName, mentionsOfCopy, methodCalledOn, originOf, variableOf } from '../code/values.js'
import { isPartlyAssigned, type Fill } from './mentions.js'

/** Methods that only lock or unwrap a global, and do not use the service in it. */
const GUARD_METHOD = /^(R?Lock|R?Unlock|Do|Load|WithContext|Session|Debug)$/

/** Methods that give the value in a global, or another handle on the same connection. */
const HANDLE_METHOD = /^(Load|WithContext|Session|Debug)$/

/** Whether the expression is the global itself, a field or element of it, or a handle on it. */
function comesFrom(file: GoFile, expr: Expr, global: VarObject): boolean {
  let part = originOf(file, expr)
  if (part.kind === 'CallExpr' && (HANDLE_METHOD.test(lastName(part.fun)) || variableOf(file, part.fun) === global))
    part = unparen(part.fun)
  while (variableOf(file, part) !== global) {
    if (part.kind !== 'SelectorExpr' && part.kind !== 'IndexExpr') return false
    part = originOf(file, part.x)
  }
  return true
}

/** Whether the place is under a condition or in a callback, as the assignment in a lazy initialiser is. */
export function isLazy(place: Place): boolean {
  const fn = outermostFunction(place)?.node
  return ancestorsOf(place).some(
    (above) =>
      (isAt(above, 'FuncLit') && above.node !== fn) || (isAt(above, 'IfStmt') && above.node.body.pos < place.node.pos),
  )
}

/** Whether the function sets a field of the global on every call, through a copy: `copy := g; copy.field = v`. */
export function alwaysRefills(mention: Place<Expr>): boolean {
  const value = isAt(mention.parent, 'TypeAssertExpr') ? mention.parent : mention
  return mentionsOfCopy(value).some((it) => isPartlyAssigned(it) && !isLazy(it))
}

/** The function, if it is an accessor: it only returns the global, perhaps filling it first. */
export function asAccessor(
  fn: FunctionPlace,
  global: VarObject,
  mentions: readonly Place<Expr>[],
  fills: readonly Fill[],
): FuncObject | undefined {
  const func = functionOf(fn)
  const result = func?.type.results[0]?.type
  if (!result || underlying(result).kind === 'basic') return undefined
  const { file } = fn
  const returned = returnedBy(fn)
  const handedOut = returned.filter((value) => comesFrom(file, value, global))
  const [first] = handedOut
  if (!first || mentions.some(alwaysRefills)) return undefined
  if (fills.length > 0) {
    // One that fills it afresh on every call is a constructor which also keeps what it made.
    const fillsAlways = fills.some(({ place }) => place && !isLazy(place) && place.node.pos < first.pos)
    return fillsAlways ? undefined : func
  }
  const works = mentions
    .filter((it) => !isUnderNilTest(it))
    .some((it) => !GUARD_METHOD.test(methodCalledOn(it) ?? 'Load') || isArgument(it))
  const isFallback = (value: Expr): boolean => isNil(value) || originOf(file, value).kind !== 'Ident'
  return !works && returned.every((value) => handedOut.includes(value) || isFallback(value)) ? func : undefined
}

function isArgument(place: Place<Expr>): boolean {
  return nearest(place, 'CallExpr')?.node.args.includes(place.node) ?? false
}

/**
 * Whether an accessor is a constructor that only remembers what it built. Its callers give it what the value is built
 * from, or ask for a new one, so nothing is hidden from them (H8). A function such as `GetDB(config)` still hands out a shared connection.
 */
export function remembersWhatItBuilt(accessor: FuncObject, fills: readonly Fill[], isConnection: boolean): boolean {
  const takesParts = accessor.type.params.some(({ type }) => type.id !== 'context.Context')
  const isNamedSo = namesConstructor(accessor.name)
  return (takesParts && isNamedSo) || (fills.length > 0 && !isConnection && (takesParts || isNamedSo))
}
