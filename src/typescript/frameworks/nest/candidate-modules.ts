import type { Key } from '../../../model/graph.js'
import { cached } from '../../../util/collections.js'
import { once } from '../../../util/once.js'
import type { NestContext } from './context.js'
import type { ModuleDefinition } from './definition.js'
import { dynamicModulesOf, moduleClassesIn } from './module-classes.js'
import type { ModuleReader } from './modules.js'

/** Searches the whole repository for modules, whether an application imports them or not. */
export class CandidateModules {
  private readonly moduleFiles = once(() => this.nest.project.filesMatching(/@Module\b/))
  private readonly filesByName = new Map<string, ReadonlySet<string>>()
  private readonly byFile = new Map<string, readonly ModuleDefinition[]>()

  constructor(
    private readonly nest: NestContext,
    private readonly modules: ModuleReader,
  ) {}

  /** The modules that might provide a key: those declared in the host's file, or in one that names the key. */
  naming(key: Key, host: ModuleDefinition): ModuleDefinition[] {
    const name = key.declaredAt && /\w+/.exec(key.label)?.[0]
    return this.moduleFiles()
      .filter((path) => path === host.at.file || (name && this.filesNaming(name).has(path)))
      .flatMap((path) => this.declaredIn(path))
  }

  private filesNaming(name: string): ReadonlySet<string> {
    const search = (): readonly string[] =>
      this.nest.project.filesMatching(new RegExp(`\\b${name}\\b`), this.moduleFiles())
    return cached(this.filesByName, name, () => new Set(search()))
  }

  private declaredIn(path: string): readonly ModuleDefinition[] {
    const { nest, modules } = this
    return cached(this.byFile, path, () =>
      moduleClassesIn(nest, [path]).flatMap((value) => {
        const bare = modules.read(value, value)
        return [...(bare ? [bare] : []), ...dynamicModulesOf(nest, modules, value)]
      }),
    )
  }
}
