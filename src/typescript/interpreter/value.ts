import type { ts } from 'ts-morph'
import type { Site, SourceModule } from '../frontend/project.js'
import type { Branch, Scope } from './scope.js'

/**
 * An abstract value. A promise is represented by its result. Compare values with `isSame` (phi.ts): literals, symbols
 * and the exports of packages are equal by content, and all others by identity.
 */
export type Value =
  | Unknown
  | Literal
  | SymbolValue
  | ArrayValue
  | ObjectValue
  | FunctionValue
  | ClassValue
  | ModuleValue
  | External
  | ExternalCall
  | ExternalMember
  | Stub
  | Phi

export interface Unknown {
  readonly kind: 'unknown'
  /** A clause: "./gone cannot be found". */
  readonly reason: string
  readonly site?: Site | undefined
  /** It comes from a file that could not be found or read. */
  readonly isUnread?: boolean | undefined
  /** Set for a string whose ends are known, such as `worker-${id}`. */
  readonly text?: { readonly prefix: string; readonly suffix: string } | undefined
  /** Set for an instance of a known class, such as a service that a container returns. */
  readonly instanceOf?: ClassValue | undefined
}

export interface Literal {
  readonly kind: 'literal'
  readonly value: string | number | boolean | null | undefined
}

export interface SymbolValue {
  readonly kind: 'symbol'
  /** By value for `Symbol.for`, and by declaration for `Symbol()`. Holds no position. */
  readonly id: string
  readonly description: string
  readonly site?: Site | undefined
}

/** An element, property or argument, with the expression that put it there. */
export interface Item {
  readonly value: Value
  readonly site?: Site | undefined
  /** It is there only on some paths. */
  readonly conditional?: boolean | undefined
  /** Stands for any number of elements: `value` is what was spread, and could not be listed. */
  readonly spread?: boolean | undefined
}

/** An array or a `Set`. */
export interface ArrayValue {
  readonly kind: 'array'
  items: Item[]
  /** The branch in which it was made: a change in any other is conditional. */
  readonly branch?: Branch | undefined
  readonly isSet?: boolean
}

/** A plain object, an instance of a class of the repository, an enum, or a namespace. */
export interface ObjectValue {
  readonly kind: 'object'
  /** Read them through `Evaluator.member`, which runs getters and looks in `instanceOf`. */
  readonly properties: Map<string, Item>
  /** Values that were spread into it and whose properties are not known. They may hold any further property. */
  readonly unlisted: Value[]
  readonly instanceOf?: ClassValue | undefined
  readonly site?: Site | undefined
  readonly branch?: Branch | undefined
}

export interface FunctionValue extends Site<ts.FunctionLikeDeclaration> {
  readonly kind: 'function'
  readonly scope: Scope
  /** What `this` is, for a method that was read from its object. */
  readonly receiver: Value | undefined
  /** The class that declares it, for `super`. */
  readonly home: ClassValue | undefined
  /** Properties assigned to the function. */
  readonly statics: Map<string, Item>
}

export interface ClassValue extends Site<ts.ClassLikeDeclaration> {
  readonly kind: 'class'
  readonly name: string
  /** `src/users.ts#UsersService`; a class that a function makes anew on each call has a count as well. */
  readonly id: string
  readonly scope: Scope
  readonly statics: Map<string, Item>
}

/** `import * as name` of a file of the repository. */
export interface ModuleValue {
  readonly kind: 'module'
  readonly module: SourceModule
}

/**
 * An export of a package, or a property of one: `ConfigModule.forRoot` is `['ConfigModule', 'forRoot']`.
 * An import from `pkg/sub` counts as one from `pkg`. Globals have the package `globalThis`.
 */
export interface External {
  readonly kind: 'external'
  readonly package: string
  readonly path: readonly string[]
}

/** The result of calling into a package, when no hook gave one. */
export interface ExternalCall {
  readonly kind: 'call'
  readonly callee: External | ExternalCall | ExternalMember
  readonly args: readonly Item[]
  readonly isNew: boolean
  /** `this`, when a class of the repository inherits the method from a package (`super.register(options)`). */
  readonly receiver?: Value | undefined
  readonly site: Site
  /** The call is made only on some paths. */
  readonly conditional: boolean
}

/** A property of such a result: `registerAs('db', load).KEY`. */
export interface ExternalMember {
  readonly kind: 'member'
  readonly object: ExternalCall | ExternalMember
  readonly name: string
}

