import { ts } from 'ts-morph'
import { cached, innerMap } from '../../util/collections.js'
import { isTypeOnlyImport, type ModuleIndex, specifierOf } from './module-index.js'
import type { NameBinding, Output, Project, SourceModule } from './project.js'
import { constructorOf, decoratorsOn, hasModifier, isReference, isTypeDeclaration } from './syntax.js'

/** The imported names that a file's JavaScript will mention. The search for a name stops once it is found in code. */
interface NamesUsed {
  readonly inCode: Set<string>
  /** The types that `emitDecoratorMetadata` writes out. */
  readonly inMetadata: Set<string>
  /** The names in `export { a }` and `export default a`, which may be types. */
  readonly inExports: Set<string>
}

/**
 * Tells which import statements survive compilation. The compiler drops an import whose names are used only as types,
 * and the imported file then does not run. https://www.typescriptlang.org/tsconfig/#verbatimModuleSyntax
 */
export class EmittedImports {
  private readonly used = new Map<SourceModule, NamesUsed>()
  private readonly inAnyOutput = new Map<SourceModule, Map<ts.Statement, boolean>>()

  constructor(private readonly project: Project) {}

  /** Whether the statement is emitted in any output that its file's build may write. */
  mayBeEmitted(module: SourceModule, statement: ts.Statement): boolean {
    return cached(innerMap(this.inAnyOutput, module), statement, () =>
      this.project.settingsOf(module.path).outputs.some((output) => this.isEmitted(module, statement, output)),
    )
  }

  /** Whether an `import` or `export … from` statement still loads its file at run time. */
  isEmitted(module: SourceModule, statement: ts.Statement, output: Output): boolean {
    if (specifierOf(statement) === undefined) return false
    if (ts.isExportDeclaration(statement)) return this.isExportEmitted(module, statement, output)
    const isTypeOnly = ts.isImportDeclaration(statement)
      ? isTypeOnlyImport(statement)
      : (statement as ts.ImportEqualsDeclaration).isTypeOnly
    if (isTypeOnly) return false
    const isBare = ts.isImportDeclaration(statement) && !statement.importClause
    if (isBare || output.keepsImports || /jsx?$/.test(module.path)) return true
    return importedNames(statement).some((name) => this.isUsed(module, name, output))
  }

  private isExportEmitted(module: SourceModule, statement: ts.ExportDeclaration, output: Output): boolean {
    const clause = statement.exportClause
    if (statement.isTypeOnly) return false
    if (!clause || ts.isNamespaceExport(clause) || output.keepsImports) return true
    return clause.elements.some(
      ({ isTypeOnly, name }) => !isTypeOnly && isValue(this.project.exportOf(module, name.text), output),
    )
  }

  private isUsed(module: SourceModule, name: string, output: Output): boolean {
    const { inCode, inMetadata, inExports } = this.namesUsedIn(module)
    if (inCode.has(name) && !output.inlinesConstEnums) return true
    const isMentioned =
      inCode.has(name) ||
      inExports.has(name) ||
      (inMetadata.has(name) && this.project.settingsOf(module.path).emitDecoratorMetadata !== false)
    return isMentioned && isValue(this.project.bindingOf(module, name), output)
  }

  private namesUsedIn(module: SourceModule): NamesUsed {
    let used = this.used.get(module)
    if (!used) {
      const isStrict = this.project.settingsOf(module.path).strictNullChecks === true
      this.used.set(module, (used = findNamesUsed(module, this.project.indexOf(module), isStrict)))
    }
    return used
  }
}

function importedNames(statement: ts.Statement): string[] {
  if (ts.isImportEqualsDeclaration(statement)) return [statement.name.text]
  const { name, namedBindings } = (statement as ts.ImportDeclaration).importClause ?? {}
  const named = !namedBindings
    ? []
    : ts.isNamespaceImport(namedBindings)
      ? [namedBindings]
      : namedBindings.elements.filter(({ isTypeOnly }) => !isTypeOnly)
  return [...(name ? [name] : []), ...named.map((each) => each.name)].map(({ text }) => text)
}

