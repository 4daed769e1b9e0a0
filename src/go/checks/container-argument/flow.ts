import type { Expr, Span } from '../../frontend/syntax/ast.js'

import type { DeclaredObject, FuncObject, Parameter, StructField, Type } from '../../frontend/types/model.js'
import type { ContainerLibrary } from '../../frameworks/adapter.js'
import { encloses, isAt, selectorOn, type Place } from '../../frontend/references/place.js'
import {
  functionAround,
  functionOf,
  handlerAround,
  outermostFunction,
  placeOfFunction,
  type FunctionPlace,
} from '../code/functions.js'
import { isInCommand } from '../code/commands.js'
import { localReferences, selectorsNamed } from '../../frontend/references/search.js'
import { namedOf, signatureOf } from '../../frontend/types/inspect.js'
import { uniqueBy } from '../../../util/collections.js'
import type { Named } from '../../../model/usage.js'
import { namesConstructor, namesLifecycleMethod } from '../../../heuristics/names.js'
import { CUSTOM_CONTAINER } from '../catalog/containers.js'
import { namedType } from '../library-calls.js'
import type { CheckContext } from '../context.js'
import { constructsService, isLauncher } from '../start-up.js'
import { isHelperType } from '../type-traits.js'
import { isDoProvider } from './dictated-signatures.js'
import { isOnlyWired, methodsCalledOnResult, serviceBuiltBy } from './results.js'
import { usesOfContainer, type ContainerUse } from './uses.js'

/** A look-up in the container. `place` is the look-up itself, or the call that passes the container on towards it. */
export interface Lookup {
  readonly place: Place<Expr>
  /** Empty if the token is chosen at run time. */
  readonly types: readonly Type[]
  /** The names that it asks by, which stand in for types that cannot be named. */
  readonly tokens?: readonly string[]
  /** The function that the container is passed to, to make it. */
  readonly through?: FuncObject
}

/** Everything that is done with a container, in one function and in the functions that it is passed to. */
export interface Flow {
  readonly lookups: readonly Lookup[]
  readonly registrations: readonly Lookup[]
  readonly kept: readonly { readonly field?: StructField; readonly through?: FuncObject }[]
}

const NOTHING: Flow = { lookups: [], registrations: [], kept: [] }
/** How many calls deep a container is followed. */
const MAX_DEPTH = 200

export class Flows {
  private readonly known = new Map<Span, Flow>()
  private depth = 0

  constructor(private readonly context: CheckContext) {}

  ofParameter({ node: { body } }: FunctionPlace, { file, ident }: Parameter, library: ContainerLibrary): Flow {
    if (!ident || !body || ident.name === '_') return NOTHING
    return this.follow(ident, () => localReferences(file, ident, body), library)
  }

  ofField(field: StructField, library: ContainerLibrary): Flow {
    return this.follow(field.ident ?? field.node, () => readsOf(field), library)
  }

  ofValue(place: Place<Expr>, library: ContainerLibrary): Flow {
    return this.follow(place.node, () => [place], library)
  }

  /** Follows a container from its mentions. A recursive call that passes it back to the same parameter adds nothing. */
  private follow(key: Span, mentions: () => Place<Expr>[], library: ContainerLibrary): Flow {
    const known = this.known.get(key)
    if (known || this.depth === MAX_DEPTH) return known ?? NOTHING
    this.known.set(key, NOTHING)
    this.depth++
    const parts = mentions()
      .flatMap((mention) => usesOfContainer(mention, library))
      .filter(({ place }) => !isInCommand(place) || handlerAround(place)) // H6
      .map((use) => this.ofUse(use, library))
    this.depth--
    const flow = {
      lookups: parts.flatMap((part) => part.lookups),
      registrations: parts.flatMap((part) => part.registrations),
      kept: parts.flatMap((part) => part.kept),
    }
    this.known.set(key, flow)
    return flow
  }

