import { posix } from 'node:path'
import type { Dependency, Registration } from '../../../model/graph.js'
import { locate, type Site } from '../../frontend/project.js'
import { declaredName } from '../../frontend/syntax.js'
import type { Binding, Container, InjectionPoint, Match, ProviderSpec, Requirements, ResolveCall } from './container.js'

/** How often the same code may make a child inside a child that it made. */
const MAX_NESTED_COPIES = 2
/** In how many nested containers one binding is followed. Several such factories would multiply. */
const MAX_BUILDERS = 100

/**
 * A binding as built by one container. A child can override what its parent's services get, so each has its own node.
 */
export interface GraphNode {
  readonly binding: Binding
  readonly spec: ProviderSpec
  readonly container: Container
  readonly registration: Registration
  readonly links: GraphEdge[]
  requirements?: Requirements
}

/** An injection point, and the nodes that answer it. */
export interface GraphEdge {
  readonly need: InjectionPoint
  readonly container: Container
  readonly dependency: Dependency
  readonly targets: readonly GraphNode[]
  /** The look-up that first led to it. */
  readonly resolveCall: ResolveCall | undefined
  /** False if the application needs it only on some paths. */
  readonly isAlwaysNeeded: boolean
}

/** Does what the container does when it is asked: finds bindings, and then what those need. */
export class GraphBuilder {
  readonly nodes: GraphNode[] = []
  readonly entries: {
    readonly registration: Registration
    readonly link: GraphEdge
    readonly resolveCall: ResolveCall
  }[] = []
  private readonly known = new Map<Binding, Map<Container, GraphNode>>()
  private readonly onDemand = new Map<string, Binding>()
  /** The nodes that a look-up builds before it returns. The others may use what is registered after it. */
  private readonly builtAtOnce = new Set<GraphNode>()
  private readonly pending: {
    readonly node: GraphNode
    readonly needs: Dependency[]
    readonly onDemand: boolean | undefined
  }[] = []

  constructor(
    private readonly keepsLast: boolean,
    private readonly family: readonly Container[],
  ) {}

  has(binding: Binding): boolean {
    return this.known.has(binding)
  }

  resolveCall(resolveCall: ResolveCall): void {
    const link = this.link(resolveCall.need, resolveCall.container, resolveCall, undefined, undefined)
    const provider = {
      id: `entry:${resolveCall.need.site.module.path}:${resolveCall.need.key.id}`,
      label: askerLabel(resolveCall.need.site),
      kind: 'entry',
      gives: [],
      needs: [link.dependency],
    } as const
    this.entries.push({ registration: { provider, at: locate(resolveCall.need.site) }, link, resolveCall })
    this.readPending(resolveCall)
  }

  /** Adds a binding that nothing asks for. */
  include(binding: Binding): void {
    this.nodeFor({ binding, isCertain: !binding.conditional }, binding.owner, undefined)
    this.readPending(undefined)
  }

  private readPending(resolveCall: ResolveCall | undefined): void {
    for (const { node, needs, onDemand } of this.pending) {
      const requirements = (node.requirements = this.isRepetition(node)
        ? { needs: [], partial: true }
        : node.spec.requirements(node.container))
      Object.assign(node.registration.provider, { partial: requirements.partial })
      for (const need of requirements.needs) {
        const link = this.link(need, need.container ?? node.container, resolveCall, onDemand, node)
        node.links.push(link)
        needs.push(link.dependency)
      }
    }
    this.pending.length = 0
  }

  /**
   * A factory may make a child container that asks for the factory again, as a logger that makes child loggers does.
   * That goes on without end, and after a few levels shows nothing new.
   */
  private isRepetition({ binding, container }: GraphNode): boolean {
    const place = container.site?.node
    const levels = place ? container.chain.filter(({ site }) => site?.node === place).length : 0
    return (
      levels > MAX_NESTED_COPIES ||
      (levels > 0 && container.chain.length > 2 && (this.known.get(binding)?.size ?? 0) > MAX_BUILDERS)
    )
  }

