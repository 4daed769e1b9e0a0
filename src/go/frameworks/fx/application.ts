import type { PathCondition } from '../../interpreter/conditions.js'
import type { LibraryCall, Origin } from '../../interpreter/library.js'
import type { Interpreter } from '../../interpreter/interpreter.js'
import { historyOf, locationAt, quote, whyUnresolved } from '../../interpreter/sites.js'
import type { SingleValue, Site, Value } from '../../interpreter/values.js'
import { isNamed } from '../../frontend/types/inspect.js'
import { ROOT_SCOPE, type Key, type Root } from '../../../model/graph.js'
import { DigGraph, type Role } from '../dig/graph.js'
import { optionIn } from '../dig/options.js'
import type { Wrappers } from '../dig/wrappers.js'
import { FX } from './manifest.js'
import { Loggers } from './loggers.js'
import { extract, populate } from './populate.js'
import { unsetVariableAt } from './unset-variables.js'
import { eachFunction, type Visit } from './arguments.js'

const BUILT_IN = ['Lifecycle', 'Shutdowner', 'DotGraph']
const TOP_LEVEL_ONLY = new Set(['StartTimeout', 'StopTimeout', 'RecoverFromPanics', 'Logger'])

/** Applies options as `fx.New` does. Their order does not matter, except that the last logger of a module wins. */
export class Application {
  readonly graph: DigGraph
  private readonly loggers: Loggers

  constructor(
    private readonly interpreter: Interpreter,
    site: Site,
    private readonly wrappers: Wrappers,
  ) {
    this.graph = new DigGraph(interpreter, site)
    this.loggers = new Loggers(this.graph)
  }

  /** Applies an option or a slice of them. `isElement` says that it is one option, so that nil is no empty slice. */
  apply(options: Value, scope: string = ROOT_SCOPE, isElement: boolean = false): void {
    const { interpreter } = this
    interpreter.each(options, (option) =>
      interpreter.through(option, () => {
        const embedded = interpreter.embeddedIn(option)
        if (option.kind === 'list') interpreter.eachItem(option, (item) => this.apply(item, scope, true))
        else if (embedded) this.apply(embedded, scope, true)
        else if (option.kind !== 'nil') this.applyOne(option, scope)
        else if (isElement) this.refuseNil(option)
      }),
    )
  }

  useLogger(call: LibraryCall, scope: string = ROOT_SCOPE): void {
    this.loggers.add(call, scope)
  }

  finish(origin: Origin): Root | undefined {
    this.loggers.install()
    this.addBuiltIns()
    return this.graph.finish('fx', origin, true)
  }

  private applyOne(option: SingleValue, scope: string): void {
    const { graph } = this
    const call = optionIn(option)
    if (!call) return graph.addUnresolved(whyUnresolved(option))
    if (this.wrappers.has(call)) return this.wrappers.apply(graph, call, { scope, visibleIn: [ROOT_SCOPE] }, false)
    const { name } = call
    const at = locationAt(call.site)
    switch (name) {
      case 'Module':
        return this.apply(call.rest(1), graph.addScope(this.moduleLabel(call), scope, at))
      case 'Provide':
      case 'Supply':
        return this.provide(call, scope)
      case 'Invoke':
        return this.eachArgument(call, 'entry', (target) => graph.invoke(target, scope))
      case 'Decorate':
      case 'Replace':
        return this.eachArgument(call, 'decorator', (target) => graph.decorate(target, scope))
      case 'Populate':
        return populate(graph, call, scope)
      case 'Extract':
        return extract(graph, call, scope)
      case 'WithLogger':
      case 'NopLogger':
      case 'WithTestLogger':
        return this.useLogger(call, scope)
      default:
        this.checkSetting(call, scope)
    }
  }

  /**
   * fx calls a method of every option, so nil makes it panic, whether it is written out or a local variable is left
   * unset.
   */
  private refuseNil(option: Value): void {
    const history = historyOf(option.site)
    const written = history.find(({ node }) => node.kind === 'Ident' && node.name === 'nil')
    const [used] = history
    const unset = written ? undefined : unsetVariableAt(history.at(-1))
    if (!used || !(written ?? unset)) return
    const refusal = {
      clause: `${this.graph.condition.conditional ? 'can be' : 'is'} a nil option, which makes fx panic`,
      help: 'Use `fx.Options()` for an option that does nothing.',
      at: unset?.at ?? locationAt(written),
      isDoubtful: unset?.isChoice,
      needsProof: true,
    }
    this.graph.refuse(quote(used), refusal, locationAt(used))
  }

  private moduleLabel(call: LibraryCall): string {
    const name = this.interpreter.text(call.args[0])
    return name === undefined ? 'a module' : `the module ${JSON.stringify(name)}`
  }

  private checkSetting({ name, site, args }: LibraryCall, scope: string): void {
    const at = locationAt(site)
    if (TOP_LEVEL_ONLY.has(name) && scope !== ROOT_SCOPE) {
      this.graph.refuse(`fx.${name}`, { clause: 'is used inside a module', help: 'Pass it to `fx.New`.' }, at)
    }
    if (name === 'Error' && !this.graph.condition.conditional && args.some(isCertainError)) {
      const help = 'Remove it, or use it only under the condition that it reports.'
      this.graph.refuse('fx.Error', { clause: 'always makes the application fail', help }, at)
    }
  }

  private provide(call: LibraryCall, scope: string): void {
    const { interpreter, graph } = this
    const privateWhen: PathCondition[] = []
    interpreter.eachItem(call.rest(0), (argument) => {
      if (isPrivate(argument)) privateWhen.push(interpreter.now.path)
    })
    interpreter.eachOutcome(privateWhen, (holds) => {
      const visibleIn = privateWhen.some(holds) ? undefined : [ROOT_SCOPE]
      this.eachArgument(call, 'provider', (target, options) => {
        const returned = target.results.find(({ type }) => isNamed(type, FX, 'Annotated'))
        if (returned)
          target.reader.refuse('returns fx.Annotated', 'Pass the `fx.Annotated` to `fx.Provide`.', returned.at)
        graph.provide(target, options, { scope, visibleIn })
      })
    })
  }

  private eachArgument(call: LibraryCall, role: Role, visit: Visit): void {
    const use = { role, name: call.name, takesValues: call.name === 'Supply' || call.name === 'Replace' }
    this.interpreter.eachItem(call.rest(0), (argument) => {
      if (role !== 'provider' || !isPrivate(argument)) eachFunction(this.graph, argument, use, visit)
    })
  }

  /** Adds the types that fx itself provides. Those that the graph never mentions are left out, to keep it small. */
  private addBuiltIns(): void {
    const { registrations } = this.graph
    const keys = registrations.flatMap(({ provider }): Key[] => [
      ...provider.gives,
      ...provider.needs.map(({ key }) => key),
    ])
    for (const name of BUILT_IN) {
      const key = keys.find(({ id }) => id === `${FX}.${name}`)
      if (key)
        registrations.unshift({ provider: { id: key.id, label: 'fx', kind: 'built-in', gives: [key], needs: [] } })
    }
  }
}

function isPrivate(argument: Value): boolean {
  return optionIn(argument)?.name === 'Private'
}

/** `fx.Error(err)` does nothing when `err` is nil. */
function isCertainError({ site }: Value): boolean {
  const maker = site?.node.kind === 'CallExpr' ? site.file.qualifiedName(site.node.fun) : undefined
  return maker?.name === 'Errorf' || (maker?.name === 'New' && maker.path.endsWith('errors'))
}
