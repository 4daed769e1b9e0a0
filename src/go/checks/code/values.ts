import type { GoFile } from '../../frontend/packages/model.js'
import type { Expr, Ident } from '../../frontend/syntax/ast.js'
import { isNil, unparen } from '../../frontend/syntax/walk.js'
import type { NamedType, VarObject } from '../../frontend/types/model.js'
import { ancestorsOf, callOf, encloses, isAt, type Place, selectorOn } from '../../frontend/references/place.js'
import { localReferences } from '../../frontend/references/search.js'

/** How far a value is followed back through variables. */
const MAX_COPIES = 8

export function variableOf(file: GoFile, expr: Expr): VarObject | undefined {
  const plain = unparen(expr)
  const object = plain.kind === 'Ident' || file.qualifiedName(plain) ? file.objectOf(plain) : undefined
  return object?.kind === 'var' ? object : undefined
}

/** What an expression comes from: past parentheses, `&`, `*`, assertions, and the declarations of local variables. */
export function originOf(file: GoFile, expr: Expr): Expr {
  let origin = bare(expr)
  for (let copies = 0; copies < MAX_COPIES && origin.kind === 'Ident'; copies++) {
    const variable = variableOf(file, origin)
    if (!variable?.local || variable.role !== 'variable' || !variable.value || variable.resultIndex) break
    origin = bare(variable.value)
  }
  return origin
}

function bare(expr: Expr): Expr {
  let inner = unparen(expr)
  while (
    inner.kind === 'StarExpr' ||
    inner.kind === 'TypeAssertExpr' ||
    (inner.kind === 'UnaryExpr' && inner.op === '&')
  )
    inner = unparen(inner.x)
  return inner
}

/** In the body of `if x == nil`, which runs only until `x` is filled. */
export function isUnderNilTest(place: Place): boolean {
  const isUnset = (test: Expr): boolean =>
    test.kind === 'BinaryExpr' && test.op === '==' && isNil(test.y) && lastName(test.x) !== 'err'
  return ancestorsOf(place).some(
    (above) => isAt(above, 'IfStmt') && isUnset(above.node.cond) && encloses(above.node.body, place.node),
  )
}

export function isBlank(expr: Expr | undefined): boolean {
  return expr?.kind === 'Ident' && expr.name === '_'
}

/** The last name in `f`, `pkg.F`, `x.M` or `F[T]`; `''` for anything else. */
export function lastName(expr: Expr): string {
  const plain = unparen(expr)
  if (plain.kind === 'IndexExpr') return lastName(plain.x)
  return plain.kind === 'Ident' ? plain.name : plain.kind === 'SelectorExpr' ? plain.sel.name : ''
}

/** The value that is assigned, when this expression is on the left of `=`. */
export function valueAssignedTo({ node, parent }: Place<Expr>): Expr | undefined {
  if (!isAt(parent, 'AssignStmt')) return undefined
  const { lhs, rhs } = parent.node
  return lhs.includes(node) ? (rhs[lhs.indexOf(node)] ?? rhs[0]) : undefined
}

/** What receives the results of this expression, when it is on the right of an assignment or a declaration. */
export function targetsOf({ node, parent }: Place<Expr>): readonly Expr[] {
  if (!isAt(parent, 'AssignStmt', 'ValueSpec')) return []
  const statement = parent.node
  const [targets, values] =
    statement.kind === 'AssignStmt' ? [statement.lhs, statement.rhs] : [statement.names, statement.values]
  const index = values.indexOf(node)
  if (index < 0) return []
  return values.length === 1 ? targets : targets.slice(index, index + 1)
}

/** As `Key.symbol` and the config spell it. */
export function symbolOf({ path, name }: Pick<NamedType, 'path' | 'name'>): string {
  return `${path}.${name}`
}

export function isRepositoryType(type: NamedType): boolean {
  return type.object?.file.pkg.origin === 'repository'
}

export function isStandardLibrary(importPath: string): boolean {
  return !importPath.split('/', 1)[0]?.includes('.')
}

/** The mentions of the local variable that this value is put in. */
export function mentionsOfCopy(place: Place<Expr>): Place<Ident>[] {
  const [target] = targetsOf(place)
  const copy = target && variableOf(place.file, target)
  const scope = ancestorsOf(place).at(-1)
  return copy?.local && scope ? localReferences(place.file, copy.ident, scope.node) : []
}

/** The name of the method that is called on this value. */
export function methodCalledOn(place: Place<Expr>): string | undefined {
  const selector = selectorOn(place)
  return selector && callOf(selector) ? selector.node.sel.name : undefined
}

/** The names of the methods that are called on this value, or on the local variable that it is put in. */
export function methodsCalledOn(place: Place<Expr>): string[] {
  const value = isAt(place.parent, 'TypeAssertExpr') ? place.parent : place
  return [value, ...mentionsOfCopy(value)].flatMap((it) => methodCalledOn(it) ?? [])
}
