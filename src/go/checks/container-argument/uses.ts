import type { GoFile } from '../../frontend/packages/model.js'
import type { CallExpr, Expr, SelectorExpr } from '../../frontend/syntax/ast.js'
import { isNil } from '../../frontend/syntax/walk.js'
import { isExported } from '../../frontend/syntax/literals.js'
import { deref, fieldsOf, namedOf, resultsOf, underlying } from '../../frontend/types/inspect.js'
import type { Constant, FuncObject, StructField, Type } from '../../frontend/types/model.js'
import { containerLibraryAt } from '../../frameworks/registry.js'
import type { ContainerLibrary } from '../../frameworks/adapter.js'
import { CUSTOM_CONTAINER } from '../catalog/containers.js'
import { callOf, isAt, selectorOn, withWrapping, type Place } from '../../frontend/references/place.js'
import { namesStartUp } from '../../../heuristics/names.js'
import { functionAround, isRequestType, repositoryFunction } from '../code/functions.js'
import { lastName, mentionsOfCopy, targetsOf, valueAssignedTo, variableOf } from '../code/values.js'
import { typesAskedBy, typesGivenBy } from '../library-calls.js'

/** One thing that is done with a container. `types` is empty where they cannot be told. */
export type ContainerUse = { readonly place: Place<Expr> } & (
  | { readonly kind: 'resolves' | 'registers'; readonly types: readonly Type[]; readonly tokens?: readonly string[] }
  | { readonly kind: 'passes'; readonly place: Place<CallExpr>; readonly callee: FuncObject; readonly index: number }
  /** With no `field`, it is put in a package variable or a context, or passed to a hook. */
  | { readonly kind: 'keeps'; readonly field?: StructField }
)

/** What is done with the container that this expression gives, here and through local variables. */
export function usesOfContainer(container: Place<Expr>, library: ContainerLibrary): ContainerUse[] {
  const uses: ContainerUse[] = []
  const followed = new Set<unknown>()
  const pending = [container]
  for (const value of pending) {
    const place = withWrapping(value)
    const same = sameContainerAbove(place, library)
    const [target] = targetsOf(place)
    const copy = target && variableOf(place.file, target)

    if (same) pending.push(same)
    else if (!copy?.local) uses.push(...useAt(place, library))
    else if (!followed.has(copy)) {
      followed.add(copy)
      pending.push(...mentionsOfCopy(place))
    }
  }
  return uses
}

/** The enclosing expression, if it gives the same container: `&c`, `*c` or `c.Scope(name)`. */
function sameContainerAbove(place: Place<Expr>, library: ContainerLibrary): Place<Expr> | undefined {
  if (isAt(place.parent, 'StarExpr', 'UnaryExpr', 'TypeAssertExpr')) return place.parent
  const selector = selectorOn(place)
  return selector && library.derives?.test(selector.node.sel.name) ? callOf(selector) : undefined
}

function useAt(place: Place<Expr>, library: ContainerLibrary): ContainerUse[] {
  const { file, node, parent } = place
  const selector = selectorOn(place)
  if (selector)
    return library === CUSTOM_CONTAINER ? customContainerMember(selector) : libraryUse(callOf(selector), node, library)
  if (isAt(parent, 'CallExpr')) {
    const path = file.qualifiedName(parent.node.fun)?.path
    if (path !== undefined && containerLibraryAt(path) === library) return libraryUse(parent, node, library)
    if (storesInContext(parent)) return [{ kind: 'keeps', place }]
    const callee = repositoryFunction(file, parent.node.fun)
    if (callee && library === CUSTOM_CONTAINER && standsForMethod(callee)) return libraryUse(parent, node, library)
    if (callee) return [{ kind: 'passes', place: parent, callee, index: parent.node.args.indexOf(node) }]
    return callsHook(parent) ? [{ kind: 'keeps', place }] : []
  }
  const [target] = targetsOf(place)
  // A setter only fills the global, whose users are reported (H8).
  if (target && variableOf(file, target)) return isInSetter(place) ? [] : [{ kind: 'keeps', place }]
  const field = fieldFilledBy(place)
  return field?.file.pkg.origin === 'repository' ? [{ kind: 'keeps', place, field }] : []
}

/** Go has no generic methods, so a container has functions such as `Resolve[T](c)` beside it. */
function standsForMethod({ typeParams, type, file }: FuncObject): boolean {
  return typeParams.length > 0 && type.params.some((it) => namedOf(it.type)?.path === file.pkg.path)
}

function isInSetter(place: Place): boolean {
  const func = functionAround(place)
  return !!func && !func.receiver && func.type.params.length === 1 && /^[sS]et/.test(func.name)
}

/** Whether the call is of an interface's method. One that is named for wiring, as `module.Register(c)` is, is no hook. */
function callsHook({ file, node: { fun } }: Place<CallExpr>): boolean {
  if (fun.kind !== 'SelectorExpr' || CUSTOM_CONTAINER.registers.test(fun.sel.name) || namesStartUp(fun.sel.name))
    return false
  const selection = file.selectionOf(fun)
  return selection.kind === 'method' && !selection.method.object
}

