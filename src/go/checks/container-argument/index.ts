import type { Field } from '../../frontend/syntax/ast.js'
import { locate } from '../../frontend/syntax/position.js'
import { fieldsOf, namedOf } from '../../frontend/types/inspect.js'
import { objectLabel, typeLabel } from '../../frontend/types/label.js'
import type { Parameter, StructField, TypeObject } from '../../frontend/types/model.js'
import { namesSettings } from '../../../heuristics/names.js'
import { uniqueBy } from '../../../util/collections.js'
import type { ContainerArgument } from '../../../model/usage.js'
import type { ContainerLibrary } from '../../frameworks/adapter.js'
import { isAt, type Place } from '../../frontend/references/place.js'
import {
  functionAround,
  functionName,
  functionOf,
  type FunctionPlace,
  handlerAround,
  isExample,
  named,
  outermostFunction,
  signatureAt,
} from '../code/functions.js'

import { symbolOf } from '../code/values.js'
import { withPointer } from '../container-types.js'
import type { CheckContext } from '../context.js'
import { isHelperType } from '../type-traits.js'
import { hasDictatedSignature } from './dictated-signatures.js'
import { type Flow, Flows, injectable, isWiringCode, type Lookup, lookupsBeyondWiring } from './flow.js'
import { isAccessor, methodsCalledOnResult } from './results.js'

/** How one parameter or field misuses the container: what is resolved from it, and where it is stored. */
interface Misuse {
  readonly lookups: readonly Lookup[]
  readonly kept: Flow['kept']
  /** The request handler that makes the look-ups, where the rest of the code is wiring. */
  readonly handler?: FunctionPlace | undefined
}

export function findContainerArguments(context: CheckContext): ContainerArgument[] {
  const flows = new Flows(context)
  const declared = context.containerMentions
    .map((mention) => withPointer(mention).parent)
    .filter((place) => isAt(place, 'Field'))
    .filter(({ file }) => context.files.has(file))
  const found: ContainerArgument[] = []
  const filledByParameter = new Set<Field>()
  for (const [fn, parameter] of declared.flatMap(parametersAt)) {
    const library = context.containers.ofType(parameter.type)
    const misuse = library && misuseOfParameter(fn, flows.ofParameter(fn, parameter, library), context)
    if (!misuse) continue
    const fields = misuse.kept.flatMap(({ field }) => field ?? [])
    for (const { node } of fields) filledByParameter.add(node)
    const later = fields.flatMap((field) => flows.ofField(field, library).lookups)
    if (misuse.lookups.length === 0 && onlyStartsUp(later, context)) continue
    found.push(
      ...describeArgument(
        'parameter',
        parameter,
        functionName(fn),
        { ...misuse, lookups: [...misuse.lookups, ...later] },
        context,
      ),
    )
  }
  for (const [owner, field] of declared.filter(({ node }) => !filledByParameter.has(node)).flatMap(fieldsAt)) {
    const library = context.containers.ofType(field.type)
    const misuse = library && misuseOfField(owner, field, library, flows, context)
    if (misuse) found.push(...describeArgument('field', field, objectLabel(owner), misuse, context))
  }
  return found
}

/**
 * The parameters that this field list declares. Those of a callback are left out, because the function that takes the
 * callback dictates them.
 */
function parametersAt({ file, node, parent }: Place<Field>): [FunctionPlace, Parameter][] {
  const fn = isAt(parent, 'FuncType') ? parent.parent : undefined
  if (!isAt(fn, 'FuncDecl', 'FuncLit')) return []
  const isNamedLiteral = isAt(fn.parent, 'ValueSpec') && outermostFunction(fn) === fn
  const signature = isAt(fn, 'FuncLit') && isNamedLiteral ? file.typeOf(fn.node) : functionOf(fn)?.type
  return signature?.params.filter((it) => it.node === node).map((parameter) => [fn, parameter]) ?? []
}

