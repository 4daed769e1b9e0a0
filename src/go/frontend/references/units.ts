import type { GoFile, GoPackage } from '../packages/model.js'
import type { Expr, Node, Span } from '../syntax/ast.js'
import { unparen, walk } from '../syntax/walk.js'
import type { DeclaredObject, FuncObject, VarObject } from '../types/model.js'

/** A package-level declaration that has code to run. */
export type Unit = FuncObject | VarObject

export function unitsIn(file: GoFile): Unit[] {
  return file.objects.filter((object) => object.kind === 'func' || object.kind === 'var')
}

/**
 * Whether a package variable of the file may have an initial value that passes the test. It parses nothing, so it is
 * true of a file that has not been parsed.
 */
export function mayInitialiseWith(file: GoFile, test: (value: Expr) => boolean): boolean {
  if (!file.isParsed) return true
  return file.syntax.decls.some(
    (decl) => decl.kind === 'ValueDecl' && decl.keyword === 'var' && decl.specs.some(({ values }) => values.some(test)),
  )
}

export function codeOf(unit: Unit): (Node & Span) | undefined {
  return unit.kind === 'func' ? unit.decl : (unit.value ?? unit.spec)
}

/** The declaration whose code contains a node. */
export function unitAround({ file, node }: { readonly file: GoFile; readonly node: Span }): Unit | undefined {
  return unitsIn(file).find((unit) => {
    const code = codeOf(unit)
    return code !== undefined && code.pos <= node.pos && node.end <= code.end
  })
}

export function textOfUnit(unit: Unit): string {
  const code = codeOf(unit)
  return code ? unit.file.text.slice(code.pos, code.end) : ''
}

export function isMethod(unit: DeclaredObject): boolean {
  return unit.kind === 'func' && unit.decl.receiver !== undefined
}

export function importsOf(pkg: GoPackage): Set<string> {
  return new Set(pkg.files.flatMap((file) => file.header.imports.map(({ path }) => path)))
}

export function writtenBy(node: Node): readonly Expr[] {
  if (node.kind === 'AssignStmt') return node.lhs
  return node.kind === 'IncDecStmt' || (node.kind === 'UnaryExpr' && node.op === '&') ? [node.x] : []
}

/** `a.b[i]`, `a.b` and `a`. */
export function spineOf(expr: Expr): Expr[] {
  const spine: Expr[] = []
  for (let part = unparen(expr); ; part = unparen(part.x)) {
    spine.push(part)
    if (part.kind !== 'SelectorExpr' && part.kind !== 'IndexExpr' && part.kind !== 'StarExpr') return spine
  }
}

/** The variables that this code assigns, in whole or in part. */
export function assignedNames(code: Node): Set<string> {
  const names = new Set<string>()
  walk(code, (node) => {
    for (const target of writtenBy(node))
      for (const part of spineOf(target)) if (part.kind === 'Ident') names.add(part.name)
  })
  return names
}
