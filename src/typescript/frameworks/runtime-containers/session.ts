import type { Gap, Key } from '../../../model/graph.js'
import type { Project, Site, SourceModule } from '../../frontend/project.js'
import { isCaught } from '../../frontend/syntax.js'
import type { Evaluator } from '../../interpreter/evaluator.js'
import type { ClassValue, FunctionValue, Invocation, ObjectValue, Value } from '../../interpreter/value.js'
import type { TypeScriptContext } from '../adapter.js'
import { isOptionalStep, SiteSet } from './call-sites.js'
import { CallTracker } from './call-tracker.js'
import {
  type Binding,
  Container,
  type ContainerSettings,
  containersHeldBy,
  type InjectionPoint,
  type ResolveCall,
} from './container.js'
import type { ContainerModule, ContainerSpec, LibraryModel } from './container-spec.js'
import { PresumedReceivers } from './presumed-receivers.js'
import { hooksOf } from './session-hooks.js'
import { StandInInstances } from './stand-in-instances.js'

/** While a factory runs, its look-ups are collected here as its needs, and do not count as the application's own. */
interface Recording {
  readonly needs: InjectionPoint[]
  readonly isCertain: () => boolean
  deferred: boolean
}

/** One run of a program: its containers, and what is done to them, in order. */
export class Session {
  readonly project: Project
  readonly evaluator: Evaluator
  readonly containers: Container[] = []
  readonly resolveCalls: ResolveCall[] = []
  /** The gaps that may affect any of the containers. */
  readonly gaps: Gap[] = []
  /** The decorated classes whose declarations have run. */
  readonly classes: ClassValue[] = []
  /** Calls of things that could not be worked out: their receivers may be containers. */
  readonly unknownCalls: Invocation[] = []
  /** The files that were run by name, and not through an import. */
  readonly loaded = new Set<string>()
  readonly calls = new CallTracker()
  readonly modules: ContainerModule[] = []
  /** Some file is loaded by a name that is not known. */
  loadsUnknownFiles = false
  /** The program is several entry files, whose order is not known. */
  joinsFiles = false
  entry = ''
  readonly library: LibraryModel
  /** The instances that keep a container in a field. */
  readonly facades: ObjectValue[] = []
  readonly presumed: PresumedReceivers
  readonly instances: StandInInstances = new StandInInstances(this)
  /** What each speculative run was a run of, by its number. */
  readonly speculations = new Map<number, Site>()
  /** 0 during start-up, when code runs in its real order. Afterwards each speculative run has its own number. */
  private run = 0
  private runCount = 0
  private readonly isUnconditional: () => boolean
  /** Whether the code now being interpreted runs whenever its run does. */
  private isAtStartOfRun: () => boolean
  private readonly afterStart: (() => void)[] = []
  private triedCallbacks = new SiteSet()
  private time = 0
  private recording: Recording | undefined
  private callbacks: (readonly [FunctionValue, Site])[] = []

  constructor(
    readonly context: TypeScriptContext,
    readonly containerSpec: ContainerSpec,
    /** Whether running a file can affect a container. */
    readonly isWiring: (path: string) => boolean,
  ) {
    this.project = context.project
    this.library = containerSpec.start(this)
    this.presumed = new PresumedReceivers(this)
    this.evaluator = context.createEvaluator(hooksOf(this))
    this.isUnconditional = this.isAtStartOfRun = this.evaluator.markPath()
  }

  /** Whether the code now being interpreted is a factory's. */
  get isRecording(): boolean {
    return this.recording !== undefined
  }

  newContainer(site: Site | undefined, parent: Container | undefined, settings: ContainerSettings): Container {
    const container = site
      ? new Container(site, parent, settings, this.evaluator.markPath(), this.run)
      : new Container(site, parent, settings, this.isUnconditional, 0)
    this.containers.push(container)
    this.calls.noteChange()
    return container
  }

  /** Whether all that has been done to a container so far has run in its real order. */
  isOrderedFor(container: Container): boolean {
    return container.chain.every(({ run, presumedBy }) => run === this.run && !presumedBy)
  }

