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
import { assignedNames } from '../../frontend/references/units.js'
import { resultNames, returnsError } from '../../interpreter/returns.js'
import type { Site } from '../../interpreter/values.js'
import type { GoFile } from '../../frontend/packages/model.js'
import type {
  CallExpr,
  Expr,
  FuncType,
  Ident,
  IfStmt,
  Node,
  ReturnStmt,
  Stmt,
  SwitchStmt,
} from '../../frontend/syntax/ast.js'
import { textOf } from '../../frontend/syntax/position.js'
import { walk } from '../../frontend/syntax/walk.js'
import type { Dependency } from '../../../model/graph.js'
import { once } from '../../../util/once.js'
import { outcomeOf, type TestedError } from './error-tests.js'
import { exitsOnResult, mayEndProgram } from './exits.js'
import { ancestorsOf, calleeName, isName, mentions, statementsAfter } from './surrounding-code.js'

/**
 * - `expected`: the code singles this kind of error out, as with `errors.Is`;
 * - `goes-on`: it tests the error, and then carries on;
 * - `ends`: it tests the error, but its function has nothing left to do anyway;
 * - `gives-up`: it tests the error, and returns from a function that has no result;
 * - `gives-status`: it tests the error, and returns `false` or a number other than 0, on which its caller may exit;
 * - `discarded`: the call is a statement of its own;
 * - `unread`: the error is assigned, and at most logged.
 */
type Handling =
  'fails' | 'returned' | 'expected' | 'goes-on' | 'ends' | 'gives-up' | 'gives-status' | 'discarded' | 'unread'

const WRAPS_ERROR = /^(?:Join|Errorf|Wrap\w*|With(?:Message|Stack)f?|[Aa]ppend|Combine)$/
const MAKES_ERROR = /err|new|fail|exit|wrap/i
const FAREWELL = /stopp|shut|exit|terminat|bye/i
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
    if (!site) break
    const passedBy = calls.slice(0, i).flatMap((inner) => inner ?? [])
    const handling = handlingOf({ file: site.file, passedBy, wrappings: 0 }, site.node)
    if (handling === 'gives-status')
      return { handling: exitsOnResult(site, calls[i + 1]) ? 'fails' : 'goes-on', callers: [] }
    if (handling !== 'returned') return { handling, callers: calls.slice(i + 1) }
  }
  return { handling: 'fails', callers: [] }
}

/** What becomes of the error that a call gives. */
function handlingOf(trail: Trail, call: Node): Handling {
  const { file, wrappings } = trail
  if (wrappings > MAX_WRAPPINGS) return 'fails'
  const ancestors = ancestorsOf(file, call)
  const [parent] = ancestors
  if (parent?.kind === 'ReturnStmt') return 'returned'
  if (parent?.kind === 'ExprStmt') return 'discarded'
  if (parent?.kind === 'CallExpr' && WRAPS_ERROR.test(calleeName(parent))) return handlingOfWrapped(trail, parent)
  const error = parent?.kind === 'AssignStmt' ? parent.lhs.at(-1) : parent?.kind === 'ValueSpec' && parent.names.at(-1)
  if (!error || error.kind !== 'Ident') return 'fails'
  if (error.name === '_') return 'unread'

  const next = nextUse(ancestors, error.name)
  const start = next?.kind === 'IfStmt' ? (next.init === parent ? undefined : next.init) : next
  const wrapper = start && start.kind !== 'SwitchStmt' ? wrapperIn(start, error.name) : undefined
  if (wrapper) return handlingOfWrapped(trail, wrapper)
  if (next?.kind === 'ReturnStmt') return 'returned'
  if (next?.kind !== 'IfStmt' && next?.kind !== 'SwitchStmt')
    return next?.kind === 'ExprStmt' && !isLogged(next.x) ? 'fails' : 'unread'

  const around = [next, ...ancestorsOf(file, next)]
  const owner = around.find((node) => node.kind === 'FuncLit' || node.kind === 'FuncDecl')
  const handling = handlingIn({ ...trail, name: error.name, signature: owner?.type }, [
    next,
    ...laterUses(file, error, next, around),
  ])
  if (handling === 'gives-up' && owner?.kind === 'FuncDecl' && owner.name.name === 'main') return 'fails'
  if (handling !== undefined && handling !== 'ends') return handling
  return isFollowed(around) ? 'goes-on' : 'ends'
}

function handlingOfWrapped({ file, passedBy, wrappings }: Trail, wrapper: CallExpr): Handling {
  const wraps = { file, node: wrapper, types: new Map() }
  return handlingOf({ file, passedBy: [...passedBy, wraps], wrappings: wrappings + 1 }, wrapper)
}

