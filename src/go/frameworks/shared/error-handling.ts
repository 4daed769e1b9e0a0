/**
 * Reads what a program does with the error of a call on its container. In
 *
 *     tank, tankErr := do.Invoke[*Tank](i)
 *     if err := errors.Join(tankErr, other); err != nil {
 *         return nil, err
 *     }
 *
 * the error is followed into `tankErr`, through `errors.Join` into `err`, and to the branch that runs when it is set.
 * That branch returns it, so the same is asked of the caller.
 */
import { References } from '../../frontend/references/references.js'
import { codeOf, unitAround, unitsIn } from '../../frontend/references/units.js'
import { endsProgram, returnsError } from '../../interpreter/returns.js'
import type { Site } from '../../interpreter/values.js'
import type { GoFile } from '../../frontend/packages/model.js'
import type { CallExpr, Expr, FuncType, IfStmt, Node, Stmt } from '../../frontend/syntax/ast.js'
import { textOf } from '../../frontend/syntax/position.js'
import { unparen, walk } from '../../frontend/syntax/walk.js'
import type { Dependency } from '../../../model/graph.js'

/**
 * - `expected`: the code singles this kind of error out, as with `errors.Is`;
 * - `goes-on`: it tests the error, and then carries on;
 * - `ends`: it tests the error, but its function has nothing left to do anyway;
 * - `gives-up`: it tests the error, and returns from a function that has no result;
 * - `gives-status`: it tests the error, and returns a number other than 0, which may be the exit status;
 * - `discarded`: the call is a statement of its own;
 * - `unread`: the error is assigned, and at most logged.
 */
type Handling =
  'fails' | 'returned' | 'expected' | 'goes-on' | 'ends' | 'gives-up' | 'gives-status' | 'discarded' | 'unread'

const WRAPS_ERROR = /^(?:Join|Errorf|Wrap\w*|With(?:Message|Stack)f?|[Aa]ppend|Combine)$/
const SOUNDS_FATAL = /fatal|panic|exit|abort|^die|^must|^check(?:Err|$)/i
const FAREWELL = /stopp|shut|exit|terminat|bye/i
const MAX_HELPER_DEPTH = 2
const MAX_WRAPPINGS = 8

/**
 * What follows when a look-up fails. `calls` holds the look-up and then its callers, innermost first. If a function
 * returns the error, its caller's handling decides.
 */
export function consequenceOf(calls: readonly (Site | undefined)[]): NonNullable<Dependency['whenMissing']> {
  const { handling } = finalHandling(calls)
  if (handling === 'fails') return 'fails'
  return handling === 'gives-up' || handling === 'unread' ? 'left-empty' : 'optional'
}

/** Whether the program tests the error of a call, and has more to do without it. `calls` is as for `consequenceOf`. */
export function survivesError(calls: readonly (Site | undefined)[]): boolean {
  const { handling, callers } = finalHandling(calls)
  if (handling === 'ends') return callers.some((site) => site && isFollowed(ancestorsOf(site.file, site.node)))
  return handling === 'expected' || handling === 'goes-on'
}

function finalHandling(calls: readonly (Site | undefined)[]): {
  readonly handling: Handling
  readonly callers: readonly (Site | undefined)[]
} {
  for (const [i, site] of calls.entries()) {
    const handling = site ? handlingOf(site.file, site.node, 0) : 'fails'
    if (handling === 'gives-status')
      return { handling: isExitStatus(site, calls[i + 1]) ? 'fails' : 'goes-on', callers: [] }
    if (handling !== 'returned') return { handling, callers: calls.slice(i + 1) }
  }
  return { handling: 'fails', callers: [] }
}

/** Whether the result of the function around `site` goes to `os.Exit`: at `caller`, or at any call if that is not known. */
function isExitStatus(site: Site | undefined, caller: Site | undefined): boolean {
  const unit = site && !caller ? unitAround(site) : undefined
  const calls = caller ? [caller] : unit?.kind === 'func' ? References.of(unit.file.pkg.program).callsOf(unit) : []
  return calls.some(({ file, node }) => {
    const ancestors = ancestorsOf(file, node)
    const [parent] = ancestors
    const variable = parent?.kind === 'AssignStmt' ? parent.lhs.at(-1) : undefined
    const users = variable?.kind === 'Ident' ? statementsAfter(ancestors) : []
    let exits = parent?.kind === 'CallExpr' && endsProgram(file, parent)
    for (const user of users) {
      walk(user, (inner) => {
        exits ||=
          inner.kind === 'CallExpr' &&
          variable?.kind === 'Ident' &&
          inner.args.some((arg) => isName(arg, variable.name)) &&
          endsProgram(file, inner)
      })
    }
    return exits
  })
}

