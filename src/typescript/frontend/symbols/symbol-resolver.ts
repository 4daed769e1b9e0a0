import { ts } from 'ts-morph'
import type { Project, Site } from '../project.js'
import { constructorOf, isAssignment, unwrap } from '../syntax.js'
import { valueOfAnnotation, valueOfType } from './annotations.js'
import {
  declared,
  type DeclaredSymbol,
  instance,
  type InstanceSymbol,
  isClass,
  isFunction,
  type ResolvedSymbol,
  returnedBy,
} from './resolved-symbol.js'
import { heritageOf, ownMember } from './members.js'
import { NameResolver, type DeclarationSpace } from './name-resolver.js'
import { destructured, loadedSpecifier, valueOfDeclaration, valueOfExpression } from './values.js'

const MAX_DEPTH = 120
const MAX_ANCESTORS = 50

/** A light stand-in for the type checker, which works from declarations alone. It answers undefined when unsure. */
export class SymbolResolver {
  readonly names: NameResolver
  private readonly referents = new Map<ts.Node, ResolvedSymbol | undefined>()
  private readonly values = new Map<ts.Node, ResolvedSymbol | undefined>()
  private readonly contents = new Map<ts.Node, ResolvedSymbol | undefined>()
  private depth = 0

  constructor(project: Project) {
    this.names = new NameResolver(project)
  }

  /** The declaration that `name` or `a.b.c` refers to, followed through imports and re-exports. */
  referent({ module, node }: Site, space: DeclarationSpace = 'value'): ResolvedSymbol | undefined {
    return this.memoized(this.referents, node, () =>
      this.throughCommonJs(this.find({ module, node: unwrap(node) }, space)),
    )
  }

  /** The value of an expression, or the one that a type describes. */
  valueOf(site: Site): ResolvedSymbol | undefined {
    const isType = ts.isTypeNode(site.node) && !ts.isExpression(site.node)
    return this.memoized(this.values, site.node, () => (isType ? valueOfAnnotation : valueOfExpression)(this, site))
  }

  /** The value in a variable or property. A class, function or namespace is returned as it is. */
  storedValue(resolved: ResolvedSymbol | undefined): ResolvedSymbol | undefined {
    if (resolved?.kind !== 'declared' || !holdsValue(resolved.node)) return resolved
    return this.memoized(this.contents, resolved.node, () => valueOfDeclaration(this, resolved))
  }

  /** What calling or constructing gives. */
  resultOf(callee: ResolvedSymbol | undefined): ResolvedSymbol | undefined {
    if (callee?.kind === 'foreign') return { ...callee, isInstance: true }
    if (callee?.kind !== 'declared') return undefined
    const { module, node } = callee
    if (ts.isClassLike(node)) return instance(module, node)
    if (!ts.isFunctionLike(node)) return undefined
    for (const result of node.type ? [node.type] : isFunction(node) ? returnedBy(node) : []) {
      const value = this.valueOf({ module, node: result })
      if (value) return value
    }
    return undefined
  }

  member(
    owner: ResolvedSymbol | undefined,
    name: string,
    space: DeclarationSpace = 'value',
  ): ResolvedSymbol | undefined {
    if (!owner) return undefined
    if (owner.kind === 'module') return this.throughCommonJs(this.names.exported(owner.module, name, space))
    if (owner.kind === 'declared' && ts.isModuleDeclaration(owner.node)) {
      return this.names.inNamespace({ module: owner.module, node: owner.node }, name, space)
    }
    for (const one of this.lineageOf(owner)) {
      if (one.kind === 'foreign') return name === 'default' ? one : { ...one, path: [...one.path, name] }
      if (one.kind === 'module') continue
      const found = ownMember(one.node, name, this.names.membersNamed(one.node, name), one.kind === 'declared')
      if (found) return declared(one.module, found)
    }
    return undefined
  }

  /** What a class or interface extends. Undefined stands for a base that cannot be worked out. */
  basesOf({ kind, module, node }: DeclaredSymbol | InstanceSymbol): (ResolvedSymbol | undefined)[] {
    return heritageOf(node, ts.SyntaxKind.ExtendsKeyword).map(({ expression }) => {
      const site = { module, node: expression }
      if (!ts.isClassLike(node)) return valueOfType(this, this.referent(site, 'type'))
      const base = this.valueOf(site)
      if (base?.kind !== 'foreign' && !isClass(base)) return undefined
      return kind === 'instance' ? this.resultOf(base) : base
    })
  }

