import { purposeOf } from '../../typescript/file-roles.js'
import { excerpt, locate, type Site } from '../../typescript/project.js'
import { groupBy } from '../../wiring/collections.js'
import type { Graph, Key, Root } from '../../wiring/model.js'
import { resolve } from '../../wiring/resolve.js'
import { adviceFor } from './advice.js'
import type { ModuleDefinition } from './definition.js'
import { forgottenExports } from './forgotten-exports.js'
import { assemble, SEMANTICS } from './graph.js'
import { moduleClassesIn } from './module-classes.js'
import type { ModuleReader } from './modules.js'
import { placeModules } from './placement.js'
import { READABLE_SOURCE, type Reader, whyUnknown } from './reader.js'
import { scopeMismatches } from './request-scope.js'
import { findStarts, type Start } from './starts.js'

/** These hand out providers that no constructor names. */
const LOOK_UP_TOKENS = /^@nestjs\/core#(ModuleRef|DiscoveryService|ModulesContainer|LazyModuleLoader)$/
const LOOK_UP_CALL = /\.(get|resolve|select)\s*(<[^>]*>)?\(\s*[A-Z]/

/** One root for each module that an application starts from, however often it is started. */
export class RootReader {
  /** Every module that some root includes. */
  private readonly included = new Set<ModuleDefinition>()

  constructor(
    private readonly reader: Reader,
    private readonly modules: ModuleReader,
  ) {}

  read(): Root[] {
    const starts = findStarts(this.reader).map((start) => ({
      ...start,
      definition: this.modules.read(start.module.value, start.module.site ?? start.site),
    }))
    const roots = [...groupBy(starts, (start) => start.definition ?? start).values()].map((same) => {
      const start = same.find(({ site }) => purposeOf(site.module.path) === 'application') ?? same[0]
      if (!start.definition) return this.unreadRoot(start)
      const isLookedUp = same.some(({ site }) => LOOK_UP_CALL.test(site.module.syntax.text))
      const graph = this.graphOf(
        start.definition,
        same.some(({ servesHttp }) => servesHttp),
        isLookedUp,
      )
      return this.rootAt(start.site, start.definition.key.label, graph)
    })
    return [...roots, ...this.unstartedRoots()]
  }

  /** An `AppModule` that no code in sight starts is started by a package, which may add global modules of its own. */
  private unstartedRoots(): Root[] {
    const { reader } = this
    const includedIds = new Set([...this.included].map(({ key }) => key.id))
    return moduleClassesIn(reader, reader.project.filesMatching(/class AppModule\b/)).flatMap((value) => {
      const definition =
        value.name === 'AppModule' && !includedIds.has(value.id) ? this.modules.read(value, value) : undefined
      if (!definition) return []
      const graph = this.graphOf(definition, true, true)
      const reason = `the code that starts ${value.name} was not found, and may add global modules`
      const remedy = 'Pass it to `NestFactory` in source that is in the repository.'
      const gap = { reason, remedy, at: definition.at, supplies: 'foreign', onlyIfNeeded: true } as const
      return [this.rootAt(value, value.name, { ...graph, gaps: [...graph.gaps, gap] })]
    })
  }

  private graphOf(definition: ModuleDefinition, servesHttp: boolean, isLookedUp: boolean): Graph {
    for (const module of placeModules(definition).keys()) this.included.add(module)
    const assembly = assemble(this.reader, definition, servesHttp)
    const { graph } = assembly
    const resolution = resolve(graph)
    const hidesUses =
      isLookedUp ||
      graph.registrations.some(({ provider }) => provider.needs.some(({ key }) => LOOK_UP_TOKENS.test(key.id)))
    const hasController = [...assembly.origins.values()].some(({ member }) => member.provider.gives.length === 0)
    return {
      ...graph,
      semantics: { ...graph.semantics, unused: hidesUses || !hasController ? 'silent' : 'notice' },
      problems: [
        ...graph.problems,
        ...scopeMismatches(assembly, resolution),
        ...forgottenExports(assembly, resolution),
      ],
      advice: adviceFor(this.reader, assembly, resolution.missing, (key) => this.modulesNaming(key)),
    }
  }

  /** The modules, in the application or not, whose files mention a key. */
  private modulesNaming({ label, declaredAt }: Key): ModuleDefinition[] {
    if (!declaredAt || !/^\w+$/.test(label)) return []
    const { project } = this.reader
    const declaring = new Set(project.filesMatching(/@Module\b/))
    const paths = project.filesMatching(new RegExp(`\\b${label}\\b`)).filter((path) => declaring.has(path))
    return moduleClassesIn(this.reader, paths).flatMap((value) => this.modules.read(value, value) ?? [])
  }

  private unreadRoot({ site, module }: Start): Root {
    const gap = {
      reason: whyUnknown(module, 'the root module'),
      remedy: READABLE_SOURCE,
      at: locate(site),
      supplies: 'anything',
    } as const
    const graph = {
      framework: 'nest',
      semantics: SEMANTICS,
      registrations: [],
      scopes: [],
      gaps: [gap],
      problems: [],
    } as const
    return this.rootAt(site, excerpt(module.site ?? site), graph)
  }

  private rootAt(site: Site, name: string, graph: Graph): Root {
    const { path } = site.module
    return {
      ...graph,
      name,
      at: locate(site),
      unit: this.reader.project.packageOf(path).name,
      purpose: purposeOf(path),
    }
  }
}
