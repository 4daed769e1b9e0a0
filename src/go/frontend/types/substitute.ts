import {
  arrayOf,
  chanOf,
  funcOf,
  mapOf,
  NO_SUBSTITUTION,
  pointerTo,
  sliceOf,
  structOf,
  tupleOf,
  unionOf,
  unknownType,
} from './construct.js'
import { identity, idsOf } from './identity.js'
import { interfaceOf } from './interfaces.js'
import { LOOP } from './lazy.js'
import type { UnresolvedCause, NamedType, Signature, Substitution, Type, TypeObject, TypeParam } from './model.js'

/** A defined type without its type arguments. `symbol` is its id without them. */
export type NamedOrigin = Pick<NamedType, 'path' | 'packageName' | 'name' | 'object' | 'opaque'> & {
  readonly symbol: string
}

class Named implements NamedType {
  readonly kind = 'named'
  readonly id: string
  readonly unresolved: UnresolvedCause | undefined
  readonly path: string
  readonly packageName: string
  readonly name: string
  readonly object: TypeObject | undefined
  readonly opaque: UnresolvedCause | undefined
  pointer: NamedType['pointer']
  #underlying: Type | undefined

  constructor(
    readonly origin: NamedOrigin,
    readonly args: readonly Type[],
  ) {
    const { id, unresolved } = identity(args.length === 0 ? origin.symbol : `${origin.symbol}[${idsOf(args)}]`, args)
    this.id = id
    this.unresolved = unresolved
    this.path = origin.path
    this.packageName = origin.packageName
    this.name = origin.name
    this.object = origin.object
    this.opaque = origin.opaque
  }

  get underlying(): Type {
    return (this.#underlying ??= followDefinitions(this))
  }
}

export function namedType(origin: NamedOrigin, args: readonly Type[]): NamedType {
  return new Named(origin, args)
}

function followDefinitions(start: NamedType): Type {
  const seen = new Set<TypeObject>()
  let type: Type = start
  while (type.kind === 'named') {
    const { object, opaque, args }: NamedType = type
    if (!object) return opaque ? unknownType(opaque) : type.underlying
    if (seen.has(object)) return unknownType(LOOP)
    seen.add(object)
    type = substitute(object.definition, bind(object.typeParams, args))
  }
  return type
}

/** Parameters with no argument are left out. */
export function bind(params: readonly TypeParam[], args: readonly Type[]): Substitution {
  if (params.length === 0) return NO_SUBSTITUTION
  return new Map(params.flatMap((param, index) => (args[index] ? [[param.id, args[index]] as const] : [])))
}

export function instantiate(object: TypeObject, args: readonly Type[]): Type {
  return substitute(object.type, bind(object.typeParams, args))
}

function withArguments(type: NamedType, args: readonly Type[]): NamedType {
  return type instanceof Named ? new Named(type.origin, args) : type
}

export function substitute(type: Signature, substitution: Substitution): Signature
export function substitute(type: Type, substitution: Substitution): Type
export function substitute(type: Type, substitution: Substitution): Type {
  if (substitution.size === 0) return type
  const apply = (part: Type): Type => substitute(part, substitution)
  const applyTo = <T extends { readonly type: Type }>(holder: T): T => ({ ...holder, type: apply(holder.type) })
  switch (type.kind) {
    case 'basic':
    case 'unknown':
      return type
    case 'typeParam':
      return substitution.get(type.id) ?? type
    case 'named':
      return type.args.length === 0 ? type : withArguments(type, type.args.map(apply))
    case 'pointer':
      return pointerTo(apply(type.element))
    case 'slice':
      return sliceOf(apply(type.element))
    case 'array':
      return arrayOf(apply(type.element), type.length)
    case 'map':
      return mapOf(apply(type.key), apply(type.element))
    case 'chan':
      return chanOf(apply(type.element), type.direction)
    case 'func':
      return funcOf(type.params.map(applyTo), type.results.map(applyTo), type.variadic)
    case 'struct':
      return structOf(type.fields.map(applyTo))
    case 'interface':
      return interfaceOf(type.methods.map(applyTo), type.embedded.map(apply))
    case 'union':
      return unionOf(type.terms.map(applyTo))
    case 'tuple':
      return tupleOf(type.types.map(apply))
  }
}
