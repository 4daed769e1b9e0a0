import { callOf, isAt, type Place, selectorOn } from '../../frontend/references/place.js'
import type { Expr } from '../../frontend/syntax/ast.js'
import { isExported } from '../../frontend/syntax/literals.js'
import type { FuncObject } from '../../frontend/types/model.js'
import { namesClosing, namesConstructor, namesStartUp, wordsOf } from '../../../heuristics/names.js'
import { groupBy } from '../../../util/collections.js'
import { isBlank, lastName, methodsCalledOn, targetsOf, valueAssignedTo, variableOf } from '../code/values.js'
import {
  bodyText,
  functionAround,
  functionOf,
  type FunctionPlace,
  handlerAround,
  isInit,
  outermostFunction,
} from '../code/functions.js'
import { isError } from '../../frontend/types/inspect.js'
import { runsAtOnce } from '../constructor-calls.js'
import type { CheckContext } from '../context.js'
import { isComparedWithNil, isPartlyAssigned } from './mentions.js'
import { alwaysRefills, asAccessor, isLazy, remembersWhatItBuilt } from './accessors.js'
import type { ServiceGlobal } from './service-globals.js'
import { forwardsLookup, isGivenToGlobal, isGivenToGraph, isDeferredLookup, registersWith } from './wiring-uses.js'

/** A mention of the global, or a call of its accessor. */
export interface GlobalAccess {
  readonly place: Place<Expr>
  readonly accessor?: FuncObject
}

const SET_UP_NAME = /^(init|set|start|load|reload|configure|reset|close|stop|shutdown|boot|register|use)/i
/** How many calls may lie between a function that fills a global and a step of its set-up. */
const MAX_SET_UP_DEPTH = 3

/** The accesses to a global in each function that uses it, in source order. */
export function accessesByUser(global: ServiceGlobal, context: CheckContext): GlobalAccess[][] {
  const filled = new Set(global.fills.map(({ place }) => place))
  const isWiring = (place: Place<Expr>): boolean =>
    global.kind === 'container' && (registersWith(place, context) || isDeferredLookup(place))
  const accesses = accessesTo(global, context).filter(
    ({ place }) => !filled.has(place) && !isPartlyAssigned(place) && !isWiring(place) && !isGivenToGlobal(place),
  )
  return groupByUser(accesses, context).filter(
    (group) => !onlyServesSetUp(group, global, context) && !isStepOfStartUp(group, global, context),
  )
}

/** Groups accesses by function, and leaves out the functions that are not users, whatever the global is. */
export function groupByUser(accesses: readonly GlobalAccess[], context: CheckContext): GlobalAccess[][] {
  const { files, root, startUp } = context
  const outside = accesses
    .filter(({ place }) => files.has(place.file) && !root.has(place) && !isGivenToGraph(place, context))
    .sort((a, b) => a.place.node.pos - b.place.node.pos)
  return [...groupBy(outside, ({ place }) => outermostFunction(place)?.node).values()].flatMap((group) => {
    const fn = outermostFunction(group[0].place)
    if (!fn) return []
    const methods = group.flatMap(({ place }) => methodsCalledOn(lastFieldOf(place)))
    const isUser =
      !isInit(fn.node) &&
      !closes(fn, methods) &&
      !starts(fn, methods) &&
      !onlyMigrates(group) &&
      !startUp.has(fn, methods) // H14, H8, H7
    const used = isUser ? group : group.filter(({ place }) => handlerAround(place))
    return used.some(({ place }) => !isComparedWithNil(place)) ? [used] : []
  })
}

/** `g.a.b` in `g.a.b.Method()`, given `g`. */
function lastFieldOf(place: Place<Expr>): Place<Expr> {
  const selector = selectorOn(place)
  return selector && !callOf(selector) ? lastFieldOf(selector) : (callOf(place) ?? place)
}

