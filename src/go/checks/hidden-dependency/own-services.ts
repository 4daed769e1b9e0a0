import { textOf } from '../../frontend/syntax/position.js'
import { namedOf, underlying } from '../../frontend/types/inspect.js'
import { objectLabel, typeLabel } from '../../frontend/types/label.js'
import type { FuncObject, NamedType, Type } from '../../frontend/types/model.js'
import type { Provider } from '../../../model/graph.js'
import type { Construction, Named } from '../../../model/usage.js'
import { namesNullObject } from '../../../heuristics/names.js'
import { isAt, locationAt, nearest, type Place } from '../../frontend/references/place.js'
import { named, returnedBy, placeOfFunction } from '../code/functions.js'
import type { Expr } from '../../frontend/syntax/ast.js'
import { findIdents, wholeName } from '../../frontend/references/search.js'
import { isUnderNilTest, lastName, originOf, symbolOf, variableOf } from '../code/values.js'
import { followsReturn, possiblePackages, qualifierAt } from '../code/written-names.js'
import { hasState } from '../effects.js'
import type { CheckContext } from '../context.js'
import {
  asComponent,
  callsInBody,
  componentMadeBy,
  isBuiltOnDemand,
  runsAtOnce,
  serviceMadeBy,
} from '../constructor-calls.js'

/** Finds the existing provider of a type, given the type's symbol and perhaps the constructor that makes it. */
type ProviderOf = (symbol: string, maker?: FuncObject) => Named | undefined

/** A constructor call or a literal that makes what something else provides. */
interface Copy {
  readonly place: Place
  readonly label: string
  readonly type: Type
  readonly provider: Named
}

