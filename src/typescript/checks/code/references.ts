import { ts } from 'ts-morph'
import { declared, outermost, ownName } from '../../frontend/symbols/resolved-symbol.js'
import type { SymbolResolver } from '../../frontend/symbols/symbol-resolver.js'
import type { Site, SourceModule } from '../../frontend/project.js'
import { descendants, plainName } from '../../frontend/syntax.js'
import { anyWord, type Files } from './files.js'
import { isDefaultExport } from './functions.js'
import { outerNamesIn, valueNamesAt } from './mentions.js'

/** Finds where a function, a method or a class is used. Only the files that name it are parsed. */
export class References {
  private readonly known = new Map<ts.Node, Site[]>()

  constructor(
    private readonly meanings: SymbolResolver,
    private readonly files: Files,
  ) {}

  /** The expressions whose value is the declaration. A method is looked for in the files that name its class. */
  to(declaration: Site): readonly Site[] {
    const found = this.known.get(declaration.node) ?? this.search(declaration)
    this.known.set(declaration.node, found)
    return found
  }

  /** The classes that extend a class, directly or not. */
  subclassesOf(base: Site<ts.ClassLikeDeclaration>): Site<ts.ClassLikeDeclaration>[] {
    const { files, meanings } = this
    const found = new Map([[base.node, base]])
    for (const { name } of found.keys()) {
      if (!name) continue
      const clause = new RegExp(`\\bextends\\s+(\\w+\\.)?${anyWord([name.text]).source}`)
      for (const module of files.parse(files.matching(clause))) {
        for (const node of module.syntax.statements.filter(ts.isClassDeclaration)) {
          const lineage = meanings.lineageOf(declared(module, node))
          if (lineage.some((one) => 'node' in one && one.node === base.node)) found.set(node, { module, node })
        }
      }
    }
    return [...found.values()].slice(1)
  }

  /** Where other files use what a file exports. A file that only imports it, or exports it again, stands for itself. */
  toExportsOf(home: SourceModule): Site[] {
    const { files, meanings } = this
    return files.parse(files.importersOf(home.path)).flatMap((module) => {
      const uses = outerNamesIn(meanings.names, { module, node: module.syntax }).filter((node) => {
        const referent = meanings.referent({ module, node })
        return referent?.kind !== 'foreign' && referent?.module === home
      })
      return (uses.length > 0 ? uses : [module.syntax]).map((node) => ({ module, node }))
    })
  }

  private search({ module: home, node: target }: Site): Site[] {
    const { files, meanings } = this
    const member = ts.isPropertyDeclaration(target.parent) ? target.parent : target
    const owner = ts.isClassLike(member.parent) ? member.parent : target
    const [name, ownerName] = [ownName(target), ownName(owner)]
    const isRenamedFreely = owner === target && (isDefaultExport(target) || isExportedLater(home.syntax, name))
    const words = [...new Set([ownerName, name])].flatMap((word) => (word === undefined ? [] : anyWord([word])))
    const paths = [
      home.path,
      ...(isRenamedFreely ? files.importersOf(home.path) : words.length > 0 ? files.matching(...words) : []),
    ]
    return files.parse([...new Set(paths)]).flatMap((module) => {
      const mayBeRenamed = isRenamedFreely || module.syntax.text.includes(`${name} as `)
      const names = valueNamesAt({ module, node: module.syntax }, (text) => mayBeRenamed || text === name)
      return [...names, ...accessesIn(module, name)]
        .filter((node) => !ts.isExportAssignment(outermost(node).parent) && !ts.isExportSpecifier(node.parent))
        .map((node) => ({ module, node }))
        .filter((site) => {
          const value = meanings.valueOf(site)
          return value?.kind === 'declared' && value.node === target
        })
    })
  }
}

/** Each `x.name` in a file, in source order, and the outer before the inner in `x.name.name`. */
function accessesIn({ syntax, identifiers }: SourceModule, name: string | undefined): ts.PropertyAccessExpression[] {
  // A private name is no identifier.
  if (name?.startsWith('#'))
    return descendants(syntax, ts.isPropertyAccessExpression).filter((it) => it.name.text === name)
  return identifiers
    .filter(({ text }) => text === name)
    .flatMap((one) => (ts.isPropertyAccessExpression(one.parent) && one.parent.name === one ? one.parent : []))
    .sort((a, b) => a.pos - b.pos || b.end - a.end)
}

/** Whether the file ends with `export default name`. */
function isExportedLater({ statements }: ts.SourceFile, name: string | undefined): boolean {
  return statements.some((it) => ts.isExportAssignment(it) && name !== undefined && plainName(it.expression) === name)
}
