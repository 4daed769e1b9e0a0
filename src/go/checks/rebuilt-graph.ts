import type { GoFile } from '../frontend/packages/model.js'
import type { Expr, ForStmt, Node, RangeStmt, Span, Stmt } from '../frontend/syntax/ast.js'
import { walk } from '../frontend/syntax/walk.js'
import type { VarObject } from '../frontend/types/model.js'
import type { GraphRebuild } from '../../model/usage.js'
import {
  ancestorsOf,
  callOf,
  callsAround,
  encloses,
  isAt,
  locationAt,
  nearest,
  type Place,
} from '../frontend/references/place.js'
import { functionAround, handlerAround, outermostFunction, userAt } from './code/functions.js'

import { isUnderNilTest, lastName, variableOf } from './code/values.js'
import type { CheckContext } from './context.js'

/** How many helpers may lie between a handler or a loop and the call that builds. */
const MAX_HELPERS = 2

export function findGraphRebuilds(context: CheckContext): GraphRebuild[] {
  const { builds, files } = context
  const builders = new Set<Node | undefined>(builds.flatMap(({ func }) => func?.decl ?? []))
  return builds.flatMap(({ place, builder }) => {
    if (!files.has(place.file) || runsOnce(place)) return []
    // A creator's calls are builds of their own, and are judged where they are made.
    const fn = outermostFunction(place)?.node
    const isCreator = builders.has(fn)
    if (isCreator && handlerAround(place)?.node === fn) return []
    // A literal that a helper keeps to itself is a scope, such as one that it puts in a request's context.
    const helpers = isCreator || place.node.kind === 'CompositeLit' ? 0 : MAX_HELPERS
    const repeated = repetitionOf(place, argumentsOf(place), helpers, context)
    return repeated ? [{ at: locationAt(place), user: userAt(place), builder, repeated }] : []
  })
}

function argumentsOf({ node }: Place<Expr>): readonly Expr[] {
  return node.kind === 'CallExpr' ? node.args : []
}

/** Whether the place runs only once: in a `sync.Once`, or under a test that something is still nil. */
function runsOnce(place: Place): boolean {
  return (
    isUnderNilTest(place) ||
    callsAround(place).some(({ node }) => /^(Do|OnceValues?|OnceFunc)$/.test(lastName(node.fun)))
  )
}

/**
 * How a build is repeated, if it is. A build whose inputs come from the request or the loop makes something different
 * each time, and is not reported.
 */
function repetitionOf(
  place: Place,
  inputs: readonly Expr[],
  helpers: number,
  context: CheckContext,
): GraphRebuild['repeated'] | undefined {
  const handler = handlerAround(place)
  if (handler) return takesParameter(place, inputs, handler.node.type) ? undefined : 'per-request'
  const loop = loopAround(place)
  if (loop) return takesValueOfIteration(place, inputs, loop) ? undefined : 'in-loop'
  const func = helpers > 0 ? functionAround(place) : undefined
  if (!func || takesParameter(place, inputs, func.decl.type)) return undefined
  return context.references
    .callsOf(func)
    .filter((call) => context.files.has(call.file) && !runsOnce(call))
    .map((call) => repetitionOf(call, [], helpers - 1, context))
    .find((repeated) => repeated !== undefined)
}

/** The innermost loop whose body runs this place, and can then go round again. */
function loopAround(place: Place): ForStmt | RangeStmt | undefined {
  for (const above of ancestorsOf(place)) {
    if (isAt(above, 'FuncLit') && !callOf(above)) return undefined
    if (isAt(above, 'BlockStmt') && leavesLoop(above.node.list.at(-1), place.file) && !nearest(above, 'FuncLit'))
      return undefined
    if (isAt(above, 'ForStmt', 'RangeStmt') && encloses(above.node.body, place.node)) return above.node
  }
  return undefined
}

function leavesLoop(last: Stmt | undefined, { text }: GoFile): boolean {
  return last !== undefined && /^(return|break)\b/.test(text.slice(last.pos, last.end))
}

/**
 * Whether the inputs come from a parameter. A variable that is declared without a value counts too, since a request is
 * usually decoded into one.
 */
function takesParameter({ file }: Place, inputs: readonly Expr[], signature: Span): boolean {
  return sourcesOf(file, inputs).some(
    ({ ident, value }) => encloses(signature, ident) || (!value && ident.pos > signature.end),
  )
}

/**
 * Whether the inputs differ in each iteration: they come from the loop's variables, or from what its body receives or
 * fetches.
 */
function takesValueOfIteration({ file }: Place, inputs: readonly Expr[], loop: ForStmt | RangeStmt): boolean {
  return sourcesOf(file, inputs)
    .filter(({ ident }) => encloses(loop, ident))
    .some(({ ident, value }) => !value || ident.pos < loop.body.pos || /^(Call|Unary)Expr$/.test(value.kind))
}

/** The local variables that the values are made from, directly or through others. */
function sourcesOf(file: GoFile, values: readonly Expr[]): VarObject[] {
  const sources = new Set<VarObject>()
  const pending = [...values]
  for (const value of pending) {
    walk(value, (node, parent) => {
      const isMember = parent?.kind === 'SelectorExpr' && parent.sel === node
      const variable = node.kind === 'Ident' && !isMember ? variableOf(file, node) : undefined
      if (!variable?.local || sources.has(variable)) return
      sources.add(variable)
      if (variable.value) pending.push(variable.value)
    })
  }
  return [...sources]
}
