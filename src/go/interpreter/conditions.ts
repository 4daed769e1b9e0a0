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

/** A decision with its outcome, and the steps before it. */
interface Step {
  readonly decision: Decision
  readonly outcome: boolean
  readonly outer: PathCondition
}

/**
 * The outcomes of the decisions that lead to a piece of code. It is a list that is linked from the innermost decision
 * outwards, so that a branch shares the path around it and copies nothing.
 */
export class PathCondition {
  readonly size: number
  /** The range of its decisions' ids. A search for a decision outside it ends here. */
  private readonly oldest: number
  private readonly newest: number

  constructor(readonly last: Step | undefined) {
    this.size = last ? last.outer.size + 1 : 0
    this.oldest = last?.outer.last ? Math.min(last.outer.oldest, last.decision.id) : (last?.decision.id ?? 0)
    this.newest = last ? Math.max(last.outer.newest, last.decision.id) : -1
  }

  get(decision: Decision): boolean | undefined {
    if (!this.spans(decision)) return undefined
    for (let step = this.last; step; step = step.outer.last) {
      if (step.decision === decision) return step.outcome
      if (!step.outer.spans(decision)) break
    }
    return undefined
  }

  has(decision: Decision): boolean {
    return this.get(decision) !== undefined
  }

  /** Outermost first. */
  get steps(): Outcome[] {
    const steps: Outcome[] = []
    for (let step = this.last; step; step = step.outer.last) steps.push(step)
    return steps.reverse()
  }

  private spans({ id }: Decision): boolean {
    return this.oldest <= id && id <= this.newest
  }
}

export type Outcome = Pick<Step, 'decision' | 'outcome'>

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

export const ALWAYS = new PathCondition(undefined)

/** The path of these outcomes, of which no two are of the same decision. */
export function pathOf(outcomes: readonly Outcome[]): PathCondition {
  let path = ALWAYS
  for (const { decision, outcome } of outcomes) path = new PathCondition({ decision, outcome, outer: path })
  return path
}

/** A decision that the path has taken already keeps its place, and gets this outcome. */
export function extend(path: PathCondition, decision: Decision, outcome: boolean): PathCondition {
  if (!path.has(decision)) return new PathCondition({ decision, outcome, outer: path })
  return pathOf(path.steps.map((step) => (step.decision === decision ? { decision, outcome } : step)))
}

/** The condition that both hold, or undefined if they contradict each other. */
export function conjoin(path: PathCondition, other: PathCondition): PathCondition | undefined {
  if (other.size === 0) return path
  let joined = path
  for (const { decision, outcome } of stepsApart(other, path)) {
    const taken = path.get(decision)
    if (taken === !outcome) return undefined
    if (taken === undefined) joined = new PathCondition({ decision, outcome, outer: joined })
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
  while (path.last && path !== other) {
    if (other.last && other.size > path.size) other = other.last.outer
    else {
      steps.push(path.last)
      path = path.last.outer
    }
  }
  return steps.reverse()
}

export function assumesAny(path: PathCondition, ...kinds: readonly Decision['kind'][]): boolean {
  for (let step = path.last; step; step = step.outer.last)
    if (step.outcome && kinds.includes(step.decision.kind)) return true
  return false
}