/** What becomes of the error that a call gives. */
function handlingOf(file: GoFile, call: Node, wrappings: number): Handling {
  if (wrappings > MAX_WRAPPINGS) return 'fails'
  const ancestors = ancestorsOf(file, call)
  const [parent] = ancestors
  if (parent?.kind === 'ReturnStmt') return 'returned'
  if (parent?.kind === 'ExprStmt') return 'discarded'
  if (parent?.kind === 'CallExpr' && WRAPS_ERROR.test(calleeName(parent)))
    return handlingOf(file, parent, wrappings + 1)
  const error = parent?.kind === 'AssignStmt' ? parent.lhs.at(-1) : parent?.kind === 'ValueSpec' && parent.names.at(-1)
  if (!error || error.kind !== 'Ident') return 'fails'
  if (error.name === '_') return 'unread'

  const next = nextUse(ancestors, error.name)
  const start = next?.kind === 'IfStmt' ? (next.init === parent ? undefined : next.init) : next
  const wrapper = start && start.kind !== 'SwitchStmt' ? wrapperIn(start, error.name) : undefined
  if (wrapper) return handlingOf(file, wrapper, wrappings + 1)
  if (next?.kind === 'ReturnStmt') return 'returned'
  if (next?.kind === 'SwitchStmt') return 'expected'
  if (next?.kind !== 'IfStmt') return next?.kind === 'ExprStmt' && !isLogged(next.x) ? 'fails' : 'unread'

  const around = [next, ...ancestorsOf(file, next)]
  const owner = around.find((node) => node.kind === 'FuncLit' || node.kind === 'FuncDecl')
  const handling = handlingIn({ file, name: error.name, signature: owner?.type, wrappings }, [next])
  if (handling === 'gives-up' && owner?.kind === 'FuncDecl' && owner.name.name === 'main') return 'fails'
  return handling ?? (isFollowed(around) ? 'goes-on' : 'ends')
}

/** A variable that holds the error, and the function that it is in. */
interface HeldError {
  readonly file: GoFile
  readonly name: string
  readonly signature: FuncType | undefined
  readonly wrappings: number
}

/** What these statements do when the error is set. Undefined if they run to their end. */
function handlingIn(held: HeldError, statements: readonly Stmt[]): Handling | undefined {
  for (const statement of statements) {
    const handling = handlingBy(held, statement)
    if (handling) return handling
  }
  return undefined
}

function handlingBy(held: HeldError, statement: Stmt): Handling | undefined {
  const { file, name } = held
  switch (statement.kind) {
    case 'BlockStmt':
      return handlingIn(held, statement.list)
    case 'IfStmt':
      return handlingByTest(held, statement)
    case 'ExprStmt':
      return mayEndProgram(file, statement.x, 0) ? 'fails' : undefined
    case 'SendStmt':
      return mentions(statement, name) ? 'fails' : undefined
    case 'AssignStmt': {
      const wrapper = wrapperIn(statement, name)
      if (wrapper) return handlingOf(file, wrapper, held.wrappings + 1)
      return statement.rhs.some((value) => isName(value, name)) ? 'fails' : undefined
    }
    case 'ReturnStmt': {
      const result = statement.results.at(-1)
      if (returnsError(held.signature)) return result && isName(result, 'nil') ? 'goes-on' : 'returned'
      if (!result) return 'gives-up'
      // `return 1` is taken to be an exit status.
      const status = file.constantOf(result)
      if (typeof status !== 'bigint' || status === 0n) return 'goes-on'
      return result.kind === 'BasicLit' && status === 1n ? 'fails' : 'gives-status'
    }
    default:
      return undefined
  }
}

function handlingByTest(held: HeldError, { cond, body, else: otherwise }: IfStmt): Handling | undefined {
  if (!mentions(cond, held.name)) return undefined
  const outcome = outcomeOf(held, cond)
  if (outcome === undefined) return 'expected'
  const taken = outcome ? body : otherwise
  return taken && handlingBy(held, taken)
}

