import { append } from '../../../util/collections.js'
import type { GoFile, GoPackage, GoProgram } from '../packages/model.js'
import type { CallExpr, Expr, FuncLit, Node } from '../syntax/ast.js'
import { isExported } from '../syntax/literals.js'
import { unparen, walk } from '../syntax/walk.js'
import { allPartsOf, namedOf, underlying } from '../types/inspect.js'
import { identical } from '../types/relations.js'
import { remembered } from '../types/lazy.js'
import type { DeclaredObject, FuncObject } from '../types/model.js'
import { ancestorsOf, callOf, encloses, isAt, type Place } from './place.js'
import { mentionsIn, referencesToAll, selectorsNamed } from './search.js'
import { assignedNames, codeOf, importsOf, isMethod, spineOf, type Unit, unitsIn, writtenBy } from './units.js'

/** After this many searches in one package, a single pass for all of its names is cheaper than more of them. */
const MAX_SEARCHES = 48
/** From `interface {` to the end of its line or, if the line ends there, to the brace that starts a later line. */
const INTERFACE_BODY = /\binterface ?\{(?!\})(?:\r?\n[^]{0,20000}?\n\t*\}|.*)/g
const SHARED = new WeakMap<GoProgram, References>()

export interface Use {
  readonly unit: Unit
  readonly place: Place<Expr>
  /** `assigns`: it, or a part of it, is assigned or has its address taken. `reads`: only its elements are read. */
  readonly how: 'assigns' | 'reads' | 'shares'
}

interface Names {
  readonly used: ReadonlySet<string>
  readonly assigned: ReadonlySet<string>
}

/** The index of who refers to a package-level name or a method. It is filled as questions are asked. */
export class References {
  private readonly mentions = new Map<DeclaredObject, readonly Place<Expr>[]>()
  private readonly searches = new Map<GoPackage, number>()
  private readonly uses = new Map<Unit, readonly Use[]>()
  private readonly names = new Map<FuncLit, Names>()
  private readonly assigned = new Map<Node, ReadonlySet<string>>()
  private interfaceMethods: Map<string, GoPackage[]> | undefined
  private importers: Map<string, GoPackage[]> | undefined

  constructor(private readonly program: GoProgram) {}

  /** The index that all the adapters share. */
  static of(program: GoProgram): References {
    const references = SHARED.get(program) ?? new References(program)
    SHARED.set(program, references)
    return references
  }

  /** The places in hand-written code that certainly name the object. */
  to(object: DeclaredObject): readonly Place<Expr>[] {
    return remembered(this.mentions, object, () =>
      isMethod(object)
        ? selectorsNamed(object.file.pkg, object.name).filter(({ file, node }) => file.objectOf(node) === object)
        : this.search(object),
    )
  }

  callsOf(func: FuncObject): Place<CallExpr>[] {
    return this.to(func).flatMap((mention) => callOf(mention) ?? [])
  }

  /** Every declaration that may use the target when it runs, counting generated code and calls through interfaces. */
  usesOf(target: Unit): readonly Use[] {
    return remembered(this.uses, target, () =>
      this.filesThatSee(target)
        .flatMap((file) => mentionsIn(file, target))
        .filter((mention) => !isMethod(target) || maySelect(mention, target))
        .flatMap((mention) => unitsAround(mention).map((unit) => ({ unit, place: mention, how: accessAt(mention) }))),
    )
  }

  /** The repository's packages that import this one, directly or not, and itself. */
  dependentsOf(pkg: GoPackage): ReadonlySet<GoPackage> {
    this.importers ??= indexImporters(this.program)
    const found = new Set([pkg])
    for (const { path } of found) for (const importer of this.importers.get(path) ?? []) found.add(importer)
    return found
  }

  namesIn(literal: FuncLit): Names {
    return remembered(this.names, literal, () => {
      const used = new Set<string>()
      walk(literal.body, (node) => void (node.kind === 'Ident' && used.add(node.name)))
      return { used, assigned: assignedNames(literal.body) }
    })
  }

  /** The variables that this code assigns, in whole or in part. */
  assignedIn(code: Node): ReadonlySet<string> {
    return remembered(this.assigned, code, () => assignedNames(code))
  }

  private search(object: DeclaredObject): readonly Place<Expr>[] {
    const { pkg } = object.file
    const searches = (this.searches.get(pkg) ?? 0) + 1
    this.searches.set(pkg, searches)
    const wanted =
      searches < MAX_SEARCHES
        ? [object]
        : pkg.files.flatMap((file) => file.objects).filter((it) => it.kind === object.kind && !isMethod(it))
    const found = referencesToAll(wanted)
    for (const each of wanted) this.mentions.set(each, found.get(each) ?? [])
    return found.get(object) ?? []
  }

