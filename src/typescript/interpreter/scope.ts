import type { ts } from 'ts-morph'
import type { Site, SourceModule } from '../frontend/project.js'
import type { Mutation } from './mutations.js'
import type { ClassValue, Item, Value } from './value.js'

/** One arm of a condition that cannot be decided. */
export interface Branch {
  readonly parent: Branch | undefined
  /** The undo log: the previous values of what existed before this branch. Most branches write nothing, and have none. */
  overwritten:
    | Map<Map<string, Item>, { readonly owner: Branch | undefined; readonly old: Map<string, Item | undefined> }>
    | undefined
}

/** Statements that need not run in order: a variable is worked out when it is first read. */
export interface LazyBlock {
  readonly statements: readonly ts.Statement[]
  readonly declarations: ReadonlyMap<string, readonly ts.Node[]>
  /** The declarations and statements that have run, or are running. */
  readonly started: Set<ts.Node>
  /** Whether its statements run, or have run, in order. Changes to a variable then need not be searched for. */
  isRun: boolean
  mutations?: ReadonlyMap<string, readonly Mutation[]>
}

/** The variables of one block or call. The top level of a file has no parent. */
export interface Scope {
  readonly module: SourceModule
  readonly parent: Scope | undefined
  readonly variables: Map<string, Item>
  readonly branch: Branch | undefined
  readonly receiver: Value | undefined
  /** The class whose member is running, for `super`. */
  readonly home: ClassValue | undefined
  /** What the running function returns, on each path. */
  readonly results: Item[]
  readonly lazy: LazyBlock | undefined
}

type Self = Pick<Scope, 'receiver' | 'home'>

export function innerScope(parent: Scope, branch: Branch | undefined, lazy?: LazyBlock): Scope {
  const { module, receiver, home, results } = parent
  return { module, parent, variables: new Map(), branch, receiver, home, results, lazy }
}

/** The scope of a body that has results of its own. Unless `self` is given, `this` and `super` are the parent's. */
export function bodyScope(parent: Scope, branch: Branch | undefined, self: Self = parent): Scope {
  const { receiver, home } = self
  return { module: parent.module, parent, variables: new Map(), branch, receiver, home, results: [], lazy: undefined }
}

export function siteIn<N extends ts.Node>({ module }: Scope, node: N): Site<N> {
  return { module, node }
}
