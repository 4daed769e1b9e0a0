import type { LibraryCall, Origin, Session } from '../../interpreter/library.js'
import type { Interpreter } from '../../interpreter/interpreter.js'
import { concreteTypeOf, locationAt, quote, whyUnresolved } from '../../interpreter/sites.js'
import { handle, UNKNOWN, type Container, type SingleValue, type Site, type Value } from '../../interpreter/values.js'
import { signatureOf } from '../../frontend/types/inspect.js'
import { ROOT_SCOPE, type Root } from '../../../model/graph.js'
import type { Type } from '../../frontend/types/model.js'
import { survivesError } from '../shared/error-handling.js'
import { argumentOf } from './container-arguments.js'
import { DigGraph } from './graph.js'
import { eachOptionList, Option, optionIn, provideOptions } from './options.js'
import type { Wrappers } from './wrappers.js'
import type { QualifiedName } from '../../frontend/packages/model.js'
import { DIG } from './manifest.js'

const PROVIDE_OPTIONS: ReadonlySet<string> = new Set([
  'As',
  'Name',
  'Group',
  'Export',
  'FillProvideInfo',
  'LocationForPC',
  'WithProviderCallback',
  'WithProviderBeforeCallback',
])

/** A `*dig.Container` or a `*dig.Scope`. */
class DigScope {
  constructor(
    readonly graph: DigGraph,
    readonly id: string,
  ) {}
}

export class DigSession implements Session<Root> {
  private readonly graphs = new Map<Container, { readonly graph: DigGraph; readonly defersCycles: boolean }>()

  constructor(
    private readonly interpreter: Interpreter,
    private readonly wrappers: Wrappers,
  ) {}

  call(call: LibraryCall): Value | undefined {
    if (this.wrappers.has(call)) return void this.callWrapper(call)
    if (!call.receiver)
      return call.name === 'New' ? this.create(call) : isOption(call) ? handle(new Option(call)) : undefined
    let result: Value | undefined
    this.interpreter.eachHandle(call.receiver, (receiver) => {
      if (receiver.kind === 'handle' && receiver.data instanceof DigScope) result = this.method(receiver.data, call)
      else if (call.name === 'Provide') this.interpreter.reportUnattributed(whyUnresolved(receiver))
    })
    return result
  }

  hasType(value: SingleValue, type: Type): boolean | undefined {
    const name = optionIn(value)?.name
    if (!name || type.kind !== 'named' || type.path !== DIG) return undefined
    return PROVIDE_OPTIONS.has(name) ? type.name === 'ProvideOption' : undefined
  }

  standsIn(name: QualifiedName): boolean {
    return this.wrappers.has(name)
  }

  createPlaceholder(site: Site): Container {
    const graph = new DigGraph(this.interpreter, site)
    this.graphs.set(graph.container, { graph, defersCycles: true })
    return graph.container
  }

  handleOf(container: Container): Value | undefined {
    const graph = this.graphs.get(container)?.graph
    return graph && handle(new DigScope(graph, ROOT_SCOPE), container)
  }

  finish(container: Container, origin: Origin): Root | undefined {
    const made = this.graphs.get(container)
    return made?.graph.finish('dig', origin, made.defersCycles)
  }

  /** A wrapper acts on the container among its arguments. If it is given none, it uses the only one that the run has. */
  private callWrapper(call: LibraryCall): void {
    const { interpreter, wrappers } = this
    const applyTo = ({ graph, id }: DigScope): void => wrappers.apply(graph, call, { scope: id }, true)
    let isApplied = false
    for (const argument of call.args) {
      interpreter.each(argument, (value) => {
        if (value.kind !== 'handle' || !(value.data instanceof DigScope)) return
        isApplied = true
        applyTo(value.data)
      })
    }
    if (isApplied) return
    const [only, ...others] = this.graphs.values()
    if (only && others.length === 0) return applyTo(new DigScope(only.graph, ROOT_SCOPE))
    interpreter.reportUnattributed({
      reason: `the container on which ${quote(call.site)} acts is not known`,
      remedy: 'Pass the container to it as an argument.',
      at: locationAt(call.site),
      hidesOnlyNeeds: !wrappers.provides(call),
    })
  }

  private create(call: LibraryCall): Value {
    const { interpreter } = this
    const graph = new DigGraph(interpreter, call.site)
    let defersCycles = false
    interpreter.eachItem(call.rest(0), (item) =>
      interpreter.each(item, (option) => {
        defersCycles ||= option.kind === 'unknown' || optionIn(option)?.name === 'DeferAcyclicVerification'
      }),
    )
    this.graphs.set(graph.container, { graph, defersCycles })
    return handle(new DigScope(graph, ROOT_SCOPE), graph.container)
  }

  private method(scope: DigScope, call: LibraryCall): Value | undefined {
    const { graph, id } = scope
    const [first] = call.args
    if (call.name === 'Scope') {
      const child = graph.addScope(this.interpreter.text(first) ?? 'a scope', id, locationAt(call.site))
      return handle(new DigScope(graph, child), graph.container)
    }
    if (call.name !== 'Provide' && call.name !== 'Invoke' && call.name !== 'Decorate') return undefined
    this.interpreter.each(first, (fn) => {
      if (call.name === 'Provide') this.provide(scope, fn, call)
      const target =
        call.name === 'Provide' ? undefined : graph.functionOf(fn, call.name === 'Invoke' ? 'entry' : 'decorator')
      if (target && call.name === 'Invoke') graph.invokeNow(target, id, this.survivesErrorOf(call))
      else if (target) graph.decorate(target, id)
      this.follow(scope, fn, call.site, call.name === 'Invoke')
    })
    return undefined
  }

  private provide({ graph, id }: DigScope, fn: SingleValue, call: LibraryCall): void {
    eachOptionList(graph, call.rest(1), (list) => {
      const target = graph.functionOf(fn, 'provider')
      const options = target && provideOptions(graph, list, target.reader)
      if (!options) return
      const visibleIn = options.exported ? [ROOT_SCOPE] : undefined
      graph.provide(target, options, { scope: id, visibleIn, errorIsTested: this.survivesErrorOf(call) })
    })
  }

  private survivesErrorOf(call: LibraryCall): boolean {
    return survivesError([call.site, ...this.interpreter.callers])
  }

  /** Runs the body of a provided or invoked function if it can use the container, however it gets at it. */
  private follow({ graph, id }: DigScope, fn: SingleValue, site: Site, isInvoked: boolean): void {
    const { interpreter } = this
    const type = concreteTypeOf(fn)
    const handleOf = (name: string): Value =>
      handle(new DigScope(graph, name === 'Scope' ? id : ROOT_SCOPE), graph.container)
    const args = ((type && signatureOf(type))?.params ?? []).map((param) => argumentOf(param.type, handleOf))
    const isGiven = args.some((arg) => arg !== UNKNOWN)
    const run = (): void =>
      isGiven ? interpreter.markEscaped(interpreter.call(fn, args, site), site) : interpreter.notify(fn)
    if (isInvoked) return run()
    if (!isGiven) interpreter.claim(fn)
    // A closure is among the run's callbacks already.
    const isClosure = fn.kind === 'function' && 'literal' in fn.code
    if (isGiven || !isClosure) interpreter.later(() => interpreter.conditionally('guess', run))
  }
}

function isOption({ name }: LibraryCall): boolean {
  return !['Visualize', 'RootCause', 'IsCycleDetected', 'CanVisualizeError', 'IsIn', 'IsOut'].includes(name)
}