  bind(given: Container, key: Key, site: Site, rest: Partial<Binding> = {}): Binding {
    const owner = given.presumedBy ? this.presumed.ownerOfBindingsIn(given) : given
    const conditional = rest.conditional === true || given.presumedBy !== undefined
    const binding = {
      key,
      site,
      owner,
      time: ++this.time,
      run: this.run,
      condition: conditional ? undefined : this.evaluator.condition,
      ...rest,
      conditional: conditional || !owner.isCertain(),
    }
    owner.add(binding)
    if (given.presumedBy) this.presumed.noteBinding(binding)
    this.calls.noteToken(key, site)
    return binding
  }

  /** Notes that the code at a site cannot be followed, and may register more in a container from now on. */
  addGap(container: Container, gap: Gap, site: Site): void {
    const isOrdered = this.isOrderedFor(container)
    const owner = container.presumedBy ? container.root : container
    const optional = isOrdered && isOptionalStep(site.node, container.isCertain())
    owner.gaps.push({ gap: { ...gap, optional }, time: isOrdered ? ++this.time : 0, run: this.run })
    this.calls.noteToken(undefined, site)
  }

  /** Unbinds. A binding that is removed only on some paths stays, and becomes conditional. */
  remove(bindings: readonly Binding[], isCertain: boolean = true): void {
    for (const binding of bindings) {
      if (isCertain && binding.owner.isCertain()) binding.removedAt ??= ++this.time
      else Object.assign(binding, { conditional: true, condition: undefined })
    }
  }

  /** Unbinds all that a container holds. */
  tearDown(container: Container): void {
    // A clean-up that is run on its own says nothing about what the container holds while it is in use.
    if (this.run > 0 && !this.isOrderedFor(container)) return
    const present = container.bindings.filter(({ removedAt }) => removedAt === undefined)
    this.remove(present)
    for (const binding of present) binding.isTornDown = true
  }

  /** Records a look-up, and gives what is known of its result. */
  resolve(given: Container, asked: InjectionPoint): Value {
    const need = !asked.optional && isCaught(asked.site.node) ? { ...asked, optional: true } : asked
    const { key, site } = need
    const { recording } = this
    const container = given.presumedBy ? this.presumed.answering(given, key) : given
    if (container.presumedBy === 'name' && !this.presumed.isLikelyToken(container, key))
      return this.resultOf(container, need)
    if (recording) {
      this.calls.noteToken(key, site)
      const conditional = !recording.isCertain() || container.presumedBy === 'name'
      recording.needs.push({ container, ...need, deferred: recording.deferred, conditional })
    } else {
      this.calls.noteLookUp(key, site, container)
      const condition = container.isCertain() ? undefined : this.evaluator.condition
      // A service's fields are not known, and a condition on them may well rule out a call that would come too early.
      const mayBeLater = condition && this.calls.isInMethodOf((receiver) => this.instances.isResult(receiver))
      this.resolveCalls.push({
        need,
        container,
        time: this.isOrderedFor(container) && !mayBeLater ? ++this.time : Infinity,
        run: this.run,
        taskEndsAt: Infinity,
        isUnguarded: this.isAtStartOfRun(),
        condition,
      })
    }
    return this.resultOf(container, need)
  }

  /** The answer to `isBound` and the like. Undefined if it cannot be decided. */
  probe(containers: readonly Container[], key: Key): boolean | undefined {
    for (const { root } of containers) root.probed.add(key.id)
    const present = containers.flatMap((one) => one.bindingsOf(key)).filter(({ removedAt }) => removedAt === undefined)
    if (present.some(({ conditional }) => !conditional)) return true
    const isExact = key.kind !== 'unknown' && containers.every((one) => this.isFullyKnown(one))
    return present.length === 0 && isExact ? false : undefined
  }

