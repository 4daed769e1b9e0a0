import type { Condition } from '../../model/condition.js'

/**
 * A branch whose outcome is not known. Besides an ordinary `branch`, the true side means: `failure`, an error has
 * occurred; `later`, a callback runs, at an unknown time; `guess`, a callback runs that may never be called;
 * `uncertain`, an element is still in its slice or map, though it may have been overwritten or sliced off.
 */
export interface Decision {
  readonly id: number
  readonly kind: 'branch' | 'failure' | 'later' | 'guess' | 'uncertain'
  /** Works out when it is true. That may run code, so it is put off until wiring depends on it (`logic.ts`). */
  readonly explain?: () => Condition
  condition?: Condition
  /** The outcome with which the program panics, exits or returns an error before it gets past the branch. */
  aborts?: boolean
}

export interface Outcome {
  readonly decision: Decision
  readonly outcome: boolean
}

/** A path that is not empty. */
type Step = PathCondition & Outcome & { readonly outer: PathCondition }

/**
 * The outcomes of the decisions that lead to a piece of code. A path is its innermost outcome and the path around that,
 * so a branch copies nothing.
 */
export class PathCondition {
  readonly size: number
  /** The range of its decisions' ids. A search for a decision outside it ends here. */
  private readonly oldest: number
  private readonly newest: number

  constructor(
    readonly outer?: PathCondition,
    readonly decision?: Decision,
    readonly outcome?: boolean,
  ) {
    const id = decision?.id ?? -1
    this.size = outer ? outer.size + 1 : 0
    this.oldest = outer?.size ? Math.min(outer.oldest, id) : id
    this.newest = outer?.size ? Math.max(outer.newest, id) : id
  }

  get(decision: Decision): boolean | undefined {
    return PathCondition.find(this, decision)
  }

  has(decision: Decision): boolean {
    return PathCondition.find(this, decision) !== undefined
  }

  /** Outermost first. */
  get steps(): Outcome[] {
    return stepsApart(this, ALWAYS)
  }

  private static find(path: PathCondition | undefined, decision: Decision): boolean | undefined {
    for (; path && path.oldest <= decision.id && decision.id <= path.newest; path = path.outer)
      if (path.decision === decision) return path.outcome
    return undefined
  }
}

function isStep(path: PathCondition): path is Step {
  return path.size > 0
}

/** A node in the tree of the paths whose conditions a run has worked out. Paths that begin alike share that work. */
export interface KnownPath {
  readonly condition: Condition
  readonly ifTrue: Map<Decision, KnownPath>
  readonly ifFalse: Map<Decision, KnownPath>
  /** What is left of the condition where another one is known to hold. */
  readonly relativeTo: Map<Condition, Condition>
}

export function knownPath(condition: Condition): KnownPath {
  return { condition, ifTrue: new Map(), ifFalse: new Map(), relativeTo: new Map() }
}

export const ALWAYS = new PathCondition()

/** The path of these outcomes, of which no two are of the same decision. */
export function pathOf(outcomes: readonly Outcome[]): PathCondition {
  let path = ALWAYS
  for (const { decision, outcome } of outcomes) path = new PathCondition(path, decision, outcome)
  return path
}

/** A decision that the path has taken already keeps its place, and gets this outcome. */
export function extend(path: PathCondition, decision: Decision, outcome: boolean): PathCondition {
  const taken = path.get(decision)
  if (taken === undefined) return new PathCondition(path, decision, outcome)
  if (taken === outcome) return path
  return pathOf(path.steps.map((step) => (step.decision === decision ? { decision, outcome } : step)))
}

/** The condition that both hold, or undefined if they contradict each other. */
export function conjoin(path: PathCondition, other: PathCondition): PathCondition | undefined {
  if (other.size === 0) return path
  let joined = path
  for (const { decision, outcome } of stepsApart(other, path)) {
    const taken = path.get(decision)
    if (taken === !outcome) return undefined
    if (taken === undefined) joined = new PathCondition(joined, decision, outcome)
  }
  return joined
}

/** The decisions that `path` has taken and `start` has not. */
export function addedSince(path: PathCondition, start: PathCondition): PathCondition {
  if (path === start || path.size === 0) return ALWAYS
  if (start.size === 0) return path
  return pathOf(stepsApart(path, start).filter(({ decision }) => !start.has(decision)))
}

/** The steps of `path` after the beginning that it shares with `other`, outermost first. */
function stepsApart(path: PathCondition, other: PathCondition): Outcome[] {
  const steps: Outcome[] = []
  while (isStep(path) && path !== other) {
    if (isStep(other) && other.size > path.size) other = other.outer
    else {
      steps.push(path)
      path = path.outer
    }
  }
  return steps.reverse()
}

export function assumesAny(path: PathCondition, ...kinds: readonly Decision['kind'][]): boolean {
  for (let step = path; isStep(step); step = step.outer)
    if (step.outcome && kinds.includes(step.decision.kind)) return true
  return false
}
