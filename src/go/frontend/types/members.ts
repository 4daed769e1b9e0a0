import { isExported } from '../syntax/literals.js'
import { memberId } from './identity.js'
import { deref, underlying } from './inspect.js'
import { contentsOf } from './interfaces.js'
import type {
  UnresolvedCause,
  FuncObject,
  Method,
  NamedType,
  Selection,
  StructField,
  Type,
  TypeParam,
} from './model.js'
import { bind, substitute } from './substitute.js'

/** An embedded type, whose members are promoted, and the path of fields that leads to it. */
interface Embedding {
  readonly type: Type
  readonly through: readonly StructField[]
  /** The path goes through a pointer, so pointer methods are in the method set. */
  readonly indirect: boolean
}

interface Members {
  readonly fields: readonly StructField[]
  readonly methods: readonly Method[]
  readonly unresolved: UnresolvedCause | undefined
}

const NONE: Selection = { kind: 'none' }
const MAX_EMBEDDING_DEPTH = 100
const TOO_DEEP: UnresolvedCause = {
  reason: `types are embedded more than ${MAX_EMBEDDING_DEPTH} deep`,
  remedy: 'Embed fewer types in each other.',
}

/** What `x.name` means for an `x` of this type. With `fromPath`, unexported names of other packages are passed over. */
export function select(type: Type, name: string, fromPath?: string): Selection {
  const isVisible = (path: string): boolean => fromPath === undefined || path === fromPath || isExported(name)
  const searched: Type[] = []
  let unresolved: UnresolvedCause | undefined
  const seen = new Set<string>()
  for (let level = outermost(type); level.length > 0; level = levelBelow(level, seen)) {
    const found: Selection[] = []
    for (const { type: holder, through, indirect } of level) {
      if (through.length > MAX_EMBEDDING_DEPTH) return { kind: 'unknown', unresolved: TOO_DEEP }
      const members = ownMembers(holder, name)
      const field = members.fields.find((candidate) => candidate.name === name && isVisible(candidate.file.pkg.path))
      const method = members.methods.find((candidate) => candidate.name === name && isVisible(candidate.path))
      if (method) found.push({ kind: 'method', method, through, inMethodSet: indirect || !method.pointerReceiver })
      else if (field) found.push({ kind: 'field', field, through })
      unresolved ??= members.unresolved
      searched.push(holder)
    }
    if (found.length > 1) return NONE
    if (found[0]) return found[0]
  }
  unresolved ??= searched.map(unreadMethods).find(Boolean)
  return unresolved ? { kind: 'unknown', unresolved } : NONE
}

/** A type's method set. If `unresolved` is set, it may have more methods than these. */
export function methodSet(type: Type): {
  readonly methods: readonly Method[]
  readonly unresolved: UnresolvedCause | undefined
} {
  const methods: Method[] = []
  const hidden = new Set<string>()
  let unresolved: UnresolvedCause | undefined
  const seen = new Set<string>()
  for (let level = outermost(type); level.length > 0; level = levelBelow(level, seen)) {
    const found = new Map<string, Method | undefined>()
    for (const { type: holder, through, indirect } of level) {
      if (through.length > MAX_EMBEDDING_DEPTH) return { methods, unresolved: TOO_DEEP }
      const members = ownMembers(holder)
      unresolved ??= members.unresolved ?? unreadMethods(holder)
      for (const field of members.fields) found.set(memberId(field.name, field.file.pkg.path), undefined)
      for (const method of members.methods) {
        const id = memberId(method.name, method.path)
        found.set(id, found.has(id) || (method.pointerReceiver && !indirect) ? undefined : method)
      }
    }
    for (const [id, method] of found) {
      if (method && !hidden.has(id)) methods.push(method)
      hidden.add(id)
    }
  }
  return { methods, unresolved }
}

/** What the types of one depth embed. `seen` collects the named types of the depths so far. */
function levelBelow(level: readonly Embedding[], seen: Set<string>): Embedding[] {
  const below: Embedding[] = []
  for (const embedding of level) {
    if (embedding.type.kind === 'named') seen.add(embedding.type.id)
    for (const inner of embeddedIn(embedding)) below.push(inner)
  }
  return below.length === 0 ? below : atMostTwice(below.filter(({ type }) => !seen.has(type.id)))
}

/** A pointer to an interface has no members, and a defined pointer type has only fields. */
function outermost(type: Type): Embedding[] {
  const shape = underlying(type)
  if (shape.kind !== 'pointer') return [{ type, through: [], indirect: false }]
  const target = underlying(shape.element)
  if (target.kind === 'interface' || target.kind === 'typeParam') return []
  return [{ type: type.kind === 'named' ? target : shape.element, through: [], indirect: true }]
}

function embeddedIn({ type, through, indirect }: Embedding): Embedding[] {
  const shape = underlying(type)
  return (shape.kind === 'struct' ? shape.fields : [])
    .filter((field) => field.embedded)
    .map((field) => ({
      type: deref(field.type),
      through: [...through, field],
      indirect: indirect || field.type.kind === 'pointer',
    }))
}

/** Two paths to one embedded type already make its members ambiguous, so further paths are dropped. */
function atMostTwice(level: readonly Embedding[]): Embedding[] {
  const counts = new Map<string, number>()
  return level.filter(({ type }) => {
    const count = (counts.get(type.id) ?? 0) + 1
    counts.set(type.id, count)
    return count <= 2
  })
}

/** The members that one type declares itself. If `name` is given, other methods are not resolved. */
function ownMembers(type: Type, name?: string): Members {
  const shape = underlying(type.kind === 'typeParam' ? type.constraint() : type)
  if (shape.kind === 'interface') {
    const { methods, unresolved } = contentsOf(shape)
    return { fields: [], methods, unresolved }
  }
  return {
    fields: shape.kind === 'struct' ? shape.fields : [],
    methods: type.kind === 'named' ? declaredMethods(type, name) : [],
    unresolved: shape.kind === 'unknown' ? shape.unresolved : undefined,
  }
}

function unreadMethods(type: Type): UnresolvedCause | undefined {
  if (type.kind !== 'named' || type.underlying.kind === 'interface') return undefined
  return type.object?.file.pkg.incomplete
}

function declaredMethods(type: NamedType, name: string | undefined): Method[] {
  const { object } = type
  if (!object || object.local) return []
  return object.file.pkg
    .methodsOf(object.name)
    .filter((method) => name === undefined || method.name === name)
    .map((method) => methodOn(method, type))
}

function methodOn(object: FuncObject, type: NamedType): Method {
  const receiver = object.receiver && deref(object.receiver)
  const params =
    receiver?.kind === 'named' ? receiver.args.filter((arg): arg is TypeParam => arg.kind === 'typeParam') : []
  const substitution = bind(params, type.args)
  return {
    kind: 'method',
    name: object.name,
    path: type.path,
    type: substitute(object.type, substitution),
    pointerReceiver: object.receiver?.kind === 'pointer',
    object,
    substitution,
  }
}
