import type { ts } from 'ts-morph'
import type { Location, Snapshot } from '../../snapshot/snapshot.js'
import { firstIndexWhere } from '../../util/collections.js'
import type { ModuleIndex } from './module-index.js'
import type { UnreadableFile } from '../../model/analysis.js'

/** A parsed file. The syntax tree has parent links, and may be shared with another path or snapshot. */
export interface SourceModule {
  readonly path: string
  readonly syntax: ts.SourceFile
  /** All those of the tree, in source order. Going through them is many times as fast as a walk. */
  readonly identifiers: readonly ts.Identifier[]
}

/** A node, with the file that it was reached in. */
export interface Site<N extends ts.Node = ts.Node> {
  readonly module: SourceModule
  readonly node: N
}

/** Where an import specifier leads. `missing` is a path of the repository's own that is not there. */
export type ImportTarget =
  /** `isPrebuilt`: it is reached as a workspace package, so the importer gets what that package's own build wrote. */
  | { readonly kind: 'file'; readonly path: string; readonly isPrebuilt?: boolean }
  | { readonly kind: 'package'; readonly package: string; readonly specifier: string }
  | { readonly kind: 'missing'; readonly specifier: string }

/**
 * What a top-level name stands for, after all imports and re-exports. `typeOnly` is the `import type` or
 * `export type` on the way, if there is one.
 */
export type NameBinding = { readonly typeOnly?: Site } & (
  | {
      readonly kind: 'declared'
      readonly module: SourceModule
      readonly name: string
      /** Several where a value and a type share the name, and for overloads. */
      readonly declarations: readonly ts.Node[]
    }
  | { readonly kind: 'module'; readonly module: SourceModule }
  /** A property of the file's `module.exports`; `default` is the whole of it. */
  | { readonly kind: 'commonjs'; readonly module: SourceModule; readonly name: string }
  /** `path` is empty for a namespace or default import. */
  | { readonly kind: 'external'; readonly package: string; readonly path: readonly string[] }
  | { readonly kind: 'unresolved'; readonly reason: string }
)

export interface PackageInfo {
  readonly folder: string
  /** The folder, or `.`, if the manifest names nothing. */
  readonly name: string
  readonly version?: string
  readonly isPrivate: boolean
  /** Dependencies of every kind, each with its version range. */
  readonly dependencies: ReadonlyMap<string, string>
}

/** The kind of JavaScript that a build writes, as far as that decides the order in which files run. */
export interface Output {
  /** tsc's CommonJS assigns to `exports`. SWC's defines getters first, and hoists the imports as ES modules do. */
  readonly format: 'tsc-commonjs' | 'swc-commonjs' | 'esm'
  /** The compiler sees all files, so it knows which imported names are only types. */
  readonly seesTypes: boolean
  /** Imports are kept even if nothing uses their names, as under `verbatimModuleSyntax`. */
  readonly keepsImports: boolean
  readonly inlinesConstEnums: boolean
  /** Reading a `class`, `let` or `const` too early throws. An old target turns them into `var`. */
  readonly hasDeadZone: boolean
  /** False if a bundler may leave files out or reorder them. */
  readonly isOrderCertain: boolean
}

/** How a file is compiled. An option is undefined when that is not known. */
export interface CompilerSettings {
  readonly emitDecoratorMetadata: boolean | undefined
  readonly strictNullChecks: boolean | undefined
  /** Why no metadata is emitted, where the tsconfig is not the reason: a clause about a class, and what to do. */
  readonly withoutMetadata?: { readonly cause: string; readonly remedy: string } | undefined
  /** What the build may write. There are several if the toolchain is not known. */
  readonly outputs: readonly Output[]
}

/** The TypeScript and JavaScript of one snapshot. Everything is read on demand. */
export interface Project {
  readonly snapshot: Snapshot
  /** Every source file except declaration files, build output and generator templates, sorted. */
  readonly sourceFiles: readonly string[]
  /** Empty if the file cannot be read. Nothing is parsed. */
  textOf(path: string): string
  /** The source files whose text matches. Nothing is parsed; the pattern must not have the `g` flag. */
  filesMatching(pattern: RegExp, among?: readonly string[]): readonly string[]
  /** Whether the text of some source file imports the package, or a path in it. */
  importsPackage(name: string): boolean
  /** Where the imports in a file's text lead. Nothing is parsed. */
  importsOf(path: string): readonly ImportTarget[]
  /** The source files whose text imports this one. Nothing is parsed, but the first call resolves every import. */
  importersOf(path: string): readonly string[]
  /** The source files whose text calls `push` or `unshift` on this name. Nothing is parsed. */
  filesAddingTo(name: string): readonly string[]
  /** Undefined if the file cannot be read or has a syntax error; it is then listed in `unreadable`. */
  module(path: string): SourceModule | undefined
  resolveImport(from: string, specifier: string): ImportTarget
  /** Whether an `import` or `export … from` statement loads its file at run time, in one output or else in any. */
  isEmitted(module: SourceModule, statement: ts.Statement, output?: Output): boolean
  /** Undefined for a name that the file neither declares nor imports at its top level. */
  bindingOf(module: SourceModule, name: string): NameBinding | undefined
  exportOf(module: SourceModule, name: string): NameBinding | undefined
  indexOf(module: SourceModule): ModuleIndex
  /** The members of a class that have a name, which is not computed. */
  membersNamed(owner: ts.ClassLikeDeclaration, name: string): readonly ts.ClassElement[]
  /** The names that a file exports, with those of its `export *` from other files of the repository. */
  exportNames(module: SourceModule): readonly string[]
  /** Whether a file exports through `module.exports`. */
  isCommonJs(module: SourceModule): boolean
  packageOf(path: string): PackageInfo
  /** The source files from which a package's `exports`, `main`, `module` and `types` are built. */
  entriesOf(info: PackageInfo): readonly string[]
  /** The lowest major version of a dependency that the nearest manifest to name it allows. */
  majorVersionOf(path: string, dependency: string): number | undefined
  /** The same, with the minor version. */
  versionOf(path: string, dependency: string): { readonly major: number; readonly minor: number } | undefined
  settingsOf(path: string): CompilerSettings
  /** The files that `module` was asked for and could not read or parse. */
  unreadable(): readonly UnreadableFile[]
}

/** Where a node is. For a declaration, that is where its name is. */
export function locate({ module, node }: Site): Location {
  const { syntax } = module
  const shown = ('expression' in node ? undefined : (node as ts.NamedDeclaration).name) ?? node
  const lineStarts = syntax.getLineStarts()
  const start = shown.getStart(syntax)
  const { end } = shown
  const line = firstIndexWhere(lineStarts, (offset) => offset > start)
  const endsLater = (lineStarts[line] ?? Infinity) <= end
  const endLine = endsLater ? firstIndexWhere(lineStarts, (offset) => offset > end) : line
  return {
    file: module.path,
    line,
    column: start - (lineStarts[line - 1] ?? 0) + 1,
    endLine,
    endColumn: end - (lineStarts[endLine - 1] ?? 0) + 1,
  }
}

const MAX_EXCERPT_LENGTH = 60

/** The source text of a site on one line, cut short, for messages. */
export function excerpt({ module, node }: Site): string {
  const start = node.getStart(module.syntax)
  const text = module.syntax.text.slice(start, Math.min(node.end, start + 10 * MAX_EXCERPT_LENGTH)).replace(/\s+/g, ' ')
  return text.length > MAX_EXCERPT_LENGTH ? `${text.slice(0, MAX_EXCERPT_LENGTH - 1)}…` : text
}
