import type { ts } from 'ts-morph'
import type { Snapshot } from '../../snapshot/snapshot.js'
import type { UnreadableFile } from '../../model/analysis.js'
import { append, cached, groupBy } from '../../util/collections.js'
import { Builds } from './builds.js'
import { DerivedFiles } from './derived-files.js'
import { EmittedImports } from './emitted-imports.js'
import { ExportResolver } from './export-resolver.js'
import { ImportResolver } from './import-resolver.js'
import type { ModuleIndex } from './module-index.js'
import { Packages } from './packages.js'
import { type Json, parseJson, type Parser } from './parser.js'
import type {
  NameBinding,
  CompilerSettings,
  ImportTarget,
  Output,
  PackageInfo,
  Project,
  SourceModule,
} from './project.js'
import { filesInScope } from './scope.js'
import { isSourceFile, packageNameOf, type Sources } from './sources.js'
import { plainName } from './syntax.js'
import { TsConfigs } from './tsconfig.js'

/** Captures `list` in `list.push(`. Matching the method first and looking behind is much faster than the reverse. */
const ADDITION = /\.(?:push|unshift)\((?<=([\w$]+)\.\w+\()/g

/**
 * Opens the files that can cause a finding under `path`. `sources` and `parser` outlive the snapshot, so that the base
 * shares the head's work.
 */
export function openProject(snapshot: Snapshot, sources: Sources, parser: Parser, path: string = ''): Project {
  return new SnapshotProject(snapshot, sources, parser, path)
}

class SnapshotProject implements Project {
  readonly sourceFiles: readonly string[]
  private readonly packages: Packages
  private readonly configs: TsConfigs
  private readonly builds: Builds
  private readonly resolver: ImportResolver
  private readonly bindings: ExportResolver
  private readonly emitted = new EmittedImports(this)
  private readonly modules = new Map<string, SourceModule | undefined>()
  private readonly imports = new Map<string, readonly ImportTarget[]>()
  private readonly texts = new Map<string, string>()
  private readonly members = new Map<ts.Node, ReadonlyMap<string | undefined, readonly ts.ClassElement[]>>()
  private readonly searches = new Map<string, readonly string[]>()
  private readonly failures: UnreadableFile[] = []
  private importedPackages: ReadonlySet<string> | undefined
  private adders: Map<string, string[]> | undefined
  private importers: Map<string, string[]> | undefined

  constructor(
    readonly snapshot: Snapshot,
    private readonly sources: Sources,
    private readonly parser: Parser,
    checkedPath: string,
  ) {
    const readJson = (path: string): Json | undefined =>
      snapshot.has(path) ? parseJson(sources.text(snapshot, path)) : undefined
    this.packages = new Packages(snapshot, readJson)
    this.configs = new TsConfigs(snapshot, this.packages, readJson)
    const derived = new DerivedFiles(snapshot, this.configs, (path) => this.textOf(path))
    this.resolver = new ImportResolver(snapshot, this.packages, this.configs)
    const tree = {
      files: snapshot.files.filter((path) => isSourceFile(path) && !derived.includes(path)),
      packages: this.packages,
      resolver: this.resolver,
      textOf: (path: string): string => this.textOf(path),
      specifiersOf: (path: string): readonly string[] => sources.imports(snapshot, path),
    }
    this.sourceFiles = filesInScope(tree, checkedPath)
    this.builds = new Builds(this, this.packages, this.configs, readJson)
    this.bindings = new ExportResolver(this, (path) => this.textOf(path))
  }

  filesMatching(pattern: RegExp, among?: readonly string[]): readonly string[] {
    if (among) return among.filter((path) => pattern.test(this.textOf(path)))
    return cached(this.searches, String(pattern), () => this.filesMatching(pattern, this.sourceFiles))
  }

  importsPackage(name: string): boolean {
    this.importedPackages ??= new Set(
      this.sourceFiles.flatMap((path) => this.sources.imports(this.snapshot, path).map(packageNameOf)),
    )
    return this.importedPackages.has(name)
  }

  importsOf(path: string): readonly ImportTarget[] {
    return cached(this.imports, path, () =>
      this.sources.imports(this.snapshot, path).map((name) => this.resolveImport(path, name)),
    )
  }

  importersOf(path: string): readonly string[] {
    if (!this.importers) {
      this.importers = new Map()
      for (const file of this.sourceFiles) {
        for (const target of this.importsOf(file)) if (target.kind === 'file') append(this.importers, target.path, file)
      }
    }
    return this.importers.get(path) ?? []
  }

  filesAddingTo(name: string): readonly string[] {
    if (!this.adders) {
      this.adders = new Map()
      for (const file of this.sourceFiles) {
        const names = Array.from(this.textOf(file).matchAll(ADDITION), ([, list = '']) => list)
        for (const list of new Set(names)) append(this.adders, list, file)
      }
    }
    return this.adders.get(name) ?? []
  }

  module(path: string): SourceModule | undefined {
    return cached(this.modules, path, () => this.parse(path))
  }

  resolveImport(from: string, specifier: string): ImportTarget {
    return this.resolver.resolve(from, specifier)
  }

  isEmitted(module: SourceModule, statement: ts.Statement, output?: Output): boolean {
    return output ? this.emitted.isEmitted(module, statement, output) : this.emitted.mayBeEmitted(module, statement)
  }

  bindingOf(module: SourceModule, name: string): NameBinding | undefined {
    return this.bindings.bindingOf(module, name)
  }

  exportOf(module: SourceModule, name: string): NameBinding | undefined {
    return this.bindings.export(module, name)
  }

  indexOf(module: SourceModule): ModuleIndex {
    return this.bindings.indexOf(module)
  }

  membersNamed(owner: ts.ClassLikeDeclaration, name: string): readonly ts.ClassElement[] {
    return cached(this.members, owner, () => groupBy(owner.members, (member) => plainName(member.name))).get(name) ?? []
  }

  exportNames(module: SourceModule): readonly string[] {
    return this.bindings.names(module)
  }

  isCommonJs(module: SourceModule): boolean {
    return this.bindings.isCommonJs(module)
  }

  packageOf(path: string): PackageInfo {
    return this.packages.of(path)
  }

  entriesOf({ folder }: PackageInfo): readonly string[] {
    return this.resolver.entriesOf(this.packages.at(folder))
  }

  majorVersionOf(path: string, dependency: string): number | undefined {
    return this.versionOf(path, dependency)?.major
  }

  versionOf(path: string, dependency: string): { major: number; minor: number } | undefined {
    const match = /^(?:npm:.+@)?[\s^~>=v]*(\d+)(?:\.(\d+))?/.exec(this.packages.rangeOf(path, dependency) ?? '')
    return match ? { major: Number(match[1]), minor: Number(match[2] ?? 0) } : undefined
  }

  settingsOf(path: string): CompilerSettings {
    return this.builds.settingsOf(path)
  }

  unreadable(): readonly UnreadableFile[] {
    return this.failures
  }

  textOf(path: string): string {
    let text = this.texts.get(path)
    if (text === undefined) this.texts.set(path, (text = this.sources.text(this.snapshot, path)))
    return text
  }

  private parse(file: string): SourceModule | undefined {
    const content = this.sources.read(this.snapshot, file)
    const parsed = content.ok
      ? this.parser.parse(this.snapshot.contentId(file), file, content.text)
      : { ...content, line: 1, column: 1 }
    if (parsed.ok) return { path: file, syntax: parsed.syntax, identifiers: parsed.identifiers }
    this.failures.push({ at: { file, line: parsed.line, column: parsed.column }, reason: parsed.reason })
    return undefined
  }
}
