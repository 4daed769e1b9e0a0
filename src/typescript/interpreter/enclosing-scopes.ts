import { ts } from 'ts-morph'
import type { Site } from '../frontend/project.js'
import { boundNames, isStatic } from '../frontend/syntax.js'
import { functionValue } from './calls.js'
import { anyInstanceOf, classValue } from './classes.js'
import { evaluate } from './expressions.js'
import type { InterpreterState } from './state.js'
import { moduleScope } from './modules.js'
import { bodyScope, innerScope, type Scope } from './scope.js'
import { unknown, type Value } from './value.js'
import { lazyBlock, lookUp } from './variables.js'

/** Evaluates an expression in the middle of a file, with the parameters of the functions around it unknown. */
export class EnclosingScopes {
  private readonly scopes = new Map<Scope, Map<ts.Node, Scope>>()

  constructor(private readonly state: InterpreterState) {}

  valueAt({ module, node }: Site): Value {
    const { state } = this
    const scope = this.around({ module, node })
    if (ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node) || ts.isEnumDeclaration(node)) {
      return lookUp(state, scope, node.name?.text ?? 'default').value
    }
    if (ts.isVariableDeclaration(node)) return evaluate(state, node.name, scope)
    if (ts.isMethodDeclaration(node) || ts.isConstructorDeclaration(node) || ts.isAccessor(node)) {
      const { receiver, home } = this.functionScope(node, scope)
      return functionValue(node, scope, receiver, home)
    }
    // Evaluating `new Foo()` in `const foo = new Foo()` again would make a second object, so read `foo` instead.
    const { parent } = node
    const isConstant =
      ts.isVariableDeclaration(parent) &&
      parent.initializer === node &&
      ts.isIdentifier(parent.name) &&
      parent.parent.flags & ts.NodeFlags.Const
    return evaluate(state, isConstant ? parent.name : node, scope)
  }

  /** Builds the scopes from the top of the file down to a node, without running the code that leads there. */
  private around({ module, node }: Site): Scope {
    const ancestors: ts.Node[] = []
    for (let inner = node; !ts.isSourceFile(inner.parent); inner = inner.parent) {
      // A decorator runs outside what it decorates.
      if (ts.isDecorator(inner)) inner = ts.findAncestor(inner, ts.isClassLike) ?? inner
      if (ts.isSourceFile(inner.parent)) break
      ancestors.push(inner.parent)
    }
    return ancestors.reduceRight((outer, ancestor) => this.inside(ancestor, outer), moduleScope(this.state, module))
  }

  private inside(node: ts.Node, outer: Scope): Scope {
    const known = this.scopes.get(outer) ?? new Map<ts.Node, Scope>()
    const scope = known.get(node) ?? this.create(node, outer)
    if (scope !== outer) this.scopes.set(outer, known.set(node, scope))
    return scope
  }

  private create(node: ts.Node, outer: Scope): Scope {
    if (ts.isBlock(node) || ts.isModuleBlock(node) || ts.isCaseOrDefaultClause(node)) {
      return innerScope(outer, undefined, lazyBlock(node.statements))
    }
    if (ts.isFunctionLike(node)) return withUnknown(this.functionScope(node, outer), node.parameters, 'is a parameter')
    if (ts.isPropertyDeclaration(node) || ts.isClassStaticBlockDeclaration(node)) return this.functionScope(node, outer)
    if (ts.isCatchClause(node) && node.variableDeclaration) {
      return withUnknown(innerScope(outer, undefined), [node.variableDeclaration], 'is a caught error')
    }
    const isLoop = ts.isForOfStatement(node) || ts.isForInStatement(node) || ts.isForStatement(node)
    if (!isLoop || !node.initializer || !ts.isVariableDeclarationList(node.initializer)) return outer
    return withUnknown(innerScope(outer, undefined), node.initializer.declarations, 'changes in a loop')
  }

  /** In a member of a class, `this` is any instance of it, or the class itself if the member is static. */
  private functionScope(node: ts.Node, outer: Scope): Scope {
    if (ts.isArrowFunction(node)) return bodyScope(outer, undefined)
    const { parent } = node
    const owner = ts.isClassDeclaration(parent)
      ? lookUp(this.state, outer, parent.name?.text ?? 'default').value
      : undefined
    const home =
      owner?.kind === 'class' ? owner : ts.isClassLike(parent) ? classValue(this.state, parent, outer) : undefined
    const isOfClass = isStatic(node) || ts.isClassStaticBlockDeclaration(node)
    return bodyScope(outer, undefined, { home, receiver: home && (isOfClass ? home : anyInstanceOf(home)) })
  }
}

function withUnknown(
  scope: Scope,
  declarations: readonly (ts.ParameterDeclaration | ts.VariableDeclaration)[],
  why: string,
): Scope {
  for (const node of declarations) {
    for (const name of boundNames(node.name))
      scope.variables.set(name, { value: unknown(`${name} ${why}`, { module: scope.module, node }) })
  }
  return scope
}
