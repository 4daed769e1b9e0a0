import { ts } from 'ts-morph'
import { isStory, purposeOf } from '../../../heuristics/file-purpose.js'
import { compareText } from '../../../snapshot/paths.js'
import { cached, groupBy, innerMap } from '../../../util/collections.js'
import { once } from '../../../util/once.js'
import { reachableFrom } from '../../../util/reachable.js'
import { specifierOf } from '../../frontend/module-index.js'
import type { ImportTarget, Project, Site } from '../../frontend/project.js'
import { outermost } from '../../frontend/symbols/resolved-symbol.js'
import { countBefore } from '../../frontend/syntax.js'
import type { Call } from './call-sites.js'

const EXPORTS = /^\s*export\s+(?!\{\s*\}|type\b|interface\b)|\bmodule\.exports\b|^\s*exports\.\w+\s*=/m
const LOADERS =
  /\b(readdir(Sync)?|globSync|globby|fast-glob|[aA]uto[lL]oad\w*|require\.context|import\.meta\.glob|loadControllers|require-(all|dir)\w*)\b|['"]glob['"]|\*\*?\/\*[.\w]/
/** A statement at the top level that starts something: `main()`, `app.start()`, `app.listen(80)`. */
const STARTS = /^(void |await )?(new )?[\w$]+(\(\))?(\.[\w$]+)*\(\)(;|\.|$)|^\w.*\.listen\(|\brequire\.main\b/m
const STANDALONE = /^#!|^import ['"]reflect-metadata/m
const RE_EXPORTS = /\bexport\s*(\*|\{|default\b|=)|\bexports\b/
const CRADLE = /\.cradle\b/

/** The files of one npm package from which wiring can start: nothing imports them. */
export interface Entries {
  /** They export nothing, or start something, so they are there to be run. Those that import most come first. */
  readonly scripts: readonly string[]
  /** Something outside may load them: a host, a glob, or a user of the package. */
  readonly exporters: readonly string[]
}

/**
 * The files that import a library, directly or through other files, and the imports between them. Nothing is parsed.
 */
export class WiringFiles {
  private readonly files: Set<string>
  private readonly closures = new Map<string, ReadonlySet<string>>()
  private readonly calls = new Map<string, Map<string, readonly Call[]>>()
  private readonly loads = new Map<string, readonly string[]>()
  private readonly identifiers = new Map<string, Map<string, readonly Site<ts.Identifier>[]>>()
  private readonly users = new Map<string, ReadonlySet<string>>()
  private readonly sources = once(() => new Set(this.project.sourceFiles))
  private readonly tested = new Map<RegExp, Map<string, boolean>>()

  constructor(
    private readonly project: Project,
    packages: readonly string[],
  ) {
    const usesLibrary = (path: string): boolean =>
      project.importsOf(path).some((target) => target.kind === 'package' && packages.includes(target.package))
    this.files = new Set(project.sourceFiles.filter((path) => isShipped(path) && usesLibrary(path)))
    for (const path of this.files)
      for (const importer of project.importersOf(path)) if (isShipped(importer)) this.files.add(importer)
  }

  get paths(): string[] {
    return [...this.files].sort(compareText)
  }

  has(path: string): boolean {
    return this.files.has(path)
  }

  entriesByPackage(): Entries[] {
    const all = this.entries()
    const exporting = new Set(this.project.filesMatching(EXPORTS, all))
    const starting = new Set(this.project.filesMatching(STARTS, [...exporting]))
    const size = (path: string): number => this.closureOf([path]).size
    return [...groupBy(all, (path) => this.project.packageOf(path).folder).values()].map((entries) => ({
      scripts: entries.filter((path) => !exporting.has(path) || starting.has(path)).sort((a, b) => size(b) - size(a)),
      exporters: entries.filter((path) => exporting.has(path)),
    }))
  }

  /** Some files, and all that they import. */
  closureOf(entries: readonly string[]): ReadonlySet<string> {
    const id = entries.join('\n')
    const known = this.closures.get(id)
    if (known) return known
    const closure = new Set(entries)
    for (const path of closure)
      for (const target of this.project.importsOf(path)) if (target.kind === 'file') closure.add(target.path)
    this.closures.set(id, closure)
    return closure
  }

  /** The wiring files that running some files may load. Unlike `closureOf`, it leaves out what is imported only for its types. */
  loadedFrom(entries: readonly string[]): ReadonlySet<string> {
    return reachableFrom(entries, (path) => cached(this.loads, path, () => this.loadedBy(path)))
  }

  /** The calls in some files to a function or method of a name. A file is parsed only if its text shows such a call. */
  callsIn(paths: readonly string[], name: RegExp): Call[] {
    const known = innerMap(this.calls, name.source)
    const pattern = new RegExp(`(?<![\\w$])(?:${name.source})(?=\\s*(?:[<(]|\\?\\.\\(|!\\())`, 'g')
    return paths.flatMap((path) => cached(known, path, () => this.identifiersMatching(path, pattern).flatMap(callOf)))
  }

  /** The identifiers in a file that have a name. */
  identifiersIn(path: string, name: string): readonly Site<ts.Identifier>[] {
    return cached(innerMap(this.identifiers, name), path, () => {
      if (!this.project.textOf(path).includes(name)) return []
      const pattern = new RegExp(`${name.replace(/\W/g, '\\$&')}(?![\\w$])`, 'g')
      return this.identifiersMatching(path, pattern).filter(({ node }) => node.text === name)
    })
  }

  /** Those of some files whose text reads awilix's `cradle` from something. */
  mentioningCradle(paths: Iterable<string>): string[] {
    return [...paths].filter((path) => this.matches(CRADLE, path))
  }

  /** The files that can use a declaration of a file: itself, and those that import it or a file that may re-export it. */
  usersOf(path: string): ReadonlySet<string> {
    const handsOn = (file: string): boolean => file === path || this.matches(RE_EXPORTS, file)
    return cached(this.users, path, () =>
      reachableFrom([path], (file) => (handsOn(file) ? this.project.importersOf(file) : [])),
    )
  }

  /** The imports in the text include the dynamic ones, so each dropped statement takes away only one mention. */
  private loadedBy(path: string): string[] {
    const { project } = this
    const wiringPath = (target: ImportTarget): string[] =>
      target.kind === 'file' && this.files.has(target.path) ? [target.path] : []
    const mentions = project.importsOf(path).flatMap(wiringPath)
    const module = mentions.length > 0 ? project.module(path) : undefined
    if (!module) return mentions
    for (const statement of module.syntax.statements) {
      const specifier = specifierOf(statement)
      const [target = ''] = specifier === undefined ? [] : wiringPath(project.resolveImport(path, specifier))
      const index = mentions.indexOf(target)
      if (index >= 0 && !project.isEmitted(module, statement)) mentions.splice(index, 1)
    }
    return mentions
  }

  /** The identifiers at which a pattern matches the text. A file with no match is not parsed. */
  private identifiersMatching(path: string, pattern: RegExp): Site<ts.Identifier>[] {
    const found: Site<ts.Identifier>[] = []
    for (const { index } of this.project.textOf(path).matchAll(pattern)) {
      const module = this.project.module(path)
      const node = module?.identifiers[countBefore(module.identifiers, index)]
      if (module && node && node.end - node.text.length === index) found.push({ module, node })
    }
    return found
  }

  /** Whether a script shows that it is run on its own, and not loaded by another. */
  isStandalone(path: string): boolean {
    return this.matches(STANDALONE, path) && this.matches(STARTS, path) && !this.matches(EXPORTS, path)
  }

  /** Whether the text of a program shows that it may load files by listing folders. */
  listsFiles(entry: string): boolean {
    return [...this.closureOf([entry])].some((path) => this.sources().has(path) && this.matches(LOADERS, path))
  }

  /** The programs of a repository share most of their files, so each is searched once for a pattern. */
  private matches(pattern: RegExp, path: string): boolean {
    return cached(innerMap(this.tested, pattern), path, () => pattern.test(this.project.textOf(path)))
  }

  private entries(): string[] {
    const sorted = this.paths
    const entries = sorted.filter((path) => {
      const importers = this.project.importersOf(path).filter((other) => other !== path && this.files.has(other))
      // An executable is run on its own, even if other files take types from it.
      const isExecutable = this.project.textOf(path).startsWith('#!')
      return importers.every((importer) => isExecutable && !this.loadedBy(importer).includes(path))
    })
    // Files that import each other in a ring, and that nothing else imports, still have an entry among them.
    const covered = new Set(this.closureOf(entries))
    const depth = (path: string): number => path.split('/').length
    for (const path of sorted.filter((one) => !covered.has(one)).sort((a, b) => depth(a) - depth(b))) {
      if (covered.has(path)) continue
      const closure = this.closureOf([path])
      const isTop = this.project
        .importersOf(path)
        .every((importer) => closure.has(importer) || !this.files.has(importer))
      if (!isTop) continue
      entries.push(path)
      for (const reached of closure) covered.add(reached)
    }
    return entries
  }
}

/** The call whose callee an identifier names, if there is one. */
function callOf({ module, node: name }: Site<ts.Identifier>): Call[] {
  const callee = outermost(ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name)
  const node = callee.parent
  return (ts.isCallExpression(node) || ts.isNewExpression(node)) && node.expression === callee ? [{ module, node }] : []
}

/** Tests build containers of their own, from parts and mocks. */
export function isShipped(path: string): boolean {
  return purposeOf(path) !== 'test' && !isStory(path)
}
