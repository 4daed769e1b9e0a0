import type { Gap } from '../../../model/graph.js'
import { excerpt, locate, type Site } from '../../frontend/project.js'
import { couldBe } from '../../interpreter/keys.js'
import type { Binding, Container } from './container.js'
import {
  type GraphBuilder,
  type GraphEdge,
  type GraphNode,
  isRequired,
  isUnproven,
  mayBeGuardedByCaller,
} from './graph-builder.js'
import type { UnresolvedReceiverCalls } from './unresolved-receiver-calls.js'

/** Counts a binding as used if a call on an unknown receiver names its key. Such a call never makes a key missing. */
export function resolveByName(
  builder: GraphBuilder,
  bindings: readonly Binding[],
  unresolved: UnresolvedReceiverCalls,
): void {
  for (const binding of bindings) {
    const { key, owner: container } = binding
    const site = builder.has(binding) ? undefined : unresolved.lookUpOf(key)
    if (!site) continue
    const need = { key, site, all: true, optional: true, conditional: key.id.startsWith('string:') }
    builder.resolveCall({ need, container, time: Infinity, taskEndsAt: Infinity, isUntraced: true })
  }
}

/** A binding of a package's own token is there for that package to ask for, if it has the container or a module in it. */
export function resolveForPackages(builder: GraphBuilder, bindings: readonly Binding[]): void {
  const owners = new Set(bindings.flatMap(({ owner }) => owner.chain))
  const packages = [
    ...new Set([...owners].flatMap(({ gaps }) => gaps.flatMap(({ gap }) => gap.restsOn?.modules ?? []))),
  ]
  for (const binding of bindings) {
    const { key, site, owner: container } = binding
    if (builder.has(binding) || !packages.some((name) => key.id.startsWith(`${name}#`))) continue
    const need = { key, site, all: true, optional: true }
    builder.resolveCall({ need, container, time: Infinity, taskEndsAt: Infinity, isUntraced: true })
  }
}

/**
 * A gap for each look-up whose receiver only seems to be a container, or that a caller may guard. That is too little
 * for an error. The gap is there
 * even while the key is registered, so that the comparison with the base can tell when a change takes that away.
 */
export function unprovenLookUps({ entries }: GraphBuilder, unmet: readonly GraphEdge[]): Gap[] {
  const links = new Set(
    entries
      .filter(({ resolveCall }) => isUnproven(resolveCall) || mayBeGuardedByCaller(resolveCall))
      .map(({ link }) => link),
  )
  const missing = new Set(unmet.filter((link) => isRequired(link) && !links.has(link)).map(({ need }) => need.key.id))
  return [...links]
    .filter(isRequired)
    .flatMap(({ need: { key, site }, dependency, targets, resolveCall }): Gap | [] => {
      // The gap must not excuse a look-up that is certain.
      if (missing.has(key.id)) {
        if (targets.length === 0) Object.assign(dependency, { whenMissing: 'optional' })
        return []
      }
      const doubt =
        resolveCall && isUnproven(resolveCall)
          ? 'of something that may be this container'
          : 'for here, perhaps only after a test that it is registered'
      return {
        reason: `nothing registers ${key.label}, which is asked ${doubt}`,
        remedy: `Register ${key.label}, or remove the look-up.`,
        at: locate(site),
        supplies: 'nothing',
        alsoSupplies: [key.id],
        onlyIfNeeded: true,
        restsOn: { modules: [] },
      }
    })
}

/**
 * The ids of the keys that only doubtful needs lack, which a gap may then supply. It must not excuse a need that is
 * certain, so a doubtful need for the same key is made optional.
 */
export function excusedKeys(links: readonly GraphEdge[], isDoubtful: (link: GraphEdge) => boolean): string[] {
  const unmet = links.filter((link) => link.targets.length === 0 && isRequired(link))
  const doubtful = new Set(unmet.filter(isDoubtful))
  const missing = new Set(unmet.filter((link) => !doubtful.has(link)).map(({ need }) => need.key.id))
  for (const { need, dependency } of doubtful)
    if (missing.has(need.key.id)) Object.assign(dependency, { whenMissing: 'optional' })
  return [...doubtful].map(({ need }) => need.key.id).filter((id) => !missing.has(id))
}

/** A gap for what is needed only by accessors that nothing is seen to call. */
export function deadLookUpGaps(links: readonly GraphEdge[]): Gap[] {
  const mayBeDead = ({ resolveCall }: GraphEdge): boolean => resolveCall?.mayBeDead === true
  if (!links.some(mayBeDead)) return []
  return [
    {
      reason: 'an exported function that nothing imports asks for what cannot be built',
      remedy: 'Register what it needs, or remove the function.',
      supplies: 'nothing',
      alsoSupplies: excusedKeys(links, mayBeDead),
      onlyIfNeeded: true,
      restsOn: { modules: [] },
    },
  ]
}

/** Code that was not followed may ask for any registration, so one that could not be built is worth a notice even so. */
export function noteUnbuildable(
  unreached: readonly GraphNode[],
  gaps: readonly Gap[],
  unresolved: UnresolvedReceiverCalls,
): void {
  const isLost = (link: GraphEdge): boolean => {
    const { key } = link.need
    if (link.targets.length > 0 || !isRequired(link) || key.kind === 'unknown') return false
    const helps = ({ supplies, alsoSupplies = [] }: Gap): boolean =>
      supplies !== 'nothing' || alsoSupplies.includes(key.id)
    return !gaps.some(helps) && !unresolved.gaps().some(helps)
  }
  for (const { links, registration } of unreached)
    if (links.some(isLost)) Object.assign(registration, { whenUnused: 'notice' })
}

/**
 * Follows the bindings that nothing is seen to ask for, but that a look-up with an unknown token may, or the host of the
 * container. What they lack is not missing, since they may never be built. It is left to a gap, so that the comparison
 * with the base can still tell when one of them loses a provider.
 */
export function resolvePossibly(builder: GraphBuilder, top: Container, bindings: readonly Binding[]): Gap[] {
  const linksFrom = (first: number): GraphEdge[] => builder.nodes.slice(first).flatMap(({ links }) => links)
  const certain = [...builder.entries.map(({ link }) => link), ...linksFrom(0)]
  const open = certain.filter(({ need }) => need.key.kind === 'unknown').map(({ need }) => need)
  const { length } = builder.nodes
  let cause: Site | undefined
  for (const binding of bindings) {
    const { key, owner: container } = binding
    const asker = builder.has(binding) ? undefined : top.host ? binding : open.find((one) => couldBe(one.key, key))
    if (!asker) continue
    cause ??= asker.site
    const need = { key, site: asker.site, all: true, optional: true }
    builder.resolveCall({ need, container, time: Infinity, taskEndsAt: Infinity, isPossible: true })
  }
  if (!cause || top.host) return []
  const isUnmet = (link: GraphEdge): boolean => link.targets.length === 0 && isRequired(link)
  const missing = new Set(certain.filter(isUnmet).map(({ need }) => need.key.id))
  const unmet = linksFrom(length).filter(isUnmet)
  for (const { need, dependency } of unmet)
    if (missing.has(need.key.id)) Object.assign(dependency, { conditional: true })
  return [
    {
      reason: `the token ${excerpt(cause)} is known only when the application runs`,
      remedy: 'Ask for constant tokens, or list the possible ones in an array that di-check can follow.',
      at: locate(cause),
      supplies: 'nothing',
      alsoSupplies: unmet.map(({ need }) => need.key.id).filter((id) => !missing.has(id)),
      restsOn: { modules: [] },
    },
  ]
}
