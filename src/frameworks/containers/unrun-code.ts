import { ts } from 'ts-morph'
import { isForeign } from '../../typescript/eval/value.js'
import type { Site, SourceModule } from '../../typescript/project.js'
import { descendants, plainName, unwrap } from '../../typescript/syntax.js'
import { isShipped } from './programs.js'
import type { Session } from './session.js'

const DEEPEST_REFERRER = 3

export type Call = Site<ts.CallExpression | ts.NewExpression>

export function calleeName({ expression }: ts.CallExpression | ts.NewExpression): string {
  const callee = unwrap(expression)
  return plainName(ts.isPropertyAccessExpression(callee) ? callee.name : callee) ?? ''
}

/** The functions of a program that its start did not reach: methods of services, handlers, and the like. */
export class UnrunCode {
  constructor(
    private readonly session: Session,
    private readonly files: ReadonlySet<string>,
  ) {}

  /** Runs each function that uses a container which it can name without a parameter. */
  tryFunctions(): void {
    const { session } = this
    const { evaluator } = session
    for (const call of this.calls(session.dialect.methods, session.isWiring)) {
      const owner = this.unrunOwner(call)
      if (!owner || session.claimed.has(owner) || !this.startsAtTopLevel(call) || !this.isLive(owner)) continue
      evaluator.perhaps(() => evaluator.callBlind(evaluator.valueAt(owner), owner))
      session.runCallbacks()
    }
  }

  /** The calls, by name, in functions that have not run and that may. */
  callsThatMayRun(name: RegExp): Call[] {
    return this.calls(name, () => true).filter((call) => {
      const owner = this.unrunOwner(call)
      return owner !== undefined && this.isLive(owner)
    })
  }

  /** The calls, by name, at the top level and in functions that have run. Some were passed by. */
  callsInRunFunctions(name: RegExp): Call[] {
    return this.calls(name, () => true).filter((call) => !this.unrunOwner(call))
  }

  private calls(name: RegExp, includes: (path: string) => boolean): Call[] {
    const { project } = this.session
    const whole = new RegExp(`^(${name.source})$`)
    const isWanted = (node: ts.Node): node is Call['node'] =>
      (ts.isCallExpression(node) || ts.isNewExpression(node)) && whole.test(calleeName(node))
    return project
      .filesMatching(new RegExp(`\\b(${name.source})\\s*[<(]`), [...this.files].filter(includes))
      .flatMap((path) => project.module(path) ?? [])
      .flatMap((module) => descendants(module.syntax, isWanted).map((node) => ({ module, node })))
  }

  /** The function or field around a node, if it has not run. */
  private unrunOwner({ module, node }: Site): Site | undefined {
    const owner = ts.findAncestor(node.parent, (outer) => ts.isFunctionLike(outer) || ts.isPropertyDeclaration(outer))
    if (!owner) return undefined
    const site = { module, node: ts.isPropertyDeclaration(owner) ? node : owner }
    return this.session.entered.has(site) ? undefined : site
  }

  private startsAtTopLevel({ module, node }: Call): boolean {
    let start = unwrap(node.expression)
    while (ts.isPropertyAccessExpression(start) || ts.isCallExpression(start)) start = unwrap(start.expression)
    if (!ts.isIdentifier(start) || !this.session.project.bindingOf(module, start.text)) return false
    const value = this.session.evaluator.valueAt({ module, node: start })
    if (value.kind === 'external') return this.session.dialect.packages.includes(value.package)
    return !isForeign(value) && value.kind !== 'unknown' && value.kind !== 'array'
  }

  /** False only for a function whose name shows that nothing can call it. */
  private isLive(owner: Site, depth: number = 0): boolean {
    const { session } = this
    const holder = ts.findAncestor(
      owner.node,
      (node) =>
        ts.isSourceFile(node.parent) ||
        (ts.isSourceFile(node.parent.parent.parent ?? node) && ts.isVariableDeclaration(node)),
    )
    const name =
      holder && (ts.isFunctionDeclaration(holder) || ts.isVariableDeclaration(holder))
        ? plainName(holder.name)
        : undefined
    if (
      name === undefined ||
      !holder ||
      depth > DEEPEST_REFERRER ||
      session.entered.has({ module: owner.module, node: holder })
    )
      return true
    if (
      ts.isVariableDeclaration(holder) &&
      holder.initializer &&
      session.entered.has({ module: owner.module, node: unwrap(holder.initializer) })
    )
      return true
    const isClaimed = session.claimed.has(owner)
    return this.referencesTo(name, holder, owner.module).some((reference) => {
      const referrer = this.unrunOwner(reference)
      // What ran did all that it does with a callback of the library's. Any other function may have been stored.
      return referrer ? this.isLive(referrer, depth + 1) : !isClaimed
    })
  }

  private referencesTo(name: string, holder: ts.Node, home: SourceModule): Site[] {
    const { project } = this.session
    const isDefault = ts.getCombinedModifierFlags(holder as ts.Declaration) & ts.ModifierFlags.Default
    if (isDefault) return project.importersOf(home.path).some(isShipped) ? [{ module: home, node: holder }] : []
    const isReference = (node: ts.Node): node is ts.Identifier => {
      if (!ts.isIdentifier(node) || node.text !== name || node.parent === holder) return false
      const { parent } = node
      return ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent) ? parent.propertyName === node : true
    }
    const named = project
      .filesMatching(new RegExp(`(?<![\\w$])${name.replaceAll('$', '\\$')}(?![\\w$])`), [...this.files])
      .flatMap((path) => project.module(path) ?? [])
      .flatMap((module) => descendants(module.syntax, isReference).map((node) => ({ module, node })))
    return named
  }
}
