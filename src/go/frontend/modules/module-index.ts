import { folderOf, foldersUpFrom } from '../../../snapshot/paths.js'
import type { Snapshot } from '../../../snapshot/snapshot.js'
import type { UnreadableFile } from '../../../model/analysis.js'
import { cached, groupBy } from '../../../util/collections.js'
import type { PlacedModFile } from './build-list.js'
import { guessModulePath } from './guess-module.js'
import { parseModFile, type ModFile } from './mod-file.js'
import { isGoFile } from './source.js'

export interface GoModule extends PlacedModFile {
  readonly path: string
}

function moduleAt(folder: string, path: string, file: ModFile): GoModule {
  return { folder, path, file: { ...file, module: path } }
}

function isVendored(file: string): boolean {
  return file.startsWith('vendor/') || file.includes('/vendor/')
}

/** Which module each folder belongs to. Code with no `go.mod` above it is one module at the root. */
export class ModuleIndex {
  readonly all: readonly GoModule[]
  readonly unreadable: UnreadableFile[] = []
  private readonly byFolder = new Map<string, GoModule>()
  private readonly owners = new Map<string, GoModule>()
  private readonly byPath: Map<string, GoModule[]>
  private readonly topModule: GoModule

  constructor(private readonly snapshot: Snapshot) {
    for (const file of snapshot.files) {
      if ((file === 'go.mod' || file.endsWith('/go.mod')) && !isVendored(file)) this.readModule(file)
    }
    const declaredRoot = this.byFolder.get('')
    const loose = declaredRoot ? [] : snapshot.files.filter((file) => this.isLoose(file))
    this.topModule = declaredRoot ?? moduleAt('', guessModulePath(snapshot, loose), parseModFile(''))
    this.all = [...(loose.length > 0 ? [this.topModule] : []), ...this.byFolder.values()]
    this.byPath = groupBy(this.all, (module) => module.path)
  }

  moduleOf(folder: string): GoModule {
    return cached(this.owners, folder, () => this.declaredModuleOf(folder) ?? this.topModule)
  }

  onlyModuleNamed(path: string): GoModule | undefined {
    const modules = this.byPath.get(path)
    return modules?.length === 1 ? modules[0] : undefined
  }

  private declaredModuleOf(folder: string): GoModule | undefined {
    for (const above of foldersUpFrom(folder)) {
      const module = this.byFolder.get(above)
      if (module) return module
    }
    return undefined
  }

  private isLoose(file: string): boolean {
    return isGoFile(file) && !isVendored(file) && !this.declaredModuleOf(folderOf(file))
  }

  private readModule(path: string): void {
    const content = this.snapshot.read(path)
    const file = parseModFile(content.ok ? content.text : '')
    const [fault] = content.ok ? file.errors : [{ line: 1, message: content.reason }]
    if (fault) this.unreadable.push({ at: { file: path, line: fault.line, column: 1 }, reason: fault.message })
    const folder = folderOf(path)
    if (file.module !== undefined) this.byFolder.set(folder, moduleAt(folder, file.module, file))
    // An empty go.mod is the usual way to cut a folder out of the module above it.
    else if (folder !== '') this.byFolder.set(folder, moduleAt(folder, `_/${folder}`, file))
  }
}
