import { Branches } from './branches.js'
import { conditionOfAll, isProven } from './coexistence.js'
import { findCycles, membersOf } from './cycles.js'
import { findDuplicates } from './duplicates.js'
import { builtFor, isRequired, toleratesFailure } from './edges.js'
import { Lookup } from './lookup.js'
import { uniqueBy } from '../util/collections.js'
import { and, conditionGap } from '../model/condition.js'
import type { Gap, Graph, ProviderKind, Registration } from '../model/graph.js'
import type { Edge, Resolution } from '../model/resolution.js'

const NEVER_UNUSED: ReadonlySet<ProviderKind> = new Set(['entry', 'argument', 'built-in'])

/**
 * Solves a graph as its framework would. It starts from the entries, or from every registration if the framework builds
 * them all, and looks each dependency up. A dependency with no provider is unknown if a gap could supply it, and missing
 * otherwise. Only what is reached can be missing, so in a lazy container a broken provider that nothing needs is unused.
 */
export function resolve<G extends Graph>(graph: G): Resolution<G> {
  const { solved } = graph
  return { ...(solved && differsOnlyInProblems(solved.graph, graph) ? solved : solve(graph)), graph }
}

/** For an adapter that needs the verdict on its graph. The graph keeps the work, so that it is not done again. */
export function withResolution<G extends Graph>(graph: G): G {
  return { ...graph, solved: resolve(graph) }
}

/** Solving never reads the problems. A change to any other field, whatever it is, makes a resolution out of date. */
function differsOnlyInProblems(before: Graph, now: Graph): boolean {
  const fields = Object.keys({ ...before, ...now }) as (keyof Graph)[]
  return fields.every((field) => field === 'problems' || field === 'solved' || before[field] === now[field])
}

function solve(graph: Graph): Resolution {
  const { semantics, registrations } = graph
  const lookup = new Lookup(graph)
  const reachability = new Reachability(lookup, semantics.optionalIsDeep ?? false)

  reachability.fromEntries(registrations.filter(({ provider }) => provider.kind === 'entry'))
  const wanted = new Set(reachability.reached.keys())
  if (semantics.builds === 'all') reachability.fromEach(registrations)

  const edgesOf = (registration: Registration): readonly Edge[] => reachability.edgesOf(registration)
  const requiredEdges = reachability.edgesOfAll(reachability.required)
  const gaps = activeGaps(graph, requiredEdges)
  const mayHideNeeds = gaps.length > 0 || [...reachability.reached.keys()].some(({ provider }) => provider.partial)
  const cycleStarts = { refused: registrations, 'refused-if-reached': reachability.required, allowed: [] }[
    semantics.cycles
  ]
  const isNoticed = (cycle: readonly Edge[]): boolean => {
    const members = cycle.map((edge) => edge.from)
    if (!graph.cycleScopes || members.some((member) => reachability.reached.has(member))) return true
    return graph.cycleScopes.some((scope) => lookup.visible(members, scope).length === members.length)
  }

  const hasBranches = semantics.optionalIsDeep === true || registrations.some(({ when }) => when !== undefined)
  const branches = hasBranches ? new Branches(graph, lookup, edgesOf) : undefined
  const canMeet = (members: readonly Registration[]): boolean =>
    !graph.assumes || and(graph.assumes, conditionOfAll(members)) !== false
  const doubled = semantics.duplicates === 'refused' ? findDuplicates(lookup.providers) : []
  const duplicates = doubled.filter(({ first, later }) => canMeet([first, later]))
  const cycles = findCycles(cycleStarts, edgesOf, (one) => reachability.glanceAt(one)).filter(
    (cycle) => isNoticed(cycle) && canMeet(membersOf(cycle)),
  )
  const conflicts = [...duplicates.map(({ first, later }) => [first, later]), ...cycles.map(membersOf)]
  const unproven = conflicts.filter((members) => !isProven(members)).map(conditionOfAll)

  return {
    graph,
    edgesOf,
    reached: reachability.reached,
    missing: branches?.missing ?? requiredEdges.filter((edge) => edge.status === 'missing' && isRequired(edge)),
    unknown: requiredEdges.filter((edge) => edge.gap && isRequired(edge)),
    ambiguous: requiredEdges.filter((edge) => edge.ambiguous),
    duplicates,
    cycles,
    unused: mayHideNeeds ? [] : findUnused(graph, wanted, reachability),
    decisive: [...(branches?.decisive ?? []), ...conflicts.map(conditionOfAll)],
    gaps: [
      ...new Set([
        ...gaps,
        ...uniqueBy([...(branches?.gaps ?? []), ...unproven.map(conditionGap)], ({ reason }) => reason),
      ]),
    ],
  }
}

interface Step {
  readonly registration: Registration
  readonly by?: Edge
  readonly before?: number
}

