import type { BlockStmt, Expr, ForStmt, Node, RangeStmt } from '../frontend/syntax/ast.js'
import { assign, declare } from './assignments.js'
import { elementOf, isExact, itemsOf, isEmpty } from './collections.js'
import { isWiring } from './call-relevance.js'
import { watchLoop } from './detours.js'
import { evaluate } from './expressions.js'
import { enclose, guarded, type Arm } from './flow.js'
import { read, write } from './memory.js'
import { truthOf, unary } from './operators.js'
import { isOutOfSteps, STEP_LIMIT_REACHED } from './budget.js'
import { force } from './lazy-values.js'
import { type Frame, siteIn } from './state.js'
import { runStatement } from './statements.js'
import { breakable } from './switches.js'
import { constant, listOf, UNKNOWN, unknown, type Value } from './values.js'
import { settled, decisionOn } from './logic.js'
import { withSite } from './sites.js'
import { symbolic } from './symbols.js'

/** Loops are unrolled up to this many iterations. Wiring code does not count further. */
const MAX_ITERATIONS = 256

export function runFor(frame: Frame, loop: ForStmt, label: string | undefined): boolean {
  const { state } = frame
  runStatement(frame, loop.init)
  const iterations = (): boolean => {
    for (let count = 0; count < MAX_ITERATIONS && loop.cond && loop.post && !isOutOfSteps(state); count++) {
      const goesOn = truthOf(state, settled(state, evaluate(frame, loop.cond)))
      if (goesOn === undefined) break
      if (!goesOn) return true
      if (!runIteration(frame, loop.body)) return false
      runStatement(frame, loop.post)
    }
    const { cond } = loop
    const first = cond ? evaluate(frame, cond) : constant(true)
    return runAnyIterations(frame, loop, first, () => {
      if (cond) evaluate(frame, cond)
      return runIteration(frame, loop.body)
    })
  }
  return breakable(frame, loop, label, iterations, loop.body)
}

export function runRange(frame: Frame, loop: RangeStmt, label: string | undefined): boolean {
  const { state } = frame
  const collection = force(state, evaluate(frame, loop.x))
  const items = itemsOf(state, countedUpTo(collection) ?? collection)
  const exact = isExact(items)
  const iterateWith = (key: Value, value: Value): boolean => {
    bind(frame, loop, loop.key, key)
    bind(frame, loop, loop.value, value)
    return runIteration(frame, loop.body)
  }
  const isFilled = (rest: Value): Value => withSite(unary(state, '!', isEmpty(state, rest)), siteIn(frame, loop.x))
  const iterations = (): boolean => {
    const isFruitless = watchLoop(state)
    for (const [i, item] of items.entries()) {
      if (isOutOfSteps(state) || (isFruitless() && !isWiring(item.value)))
        return runAnyIterations(frame, loop, UNKNOWN, () => iterateWith(UNKNOWN, unknown(STEP_LIMIT_REACHED)))
      const element = elementOf(item)
      const body: Arm = item.spread
        ? (): boolean =>
            runAnyIterations(frame, loop, isFilled(item.value), () => iterateWith(elementOf(item), element))
        : (): boolean => iterateWith(item.key ?? (exact ? constant(BigInt(i)) : UNKNOWN), element)
      if (!guarded(frame, item.when.steps, body)) return false
    }
    return true
  }
  return breakable(frame, loop, label, iterations, loop.body)
}

function countedUpTo(value: Value): Value | undefined {
  if (value.kind !== 'constant' || typeof value.constant !== 'bigint' || value.constant > MAX_ITERATIONS)
    return undefined
  return listOf(Array.from({ length: Number(value.constant) }, () => UNKNOWN))
}

function bind(frame: Frame, loop: RangeStmt, target: Expr | undefined, value: Value): void {
  if (target?.kind === 'Ident' && loop.define) declare(frame, target, value)
  else if (target) assign(frame, target, value)
}

function runIteration(frame: Frame, body: BlockStmt): boolean {
  return enclose(frame, body, () => runStatement(frame, body))
}

/**
 * Runs the body once, conditionally, in place of any number of iterations. Constants that it assigns become unknown.
 * `runs` says whether there is an iteration at all.
 */
function runAnyIterations(frame: Frame, loop: Node, runs: Value, body: Arm): boolean {
  const { state } = frame
  const assigned = state.plan.references.assignedIn(loop)
  for (const [{ name }, cell] of frame.variables) {
    if (assigned.has(name) && read(state, cell).kind === 'constant') write(state, cell, symbolic({ operands: [runs] }))
  }
  return guarded(frame, [{ decision: decisionOn(state, runs), outcome: true }], body)
}
