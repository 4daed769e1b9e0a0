import { namedOf } from '../../../go/types/inspect.js'
import { objectLabel, typeLabel } from '../../../go/types/label.js'
import type { FuncObject, NamedType } from '../../../go/types/model.js'
import type { Provider } from '../../../wiring/model.js'
import type { Construction, Named } from '../../../wiring/usage.js'
import { namesInertValue } from '../catalog/helpers.js'
import { locationAt, nearest } from '../code/place.js'
import { named, returnedBy, routineOf } from '../code/routines.js'
import { originOf, symbolOf } from '../code/values.js'
import type { Survey } from '../survey.js'
import { callsInBody, componentMadeBy, runsAtOnce, serviceMadeBy, type Call } from './constructions.js'

/** Who already provides what a constructor makes. */
type ProviderOf = (made: NamedType, maker: FuncObject) => Named | undefined

/** The services that constructors build for themselves, although a graph or the composition root provides them. */
export function findOwnServices(handWired: readonly (readonly FuncObject[])[], survey: Survey): Construction[] {
  const byHand = handWired.flatMap((constructors) => {
    const members = new Set(constructors)
    const providerOf: ProviderOf = (_, maker) => (members.has(maker) ? named(maker) : undefined)
    return constructors.flatMap((func) => builtIn(func, callsOf(func, survey).others, providerOf, survey))
  })
  const inGraphs = [...survey.graphs.providerFunctions].flatMap(([func, provider]) => {
    const { delegates, others } = callsOf(func, survey)
    const providerOf = providerBeside(provider, survey)
    return [
      ...builtIn(func, others, providerOf, survey),
      ...delegates.flatMap((it) => builtIn(it, callsOf(it, survey).others, providerOf, survey)),
    ]
  })
  return [...inGraphs, ...byHand]
}

/** One that needs what this provider gives could not be injected into it. */
function providerBeside(provider: Provider, { graphs }: Survey): ProviderOf {
  const gives = (symbol: string | undefined): boolean => provider.gives.some((key) => key.symbol === symbol)
  return (made) => {
    const other = gives(symbolOf(made)) ? undefined : graphs.providerBeside(provider, symbolOf(made))
    if (!other || other.needs.some(({ key }) => gives(key.symbol))) return undefined
    return { name: other.label, ...(other.at && { at: other.at }) }
  }
}

/** A function's `delegates` are the constructors whose result it returns as its own. */
function callsOf(func: FuncObject, survey: Survey): { delegates: FuncObject[]; others: Call[] } {
  const calls = callsInBody(func, survey).filter(runsAtOnce)
  const results = calls.length > 0 ? returnedBy(routineOf(func)) : []
  const returned = new Set(results.map((value) => originOf(func.file, value)))
  return {
    delegates: calls.flatMap((call) => (call.func && returned.has(call.place.node) ? [call.func] : [])),
    others: calls.filter(({ place }) => !returned.has(place.node)),
  }
}

function builtIn(func: FuncObject, calls: readonly Call[], providerOf: ProviderOf, survey: Survey): Construction[] {
  return calls.flatMap((call) => {
    const result = call.func?.type.results[0]?.type
    const made = result && namedOf(result)
    const provider = call.func && made && providerOf(made, call.func)
    if (!call.func || !result || !made || !provider || !componentMadeBy(call.func)) return []
    const own = serviceMadeBy(func, survey)
    if (!own || isMeantAsAnother(call, made, func, own)) return []
    const [at, user, type] = [locationAt(call.place), objectLabel(func), typeLabel(result)]
    return [{ at, user, callee: call.label, kind: 'service', type, provider }]
  })
}

/** The constructor's own type under another name, a stand-in, one choice of several, or a second beside one given. */
function isMeantAsAnother({ place, func: maker }: Call, made: NamedType, func: FuncObject, own: NamedType): boolean {
  return (
    made.id === own.id ||
    made.id === own.object?.definition.id ||
    namesInertValue(maker?.name ?? '') ||
    nearest(place, 'CaseClause') !== undefined ||
    func.type.params.some((param) => namedOf(param.type)?.id === made.id)
  )
}
