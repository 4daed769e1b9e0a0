import type { ts } from 'ts-morph'
import { cached, innerMap } from '../../util/collections.js'
import { indexModule, type NameLink, type ModuleIndex } from './module-index.js'
import type { NameBinding, Project, SourceModule } from './project.js'

const STAR_EXPORT = /\bexport\s*(type\s*)?\*/
const COMMON_JS = /\bmodule\.exports\b|\bexports\.\w+\s*=/
/** Captures the name in an export such as `export class Mailer`. Any other use of the word matches with no name. */
const EXPORT =
  /\bexport(?: +(?:(?:abstract|async|declare) +)*(?:class|interface|type|enum|function) +([\w$]+)(?=[\s<({=]))?/g
const MAX_FILES_SEARCHED = 2000
const MAX_SEARCHED_LENGTH = 50_000
const WORD = /[\w$]+/g
const WHOLE_WORD = /^[\w$]+$/

/** An `export * from`, and a test of whether a name may come through it. */
type Star = ModuleIndex['stars'][number] & { readonly mayExport: (name: string) => boolean }

/** Follows names through imports and re-exports. */
export class ExportResolver {
  private readonly indexes = new Map<SourceModule, ModuleIndex>()
  private readonly stars = new Map<SourceModule, readonly Star[]>()
  private readonly bound = new Map<SourceModule, Map<string, NameBinding | undefined>>()
  private readonly exported = new Map<string, NameBinding | undefined>()

  constructor(
    private readonly project: Pick<Project, 'module' | 'resolveImport'>,
    private readonly textOf: (path: string) => string,
  ) {}

  /** What a top-level name of a file stands for. Each name is followed through its imports only once. */
  bindingOf(module: SourceModule, name: string): NameBinding | undefined {
    return cached(innerMap(this.bound, module), name, () => this.local(module, name, new Set()))
  }

  private local(module: SourceModule, name: string, visited: Set<string>): NameBinding | undefined {
    const index = this.indexOf(module)
    const declarations = index.declarations.get(name)
    const link = index.imports.get(name)
    if (link) return this.follow(module, link, visited)
    return declarations && { kind: 'declared', module, name, declarations }
  }

  export(module: SourceModule, name: string, visited: Set<string> = new Set()): NameBinding | undefined {
    const id = `${module.path}\n${name}`
    if (this.exported.has(id)) return this.exported.get(id)
    if (visited.has(id)) return undefined
    if (visited.size > MAX_FILES_SEARCHED)
      return { kind: 'unresolved', reason: `${name} is re-exported too many times` }
    const isOutermost = visited.size === 0
    visited.add(id)
    const link = this.indexOf(module).exports.get(name)
    const binding = link ? this.follow(module, link, visited) : this.throughStars(module, name, visited)
    // A miss inside a circle of re-exports is not cached, since an outer step of the search may still find the name.
    if (isOutermost || binding?.kind === 'declared') this.exported.set(id, binding)
    return binding
  }

  names(start: SourceModule): string[] {
    const names = new Set<string>()
    const modules = new Set([start])
    for (const module of modules) {
      const { exports, stars } = this.indexOf(module)
      for (const name of exports.keys()) if (module === start || name !== 'default') names.add(name)
      for (const { specifier } of stars) {
        const target = this.project.resolveImport(module.path, specifier)
        const inner = target.kind === 'file' ? this.project.module(target.path) : undefined
        if (inner) modules.add(inner)
      }
    }
    return [...names]
  }

  private follow(from: SourceModule, link: NameLink, visited: Set<string>): NameBinding {
    const binding =
      link.specifier === undefined
        ? this.local(from, link.name, visited)
        : this.imported(from, link.specifier, link.name, visited)
    const where = link.specifier ?? from.path
    return markTypeOnly(
      binding ?? { kind: 'unresolved', reason: `${where} does not export ${link.name}` },
      from,
      link.typeOnly,
    )
  }

  private imported(from: SourceModule, specifier: string, name: string, visited: Set<string>): NameBinding | undefined {
    const target = this.project.resolveImport(from.path, specifier)
    // Prisma generates its client into a folder that is seldom committed. It is the same class as the package's.
    if (target.kind === 'missing' && name === 'PrismaClient')
      return { kind: 'external', package: '@prisma/client', path: [name] }
    if (target.kind === 'missing') return { kind: 'unresolved', reason: `${specifier} cannot be found` }
    if (target.kind === 'package') {
      return { kind: 'external', package: target.package, path: name === '*' || name === 'default' ? [] : [name] }
    }
    const module = this.project.module(target.path)
    if (!module) return { kind: 'unresolved', reason: `${target.path} cannot be read` }
    return name === '*' ? { kind: 'module', module } : this.export(module, name, visited)
  }

  private throughStars(module: SourceModule, name: string, visited: Set<string>): NameBinding | undefined {
    if (this.isCommonJs(module)) return { kind: 'commonjs', module, name }
    if (name === 'default') return undefined
    const guesses: NameBinding[] = []
    for (const { specifier, typeOnly, mayExport } of this.starsOf(module)) {
      if (!mayExport(name)) continue
      const found = this.imported(module, specifier, name, visited)
      if (found?.kind === 'declared' || found?.kind === 'module') return markTypeOnly(found, module, typeOnly)
      if (found) guesses.push(markTypeOnly(found, module, typeOnly))
    }
    return guesses.find(({ kind }) => kind === 'external') ?? guesses[0]
  }

  private starsOf(module: SourceModule): readonly Star[] {
    return cached(this.stars, module, () =>
      this.indexOf(module).stars.map((star) => {
        const target = this.project.resolveImport(module.path, star.specifier)
        return { ...star, mayExport: target.kind === 'file' ? exportTest(this.textOf(target.path)) : () => true }
      }),
    )
  }

  isCommonJs(module: SourceModule): boolean {
    const { exports, stars } = this.indexOf(module)
    return exports.size === 0 && stars.length === 0 && COMMON_JS.test(module.syntax.text)
  }

  indexOf(module: SourceModule): ModuleIndex {
    let index = this.indexes.get(module)
    if (!index) this.indexes.set(module, (index = indexModule(module.syntax)))
    return index
  }
}

/** A test on the text alone, which saves parsing every file that a barrel file re-exports. */
function exportTest(text: string): (name: string) => boolean {
  if (text === '' || STAR_EXPORT.test(text)) return () => true
  const names = new Set(Array.from(text.matchAll(EXPORT), ([, name]) => name))
  if (!names.has(undefined)) return (name) => names.has(name)
  // A large file may be asked about thousands of names, and one search of it for each would cost more than its parse.
  const words = text.length > MAX_SEARCHED_LENGTH ? new Set(text.match(WORD)) : undefined
  return (name) => (words && WHOLE_WORD.test(name) ? words.has(name) : text.includes(name))
}

function markTypeOnly(binding: NameBinding, module: SourceModule, node: ts.Node | undefined): NameBinding {
  return node ? { ...binding, typeOnly: { module, node } } : binding
}
