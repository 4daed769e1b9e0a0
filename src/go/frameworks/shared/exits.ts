import type { GoFile } from '../../frontend/packages/model.js'
import { References } from '../../frontend/references/references.js'
import { unitAround } from '../../frontend/references/units.js'
import type { Expr, Node } from '../../frontend/syntax/ast.js'
import { walk } from '../../frontend/syntax/walk.js'
import { endsProgram } from '../../interpreter/returns.js'
import type { Site } from '../../interpreter/values.js'
import { ancestorsOf, calleeName, mentions, statementsAfter } from './surrounding-code.js'

const SOUNDS_FATAL = /fatal|panic|exit|abort|^die|^must|^check(?:Err|$)/i
const MAX_HELPER_DEPTH = 2

/** Looks at each link of a chain such as `log.Fatal().Err(err).Send()`, and into the repository's own helpers. */
export function mayEndProgram(file: GoFile, call: Expr, depth: number): boolean {
  if (call.kind !== 'CallExpr') return false
  const { fun } = call
  if (endsProgram(file, call) || SOUNDS_FATAL.test(calleeName(call))) return true
  if (fun.kind === 'SelectorExpr' && mayEndProgram(file, fun.x, depth)) return true
  const object = fun.kind === 'Ident' || fun.kind === 'SelectorExpr' ? file.objectOf(fun) : undefined
  if (object?.kind !== 'func' || object.file.pkg.origin !== 'repository' || depth >= MAX_HELPER_DEPTH) return false
  let found = false
  const body = object.decl.body?.block
  if (body)
    walk(body, (node) => void (found ||= node.kind === 'ExprStmt' && mayEndProgram(object.file, node.x, depth + 1)))
  return found
}

/**
 * Whether the program ends when the function around `site` returns a status or `false`, as in `os.Exit(run())` and
 * `if !start() { os.Exit(1) }`. If `caller` is not known, any call of the function counts.
 */
export function exitsOnResult(site: Site, caller: Site | undefined): boolean {
  const unit = caller ? undefined : unitAround(site)
  const calls = caller ? [caller] : unit?.kind === 'func' ? References.of(unit.file.pkg.program).callsOf(unit) : []
  return calls.some(({ file, node }) => {
    const ancestors = ancestorsOf(file, node)
    const [parent, above] = ancestors
    if (parent?.kind === 'UnaryExpr' && parent.op === '!' && above?.kind === 'IfStmt')
      return above.body.list.some((statement) => statement.kind === 'ExprStmt' && endsProgram(file, statement.x))
    const isExit = (inner: Node): boolean => inner.kind === 'CallExpr' && calleeName(inner) === 'Exit'
    const variable = parent?.kind === 'AssignStmt' ? parent.lhs.at(-1) : undefined
    if (variable?.kind !== 'Ident') return ancestors.slice(0, 2).some(isExit)
    let exits = false
    for (const user of statementsAfter(ancestors))
      walk(user, (inner) => void (exits ||= isExit(inner) && mentions(inner, variable.name)))
    return exits
  })
}
