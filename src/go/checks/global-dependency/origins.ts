import type { Expr } from '../../frontend/syntax/ast.js'
import type { GoFile } from '../../frontend/packages/model.js'
import { resultsOf } from '../../frontend/types/inspect.js'
import type { Type } from '../../frontend/types/model.js'
import { localReferences } from '../../frontend/references/search.js'
import { encloses } from '../../frontend/references/place.js'
import { isNil, unparen } from '../../frontend/syntax/walk.js'
import type { References } from '../../frontend/references/references.js'
import { originOf, valueAssignedTo, variableOf } from '../code/values.js'
import { placeOfFunction, repositoryFunction, returnedBy } from '../code/functions.js'
import type { Fill } from './mentions.js'

/** An expression, in its file. */
export interface Origin {
  readonly file: GoFile
  readonly expr: Expr
}

/** How many calls and assignments a value is followed back through. */
const MAX_STEPS = 4

/**
 * The expressions that a value may come from, nearest first. This is how the type behind an interface is found: for
 * `backend = NewBackend(addr)` they are that call, and then `&redisBackend{…}` in its `return` statement.
 */
export function originsOf({ file, value }: Fill, references: References): Origin[] {
  const origins = new Map<Expr, Origin>()
  let pending: Origin[] = [{ file, expr: value }]
  for (let step = 0; step <= MAX_STEPS; step++) {
    const fresh = pending
      .map((it) => ({ file: it.file, expr: originOf(it.file, it.expr) }))
      .filter(({ expr }) => !isNil(expr) && !origins.has(expr))
    for (const origin of fresh) origins.set(origin.expr, origin)
    pending = step < MAX_STEPS ? fresh.flatMap((origin) => sourcesOf(origin, references)) : []
  }
  return [...origins.values()]
}

function sourcesOf({ file, expr }: Origin, references: References): Origin[] {
  if (expr.kind === 'CallExpr') {
    const callee = repositoryFunction(file, expr.fun)
    const literal = unparen((file.qualifiedName(expr.fun)?.path === 'sync' ? expr.args[0] : undefined) ?? expr.fun)
    const fn = callee
      ? placeOfFunction(callee)
      : literal.kind === 'FuncLit' && { file, node: literal, parent: undefined }
    return fn ? returnedBy(fn).map((result) => ({ file: fn.file, expr: result })) : []
  }
  const variable = variableOf(file, expr)
  const func = variable?.local ? file.objects.find((it) => it.kind === 'func' && encloses(it.decl, expr)) : undefined
  if (!variable || func?.kind !== 'func') return []
  const index = func.type.params.findIndex(({ ident }) => ident === variable.ident)
  if (index >= 0)
    return references
      .callsOf(func)
      .flatMap((call) => call.node.args.slice(index, index + 1).map((it) => ({ file: call.file, expr: it })))
  return localReferences(file, variable.ident, func.decl)
    .flatMap((mention) => valueAssignedTo(mention) ?? [])
    .map((assigned) => ({ file, expr: assigned }))
}

export function typeAt({ file, expr }: Origin): Type | undefined {
  return resultsOf(file.typeOf(expr))[0]
}

/** Whether the expression is a constant, or a call or literal whose parts all are (H4). */
export function isBuiltFromConstants(file: GoFile, expr: Expr): boolean {
  const origin = originOf(file, expr)
  if (origin.kind === 'KeyValueExpr') return isBuiltFromConstants(file, origin.value)
  if (origin.kind === 'CompositeLit') return origin.elements.every((it) => isBuiltFromConstants(file, it))
  if (origin.kind !== 'CallExpr')
    return origin.kind === 'FuncLit' || isNil(origin) || file.isType(origin) || file.constantOf(origin) !== undefined
  return file.qualifiedName(origin.fun)?.path !== 'os' && origin.args.every((it) => isBuiltFromConstants(file, it))
}