  private ofUse(use: ContainerUse, library: ContainerLibrary): Flow {
    switch (use.kind) {
      case 'resolves':
        if (library === CUSTOM_CONTAINER && isInProvideMethod(use.place))
          return { ...NOTHING, registrations: [{ place: use.place, types: [] }] } // H10
        return library.resolvesToWire && !handlerAround(use.place) ? NOTHING : { ...NOTHING, lookups: [use] }
      case 'registers':
        return { ...NOTHING, registrations: [use] }
      case 'keeps':
        return use.field && this.onlyWires(use.field, library) ? NOTHING : { ...NOTHING, kept: [use] }
      case 'passes':
        return this.ofCall(use, library)
    }
  }

  /**
   * Whether a field holds the container only for wiring: its struct is a builder that only registers, or a wrapper that
   * counts as the container itself.
   */
  onlyWires(field: StructField, library: ContainerLibrary): boolean {
    const owner = ownerOf(field)
    if (owner && this.context.containers.ofType(owner.type)) return true
    const flow = this.ofField(field, library)
    return flow.registrations.length > 0 && lookupsBeyondWiring(flow).length === 0
  }

  private ofCall({ place, callee, index }: ContainerUse & { kind: 'passes' }, library: ContainerLibrary): Flow {
    const parameter = callee.type.params[index]
    if (!parameter) return NOTHING
    const inner = this.ofParameter(placeOfFunction(callee), parameter, library)
    const registered = inner.registrations.every(({ types }) => types.length > 0) ? typesOf(inner.registrations) : []
    const registrations = inner.registrations.length > 0 ? [{ place, types: registered }] : []
    if (isWiringCode(placeOfFunction(callee), inner, this.context)) return { ...NOTHING, registrations }
    const beyondWiring = lookupsBeyondWiring(inner)
    const service = serviceBuiltBy(callee, place, this.context)
    const later = inner.kept.flatMap(({ field }) => (service && field ? this.ofField(field, library).lookups : []))
    if (service && injectable([...beyondWiring, ...later], this.context).length > 0)
      return { registrations, lookups: [{ place, types: [service], through: callee }], kept: [] }
    const asked = typesOf(beyondWiring)
    // A generic helper resolves whatever its caller names, by a type argument or by the callback that it is given.
    const typeArguments = callee.typeParams.length > 0 ? place.file.typeArgumentsOf(place.node) : undefined
    const callbacks = place.node.args.flatMap((it) => signatureOf(place.file.typeOf(it))?.params ?? [])
    const types =
      asked.length > 0 ? asked.map((type) => typeArguments?.get(type.id) ?? type) : callbacks.map(({ type }) => type)
    const tokens = beyondWiring.flatMap((lookup) => lookup.tokens ?? [])
    return {
      registrations,
      lookups: beyondWiring.length > 0 ? [{ place, types, tokens, through: callee }] : [],
      kept: isDoProvider(callee.type) ? [] : inner.kept.slice(0, 1).map((kept) => ({ ...kept, through: callee })),
    }
  }
}

/** A home-made container often takes its providers as objects with a `Provide` method. */
function isInProvideMethod(place: Place): boolean {
  const func = functionAround(place)
  return func?.receiver !== undefined && func.name === 'Provide' && !handlerAround(place)
}

/** Whether a function that gets the container is part of the composition root (H6), or start-up code (H7). */
export function isWiringCode(fn: FunctionPlace, flow: Flow, { root, startUp }: CheckContext): boolean {
  const { lookups, kept } = flow
  if (root.has(fn)) return true
  if (lookups.length === 0 && kept.length === 0) return false
  const ofServices = lookups.filter((it) => !handlerAround(it.place) && !isOfHelpers(it))
  if (wiresByHand(fn, ofServices, flow) && startUp.isUsedByRootOnly(fn)) return true
  const methods = ofServices.flatMap(methodsCalledOnResult)
  const onlyBuilds = lookups.some(isOnlyToBuild) && methods.length === 0 && kept.length === 0
  return onlyBuilds ? startUp.isUsedByRootOnly(fn) || startUp.has(fn, []) : startUp.has(fn, methods)
}

/** Start-up code may log, and read settings. */
function isOfHelpers({ types }: Lookup): boolean {
  return types.length > 0 && types.every(isHelperType)
}

/**
 * Whether the function uses none of the services that it resolves. It fills globals with them or builds others from them,
 * and if it launches the application, it may also leave the container to constructors, which answer for themselves.
 */
