import { ts } from 'ts-morph'
import type { Gap, Key } from '../../../model/graph.js'
import { once } from '../../../util/once.js'
import { excerpt, locate, type Site } from '../../frontend/project.js'
import { instance, lastName, type ResolvedSymbol } from '../../frontend/symbols/resolved-symbol.js'
import { SymbolResolver } from '../../frontend/symbols/symbol-resolver.js'
import { leftmostName, plainName } from '../../frontend/syntax.js'
import { alternativesOf, type ClassValue, originOf, type Value } from '../../interpreter/value.js'
import { LOOK_UPS, wholly } from './call-sites.js'
import { type Binding, type Container, containerIn } from './container.js'
import type { Session } from './session.js'

const CONTAINER_NAME = /container$|^(di|request|req)?scope$|^_?(di|ioc)$/i
const REQUEST_NAME = /^(req|request|ctx|context)$/
const READS = wholly(new RegExp(`${LOOK_UPS.source}|cradle`))

type Evidence = NonNullable<Container['presumedBy']>

/**
 * Stands in for receivers that the interpreter could not trace, such as a field that the container itself fills.
 *
 *     this.container.get(Mailer)    // declared as the library's container: one of the program's containers
 *     req.scope.resolve('user')     // only named like one: the same, but too little evidence for an error
 *     useDi().get(TYPES.Mailer)     // only asked for a token: the same again
 *     this.services.get(Mailer)     // declared with an interface that a facade implements: that facade
 *     container.get(Bus).on(list)   // the result of a look-up: some instance of the class that is bound
 */
export class PresumedReceivers {
  readonly symbols: () => SymbolResolver
  private readonly scopes = new Map<Container, Partial<Record<Evidence | 'registered', Container>>>()
  private readonly methods: RegExp
  private readonly facadeMethods = new Map<string, Set<ts.ClassLikeDeclaration>>()
  private readonly facadeClasses = new Map<ts.Node, Site<ts.ClassLikeDeclaration>>()
  private readonly seen = { facades: 0, forwarders: 0, containers: 0 }
  private readonly knownTops: Container[] = []

  constructor(private readonly session: Session) {
    this.symbols = once(() => new SymbolResolver(session.project))
    this.methods = wholly(new RegExp(`${session.containerSpec.methods.source}|cradle`))
  }

  receiverFor(value: Value, name: string, receiver: Site): Value | undefined {
    const { session } = this
    if (value.kind === 'unknown' && value.instanceOf)
      return session.isWiring(value.instanceOf.module.path)
        ? session.instances.forResult(value, value.instanceOf)
        : undefined
    const isGlobal = originOf(value)?.package === 'globalThis'
    const isOwnGlobal = isGlobal && value.kind === 'external' && CONTAINER_NAME.test(value.path.at(-1) ?? '')
    if ((value.kind === 'external' || isGlobal) && !isOwnGlobal) return undefined
    const facade = this.facadeClassFor(name, receiver)
    const type = facade && session.evaluator.valueAt(facade)
    if (type?.kind === 'class') return session.instances.ofClass(type)
    const evidence = this.evidenceFor(name, receiver)
    const container = evidence && this.scopeFor(evidence, receiver)
    return container && (container.handle ?? session.library.handle(container))
  }

  /** Whether `receiverFor` would stand in for the receiver of a method, if that is not known. */
  isPresumable(name: string, receiver: Site): boolean {
    return this.facadeClassFor(name, receiver) !== undefined || this.evidenceFor(name, receiver) !== undefined
  }

  /**
   * The container that an expression is presumed to hold, going by its declared type. If it holds a known container on
   * some paths, as `cache.get(id) ?? services` does, it is taken to be of that one's family on all.
   */
  containerAt(site: Site, value: Value): Container | undefined {
    const known = alternativesOf({ value }).flatMap((option) => containerIn(option.value) ?? [])
    if (known[0]) return this.scopeOf(known[0].root, 'type')
    const evidence = this.isDeclaredAsContainer(site) ? this.evidenceOfType(site) : undefined
    return evidence && this.scopeFor(evidence, site)
  }

  /** The container that a companion package looks things up in, such as the one that React's context carries. */
  ambientAt(site: Site): Container | undefined {
    return this.scopeFor(this.evidenceOfType(site), site)
  }

