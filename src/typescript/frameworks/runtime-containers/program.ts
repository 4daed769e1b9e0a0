import type { Root } from '../../../model/graph.js'
import { groupBy } from '../../../util/collections.js'
import type { Site, SourceModule } from '../../frontend/project.js'
import type { TypeScriptContext } from '../adapter.js'
import { isAccessor, SiteSet } from './call-sites.js'
import type { Container, ResolveCall } from './container.js'
import { resolveHostedClasses } from './hosted-classes.js'
import { loadHostedModules, type ModuleList } from './hosted-modules.js'
import { rootOf } from './roots.js'
import type { ContainerSpec } from './container-spec.js'
import { Session } from './session.js'
import { Speculation } from './speculation.js'
import { UnreachedFunctions } from './unreached-functions.js'
import { componentFileGaps, unreadFileGaps } from './unread-files.js'
import { UnresolvedReceiverCalls } from './unresolved-receiver-calls.js'
import type { WiringFiles } from './wiring-files.js'

/** A class decorator that does more than record types, or a registration at the top level. */
const REGISTERS_ON_LOAD = /^(export )?@(?!injectable\(\))|^[\w$.]+\.(bind|register\w*|set|load)\b/m

/** What some entry files do to containers when they are run together. */
export class Program {
  /** The first of its entry files. */
  readonly script: string
  private readonly session: Session
  private readonly unresolved: UnresolvedReceiverCalls
  /** Look-ups that may belong to another program: those in unreached functions, or on a container that stays empty. */
  private readonly speculativeCalls: readonly ResolveCall[]
  private readonly dropped = new Set<ResolveCall>()
  private readonly droppedHosts = new Set<Container>()
  /** Where entry files are joined, the one whose run made each container. */
  private readonly makers = new Map<Container, string>()
  private peers: readonly Program[] = [this]
  private knownRoots: Root[] | undefined

  constructor(
    context: TypeScriptContext,
    containerSpec: ContainerSpec,
    private readonly files: WiringFiles,
    entries: readonly string[],
    lists: readonly ModuleList[] = [],
  ) {
    const session = (this.session = new Session(context, containerSpec, (path) => files.has(path)))
    this.script = entries[0] ?? ''
    this.start(entries.flatMap((path) => session.project.module(path) ?? []))
    loadHostedModules(session, lists)

    const closure = files.closureOf([...entries, ...session.loaded])
    session.gaps.push(...unreadFileGaps(session, closure), ...componentFileGaps(session, this.script))
    const unreached = new UnreachedFunctions(session, closure, files)
    const started = new Set(session.resolveCalls)
    new Speculation(session, unreached).run()
    this.unresolved = new UnresolvedReceiverCalls(session, unreached)
    this.speculativeCalls = session.resolveCalls.filter(
      (resolveCall) => !started.has(resolveCall) || (resolveCall.condition && isEmpty(resolveCall.container)),
    )
    // A framework is handed the container itself, or an adapter that asks it for whatever class it is given.
    const adapted = new Set(
      session.resolveCalls.filter(({ need }) => need.key.kind === 'unknown').map(({ container }) => container.root),
    )
    for (const container of session.containers)
      if ((container.hasUnseenLookUps || adapted.has(container)) && !container.parent)
        resolveHostedClasses(session, container)
  }

  get hasResolveCalls(): boolean {
    return this.session.resolveCalls.some(({ container }) => !container.isPresumed)
  }

  /** It may load files that it does not name. */
  get loadsFiles(): boolean {
    return this.session.loadsUnknownFiles || this.files.listsFiles(this.script)
  }

  /**
   * Programs share files. A speculative look-up that only another program can answer is taken to belong to that one.
   * So is one on a container that only another program fills.
   */
  dropCallsAnsweredBy(programs: readonly Program[]): void {
    this.peers = programs
    const unanswered = this.speculativeCalls.filter((resolveCall) => !isBound(this.session, resolveCall))
    if (unanswered.length === 0) return
    this.dropCallsOfOtherEntries(unanswered)
    const answered = new SiteSet()
    const filled = new SiteSet()
    for (const { session } of programs.filter((other) => other !== this)) {
      for (const { site, bindings } of session.containers) if (site && bindings.length > 0) filled.add(site)
      for (const resolveCall of session.resolveCalls)
        if (isBound(session, resolveCall)) answered.add(resolveCall.need.site)
    }
    for (const resolveCall of unanswered) {
      const { need, container } = resolveCall
      const isFilledElsewhere = container.root.site && isEmpty(container) && filled.has(container.root.site)
      if (isFilledElsewhere || answered.has(need.site)) this.dropped.add(resolveCall)
    }
    this.knownRoots = undefined
  }

  /** The places where it registers with a container that it makes itself, or asks one. */
  usedSites(): Site[] {
    const { containers, resolveCalls } = this.session
    const needs = resolveCalls.filter(({ container }) => !container.root.host).map(({ need }) => need)
    const bindings = containers.filter(({ root }) => !root.host).flatMap((container) => container.bindings)
    return [...needs, ...bindings].map(({ site }) => site)
  }

  get hasHost(): boolean {
    return this.session.containers.some(({ host }) => host)
  }

