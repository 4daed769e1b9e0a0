import { locationText } from '../snapshot/location.js'
import type { Location } from '../snapshot/snapshot.js'
import type { Provider, Registration, Root } from '../model/graph.js'
import { cached } from '../util/collections.js'
import { listed } from '../util/phrases.js'
import type { Resolution } from '../model/resolution.js'
import { inclusionsOf } from '../solver/verdict.js'
import type { Observation, Rule } from './rule.js'
import { merged, relatedAt } from './shared/graphs.js'

export const unusedProvider: Rule = {
  id: 'unused-provider',
  defaultSeverity: 'notice',
  summary: 'Nothing reaches a provider.',
  why: 'It is dead wiring, or something that was meant to run and never does. Wire refuses one that is given straight to an injector.',
  check: ({ roots, publicSetIds }) => {
    // A missing provider cuts off all that only it would have needed.
    const whole = roots.filter((root) => root.unused.length > 0 && root.missing.length === 0)
    if (whole.length === 0) return []
    const isUsed = usedAnywhere(roots)
    const isPublic = (registration: Registration): boolean =>
      inclusionsOf(registration).some(({ setId }) => setId !== undefined && publicSetIds.has(setId))
    return merged(
      whole
        .filter(({ graph }) => graph.purpose !== 'test')
        .flatMap((root) =>
          root.unused
            .filter((registration) => !isUsed(registration) && !isPublic(registration))
            .flatMap((registration) => observe(root, registration)),
        ),
    )
  },
}

/** Tells whether some root uses a provider that is listed at the same place. A shared set serves several roots. */
function usedAnywhere(roots: readonly Resolution<Root>[]): (registration: Registration) => boolean {
  const frameworks = new Set(roots.filter(({ unused }) => unused.length > 0).map(({ graph }) => graph.framework))
  // Roots that share a set share its providers and locations, so these stay small even for hundreds of roots.
  const used = new Map<Provider, Set<Location | undefined>>()
  for (const { graph, missing, unused } of roots.filter(({ graph }) => frameworks.has(graph.framework))) {
    const idle = new Set(missing.length === 0 ? unused : [])
    for (const one of graph.registrations) if (!idle.has(one)) cached(used, one.provider, () => new Set()).add(one.at)
  }
  const names = new Set([...used].flatMap(([provider, places]) => [...places].map((at) => nameOf(provider, at))))
  return ({ provider, at }) => used.get(provider)?.has(at) === true || names.has(nameOf(provider, at))
}

function nameOf(provider: Provider, at: Location | undefined): string {
  return `${provider.id} ${at ? locationText(at) : ''}`
}

function observe(root: Resolution<Root>, registration: Registration): Observation[] {
  const { at, provider } = registration
  if (!at) return []
  if (provider.kind === 'decorator') {
    const keys = listed(provider.gives.map(({ label }) => label))
    const message = `${provider.label} has no effect, because nothing provides the ${keys} that it would replace`
    const help = 'Give it the type under which the original is provided, which may be an interface, or remove it.'
    return [{ at, message, help, identity: [provider.label] }]
  }
  const unmet = root
    .edgesOf(registration)
    .filter(({ status, dependency }) => status === 'missing' && !dependency.whenMissing)
  const warning =
    unmet.length > 0
      ? `, and nothing provides the ${listed(unmet.map(({ dependency }) => dependency.key.label))} that it needs`
      : ''
  const advice = root.graph.advice?.onUnused?.(registration)
  return [
    {
      at,
      message: `nothing needs ${provider.label}${advice?.clause ? `, since ${advice.clause}` : ''}${warning}`,
      help: advice?.help ?? 'Remove it, or have the application ask for what it gives.',
      related: [...(advice?.related ?? []), ...relatedAt(provider.at, `${provider.label} is declared here`)].filter(
        (place) => locationText(place.at) !== locationText(at),
      ),
      identity: [provider.label],
    },
  ]
}
