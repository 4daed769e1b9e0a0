import type { LibraryCall, Origin, Session } from '../../interpreter/library.js'
import type { Interpreter } from '../../interpreter/interpreter.js'
import { historyOf, whyUnresolved, withSite } from '../../interpreter/sites.js'
import {
  constant,
  handle,
  NIL,
  UNKNOWN,
  type Container,
  type HandleValue,
  type Site,
  type Value,
} from '../../interpreter/values.js'
import type { QualifiedName } from '../../frontend/packages/model.js'
import type { Expr } from '../../frontend/syntax/ast.js'
import { isNamed } from '../../frontend/types/inspect.js'
import type { Type } from '../../frontend/types/model.js'
import { ROOT_SCOPE, type Dependency, type Root } from '../../../model/graph.js'
import { DoGraph } from './graph.js'
import { Injector, relativeOf, type RunningProvider, type InjectorContext } from './injector.js'
import { DO_V2 } from './manifest.js'
import { serviceName } from './keys.js'
import { LOOKUP, lookUp } from './lookups.js'
import { ALIAS, register, registerAlias, REGISTRATION } from './registrations.js'

export const DEFAULT_INJECTOR = /^Default(Injector|RootScope)$/

/** What each entry of a `do.Package` does when it is applied. */
export const DEFERRED: Readonly<Record<string, string>> = {
  Lazy: 'Provide',
  LazyNamed: 'ProvideNamed',
  Eager: 'ProvideValue',
  EagerNamed: 'ProvideNamedValue',
  Transient: 'ProvideTransient',
  TransientNamed: 'ProvideNamedTransient',
  Bind: 'MustAs',
  BindNamed: 'MustAsNamed',
  Package: 'Package',
}

class Deferred {
  constructor(readonly call: LibraryCall) {}
}

export class DoSession implements Session<Root> {
  private readonly graphs = new Map<Container, DoGraph>()
  private fallback: Injector | undefined
  private running: RunningProvider | undefined

  constructor(
    private readonly interpreter: Interpreter,
    private readonly library: string,
  ) {}

  call(call: LibraryCall): Value | undefined {
    const { name, args, site, typeArguments } = call
    const [type] = typeArguments
    if (call.receiver) return this.method(call)
    if (name === 'New' || name === 'NewWithOpts') return this.create(call)
    if (name === 'NameOf') return type && constant(serviceName(this.library, type))
    if (name === 'Provider' || name === 'Injector') return args[0]
    if (Object.hasOwn(DEFERRED, name)) return handle(new Deferred(call))
    if (/^(Must)?Shutdown/.test(name)) return void this.shutDown(call)
    if (!LOOKUP.test(name)) return void ((REGISTRATION.test(name) || ALIAS.test(name)) && this.add(call))
    this.eachInjector(args[0], site, false, (injector) => lookUp(this.contextOf(injector), call))
    const service = withSite(UNKNOWN, { ...site, type })
    return name.startsWith('Must') ? service : { kind: 'tuple', values: [service, UNKNOWN] }
  }

  variable({ name }: QualifiedName, site: Site): Value | undefined {
    return DEFAULT_INJECTOR.test(name) ? valueOf(this.defaultInjector(site)) : undefined
  }

  apply(callee: HandleValue, [injector = UNKNOWN]: readonly Value[]): Value | undefined {
    if (!(callee.data instanceof Deferred)) return undefined
    const { call } = callee.data
    this.interpreter.through(callee, () => {
      if (call.name === 'Package') this.applyAll(call.rest(0), injector, call.site)
      else this.add({ ...call, name: DEFERRED[call.name] ?? call.name, args: [injector, ...call.args] })
    })
    return UNKNOWN
  }

  zero(type: Type): Value | undefined {
    return isNamed(type, DO_V2, 'Injector') ? NIL : undefined
  }

  createPlaceholder(site: Site): Container {
    return this.newInjector(site, false).graph.container
  }

  adopt(set: Value, site: Site): void {
    const injector = this.newInjector(site, false)
    injector.graph.isSet = true
    this.interpreter.call(set, [valueOf(injector)], site)
  }

  applyOptions(container: Container, packages: Value): void {
    const { interpreter } = this
    const injector = this.handleOf(container) ?? UNKNOWN
    interpreter.each(packages, (entry) => {
      if (entry.kind === 'list') interpreter.eachItem(entry, (item) => this.applyOptions(container, item))
      else interpreter.call(entry, [injector], entry.site ?? container.site)
    })
  }

  handleOf(container: Container): Value | undefined {
    const graph = this.graphs.get(container)
    return graph && valueOf(new Injector(graph, ROOT_SCOPE))
  }

