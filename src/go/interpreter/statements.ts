import type { BranchStmt, Expr, IfStmt, Stmt } from '../frontend/syntax/ast.js'
import { unparen } from '../frontend/syntax/walk.js'
import { assign, declareAll, runAssignment, storeOutOfSight } from './assignments.js'
import { extend } from './conditions.js'
import { evaluate } from './expressions.js'
import { fork, branchOn } from './flow.js'
import { runFor, runRange } from './loops.js'
import { binary, truthOf } from './operators.js'
import { noteAbort } from './rejected-inputs.js'
import { endsProgram, runReturn } from './returns.js'
import { beginStep, endStep } from './budget.js'
import { newDecision, conditionally, type Frame } from './state.js'
import { runSelect, runSwitch, runTypeSwitch } from './switches.js'
import { constant, UNKNOWN } from './values.js'

/** Runs statements in order, and returns whether any path reaches the end. */
export function runAll(frame: Frame, statements: readonly Stmt[]): boolean {
  return statements.every((statement) => runStatement(frame, statement))
}

export function runStatement(frame: Frame, statement: Stmt | undefined, label?: string): boolean {
  if (!statement) return true
  const { state } = frame
  state.coverage.statements.add(statement)
  if (!beginStep(state)) return true
  const reachesEnd = dispatch(frame, statement, label)
  endStep(state)
  return reachesEnd
}

function dispatch(frame: Frame, statement: Stmt, label: string | undefined): boolean {
  switch (statement.kind) {
    case 'BlockStmt':
      return runAll(frame, statement.list)
    case 'LabeledStmt':
      return runStatement(frame, statement.stmt, statement.label.name)
    case 'ExprStmt':
      evaluate(frame, statement.x)
      if (!endsProgram(frame.file, statement.x)) return true
      noteAbort(frame.state)
      return false
    case 'ReturnStmt':
      return runReturn(frame, statement)
    case 'BranchStmt':
      return runBranch(frame, statement)
    case 'IfStmt':
      return runIf(frame, statement)
    case 'SwitchStmt':
      return runSwitch(frame, statement, label)
    case 'TypeSwitchStmt':
      return runTypeSwitch(frame, statement, label)
    case 'SelectStmt':
      return runSelect(frame, statement, label)
    case 'ForStmt':
      return runFor(frame, statement, label)
    case 'RangeStmt':
      return runRange(frame, statement, label)
    default:
      runSimple(frame, statement)
      return true
  }
}

function runSimple(frame: Frame, statement: Stmt): void {
  const { state } = frame
  if (statement.kind === 'AssignStmt') {
    runAssignment(frame, statement)
  } else if (statement.kind === 'DeclStmt' && statement.decl.kind === 'ValueDecl' && statement.decl.keyword === 'var') {
    for (const spec of statement.decl.specs) declareAll(frame, spec)
  } else if (statement.kind === 'IncDecStmt') {
    const op = statement.op === '++' ? '+' : '-'
    assign(frame, statement.x, binary(state, op, evaluate(frame, statement.x), constant(1n)))
  } else if (statement.kind === 'SendStmt') {
    storeOutOfSight(frame, statement.chan, UNKNOWN, evaluate(frame, statement.value))
  } else if (statement.kind === 'GoStmt' || statement.kind === 'DeferStmt') {
    if (statement.kind === 'DeferStmt')
      for (const name of state.plan.references.assignedIn(statement.call)) frame.changedLater.add(name)
    conditionally(state, 'later', () => evaluate(frame, statement.call))
  }
}

function runIf(frame: Frame, statement: IfStmt): boolean {
  runStatement(frame, statement.init)
  const then = (): boolean => runStatement(frame, statement.body)
  const otherwise = (): boolean => runStatement(frame, statement.else)
  const value = evaluate(frame, statement.cond)
  const test = errorTest(statement.cond)
  if (!test || truthOf(frame.state, value) !== undefined) return branchOn(frame, value, then, otherwise)
  const decision = newDecision(frame.state, 'failure')
  return test === '==' ? fork(frame, decision, otherwise, then) : fork(frame, decision, then, otherwise)
}

/** Recognises `err != nil` and `err == nil` by the name, since the library's source need not be here. */
function errorTest(condition: Expr): '==' | '!=' | undefined {
  const test = unparen(condition)
  if (test.kind !== 'BinaryExpr' || (test.op !== '==' && test.op !== '!=')) return undefined
  const tested = test.x.kind === 'SelectorExpr' ? test.x.sel : test.x
  const isError = tested.kind === 'Ident' && /^e$|^err|Err(or)?$/.test(tested.name)
  return isError && test.y.kind === 'Ident' && test.y.name === 'nil' ? test.op : undefined
}

function runBranch(frame: Frame, { keyword, label }: BranchStmt): boolean {
  if (keyword === 'fallthrough') return true
  const target = frame.targets.findLast((candidate) =>
    label ? candidate.label === label.name : keyword === 'break' || candidate.continues,
  )
  const exit = keyword === 'break' ? target?.breaks : keyword === 'continue' ? target?.continues : undefined
  frame.exits.push({ target: exit ?? 'function', path: frame.state.path })
  // After a `goto`, any of the code that follows may still run.
  if (!exit) frame.state.path = extend(frame.state.path, newDecision(frame.state, 'branch'), true)
  return !exit
}
