import type { GoFile } from '../packages/model.js'
import type { Expr, Field, FuncDecl, Ident, Span, TypeSpec, ValueSpec } from '../syntax/ast.js'

export type Answer = 'yes' | 'no' | 'unknown'

/** Why something could not be worked out. */
export interface UnresolvedCause {
  /** A clause: "the source of example.net/lingo is not here". */
  readonly reason: string
  /** What the user can do about it, as a sentence. */
  readonly remedy: string
  /** The package whose source is absent, if that is the cause. */
  readonly absentPackage?: string
  /** A package that is all here does not declare the name, most likely because it is generated. */
  readonly isUndeclared?: boolean
  /** Asks for the absent source, when a verdict depends on it. After a download the adapters run again. */
  readonly request?: () => void
}

type TypeOf<Kind extends string, Parts> = Readonly<Parts> & {
  readonly kind: Kind
  /** Equal for identical types, in every view and snapshot. It means nothing if `unresolved` is set. */
  readonly id: string
  /** Set when the type, or a part of it, is unknown. */
  readonly unresolved: UnresolvedCause | undefined
}

/** `byte` and `rune` keep their name, and have the ids of `uint8` and `int32`. Also `unsafe.Pointer`, and `nil`. */
export type BasicType = TypeOf<'basic', { name: string; untyped: boolean }>
/**
 * A defined type; aliases never appear. `error` and `comparable` have the path `''`. With no source it is opaque:
 * `object` is absent, `opaque` says why, and it might really be an alias of another type.
 */
export type NamedType = TypeOf<
  'named',
  {
    path: string
    packageName: string
    name: string
    args: readonly Type[]
    object: TypeObject | undefined
    opaque: UnresolvedCause | undefined
    underlying: Type
  }
> & {
  /** Set by `pointerTo`, the first time that it is asked for. */
  pointer?: PointerType
}
export type PointerType = TypeOf<'pointer', { element: Type }>
export type SliceType = TypeOf<'slice', { element: Type }>
export type ArrayType = TypeOf<'array', { element: Type; length: bigint }>
export type MapType = TypeOf<'map', { key: Type; element: Type }>
export type ChanType = TypeOf<'chan', { element: Type; direction: 'both' | 'send' | 'receive' }>
/** The last parameter of a variadic function has a slice type. */
export type Signature = TypeOf<'func', { params: readonly Parameter[]; results: readonly Result[]; variadic: boolean }>
export type StructType = TypeOf<'struct', { fields: readonly StructField[] }>
/** An interface as it is declared. `methodSet` adds the methods of `embedded`. */
export type InterfaceType = TypeOf<'interface', { methods: readonly Method[]; embedded: readonly Type[] }>
/** `~int | string` in a constraint. */
export type UnionType = TypeOf<'union', { terms: readonly { readonly tilde: boolean; readonly type: Type }[] }>
export type TypeParam = TypeOf<'typeParam', { name: string; constraint: () => Type }>
/** What a call with no result, or with several, gives. */
export type TupleType = TypeOf<'tuple', { types: readonly Type[] }>
export type UnknownType = TypeOf<'unknown', { unresolved: UnresolvedCause }>

export type Type =
  | BasicType
  | NamedType
  | PointerType
  | SliceType
  | ArrayType
  | MapType
  | ChanType
  | Signature
  | StructType
  | InterfaceType
  | UnionType
  | TypeParam
  | TupleType
  | UnknownType

/** Type arguments, by the ids of their `TypeParam`s. */
export type Substitution = ReadonlyMap<string, Type>

/** Where a parameter or a field is written. `span` runs from its own name to the end of its type. */
export interface Declared {
  readonly file: GoFile
  readonly node: Field
  readonly ident: Ident | undefined
  readonly span: Span
}

export interface Parameter extends Declared {
  /** `''` when it has none. */
  readonly name: string
  /** Resolved when first read. */
  readonly type: Type
}

/** A function's result. Only that of the predeclared `Error` method has no place in the source. */
export type Result = Pick<Parameter, 'name' | 'type'> & Partial<Declared>

export interface StructField extends Declared {
  readonly kind: 'field'
  readonly name: string
  /** Resolved when first read. */
  readonly type: Type
  readonly embedded: boolean
  /** Decoded, for `lookupTag`; `''` when it has none. */
  readonly tag: string
}

export interface Method {
  readonly kind: 'method'
  readonly name: string
  /** The import path of the package that declares it. */
  readonly path: string
  /** Without the receiver, and with the receiver's type arguments filled in. */
  readonly type: Signature
  readonly pointerReceiver: boolean
  /** Absent for the method of an interface. */
  readonly object: FuncObject | undefined
  /** What the receiver's type parameters stand for, in the body of `object`. */
  readonly substitution: Substitution
}

/** What `x.name` selects. `through` lists the embedded fields that are passed, outermost first. */
export type Selection =
  | { readonly kind: 'field'; readonly field: StructField; readonly through: readonly StructField[] }
  | {
      readonly kind: 'method'
      readonly method: Method
      readonly through: readonly StructField[]
      /** False for a pointer method of a value, which only an addressable operand can call. */
      readonly inMethodSet: boolean
    }
  | { readonly kind: 'none' }
  | { readonly kind: 'unknown'; readonly unresolved: UnresolvedCause }

/** Integers and runes are `bigint`s, floats are `number`s. */
export type Constant = string | bigint | number | boolean

/** In one view, one declaration is always the same object. */
interface Declaration {
  readonly name: string
  readonly file: GoFile
  readonly ident: Ident
  /** Declared inside a function, or in its signature. */
  readonly local: boolean
}

export interface FuncObject extends Declaration {
  readonly kind: 'func'
  readonly decl: FuncDecl
  readonly type: Signature
  readonly typeParams: readonly TypeParam[]
  /** `T` or `*T`, for a method. */
  readonly receiver: Type | undefined
}

export interface VarObject extends Declaration {
  readonly kind: 'var'
  readonly role: 'variable' | 'parameter' | 'result' | 'receiver' | 'range' | 'typeSwitch'
  readonly type: Type
  /** Its `var` declaration, if it has one. */
  readonly spec: ValueSpec | undefined
  /** What it is declared with. For `a, b := f()` that is the call, and `resultIndex` says which result. */
  readonly value: Expr | undefined
  readonly resultIndex: number | undefined
}

export interface ConstObject extends Declaration {
  readonly kind: 'const'
  readonly type: Type
  readonly value: Constant | undefined
}

/** A defined type, an alias, or a type parameter (which has no `spec`). */
export interface TypeObject extends Declaration {
  readonly kind: 'type'
  readonly spec: TypeSpec | undefined
  /** For a generic type, with its own parameters as arguments. */
  readonly type: Type
  readonly typeParams: readonly TypeParam[]
  /** The type on the right of the declaration. */
  readonly definition: Type
}

export type DeclaredObject = FuncObject | VarObject | ConstObject | TypeObject

export interface UnknownObject {
  readonly kind: 'unknown'
  readonly name: string
  readonly unresolved: UnresolvedCause
  /** The whole package was read and does not declare it, so the code does not compile. */
  readonly undeclared: boolean
}

export type GoObject =
  | DeclaredObject
  | UnknownObject
  | { readonly kind: 'package'; readonly name: string; readonly path: string }
  /** Predeclared: `nil`, `true`, `append`, `int`, `error`. */
  | { readonly kind: 'builtin'; readonly name: string }
