import type { Expr } from '../../../go/syntax/ast.js'
import { textOf } from '../../../go/syntax/position.js'
import type { FuncObject } from '../../../go/types/model.js'
import { groupBy } from '../../../wiring/collections.js'
import type { GlobalUse } from '../../../wiring/usage.js'
import { goMicroDefault } from '../catalog/connections.js'
import { namesConstructor } from '../catalog/helpers.js'
import { callOf, isAt, locationAt, nearest, selectorOn, type Place } from '../code/place.js'
import {
  functionOf,
  handlerAround,
  isInit,
  named,
  returnedBy,
  routineAround,
  userAt,
  type Routine,
} from '../code/routines.js'
import { libraryReferences, mentionsOfCopy } from '../code/search.js'
import { isBlank, originOf, targetsOf, valueAssignedTo } from '../code/values.js'
import { isInRegistration, isRegistration } from '../library-calls.js'
import type { Survey } from '../survey.js'
import { asAccessor, isLazy } from './accessors.js'
import { isComparedWithNil, isPartlyAssigned, methodCalledOn } from './mentions.js'
import type { ServiceGlobal } from './service-globals.js'

/** A mention of the global, or a call of its accessor. */
interface Reach {
  readonly place: Place<Expr>
  readonly accessor?: FuncObject
}

const SET_UP_NAME = /^(init|set|start|load|reload|configure|reset|close|stop|shutdown|boot|register|use)/i

export function findGlobalUses(globals: readonly ServiceGlobal[], survey: Survey): GlobalUse[] {
  return [...globals.flatMap((global) => usesOf(global, survey)), ...goMicroUses(survey)]
}

function usesOf(global: ServiceGlobal, survey: Survey): GlobalUse[] {
  const { variable, kind, typeName } = global
  const filled = new Set(global.fills.map(({ place }) => place))
  const reaches = reachesOf(global, survey).filter(
    ({ place }) => !filled.has(place) && reachesService(place, global, survey),
  )
  if (kind === 'weak' && !reaches.some(callsMethod)) return []
  const weak = kind === 'weak' && usesFramework(variable.file.pkg.module.path, survey)
  return firstInEachRoutine(reaches, survey).map(({ place, accessor }) => ({
    at: locationAt(place),
    user: userAt(place),
    global: named(variable),
    ...(typeName !== undefined && { type: typeName }),
    ...(accessor && { accessor: named(accessor) }),
    ...(weak && { weak }),
  }))
}

function usesFramework(modulePath: string, { graphs, containers, program }: Survey): boolean {
  const importers = containers.imported.flatMap(({ paths }) => paths.flatMap((path) => program.filesImporting(path)))
  return graphs.isWired(modulePath) || importers.some((file) => file.pkg.module.path === modulePath)
}

/** Leaves out the functions that set the global up, and puts the callers of each accessor in its place. */
function reachesOf(global: ServiceGlobal, survey: Survey): Reach[] {
  const fillsIn = groupBy(global.fills, ({ place }) => place && routineAround(place)?.node)
  const setsUp = (routine: Routine): boolean => {
    const name = isAt(routine, 'FuncDecl') ? routine.node.name.name : ''
    const isNamedSo = SET_UP_NAME.test(name) || namesConstructor(name)
    return fillsIn.get(routine.node)?.some((fill) => isNamedSo || !isLazy(fill)) ?? false
  }
  const reaches: Reach[] = []
  const accessors = new Set<Routine['node']>()
  for (const mentions of groupBy(global.mentions, (mention) => routineAround(mention)?.node).values()) {
    const routine = routineAround(mentions[0])
    if (!routine) continue
    const accessor = asAccessor(routine, global.variable, mentions, fillsIn.get(routine.node) ?? [])
    if (accessor) accessors.add(routine.node)
    reaches.push(...(accessor ? callsOfAccessor(accessor, survey) : mentions.map((place) => ({ place }))))
  }
  return reaches.filter(({ place }) => {
    const routine = routineAround(place)
    if (!routine || accessors.has(routine.node) || (setsUp(routine) && !handlerAround(place))) return false
    // Plug-ins add themselves to a registry in `init`, where nothing can be injected.
    return global.kind !== 'weak' || !isInit(routine.node)
  })
}

/** A call whose result is dropped is there to fill the global. */
function callsOfAccessor(accessor: FuncObject, { references }: Survey): Reach[] {
  return references
    .callsOf(accessor)
    .filter((call) => !isAt(call.parent, 'ExprStmt') && !isBlank(targetsOf(call)[0]))
    .map((place) => ({ place, accessor }))
}

/** `g.M()`, `g().M()`, or the same on a local copy. Whoever calls an accessor wants the service. */
function callsMethod({ place, accessor }: Reach): boolean {
  const value = callOf(place) ?? place
  return accessor !== undefined || [value, ...mentionsOfCopy(value)].some((it) => methodCalledOn(it) !== undefined)
}

function reachesService(place: Place<Expr>, global: ServiceGlobal, survey: Survey): boolean {
  if (isPartlyAssigned(place)) return false
  if (global.kind === 'container' && isOnlyRegisteredWith(place, survey)) return false
  const selector = selectorOn(place)
  const selection = selector && place.file.selectionOf(selector.node)
  // A variable that is never filled can only lend the names of its methods, as Temporal's activities do.
  if (selection?.kind === 'method') return global.fills.length > 0 || methodCalledOn(place) !== undefined
  const isPart = global.kind === 'holder' && selection?.kind === 'field'
  return !isPart || survey.services.isServiceField(place.file.typeOf(place.node), selection.field)
}

function isOnlyRegisteredWith(place: Place<Expr>, { containers }: Survey): boolean {
  const selector = selectorOn(place)
  const call = selector && callOf(selector)
  return call !== undefined && isRegistration(call, containers)
}

/** As a value that is registered, or as what a provider returns. */
function isGivenToGraph(place: Place<Expr>, survey: Survey): boolean {
  const inner = nearest(place, 'FuncLit', 'FuncDecl')
  const call = isAt(place.parent, 'CallExpr') ? place.parent : undefined
  if (call && isRegistration(call, survey.containers)) return true
  if (!inner) return false
  const func = functionOf(inner)
  const provides = func ? survey.graphs.providerFunctions.has(func) : isInRegistration(inner, survey.containers)
  return provides && returnedBy(inner).some((value) => originOf(place.file, value) === place.node)
}

/** A function that only asks whether the global is set does not use the service. */
function firstInEachRoutine(reaches: readonly Reach[], survey: Survey): Reach[] {
  const outside = reaches
    .filter(({ place }) => survey.files.has(place.file) && routineAround(place) && !survey.root.has(place))
    .filter(({ place }) => !isGivenToGraph(place, survey))
    .sort((a, b) => a.place.node.pos - b.place.node.pos)
  return [...groupBy(outside, ({ place }) => routineAround(place)?.node).values()]
    .filter((group) => group.some(({ place }) => !isComparedWithNil(place)))
    .map(([first]) => first)
}

function goMicroUses(survey: Survey): GlobalUse[] {
  const references = libraryReferences(
    survey.program,
    (path) => goMicroDefault(path) !== undefined && !survey.packagePaths.has(path),
    (path, name) => goMicroDefault(path) === name,
  ).filter(({ place }) => valueAssignedTo(place) === undefined)
  return [...groupBy(references, ({ path }) => path).values()]
    .flatMap((reaches) => firstInEachRoutine(reaches, survey))
    .map(({ place }) => ({
      at: locationAt(place),
      user: userAt(place),
      global: { name: textOf(place.file.header, place.node) },
    }))
}
