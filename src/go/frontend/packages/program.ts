import { folderOf } from '../../../snapshot/paths.js'
import type { AbsentPackage, GoFileRef, GoModule, PackageSource } from '../modules/modules.js'
import { buildTags, type BuildTags } from '../syntax/constraints.js'
import { remembered } from '../types/lazy.js'
import type { GoFile, GoPackage, GoWorkspace, MissingPackage } from './model.js'
import { guessPackageName } from './package-name.js'
import { Package, type PackageView } from './package.js'
import type { ParsedText, TextCache } from './texts.js'

/** What a view needs of its workspace. */
export interface OwningWorkspace extends GoWorkspace {
  readonly texts: TextCache
  requestDownload(importPath: string, module: GoModule): void
}

export class Program implements PackageView {
  readonly buildTags: BuildTags
  depth = 0
  private readonly bySource = new Map<string, Package>()
  private readonly byFolder = new Map<string, readonly Package[]>()
  private readonly imported = new Map<GoModule, Map<string, GoPackage | MissingPackage>>()
  private readonly importers = new Map<string, readonly GoFile[]>()
  private readonly byPath = new Map<string, GoFile | undefined>()
  #packages: readonly GoPackage[] | undefined

  constructor(
    readonly workspace: OwningWorkspace,
    readonly tags: readonly string[],
    readonly tests: boolean,
  ) {
    this.buildTags = buildTags(tags)
  }

  get packages(): readonly GoPackage[] {
    return (this.#packages ??= this.workspace.folders
      .flatMap((folder) => this.packagesIn(folder))
      .filter((pkg) => pkg.files.length > 0))
  }

  packageIn(folder: string): GoPackage | undefined {
    const [pkg] = this.packagesIn(folder)
    return pkg && pkg.files.length > 0 ? pkg : undefined
  }

  fileAt(path: string): GoFile | undefined {
    return remembered(this.byPath, path, () => {
      for (const pkg of this.packagesIn(folderOf(path))) {
        const file = pkg.files.find((candidate) => candidate.path === path)
        if (file) return file
      }
      return undefined
    })
  }

  filesImporting(path: string | ((importPath: string) => boolean)): readonly GoFile[] {
    const find = (): GoFile[] =>
      this.workspace
        .textsImporting(path)
        .map((text) => this.fileAt(text.path))
        .filter((file) => file !== undefined)
    return typeof path === 'string' ? remembered(this.importers, path, find) : find()
  }

  textOf(ref: GoFileRef, origin: PackageSource['kind']): ParsedText {
    return this.workspace.texts.of(ref, origin)
  }

  importFrom(path: string, module: GoModule): GoPackage | MissingPackage {
    const known = remembered(this.imported, module, () => new Map<string, GoPackage | MissingPackage>())
    return remembered(known, path, () => {
      const source = this.workspace.modules.find(path, module)
      return source.kind === 'absent' ? this.missing(source, module) : this.packageOf(source, module, false)
    })
  }

  private packagesIn(folder: string): readonly Package[] {
    return remembered(this.byFolder, folder, () => {
      const { modules } = this.workspace
      const source = modules.inFolder(folder)
      const variants = this.tests ? [false, true] : [false]
      return variants.map((isExternalTest) => this.packageOf(source, modules.moduleOf(folder), isExternalTest))
    })
  }

  private packageOf(source: PackageSource, importer: GoModule, isExternalTest: boolean): Package {
    return remembered(this.bySource, isExternalTest ? `${source.id} test` : source.id, () => {
      const module = source.kind === 'repository' ? this.workspace.modules.moduleOf(source.folder) : importer
      return new Package(this, source, module, isExternalTest)
    })
  }

  private missing(absent: AbsentPackage, module: GoModule): MissingPackage {
    const { importPath: path, reason, remedy, inRepository } = absent
    const request = absent.downloadable ? (): void => this.workspace.requestDownload(path, module) : undefined
    const unresolved = { reason, remedy, absentPackage: path, request }
    return { kind: 'missing', path, name: guessPackageName(path), inRepository, unresolved }
  }
}
