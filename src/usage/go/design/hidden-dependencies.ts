import { isExported } from '../../../go/syntax/literals.js'
import { textOf } from '../../../go/syntax/position.js'
import { fieldsOf, namedOf } from '../../../go/types/inspect.js'
import { objectLabel, typeLabel } from '../../../go/types/label.js'
import type { FuncObject, NamedType } from '../../../go/types/model.js'
import { uniqueBy } from '../../../wiring/collections.js'
import type { Construction, Named } from '../../../wiring/usage.js'
import { isConnectionLibrary, isConnectionOpener } from '../catalog/connections.js'
import { namesConnection, namesTechnology } from '../catalog/helpers.js'
import { callOf, locationAt } from '../code/place.js'
import { functionOf, named, returnsOf, routineAround, routineOf } from '../code/routines.js'
import { libraryReferences } from '../code/search.js'
import { originOf, symbolOf } from '../code/values.js'
import type { Survey } from '../survey.js'
import { isConnection } from '../type-traits.js'
import { callsIn, componentMadeBy, mayConstruct, runsAtOnce, type Call } from './constructions.js'

export function findHiddenConstructions(handWired: readonly FuncObject[], survey: Survey): Construction[] {
  const all = [...ownConnections(survey), ...ownServices(handWired, survey)]
  return uniqueBy(all, ({ at, user, callee }) => `${at.file} ${user} ${callee}`)
}

/** The service that a function constructs. The root may open and build what it likes. */
function serviceMadeBy(func: FuncObject, { graphs, containers, root, files }: Survey): NamedType | undefined {
  const isProvider = graphs.providerFunctions.has(func)
  if (!files.has(func.file) || !(isProvider || /^[nN]ew/.test(func.name))) return undefined
  const type = componentMadeBy(func)
  if (!type || containers.ofType(type)) return undefined
  const wiresApplication = !isProvider && root.has(routineOf(func))
  return wiresApplication ? undefined : type
}

/** Opening the connection is all the job of a constructor whose type only wraps it. */
function wrapsConnection(type: NamedType): boolean {
  const embeds = fieldsOf(type)?.some((field) => {
    const inner = namedOf(field.type)
    return field.embedded && inner !== undefined && isConnection(inner)
  })
  return embeds === true || namesConnection(type.name)
}

function ownConnections(survey: Survey): Construction[] {
  return libraryReferences(survey.program, isConnectionLibrary, isConnectionOpener).flatMap(({ place: name, path }) => {
    const place = callOf(name)
    const routine = routineAround(name)
    const func = routine && functionOf(routine)
    const type = func && serviceMadeBy(func, survey)
    const label = textOf(name.file.header, name.node)
    if (!place || !type || wrapsConnection(type) || !runsAtOnce({ place, label })) return []
    // A driver for one technology is the place for its client, unless the application already has one to share.
    const isDriver = [func.name, type.name, type.packageName].some(namesTechnology) && !survey.services.mayBeIn(path)
    const isDetail = !isExported(func.name) && !survey.graphs.providerFunctions.has(func)
    if (isDriver || isDetail) return []
    const wrapsArgument = func.type.params.some((param) => survey.services.kindOf(param.type) === 'connection')
    return wrapsArgument ? [] : [{ at: locationAt(place), user: objectLabel(func), callee: label, kind: 'connection' }]
  })
}

function ownServices(handWired: readonly FuncObject[], survey: Survey): Construction[] {
  const { graphs } = survey
  const byHand = new Map(handWired.map((func) => [func.type.results[0]?.type.id, func]))
  const wiredByHand = handWired.flatMap((func) =>
    builtIn(func, survey, (_, made) => {
      const other = byHand.get(made.type.results[0]?.type.id)
      return other === made ? named(other) : undefined
    }),
  )
  const wiredByGraph = [...graphs.providerFunctions].flatMap(([func, provider]) =>
    [func, ...delegatesOf(func, survey)].flatMap((constructor) =>
      builtIn(constructor, survey, (type) => {
        const other = provider.gives.some(({ symbol }) => symbol === symbolOf(type))
          ? undefined
          : graphs.providerBeside(provider, symbolOf(type))
        return other && { name: other.label, ...(other.at && { at: other.at }) }
      }),
    ),
  )
  return [...wiredByGraph, ...wiredByHand]
}

/** The constructors whose result a provider returns as its own. */
function delegatesOf(func: FuncObject, survey: Survey): FuncObject[] {
  const calls = callsIn(func.file, func.decl.body ?? func.decl, survey)
  return calls.filter((call) => isReturned(call, func)).flatMap((call) => call.func ?? [])
}

function isReturned({ place }: Call, func: FuncObject): boolean {
  return returnsOf(routineOf(func)).some(
    ({ node: { results } }) => results[0] && originOf(func.file, results[0]) === place.node,
  )
}

/** The services that a constructor builds although `providerOf` knows who provides them. */
function builtIn(
  func: FuncObject,
  survey: Survey,
  providerOf: (type: NamedType, maker: FuncObject) => Named | undefined,
): Construction[] {
  const calls = callsIn(func.file, func.decl.body ?? func.decl, survey, mayConstruct).filter(runsAtOnce)
  const own = calls.length > 0 ? serviceMadeBy(func, survey) : undefined
  if (!own) return []
  return calls.flatMap((call) => {
    const type = call.func && componentMadeBy(call.func)
    if (!call.func || !type || type.id === own.id || isReturned(call, func)) return []
    // A constructor that is given one already means to have a second.
    const isSecond = func.type.params.some((param) => namedOf(param.type)?.id === type.id)
    const provider = isSecond ? undefined : providerOf(type, call.func)
    if (!provider) return []
    const made = typeLabel(call.func.type.results[0]?.type ?? type)
    return [
      {
        at: locationAt(call.place),
        user: objectLabel(func),
        callee: call.label,
        kind: 'service',
        type: made,
        provider,
      },
    ]
  })
}
