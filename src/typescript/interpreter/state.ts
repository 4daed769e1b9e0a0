import type { ts } from 'ts-morph'
import { append } from '../../util/collections.js'
import type { Evaluator, Hooks } from './evaluator.js'
import type { Project, Site, SourceModule } from '../frontend/project.js'
import { phiOf } from './phi.js'
import type { Branch, Scope } from './scope.js'
import type { ClassValue, Invocation, Item, Value } from './value.js'

/** The budget of one call of the evaluator, or of one top-level statement. */
const MAX_STEPS = 1_000_000
/** The budget of an evaluator's whole life, so that many costly calls cannot add up without bound. */
const MAX_TOTAL_STEPS = 20_000_000

/** What the arms of a fork wrote to each set of variables or properties, by name. */
type Writes = Map<Map<string, Item>, { readonly owner: Branch | undefined; readonly items: Map<string, Item[]> }>

class OutOfSteps extends Error {}

/** What one evaluator has computed so far, and the path that it is on. */
export class InterpreterState {
  branch: Branch | undefined
  /** The functions that are running, outermost first. */
  readonly calls: ts.Node[] = []
  readonly moduleScopes = new Map<SourceModule, Scope>()
  readonly bases = new Map<ClassValue, Value | undefined>()
  /** While files are run in order, tells which imported files to run too. */
  followsImport: ((path: string) => boolean) | undefined
  /** While one of the repository's own decorators runs, sees its calls into code that cannot be read. */
  onOpaqueCall: ((callee: Value, invocation: Invocation) => void) | undefined
  steps = 0
  private readonly idCounts = new Map<string, number>()

  private lastStep: number | undefined

  constructor(
    readonly project: Project,
    readonly hooks: Hooks,
    readonly evaluator: Evaluator,
  ) {}

  get isConditional(): boolean {
    return this.branch !== undefined
  }

  step(count: number = 1): void {
    this.steps += count
    if (this.steps > (this.lastStep ?? Infinity)) throw new OutOfSteps()
  }

  /** Runs an action within the step budget, and gives undefined if it runs out. Nested actions share one budget. */
  bounded<T>(site: Site | undefined, action: () => T): T | undefined {
    if (this.lastStep !== undefined) return action()
    this.lastStep = Math.min(this.steps + MAX_STEPS, MAX_TOTAL_STEPS)
    try {
      return action()
    } catch (error) {
      if (!(error instanceof OutOfSteps || error instanceof RangeError)) throw error
      if (site) this.hooks.limitReached?.(site)
      return undefined
    } finally {
      this.lastStep = undefined
      this.calls.length = 0
    }
  }

  /** Makes an id unique by appending a count from its second use on: `id`, `id~2`, `id~3`. */
  uniqueId(id: string): string {
    const count = (this.idCounts.get(id) ?? 0) + 1
    this.idCounts.set(id, count)
    return count === 1 ? id : `${id}~${count}`
  }

  /** Whether `owner` is the current branch or lies inside it. A change to something made there needs no condition. */
  owns(owner: Branch | undefined): boolean {
    let branch = owner
    while (branch && branch !== this.branch) branch = branch.parent
    return branch === this.branch
  }

  /**
   * Sets a variable or property. If it predates the current branch, the old value is logged so that `fork` can undo it.
   */
  write(cells: Map<string, Item>, owner: Branch | undefined, name: string, item: Item): void {
    if (this.branch && !this.owns(owner)) {
      this.branch.overwritten ??= new Map()
      const entry = this.branch.overwritten.get(cells) ?? { owner, old: new Map<string, Item | undefined>() }
      this.branch.overwritten.set(cells, entry)
      if (!entry.old.has(name)) entry.old.set(name, cells.get(name))
    }
    cells.set(name, item)
  }

  within<T>(branch: Branch | undefined, action: () => T): T {
    const outer = this.branch
    this.branch = branch
    try {
      return action()
    } finally {
      this.branch = outer
    }
  }

  /** Runs each arm of an undecided condition from the same state, then merges what the arms wrote into phis. */
  fork<T>(arms: readonly (() => T)[]): T[] {
    if (arms.length === 1) return arms.map((arm) => arm())
    const results: T[] = []
    let written: Writes | undefined
    for (const arm of arms) {
      const branch: Branch = { parent: this.branch, overwritten: undefined }
      results.push(this.within(branch, arm))
      if (!branch.overwritten) continue
      written ??= new Map()
      for (const [cells, { owner, old }] of branch.overwritten) {
        const entry = written.get(cells) ?? { owner, items: new Map<string, Item[]>() }
        written.set(cells, entry)
        this.step(old.size)
        undo(cells, old, entry.items)
      }
    }
    if (!written) return results
    for (const [cells, { owner, items }] of written) {
      for (const [name, options] of items) this.write(cells, owner, name, merge(options, cells.get(name), arms.length))
    }
    return results
  }

  /** Runs something that may or may not happen. */
  conditionally<T>(action: () => T): T {
    return this.fork<T | undefined>([action, (): undefined => undefined])[0] as T
  }

  runDetached(task: () => Value): Value {
    return this.hooks.runDetached ? this.hooks.runDetached(task) : task()
  }

  conditionallyIf<T>(isConditional: boolean | undefined, action: () => T): T {
    return isConditional ? this.conditionally(action) : action()
  }
}

function undo(cells: Map<string, Item>, old: Map<string, Item | undefined>, written: Map<string, Item[]>): void {
  for (const [name, before] of old) {
    const after = cells.get(name)
    if (after) append(written, name, after)
    if (before) cells.set(name, before)
    else cells.delete(name)
  }
}

function merge(written: Item[], before: Item | undefined, arms: number): Item {
  const isEverywhere = written.length === arms
  const options = isEverywhere || !before ? written : [before, ...written]
  const conditional = (!isEverywhere && !before) || options.some((option) => option.conditional)
  return { value: phiOf(options), site: written[0]?.site, conditional }
}