/** The value of a test when the variable holds a container's error, if that is clear. */
function outcomeOf(held: HeldError, written: Expr): boolean | undefined {
  const test = unparen(written)
  if (test.kind === 'UnaryExpr' && test.op === '!') {
    const outcome = outcomeOf(held, test.x)
    return outcome === undefined ? undefined : !outcome
  }
  if (test.kind === 'CallExpr') {
    const [subject, sentinel] = test.args
    const isComparison = calleeName(test) === 'Is' && subject && sentinel && isName(subject, held.name)
    return isComparison && isStandardError(held.file, sentinel) ? false : undefined
  }
  if (test.kind !== 'BinaryExpr') return undefined
  const { op, x, y } = test
  if (op === '&&' || op === '||') {
    const outcomes = [x, y].map((side) => outcomeOf(held, side))
    const decisive = op === '||'
    return outcomes.includes(decisive) ? decisive : outcomes.includes(undefined) ? undefined : !decisive
  }
  const isLength = x.kind === 'CallExpr' && calleeName(x) === 'len' && mentions(x, held.name)
  const differs = isLength
    ? textOf(held.file.header, y) === '0'
    : isName(x, held.name) && (isName(y, 'nil') || isStandardError(held.file, y))
  return differs ? op !== '==' : undefined
}

/** Whether this is an error of the standard library, such as `context.Canceled`, which no container gives. */
function isStandardError(file: GoFile, expr: Expr): boolean {
  const object = expr.kind === 'SelectorExpr' ? file.objectOf(expr) : undefined
  return object?.kind === 'var' && object.file.pkg.origin === 'stdlib'
}

/** Looks at each link of a chain such as `log.Fatal().Err(err).Send()`, and into the repository's own helpers. */
function mayEndProgram(file: GoFile, call: Expr, depth: number): boolean {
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

function calleeName({ fun }: CallExpr): string {
  return fun.kind === 'SelectorExpr' ? fun.sel.name : fun.kind === 'Ident' ? fun.name : ''
}

function isLogged(call: Expr): boolean {
  return (
    call.kind === 'CallExpr' && call.fun.kind === 'SelectorExpr' && /^(Print|Debug|Info|Warn)/.test(calleeName(call))
  )
}

function isName(expr: Expr, name: string): boolean {
  return expr.kind === 'Ident' && expr.name === name
}

function mentions(code: Node, name: string): boolean {
  let found = false
  walk(code, (node) => void (found ||= node.kind === 'Ident' && node.name === name))
  return found
}

/** A call in this statement that makes another error, or a list of errors, out of the named one. */
function wrapperIn(statement: Stmt, name: string): CallExpr | undefined {
  let found: CallExpr | undefined
  walk(statement, (node, parent) => {
    const wraps = node.kind === 'CallExpr' && parent?.kind !== 'ExprStmt' && WRAPS_ERROR.test(calleeName(node))
    if (wraps && node.args.some((arg) => isName(arg, name))) found ??= node
    return node.kind !== 'BlockStmt'
  })
  return found
}

/** The syntax nodes that enclose a node, innermost first. */
function ancestorsOf(file: GoFile, node: Node): Node[] {
  const holds = (outer: Node | undefined): outer is Node => !!outer && outer.pos <= node.pos && node.end <= outer.end
  const code = unitsIn(file).map(codeOf).find(holds)
  const ancestors: Node[] = []
  if (code) walk(code, (inner) => inner !== node && holds(inner) && ancestors.unshift(inner) > 0)
  return ancestors
}

/** The statements that come after the first of these nodes in its function. Each node encloses the one before. */
function statementsAfter(nodes: readonly Node[]): Stmt[] {
  const after: Stmt[] = []
  for (const [i, node] of nodes.entries()) {
    const inner = nodes[i - 1]
    if (node.kind === 'FuncLit') break
    if ((node.kind === 'IfStmt' || node.kind === 'SwitchStmt') && inner && node.init === inner) after.push(node)
    const list = node.kind === 'BlockStmt' ? node.list : node.kind === 'CaseClause' ? node.body : []
    if (inner) after.push(...list.filter(({ pos }) => pos >= inner.end))
  }
  return after
}

function isFollowed(nodes: readonly Node[]): boolean {
  return statementsAfter(nodes).some((statement) =>
    statement.kind === 'ReturnStmt' ? statement.results.length > 0 : !isFarewell(statement),
  )
}

/** A last line in the log, such as "server stopped", is no work that the program goes on with. */
function isFarewell(statement: Stmt): boolean {
  const call = statement.kind === 'ExprStmt' && isLogged(statement.x) ? statement.x : undefined
  return call?.kind === 'CallExpr' && call.args.some((arg) => arg.kind === 'BasicLit' && FAREWELL.test(arg.raw))
}

function nextUse(ancestors: readonly Node[], name: string): Stmt | undefined {
  return statementsAfter(ancestors).find(
    (statement) => (statement.kind === 'ReturnStmt' && statement.results.length === 0) || mentions(statement, name),
  )
}