  /**
   * A method can be called from a package that does not depend on its own, through an interface. Such a package
   * declares the interface or imports one that does, so only those are searched, and not the whole program.
   */
  private filesThatMayCall(method: Unit): readonly GoFile[] {
    const dependents = this.dependentsOf(method.file.pkg)
    const declaring = this.packagesWithInterfaceMethod(method.name).filter((pkg) =>
      [...this.dependentsOf(pkg)].some((user) => dependents.has(user)),
    )
    const near = declaring.flatMap((pkg) => [...pkg.files, ...this.program.filesImporting(pkg.path)])
    return [...new Set([...[...dependents].flatMap(({ files }) => files), ...near])]
  }

  private packagesWithInterfaceMethod(name: string): readonly GoPackage[] {
    this.interfaceMethods ??= indexInterfaceMethods(this.program)
    return [...new Set(this.interfaceMethods.get(name))]
  }

  private filesThatSee(target: Unit): readonly GoFile[] {
    const { pkg } = target.file
    if (!isExported(target.name)) return pkg.files
    if (isMethod(target)) return this.filesThatMayCall(target)
    return [...pkg.files, ...this.program.filesImporting(pkg.path)]
  }
}

/** Found by text, so that nothing is parsed. It may list too much, which only widens a search. */
function indexInterfaceMethods(program: GoProgram): Map<string, GoPackage[]> {
  const packages = new Map<string, GoPackage[]>()
  for (const { text, pkg } of program.packages.flatMap(({ files }) => files)) {
    for (const [body] of text.matchAll(INTERFACE_BODY)) {
      for (const [, name = ''] of body.matchAll(/[{;\n]\s*([A-Z]\w*)\(/g)) append(packages, name, pkg)
    }
  }
  return packages
}

function indexImporters(program: GoProgram): Map<string, GoPackage[]> {
  const importers = new Map<string, GoPackage[]>()
  for (const pkg of program.packages) for (const path of importsOf(pkg)) append(importers, path, pkg)
  return importers
}

/** A method that is selected on an interface has no object of its own. It may be this one if the signatures agree. */
function maySelect({ file, node }: Place<Expr>, method: Unit): boolean {
  const selection = node.kind === 'SelectorExpr' ? file.selectionOf(node) : undefined
  if (node.kind === 'SelectorExpr' && selection?.kind === 'unknown') return comesFromCallWith(file, node.x, method)
  if (node.kind !== 'SelectorExpr' || selection?.kind !== 'method') return false
  if (selection.method.object) return selection.method.object === method
  if (method.kind !== 'func') return false
  const isGeneric = [method.type, selection.method.type].flatMap(allPartsOf).some(({ kind }) => kind === 'typeParam')
  return isGeneric || identical(method.type, selection.method.type) !== 'no'
}

/**
 * The result of a function whose source is absent has no type. It may be of the method's type if the call is given that
 * type or a value of it, as in `do.MustInvoke[*App](injector)` and `lo.Must(NewApp())`.
 */
function comesFromCallWith(file: GoFile, receiver: Expr, method: Unit): boolean {
  const owner = method.kind === 'func' && method.receiver ? namedOf(method.receiver)?.object : undefined
  const written = unparen(receiver)
  const variable = written.kind === 'Ident' ? file.objectOf(written) : undefined
  const [home, call] = variable?.kind === 'var' ? [variable.file, variable.value] : [file, written]
  if (!owner || call?.kind !== 'CallExpr') return false
  const typeArguments = call.fun.kind === 'IndexExpr' ? call.fun.indices.map((index) => home.denotedType(index)) : []
  const given = [...typeArguments, ...call.args.map((argument) => home.typeOf(argument))]
  return given.flatMap(allPartsOf).some((type) => {
    if (namedOf(type)?.object === owner) return true
    const shape = typeArguments.includes(type) ? underlying(type) : undefined
    return shape?.kind === 'interface' && shape.methods.some(({ name }) => name === method.name)
  })
}

/** There are several where one call initialises several variables. */
function unitsAround({ file, node }: Place): Unit[] {
  return unitsIn(file).filter((unit) => {
    const code = codeOf(unit)
    return code !== undefined && encloses(code, node)
  })
}

function accessAt(mention: Place<Expr>): Use['how'] {
  const { node, parent } = mention
  const written = ancestorsOf(mention).flatMap((above) => writtenBy(above.node).flatMap(spineOf))
  if (written.includes(node)) return 'assigns'
  const isLength = isAt(parent, 'CallExpr') && parent.node.fun.kind === 'Ident' && parent.node.fun.name === 'len'
  return isLength || (isAt(parent, 'RangeStmt', 'IndexExpr') && parent.node.x === node) ? 'reads' : 'shares'
}
