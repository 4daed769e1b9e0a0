import { deref, fieldsOf, namedOf, underlying } from '../frontend/types/inspect.js'
import type { NamedType, StructField, Type } from '../frontend/types/model.js'
import { isRepositoryType, symbolOf } from './code/values.js'
import { isDataStore } from './catalog/connections.js'
import type { ContainerTypes } from './container-types.js'
import type { Graphs } from './graphs.js'
import { hasBehaviour, isConnection, isDigMarker, isHelperType, isPlainValue, mayBeOwnService } from './type-traits.js'

/** Why a type is a service. An `aggregate` is a struct, map or slice that holds one. */
export type ServiceKind = 'configured' | 'container' | 'connection' | 'provided' | 'aggregate'

/** How many structs deep a service may lie and still make the outermost one an aggregate. */
const MAX_NESTING = 3

/** Which types are services. */
export class Services {
  private readonly configured: ReadonlySet<string>
  private readonly known = new Map<string, ServiceKind | undefined>()
  private readonly packages: ReadonlySet<string>

  constructor(
    private readonly graphs: Graphs,
    private readonly containers: ContainerTypes,
    configured: readonly string[],
  ) {
    this.configured = new Set(configured.map((symbol) => symbol.replace(/^\*/, '')))
    this.packages = new Set([...this.configured, ...graphs.symbols].map((it) => it.slice(0, it.lastIndexOf('.'))))
  }

  /** Whether a graph or the config names some type of this package. */
  mayBeIn(importPath: string): boolean {
    return this.packages.has(importPath)
  }

  kindOf(type: Type, nesting = MAX_NESTING): ServiceKind | undefined {
    const key = `${nesting} ${type.id}`
    if (type.unresolved) return this.classify(type, nesting)
    if (!this.known.has(key)) this.known.set(key, this.classify(type, nesting))
    return this.known.get(key)
  }

  /**
   * Whether a field holds a service. Any component in a `dig.In` struct does, since some graph fills it, even one that
   * is not visible.
   */
  isServiceField(owner: Type, { type }: StructField, nesting = MAX_NESTING): boolean {
    if (this.kindOf(type, nesting)) return true
    const name = fieldsOf(deref(owner))?.some(isDigMarker) ? namedOf(type) : undefined
    return name !== undefined && !isHelperType(name) && (name.opaque ? type.kind === 'pointer' : hasBehaviour(name))
  }

  private classify(type: Type, nesting: number): ServiceKind | undefined {
    const name = namedOf(type)
    if (name) {
      if (this.configured.has(symbolOf(name))) return 'configured'
      if (this.containers.ofName(name)) return 'container'
      if (isConnection(name)) return 'connection'
      if (isHelperType(name) && !(mayBeOwnService(name) && this.isProvided(name))) return undefined
      if (this.isProvided(name) && !isPlainValue(type)) return 'provided'
      if (!isRepositoryType(name)) return undefined
    }
    return nesting > 0 && this.holdsService(deref(type), nesting - 1) ? 'aggregate' : undefined
  }

  private isProvided(type: NamedType): boolean {
    return this.graphs.provides(symbolOf(type)) && (type.opaque !== undefined || hasBehaviour(type))
  }

  /** A map or slice of anything but connections is a look-up table, and one of sockets is a list of the peers of the moment. */
  private holdsService(type: Type, nesting: number): boolean {
    const shape = underlying(type)
    if (shape.kind === 'map' || shape.kind === 'slice') return this.isPooled(shape.element)
    return fieldsOf(type)?.some((field) => this.isServiceField(type, field, nesting)) ?? false
  }

  private isPooled(element: Type): boolean {
    const embedded = fieldsOf(deref(element))?.filter((field) => field.embedded) ?? []
    return [element, ...embedded.map(({ type }) => type)].some(
      (it) => this.kindOf(it, 0) === 'connection' && !isSocket(it),
    )
  }
}

function isSocket(type: Type): boolean {
  const name = namedOf(type)
  return name !== undefined && /^(TCP|UDP|Unix)?Conn$/.test(name.name) && !isDataStore(name.path)
}