function fieldsAt({ file, node, parent }: Place<Field>): [TypeObject, StructField][] {
  const spec = parent?.parent
  const owner = isAt(parent, 'StructType') && isAt(spec, 'TypeSpec') ? file.objectOf(spec.node.name) : undefined
  if (owner?.kind !== 'type' || owner.local) return []
  return (fieldsOf(owner.type) ?? []).filter((it) => it.node === node).map((field) => [owner, field])
}

/** Wiring code may use the container freely, except inside the request handlers that it creates. */
function misuseOfParameter(fn: FunctionPlace, flow: Flow, context: CheckContext): Misuse | undefined {
  const lookups = lookupsBeyondWiring(flow)
  if (lookups.length === 0 && flow.kept.length === 0) return undefined
  if (isWiringCode(fn, flow, context) || hasDictatedSignature(fn, context)) return perRequest(lookups)
  const func = functionOf(fn)
  if (func && isAccessor(func, flow)) return undefined
  // When a registering function stores the container in a service, that service's field is reported, and not this
  // parameter.
  const kept = flow.kept.filter(({ field }) => !field || flow.registrations.length === 0)
  return lookups.length > 0 || kept.length > 0 ? { lookups, kept } : undefined
}

function perRequest(lookups: readonly Lookup[]): Misuse | undefined {
  const inHandlers = lookups.filter(({ place }) => handlerAround(place))
  const [first] = inHandlers
  return first && { lookups: inHandlers, kept: [], handler: handlerAround(first.place) }
}

function misuseOfField(
  owner: TypeObject,
  field: StructField,
  library: ContainerLibrary,
  flows: Flows,
  context: CheckContext,
): Misuse | undefined {
  if (flows.onlyWires(field, library)) return undefined
  const { lookups } = flows.ofField(field, library)
  return belongsToRoot(owner, context) || onlyStartsUp(lookups, context) ? perRequest(lookups) : { lookups, kept: [] }
}

/** Whether every look-up through a field is in start-up code, such as the `Start` of an `App` that `main` makes (H7). */
function onlyStartsUp(lookups: readonly Lookup[], { startUp }: CheckContext): boolean {
  const isStartUp = (lookup: Lookup): boolean => {
    const fn = outermostFunction(lookup.place)
    return fn !== undefined && startUp.has(fn, methodsCalledOnResult(lookup))
  }
  return lookups.length > 0 && lookups.every(isStartUp)
}

/**
 * Whether a struct is part of the composition root, like an `App` that is returned by the function that creates the
 * container.
 */
function belongsToRoot(owner: TypeObject, { root, graphs, references }: CheckContext): boolean {
  if (root.hasFile(owner.file)) return true
  if (!root.mayBeIn(owner.file) || graphs.provides(symbolOf({ path: owner.file.pkg.path, name: owner.name })))
    return false
  return references.to(owner).some((mention) => {
    const func = mention.file.pkg === owner.file.pkg && root.has(mention) ? functionAround(mention) : undefined
    const own = [func?.receiver, func?.type.results[0]?.type]
    return own.some((type) => type && namedOf(type)?.object === owner)
  })
}

function isOfSettings({ types }: Lookup): boolean {
  return types.length > 0 && types.every((it) => isHelperType(it) && namesSettings(namedOf(it)?.name ?? ''))
}

function describeArgument(
  kind: ContainerArgument['kind'],
  { file, span, name, type }: Parameter | StructField,
  owner: string,
  { lookups, kept, handler }: Misuse,
  context: CheckContext,
): ContainerArgument[] {
  const resolved = injectable(lookups, context)
  if (lookups.length > 0 && resolved.length === 0) return [] // H13
  const callees = [...lookups, ...kept].flatMap(({ through }) => through ?? [])
  const passedTo = uniqueBy(callees, (callee) => callee).map(named)
  const doubt =
    resolved.length === 0
      ? 'nothing-resolved'
      : isExample(file)
        ? 'example'
        : lookups.every(isOfSettings)
          ? 'settings'
          : undefined // H15, H12, H5
  const at = locate(file.header, span)
  return [
    {
      at,
      kind,
      name,
      owner,
      container: typeLabel(type),
      resolved,
      passedTo,
      doubt,
      handler: handler && signatureAt(handler),
    },
  ]
}
