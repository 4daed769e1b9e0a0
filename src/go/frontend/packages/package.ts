import { compareText } from '../../../snapshot/paths.js'
import type { GoFileRef, GoModule, PackageSource } from '../modules/modules.js'
import { matchesFileName, satisfies } from '../syntax/constraints.js'
import { remembered } from '../types/lazy.js'
import type { DeclaredObject, UnresolvedCause, FuncObject, UnknownObject } from '../types/model.js'
import { DeclarationIndex, type Found } from './declarations.js'
import { File, type OwningPackage, type FileView } from './file.js'
import type { GoPackage, GoProgram, MissingPackage } from './model.js'
import { guessPackageName } from './package-name.js'
import type { ParsedText } from './texts.js'

/** What a package needs of its view. */
export interface PackageView extends GoProgram, FileView {
  textOf(ref: GoFileRef, origin: PackageSource['kind']): ParsedText
  importFrom(path: string, module: GoModule): GoPackage | MissingPackage
}

export class Package implements OwningPackage {
  readonly kind = 'package'
  readonly path: string
  readonly origin: PackageSource['kind']
  readonly folder: string
  private readonly candidates: readonly ParsedText[]
  private readonly index: DeclarationIndex
  private readonly opened = new Map<ParsedText, File>()
  private readonly declarations = new Map<string, DeclaredObject | undefined>()
  private readonly methods = new Map<string, readonly FuncObject[]>()
  #name: string | undefined
  #files: readonly File[] | undefined
  #ignored: DeclarationIndex | undefined
  #incomplete: { readonly unresolved: UnresolvedCause | undefined } | undefined

  constructor(
    readonly program: PackageView,
    private readonly source: PackageSource,
    readonly module: GoModule,
    private readonly isExternalTest: boolean,
  ) {
    this.path = isExternalTest ? `${source.importPath}_test` : source.importPath
    this.origin = source.kind
    this.folder = source.folder
    this.candidates = this.candidatesAmong(source.files)
    this.index = new DeclarationIndex(this.candidates, this.belongs)
  }

  get name(): string {
    const hasName = (text: ParsedText): boolean => this.belongs(text) && text.header.packageName.name !== ''
    return (this.#name ??= this.candidates.find(hasName)?.header.packageName.name ?? guessPackageName(this.path))
  }

  get files(): readonly File[] {
    return (this.#files ??= this.candidates.filter(this.belongs).map((text) => this.open(text)))
  }

  get incomplete(): UnresolvedCause | undefined {
    return (this.#incomplete ??= { unresolved: this.findFault() }).unresolved
  }

  /** Looks only in the files that are checked. */
  declared(name: string): DeclaredObject | undefined {
    return remembered(this.declarations, name, () => this.objectFor(this.index.find(name)))
  }

  lookup(name: string): DeclaredObject | UnknownObject {
    const object = this.declared(name) ?? this.objectFor(this.ignored.find(name))
    if (object) return object
    const unresolved = this.incomplete ?? {
      reason: `${this.name}.${name} is not declared`,
      remedy: 'If it is generated, generate it before the check; if it is behind a build tag, set `tags`.',
      isUndeclared: true,
    }
    return { kind: 'unknown', name, unresolved, undeclared: !this.incomplete }
  }

  methodsOf(typeName: string): readonly FuncObject[] {
    return remembered(this.methods, typeName, () =>
      [...this.index.methodsOf(typeName), ...this.ignored.methodsOf(typeName)]
        .sort((a, b) => compareText(a.text.name, b.text.name))
        .map((found) => this.objectFor(found))
        .filter((object) => object?.kind === 'func'),
    )
  }

  import(path: string): GoPackage | MissingPackage {
    return this.program.importFrom(path, this.module)
  }

  /** Git-ignored files are usually generated code, which gives types like any other. */
  private get ignored(): DeclarationIndex {
    return (this.#ignored ??= new DeclarationIndex(this.candidatesAmong(this.source.ignoredFiles()), this.belongs))
  }

  private candidatesAmong(refs: readonly GoFileRef[]): ParsedText[] {
    const { program } = this
    const hasTests = program.tests && this.origin === 'repository'
    return refs
      .filter(({ name }) => (name.endsWith('_test.go') ? hasTests : !this.isExternalTest))
      .filter(({ name }) => matchesFileName(name, program.buildTags))
      .map((ref) => program.textOf(ref, this.origin))
  }

  /** Whether a file is part of this package in this build. The caller has already checked the file's name. */
  private readonly belongs = (text: ParsedText): boolean => {
    if (text.failure !== undefined || !satisfies(text.header.constraint, this.program.buildTags)) return false
    return (text.isTest && text.header.packageName.name.endsWith('_test')) === this.isExternalTest
  }

  private open(text: ParsedText): File {
    return remembered(this.opened, text, () => new File(text, this))
  }

  private objectFor(found: Found | undefined): DeclaredObject | undefined {
    return found && this.open(found.text).objectFor(found.definition, false)
  }

  private findFault(): UnresolvedCause | undefined {
    if (this.source.mayLackFiles) {
      return { reason: `part of ${this.path} is left out of this checkout`, remedy: 'Check out the whole package.' }
    }
    // Published modules compile, so they are not parsed just to look for errors.
    const hasErrors = (text: ParsedText): boolean =>
      this.origin === 'repository' && this.belongs(text) && text.syntax.errors.length > 0
    const broken = this.candidates.find((text) => text.failure !== undefined || hasErrors(text))
    return broken && { reason: `${broken.path} could not be read`, remedy: `Mend ${broken.path}.` }
  }
}