/** `db.DB()` is how an ORM's connection is reached in order to close it. */
function closes(fn: FunctionPlace, methods: readonly string[]): boolean {
  const startsWithClosing = (name: string): boolean => namesClosing(wordsOf(name)[0] ?? '')
  const isNamedSo = startsWithClosing(functionOf(fn)?.name ?? '')
  return (
    methods.every((it) => namesClosing(it) || (isNamedSo && (it === 'DB' || startsWithClosing(it)))) &&
    (isNamedSo || methods.length > 0)
  )
}

/** Whether each access ends in a migration of the schema, as `db.WithContext(ctx).AutoMigrate(…)` does. */
function onlyMigrates(accesses: readonly GlobalAccess[]): boolean {
  const migrates = (place: Place<Expr>): boolean => {
    const outer = selectorOn(place) ?? callOf(place)
    return /^(AutoMigrate|Migrator|Sync2)$/.test(lastName(place.node)) || (outer !== undefined && migrates(outer))
  }
  return accesses.every(({ place }) => migrates(place))
}

function starts(fn: FunctionPlace, methods: readonly string[]): boolean {
  const isStart = (name: string): boolean => wordsOf(name)[0] === 'start'
  return isStart(functionOf(fn)?.name ?? '') && methods.length > 0 && methods.every((it) => it === 'Start')
}

/**
 * Whether the function is a step of setting the global up (H8): only functions that fill the global call it, themselves
 * or through unexported steps of theirs.
 */
function onlyServesSetUp(
  [first]: readonly GlobalAccess[],
  global: ServiceGlobal,
  { references }: CheckContext,
): boolean {
  const func = first && !handlerAround(first.place) ? functionAround(first.place) : undefined
  const fillers = global.fills.flatMap(({ place }) => (place && outermostFunction(place)) ?? [])
  const own = fillers.filter(({ file }) => file.pkg === func?.file.pkg)
  if (!func || own.length === 0) return false
  const isPrivateStep = (step: FuncObject): boolean => !step.receiver && !isExported(step.name)
  const isStep = (step: FuncObject, depth: number): boolean => {
    const mentions = depth === 0 ? [] : references.to(step)
    const isInSetUp = (mention: Place<Expr>): boolean => {
      if (fillers.some(({ node }) => node === outermostFunction(mention)?.node)) return true
      const caller = isPrivateStep(step) && !handlerAround(mention) ? functionAround(mention) : undefined
      const isAwaited = !isAt(callOf(mention)?.parent, 'GoStmt')
      return !!caller && isAwaited && isPrivateStep(caller) && isStep(caller, depth - 1)
    }
    return mentions.length > 0 && mentions.every(isInSetUp)
  }
  // Searching the program for an exported function is costly, so the text is asked first.
  const mayBeStep = isPrivateStep(func) || own.some(({ file, node }) => bodyText(file, node).includes(`${func.name}(`))
  return mayBeStep && isStep(func, MAX_SET_UP_DEPTH)
}

/**
 * Whether the function prepares the global at start-up, as one that creates indexes does (H7): it is in the global's
 * package, takes nothing, gives at most an error, and only functions that are named for start-up call it.
 */
function isStepOfStartUp(
  [first]: readonly GlobalAccess[],
  { variable }: ServiceGlobal,
  { references, startUp }: CheckContext,
): boolean {
  const func =
    first?.place.file.pkg === variable.file.pkg && !handlerAround(first.place) ? functionAround(first.place) : undefined
  if (!func || func.receiver || func.type.params.length > 0 || !func.type.results.every(({ type }) => isError(type)))
    return false
  const isInStartUp = (mention: Place<Expr>): boolean => {
    const call = callOf(mention)
    const caller =
      call && !isAt(call.parent, 'GoStmt') && runsAtOnce({ place: call }) ? outermostFunction(call) : undefined
    return !!caller && namesStartUp(functionOf(caller)?.name ?? '') && startUp.isUsedByRootOnly(caller)
  }
  const mentions = references.to(func)
  return mentions.length > 0 && mentions.every(isInStartUp)
}

