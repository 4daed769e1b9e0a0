import type { CaseClause, Expr, Node, SelectStmt, SwitchStmt, TypeSwitchStmt } from '../frontend/syntax/ast.js'
import { declare } from './assignments.js'
import { evaluate } from './expressions.js'
import { enclose, type Arm, branchOn } from './flow.js'
import { binary, truthOf, anyOf } from './operators.js'
import { withinLimits } from './budget.js'
import { type Frame, siteIn } from './state.js'
import { runAll, runStatement } from './statements.js'
import { hasType } from './type-tests.js'
import { constant, type Value } from './values.js'
import { withSite } from './sites.js'
import { symbolic } from './symbols.js'

interface Case {
  readonly matches: () => Value
  readonly body: Arm
}

export function runSwitch(frame: Frame, statement: SwitchStmt, label: string | undefined): boolean {
  const { state } = frame
  runStatement(frame, statement.init)
  const tag = statement.tag ? evaluate(frame, statement.tag) : constant(true)
  const matches = (expr: Expr): Value => {
    const value = evaluate(frame, expr)
    if (!statement.tag) return value
    const test = binary(state, '==', tag, tag.kind === 'constant' ? known(frame, expr, value) : value)
    return withSite(test, siteIn(frame, statement.tag))
  }
  return runClauses(frame, statement, label, matches)
}

/** Looks up a constant of another package at once, instead of leaving it lazy, so that a known tag picks its case. */
function known(frame: Frame, expr: Expr, value: Value): Value {
  const fixed = frame.file.constantOf(expr)
  return fixed === undefined ? value : constant(fixed)
}

export function runTypeSwitch(frame: Frame, statement: TypeSwitchStmt, label: string | undefined): boolean {
  runStatement(frame, statement.init)
  const value = evaluate(frame, statement.x)
  if (statement.binding) declare(frame, statement.binding, value)
  return runClauses(frame, statement, label, (expr) => hasType(frame, value, expr))
}

export function runSelect(frame: Frame, statement: SelectStmt, label: string | undefined): boolean {
  const cases = statement.clauses.map(({ comm, body }): Case => ({
    matches: () => symbolic({ isInput: true }),
    body: () => runStatement(frame, comm) && runAll(frame, body),
  }))
  return breakable(frame, statement, label, () =>
    firstOf(frame, cases.slice(0, -1), cases.at(-1)?.body ?? (() => true)),
  )
}

function runClauses(
  frame: Frame,
  statement: SwitchStmt | TypeSwitchStmt,
  label: string | undefined,
  matches: (expr: Expr) => Value,
): boolean {
  const { clauses } = statement
  const bodyOf = (clause: CaseClause | undefined): boolean => {
    if (!clause) return true
    const last = clause.body.at(-1)
    const fallsThrough = last?.kind === 'BranchStmt' && last.keyword === 'fallthrough'
    return runAll(frame, clause.body) && (!fallsThrough || bodyOf(clauses[clauses.indexOf(clause) + 1]))
  }
  const cases = clauses
    .filter(({ list }) => list.length > 0)
    .map((clause): Case => ({
      matches: () => anyOf(frame.state, clause.list.map(matches)),
      body: () => bodyOf(clause),
    }))
  const otherwise = (): boolean => bodyOf(clauses.find(({ list }) => list.length === 0))
  return breakable(frame, statement, label, () => firstOf(frame, cases, otherwise))
}

/** Runs the cases as a chain of `if … else if`, and returns whether any path reaches the end. */
function firstOf(frame: Frame, cases: readonly Case[], otherwise: Arm): boolean {
  for (const [i, { matches, body }] of cases.entries()) {
    const test = matches()
    if (truthOf(frame.state, test) === false) continue
    const rest = (): boolean => withinLimits(frame.state, () => firstOf(frame, cases.slice(i + 1), otherwise), true)
    return branchOn(frame, test, body, rest)
  }
  return otherwise()
}

/**
 * Runs the body of a statement that `break` can leave, and returns whether any path gets past it. For a loop,
 * `continues` is the target of a `continue`.
 */
export function breakable(
  frame: Frame,
  statement: Node,
  label: string | undefined,
  body: Arm,
  continues?: Node,
): boolean {
  frame.targets.push({ label, breaks: statement, continues })
  const reachesEnd = enclose(frame, statement, body)
  frame.targets.pop()
  return reachesEnd
}