  finish(container: Container, origin: Origin): Root | undefined {
    return this.graphs.get(container)?.finish(origin, this.library)
  }

  private create(call: LibraryCall): Value {
    const { interpreter } = this
    const injector = this.newInjector(call.site, false)
    const options = call.name === 'NewWithOpts' ? call.args[0] : undefined
    const tagKey =
      options && interpreter.single(options).kind !== 'nil' ? interpreter.field(options, 'StructTagKey') : undefined
    if (tagKey) injector.graph.tagKey = interpreter.text(tagKey) === '' ? 'do' : interpreter.text(tagKey)
    this.applyAll(call.rest(options ? 1 : 0), valueOf(injector), call.site)
    return valueOf(injector)
  }

  private newInjector(site: Site, isGlobal: boolean): Injector {
    const graph = new DoGraph(this.interpreter, site, isGlobal)
    this.graphs.set(graph.container, graph)
    return new Injector(graph, ROOT_SCOPE)
  }

  private defaultInjector(site: Site): Injector {
    return (this.fallback ??= this.newInjector(site, true))
  }

  private applyAll(packages: Value, injector: Value, site: Site): void {
    this.interpreter.eachItem(packages, (entry) => this.interpreter.call(entry, [injector], entry.site ?? site))
  }

  private add(call: LibraryCall): void {
    const { interpreter } = this
    const [given = UNKNOWN] = call.args
    const provider = call.args.at(-1)
    // A provider in a dead branch is still read, or its look-ups would seem to belong to some other injector.
    if (provider && !call.name.endsWith('Value') && !ALIAS.test(call.name) && interpreter.isDead)
      return interpreter.later(() => void interpreter.call(provider, [given], call.site))
    this.eachInjector(call.args[0], call.site, true, (injector) => {
      const context = this.contextOf(injector)
      if (ALIAS.test(call.name)) registerAlias(context, call)
      else register(context, call, (provider, needs) => this.readBody(injector, provider, needs, call.site))
    })
  }

  private shutDown({ args, site, typeArguments: [type] }: LibraryCall): void {
    const name = type ? serviceName(this.library, type) : this.interpreter.text(args.at(-1))
    const injector = args.at(type ? -1 : -2)
    if (name !== undefined) this.eachInjector(injector, site, false, ({ graph, scope }) => graph.remove(scope, name))
  }

  /** Reads a provider's body when the run is over, because do calls it lazily, after its variables have been set. */
  private readBody(injector: Injector, provider: Value, needs: Dependency[], site: Site): void {
    const { interpreter } = this
    interpreter.later(() => {
      const running = {
        injector,
        needs,
        optionalLookups: new Set<string>(),
        depth: interpreter.callers.length,
        path: interpreter.now.path,
      }
      this.running = running
      interpreter.conditionally('guess', () => {
        running.path = interpreter.now.path
        interpreter.markEscaped(interpreter.call(provider, [valueOf(injector)], provider.site ?? site), site)
      })
      this.running = undefined
    })
  }

  private contextOf(injector: Injector): InjectorContext {
    const running = this.running?.injector.graph === injector.graph ? this.running : undefined
    return { library: this.library, injector, running }
  }

  private eachInjector(
    value: Value | undefined,
    site: Site,
    registers: boolean,
    visit: (injector: Injector) => void,
  ): void {
    this.interpreter.eachHandle(value, (plain) => {
      if (plain.kind === 'handle' && plain.data instanceof Injector) visit(plain.data)
      else if (plain.kind === 'nil' && this.meansDefault(plain)) visit(this.defaultInjector(site))
      else if (registers) this.interpreter.reportUnattributed(whyUnresolved(plain))
    })
  }

  /**
   * Whether a nil injector means do's default one. If the program also creates an injector, a nil variable more likely
   * shows an assignment that we missed, so only a literal `nil` counts.
   */
  private meansDefault({ site }: Value): boolean {
    return (
      [...this.graphs.keys()].every(({ isGlobal }) => isGlobal) ||
      historyOf(site).some(({ node }) => isNilLiteral(node))
    )
  }

  private method(call: LibraryCall): Value | undefined {
    let result: Value | undefined
    this.eachInjector(call.receiver, call.site, false, (injector) => {
      const related = relativeOf(injector, call)
      result = related && valueOf(related)
      if (result && call.name === 'Scope') this.applyAll(call.rest(1), result, call.site)
      if (result && call.name === 'ChildByName') result = { kind: 'tuple', values: [result, UNKNOWN] }
    })
    return result
  }
}

function valueOf(injector: Injector): Value {
  return handle(injector, injector.graph.container)
}

export function isNilLiteral(node: Expr | undefined): boolean {
  return node?.kind === 'Ident' && node.name === 'nil'
}
