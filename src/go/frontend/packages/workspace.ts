import { compareText } from '../../../snapshot/paths.js'
import type { Snapshot } from '../../../snapshot/snapshot.js'
import { append } from '../../../util/collections.js'
import type { GoModule, GoModules } from '../modules/modules.js'
import { remembered } from '../types/lazy.js'
import type { GoProgram, GoText } from './model.js'
import { Program, type OwningWorkspace } from './program.js'
import { foldersInScope, SKIPPED } from './scope.js'
import type { TextCache } from './texts.js'

export class Workspace implements OwningWorkspace {
  readonly folders: readonly string[]
  private readonly views = new Map<string, GoProgram>()
  private readonly byFolder = new Map<string, readonly GoText[]>()
  private readonly requests = new Map<string, () => void>()
  private readonly requested = new Set<string>()
  #importers: Map<string, GoText[]> | undefined

  /** `path` is the folder or file that is checked. */
  constructor(
    readonly snapshot: Snapshot,
    readonly modules: GoModules,
    readonly texts: TextCache,
    path: string,
    isDiLibrary: (importPath: string) => boolean,
  ) {
    this.folders = foldersInScope(this, path, isDiLibrary)
  }

  textsIn(folder: string): readonly GoText[] {
    return remembered(this.byFolder, folder, () =>
      this.modules.inFolder(folder).files.map((ref) => this.texts.of(ref, 'repository')),
    )
  }

  textsImporting(path: string | ((importPath: string) => boolean)): readonly GoText[] {
    const importers = (this.#importers ??= this.indexImports())
    const paths = typeof path === 'string' ? [path] : [...importers.keys()].filter((candidate) => path(candidate))
    const found = new Set<GoText>()
    for (const match of paths) for (const text of importers.get(match) ?? []) found.add(text)
    return [...found].sort((a, b) => compareText(a.path, b.path))
  }

  view({ tags, tests = false }: { readonly tags: readonly string[]; readonly tests?: boolean }): GoProgram {
    const key = JSON.stringify([[...new Set(tags)].sort(), tests])
    return remembered(this.views, key, () => new Program(this, tags, tests))
  }

  requestDownload(importPath: string, module: GoModule): void {
    const key = JSON.stringify([importPath, module.folder])
    if (!this.requested.has(key))
      this.requests.set(key, () => this.modules.find(importPath, module, { download: true }))
    this.requested.add(key)
  }

  /**
   * Downloads the modules that were requested, and returns whether there were any. Earlier views are then out of date,
   * even after a failure, because the failure becomes the reason that they report.
   */
  downloadRequested(): boolean {
    if (this.requests.size === 0) return false
    for (const download of this.requests.values()) download()
    this.requests.clear()
    this.views.clear()
    return true
  }

  private indexImports(): Map<string, GoText[]> {
    const importers = new Map<string, GoText[]>()
    for (const folder of this.folders) {
      for (const text of this.textsIn(folder)) {
        if (!SKIPPED.test(text.name)) for (const { path } of text.header.imports) append(importers, path, text)
      }
    }
    return importers
  }
}
