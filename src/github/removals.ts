import type { Finding, Report } from '../report/report.js'
import type { Location } from '../snapshot/snapshot.js'
import type { Graph, Inclusion, Registration } from '../wiring/model.js'
import type { RuleId } from '../wiring/problem.js'

/** A piece of wiring that the base had and the head lacks. No finding can point at it, as its line is gone. */
export interface Removal {
  /** In the base. */
  readonly at: Location
  /** A word of that line. */
  readonly name: string
  /** The labels by which a finding would speak of it. */
  readonly labels: readonly string[]
}

const CAUSED_BY_REMOVAL: ReadonlySet<RuleId> = new Set(['missing-provider', 'stale-injector', 'breaking-provider-set'])

/** Gives, for a finding, the removed providers and sets that its message names. */
export function removalFinder(report: Report): (finding: Finding) => Removal[] {
  const removals = [...removedFromRoots(report), ...removedFromSets(report)]
  return ({ rule, message }) => {
    if (!CAUSED_BY_REMOVAL.has(rule)) return []
    const words = ` ${asWords(message)} `
    return removals.filter(({ labels }) => labels.some((label) => words.includes(` ${asWords(label)} `)))
  }
}

function removedFromRoots({ base, roots }: Report): Removal[] {
  return (base?.roots ?? []).flatMap(({ graph }) => {
    const namesakes = roots.filter(({ name }) => name === graph.name)
    const head = namesakes.find(({ at }) => at.file === graph.at.file) ?? namesakes[0]
    return head ? removedFrom(graph, head.resolution.graph) : []
  })
}

function removedFromSets({ base }: Report): Removal[] {
  return (base?.setChanges ?? []).flatMap(({ before, after }) =>
    after ? removedFrom(before, after) : [{ at: before.at, name: lastName(before.label), labels: [before.label] }],
  )
}

function removedFrom(before: Graph, after: Graph): Removal[] {
  const kept = new Set(after.registrations.map(({ provider }) => provider.id))
  return before.registrations.filter(({ provider }) => !kept.has(provider.id)).flatMap(waysIn)
}

/** A provider goes when its own line does, or that of any set through which it came. */
function waysIn({ provider, at, via }: Registration): Removal[] {
  const labels = [provider.label, ...provider.gives.map(({ label }) => label)]
  const ways: Removal[] = []
  for (let step: Inclusion | undefined = { label: provider.label, at, outer: via }; step; step = step.outer) {
    if (step.at) ways.push({ at: step.at, name: lastName(step.label), labels })
  }
  return ways
}

function asWords(text: string): string {
  return (text.match(/[\p{L}\p{N}_$]+/gu) ?? []).join(' ')
}

function lastName(label: string): string {
  return asWords(label).split(' ').at(-1) ?? label
}