/** The statements after the first test that still see this error: no loop has come round, and nothing has assigned it. */
function laterUses(file: GoFile, error: Ident, test: IfStmt | SwitchStmt, around: readonly Node[]): Stmt[] {
  const isAssignedIn = (code: Node | undefined): boolean => code !== undefined && assignedNames(code).has(error.name)
  if ((test.kind === 'IfStmt' ? [test.body, test.else] : test.clauses).some(isAssignedIn)) return []
  const loop = around.findIndex(({ kind }) => kind === 'ForStmt' || kind === 'RangeStmt')
  const after = statementsAfter(loop < 0 ? around : around.slice(0, loop))
  const end = after.findIndex(isAssignedIn)
  const variable = file.objectOf(error)
  return (end < 0 ? after : after.slice(0, end)).filter((statement) => {
    if (statement.kind === 'AssignStmt' || statement.kind === 'SendStmt') return false
    let isUse = false
    walk(
      statement,
      (node) => void (isUse ||= node.kind === 'Ident' && node.name === error.name && file.objectOf(node) === variable),
    )
    return isUse
  })
}

/** How the error got into the function that is being read. */
interface Trail extends Omit<TestedError, 'name'> {
  readonly wrappings: number
}

/** A variable that holds the error, and the function that it is in. */
interface HeldError extends Trail, TestedError {
  readonly signature: FuncType | undefined
}

/** Gives the handling by the code that follows. */
type Rest = () => Handling | undefined

/** What these statements, and then the rest, do when the error is set. Undefined if they run to their end. */
function handlingIn(held: HeldError, statements: readonly Stmt[], rest: Rest = () => undefined): Handling | undefined {
  for (const [i, statement] of statements.entries()) {
    const following = (): Handling | undefined => handlingIn(held, statements.slice(i + 1), rest)
    if (statement.kind === 'BlockStmt') return handlingIn(held, statement.list, following)
    if (statement.kind === 'IfStmt') return handlingByTest(held, statement, once(following))
    if (statement.kind === 'SwitchStmt') return handlingBySwitch(held, statement, following)
    const handling = handlingBy(held, statement)
    if (handling) return handling
  }
  return rest()
}

function handlingBy(held: HeldError, statement: Stmt): Handling | undefined {
  const { file, name } = held
  switch (statement.kind) {
    case 'ExprStmt':
      return mayEndProgram(file, statement.x, 0) ? 'fails' : undefined
    case 'SendStmt':
      return mentions(statement, name) ? 'fails' : undefined
    case 'AssignStmt': {
      const wrapper = wrapperIn(statement, name)
      if (wrapper) return handlingOfWrapped(held, wrapper)
      return statement.rhs.some((value) => isName(value, name)) ? 'fails' : undefined
    }
    case 'BranchStmt':
      return 'ends'
    case 'ReturnStmt':
      return handlingByReturn(held, statement)
    default:
      return undefined
  }
}

function handlingByReturn({ file, name, signature }: HeldError, { results }: ReturnStmt): Handling {
  const result = results.at(-1)
  if (returnsError(signature)) {
    // `return openDefault()` tries something else.
    const isFallback =
      result?.kind === 'CallExpr' &&
      !mentions(result, name) &&
      (results.length < resultNames(signature).length || !MAKES_ERROR.test(textOf(file.header, result.fun)))
    return isFallback || (result && isName(result, 'nil')) ? 'goes-on' : 'returned'
  }
  if (!result) return 'gives-up'
  const status = file.constantOf(result)
  // `return 1` is taken to be an exit status.
  if (result.kind === 'BasicLit' && status === 1n) return 'fails'
  return status === false || (typeof status === 'bigint' && status !== 0n) ? 'gives-status' : 'goes-on'
}

/** Where the outcome of the test is not known, the error still stops the program if it does so on both sides. */
function handlingByTest(held: HeldError, { cond, body, else: otherwise }: IfStmt, rest: Rest): Handling | undefined {
  const side = (outcome: boolean): Handling | undefined =>
    handlingIn(held, outcome ? [body] : otherwise ? [otherwise] : [], rest)
  const testsError = mentions(cond, held.name)
  const outcome = testsError ? outcomeOf(held, cond) : undefined
  if (outcome !== undefined) return side(outcome)
  const sides = [side(true), side(false)]
  if (sides.every((one) => one === 'fails' || one === 'returned'))
    return sides.includes('returned') ? 'returned' : 'fails'
  return testsError ? 'expected' : rest()
}

function handlingBySwitch(held: HeldError, statement: SwitchStmt, rest: Rest): Handling | undefined {
  const { tag, clauses } = statement
  if (!mentions(statement, held.name)) return rest()
  const outcomes = clauses.map(({ list }) => list.map((test) => (tag ? undefined : outcomeOf(held, test))))
  const first = outcomes.findIndex((tests) => tests.some((outcome) => outcome !== false))
  if (first >= 0 && !outcomes[first]?.includes(true)) return 'expected'
  const taken = clauses[first] ?? clauses.find(({ list }) => list.length === 0)
  return handlingIn(held, taken?.body ?? [], rest) ?? 'expected'
}

function isLogged(call: Expr): boolean {
  return (
    call.kind === 'CallExpr' && call.fun.kind === 'SelectorExpr' && /^(Print|Debug|Info|Warn)/.test(calleeName(call))
  )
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