  private link(
    need: InjectionPoint,
    asked: Container,
    resolveCall: ResolveCall | undefined,
    inherited: boolean | undefined,
    asker: GraphNode | undefined,
  ): GraphEdge {
    // A child with no bindings of its own builds all just as its parent does.
    const container = asked.chain.find(({ bindings }) => bindings.length > 0) ?? asked.root
    const onDemand = need.onDemand ?? inherited
    const isAskerLater = asker !== undefined && !this.builtAtOnce.has(asker)
    let matches = container.lookUp(
      need,
      (binding) => isThere(binding, need.deferred || isAskerLater ? undefined : resolveCall),
      resolveCall?.condition,
    )
    if (this.keepsLast && !need.all)
      matches = matches.slice(
        Math.max(
          0,
          matches.findLastIndex(({ isCertain }) => isCertain),
        ),
      )
    if (matches.length === 0 && (asked.isPresumed || isInUnknownScope(resolveCall))) matches = this.inAnyScope(need)
    if (matches.length === 0 && need.fallback && (onDemand ?? asked.settings.onDemand))
      matches = [this.builtOnDemand(need, container)]
    const targets = matches.map((match) => this.nodeFor(match, container, onDemand))
    // A class's deferred need may be a property that is filled right after its constructor has run.
    if (!isAskerLater && (!need.deferred || asker?.spec.kind === 'class'))
      for (const target of targets) this.builtAtOnce.add(target)
    const mayBeGuarded = need.conditional || (resolveCall?.need.site === need.site && !resolveCall.isUnguarded)
    const isProbed = mayBeGuarded && container.root.probed.has(need.key.id)
    const certain = resolveCall?.isPossible ? 0 : matches.filter(({ isCertain }) => isCertain).length
    const dependency: Dependency = {
      key: need.key,
      at: locate(need.site),
      whenMissing: need.optional || isProbed ? 'optional' : undefined,
      // Several matches are ambiguous only if at least two of them are certain.
      all: need.all || (matches.length > 1 && certain < 2),
      deferred: need.deferred || (matches.length > 0 && certain === 0),
      conditional: need.conditional,
      declaredType: need.declaredType,
      candidates: targets.map(({ registration }) => registration),
    }
    return {
      need,
      container: asked,
      dependency,
      targets,
      resolveCall,
      isAlwaysNeeded: resolveCall?.condition === undefined,
    }
  }

  /** The bindings of a key in every scope, for a look-up whose scope is not known. */
  private inAnyScope(need: InjectionPoint): Match[] {
    const bindings = this.family.flatMap((scope) => scope.bindingsOf(need.key)).filter(({ spec }) => spec)
    return bindings.map((binding) => ({ binding, isCertain: false }))
  }

  private builtOnDemand({ key, site, fallback }: InjectionPoint, container: Container): Match {
    const binding = this.onDemand.get(key.id) ?? {
      key,
      site,
      owner: container.root,
      time: 0,
      conditional: false,
      spec: fallback,
      lifetime: 'transient',
    }
    this.onDemand.set(key.id, binding)
    return { binding, isCertain: true }
  }

  private nodeFor({ binding, isCertain }: Match, asked: Container, onDemand: boolean | undefined): GraphNode {
    // A strict container builds its singletons from the root, so that they cannot see a scope.
    const container = binding.lifetime === 'singleton' && asked.settings.strict ? asked.root : asked
    const nodes = this.known.get(binding) ?? new Map<Container, GraphNode>()
    // A singleton is built once, by whichever container is asked first.
    const found = binding.lifetime === 'singleton' ? [...nodes.values()][0] : nodes.get(container)
    if (found) return found
    const { key, site, lifetime, time, spec = NO_SPEC } = binding
    const needs: Dependency[] = []
    const provider = { id: spec.id, label: spec.label, kind: spec.kind, at: spec.at, gives: [key], needs }
    const registration = { provider, at: time > 0 ? locate(site) : spec.at, conditional: !isCertain, lifetime }
    const node = { binding, spec, container, registration, links: [] }
    this.known.set(binding, nodes.set(container, node))
    this.nodes.push(node)
    this.pending.push({ node, needs, onDemand })
    return node
  }
}

const NO_SPEC: ProviderSpec = { id: '', label: '', kind: 'value', requirements: () => ({ needs: [] }) }

/**
 * Whether a binding exists when a call is made. In `bind(A); get(A); bind(B)`, A does and B comes too late. A binding
 * that a later task makes counts, since the order of tasks is not known.
 */
export function isThere(
  { time, removedAt = Infinity, isTornDown = false }: Pick<Binding, 'time' | 'removedAt' | 'isTornDown'>,
  resolveCall: ResolveCall | undefined,
): boolean {
  if (!resolveCall || resolveCall.time === Infinity) return removedAt === Infinity || isTornDown
  return time < resolveCall.time
    ? removedAt > resolveCall.time
    : time > resolveCall.taskEndsAt && removedAt === Infinity
}

/** Whether the receiver of a look-up is merely named like a container, which is too little for an error. */
export function isUnproven({ container }: ResolveCall): boolean {
  return container.chain.some(({ presumedBy }) => presumedBy === 'name') && !container.root.host
}

/** Whether a function that was run on its own asks for a key that the program tests for, perhaps before it calls that function. */
export function mayBeGuardedByCaller({ container, need, run = 0, isUnguarded = false }: ResolveCall): boolean {
  return run > 0 && isUnguarded && container.root.probed.has(need.key.id)
}

function isInUnknownScope(call: ResolveCall | undefined): boolean {
  return !call || call.isPossible === true || call.isUntraced === true || call.container.isPresumed
}

export function isRequired({ dependency }: GraphEdge): boolean {
  return dependency.whenMissing !== 'optional' && !dependency.conditional
}

function askerLabel({ node, module }: Site): string {
  return declaredName(node) || posix.basename(module.path)
}