/** Follows needs breadth first, so that the way back from any registration is a shortest chain. */
class Reachability {
  readonly reached = new Map<Registration, Edge | undefined>()
  /** The registrations whose failure stops the application, because no optional dependency lies on the way to them. */
  readonly required = new Set<Registration>()
  private readonly edges = new Map<Registration, readonly Edge[]>()

  constructor(
    private readonly lookup: Lookup,
    private readonly optionalIsDeep: boolean,
  ) {}

  /** Earlier entries go first, because a container keeps what it built and never rebuilds it from later registrations. */
  fromEntries(entries: readonly Registration[]): void {
    const timeOf = ({ provider }: Registration): number => provider.needs[0]?.before ?? Number.MAX_SAFE_INTEGER
    this.fromEach(entries.toSorted((a, b) => timeOf(a) - timeOf(b)))
  }

  fromEach(starts: readonly Registration[]): void {
    const tolerated: Step[] = []
    for (const registration of starts) this.follow([{ registration }], tolerated)
    this.follow(tolerated)
  }

  edgesOf(registration: Registration, before?: number): readonly Edge[] {
    let edges = this.edges.get(registration)
    if (!edges) this.edges.set(registration, (edges = this.lookUp(registration, before)))
    return edges
  }

  /** Like `edgesOf`, but keeps nothing new. Most edges of what is not reached are never asked for again. */
  glanceAt(registration: Registration): readonly Edge[] {
    return this.edges.get(registration) ?? this.lookUp(registration, undefined)
  }

  private lookUp(registration: Registration, before: number | undefined): Edge[] {
    return registration.provider.needs.map((need) =>
      this.lookup.edge(registration, need, need.before ?? (need.deferred ? undefined : before)),
    )
  }

  /** A loop, because `flatMap` is many times slower and a repository can have a million edges. */
  edgesOfAll(registrations: Iterable<Registration>): Edge[] {
    const all: Edge[] = []
    for (const registration of registrations) for (const edge of this.edgesOf(registration)) all.push(edge)
    return all
  }

  /**
   * Visits all that the queue leads to. If `tolerated` is given, what is visited is required, and the steps whose failure
   * the application would survive are put in that list, to be visited afterwards.
   */
  private follow(queue: Step[], tolerated?: Step[]): void {
    for (const { registration, by, before } of queue) {
      if (tolerated ? this.required.has(registration) : this.reached.has(registration)) continue
      if (!this.reached.has(registration)) this.reached.set(registration, by)
      if (tolerated) this.required.add(registration)
      for (const edge of this.edgesOf(registration, before)) {
        const { dependency } = edge
        const next = tolerated && toleratesFailure(edge, this.optionalIsDeep) ? tolerated : queue
        const time = dependency.before ?? (dependency.deferred ? undefined : before)
        for (const target of builtFor(edge)) next.push({ registration: target, by: edge, before: time })
      }
    }
  }
}

function activeGaps(graph: Graph, edges: readonly Edge[]): Gap[] {
  const gaps = new Set(graph.gaps.filter((gap) => !gap.onlyIfNeeded))
  const isExplained = gaps.size > 0
  for (const edge of edges) {
    if (edge.status !== 'unknown' || !isRequired(edge)) continue
    if (edge.gap) gaps.add(edge.gap)
    else if (!isExplained) gaps.add(unknownNeedGap(edge))
  }
  return [...gaps]
}

function unknownNeedGap({ from, dependency }: Edge): Gap {
  return {
    reason: `${from.provider.label} needs ${dependency.key.label}, which could not be worked out`,
    remedy: 'Declare it in source that di-check can read, or make that source available.',
    at: dependency.at ?? from.at,
    supplies: 'nothing',
  }
}

function findUnused(graph: Graph, wanted: ReadonlySet<Registration>, reachability: Reachability): Registration[] {
  const candidates = graph.registrations.filter(
    (registration) =>
      (registration.whenUnused ?? graph.semantics.unused) === 'notice' &&
      !wanted.has(registration) &&
      !NEVER_UNUSED.has(registration.provider.kind) &&
      (registration.provider.kind !== 'decorator' || decoratesNothing(graph, registration)),
  )
  if (candidates.length === 0) return []
  const asked = new Set<Registration>()
  for (const { dependency, to, late } of reachability.edgesOfAll(wanted)) {
    if (isUnknown(dependency.key)) return []
    // A provider that is replaced, registered late or in a soft group is still asked for.
    for (const provider of late ? [...to, ...late] : to) asked.add(provider)
  }
  return candidates.filter((candidate) => !asked.has(candidate) && !candidate.provider.gives.some(isUnknown))
}

function decoratesNothing({ registrations }: Graph, decorator: Registration): boolean {
  const keys = new Set(decorator.provider.gives.map(({ id }) => id))
  return (
    keys.size > 0 &&
    registrations.every(
      ({ provider }) => provider.kind === 'decorator' || !provider.gives.some(({ id }) => keys.has(id)),
    )
  )
}

function isUnknown(key: { readonly kind: string }): boolean {
  return key.kind === 'unknown'
}
