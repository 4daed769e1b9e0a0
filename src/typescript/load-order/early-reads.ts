import { ts } from 'ts-morph'
import { cached, uniqueBy } from '../../util/collections.js'
import { stronglyConnectedComponents } from '../../util/components.js'
import type { Output, Project, Site, SourceModule } from '../frontend/project.js'
import { type EntryFiles, entryFilesOf } from './entry-files.js'
import { type EarlyResult, readAt, resultBeforeDeclaration, type Route, statementOf } from './routes.js'
import { Timeline } from './timeline.js'
import type { WiringRead } from './wiring-reads.js'

/** A read that comes before its declaration has run. */
export interface EarlyRead {
  readonly read: WiringRead
  readonly result: EarlyResult
  /** The imports that are waiting when it happens, from the entry file's onwards. Empty within one file. */
  readonly chain: readonly Site[]
  /** It happens from every entry file, and no bundler or unreadable import could change the order. */
  readonly isCertain: boolean
}

/** Decides which reads come too early. Timelines are worked out only for reads that an import cycle could affect. */
export class EarlyReads {
  private readonly timelines = new Map<string, Timeline>()
  private readonly entries = new Map<string, EntryFiles>()
  /** For each file that has been looked at, the cycle of imports that it is in. Type imports count here. */
  private readonly cycles = new Map<string, readonly string[] | undefined>()

  constructor(private readonly project: Project) {}

  /** `home` is the file that creates the application or the container. */
  check(read: WiringRead, home: string): EarlyRead | undefined {
    const { route, site } = read
    if (!route.imported) return this.withinFile(read, home)
    if (!this.crossesCycle(site.module, route)) return undefined
    const { modules, isGuess } = this.entriesOf(home)
    const outcomes = modules.flatMap((entry) => this.fromEntry(read, entry))
    const early = outcomes.find((outcome) => outcome !== undefined)
    return early && { ...early, isCertain: !isGuess && outcomes.every((outcome) => outcome?.isCertain) }
  }

  /** The files that the imports of an application lead to. Those that import only types are followed too. */
  filesAround(home: string): string[] {
    const paths = new Set([home])
    for (const path of paths) for (const next of this.importedBy(path)) paths.add(next)
    return [...paths]
  }

  /** Whether the statement that makes a read runs, from every entry file and in every kind of output. */
  surelyRuns({ site, calledAt }: WiringRead, home: string): boolean {
    const { module, node } = calledAt ?? site
    return this.entriesOf(home).modules.every((entry) =>
      this.outputsOf(entry.path, site).every(
        (output) => this.timelineOf(entry, output).endOf({ module, node: statementOf(node) }) !== undefined,
      ),
    )
  }

  private withinFile(read: WiringRead, home: string): EarlyRead | undefined {
    const { route, isDeferred } = read
    const site = read.calledAt ?? read.site
    if (site.module !== route.declaration.module) return undefined
    const { node } = route.declaration
    const isHoisted = ts.isFunctionDeclaration(node) || ts.isEnumDeclaration(node)
    if (isDeferred || isHoisted || statementOf(node).pos <= statementOf(site.node).pos) return undefined
    const results = this.outputsOf(home, site).map((output) => harmOf(read, resultBeforeDeclaration(route, output)))
    const result = agreed(results)
    return result && { read, result, chain: [], isCertain: true }
  }

  /** Empty if the entry never loads the file. Otherwise the read must fail in every output that the build may write. */
  private fromEntry(read: WiringRead, entry: SourceModule): (EarlyRead | undefined)[] {
    const { route, isDeferred, calledAt } = read
    const site = calledAt ?? read.site
    const statement = { module: site.module, node: statementOf(site.node) }
    const results: (EarlyResult | undefined)[] = []
    let chain: readonly Site[] | undefined
    let isCertain = true
    for (const output of this.outputsOf(entry.path, site)) {
      const timeline = this.timelineOf(entry, output)
      const time = timeline.endOf(statement)
      if (time === undefined) return []
      const result = harmOf(read, readAt(route, isDeferred ? Infinity : time, timeline))
      if (!result) return [undefined]
      results.push(result)
      chain ??= [...timeline.chainTo(site.module.path), ...(calledAt ? [calledAt] : [])]
      isCertain &&= timeline.isCertainAt(time)
    }
    const result = agreed(results)
    return [result && { read, result, chain: chain ?? [], isCertain }]
  }

  /** A workspace package may be built in another way than the application that loads it. */
  private outputsOf(entry: string, { module }: Site): Output[] {
    const outputs = [entry, module.path].flatMap((path) => this.project.settingsOf(path).outputs)
    return uniqueBy(outputs, (output) => JSON.stringify(output))
  }

  private timelineOf(entry: SourceModule, output: Output): Timeline {
    const id = `${entry.path}\n${JSON.stringify(output)}`
    let timeline = this.timelines.get(id)
    if (!timeline) this.timelines.set(id, (timeline = new Timeline(this.project, entry, output)))
    return timeline
  }

  /** An imported file has always finished by the time that it is used, unless it imports its importer in turn. */
  private crossesCycle(reader: SourceModule, { reExports, declaration }: Route): boolean {
    if (!this.cycles.has(reader.path)) this.findCycles(reader.path)
    const cycles = [reader, ...reExports.map(({ module }) => module), declaration.module].map(({ path }) =>
      this.cycles.get(path),
    )
    return cycles.some((cycle, index) => cycle !== undefined && cycle === cycles[index + 1])
  }

  private findCycles(start: string): void {
    const visited: string[] = []
    const found = stronglyConnectedComponents([start], (path) => {
      visited.push(path)
      return this.importedBy(path).filter((next) => !this.cycles.has(next))
    })
    for (const path of visited) this.cycles.set(path, undefined)
    for (const cycle of found) for (const path of cycle) this.cycles.set(path, cycle)
  }

  private importedBy(path: string): string[] {
    return this.project.importsOf(path).flatMap((target) => (target.kind === 'file' ? [target.path] : []))
  }

  private entriesOf(home: string): EntryFiles {
    return cached(this.entries, home, () => entryFilesOf(this.project, home))
  }
}

/** A type that is only recorded, and not used as the token, does no harm by being undefined. */
function harmOf({ isValueUsed }: WiringRead, result: EarlyResult | undefined): EarlyResult | undefined {
  return result === 'undefined' && !isValueUsed ? undefined : result
}

/** A ReferenceError is claimed only if every output throws one. */
function agreed(results: readonly (EarlyResult | undefined)[]): EarlyResult | undefined {
  if (results.length === 0 || results.includes(undefined)) return undefined
  return results.includes('undefined') ? 'undefined' : 'throws'
}