export interface Invocation {
  readonly args: readonly Item[]
  readonly site: Site
  readonly conditional: boolean
}

/** A library object that an adapter models, such as a container. A member that it does not model is unknown. */
export interface Stub {
  readonly kind: 'stub'
  readonly label: string
  member?(name: string, site: Site | undefined): Value | undefined
  call?(invocation: Invocation): Value | undefined
  /** Called when one of its properties is assigned. */
  assign?(name: string, item: Item): void
  /** Called when a spread or a rest pattern reads all its properties. */
  listed?(site: Site | undefined): void
  /** Reads a property whose name is not known. Without this, such a read counts as an escape. */
  anyMember?: (site: Site) => Value
  /** What iterating over it gives. */
  elements?(): ArrayValue
  /** Called when it is passed to code that cannot be read: `callee` is unknown, or belongs to a package. */
  escape?(callee: Value, site: Site, args?: readonly Item[]): void
}

/** One of several values, depending on an undecided condition, like a phi node in SSA form. Phis do not nest. */
export interface Phi {
  readonly kind: 'phi'
  readonly options: readonly Item[]
}

export const UNDEFINED: Literal = Object.freeze({ kind: 'literal', value: undefined })

export function literal(value: Literal['value']): Literal {
  return { kind: 'literal', value }
}

export function unknown(reason: string, site?: Site): Unknown {
  return { kind: 'unknown', reason, site }
}

export function arrayOf(items: Item[]): ArrayValue {
  return { kind: 'array', items }
}

export function objectOf(properties: Readonly<Record<string, Value>>, site?: Site): ObjectValue {
  const entries = Object.entries(properties).map(([name, value]): [string, Item] => [name, { value, site }])
  return { kind: 'object', properties: new Map(entries), unlisted: [], site }
}

export function stubFunction(label: string, call: (invocation: Invocation) => Value | undefined): Stub {
  return { kind: 'stub', label, call }
}

/** A copy of a function, with its `this` set. A spread would be many times as slow. */
export function withReceiver(
  { module, node, scope, home, statics }: FunctionValue,
  receiver: Value | undefined,
): FunctionValue {
  return { kind: 'function', module, node, scope, receiver, home, statics }
}

export function isUndefined(value: Value): boolean {
  return value.kind === 'literal' && value.value === undefined
}

export function stringOf(value: Value | undefined): string | undefined {
  return value?.kind === 'literal' && typeof value.value === 'string' ? value.value : undefined
}

export function isFromPackage(value: Value): value is External | ExternalCall | ExternalMember {
  return value.kind === 'external' || value.kind === 'call' || value.kind === 'member'
}

/** Whether this is the given export of the package; `name` is dotted: `NestFactory.create`. */
export function isExternal(value: Value | undefined, packageName: string, name: string): boolean {
  return value?.kind === 'external' && value.package === packageName && value.path.join('.') === name
}

/** The export that a chain of calls and properties starts from. */
export function originOf(value: Value): External | undefined {
  let current = value
  while (current.kind === 'call' || current.kind === 'member') {
    current = current.kind === 'call' ? current.callee : current.object
  }
  return current.kind === 'external' ? current : undefined
}

/** Undefined if it cannot be decided. */
export function truthOf(value: Value): boolean | undefined {
  if (value.kind === 'literal') return Boolean(value.value)
  if (value.kind === 'unknown' || isFromPackage(value)) return undefined
  if (value.kind !== 'phi') return true
  const [first, ...others] = value.options.map((option) => truthOf(option.value))
  return others.every((truth) => truth === first) ? first : undefined
}

/** The item itself or, for a phi, each of its options, marked conditional. */
export function alternativesOf(item: Item): readonly Item[] {
  if (item.value.kind !== 'phi') return [item]
  const { site, spread } = item
  return item.value.options.map((option) => ({
    value: option.value,
    site: option.site ?? site,
    conditional: true,
    spread,
  }))
}

/**
 * All that a list may hold, with phis expanded. `undefined` and `null` count as empty lists. Any other value that is
 * not an array gives one item with `spread` set.
 */
export function elementsOf(list: Item): Item[] {
  return alternativesOf(list).flatMap(({ value, site, conditional }): readonly Item[] => {
    if (value.kind === 'literal' && (value.value ?? null) === null) return []
    if (value.kind !== 'array') return [{ value, site, conditional, spread: true }]
    return value.items
      .flatMap(alternativesOf)
      .map((item) => ({ ...item, site: item.site ?? site, conditional: conditional || item.conditional }))
  })
}