  interfacesOf({ module, node }: Site): ResolvedSymbol[] {
    return heritageOf(node, ts.SyntaxKind.ImplementsKeyword).flatMap(
      ({ expression }) => valueOfType(this, this.referent({ module, node: expression }, 'type')) ?? [],
    )
  }

  /** A type, then all that it is known to extend. Each declaration comes once, even in a loop of `extends` clauses. */
  lineageOf(start: ResolvedSymbol): ResolvedSymbol[] {
    const lineage = [start]
    for (const one of lineage) {
      if (lineage.length >= MAX_ANCESTORS || !('node' in one)) continue
      for (const base of this.basesOf(one)) {
        const isListed = base && 'node' in base && lineage.some((other) => 'node' in other && other.node === base.node)
        if (base && !isListed) lineage.push(base)
      }
    }
    return lineage
  }

  /** The function or constructor of the repository's own that a call runs. */
  calleeOf({ module, node }: Site<ts.CallExpression | ts.NewExpression>): Site<ts.FunctionLikeDeclaration> | undefined {
    const callee = this.valueOf({ module, node: node.expression })
    for (const one of callee ? this.lineageOf(callee) : []) {
      if (!('node' in one)) return undefined
      const found = ts.isClassLike(one.node) ? constructorOf(one.node) : one.node
      if (found && isFunction(found)) return { module: one.module, node: found }
    }
    return undefined
  }

  private find({ module, node }: Site, space: DeclarationSpace): ResolvedSymbol | undefined {
    if (ts.isIdentifier(node)) return this.names.lookUp({ module, node }, space)
    if (ts.isQualifiedName(node) || ts.isPropertyAccessExpression(node)) {
      const [left, right] = ts.isQualifiedName(node) ? [node.left, node.right] : [node.expression, node.name]
      return this.member(this.valueOf({ module, node: left }), right.text, space)
    }
    if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression)) {
      return this.member(this.valueOf({ module, node: node.expression }), node.argumentExpression.text)
    }
    if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument) && ts.isStringLiteral(node.argument.literal)) {
      const names = node.qualifier?.getText(module.syntax).split('.') ?? []
      const loaded = this.names.loaded(module, node.argument.literal.text)
      return names.reduce((owner, name) => this.member(owner, name, space), loaded)
    }
    const specifier = loadedSpecifier(node)
    return specifier === undefined ? undefined : this.names.loaded(module, specifier)
  }

  /** Follows `const { db } = require('./db')` and `module.exports = { db }` to the real declaration of `db`. */
  private throughCommonJs(resolved: ResolvedSymbol | undefined): ResolvedSymbol | undefined {
    if (resolved?.kind !== 'declared') return resolved
    const { module, node } = resolved
    const source = ts.isBindingElement(node) ? node.parent.parent : node
    const initializer = ts.isVariableDeclaration(source) && source.initializer && unwrap(source.initializer)
    if (
      initializer &&
      loadedSpecifier(ts.isPropertyAccessExpression(initializer) ? unwrap(initializer.expression) : initializer)
    ) {
      return ts.isBindingElement(node)
        ? this.throughCommonJs(destructured(this, { module, node }))
        : this.referent({ module, node: initializer })
    }
    const exported = exportedName(node)
    return exported ? this.referent({ module, node: exported }) : resolved
  }

  private memoized(
    answers: Map<ts.Node, ResolvedSymbol | undefined>,
    node: ts.Node,
    compute: () => ResolvedSymbol | undefined,
  ): ResolvedSymbol | undefined {
    const known = answers.get(node)
    if (known || answers.has(node) || this.depth > MAX_DEPTH) return known
    // The placeholder ends the recursion if the answer depends on itself.
    answers.set(node, undefined)
    this.depth++
    const answer = compute()
    this.depth--
    answers.set(node, answer)
    return answer
  }
}

function holdsValue(node: ts.Node): boolean {
  if (ts.isGetAccessor(node)) return true
  return (
    !ts.isFunctionLike(node) && !ts.isClassLike(node) && !ts.isModuleDeclaration(node) && !ts.isEnumDeclaration(node)
  )
}

/** `db` in `module.exports = db`, `exports.db = db` and `module.exports = { db }`. */
function exportedName(node: ts.Node): ts.Identifier | undefined {
  const assignment = ts.isObjectLiteralElement(node) ? node.parent.parent : node
  if (!isAssignment(assignment) || !ts.isSourceFile(assignment.parent.parent)) return undefined
  if (ts.isShorthandPropertyAssignment(node)) return node.name
  const value = ts.isPropertyAssignment(node) ? node.initializer : node === assignment ? assignment.right : undefined
  return value && ts.isIdentifier(value) ? value : undefined
}
