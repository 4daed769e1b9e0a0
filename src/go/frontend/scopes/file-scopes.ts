import type { Decl, Expr, Ident, Node, SourceFile } from '../syntax/ast.js'
import { firstIndexWhere } from '../../../util/collections.js'
import { childrenOf } from '../syntax/walk.js'
import { remembered } from '../types/lazy.js'
import { packageDefinitions, type Definition } from './definitions.js'
import { LocalScopes } from './local-scopes.js'

/** What one file declares, and where. It depends on syntax alone, so all views and snapshots share it. */
export class FileScopes {
  /** Package-level names and methods, in order. */
  readonly definitions: readonly Definition[]
  private locals: Map<Decl, LocalScopes> | undefined

  constructor(private readonly file: SourceFile) {
    this.definitions = packageDefinitions(file.decls)
  }

  localsAt(pos: number): LocalScopes | undefined {
    const decl = this.declAt(pos)
    return decl && remembered((this.locals ??= new Map<Decl, LocalScopes>()), decl, () => new LocalScopes(decl))
  }

  /** The package-level definition whose name is this identifier node. */
  declaredBy(ident: Ident): Definition | undefined {
    const definition =
      this.definitions[firstIndexWhere(this.definitions, (candidate) => candidate.ident.pos >= ident.pos)]
    return definition?.ident === ident ? definition : undefined
  }

  /** The nodes around an expression, innermost first. */
  ancestorsOf(expr: Expr): Node[] {
    const ancestors: Node[] = []
    let node: Node | undefined = this.declAt(expr.pos)
    while (node && node !== expr) {
      ancestors.push(node)
      const isInSignature: boolean = node.kind === 'FuncDecl' && expr.end <= node.type.end
      const children: readonly (Node | undefined)[] =
        node.kind === 'FuncDecl' && isInSignature ? [node.receiver, ...node.typeParams, node.type] : childrenOf(node)
      node = children.find((child) => child && child.pos <= expr.pos && expr.end <= child.end)
    }
    return ancestors.reverse()
  }

  private declAt(pos: number): Decl | undefined {
    const { decls } = this.file
    return decls[firstIndexWhere(decls, (decl) => decl.end > pos)]
  }
}