/** `context.WithValue(ctx, key, c)`, or the like on a web framework's request. */
function storesInContext({ file, node: { fun } }: Place<CallExpr>): boolean {
  const callee = file.qualifiedName(fun)
  if (callee?.path === 'context') return callee.name === 'WithValue'
  if (fun.kind !== 'SelectorExpr' || !/^(Set|Locals|SetUserValue)$/.test(fun.sel.name)) return false
  const receiver = namedOf(file.typeOf(fun.x))
  return receiver !== undefined && isRequestType(receiver)
}

function libraryUse(call: Place<CallExpr> | undefined, container: Expr, library: ContainerLibrary): ContainerUse[] {
  if (!call) return []
  const name = lastName(call.node.fun)
  // With no argument, `c.RegisterHandler()` is a getter.
  if (library.registers.test(name) && call.node.args.length > 0)
    return [{ kind: 'registers', place: call, types: typesGivenBy(call, container) }]
  if (!library.resolves?.test(name)) return []
  const keys = keysOf(call)
  const tokens = keys.flatMap((key) => (typeof key === 'string' ? [JSON.stringify(key)] : []))
  return [
    {
      kind: 'resolves',
      place: call,
      ...(keys.includes(undefined) ? { types: [] } : { types: typesAskedBy(call), tokens }),
    },
  ]
}

/** The names by which a look-up asks. One that is chosen at run time is undefined (H13). */
function keysOf({ file, node }: Place<CallExpr>): (Constant | undefined)[] {
  return node.args
    .filter((argument) => underlying(file.typeOf(argument)).kind === 'basic' && !isNil(argument))
    .map((argument) => file.constantOf(argument) ?? declaredKey(file, argument))
}

/** Keys are often declared with `var`, and never change. */
function declaredKey(file: GoFile, key: Expr): Constant | undefined {
  const variable = variableOf(file, key)
  if (!variable?.value || variable.local) return undefined
  return variable.file.constantOf(variable.value) ?? variable.name
}

/** Reading a field or calling a getter resolves; assigning a field registers. */
function customContainerMember(selector: Place<SelectorExpr>): ContainerUse[] {
  const { file, node } = selector
  const call = callOf(selector)
  if (!call) {
    // Only the container's own code reads its table.
    if (!isExported(node.sel.name) && underlying(file.typeOf(node)).kind === 'map') return []
    const accessor = accessorGiven(selector)
    if (accessor) {
      const types = resultsOf(file.typeOf(accessor.node)).slice(0, 1)
      return [{ kind: 'resolves', place: accessor, types, tokens: [`what ${lastName(accessor.node.fun)} gives`] }]
    }
    if (file.selectionOf(node).kind !== 'field' && !file.typeOf(node).unresolved)
      return [{ kind: 'keeps', place: selector }]
    const kind = valueAssignedTo(selector) ? 'registers' : 'resolves'
    return [{ kind, place: selector, types: [file.typeOf(node)], tokens: [node.sel.name] }]
  }
  const asserted = isAt(call.parent, 'TypeAssertExpr') ? call.parent.node : call.node
  const [result] = resultsOf(file.typeOf(asserted))
  const gives = result !== undefined && !result.unresolved && result.id !== 'error' && result.kind !== 'interface'
  return libraryUse(call, node.x, CUSTOM_CONTAINER).map((use) =>
    use.kind === 'resolves' && gives && !keysOf(call).includes(undefined) ? { ...use, types: [result] } : use,
  )
}

/** The call in `StoreFrom(c.Get)`, which makes one fixed look-up with the method that it is given. */
function accessorGiven({ file, node, parent }: Place<SelectorExpr>): Place<CallExpr> | undefined {
  const isLookUpMethod = /^(Must)?(Get|Resolve)$/.test(node.sel.name) && file.selectionOf(node).kind !== 'field'
  return isLookUpMethod && isAt(parent, 'CallExpr') && parent.node.args.length === 1 ? parent : undefined
}

/** The field that gets this value, in a struct literal or by assignment. */
function fieldFilledBy(place: Place<Expr>): StructField | undefined {
  const { file, node, parent } = place
  const [target] = targetsOf(place)
  if (target?.kind === 'SelectorExpr') {
    const selection = file.selectionOf(target)
    return selection.kind === 'field' ? selection.field : undefined
  }
  const pair = isAt(parent, 'KeyValueExpr') ? parent : undefined
  const literal = pair ? pair.parent : parent
  if (!isAt(literal, 'CompositeLit')) return undefined
  const fields = fieldsOf(deref(file.typeOf(literal.node)))
  if (pair) return fields?.find(({ name }) => name === lastName(pair.node.key))
  return fields?.[literal.node.elements.indexOf(node)]
}
