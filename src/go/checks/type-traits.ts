import { deref, fieldsOf, namedOf, underlying } from '../frontend/types/inspect.js'
import type { FuncObject, NamedType, StructField, Type } from '../frontend/types/model.js'
import { isConnectionType, isDataStore, withoutMajorVersion } from './catalog/connections.js'
import {
  namesHelperPackage,
  namesContextOrSettings,
  namesHelper,
  namesHelperOrService,
  namesService,
} from '../../heuristics/names.js'
import { isRepositoryType, isStandardLibrary } from './code/values.js'

/** Methods that plain data has too. */
const DATA_METHOD =
  /^(String|GoString|Error|(Un)?[mM]arshal\w*|Validate|Equals?|Clone|Copy|DeepCopy\w*|IsZero|TableName)$/

const DATABASE_HANDLE = /^(\w*Client|Conn(ection)?(Pool)?|Database|Db|Pool|Session)$/
const DATABASE_PACKAGE = /sql|rqlite|redis|valkey|mongo|mgo\b|postgres|cassandra|couch|memcache|db\b/i
const ORM_PACKAGE = /(?<!f|st|n)orm$/

const PROTOBUF_PACKAGE = /(pb|proto|protos|grpc|rpc)(\/|$)|\/v\d\w*$/

export function isHelperPackage(importPath: string): boolean {
  return namesHelperPackage(withoutMajorVersion(importPath).split('/').at(-1) ?? '')
}

/** In a tracing package even a `Manager` or a `Client` only carries traces. */
function isTracingPackage(importPath: string): boolean {
  return /\/(tracing|observability|otel)(\/[^/]+)?$/.test(importPath)
}

export function methodsOf({ object }: NamedType): readonly FuncObject[] {
  return object?.file.pkg.methodsOf(object.name) ?? []
}

/** A connection or client of a well-known kind, or a gRPC stub. */
export function isConnection(type: NamedType): boolean {
  if (isConnectionType(type.path, type.name)) return true
  const header = type.object?.file.header
  if (redefinesConnection(type)) return true
  if (!isRepositoryType(type) && isNamedLikeHandle(type)) return true
  // sqlc's queries hold their connection behind this generated interface.
  if (type.name === 'DBTX' && header?.generated) return true
  if (!type.name.endsWith('Client')) return false
  // A stub is named after its service. A bare `Client` in a path that ends in `/v2` is just a library's second version.
  if (!header) return type.name !== 'Client' && PROTOBUF_PACKAGE.test(type.path)
  return (
    header.generated && header.imports.some(({ path }) => /^(google\.golang\.org\/grpc|entgo\.io\/ent)$/.test(path))
  )
}

/** `type scores gorm.DB`, which lets a package give the connection methods of its own. */
function redefinesConnection({ object }: NamedType): boolean {
  const written = object?.spec?.type
  const base = written?.kind === 'SelectorExpr' ? object?.file.qualifiedName(written) : undefined
  return base !== undefined && isDataStore(base.path) && isConnectionType(base.path, base.name)
}

/** Database libraries are too many to list, but name their packages and their handles alike, as `qmgo.Database` does. */
function isNamedLikeHandle({ path, name }: NamedType): boolean {
  if (/^(DB|Conn)$/.test(name)) return true
  const library = withoutMajorVersion(path).split('/').at(-1) ?? ''
  if (ORM_PACKAGE.test(library)) return DATABASE_HANDLE.test(name) || /^(Engine\w*|Ormer)$/.test(name)
  return (DATABASE_HANDLE.test(name) || name.toLowerCase() === library) && DATABASE_PACKAGE.test(library)
}

/** A logger, a setting, a lock or the like: never a service, though a graph may provide it. */
export function isHelperType(type: Type): boolean {
  const name = namedOf(type)
  if (!name || isConnection(name)) return false
  const isOwn = isRepositoryType(name)
  if ((!isOwn && isStandardLibrary(name.path)) || isTracingPackage(name.path)) return true
  // A bare `Service` takes its meaning from its package, as `config.Service` does.
  const isBare = /^service$/i.test(name.name) && isOwn && !hasConnection(name)
  if (isHelperPackage(name.path)) return isBare || !(isOwn && namesService(name.name))
  // A `Generator` or a `Counter` that queries a database is no mere helper.
  return namesHelper(name.name) && !(isOwn && !namesContextOrSettings(name.name) && hasConnection(name))
}

/**
 * Whether a type of this repository counts as a helper only because of an ambiguous name, such as `ReportGenerator`.
 */
export function mayBeOwnService(type: NamedType): boolean {
  const qualified = `${type.packageName}_${type.name}`
  return (
    isRepositoryType(type) &&
    !isHelperPackage(type.path) &&
    !isTracingPackage(type.path) &&
    namesHelperOrService(qualified)
  )
}

export function hasConnection(type: NamedType): boolean {
  return (fieldsOf(type) ?? []).some((field) => {
    const held = namedOf(field.type)
    return held !== undefined && isConnection(held)
  })
}

/** Whether the repository adds methods to a third-party type, as in `type UserDAO orm.DAO`, so that its fields are unknown. */
export function hasForeignShape(type: NamedType): boolean {
  return isRepositoryType(type) && underlying(type).kind === 'unknown' && methodsOf(type).some(isBehaviour)
}

/** An interface, or a struct with methods of its own or of what it embeds. */
export function hasBehaviour(type: NamedType): boolean {
  const shape = underlying(type)
  if (shape.kind === 'interface') return shape.embedded.length > 0 || shape.methods.some(isBehaviour)
  if (shape.kind !== 'struct') return false
  const embedsBehaviour = shape.fields.some(
    ({ embedded, type: inner }) =>
      embedded && !isHelperType(inner) && (inner.kind === 'pointer' || underlying(inner).kind === 'interface'),
  )
  return embedsBehaviour || methodsOf(type).some(isBehaviour)
}

function isBehaviour({ name }: { readonly name: string }): boolean {
  return !DATA_METHOD.test(name)
}

/** Whether the type is plain data: it has only basic fields, and no method with a pointer receiver. */
export function isPlainValue(type: Type): boolean {
  if (type.kind !== 'named') return false
  const fields = fieldsOf(type) ?? []
  return (
    fields.length > 0 &&
    fields.every((field) => underlying(field.type).kind === 'basic') &&
    !methodsOf(type).some(hasPointerReceiver)
  )
}

/** Whether the struct is a record that is stored or sent, as its tags show. It may carry a connection to save itself. */
export function isRecord(type: Type): boolean {
  const fields = fieldsOf(deref(type)) ?? []
  return fields.filter(({ tag }) => /\b(json|db|gorm|bson|xorm):"[^-]/.test(tag)).length * 2 > fields.length
}

export function hasPointerReceiver({ receiver }: FuncObject): boolean {
  return receiver?.kind === 'pointer'
}

/** The embedded `In` or `Out` that makes dig and fx read a struct field by field. */
export function isDigMarker({ type }: StructField): boolean {
  return (
    type.kind === 'named' &&
    /^(go\.uber\.org\/(dig|fx)|github\.com\/cilium\/hive\/cell)$/.test(type.path) &&
    /^(In|Out)$/.test(type.name)
  )
}
