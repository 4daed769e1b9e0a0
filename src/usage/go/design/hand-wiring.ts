import { dependencyOn, keyOf } from '../../../frameworks/go-keys.js'
import { locate } from '../../../go/syntax/position.js'
import { objectId, objectLabel } from '../../../go/types/label.js'
import type { FuncObject } from '../../../go/types/model.js'
import { groupBy } from '../../../wiring/collections.js'
import type { Provider } from '../../../wiring/model.js'
import type { Survey } from '../survey.js'
import { callsIn, componentMadeBy, type Call } from './constructions.js'

/** The constructor calls that the composition root makes itself. */
export function rootCalls(survey: Survey): Call[] {
  const { files, root } = survey
  return [...files]
    .filter((file) => root.mayReach(file))
    .flatMap((file) => callsIn(file, undefined, survey))
    .filter(({ place }) => root.has(place))
}

/** The constructors that no framework's graph has, as one list for each package that calls them. */
export function handWiredGraphs(calls: readonly Call[], { files, graphs, builds }: Survey): FuncObject[][] {
  const builders = new Set(builds.map(({ builder }) => builder.name))
  const isHandWired = (func: FuncObject): boolean =>
    files.has(func.file) &&
    !graphs.providerFunctions.has(func) &&
    !builders.has(objectLabel(func)) &&
    componentMadeBy(func) !== undefined
  return [...groupBy(calls, ({ place }) => place.file.pkg).values()].map((group) =>
    [...new Set(group.flatMap(({ func }) => func ?? []))].filter(isHandWired),
  )
}

export function asProvider(func: FuncObject): Provider {
  const { params, results, variadic } = func.type
  return {
    id: objectId(func),
    label: objectLabel(func),
    kind: 'function',
    gives: results.slice(0, 1).map(({ type }) => keyOf(type)),
    needs: (variadic ? params.slice(0, -1) : params).map((param) => dependencyOn(param)),
    at: locate(func.file.header, func.ident),
  }
}