  /** Where a program has several containers, a look-up on a presumed one goes to one that can answer it. */
  answering(presumed: Container, key: Key): Container {
    const binds = (one: Container): boolean => one.bindingsOf(key).length > 0
    if (!presumed.presumedBy || presumed.chain.some(binds) || this.tops().length < 2) return presumed
    const other = this.session.containers.findLast(binds)
    return other ? this.scopeOf(other.root, presumed.presumedBy) : presumed
  }

  /**
   * Whether a key that is asked of something merely named like a container is worth following. An object that is not
   * bound is more likely the key of some other registry.
   */
  isLikelyToken({ root }: Container, key: Key): boolean {
    return key.kind !== 'unknown' && (!key.id.startsWith('object:') || root.bindingsOf(key).length > 0)
  }

  /** What is registered in a container that is known only by its name is taken to go to a scope, such as a request's. */
  ownerOfBindingsIn({ root, presumedBy }: Container): Container {
    if (presumedBy === 'type') return root
    const scopes = this.scopes.get(root) ?? {}
    return (scopes.registered ??= this.session.newContainer(undefined, root, root.settings))
  }

  /** What is registered in a presumed container may have gone to any other. */
  noteBinding({ key, site }: Binding): void {
    if (key.kind === 'unknown') return
    this.session.gaps.push({
      reason: `${excerpt(site)} is registered in a container that cannot be worked out`,
      remedy: 'Make the registration in code that can be followed from the entry file.',
      at: locate(site),
      supplies: 'nothing',
      alsoSupplies: [key.id],
      onlyIfNeeded: true,
      restsOn: { modules: [] },
    })
  }

  /** Makes a container that stands for one that is built outside the repository. */
  host(name: string, site: Site, reason: string): Container {
    const remedy = 'Create the container in this repository, or cover the application with a start-up test.'
    const gap: Gap = { reason, remedy, supplies: 'anything', restsOn: { modules: [] } }
    const container = this.session.newContainer(site, undefined, {})
    container.host = { name, gap }
    container.hasUnseenLookUps = true
    container.gaps.push({ gap, time: 0, run: 0 })
    return container
  }

  private tops(): Container[] {
    const { containers } = this.session
    for (const container of containers.slice(this.seen.containers))
      if (!container.parent) this.knownTops.push(container)
    this.seen.containers = containers.length
    return this.knownTops.filter(({ parent }) => !parent)
  }

  private scopeFor(evidence: Evidence, receiver: Site): Container | undefined {
    const [fullest] = this.tops().sort((a, b) => b.bindings.length - a.bindings.length)
    if (fullest) return this.scopeOf(fullest, evidence)
    if (!this.isPublished(receiver) || !this.isDeclaredAsContainer(receiver)) return undefined
    const { name } = this.session.project.packageOf(receiver.module.path)
    const host = this.host(`the container given to ${name}`, receiver, `the users of ${name} make its container`)
    return this.scopeOf(host, evidence)
  }

  private scopeOf(top: Container, evidence: Evidence): Container {
    const scopes = this.scopes.get(top) ?? {}
    this.scopes.set(top, scopes)
    const scope = (scopes[evidence] ??= this.session.newContainer(undefined, top, top.settings))
    scope.presumedBy = evidence
    return scope
  }

  private evidenceFor(name: string, receiver: Site): Evidence | undefined {
    if (!this.methods.test(name)) return undefined
    if (lastName(receiver.node) === 'diScope' && READS.test(name)) return this.evidenceOfType(receiver)
    const isOfRequest = name === 'register' && REQUEST_NAME.test(leftmostName(receiver.node) ?? '')
    const isNamed = CONTAINER_NAME.test(lastName(receiver.node) ?? '')
    if (isOfRequest && isNamed) return 'name'
    if (this.isDeclaredAsContainer(receiver)) return this.evidenceOfType(receiver)
    return READS.test(name) && (isNamed || this.isAskedForToken(receiver)) ? 'name' : undefined
  }

