import { ts } from 'ts-morph'
import type { Key } from '../../../model/graph.js'
import type { Site } from '../../frontend/project.js'
import type { Evaluator } from '../../interpreter/evaluator.js'
import { argumentsChangedBy } from '../../interpreter/unfollowed-calls.js'
import type { FunctionValue, Item, Value } from '../../interpreter/value.js'
import { SiteSet } from './call-sites.js'
import { type Container, containersHeldBy } from './container.js'

const CHEAP_CALL = 60
const MAX_IDLE_STEPS = 600

/** Keeps track of which functions of a program have run, and of what they did for their callers. */
export class CallTracker {
  /** The functions whose bodies have run, and the classes that have been constructed. */
  readonly entered = new SiteSet()
  /** Those of them that were run by a caller, and not only on their own with unknown arguments. */
  readonly called = new SiteSet()
  /** Callbacks that the library calls, if and when it needs to. */
  readonly libraryCallbacks = new SiteSet()
  /** The first closure that each function expression gave. */
  readonly closures = new Map<ts.Node, FunctionValue>()
  /**
   * The functions and classes whose effect on a container depends on their callers: they pass a token or a module on to
   * one, as the methods of a facade do, or they make one and hand it back.
   */
  readonly forwarders = new Map<ts.Node, Site>()
  /** The function or class that is now being run on its own. */
  speculated: Site | undefined
  private readonly stack: FunctionValue[] = []
  private readonly idleCosts = new Map<ts.Node, number>()
  /** The functions of which a single idle run has been costly. */
  private readonly costly = new Set<ts.Node>()
  private readonly lookUps = new Map<Container, Set<string>>()
  /** The functions that have looked something up. */
  private readonly askers = new Set<ts.Node>()
  private changes = 0
  private newLookUps = 0

  /** Notes that the running code has done something with a container. */
  noteChange(): void {
    this.changes++
  }

  /** Notes a look-up that the application makes. To make the same one again shows nothing new. */
  noteLookUp(key: Key, site: Site, container: Container): void {
    const seen = this.lookUps.get(container) ?? new Set<string>()
    const { size } = seen
    this.lookUps.set(container, seen.add(`${site.module.path}:${site.node.pos} ${key.id}`))
    if (seen.size > size) this.newLookUps++
    this.noteForwarders(key, site)
  }

  /** Notes a registration, or a look-up that is a need of the factory that makes it. */
  noteToken(key: Key | undefined, site: Site): void {
    this.changes++
    this.noteForwarders(key, site)
  }

  /** Whether one of the running functions is a method of an instance that passes a test. */
  isInMethodOf(test: (receiver: Value) => boolean): boolean {
    return this.stack.some(({ receiver }) => receiver && test(receiver))
  }

  /** The running functions that lie between the place where a token is written and the container are forwarders. */
  private noteForwarders(key: Key | undefined, { module, node }: Site): void {
    for (const callee of this.stack.toReversed()) {
      const isWrittenHere = callee.module === module && callee.node.pos <= node.pos && node.end <= callee.node.end
      if (isWrittenHere && key && key.kind !== 'unknown') return
      if (callee.node.parameters.length > 0) this.forwarders.set(callee.node, callee)
    }
  }

  noteRun(site: Site): void {
    this.entered.add(site)
    if (this.speculated?.node !== site.node && this.speculated?.node !== site.node.parent) this.called.add(site)
  }

  /**
   * Runs a function, but skips one that earlier calls have shown to be costly and to do nothing new with a container.
   * Without that, services that fetch and call each other would be followed along every path between them.
   * Gives undefined if it is skipped.
   */
  enter(
    evaluator: Evaluator,
    callee: FunctionValue,
    args: readonly Item[],
    isInFactory: boolean,
    run: () => Value,
  ): Value | undefined {
    const { idleCosts, changes, newLookUps } = this
    // A helper with no parameters does the same for the application as for a factory, and must count for both.
    const isPlainHelper = callee.node.parameters.length === 0 && !ts.findAncestor(callee.node.parent, ts.isFunctionLike)
    if (!isInFactory || !isPlainHelper) this.noteRun(callee)
    const cost = idleCosts.get(callee.node) ?? 0
    const isIdle = cost > MAX_IDLE_STEPS && evaluator.condition && !this.mayDoMore(callee, args, isInFactory)
    if (isIdle && !this.mayPrepareWiring(callee, args)) return undefined
    const { steps } = evaluator
    const depth = this.stack.push(callee) - 1
    try {
      return run()
    } finally {
      this.stack.length = depth
      const spent = evaluator.steps - steps
      if (spent > MAX_IDLE_STEPS) this.costly.add(callee.node)
      if (this.changes > changes) idleCosts.set(callee.node, -Infinity)
      else if (this.newLookUps > newLookUps) this.askers.add(callee.node)
      else if (spent > CHEAP_CALL) idleCosts.set(callee.node, (idleCosts.get(callee.node) ?? 0) + spent)
    }
  }

  /** Whether this is a small helper that may fill in options, or put a class or module on a list, for a later call. */
  private mayPrepareWiring(callee: FunctionValue, args: readonly Item[]): boolean {
    if (this.costly.has(callee.node)) return false
    const isWiring = ({ value }: Item): boolean =>
      value.kind === 'class' || value.kind === 'symbol' || value.kind === 'stub'
    return args.some(isWiring) || argumentsChangedBy(callee, args).length > 0
  }

  /** Whether a function that looks things up may ask for other keys, in another container or for a factory this time. */
  private mayDoMore({ node }: FunctionValue, args: readonly Item[], isInFactory: boolean): boolean {
    if (!this.askers.has(node)) return false
    return isInFactory || this.forwarders.has(node) || args.some(({ value }) => containersHeldBy(value).length > 0)
  }

  /**
   * Whether a site is inside a factory or module callback that has not run. Only the library can give it its arguments.
   */
  awaitsLibrary({ module, node }: Site): boolean {
    const awaits = (outer: ts.Node): boolean =>
      ts.isFunctionLike(outer) &&
      this.libraryCallbacks.has({ module, node: outer }) &&
      !this.entered.has({ module, node: outer })
    return ts.findAncestor(node, awaits) !== undefined
  }
}
