import type { GoFile, GoPackage, GoProgram, QualifiedName } from '../packages/model.js'
import type { Expr, Ident, Node, SelectorExpr, Span } from '../syntax/ast.js'
import { isExported } from '../syntax/literals.js'
import { childrenOf } from '../syntax/walk.js'
import { remembered } from '../types/lazy.js'
import type { DeclaredObject } from '../types/model.js'
import { append, firstIndexWhere, groupBy } from '../../../util/collections.js'
import { isAt, type Place } from './place.js'
import { isMethod } from './units.js'

// Every search starts in the text, so that only the bodies in which a name occurs are ever parsed.

const WORD_CHARACTER = /\w/
const ANY_NAME = /([\w\x80-\uffff]+)/g
/** Past this many names, it is faster to look every word up than to try each name at every offset. */
const MAX_ALTERNATIVES = 64

/** The one of a sorted list of nodes that an offset lies in. */
function nodeAt(nodes: readonly Node[], offset: number): Node | undefined {
  const node = nodes[firstIndexWhere(nodes, ({ end }) => end > offset)]
  return node && node.pos <= offset ? node : undefined
}

/** Goes down to each offset from the way to the one before. Offsets in comments and strings give nothing. */
function identsAt(file: GoFile, sortedOffsets: readonly number[]): Place<Ident>[] {
  const idents: Place<Ident>[] = []
  const way: { readonly place: Place; readonly children: readonly Node[] }[] = []
  for (const offset of sortedOffsets) {
    while ((way.at(-1)?.place.node.end ?? Infinity) <= offset) way.pop()
    for (let node; (node = nodeAt(way.at(-1)?.children ?? file.syntax.decls, offset));) {
      const place: Place = { file, node, parent: way.at(-1)?.place }
      way.push({ place, children: childrenOf(node) })
      if (isAt(place, 'Ident')) idents.push(place)
    }
  }
  return idents
}

/** Judges a name by the text alone, before anything is parsed. */
type Accepts = (name: string, offset: number) => boolean

interface Search {
  /** Has the `g` flag, and ends with a group that captures an identifier. */
  readonly pattern: RegExp
  readonly accepts?: Accepts
  readonly within?: Span | undefined
}

export function findIdents(file: GoFile, { pattern, accepts, within }: Search): Place<Ident>[] {
  const start = within?.pos ?? 0
  const text = within ? file.text.slice(start, within.end) : file.text
  const offsets: number[] = []
  for (const match of text.matchAll(pattern)) {
    const name = match[1] ?? ''
    const offset = match.index + match[0].length - name.length
    if (!WORD_CHARACTER.test(text.charAt(offset - 1)) && (accepts?.(name, start + offset) ?? true))
      offsets.push(start + offset)
  }
  return identsAt(file, offsets)
}

/** Go identifiers hold nothing that a regular expression would read as syntax. */
function anyOf(names: Iterable<string>): RegExp {
  return new RegExp(`(${[...names].join('|')})(?!\\w)`, 'g')
}

/** `x.name` when the identifier is its `name`, and otherwise the identifier. */
export function wholeName(ident: Place<Ident>): Place<Ident | SelectorExpr> {
  return isAt(ident.parent, 'SelectorExpr') && ident.parent.node.sel === ident.node ? ident.parent : ident
}

/** Declarations, labels and the keys of struct literals have names too, and refer to no variable. */
function isReference({ node, parent }: Place): boolean {
  switch (parent?.node.kind) {
    case 'KeyValueExpr':
      return parent.node.value === node
    case 'Field':
    case 'ValueSpec':
      return !parent.node.names.some((name) => name === node)
    case 'FuncDecl':
    case 'LabeledStmt':
    case 'BranchStmt':
      return false
    case 'TypeSpec':
      return parent.node.name !== node
    default:
      return true
  }
}

/** The mentions, in one file, of those names of an imported package that pass the test. */
function importedNames(file: GoFile, path: string, accepts: Accepts): Place<Ident | SelectorExpr>[] {
  const alias = file.importName(path)
  if (alias === undefined || alias === '_') return []
  const prefix = alias === '.' ? '' : `${alias.replace(/[^\p{L}\p{N}_]/gu, '.')}\\.\\s*`
  const pattern = new RegExp(prefix + ANY_NAME.source, 'g')
  return findIdents(file, { pattern, accepts }).map(wholeName).filter(isReference)
}

export interface LibraryReference extends QualifiedName {
  readonly place: Place<Expr>
}