/** A compiler that sees one file at a time must assume that any imported name is a value. */
function isValue(binding: NameBinding | undefined, output: Output): boolean {
  if (!output.seesTypes || binding?.kind !== 'declared') return true
  if (binding.typeOnly) return false
  return binding.declarations.some(
    (node) => !isTypeDeclaration(node) && !(output.inlinesConstEnums && isConstEnum(node)),
  )
}

export function isConstEnum(node: ts.Node): boolean {
  return ts.isEnumDeclaration(node) && hasModifier(node, ts.SyntaxKind.ConstKeyword)
}

function findNamesUsed({ identifiers }: SourceModule, { imports }: ModuleIndex, isStrict: boolean): NamesUsed {
  const used: NamesUsed = { inCode: new Set(), inMetadata: new Set(), inExports: new Set() }
  const annotated = new Set<ts.ClassLikeDeclaration | undefined>()
  for (const node of identifiers) {
    const { text } = node
    if (!imports.has(text) || used.inCode.has(text)) continue
    const { parent } = node
    const erased = ts.findAncestor(parent, isErased)
    if (erased) {
      annotated.add(ts.findAncestor(erased, ts.isClassLike))
    } else if (ts.isExportSpecifier(parent)) {
      const { moduleSpecifier, isTypeOnly } = parent.parent.parent
      const isLocal = !moduleSpecifier && (parent.propertyName ?? parent.name) === node
      if (isLocal && !isTypeOnly && !parent.isTypeOnly) used.inExports.add(text)
    } else if (isReference(node)) {
      ;(ts.isExportAssignment(parent) ? used.inExports : used.inCode).add(text)
    }
  }
  for (const owner of annotated) {
    if (!owner || ts.findAncestor(owner.parent, isErased)) continue
    for (const type of typesInMetadata(owner)) {
      let name = metadataTypeName(type, isStrict)
      while (name && ts.isQualifiedName(name)) name = name.left
      if (name) used.inMetadata.add(name.text)
    }
  }
  return used
}

/** Whether a node leaves nothing in the JavaScript. */
function isErased(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword
  if (ts.isExpressionWithTypeArguments(node)) return false
  return (
    ts.isTypeNode(node) ||
    ts.isImportDeclaration(node) ||
    isTypeDeclaration(node) ||
    hasModifier(node, ts.SyntaxKind.DeclareKeyword)
  )
}

function typesInMetadata(owner: ts.ClassLikeDeclaration): (ts.TypeNode | undefined)[] {
  const isDecorated = (node: ts.Node): boolean => decoratorsOn(node).length > 0
  const parameters = constructorOf(owner)?.parameters ?? []
  const ofMembers = owner.members.flatMap((member) => {
    if (ts.isPropertyDeclaration(member)) return isDecorated(member) ? [member.type] : []
    if (!ts.isMethodDeclaration(member) && !ts.isAccessor(member)) return []
    const isEmitted = isDecorated(member) || member.parameters.some(isDecorated)
    return isEmitted ? [member.type, ...member.parameters.map(({ type }) => type)] : []
  })
  const hasConstructorTypes = isDecorated(owner) || parameters.some(isDecorated)
  return [...(hasConstructorTypes ? parameters.map(({ type }) => type) : []), ...ofMembers]
}

/** The name that decorator metadata reads for an annotation: `Cache` for `Cache<User>`, and none for `Cache[]`. */
export function metadataTypeName(type: ts.TypeNode | undefined, isStrict: boolean): ts.EntityName | undefined {
  if (!type) return undefined
  if (ts.isParenthesizedTypeNode(type)) return metadataTypeName(type.type, isStrict)
  if (ts.isTypeReferenceNode(type)) return type.typeName
  if (!ts.isUnionTypeNode(type) || isStrict) return undefined
  const options = type.types.filter((option) => !/^(null|undefined)$/.test(option.getText()))
  return options.length === 1 ? metadataTypeName(options[0], isStrict) : undefined
}
