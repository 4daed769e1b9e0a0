import { ts } from 'ts-morph'
import { isAssignment, walk } from '../frontend/syntax.js'
import { unknownFrom } from './phi.js'
import { declare } from './declarations.js'
import { evaluate, evaluateItem } from './expressions.js'
import { listOf, namedEntriesOf } from './literals.js'
import type { InterpreterState } from './state.js'
import { assign, bindPattern } from './patterns.js'
import { innerScope, type Scope, siteIn } from './scope.js'
import { afterBreak, CONTINUES, execute, type Completion, FALLS_THROUGH, inSequence, RETURNS } from './statements.js'
import { type Item, literal, truthOf, unknown } from './value.js'
import { assignVariable, lookUp } from './variables.js'

const MAX_ITERATIONS = 1000

type Loop = ts.ForStatement | ts.WhileStatement | ts.DoStatement

/** The item that a loop or callback sees for one entry of a list. */
export function elementOf(item: Item): Item {
  return {
    value: item.spread ? unknownFrom(item.value, 'it comes from a list that cannot be worked out') : item.value,
    site: item.site,
  }
}

export function executeForEach(
  state: InterpreterState,
  node: ts.ForOfStatement | ts.ForInStatement,
  outer: Scope,
): Completion {
  const subject = evaluateItem(state, node.expression, outer)
  const items = ts.isForOfStatement(node)
    ? listOf(state, subject)
    : namedEntriesOf(state, subject).map(([name, item]) =>
        name === undefined ? item : { ...item, value: literal(name) },
      )
  const round = (item: Item): Completion => {
    const scope = innerScope(outer, state.branch)
    const [declaration] = ts.isVariableDeclarationList(node.initializer) ? node.initializer.declarations : []
    if (declaration) bindPattern(state, declaration.name, item, scope, (name, part) => scope.variables.set(name, part))
    else assign(state, node.initializer, item, scope)
    return executeBody(state, node, scope)
  }
  const take = (item: Item): Completion =>
    item.conditional || item.spread ? state.conditionally(() => round(elementOf(item))) | FALLS_THROUGH : round(item)
  return afterBreak(inSequence(state, items, take))
}

/**
 * Unrolls a loop while its condition is decided. Then one conditional pass, with unknown counters, stands for the rest.
 */
export function executeLoop(state: InterpreterState, node: Loop, outer: Scope): Completion {
  const scope = innerScope(outer, state.branch)
  const { initializer, incrementor } = ts.isForStatement(node)
    ? node
    : { initializer: undefined, incrementor: undefined }
  const condition = ts.isForStatement(node) ? node.condition : node.expression
  if (initializer && ts.isVariableDeclarationList(initializer))
    for (const one of initializer.declarations) declare(state, one, scope)
  else if (initializer) evaluate(state, initializer, scope)

  let exits: Completion = 0
  for (let round = 0; round < (condition ? MAX_ITERATIONS : 1) && exits === 0; round++) {
    const truth = !condition || (round === 0 && ts.isDoStatement(node)) || truthOf(evaluate(state, condition, scope))
    if (truth === false) return FALLS_THROUGH
    if (truth === undefined) break
    const flow = executeBody(state, node, scope)
    if (!(flow & FALLS_THROUGH)) return afterBreak(flow)
    if (incrementor) evaluate(state, incrementor, scope)
    exits = flow & ~FALLS_THROUGH
    if (condition?.kind === ts.SyntaxKind.TrueKeyword) break
  }
  forgetCounters(state, node, scope)
  return ((exits | state.conditionally(() => executeBody(state, node, scope))) & RETURNS) | FALLS_THROUGH
}

function executeBody(state: InterpreterState, { statement }: ts.IterationStatement, scope: Scope): Completion {
  const flow = execute(state, statement, scope)
  return flow & CONTINUES ? (flow & ~CONTINUES) | FALLS_THROUGH : flow
}

function forgetCounters(state: InterpreterState, loop: Loop, scope: Scope): void {
  const value = unknown('it changes in a loop', siteIn(scope, loop))
  walk(loop, (node) => {
    state.step()
    const isCount =
      (ts.isPostfixUnaryExpression(node) || ts.isPrefixUnaryExpression(node)) &&
      (node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken)
    const target = isCount ? node.operand : isAssignment(node) ? node.left : undefined
    if (target && ts.isIdentifier(target) && lookUp(state, scope, target.text).value.kind === 'literal') {
      assignVariable(state, scope, target.text, { value })
    }
    return true
  })
}