/** The mentions of names in packages whose source need not be here. */
export function libraryReferences(
  program: GoProgram,
  isLibrary: (path: string) => boolean,
  accepts: (path: string, name: string) => boolean,
): LibraryReference[] {
  const verdicts = new Map<string, boolean>()
  const isWanted = (path: string): boolean => remembered(verdicts, path, () => isLibrary(path))
  const isAccepted = (path: string, name: string): boolean =>
    remembered(verdicts, `${path} ${name}`, () => accepts(path, name))
  return program
    .filesImporting(isWanted)
    .filter((file) => !file.header.generated)
    .flatMap((file) =>
      file.header.imports
        .filter(({ path }) => isWanted(path))
        .flatMap(({ path }) =>
          importedNames(file, path, (name) => isAccepted(path, name)).flatMap((place) => {
            const found = file.qualifiedName(place.node)
            return found?.path === path ? [{ ...found, place }] : []
          }),
        ),
    )
}

/** The package's own files and, for names that others can see, those that import it. None is generated. */
function filesSeeing(pkg: GoPackage, names: readonly string[]): GoFile[] {
  const importers = names.some(isExported) ? pkg.program.filesImporting(pkg.path) : []
  return [...pkg.files, ...importers].filter((file) => !file.header.generated)
}

/** The mentions of some of a package's names, in one pass. `after` is a sticky pattern for the text that follows. */
export function referencesByName(
  pkg: GoPackage,
  names: ReadonlySet<string>,
  after?: RegExp,
): Map<string, Place<Expr>[]> {
  const references = new Map<string, Place<Expr>[]>()
  const pattern = names.size > MAX_ALTERNATIVES ? ANY_NAME : anyOf(names)
  for (const file of filesSeeing(pkg, [...names])) {
    const accepts: Accepts = (name, offset) =>
      names.has(name) && (!after || matchesAt(after, file, offset + name.length))
    const mentions =
      file.pkg === pkg
        ? findIdents(file, { pattern, accepts }).filter((ident) => wholeName(ident) === ident && isReference(ident))
        : importedNames(file, pkg.path, accepts)
    for (const place of mentions) {
      const found = file.qualifiedName(place.node)
      if (found?.path === pkg.path && names.has(found.name)) append(references, found.name, place)
    }
  }
  return references
}

function matchesAt(sticky: RegExp, { text }: GoFile, offset: number): boolean {
  sticky.lastIndex = offset
  return sticky.test(text)
}

/** The mentions of package-level variables, functions and types. Two modules can have packages of one path. */
export function referencesToAll<O extends DeclaredObject>(
  objects: readonly O[],
  after?: RegExp,
): Map<O, Place<Expr>[]> {
  const references = new Map<O, Place<Expr>[]>()
  for (const [pkg, members] of groupBy(objects, (object) => object.file.pkg)) {
    const byName = referencesByName(pkg, new Set(members.map(({ name }) => name)), after)
    for (const member of members) {
      const mentions = byName
        .get(member.name)
        ?.filter(({ file }) => file.pkg === pkg || file.pkg.import(pkg.path) === pkg)
      references.set(member, mentions ?? [])
    }
  }
  return references
}

/** Every `x.name` that could select a field or method of the package. */
export function selectorsNamed(pkg: GoPackage, name: string): Place<SelectorExpr>[] {
  const pattern = new RegExp(`\\.\\s*${anyOf([name]).source}`, 'g')
  return filesSeeing(pkg, [name])
    .flatMap((file) => findIdents(file, { pattern }).map(wholeName))
    .filter((at) => isAt(at, 'SelectorExpr'))
}

/** The mentions of a parameter or a local variable in a part of its function. */
export function localReferences(file: GoFile, declared: Ident, within: Span): Place<Ident>[] {
  const object = file.objectOf(declared)
  return findIdents(file, { pattern: anyOf([declared.name]), within }).filter(
    (ident) =>
      ident.node !== declared &&
      wholeName(ident) === ident &&
      isReference(ident) &&
      file.objectOf(ident.node) === object,
  )
}

/** The mentions, in one file, of a package-level name, or of any method that has the name of this one. */
export function mentionsIn(file: GoFile, target: DeclaredObject): Place<Ident | SelectorExpr>[] {
  if (!file.text.includes(target.name)) return []
  const { pkg } = target.file
  const mentions =
    file.pkg === pkg || isMethod(target)
      ? findIdents(file, { pattern: anyOf([target.name]) })
          .map(wholeName)
          .filter(isReference)
      : importedNames(file, pkg.path, (name) => name === target.name)
  return mentions.filter(({ node }) =>
    isMethod(target) ? node.kind === 'SelectorExpr' : file.qualifiedName(node)?.path === pkg.path,
  )
}

/** The place of a name such as `x` or `pkg.X`, with the way down to it. */
export function placeOfName(file: GoFile, name: Span): Place | undefined {
  return identsAt(file, [name.pos])[0]
}
