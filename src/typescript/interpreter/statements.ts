import { ts } from 'ts-morph'
import { runClassDeclaration } from './classes.js'
import { declare } from './declarations.js'
import { evaluate, evaluateItem } from './expressions.js'
import { executeForEach, executeLoop } from './loops.js'
import type { InterpreterState } from './state.js'
import { equals } from './operators.js'
import { bindPattern } from './patterns.js'
import { innerScope, type Scope, siteIn } from './scope.js'
import { truthOf, UNDEFINED, unknown } from './value.js'
import { lookUp } from './variables.js'

/** The ways in which a statement can end, as bits. With none, it always throws. */
export type Completion = number
export const FALLS_THROUGH = 1
export const RETURNS = 2
const BREAKS = 4
export const CONTINUES = 8
const THROWS = 0

export function execute(state: InterpreterState, node: ts.Statement, scope: Scope): Completion {
  state.step()
  if (ts.isExpressionStatement(node)) evaluate(state, node.expression, scope)
  else if (ts.isVariableStatement(node))
    for (const one of node.declarationList.declarations) declareOnce(state, one, scope)
  else if (ts.isReturnStatement(node)) return executeReturn(state, node, scope)
  else if (ts.isIfStatement(node)) return executeIf(state, node, scope)
  else if (ts.isBlock(node)) return executeAll(state, node.statements, innerScope(scope, state.branch))
  else if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return executeForEach(state, node, scope)
  else if (ts.isForStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node))
    return executeLoop(state, node, scope)
  else if (ts.isSwitchStatement(node)) return executeSwitch(state, node, scope)
  else if (ts.isTryStatement(node)) return executeTry(state, node, scope)
  else if (ts.isLabeledStatement(node)) return afterBreak(execute(state, node.statement, scope))
  else if (ts.isBreakStatement(node)) return BREAKS
  else if (ts.isContinueStatement(node)) return CONTINUES
  else if (ts.isThrowStatement(node)) return THROWS
  else executeDeclaration(state, node, scope)
  return FALLS_THROUGH
}

export function executeAll(state: InterpreterState, statements: readonly ts.Statement[], scope: Scope): Completion {
  for (const statement of statements) if (ts.isFunctionDeclaration(statement)) declare(state, statement, scope)
  return inSequence(state, statements, (statement) => execute(state, statement, scope))
}

/** Runs steps in order. Once a step may have returned or broken out, the remaining ones are conditional. */
export function inSequence<T>(state: InterpreterState, steps: readonly T[], take: (step: T) => Completion): Completion {
  let next = 0
  let exits: Completion = THROWS
  const proceed = (untilExit: boolean): Completion => {
    while (next < steps.length) {
      const flow = take(steps[next++] as T)
      exits |= flow & ~FALLS_THROUGH
      if (!(flow & FALLS_THROUGH)) return THROWS
      if (untilExit && exits !== THROWS) return state.conditionally(() => proceed(false))
    }
    return FALLS_THROUGH
  }
  const end = proceed(true)
  return end | exits
}

export function afterBreak(flow: Completion): Completion {
  return flow & BREAKS ? (flow & ~BREAKS) | FALLS_THROUGH : flow
}

function anyOf(flows: readonly Completion[]): Completion {
  return flows.reduce((all, flow) => all | flow, THROWS)
}

function declareOnce(state: InterpreterState, node: ts.Node, scope: Scope): void {
  if (scope.lazy?.started.has(node)) return
  scope.lazy?.started.add(node)
  declare(state, node, scope)
}

function executeDeclaration(state: InterpreterState, node: ts.Statement, scope: Scope): void {
  if (ts.isClassDeclaration(node)) {
    declareOnce(state, node, scope)
    const value = scope.variables.get(node.name?.text ?? 'default')?.value
    if (value?.kind === 'class') runClassDeclaration(state, value)
  } else if (scope.lazy && ts.isModuleDeclaration(node) && ts.isIdentifier(node.name)) {
    lookUp(state, scope, node.name.text)
  } else if (
    ts.isExportAssignment(node) ||
    (!scope.lazy && (ts.isEnumDeclaration(node) || ts.isModuleDeclaration(node)))
  ) {
    declareOnce(state, node, scope)
  }
}

function executeReturn(state: InterpreterState, { expression }: ts.ReturnStatement, scope: Scope): Completion {
  scope.results.push(expression ? evaluateItem(state, expression, scope) : { value: UNDEFINED })
  return RETURNS
}

function executeIf(state: InterpreterState, node: ts.IfStatement, scope: Scope): Completion {
  const truth = truthOf(evaluate(state, node.expression, scope))
  const run = (arm: ts.Statement | undefined): Completion => (arm ? execute(state, arm, scope) : FALLS_THROUGH)
  if (truth !== undefined) return run(truth ? node.thenStatement : node.elseStatement)
  return anyOf(state.fork([() => run(node.thenStatement), () => run(node.elseStatement)]))
}

function executeSwitch(state: InterpreterState, node: ts.SwitchStatement, outer: Scope): Completion {
  const subject = evaluate(state, node.expression, outer)
  const { clauses } = node.caseBlock
  const starts: number[] = []
  const isMatched = clauses.some((clause, index) => {
    const matches = ts.isCaseClause(clause) && equals(subject, evaluate(state, clause.expression, outer))
    if (matches !== false) starts.push(index)
    return matches === true
  })
  if (!isMatched) starts.push(clauses.findIndex(ts.isDefaultClause))
  // Case labels that share a body count as one path.
  const bodies = new Set(
    starts.map((start) =>
      start < 0 ? -1 : clauses.findIndex((clause, index) => index >= start && clause.statements.length > 0),
    ),
  )
  const run = (start: number): Completion => {
    const statements = start < 0 ? [] : clauses.slice(start).flatMap((clause) => clause.statements)
    return executeAll(state, statements, innerScope(outer, state.branch))
  }
  return afterBreak(anyOf(state.fork([...bodies].map((start) => () => run(start)))))
}

function executeTry(
  state: InterpreterState,
  { tryBlock, catchClause, finallyBlock }: ts.TryStatement,
  scope: Scope,
): Completion {
  let flow = execute(state, tryBlock, scope)
  if (catchClause) {
    const caught = state.conditionally(() => executeCatch(state, catchClause, scope))
    // A `catch` that returns or exits only ends a failed start, so the code after the `try` stays unconditional.
    flow |= flow & FALLS_THROUGH ? caught & FALLS_THROUGH : caught
  }
  const last = finallyBlock ? execute(state, finallyBlock, scope) : FALLS_THROUGH
  return last & FALLS_THROUGH ? flow | (last & ~FALLS_THROUGH) : last
}

function executeCatch(state: InterpreterState, clause: ts.CatchClause, outer: Scope): Completion {
  const scope = innerScope(outer, state.branch)
  const value = unknown('it is a caught error', siteIn(scope, clause))
  if (clause.variableDeclaration) {
    bindPattern(state, clause.variableDeclaration.name, { value }, scope, (name, item) =>
      scope.variables.set(name, item),
    )
  }
  return executeAll(state, clause.block.statements, scope)
}
