import type { Snapshot } from '../snapshot/snapshot.js'
import type { IgnoreComment, UnreadableFile } from '../wiring/analysis.js'
import type { ProviderSet, Root } from '../wiring/model.js'
import type { Problem, RuleId } from '../wiring/problem.js'
import type { Resolution } from '../wiring/resolution.js'
import type { SetChange } from '../wiring/set-change.js'
import type { Usage } from '../wiring/usage.js'

export interface Layer {
  readonly name: string
  holds(file: string): boolean
}

/** What rules may look at. */
export interface RuleInput {
  readonly roots: readonly Resolution<Root>[]
  readonly fragments: readonly Resolution[]
  readonly sets: readonly ProviderSet[]
  readonly usage: Usage
  readonly unreadable: readonly UnreadableFile[]
  readonly ignoreComments: readonly IgnoreComment[]
  readonly files: Snapshot['files']
  readonly layers: readonly Layer[]
  isPublic(set: ProviderSet): boolean
  /** Absent without a base. */
  readonly base?: { readonly roots: readonly Resolution<Root>[]; readonly setChanges: readonly SetChange[]; isPublic(set: ProviderSet): boolean }
}

export interface Rule {
  readonly id: RuleId
  readonly defaultSeverity: 'error' | 'warning' | 'notice' | 'off'
  /** One line: what it reports. */
  readonly summary: string
  /** One or two sentences: why that matters. */
  readonly why: string
  /** The default of the `max` option, for a rule that has one. */
  readonly defaultMax?: number
  /** Absent when adapters alone raise it. */
  readonly check?: (input: RuleInput, options: { readonly max: number }) => Problem[]
}
