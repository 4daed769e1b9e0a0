import { idsOf, identity, LazilyIdentified, memberId, type Identity } from './identity.js'
import { interfaceOf } from './interfaces.js'
import type {
  ArrayType,
  BasicType,
  ChanType,
  UnresolvedCause,
  MapType,
  Method,
  NamedType,
  Parameter,
  PointerType,
  Result,
  Signature,
  SliceType,
  StructField,
  StructType,
  Substitution,
  Type,
  UnionType,
  UnknownType,
} from './model.js'

export const NO_SUBSTITUTION: Substitution = new Map()

export function basic(name: string): BasicType {
  const id = name === 'byte' ? 'uint8' : name === 'rune' ? 'int32' : name
  return { kind: 'basic', id, unresolved: undefined, name, untyped: false }
}

/** The type of `nil` or of a constant. `name` is the type that it takes by default. */
export function untyped(name: string): BasicType {
  return { kind: 'basic', id: `untyped ${name}`, unresolved: undefined, name, untyped: true }
}

export function unknownType(unresolved: UnresolvedCause): UnknownType {
  return { kind: 'unknown', id: '?', unresolved }
}

/** A named type has one pointer type, so that the many maps keyed by its id compare strings by address. */
export function pointerTo(element: Type): PointerType {
  return element.kind === 'named' ? (element.pointer ??= newPointer(element)) : newPointer(element)
}

function newPointer(element: Type): PointerType {
  return { kind: 'pointer', id: `*${element.id}`, unresolved: element.unresolved, element }
}

export function sliceOf(element: Type): SliceType {
  return { kind: 'slice', id: `[]${element.id}`, unresolved: element.unresolved, element }
}

export function arrayOf(element: Type, length: bigint): ArrayType {
  return { kind: 'array', id: `[${length}]${element.id}`, unresolved: element.unresolved, element, length }
}

export function mapOf(key: Type, element: Type): MapType {
  return { kind: 'map', ...identity(`map[${key.id}]${element.id}`, [key, element]), key, element }
}

export const CHANNEL_KEYWORDS = { both: 'chan', send: 'chan<-', receive: '<-chan' } as const

export function chanOf(element: Type, direction: ChanType['direction']): ChanType {
  return {
    kind: 'chan',
    id: `${CHANNEL_KEYWORDS[direction]}(${element.id})`,
    unresolved: element.unresolved,
    element,
    direction,
  }
}

export function unionOf(terms: UnionType['terms']): UnionType {
  const text = terms.map(({ tilde, type }) => `${tilde ? '~' : ''}${type.id}`).join('|')
  return { kind: 'union', ...identity(text, typesOf(terms)), terms }
}

/** The type of a list of results. A list of one is that type itself. */
export function tupleOf(types: readonly Type[]): Type {
  const [first] = types
  return first && types.length === 1 ? first : { kind: 'tuple', ...identity(`(${idsOf(types)})`, types), types }
}

export function typesOf(holders: readonly { readonly type: Type }[]): Type[] {
  return holders.map((holder) => holder.type)
}

class Func extends LazilyIdentified implements Signature {
  readonly kind = 'func'

  constructor(
    readonly params: readonly Parameter[],
    readonly results: readonly Result[],
    readonly variadic: boolean,
  ) {
    super()
  }

  protected identify(): Identity {
    const params = typesOf(this.params)
    const results = typesOf(this.results)
    return identity(`func(${idsOf(params)}${this.variadic ? '...' : ''})(${idsOf(results)})`, [...params, ...results])
  }
}

export function funcOf(params: readonly Parameter[], results: readonly Result[], variadic: boolean): Signature {
  return new Func(params, results, variadic)
}

class Struct extends LazilyIdentified implements StructType {
  readonly kind = 'struct'

  constructor(readonly fields: readonly StructField[]) {
    super()
  }

  protected identify(): Identity {
    const fields = this.fields.map(({ name, file, embedded, type, tag }) => {
      return `${embedded ? '+' : ''}${memberId(name, file.pkg.path)} ${type.id}${tag && JSON.stringify(tag)}`
    })
    return identity(`struct{${fields.join(';')}}`, typesOf(this.fields))
  }
}

export function structOf(fields: readonly StructField[]): StructType {
  return new Struct(fields)
}

export function interfaceMethod(name: string, path: string, type: Signature): Method {
  return { kind: 'method', name, path, type, pointerReceiver: false, object: undefined, substitution: NO_SUBSTITUTION }
}

function predeclared(name: string, underlying: Type): NamedType {
  const source = { path: '', packageName: '', object: undefined, opaque: undefined }
  return { kind: 'named', id: name, unresolved: undefined, name, args: [], underlying, ...source }
}

export const ANY = interfaceOf([], [])
export const COMPARABLE = predeclared('comparable', ANY)
export const ERROR = predeclared(
  'error',
  interfaceOf([interfaceMethod('Error', '', funcOf([], [{ name: '', type: basic('string') }], false))], []),
)
