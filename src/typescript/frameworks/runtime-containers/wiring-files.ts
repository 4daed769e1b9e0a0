import { ts } from 'ts-morph'
import { isStory, purposeOf } from '../../../heuristics/file-purpose.js'
import { compareText } from '../../../snapshot/paths.js'
import { cached, groupBy } from '../../../util/collections.js'
import { reachableFrom } from '../../../util/reachable.js'
import { specifierOf } from '../../frontend/module-index.js'
import type { ImportTarget, Project, Site } from '../../frontend/project.js'
import { outermost } from '../../frontend/symbols/resolved-symbol.js'
import type { Call } from './call-sites.js'

const EXPORTS = /^\s*export\s+(?!\{\s*\}|type\b|interface\b)|\bmodule\.exports\b|^\s*exports\.\w+\s*=/m
const LOADERS =
  /\b(readdir(Sync)?|globSync|globby|fast-glob|[aA]uto[lL]oad\w*|require\.context|import\.meta\.glob|loadControllers|require-(all|dir)\w*)\b|['"]glob['"]|\*\*?\/\*[.\w]/
/** A statement at the top level that starts something: `main()`, `app.start()`, `app.listen(80)`. */
const STARTS = /^(void |await )?(new )?[\w$]+(\(\))?(\.[\w$]+)*\(\)(;|\.|$)|^\w.*\.listen\(|\brequire\.main\b/m
const STANDALONE = /^#!|^import ['"]reflect-metadata/m
const RE_EXPORTS = /\bexport\s*(\*|\{|default\b|=)|\bexports\b/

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
  private readonly identifiers = new Map<string, readonly Site<ts.Identifier>[]>()
  private readonly users = new Map<string, readonly string[]>()
  private readonly reExports = new Map<string, boolean>()
  private loaders: ReadonlySet<string> | undefined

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
    const exporting = new Set(this.project.filesMatching(EXPORTS))
    const starting = new Set(this.project.filesMatching(STARTS, [...exporting]))
    const size = (path: string): number => this.closureOf([path]).size
    return [...groupBy(this.entries(), (path) => this.project.packageOf(path).folder).values()].map((entries) => ({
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
    const known = this.calls.get(name.source) ?? new Map<string, readonly Call[]>()
    this.calls.set(name.source, known)
    const pattern = new RegExp(`(?<![\\w$])(?:${name.source})(?=\\s*(?:[<(]|\\?\\.\\(|!\\())`, 'g')
    return paths.flatMap((path) => {
      const calls = known.get(path) ?? this.identifiersMatching(path, pattern).flatMap(callOf)
      known.set(path, calls)
      return calls
    })
  }

  /** The identifiers in a file that have a name. */
  identifiersIn(path: string, name: string): readonly Site<ts.Identifier>[] {
    if (!this.project.textOf(path).includes(name)) return []
    return cached(this.identifiers, `${path}\n${name}`, () => {
      const pattern = new RegExp(`${name.replace(/\W/g, '\\$&')}(?![\\w$])`, 'g')
      return this.identifiersMatching(path, pattern).filter(({ node }) => node.text === name)
    })
  }

  /** The files that may use a declaration: those that can import it, and whose text has its name. */
  usersOf(path: string, name: string): readonly string[] {
    return cached(this.users, `${path}\n${name}`, () => {
      const mentions = (file: string): boolean => this.project.textOf(file).includes(name)
      const handsOn = (file: string): boolean =>
        file === path || cached(this.reExports, file, () => RE_EXPORTS.test(this.project.textOf(file)))
      const importers = reachableFrom([path], (file) => (handsOn(file) ? this.project.importersOf(file) : []))
      return [...importers].filter(mentions)
    })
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

  /** Searching the text and descending to each match is many times as fast as a walk over the syntax tree. */
  private identifiersMatching(path: string, pattern: RegExp): Site<ts.Identifier>[] {
    const offsets = Array.from(this.project.textOf(path).matchAll(pattern), ({ index }) => index)
    const module = offsets.length > 0 ? this.project.module(path) : undefined
    if (!module) return []
    return offsets.flatMap((offset) => {
      const node = nodeAt(module.syntax, offset)
      return ts.isIdentifier(node) && node.end - node.text.length === offset ? { module, node } : []
    })
  }

  /** Whether a script shows that it is run on its own, and not loaded by another. */
  isStandalone(path: string): boolean {
    const matches = (pattern: RegExp): boolean => this.project.filesMatching(pattern, [path]).length > 0
    return matches(STANDALONE) && matches(STARTS) && !matches(EXPORTS)
  }

  /** Whether the text of a program shows that it may load files by listing folders. */
  listsFiles(entry: string): boolean {
    const loaders = (this.loaders ??= new Set(this.project.filesMatching(LOADERS)))
    return [...this.closureOf([entry])].some((path) => loaders.has(path))
  }

  private entries(): string[] {
    const sorted = this.paths
    const entries = sorted.filter(
      (path) => !this.project.importersOf(path).some((importer) => importer !== path && this.files.has(importer)),
    )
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

/** The innermost node that holds an offset. */
function nodeAt(file: ts.SourceFile, offset: number): ts.Node {
  const holding = (node: ts.Node): ts.Node | undefined => (node.pos <= offset && offset < node.end ? node : undefined)
  const inList = (nodes: ts.NodeArray<ts.Node>): ts.Node | undefined => {
    let [low, high] = [0, nodes.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((nodes[middle]?.end ?? 0) <= offset) low = middle + 1
      else high = middle
    }
    const node = nodes[low]
    return node && holding(node)
  }
  let node: ts.Node = file
  for (let inner = node.forEachChild(holding, inList); inner; inner = node.forEachChild(holding, inList)) node = inner
  return node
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