const POINTER_LITERAL = /&(?:\w+\.)?(\w+)(?=\{)/g

/** The services that constructors build for themselves, although a graph or the composition root provides them. */
export function findOwnServices(handWired: readonly (readonly FuncObject[])[], context: CheckContext): Construction[] {
  const byHand = handWired.flatMap((constructors) => {
    const members = new Set(constructors)
    const providerOf: ProviderOf = (_, maker) => (maker && members.has(maker) ? named(maker) : undefined)
    return constructors.flatMap((func) => builtIn(func, providerOf, context, (copy) => !isViewOfInjected(copy)))
  })
  const inGraphs = [...context.graphs.providerFunctions].flatMap(([func, provider]) => {
    const providerOf = providerBeside(provider, context)
    const hides = (it: FuncObject | undefined): boolean => !!it && builtIn(it, providerOf, context).length > 0
    // A provider that returns what another constructor makes stands for that constructor.
    const delegates = callsInBody(func, { wanted: hides }, context).filter(({ place }) => isReturned(place, func))
    return [func, ...delegates.flatMap((call) => call.func ?? [])].flatMap((it) => builtIn(it, providerOf, context))
  })
  return [...inGraphs, ...byHand]
}

/**
 * Looks for providers in the same graph as this one. A provider that depends on this one is skipped, since injecting it
 * would make a cycle.
 */
function providerBeside(provider: Provider, { graphs }: CheckContext): ProviderOf {
  const gives = (symbol: string | undefined): boolean => provider.gives.some((key) => key.symbol === symbol)
  return (symbol, maker) => {
    // The graph may give the constructor's result under an interface only.
    const [asGiven] = maker ? graphs.givenBy(maker) : []
    const wanted = graphs.provides(symbol) || asGiven?.collects ? symbol : (asGiven?.symbol ?? symbol)
    const other = gives(wanted) ? undefined : graphs.providerBeside(provider, wanted)
    if (!other || other.needs.some(({ key }) => gives(key.symbol))) return undefined
    return { name: other.label, ...(other.at && { at: other.at }) }
  }
}

function isReturned({ node }: Place, func: FuncObject): boolean {
  return returnedBy(placeOfFunction(func)).some((value) => originOf(func.file, value) === node)
}

/**
 * Whether the copy has no state, and is made only of what the constructor was given. Where no framework promises a single
 * instance, that hides nothing.
 */
function isViewOfInjected({ place: { file, node }, type }: Copy): boolean {
  const parts = node.kind === 'CallExpr' ? node.args : []
  const made = namedOf(type)
  return (
    parts.length > 0 && parts.every((it) => variableOf(file, it)?.role === 'parameter') && !!made && !hasState(made)
  )
}

function builtIn(
  func: FuncObject,
  providerOf: ProviderOf,
  context: CheckContext,
  matters: (copy: Copy) => boolean = () => true,
): Construction[] {
  return [...copiesByCall(func, providerOf, context), ...copiesByLiteral(func, providerOf, context)]
    .filter(matters)
    .flatMap((copy) => {
      const { place, label, type, provider } = copy
      const own = runsAtOnce(copy) && !isReturned(place, func) ? serviceMadeBy(func, context) : undefined
      if (!own || isDeliberateSecondInstance(copy, func, own) || isBuiltOnDemand(func, context)) return []
      return [
        {
          at: locationAt(place),
          user: objectLabel(func),
          callee: label,
          kind: 'service',
          type: typeLabel(type),
          provider,
        },
      ]
    })
}

function copiesByCall(func: FuncObject, providerOf: ProviderOf, context: CheckContext): Copy[] {
  const copyBy = (maker: FuncObject | undefined): Pick<Copy, 'type' | 'provider'> | undefined => {
    const type = maker?.type.results[0]?.type
    const made = type && namedOf(type)
    const provider = made && providerOf(symbolOf(made), maker)
    // Another constructor of a provided interface makes another implementation, and no copy.
    const isProvidedInterface = made && underlying(made).kind === 'interface' && context.graphs.provides(symbolOf(made))
    if (maker && isProvidedInterface && !context.graphs.providerFunctions.has(maker)) return undefined
    return provider && maker && componentMadeBy(maker) ? { type, provider } : undefined
  }
  return callsInBody(func, { wanted: (maker) => copyBy(maker) !== undefined, keptOnly: true }, context).flatMap(
    ({ place, label, func: maker }) => {
      const copy = copyBy(maker)
      return copy ? [{ place, label, ...copy }] : []
    },
  )
}

function copiesByLiteral(
  { file, decl: { body } }: FuncObject,
  providerOf: ProviderOf,
  { packageNames }: CheckContext,
): Copy[] {
  const accepts = (name: string, offset: number): boolean =>
    !followsReturn(file, offset) &&
    possiblePackages(file, qualifierAt(file, offset), packageNames).some((path) => providerOf(symbolOf({ path, name })))
  return (body ? findIdents(file, { pattern: POINTER_LITERAL, accepts, within: body }) : []).flatMap((ident) => {
    const { node, parent: place } = wholeName(ident)
    if (!isAt(place, 'CompositeLit') || !isAt(place.parent, 'UnaryExpr')) return []
    const type = file.typeOf(place.parent.node)
    const made = asComponent(type)
    const provider = made && providerOf(symbolOf(made))
    return provider ? [{ place, label: `&${textOf(file.header, node)}{…}`, type, provider }] : []
  })
}

/**
 * Whether the second instance is intended: it is the constructor's own type, a null object, a fallback, generic, one of several, set up
 * differently, or made beside one that was injected.
 */
function isDeliberateSecondInstance({ place, label, type }: Copy, func: FuncObject, own: NamedType): boolean {
  const made = namedOf(type)?.id
  return (
    made === own.id ||
    made === own.object?.definition.id ||
    namesNullObject(label) ||
    nearest(place, 'CaseClause', 'ForStmt', 'RangeStmt') !== undefined ||
    hasOwnSettings(place) ||
    isUnderNilTest(place) ||
    (namedOf(type)?.args.length ?? 0) > 0 ||
    func.type.params.some((param) => namedOf(param.type)?.id === made)
  )
}

/** Whether the call passes options, or a name, path or number, that the constructor works out, which the graph's instance would lack. */
function hasOwnSettings({ file, node }: Place): boolean {
  const isFilledLiteral = (it: Expr): boolean => it.kind === 'CompositeLit' && it.elements.length > 0
  if (node.kind === 'CallExpr' && node.args.some((it) => isFilledLiteral(originOf(file, it)))) return true
  const settings =
    node.kind === 'CallExpr' ? node.args.filter((it) => underlying(file.typeOf(it)).kind === 'basic') : []
  return settings.some((setting) => {
    let head = setting
    while (head.kind === 'SelectorExpr') head = head.x
    const isFromConfig = head !== setting && variableOf(file, head)?.role === 'parameter'
    return (
      !isFromConfig &&
      file.constantOf(setting) === undefined &&
      lastName(setting.kind === 'CallExpr' ? setting.fun : setting) !== 'Getenv'
    )
  })
}