  /** Whether the keys that a container holds at this moment are all known. */
  isFullyKnown(container: Container): boolean {
    const isKnown = container.gaps.length === 0 && container.bindings.every(({ key }) => key.kind !== 'unknown')
    return isKnown && !this.recording && this.isOrderedFor(container)
  }

  /** Runs code that the start-up code did not reach, as something that may happen at any later time. */
  speculate(site: Site, action: () => void): void {
    const outer = { run: this.run, site: this.calls.speculated, isAtStartOfRun: this.isAtStartOfRun }
    this.run = ++this.runCount
    this.speculations.set(this.run, site)
    this.calls.speculated = site
    this.runDetached(() => {
      this.evaluator.conditionally(() => {
        this.isAtStartOfRun = this.evaluator.markPath()
        action()
      })
    })
    this.isAtStartOfRun = outer.isAtStartOfRun
    this.run = outer.run
    this.calls.speculated = outer.site
  }

  /** Collects the look-ups that `now` makes. Those of `later`, and of callbacks that escape, are marked as deferred. */
  record<T>(now: () => T, later: (result: T) => void = () => undefined): InjectionPoint[] {
    const outer = { recording: this.recording, callbacks: this.callbacks, triedCallbacks: this.triedCallbacks }
    const recording = { needs: [], isCertain: this.evaluator.markPath(), deferred: false }
    this.recording = recording
    this.triedCallbacks = new SiteSet()
    this.callbacks = []
    const result = now()
    recording.deferred = true
    later(result)
    this.runCallbacks()
    Object.assign(this, outer)
    return recording.needs
  }

  /** Keeps a callback that was passed to code that cannot be read, for `runCallbacks`. */
  noteCallback(callback: FunctionValue, site: Site): void {
    this.callbacks.push([callback, site])
  }

  /** Runs, conditionally, the callbacks that were passed to code that cannot be read. */
  runCallbacks(): void {
    for (const [callback, site] of this.callbacks) {
      if (!this.triedCallbacks.add(callback) || this.calls.libraryCallbacks.has(callback)) continue
      const call = (): Value => this.evaluator.callWithUnknownArgs(callback, site)
      if (this.recording) this.evaluator.conditionally(call)
      else this.speculate(callback, call)
    }
    this.callbacks = []
  }

  /** Runs a file as part of the program. */
  load(module: SourceModule): void {
    this.loaded.add(module.path)
    this.evaluator.run(module, this.isWiring)
  }

  /** Defers an action until all of the program's start-up code has run. */
  whenStarted(action: () => void): void {
    if (this.run === 0) this.afterStart.push(action)
    else action()
  }

  /** Ends the part of the run whose order is known. */
  finishStart(): void {
    this.run = ++this.runCount
    for (const action of this.afterStart.splice(0)) action()
    this.runCallbacks()
  }

  /** Runs a task that its caller does not wait for. Its look-ups may then find what is registered after it ends. */
  runDetached<T>(task: () => T): T {
    const first = this.resolveCalls.length
    const result = task()
    for (const call of this.resolveCalls.slice(first)) call.taskEndsAt = Math.min(call.taskEndsAt, this.time)
    return result
  }

  /** A container that is registered as a constant comes back as itself. Of a service, only the class is known. */
  private resultOf(container: Container, need: InjectionPoint): Value {
    const matches = need.all ? [] : container.lookUp(need, ({ removedAt }) => removedAt === undefined)
    const spec = matches.length === 0 ? need.fallback : matches.length === 1 ? matches[0]?.binding.spec : undefined
    const value = need.all ? undefined : spec?.value
    if (spec?.kind === 'value' && value && containersHeldBy(value).length > 0) return value
    const instanceOf = spec?.kind === 'class' && value?.kind === 'class' ? value : undefined
    const result: Value = {
      kind: 'unknown',
      reason: `${need.key.label} comes from the container`,
      site: need.site,
      instanceOf,
    }
    const isShared = matches.some(({ binding }) => binding.lifetime !== 'transient')
    if (spec && instanceOf) this.instances.noteResult(result, { spec, container, isShared })
    return result
  }
}
