import type { Location } from '../../../snapshot/snapshot.js'
import { typeArguments } from '../checker/calls.js'
import { evaluateConstant } from '../checker/constants.js'
import type { CheckedFile } from '../checker/context.js'
import { selectionIn, typeOfValue } from '../checker/expressions.js'
import { createObject } from '../checker/objects.js'
import { isInTypePosition, namesType, resolveType, restsOnUnknownName } from '../checker/type-expressions.js'
import type { Definition } from '../scopes/definitions.js'
import type { FileScopes } from '../scopes/file-scopes.js'
import type { Expr, FileHeader, FuncLit, Ident, SelectorExpr, SourceFile, Span } from '../syntax/ast.js'
import { locate } from '../syntax/position.js'
import { unparen } from '../syntax/walk.js'
import { unknownType } from '../types/construct.js'
import { remembered } from '../types/lazy.js'
import type { Constant, DeclaredObject, GoObject, Selection, Signature, Substitution, Type } from '../types/model.js'
import { Imports } from './imports.js'
import type { GoProgram, QualifiedName } from './model.js'
import { FileNames, type PackageScope } from './names.js'
import type { ParsedText } from './texts.js'

export interface FileView extends GoProgram {
  /** The current depth of nested type queries. */
  depth: number
}

export interface OwningPackage extends PackageScope {
  readonly program: FileView
}

const MAX_DEPTH = 300
const TOO_DEEP = unknownType({
  reason: `a type depends on a chain of more than ${MAX_DEPTH} others`,
  remedy: 'Declare the type of a variable along the chain, or shorten the chain of aliases.',
})

/** What has been worked out about a file's nodes. It rests on declarations alone, so it holds for the view's life. */
class Answers {
  readonly declared = new Map<Definition, DeclaredObject>()
  readonly types = new Map<Expr, Type>()
  readonly values = new Map<Expr, Type>()
  readonly areTypes = new Map<Expr, boolean>()
  readonly qualifiedNames = new Map<Expr, QualifiedName | null>()
  readonly identifiers = new Map<Ident, GoObject>()
  readonly selections = new Map<SelectorExpr, Selection>()
}

export class File implements CheckedFile {
  readonly name: string
  readonly path: string
  readonly isTest: boolean
  #answers: Answers | undefined
  #imports: Imports | undefined
  #names: FileNames | undefined

  constructor(
    private readonly source: ParsedText,
    readonly pkg: OwningPackage,
  ) {
    this.name = source.name
    this.path = source.path
    this.isTest = source.isTest
  }

  get text(): string {
    return this.source.text
  }

  get failure(): string | undefined {
    return this.source.failure
  }

  get header(): FileHeader {
    return this.source.header
  }

  get syntax(): SourceFile {
    return this.source.syntax
  }

  get isParsed(): boolean {
    return this.source.isParsed
  }

  get scopes(): FileScopes {
    return this.source.scopes
  }

  get objects(): readonly DeclaredObject[] {
    return this.scopes.definitions.map((definition) => this.objectFor(definition, false))
  }

  locate(span: Span): Location | undefined {
    return this.pkg.origin === 'repository' && !this.source.ref.ignored ? locate(this.header, span) : undefined
  }

  importName(path: string): string | undefined {
    return this.imports.nameOf(path)
  }

  qualifiedName(expr: Expr): QualifiedName | undefined {
    let name = this.answers.qualifiedNames.get(expr)
    if (name === undefined) this.answers.qualifiedNames.set(expr, (name = this.qualify(uninstantiated(expr)) ?? null))
    return name ?? undefined
  }

  objectOf(expr: Ident): GoObject
  objectOf(expr: Expr): GoObject | undefined
  objectOf(expr: Expr): GoObject | undefined {
    const named = uninstantiated(expr)
    const object =
      named.kind === 'Ident' ? this.identified(named) : named.kind === 'SelectorExpr' ? this.selected(named) : undefined
    const isElement = object?.kind === 'var' || object?.kind === 'const'
    return isElement && named !== unparen(expr) ? undefined : object
  }

