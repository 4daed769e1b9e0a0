import { append } from '../util/collections.js'
import { type Dependency, type Gap, type Graph, type Key, type Registration, ROOT_SCOPE } from '../model/graph.js'
import type { Edge } from '../model/resolution.js'

const NONE: readonly Registration[] = []

export function scopesHolding(registration: Registration): readonly string[] {
  return registration.visibleIn ?? [registration.scope ?? ROOT_SCOPE]
}

/** Answers dependencies from a graph's registrations, by its scopes and its rule for several providers of one key. */
export class Lookup {
  readonly providers = new Map<string, Registration[]>()
  private readonly decorators = new Map<string, Registration[]>()
  /** The graph's own, and one for each provider whose output is unknown. */
  readonly gaps: Gap[]
  private readonly sees: ReadonlyMap<string, readonly string[]>
  private readonly ranks = new Map<string, ReadonlyMap<string, number>>()

  constructor(private readonly graph: Graph) {
    this.sees = new Map(graph.scopes.map((scope) => [scope.id, scope.sees]))
    this.gaps = [...graph.gaps]
    for (const registration of graph.registrations) {
      const index = registration.provider.kind === 'decorator' ? this.decorators : this.providers
      for (const key of registration.provider.gives) {
        if (key.kind !== 'unknown') append(index, key.id, registration)
        else if (index === this.providers) this.gaps.push(...unknownOutputGaps(registration, key))
      }
    }
  }

  /** With `before`, only what was registered by then counts. */
  edge(from: Registration, dependency: Dependency, before?: number): Edge {
    const { key } = dependency
    if (key.kind === 'unknown') return { from, dependency, status: 'unknown', to: NONE }
    const scope = dependency.scope ?? from.scope ?? ROOT_SCOPE
    const visible = dependency.candidates ?? this.visible(this.candidates(dependency), scope)
    const matches = before === undefined ? visible : visible.filter((one) => isInTime(one, before))
    const decorator = this.decoratorOf(key, scope, from, before)

    if (matches.length === 0 && !key.collects) {
      const gap = this.gapSupplying(key, scope, before)
      return { from, dependency, status: gap ? 'unknown' : 'missing', to: NONE, gap, decorator, late: visible }
    }
    if (matches.length <= 1 || key.collects) return { from, dependency, status: 'found', to: matches, decorator }
    return { from, dependency, status: 'found', decorator, ...this.choose(matches, dependency, scope) }
  }

  /** Those of the registrations that a look-up from `scope` can find, the nearest first. */
  visible(registrations: readonly Registration[], scope: string): readonly Registration[] {
    if (registrations.length === 1 && registrations[0] && this.rank(registrations[0], scope) < Infinity) {
      return registrations
    }
    return registrations
      .filter((registration) => this.rank(registration, scope) < Infinity)
      .sort((a, b) => this.rank(a, scope) - this.rank(b, scope))
  }

  gapSupplying(key: Key, scope: string, before: number = Infinity): Gap | undefined {
    return this.gaps.find((gap) => (gap.order ?? 0) < before && this.supplies(gap, key, scope))
  }

  gapsSupplying(key: Key, scope: string): Gap[] {
    return this.gaps.filter((gap) => this.supplies(gap, key, scope))
  }

  private supplies(gap: Gap, key: Key, scope: string): boolean {
    if (gap.scope !== undefined && !this.ranksFrom(scope).has(gap.scope)) return false
    if (gap.alsoSupplies?.includes(key.id)) return true
    const isOfItsKind = gap.supplies === 'anything' || (gap.supplies === 'foreign' && !key.declaredAt)
    return isOfItsKind && (gap.couldSupply?.(key) ?? true)
  }

  private candidates({ key, accepts }: Dependency): readonly Registration[] {
    if (!accepts) return this.providers.get(key.id) ?? NONE
    return [...new Set(accepts.flatMap((id) => this.providers.get(id) ?? NONE))]
  }

  private decoratorOf(
    key: Key,
    scope: string,
    asker: Registration,
    before: number | undefined,
  ): Registration | undefined {
    const decorators = this.decorators.get(key.id)
    return (
      decorators &&
      this.visible(decorators, scope).find((decorator) => decorator !== asker && isInTime(decorator, before))
    )
  }

  private choose(
    matches: readonly Registration[],
    dependency: Dependency,
    scope: string,
  ): Pick<Edge, 'to' | 'ambiguous'> {
    const policy = dependency.whenAmbiguous ?? this.graph.semantics.duplicates
    const to: Registration[] = []
    let ambiguous: Edge['ambiguous']
    for (const rank of new Set(matches.map((match) => this.rank(match, scope)))) {
      const competing = notOverridden(
        matches.filter((match) => this.rank(match, scope) === rank),
        dependency,
      )
      const unconditional = competing.filter((candidate) => !candidate.conditional)
      if (dependency.all) {
        to.push(...competing)
        continue
      }
      if (policy === 'first')
        to.push(...(unconditional[0] ? competing.slice(0, competing.indexOf(unconditional[0]) + 1) : competing))
      else if (policy === 'last') to.push(...competing.slice(Math.max(0, competing.findLastIndex(isUnconditional))))
      else to.push(...competing)
      if (unconditional.length === 0) continue
      if (unconditional.length > 1 && policy === 'random') ambiguous = 'random'
      if (unconditional.length > 1 && (policy === 'fails' || policy === 'ambiguous')) ambiguous = 'fails'
      break
    }
    return { to, ambiguous }
  }

  private rank(registration: Registration, scope: string): number {
    if (!registration.visibleIn && (registration.scope ?? ROOT_SCOPE) === scope) return 0
    const ranks = this.ranksFrom(scope)
    let nearest = Infinity
    for (const holder of scopesHolding(registration)) nearest = Math.min(nearest, ranks.get(holder) ?? Infinity)
    return nearest
  }

  private ranksFrom(scope: string): ReadonlyMap<string, number> {
    const known = this.ranks.get(scope)
    if (known) return known
    const ranks = new Map<string, number>()
    const pending = [scope]
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (ranks.has(next)) continue
      ranks.set(next, ranks.size)
      pending.push(...(this.sees.get(next) ?? []).toReversed())
    }
    this.ranks.set(scope, ranks)
    return ranks
  }
}

function isInTime({ order = 0 }: Registration, before: number | undefined): boolean {
  return before === undefined || order < before
}

function isUnconditional(registration: Registration): boolean {
  return !registration.conditional
}

function notOverridden(competing: readonly Registration[], { accepts }: Dependency): readonly Registration[] {
  const sharesKey = (a: Registration, b: Registration): boolean =>
    !accepts || a.provider.gives.some((key) => b.provider.gives.some(({ id }) => id === key.id))
  if (!competing.some((candidate) => candidate.overrides)) return competing
  return competing.filter(
    (candidate, index) =>
      !competing
        .slice(index + 1)
        .some((later) => later.overrides && isUnconditional(later) && sharesKey(candidate, later)),
  )
}

function unknownOutputGaps(registration: Registration, { qualifier }: Key): Gap[] {
  return scopesHolding(registration).map((scope) => ({
    reason: `what ${registration.provider.label} provides could not be worked out`,
    remedy: 'Give it a type or token that is declared in source that di-check can read.',
    at: registration.at ?? registration.provider.at,
    supplies: 'anything',
    couldSupply: (key) => qualifier === undefined || qualifier === (key.qualifier ?? ''),
    scope,
    onlyIfNeeded: true,
  }))
}