function wiresByHand(fn: FunctionPlace, ofServices: readonly Lookup[], { lookups, kept }: Flow): boolean {
  const func = functionOf(fn)
  if (!func || handlerAround(fn)) return false
  if (!isLauncher(func))
    return !constructsService(func) && kept.length === 0 && lookups.some(isOnlyWired) && ofServices.every(isOnlyWired)
  const isLeftToConstructor = (lookup: Lookup): boolean =>
    namesConstructor(lookup.through?.name ?? '') && methodsCalledOnResult(lookup).every(namesLifecycleMethod)
  return ofServices.every((it) => isOnlyWired(it) || isLeftToConstructor(it))
}

/** A look-up whose result is dropped is there to make a lazy container build the service. */
function isOnlyToBuild({ place }: Lookup): boolean {
  return isAt(place, 'CallExpr') && isAt(place.parent, 'ExprStmt') && place.node.fun.kind === 'IndexExpr'
}

/** What could be injected in place of the look-ups (H13). */
export function injectable(lookups: readonly Lookup[], { graphs }: CheckContext): Named[] {
  const all = lookups.flatMap(({ types, tokens = [] }) => {
    const nameable = types.filter(
      (it) => !it.unresolved && it.id !== 'context.Context' && !/^(typeParam|basic|interface)$/.test(it.kind),
    )
    if (nameable.length === 0) return tokens.map((name) => ({ name }))
    return nameable.filter((type) => !graphs.isTransient(namedOf(type))).map(namedType)
  })
  return uniqueBy(all, ({ name }) => name)
}

function typesOf(lookups: readonly Lookup[]): Type[] {
  return [...new Map(lookups.flatMap(({ types }) => types.map((type) => [type.id, type] as const))).values()]
}

/**
 * The look-ups that are not part of wiring. A function that registers providers may also resolve, to build a later
 * registration or to start what it registered, and may take a logger or settings to do so (H9).
 */
export function lookupsBeyondWiring({ lookups, registrations }: Flow): Lookup[] {
  const registered = new Set(typesOf(registrations).map(({ id }) => id))
  const lastRegistration = new Map(
    registrations.map(({ place }) => [outermostFunction(place)?.node, statementEnd(place)]),
  )
  const isOpenEnded = registrations.some(({ types }) => types.length === 0)
  return lookups.filter(({ place, types }) => {
    if (handlerAround(place)) return true
    const fn = outermostFunction(place)?.node
    const builds = fn !== undefined && place.node.pos < (lastRegistration.get(fn) ?? 0)
    const starts = types.length === 0 || isOpenEnded || types.some(({ id }) => registered.has(id))
    return registrations.length === 0 || !(builds || starts || types.every(isHelperType))
  })
}

function statementEnd(place: Place): number {
  return isAt(place.parent, 'AssignStmt') ? place.parent.node.end : place.node.end
}

/** `x.field`, and for an embedded field also each receiver from which one of its members is selected. */
function readsOf(field: StructField): Place<Expr>[] {
  const direct = selectorsNamed(field.file.pkg, field.name).filter(({ file, node }) => {
    const selection = file.selectionOf(node)
    return selection.kind === 'field' && selection.field.node === field.node
  })
  return field.embedded ? [...direct, ...promotingReceivers(field)] : direct
}

function promotingReceivers(field: StructField): Place<Expr>[] {
  const owner = ownerOf(field)
  const methods = owner ? field.file.pkg.methodsOf(owner.name) : []
  return methods
    .flatMap(({ file, decl: { receiver, body } }) =>
      receiver?.names[0] && body ? localReferences(file, receiver.names[0], body) : [],
    )
    .filter((mention) => {
      const selector = selectorOn(mention)
      const selection = selector && mention.file.selectionOf(selector.node)
      if (!selection || selection.kind === 'none') return false
      return selection.kind === 'unknown' || selection.through[0]?.node === field.node
    })
}

function ownerOf({ file, span }: StructField): DeclaredObject | undefined {
  return file.objects.find((it) => it.kind === 'type' && it.spec && encloses(it.spec, span))
}
