import type { CallExpr } from '../../../go/syntax/ast.js'
import { textOf } from '../../../go/syntax/position.js'
import { isError } from '../../../go/types/inspect.js'
import { objectLabel } from '../../../go/types/label.js'
import type { FuncObject } from '../../../go/types/model.js'
import { uniqueBy } from '../../../wiring/collections.js'
import type { DroppedResult } from '../../../wiring/usage.js'
import { callOf, isAt, locationAt, type Place } from '../code/place.js'
import { functionAround, userAt } from '../code/routines.js'
import { findIdents, wholeName } from '../code/search.js'
import { lastName, targetsOf } from '../code/values.js'
import { libraryCalled } from '../library-calls.js'
import type { Survey } from '../survey.js'
import { callNamedBy, callsInBody, componentMadeBy, mayConstruct, type Call } from './constructions.js'
import { isDropped } from './unread-result.js'

const CAPITALISED_CALL = /\.\s*([A-Z]\w*)(?=[([])/g
const CALL_AFTER_BLANK = /_\s*:?=\s*(?:\w+\.)?(\w+)(?=[([])/g

export function findDroppedResults(rootCalls: readonly Call[], survey: Survey): DroppedResult[] {
  const calls = [...registrations(survey), ...constructorCalls(rootCalls, survey), ...callsByHand(survey)]
  const builds = survey.builds.flatMap(({ place, func, builder }) =>
    func && isAt(place, 'CallExpr') ? [{ place, func, label: builder.name }] : [],
  )
  const inApplication = ({ place }: Call): boolean => survey.files.has(place.file)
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

function dropsCleanup({ place, func }: Call): boolean {
  const second = func?.type.results[1]?.type
  return second?.kind === 'func' && second.params.length === 0 && isDropped(place, 1)
}

/** A container's calls that can fail, and the calls of the helpers that make them and return an error. */
function registrations(survey: Survey): Call[] {
  const fallible = survey.containers.imported.flatMap((library) => library.fallible ?? [])
  if (fallible.length === 0) return []
  const accepts = (name: string): boolean => fallible.some((names) => names.test(name))
  const direct = [...survey.files]
    .flatMap((file) => findIdents(file, { pattern: CAPITALISED_CALL, accepts }))
    .flatMap((ident) => callOf(wholeName(ident)) ?? [])
    .filter((call) => libraryCalled(call, survey.containers)?.fallible?.test(lastName(call.node.fun)))
  const helpers = new Set(direct.flatMap((call) => helperAround(call, survey) ?? []))
  return [
    ...direct.map((place) => ({ place, label: textOf(place.file.header, place.node.fun) })),
    ...[...helpers].flatMap((func) =>
      survey.references.callsOf(func).map((place) => ({ place, func, label: objectLabel(func) })),
    ),
  ]
}

function helperAround(call: Place<CallExpr>, { containers }: Survey): FuncObject | undefined {
  const func = functionAround(call)
  const registers = libraryCalled(call, containers)?.registers.test(lastName(call.node.fun))
  return func && registers && returnsError(func) ? func : undefined
}

/** An opener with one result has no error to drop. */
function hasSeveralResults({ place, func }: Call): boolean {
  return (func?.type.results.length ?? targetsOf(place).length) > 1
}

function makesService({ func }: Call, { services }: Survey): boolean {
  const result = func?.type.results[0]?.type
  return !func || componentMadeBy(func) !== undefined || (!!result && services.kindOf(result) !== undefined)
}

/** What providers and the composition root call to make a connection or a service. */
function constructorCalls(rootCalls: readonly Call[], survey: Survey): Call[] {
  const inProviders = [...survey.graphs.providerFunctions.keys()].flatMap((func) => callsInBody(func, survey))
  return [...inProviders, ...rootCalls.filter((call) => makesService(call, survey))].filter(hasSeveralResults)
}

/** Wiring by hand, anywhere: a call of a provider, or of one service's constructor by another's. */
function callsByHand(survey: Survey): Call[] {
  const { providerFunctions } = survey.graphs
  const names = new Set([...providerFunctions.keys()].map(({ name }) => name))
  const accepts = (name: string): boolean => names.has(name) || mayConstruct(name)
  const isWiring = (call: Call): boolean => {
    if (call.func && providerFunctions.has(call.func)) return true
    const caller = functionAround(call.place)
    return !!caller && mayConstruct(caller.name) && !!componentMadeBy(caller) && makesService(call, survey)
  }
  return [...survey.files]
    .flatMap((file) => findIdents(file, { pattern: CALL_AFTER_BLANK, accepts }))
    .flatMap((ident) => callNamedBy(ident, survey) ?? [])
    .filter((call) => hasSeveralResults(call) && isWiring(call))
}