  /** A stand-in for a host is not needed where the repository's own applications use all that it would. */
  dropHostsCoveredBy(used: SiteSet): void {
    const { containers, resolveCalls } = this.session
    for (const top of containers.filter(({ host }) => host)) {
      const bindings = top.familyIn(containers).flatMap((container) => container.bindings)
      const needs = resolveCalls.filter(({ container }) => container.root === top).map(({ need }) => need)
      if ([...bindings, ...needs].every(({ site }) => used.has(site))) this.droppedHosts.add(top)
    }
    this.knownRoots = undefined
  }

  roots(): Root[] {
    return (this.knownRoots ??= this.readRoots())
  }

  private start(modules: readonly SourceModule[]): void {
    const { session } = this
    const { evaluator, project } = session
    session.joinsFiles = modules.length > 1
    for (const [index, module] of modules.entries()) {
      session.entry = module.path
      const { length } = session.containers
      const run = (): void => {
        session.runDetached(() => {
          session.load(module)
        })
      }
      // The entry files may be alternatives, so what the later ones register is conditional.
      if (index === 0) run()
      else evaluator.conditionally(run)
      this.noteMaker(module, length)
    }
    for (const module of modules) {
      session.entry = module.path
      for (const name of project.exportNames(module)) {
        const value = evaluator.exportOf(module, name)
        if (value.kind !== 'function' || session.calls.entered.has(value)) continue
        const [made, asked] = [session.containers.length, session.resolveCalls.length]
        session.runDetached(() => {
          evaluator.conditionally(() => evaluator.callWithUnknownArgs(value, value))
        })
        this.noteMaker(module, made)
        // A host calls a handler or a default export, but has no use for `() => container.get(Mailer)`.
        if (
          name !== 'default' &&
          isAccessor(value.node) &&
          !project.entriesOf(project.packageOf(module.path)).includes(module.path)
        )
          for (const resolveCall of session.resolveCalls.slice(asked)) resolveCall.mayBeDead = true
      }
    }
    if (this.loadsFiles) this.loadTypeImports()
    session.finishStart()
  }

  private noteMaker({ path }: SourceModule, firstContainer: number): void {
    if (this.session.joinsFiles)
      for (const container of this.session.containers.slice(firstContainer)) this.makers.set(container, path)
  }

  /**
   * Joined entry files may be alternatives, such as one for Node and one for the browser, that each put a container of
   * their own in one variable. They then count as programs of their own: a look-up belongs to the one that answers it.
   */
  private dropCallsOfOtherEntries(unanswered: readonly ResolveCall[]): void {
    const { session, makers } = this
    const makerOf = ({ container }: ResolveCall): string | undefined => makers.get(container.root)
    const strays = unanswered.filter(makerOf)
    if (strays.length === 0) return
    const answered = session.resolveCalls.filter((resolveCall) => makerOf(resolveCall) && isBound(session, resolveCall))
    const bySite = groupBy(answered, ({ need }) => need.site.node)
    for (const stray of strays)
      if (bySite.get(stray.need.site.node)?.some((other) => makerOf(other) !== makerOf(stray))) this.dropped.add(stray)
  }

  /** A file that is imported only for its types is no entry file, but a program that lists folders may load it too. */
  private loadTypeImports(): void {
    const { session, files } = this
    const entries = [...session.loaded]
    const loaded = files.loadedFrom(entries)
    const packages = new Set(entries.map((path) => session.project.packageOf(path)))
    for (const path of files.closureOf(entries)) {
      const mayBeListed = files.has(path) && !loaded.has(path) && packages.has(session.project.packageOf(path))
      const module = mayBeListed && REGISTERS_ON_LOAD.test(session.project.textOf(path)) && session.project.module(path)
      if (!module) continue
      session.joinsFiles = true
      session.evaluator.conditionally(() => {
        session.runDetached(() => {
          session.load(module)
        })
      })
    }
  }

  private readRoots(): Root[] {
    const { session, unresolved } = this
    const kept = session.resolveCalls.filter((resolveCall) => !this.dropped.has(resolveCall))
    const resolveCalls = groupBy(kept, ({ container }) => container.root)
    // A function that makes a container may be run by several callers. A later copy is a root only if it is asked more.
    const asked = new Set<string>()
    const tops = session.containers.filter((top) => {
      if (top.parent || this.droppedHosts.has(top)) return false
      const { size } = asked
      const place = top.site ? `${top.site.module.path}:${top.site.node.pos}` : ''
      asked.add(`${place} ${top.host?.name ?? ''}`)
      for (const { need } of resolveCalls.get(top) ?? []) asked.add(`${place} ${need.key.id}`)
      return top.run === 0 || asked.size > size
    })
    return tops.flatMap((top) =>
      this.isSuperseded(top) ? [] : (rootOf(session, top, resolveCalls.get(top) ?? [], unresolved) ?? []),
    )
  }

  /**
   * Whether a container was made by a function that ran on its own, and that has since been given real arguments: by a
   * factory, which runs only when an earlier root is built, or in another program.
   */
  private isSuperseded({ run, host }: Container): boolean {
    const maker = host ? undefined : this.session.speculations.get(run)
    if (!maker || !this.session.calls.forwarders.has(maker.node)) return false
    return this.peers.some(({ session }) => session.calls.called.has(maker))
  }
}

function isEmpty(container: Container): boolean {
  return container.chain.every(({ bindings }) => bindings.length === 0)
}

function isBound({ containers }: Session, { container, need }: ResolveCall): boolean {
  return container.familyIn(containers).some((one) => one.bindingsOf(need.key).length > 0)
}
