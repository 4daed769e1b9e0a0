import type { CallExpr } from '../../frontend/syntax/ast.js'
import { textOf } from '../../frontend/syntax/position.js'
import { isNil, walk } from '../../frontend/syntax/walk.js'
import { isError } from '../../frontend/types/inspect.js'
import { objectLabel } from '../../frontend/types/label.js'
import type { FuncObject, NamedType } from '../../frontend/types/model.js'
import { uniqueBy } from '../../../util/collections.js'
import type { DroppedResult } from '../../../model/usage.js'
import { CONSTRUCTOR_NAME, namesService } from '../../../heuristics/names.js'
import { callOf, isAt, locationAt, type Place } from '../../frontend/references/place.js'
import { functionAround, userAt } from '../code/functions.js'
import { findIdents, wholeName } from '../../frontend/references/search.js'
import { lastName, targetsOf } from '../code/values.js'
import { isInRegistration, libraryCalled } from '../library-calls.js'
import type { CheckContext } from '../context.js'
import { callsIn, componentMadeBy, mayConstruct, type Call, type Wanted } from '../constructor-calls.js'
import { doesIo } from '../effects.js'
import { isDropped } from './unread-result.js'

const CAPITALISED_CALL = /\.\s*([A-Z]\w*)(?=[([])/g
const CALL_AFTER_BLANK = /, _ :?= (?:\w+\.)?(\w+)(?=[([])/g
/** A constructor call whose results are assigned, unless it fits on its line and the next is a test of the error. */
const UNTESTED_CALL = new RegExp(
  `= (?:\\w+\\.)?(${CONSTRUCTOR_NAME.source}\\w*)(?=[([])(?!.*\\)\\s*if err != nil)`,
  'g',
)

export function findDroppedResults(context: CheckContext): DroppedResult[] {
  const calls = [...registrations(context), ...constructorCalls(context)]
  const builds = context.builds.flatMap(({ place, func, builder }) =>
    func && isAt(place, 'CallExpr') ? [{ place, func, label: builder.name }] : [],
  )
  const inApplication = ({ place }: Call): boolean => context.files.has(place.file)
  const dropped = [
    ...[...builds, ...calls].filter(inApplication).filter(dropsError).map(described('error')),
    ...builds.filter(inApplication).filter(dropsCleanup).map(described('cleanup')),
  ]
  return uniqueBy(dropped, ({ at, result }) => `${at.file}:${at.line}:${at.column} ${result}`)
}

function described(result: DroppedResult['result']): (call: Call) => DroppedResult {
  return ({ place, label }) => ({ at: locationAt(place), user: userAt(place), callee: label, result })
}

function returnsError({ type }: FuncObject): boolean {
  const last = type.results.at(-1)
  return last !== undefined && isError(last.type)
}

function dropsError({ place, func }: Call): boolean {
  return (!func || returnsError(func)) && isDropped(place, -1)
}

/** Many constructors return an error only to keep their signature stable, and it is always nil. */
function mayFail({ decl }: FuncObject): boolean {
  let fails = false
  walk(decl, (node) => {
    if (node.kind === 'ReturnStmt' && !isNil(node.results.at(-1))) fails = true
    return node.kind !== 'FuncLit'
  })
  return fails
}

function dropsCleanup({ place, func }: Call): boolean {
  const second = func?.type.results[1]?.type
  return second?.kind === 'func' && second.params.length === 0 && isDropped(place, 1)
}

/** A container's calls that can fail, and the calls of the helpers that make them and return an error. */
function registrations(context: CheckContext): Call[] {
  const fallible = context.containers.imported.flatMap((library) => library.fallible ?? [])
  if (fallible.length === 0) return []
  const accepts = (name: string): boolean => fallible.some((names) => names.test(name))
  const direct = [...context.files]
    .flatMap((file) => findIdents(file, { pattern: CAPITALISED_CALL, accepts }))
    .flatMap((ident) => callOf(wholeName(ident)) ?? [])
    .filter((call) => libraryCalled(call, context.containers)?.fallible?.test(lastName(call.node.fun)))
  const helpers = new Set(direct.flatMap((call) => helperAround(call, context) ?? []))
  return [
    ...direct.map((place) => ({ place, label: textOf(place.file.header, place.node.fun) })),
    ...[...helpers].flatMap((func) =>
      context.references.callsOf(func).map((place) => ({ place, func, label: objectLabel(func) })),
    ),
  ]
}

function helperAround(call: Place<CallExpr>, { containers }: CheckContext): FuncObject | undefined {
  const func = functionAround(call)
  const registers = libraryCalled(call, containers)?.registers.test(lastName(call.node.fun))
  return func && registers && returnsError(func) ? func : undefined
}

/** A call with a single result has no error to drop. */
function hasSeveralResults({ place, func }: Call): boolean {
  return (func?.type.results.length ?? targetsOf(place).length) > 1
}

function makesService({ func }: Call, { services }: CheckContext): boolean {
  const result = func?.type.results[0]?.type
  if (!result || services.kindOf(result)) return true
  const made = componentMadeBy(func)
  // A URI or a version has methods too, but its constructor only parses a text.
  const parses = func.type.params.length > 0 && func.type.params.every(({ type }) => type.kind === 'basic')
  return made !== undefined && (!parses || isPlainlyService(made))
}

function isPlainlyService(type: NamedType): boolean {
  return doesIo(type) || namesService(type.name)
}

/** Inside a constructor that no graph calls, most calls make plain values, so it takes more to call one wiring. */
function mayLeaveServiceUnbuilt({ func }: Call, { services }: CheckContext): boolean {
  const result = func?.type.results[0]?.type
  if (!result) return true
  const made = componentMadeBy(func)
  return (services.kindOf(result) !== undefined || (!!made && isPlainlyService(made))) && mayFail(func)
}

/** The constructors and providers that a provider, the composition root or another constructor calls. */
function constructorCalls(context: CheckContext): Call[] {
  const { providerFunctions } = context.graphs
  const wanted: Wanted = (func) =>
    !func || (func.type.results.length > 1 && (mayConstruct(func.name) || providerFunctions.has(func)))
  const isWiring = (call: Call): boolean => {
    const caller = functionAround(call.place)
    if ([call.func, caller].some((func) => func && providerFunctions.has(func))) return true
    if (context.root.has(call.place) || isInRegistration(call.place, context.containers))
      return makesService(call, context)
    return !!caller && mayConstruct(caller.name) && !!componentMadeBy(caller) && mayLeaveServiceUnbuilt(call, context)
  }
  const wiringFiles = new Set([...providerFunctions.keys()].map(({ file }) => file))
  return [...context.files]
    .flatMap((file) => {
      const patterns =
        wiringFiles.has(file) || context.root.mayBeIn(file) ? [CALL_AFTER_BLANK, UNTESTED_CALL] : [CALL_AFTER_BLANK]
      return patterns.flatMap((pattern) => callsIn(file, { wanted, pattern }, context))
    })
    .filter((call) => hasSeveralResults(call) && isWiring(call))
}