  /**
   * Whether the receiver's method is given something that only a container would be asked for: a class with the library's
   * decorator, or a member of a table of tokens, as `TYPES.Mailer` is once some `TYPES.…` is registered.
   */
  private isAskedForToken({ module, node }: Site): boolean {
    const { evaluator, project, containerSpec } = this.session
    const call = node.parent.parent
    const [first] = ts.isCallExpression(call) ? call.arguments : []
    const start = first && leftmostName(first)
    const { imports, declarations } = project.indexOf(module)
    if (!first || start === undefined || !(imports.has(start) || declarations.has(start))) return false
    // A map, or a registry of the repository's own, may be keyed by tokens too.
    const type = this.symbols().valueOf({ module, node })
    if (type && (type.kind !== 'foreign' || type.package === 'globalThis')) return false
    const site = { module, node: first }
    const token = evaluator.valueAt(site)
    if (token.kind === 'class')
      return evaluator
        .classInfo(token)
        .decorators.some((one) => containerSpec.manifest.packages.includes(one.package ?? ''))
    const { kind, label } = evaluator.keyOf(token, site)
    const table = label.slice(0, label.lastIndexOf('.') + 1)
    if (kind === 'unknown' || !ts.isPropertyAccessExpression(first) || table === '') return false
    return this.tops().some(({ bindings }) => bindings.some(({ key }) => key.label.startsWith(table)))
  }

  /** The users of a published package may hand it containers of their own. */
  private evidenceOfType(receiver: Site): Evidence {
    return this.isPublished(receiver) ? 'name' : 'type'
  }

  private isPublished({ module }: Site): boolean {
    const { project } = this.session
    const info = project.packageOf(module.path)
    return !info.isPrivate && project.entriesOf(info).length > 0
  }

  private isDeclaredAsContainer(site: Site): boolean {
    const type = this.symbols().valueOf(site)
    if (type?.kind !== 'foreign') return false
    const name = type.path.join('.')
    return this.session.containerSpec.manifest.containers.some(
      ({ packages, types, globals }) =>
        packages.includes(type.package) && (types.includes(name) || (name !== '' && globals.includes(name))),
    )
  }

  /** The class that keeps a container or forwards to one, has this method, and fits the receiver's declared type. */
  private facadeClassFor(name: string, receiver: Site): Site | undefined {
    this.indexFacades()
    const classes = this.facadeMethods.get(name)
    const declared = classes && this.symbols().valueOf(receiver)
    if (!classes || declared?.kind !== 'instance') return undefined
    const fitting = [...classes]
      .flatMap((node) => this.facadeClasses.get(node) ?? [])
      .filter((facade) => this.typesOf(facade).some((type) => 'node' in type && type.node === declared.node))
    return fitting.find(({ node }) => node === declared.node) ?? (fitting.length === 1 ? fitting[0] : undefined)
  }

  private typesOf({ module, node }: Site): ResolvedSymbol[] {
    const symbols = this.symbols()
    const classes = symbols.lineageOf(instance(module, node))
    const interfaces = classes.flatMap((one) => ('node' in one ? symbols.interfacesOf(one) : []))
    return [...classes, ...interfaces.flatMap((one) => symbols.lineageOf(one))]
  }

  /** Takes in the facades and forwarders that have been found since the last call. */
  private indexFacades(): void {
    const { facades, calls } = this.session
    const { seen } = this
    if (seen.facades === facades.length && seen.forwarders === calls.forwarders.size) return
    const methods = [
      ...facades.slice(seen.facades).flatMap(({ instanceOf: type }) => (type ? membersOf(type) : [])),
      ...[...calls.forwarders.values()].slice(seen.forwarders),
    ]
    Object.assign(seen, { facades: facades.length, forwarders: calls.forwarders.size })
    for (const { module, node } of methods) {
      const name = ts.isMethodDeclaration(node) || ts.isGetAccessor(node) ? plainName(node.name) : undefined
      if (name === undefined || !ts.isClassDeclaration(node.parent)) continue
      this.facadeClasses.set(node.parent, { module, node: node.parent })
      this.facadeMethods.set(name, (this.facadeMethods.get(name) ?? new Set()).add(node.parent))
    }
  }
}

function membersOf({ module, node }: ClassValue): Site[] {
  return node.members.map((member) => ({ module, node: member }))
}
