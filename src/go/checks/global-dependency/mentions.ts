import type { GoFile } from '../../frontend/packages/model.js'
import { isNil } from '../../frontend/syntax/walk.js'
import type { Expr } from '../../frontend/syntax/ast.js'
import { callOf, isAt, selectorOn, withWrapping, type Place } from '../../frontend/references/place.js'
import { underlying } from '../../frontend/types/inspect.js'
import { valueAssignedTo } from '../code/values.js'

/** An assignment to a global, or its declaration. */
export interface Fill {
  readonly file: GoFile
  readonly value: Expr
  /** Absent for the declaration. */
  readonly place?: Place<Expr> | undefined
}

/** The assignment that this mention is the target of: `g = v`, `*g = v`, `g.Store(v)` or `fill(&g, v)`. */
export function fillAt(place: Place<Expr>, isAtomic: boolean): Fill | undefined {
  const store = isAtomic ? selectorOn(place) : undefined
  const stored = store && /Store|Swap/.test(store.node.sel.name) ? callOf(store)?.node.args.at(-1) : undefined
  const value =
    stored ?? valueAssignedTo(isAt(place.parent, 'StarExpr') ? place.parent : place) ?? filledByAddress(place)
  return value && { file: place.file, value, place }
}

/** The only reason to pass the address of a pointer or an interface is to have it filled. */
function filledByAddress({ file, node, parent }: Place<Expr>): Expr | undefined {
  if (!isAt(parent, 'UnaryExpr') || parent.node.op !== '&' || !isAt(parent.parent, 'CallExpr')) return undefined
  return underlying(file.typeOf(node)).kind === 'struct' ? undefined : parent.parent.node.args.at(-1)
}

/** Whether a part of the value is assigned, as in `g.field = v` and `g[key] = v`. */
export function isPartlyAssigned(place: Place<Expr>): boolean {
  let whole = withWrapping(place)
  for (let outer = selectorOn(whole); outer; outer = selectorOn(whole)) whole = withWrapping(outer)
  return valueAssignedTo(whole) !== undefined
}

export function isComparedWithNil({ parent }: Place<Expr>): boolean {
  return isAt(parent, 'BinaryExpr') && (isNil(parent.node.x) || isNil(parent.node.y))
}