  selectionOf(expr: SelectorExpr): Selection {
    return this.qualifiedName(expr) ? { kind: 'none' } : this.memberSelected(expr)
  }

  typeOf(expr: FuncLit): Signature
  typeOf(expr: Expr): Type
  typeOf(expr: Expr): Type {
    return this.isType(expr) ? this.denotedType(expr) : this.valueType(expr)
  }

  isType(expr: Expr): boolean {
    let isType = this.answers.areTypes.get(expr)
    if (isType === undefined) {
      isType = namesType(this, expr) || (restsOnUnknownName(this, expr) && isInTypePosition(this, expr))
      this.answers.areTypes.set(expr, isType)
    }
    return isType
  }

  constantOf(expr: Expr, iota?: number): Constant | undefined {
    return this.bounded(() => evaluateConstant(this, expr, iota))
  }

  typeArgumentsOf(expr: Expr): Substitution {
    return typeArguments(this, expr)
  }

  denotedType(expr: Expr): Type {
    return this.answers.types.get(expr) ?? this.work(this.answers.types, expr, resolveType)
  }

  valueType(expr: Expr): Type {
    return this.answers.values.get(expr) ?? this.work(this.answers.values, expr, typeOfValue)
  }

  objectFor(definition: Definition, local: boolean): DeclaredObject {
    return remembered(this.answers.declared, definition, () => createObject(this, definition, local))
  }

  private work(known: Map<Expr, Type>, expr: Expr, compute: (file: CheckedFile, expr: Expr) => Type): Type {
    const type = this.bounded(() => compute(this, expr)) ?? TOO_DEEP
    known.set(expr, type)
    return type
  }

  private bounded<T>(compute: () => T): T | undefined {
    const { program } = this.pkg
    if (program.depth >= MAX_DEPTH) return undefined
    program.depth++
    const result = compute()
    program.depth--
    return result
  }

  /** Most files are never asked about. */
  private get answers(): Answers {
    return (this.#answers ??= new Answers())
  }

  private get imports(): Imports {
    return (this.#imports ??= new Imports(this.header.imports, this.pkg, this.text))
  }

  private get names(): FileNames {
    return (this.#names ??= new FileNames(this.pkg, this.imports))
  }

  private localOf(ident: Ident): Definition | undefined {
    return this.scopes.localsAt(ident.pos)?.definitionOf(ident)
  }

  private qualify(named: Expr): QualifiedName | undefined {
    if (named.kind === 'Ident') return this.localOf(named) ? undefined : this.names.qualify(named.name)
    if (named.kind !== 'SelectorExpr' || named.x.kind !== 'Ident' || this.localOf(named.x)) return undefined
    const path = this.names.importedAs(named.x)
    return path === undefined ? undefined : { path, name: named.sel.name }
  }

  private memberSelected(expr: SelectorExpr): Selection {
    let selection = this.answers.selections.get(expr)
    if (!selection) this.answers.selections.set(expr, (selection = selectionIn(this, expr)))
    return selection
  }

  private identified(ident: Ident): GoObject {
    let object = this.answers.identifiers.get(ident)
    if (!object) this.answers.identifiers.set(ident, (object = this.resolve(ident)))
    return object
  }

  private resolve(ident: Ident): GoObject {
    const definition = this.scopes.declaredBy(ident)
    if (definition) return this.objectFor(definition, false)
    const local = this.localOf(ident)
    return local ? this.objectFor(local, true) : this.names.objectOf(ident.name)
  }

  private selected(expr: SelectorExpr): GoObject | undefined {
    const qualified = this.qualifiedName(expr)
    if (qualified) return this.names.imported(qualified)
    const selection = this.memberSelected(expr)
    if (selection.kind !== 'unknown') return selection.kind === 'method' ? selection.method.object : undefined
    return { kind: 'unknown', name: expr.sel.name, unresolved: selection.unresolved, undeclared: false }
  }
}

/** The `f` of `f[T]`. */
function uninstantiated(expr: Expr): Expr {
  const bare = unparen(expr)
  return bare.kind === 'IndexExpr' ? unparen(bare.x) : bare
}
