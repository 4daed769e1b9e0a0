import { ts } from 'ts-morph'
import { Lookup } from '../../solver/lookup.js'
import { append, cached, groupBy } from '../../util/collections.js'
import { type Graph, type Provider, type Registration, type Root, ROOT_SCOPE } from '../../model/graph.js'
import type { Project } from '../frontend/project.js'
import { once } from '../../util/once.js'
import type { Wiring } from '../../model/wiring.js'

interface Placed {
  readonly graph: Root
  readonly registration: Registration
}

/** These make a new instance for each look-up unless they are told otherwise, so `transient` shows no intent. */
const TRANSIENT_BY_DEFAULT: readonly Graph['framework'][] = ['inversify', 'tsyringe', 'awilix']

/** Captures `Mail` in `container.get<Mailer>(TYPES.Mail)`. */
const LOOK_UP_CALL = /\.(?:get|getAsync|resolve)(?:<.*?>)?\(\s*(?:\w+\.)*([A-Z]\w*)\s*[,)]/g

/** The graphs that the framework adapters found, except those that only tests build. */
export class Graphs {
  readonly roots: readonly Root[]
  private readonly graphsOf = new Map<Provider, Graph[]>()
  private readonly bySymbol = new Map<string, Provider[]>()
  private readonly lookedUp = new Map<Provider, readonly string[]>()
  private readonly lookups = new Map<Graph, Lookup>()
  /** The registrations of each key, by its id, its symbol and its label. */
  private readonly byKey = once(() => {
    const index = new Map<string, Placed[]>()
    for (const graph of this.roots) {
      for (const registration of graph.registrations) {
        const names = registration.provider.gives.flatMap(({ id, symbol, label }) => [
          id,
          symbol ?? id.replace(/^string:/, ''),
          label.replace(/ \(".*"\)$|^['"]|['"]$/g, ''),
        ])
        for (const name of new Set(names)) append(index, name, { graph, registration })
      }
    }
    return index
  })

  constructor(
    wirings: readonly Wiring[],
    private readonly project: Project,
  ) {
    this.roots = wirings.flatMap(({ roots }) => roots).filter(({ purpose }) => purpose !== 'test')
    for (const graph of [...this.roots, ...wirings.flatMap(({ sets = [] }) => sets)]) {
      for (const { provider } of graph.registrations) append(this.graphsOf, provider, graph)
    }
    for (const provider of this.graphsOf.keys()) {
      if (provider.kind === 'entry' || provider.kind === 'built-in') continue
      const symbols = [
        ...provider.gives.map(({ symbol }) => symbol),
        provider.kind === 'class' ? provider.id : undefined,
      ]
      for (const symbol of new Set(symbols)) if (symbol !== undefined) append(this.bySymbol, symbol, provider)
    }
  }

  get providers(): Iterable<Provider> {
    return this.graphsOf.keys()
  }

  provides(symbol: string): boolean {
    return this.bySymbol.has(symbol)
  }

  isIn(provider: Provider, framework: Graph['framework']): boolean {
    return this.graphsOf.get(provider)?.some((graph) => graph.framework === framework) ?? false
  }

  /** Whether the key was registered as scoped or transient on purpose. A key is given by its symbol or its label. */
  isMadeForEachUse(key: string): boolean {
    return (this.byKey().get(key) ?? []).some(({ graph, registration: { lifetime, at } }) => {
      if (lifetime !== 'transient' || !TRANSIENT_BY_DEFAULT.includes(graph.framework))
        return lifetime === 'transient' || lifetime === 'scoped'
      const lines =
        at &&
        this.project
          .module(at.file)
          ?.syntax.text.split('\n')
          .slice(at.line - 1, at.endLine ?? at.line)
      return /transient/i.test(lines?.join() ?? '')
    })
  }

  /**
   * Whether Nest could inject the key into these providers, in every module that lists them. With no providers given,
   * into any. Undefined if no Nest application has both the key and such a provider.
   */
  isVisibleTo(key: string, users?: readonly Provider[]): boolean | undefined {
    const ids = users && new Set(users.map(({ id }) => id))
    const inNest = (this.byKey().get(key) ?? []).filter(({ graph }) => graph.framework === 'nest')
    const answers = [...groupBy(inNest, ({ graph }) => graph)].flatMap(([graph, placed]) => {
      const lookup = cached(this.lookups, graph, () => new Lookup(graph))
      const givers = placed.map(({ registration }) => registration)
      const askers = graph.registrations.filter(({ provider }) => ids?.has(provider.id) ?? provider.kind === 'class')
      const scopes = new Set(askers.map(({ scope = ROOT_SCOPE }) => scope))
      return [...scopes].map((scope) => lookup.visible(givers, scope).length > 0)
    })
    return answers.length > 0 ? answers.every(Boolean) : undefined
  }

  /**
   * Whether the file is in a library of Nest modules, and only the applications that use the library register the key.
   * The library cannot import their modules.
   */
  isSuppliedByHost(key: string, file: string): boolean {
    const placed = this.byKey().get(key) ?? []
    const packageOf = (path: string): string => this.project.packageOf(path).folder
    const isInHost = ({ graph, registration: { at } }: Placed): boolean =>
      graph.framework === 'nest' &&
      at !== undefined &&
      packageOf(at.file) === packageOf(graph.at.file) &&
      packageOf(at.file) !== packageOf(file)
    return placed.length > 0 && placed.every(isInHost)
  }

  /** Whether the key's provider needs one of these providers, or its module imports theirs, directly or not. */
  dependsOn(key: string, users: readonly Provider[]): boolean {
    const index = this.byKey()
    const reached = new Set(index.get(key)?.map(({ registration }) => registration.provider))
    for (const provider of reached) {
      const keys = [...provider.needs.map((need) => need.key.id), ...this.tokensLookedUpBy(provider)]
      for (const { registration } of keys.flatMap((it) => index.get(it) ?? [])) reached.add(registration.provider)
    }
    const ids = new Set(users.map(({ id }) => id))
    return [...reached].some(({ id }) => ids.has(id)) || (index.get(key) ?? []).some((it) => importsModuleOf(it, ids))
  }

  /** A look-up in a method is no edge of the graph, but would become one if it were injected. It is found by its text. */
  private tokensLookedUpBy(provider: Provider): readonly string[] {
    let tokens = this.lookedUp.get(provider)
    if (!tokens) {
      const module = provider.kind === 'class' && provider.at ? this.project.module(provider.at.file) : undefined
      const owner = module?.syntax.statements
        .filter(ts.isClassDeclaration)
        .find(({ name }) => name?.text === provider.label)
      tokens = [...(owner?.getText(module?.syntax) ?? '').matchAll(LOOK_UP_CALL)].map(([, name = '']) => name)
      this.lookedUp.set(provider, tokens)
    }
    return tokens
  }

  /** A provider of the type, in a graph that has one of these. */
  providerBeside(users: readonly Provider[], symbol: string): Provider | undefined {
    const own = new Set(users.flatMap((user) => this.graphsOf.get(user) ?? []))
    return this.bySymbol.get(symbol)?.find((other) => this.graphsOf.get(other)?.some((graph) => own.has(graph)))
  }
}

function importsModuleOf({ graph, registration }: Placed, providerIds: ReadonlySet<string>): boolean {
  if (graph.framework !== 'nest') return false
  const sees = new Map(graph.scopes.map((scope) => [scope.id, scope.sees]))
  const imported = new Set(sees.get(registration.scope ?? ''))
  for (const scope of imported) for (const next of sees.get(scope) ?? []) imported.add(next)
  return graph.registrations.some(
    ({ provider, scope, visibleIn = [] }) =>
      providerIds.has(provider.id) &&
      scope !== registration.scope &&
      [scope, ...visibleIn].some((it) => imported.has(it ?? '')),
  )
}
