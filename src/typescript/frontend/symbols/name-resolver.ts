import { ts } from 'ts-morph'
import { cached, groupBy } from '../../../util/collections.js'
import type { NameBinding, Project, Site, SourceModule } from '../project.js'
import { declarationsIn, descendants, isAssignment, isTypeDeclaration, plainName, unwrap } from '../syntax.js'
import { membersOf } from './members.js'
import { declared, foreign, isFunction, lastName, type ResolvedSymbol } from './resolved-symbol.js'

/** TypeScript keeps values and types apart, so one name can refer to one of each. */
export type DeclarationSpace = 'value' | 'type'

/** Finds the declaration behind a name, through scopes, imports and re-exports. */
export class NameResolver {
  private readonly blocks = new Map<ts.Node, ReadonlyMap<string, readonly ts.Node[]>>()
  private readonly members = new Map<ts.Node, ReadonlyMap<string | undefined, readonly ts.NamedDeclaration[]>>()
  private readonly assignments = new Map<ts.Node, ReadonlyMap<string | undefined, ts.BinaryExpression[]>>()

  constructor(private readonly project: Project) {}

  lookUp({ module, node }: Site<ts.Identifier>, space: DeclarationSpace): ResolvedSymbol | undefined {
    const local = this.local(node, space)
    if (local) return declared(module, local)
    const binding = this.project.bindingOf(module, node.text)
    if (!binding) return foreign('globalThis', [node.text])
    return binding.kind === 'unresolved' ? foreign('', [node.text]) : this.bound(binding, node.text, space)
  }

  /** The declaration in a function or block that a name refers to. This parses nothing. */
  local(name: ts.Identifier, space: DeclarationSpace = 'value'): ts.Node | undefined {
    for (let scope = name.parent; !ts.isSourceFile(scope); scope = scope.parent) {
      const found = declarationInSpace(this.declaredBy(scope, name.text), name.text, space)
      if (found) return found
    }
    return undefined
  }

  isAtTopLevel(module: SourceModule, name: string): boolean {
    const index = this.project.indexOf(module)
    return index.imports.has(name) || index.declarations.has(name)
  }

  /** The members of a name that a class, interface, object type or object literal declares itself. */
  membersNamed(owner: ts.Node, name: string): readonly ts.NamedDeclaration[] {
    return cached(this.members, owner, () => groupBy(membersOf(owner), (one) => plainName(one.name))).get(name) ?? []
  }

  /** The assignments in a scope to any variable or property of a name. */
  assignmentsTo(name: string, scope: ts.Node): readonly ts.BinaryExpression[] {
    let byName = this.assignments.get(scope)
    if (!byName)
      this.assignments.set(scope, (byName = groupBy(descendants(scope, isAssignment), ({ left }) => lastName(left))))
    return byName.get(name) ?? []
  }

  exported(module: SourceModule, name: string, space: DeclarationSpace): ResolvedSymbol | undefined {
    const binding = this.project.exportOf(module, name)
    return binding && this.bound(binding, name, space)
  }

  /** What `require` or `import()` gives. */
  loaded(from: SourceModule, specifier: string): ResolvedSymbol | undefined {
    const target = this.project.resolveImport(from.path, specifier)
    if (target.kind !== 'file') return foreign(target.kind === 'package' ? target.package : '', [])
    const module = this.project.module(target.path)
    if (!module) return undefined
    return (
      (this.project.isCommonJs(module) ? commonJsExport(module, 'default') : undefined) ?? { kind: 'module', module }
    )
  }

  inNamespace(
    { module, node }: Site<ts.ModuleDeclaration>,
    name: string,
    space: DeclarationSpace,
  ): ResolvedSymbol | undefined {
    const found = node.body && declarationInSpace(this.declaredBy(node.body, name), name, space)
    return found && declared(module, found)
  }

  private bound(binding: NameBinding, name: string, space: DeclarationSpace): ResolvedSymbol | undefined {
    switch (binding.kind) {
      case 'declared': {
        const found = declarationInSpace(binding.declarations, binding.name, space)
        return found && declared(binding.module, found)
      }
      case 'module':
        return { kind: 'module', module: binding.module }
      case 'commonjs':
        return commonJsExport(binding.module, binding.name)
      case 'external':
        return foreign(binding.package, binding.path)
      case 'unresolved':
        return foreign('', [name])
    }
  }

  private declaredBy(scope: ts.Node, name: string): readonly ts.Node[] | undefined {
    switch (scope.kind) {
      case ts.SyntaxKind.Block:
      case ts.SyntaxKind.ModuleBlock:
      case ts.SyntaxKind.CaseClause:
      case ts.SyntaxKind.DefaultClause:
        return cached(this.blocks, scope, () => declarationsIn((scope as ts.BlockLike).statements)).get(name)
      case ts.SyntaxKind.ClassDeclaration:
      case ts.SyntaxKind.ClassExpression:
        return (scope as ts.ClassLikeDeclaration).typeParameters
      case ts.SyntaxKind.CatchClause: {
        const { variableDeclaration } = scope as ts.CatchClause
        return variableDeclaration && [variableDeclaration]
      }
      case ts.SyntaxKind.ForStatement:
      case ts.SyntaxKind.ForOfStatement:
      case ts.SyntaxKind.ForInStatement: {
        const { initializer } = scope as ts.ForStatement
        return initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations : undefined
      }
      default:
        if (!ts.isFunctionLike(scope)) return undefined
        return scope.typeParameters ? [...scope.parameters, ...scope.typeParameters] : scope.parameters
    }
  }
}

function declarationInSpace(
  declarations: readonly ts.Node[] | undefined,
  name: string,
  space: DeclarationSpace,
): ts.Node | undefined {
  if (!declarations) return undefined
  let found: ts.Node | undefined
  for (const node of declarations) {
    const isVariable = ts.isVariableDeclaration(node) || ts.isParameter(node)
    if (ts.isTypeParameterDeclaration(node)) {
      if (space === 'type' && node.name.text === name) return node
    } else if (isVariable) {
      if (space === 'value') found ??= declarationOf(node, name)
    } else if (ts.isClassLike(node) || isFunction(node)) {
      if (space === 'value' || ts.isClassLike(node)) return node
    } else if (isTypeDeclaration(node) === (space === 'type') || ts.isModuleDeclaration(node)) found ??= node
  }
  return found
}

/** The node that declares `name`: the variable itself, or an element of its destructuring pattern. */
function declarationOf(
  node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
  name: string,
): ts.Node | undefined {
  if (ts.isIdentifier(node.name)) return node.name.text === name ? node : undefined
  for (const element of node.name.elements) {
    const found = ts.isBindingElement(element) ? declarationOf(element, name) : undefined
    if (found) return found
  }
  return undefined
}

/** Where a CommonJS file sets an export: `exports.name = …`, or `name` in `module.exports = { name }`. */
function commonJsExport(module: SourceModule, name: string): ResolvedSymbol | undefined {
  const assignments = module.syntax.statements
    .flatMap((statement) => (ts.isExpressionStatement(statement) ? [statement.expression] : []))
    .filter(isAssignment)
  const to = (...targets: string[]): ts.BinaryExpression | undefined =>
    assignments.findLast(({ left }) => targets.includes(left.getText(module.syntax)))
  const whole = to('module.exports')
  const value = whole && unwrap(whole.right)
  const properties = value && ts.isObjectLiteralExpression(value) ? value.properties : []
  const found =
    to(`exports.${name}`, `module.exports.${name}`) ??
    (name === 'default' ? whole : properties.find((property) => plainName(property.name) === name))
  return found && declared(module, found)
}
