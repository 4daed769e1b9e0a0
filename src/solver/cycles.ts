import { and } from '../model/condition.js'
import { compareLocations } from '../snapshot/location.js'
import type { Location } from '../snapshot/snapshot.js'
import { stronglyConnectedComponents } from '../util/components.js'
import { coexist } from './coexistence.js'
import type { Registration } from '../model/graph.js'
import type { Edge } from '../model/resolution.js'

type EdgesOf = (registration: Registration) => readonly Edge[]

export function placeOf(registration: Registration): Location | undefined {
  return registration.provider.at ?? registration.at
}

/**
 * One cycle for each strongly connected component: the shortest through the provider that comes first by path.
 * `glanceAt` gives the same edges as `edgesOf` for the search, which does not keep them.
 */
export function findCycles(
  registrations: Iterable<Registration>,
  edgesOf: EdgesOf,
  glanceAt: EdgesOf = edgesOf,
): Edge[][] {
  const successors = (registration: Registration): Registration[] => {
    const next: Registration[] = []
    for (const edge of glanceAt(registration)) if (isEager(edge)) for (const target of edge.to) next.push(target)
    return next
  }
  return stronglyConnectedComponents(registrations, successors)
    .map((component) => shortestCycle(component, edgesOf))
    .filter((walk) => walk.length > 0 && coexist(membersOf(walk)))
}

/** The providers of a cycle. One that asks for the next only under a condition counts as behind that condition. */
export function membersOf(cycle: readonly Edge[]): Registration[] {
  return cycle.map(({ from, dependency: { when } }) =>
    when === undefined
      ? from
      : { ...from, conditional: true, branch: from.conditional ? from.branch : '', when: and(from.when ?? true, when) },
  )
}

function isEager({ dependency, ambiguous }: Edge): boolean {
  return !dependency.deferred && !dependency.conditional && !ambiguous
}

function byPath(a: Registration, b: Registration): number {
  const [first, second] = [placeOf(a), placeOf(b)]
  const isAlias = (registration: Registration): number => Number(registration.provider.kind === 'alias')
  return (
    isAlias(a) - isAlias(b) || (first && second ? compareLocations(first, second) : Number(!first) - Number(!second))
  )
}

function shortestCycle(component: readonly Registration[], edgesOf: EdgesOf): Edge[] {
  const start = component.reduce((first, other) => (byPath(other, first) < 0 ? other : first))
  const members = new Set(component)
  const arrivals = new Map<Registration, Edge>()
  const queue = [start]
  for (const node of queue) {
    for (const edge of edgesOf(node).filter(isEager)) {
      for (const target of edge.to.filter((other) => members.has(other) && !arrivals.has(other))) {
        arrivals.set(target, edge)
        queue.push(target)
      }
    }
    if (arrivals.has(start)) break
  }
  const walk: Edge[] = []
  for (let edge = arrivals.get(start); edge; edge = edge.from === start ? undefined : arrivals.get(edge.from)) {
    walk.push(edge)
  }
  return walk.reverse()
}
