import type { GoProgram } from '../../go/packages/model.js'
import { lineOf } from '../../go/syntax/position.js'
import type { FuncObject } from '../../go/types/model.js'
import { folderOf } from '../../snapshot/paths.js'
import { append, uniqueBy } from '../../wiring/collections.js'
import type { Graph, Provider, Root } from '../../wiring/model.js'
import type { Wiring } from '../../wiring/wiring.js'

/** What the adapters found, arranged for the questions that the usage rules ask. */
export class Graphs {
  private readonly graphs: readonly Graph[]
  private readonly roots: readonly Root[]
  private readonly bySymbol = new Map<string, Provider[]>()
  private readonly members = new Map<Graph, ReadonlySet<string>>()
  private readonly units: ReadonlySet<string>
  /** The declared functions of this repository that some graph has as providers. */
  readonly providerFunctions = new Map<FuncObject, Provider>()

  /** Graphs that only tests build say nothing about the application. */
  constructor(
    private readonly program: GoProgram,
    wirings: readonly Wiring[],
  ) {
    this.roots = wirings.flatMap((wiring) => wiring.roots).filter((root) => root.purpose !== 'test')
    const owned = [...this.roots, ...wirings.flatMap((wiring) => wiring.sets ?? [])]
    this.units = new Set(owned.map((graph) => graph.unit))
    this.graphs = [...owned, ...wirings.flatMap((wiring) => wiring.fragments ?? [])]
    const providers = new Map<string, Provider>()
    for (const graph of this.graphs)
      for (const { provider } of graph.registrations) providers.set(provider.id, provider)
    for (const provider of providers.values()) this.add(provider)
  }

  private add(provider: Provider): void {
    if (provider.kind === 'entry' || provider.kind === 'built-in') return
    for (const { symbol } of provider.gives) if (symbol !== undefined) append(this.bySymbol, symbol, provider)
    const { at } = provider
    const file = at && provider.kind === 'function' ? this.program.fileAt(at.file) : undefined
    const func = file?.objects.find(
      (object) => object.kind === 'func' && lineOf(file.header, object.ident.pos) === at?.line,
    )
    if (func?.kind === 'func') this.providerFunctions.set(func, provider)
  }

  provides(symbol: string): boolean {
    return this.bySymbol.has(symbol)
  }

  get symbols(): Iterable<string> {
    return this.bySymbol.keys()
  }

  isWired(modulePath: string): boolean {
    return this.units.has(modulePath)
  }

  /** Another provider, in a graph that has this one, which gives the type. */
  providerBeside(provider: Provider, symbol: string): Provider | undefined {
    const others = this.bySymbol.get(symbol)?.filter(({ id }) => id !== provider.id) ?? []
    if (others.length === 0) return undefined
    const shared = this.graphs.map((graph) => this.membersOf(graph)).filter((ids) => ids.has(provider.id))
    return others.find((other) => shared.some((ids) => ids.has(other.id)))
  }

  private membersOf(graph: Graph): ReadonlySet<string> {
    const ids = this.members.get(graph) ?? new Set(graph.registrations.map(({ provider }) => provider.id))
    this.members.set(graph, ids)
    return ids
  }

  /** Wire's injectors, as they were written. */
  injectors(): FuncObject[] {
    const { workspace, tags } = this.program
    const written = workspace.view({ tags: [...tags, 'wireinject'] })
    return uniqueBy(this.roots, ({ name, at }) => `${folderOf(at.file)} ${name}`)
      .filter((root) => root.framework === 'wire')
      .map((root) => written.packageIn(folderOf(root.at.file))?.lookup(root.name))
      .filter((object) => object?.kind === 'func')
  }
}
