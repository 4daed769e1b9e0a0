import type { CallExpr } from '../frontend/syntax/ast.js'
import { unparen, walk } from '../frontend/syntax/walk.js'
import { underlying } from '../frontend/types/inspect.js'
import { objectLabel } from '../frontend/types/label.js'
import type { FuncObject } from '../frontend/types/model.js'
import { assign } from './assignments.js'
import { markUntracked } from './escapes.js'
import { textOfUnit } from '../frontend/references/units.js'
import { force } from './lazy-values.js'
import type { Frame, InterpreterState } from './state.js'
import { unknown, type UnresolvedFlow, type Value } from './values.js'
import { isExact } from './collections.js'

const MAX_CALL_DEPTH = 3

/**
 * A call that is entered overwrites the elements of a slice in place, if their positions are known. In any other case
 * in which the callee assigns to an element, the caller's slice becomes unknown.
 */
export function forgetOverwritten(
  frame: Frame,
  call: CallExpr,
  callee: Value,
  args: readonly Value[],
  wasEntered: boolean,
): void {
  const { state, file } = frame
  call.args.forEach((written, position) => {
    const given = args[position]
    const isVariable = written.kind === 'Ident' || written.kind === 'SelectorExpr'
    if (!isVariable || (given?.kind !== 'list' && given?.kind !== 'lazy')) return
    if (wasEntered && given.kind === 'list' && isExact(given.items)) return
    if (callee.kind === 'library' || underlying(file.typeOf(written)).kind !== 'slice') return
    const target = callee.kind === 'lazy' && file.qualifiedName(call.fun) ? force(state, callee) : callee
    if (target.kind !== 'function' || 'literal' in target.code || !setsElementOf(target.code, position)) return
    const cause: UnresolvedFlow = {
      reason: `${objectLabel(target.code)} overwrites an element of the slice that it is given`,
      remedy: 'Have it return a new slice.',
      at: file.locate(call),
    }
    markUntracked(state, given, cause)
    assign(frame, written, unknown(cause))
  })
}

/** Whether a call is given a slice of options or functions, and its callee assigns to an element of some slice. */
export function mayOverwriteWiring(state: InterpreterState, callee: Value, args: readonly Value[]): boolean {
  const isWiring = (value: Value): boolean => ['handle', 'function', 'list'].includes(value.kind)
  if (!args.some((arg) => arg.kind === 'list' && arg.items.some(({ value }) => isWiring(value)))) return false
  const target =
    callee.kind === 'lazy' && callee.site?.file.qualifiedName(callee.site.node) ? force(state, callee) : callee
  return target.kind === 'function' && !('literal' in target.code) && assignsElements(target.code, MAX_CALL_DEPTH)
}

function assignsElements(func: FuncObject, depth: number): boolean {
  const body = func.file.pkg.origin === 'repository' ? func.decl.body?.block : undefined
  if (!body || /\] *=[^=]/.test(textOfUnit(func))) return body !== undefined
  const slices = func.type.params.flatMap(({ name, type }) => (type.kind === 'slice' ? [name] : []))
  let found = false
  walk(body, (node) => {
    if (found || depth === 0 || node.kind !== 'CallExpr') return
    if (!node.args.some((arg) => arg.kind === 'Ident' && slices.includes(arg.name))) return
    const object =
      node.fun.kind === 'Ident' || node.fun.kind === 'SelectorExpr' ? func.file.objectOf(node.fun) : undefined
    found = object?.kind === 'func' && assignsElements(object, depth - 1)
  })
  return found
}

function setsElementOf(func: FuncObject, position: number): boolean {
  const name = func.type.params[position]?.name
  const body = name && textOfUnit(func).includes(`${name}[`) ? func.decl.body?.block : undefined
  if (!body) return false
  let isSet = false
  walk(body, (node) => {
    if (node.kind !== 'AssignStmt') return
    isSet ||= node.lhs.map(unparen).some((to) => to.kind === 'IndexExpr' && to.x.kind === 'Ident' && to.x.name === name)
  })
  return isSet
}