/** Where the global is accessed. An accessor is replaced by its calls, and functions that fill it are left out (H8). */
function accessesTo(global: ServiceGlobal, context: CheckContext): GlobalAccess[] {
  const fillsIn = groupBy(global.fills, ({ place }) => place && outermostFunction(place)?.node)
  const setsUp = (fn: FunctionPlace): boolean =>
    fillsIn.get(fn.node)?.some(({ place }) => namesSetUp(fn) || (place && !isLazy(place))) ?? false
  const accesses: GlobalAccess[] = []
  const accessors = new Set<FunctionPlace['node']>()
  for (const mentions of groupBy(global.mentions, (mention) => outermostFunction(mention)?.node).values()) {
    const fn = outermostFunction(mentions[0])
    if (mentions.some((it) => managesPool(it, global) || opensField(it, global, context))) continue
    if (!fn || (namesSetUp(fn) && mentions.some((it) => alwaysRefills(it) || fillsField(it, global)))) continue
    const fills = fillsIn.get(fn.node) ?? []
    const forwards = global.kind === 'container' && mentions.every(forwardsLookup)
    const accessor = forwards ? functionOf(fn) : asAccessor(fn, global.variable, mentions, fills)
    if (!accessor) accesses.push(...mentions.map((place) => ({ place })))
    else {
      accessors.add(fn.node)
      if (remembersWhatItBuilt(accessor, fills, global.kind === 'connection')) continue
      // A call whose result is dropped is only there to fill the global.
      const calls = callsOf(accessor, context).filter((call) => forwards || !isResultDropped(call))
      accesses.push(...calls.map((place) => ({ place, accessor })))
    }
  }
  return accesses.filter(({ place }) => {
    const fn = outermostFunction(place)
    return fn && !accessors.has(fn.node) && (!setsUp(fn) || handlerAround(place))
  })
}

/** The calls of an accessor, also by another name, as in `var getDB = store.DB`. */
function callsOf(accessor: FuncObject, { references }: CheckContext): Place<Expr>[] {
  return references.to(accessor).flatMap((mention) => {
    const [target] = outermostFunction(mention) ? [] : targetsOf(mention)
    const alias = target && variableOf(mention.file, target)
    return (alias ? references.to(alias) : [mention]).flatMap((it) => callOf(it) ?? [])
  })
}

function namesSetUp(fn: FunctionPlace): boolean {
  const name = isAt(fn, 'FuncDecl') ? fn.node.name.name : ''
  return SET_UP_NAME.test(name) || namesConstructor(name)
}

/** `open[dsn] = db` or `delete(open, dsn)`: the function keeps a private pool whose keys come at run time (H8, H13). */
function managesPool({ node, parent }: Place<Expr>, { name, type }: ServiceGlobal): boolean {
  if (type.kind !== 'map' || isExported(name)) return false
  if (isAt(parent, 'CallExpr')) return lastName(parent.node.fun) === 'delete'
  return isAt(parent, 'IndexExpr') && parent.node.x === node && valueAssignedTo(parent) !== undefined
}

/** `store.db = sql.Open(…)`, on every call. Whatever the function's name, it sets the global up (H8). */
function opensField(mention: Place<Expr>, global: ServiceGlobal, { services }: CheckContext): boolean {
  const field = selectorOn(mention)
  if (!field || !valueAssignedTo(field) || !fillsField(mention, global) || handlerAround(mention)) return false
  return services.kindOf(field.file.typeOf(field.node)) === 'connection'
}

function fillsField(mention: Place<Expr>, { kind }: ServiceGlobal): boolean {
  return (kind === 'aggregate' || kind === 'group') && isPartlyAssigned(mention) && !isLazy(mention)
}

function isResultDropped(call: Place<Expr>): boolean {
  return isAt(call.parent, 'ExprStmt') || isBlank(targetsOf(call)[0])
}
