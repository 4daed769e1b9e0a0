/*
 * A receiver or a parent that cannot be traced is presumed to belong to one family of containers. Where the program has
 * other families, that is a guess. A fault is then not proved if it would not arise in another family that fits too.
 */

import type { Gap, Key } from '../../../model/graph.js'
import { groupBy } from '../../../util/collections.js'
import type { Container, ResolveCall } from './container.js'
import type { GraphEdge } from './graph-builder.js'
import { excusedKeys } from './uncertain-uses.js'

type Family = readonly Container[]

/**
 * Takes back each ambiguity that rests on a guess, and gives a gap for each such missing key. The gap is there even
 * while nothing is left to it, so that the comparison with the base can tell when a change takes a provider away.
 */
export function allowForGuesses(top: Container, containers: readonly Container[], links: readonly GraphEdge[]): Gap[] {
  if (top.host || !links.some(({ resolveCall }) => resolveCall?.container.isPresumed)) return []
  const others = [...groupBy(containers, ({ root }) => root)].flatMap(([root, family]) =>
    root === top ? [] : [family],
  )
  const rivalsOf = ({ resolveCall }: GraphEdge): Family[] =>
    resolveCall?.container.isPresumed ? others.filter((family) => fits(family, resolveCall)) : []

  for (const link of links.filter(({ targets, dependency }) => targets.length > 1 && !dependency.all))
    if (rivalsOf(link).some((family) => mostBindingsIn(family, link.need.key) === 1))
      Object.assign(link.dependency, { all: true })

  const restsOnGuess = (link: GraphEdge): boolean =>
    hasForeignParent(link) || rivalsOf(link).some((family) => mostBindingsIn(family, link.need.key) > 0)
  return [
    {
      reason: 'a container that is asked, or its parent, cannot be traced, and may be another than this one',
      remedy: 'Pass the container along in code that can be followed from the entry file.',
      supplies: 'nothing',
      alsoSupplies: excusedKeys(links, restsOnGuess),
      onlyIfNeeded: true,
      restsOn: { modules: [] },
    },
  ]
}

/** Any family could hold a parent, but only one that can answer a look-up could hold its receiver. */
function fits(family: Family, { container, need }: ResolveCall): boolean {
  if (!container.presumedBy || mostBindingsIn(family, need.key) > 0) return true
  return need.fallback !== undefined && family.some(({ settings }) => settings.onDemand)
}

function mostBindingsIn(family: Family, key: Key): number {
  return family.reduce((most, container) => Math.max(most, container.bindingsOf(key).length), 0)
}

/** Whether the users of a published package may give the container that is asked a parent of their own. */
function hasForeignParent({ resolveCall }: GraphEdge): boolean {
  const [asked, ...ancestors] = resolveCall?.container.chain ?? []
  return !asked?.presumedBy && ancestors.some(({ presumedBy }) => presumedBy === 'name')
}
