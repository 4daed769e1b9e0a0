import { ts } from 'ts-morph'
import { hasModifier, unwrap } from '../frontend/syntax.js'
import { isOpaque } from './operators.js'
import { isNullish, mapPhi, phiOf } from './phi.js'
import { construct } from './classes.js'
import { evaluate, evaluateItem } from './expressions.js'
import { callGlobal } from './globals.js'
import { callIntrinsic } from './intrinsics.js'
import { evaluateList, newArray } from './literals.js'
import { elementOf } from './loops.js'
import type { InterpreterState } from './state.js'
import { memberOf } from './members.js'
import { loadModule } from './modules.js'
import { markEscaped } from './escapes.js'
import { bindPattern, withDefault } from './patterns.js'
import { bodyScope, type Scope, siteIn } from './scope.js'
import { executeAll, FALLS_THROUGH } from './statements.js'
import {
  type ClassValue,
  type ExternalCall,
  type FunctionValue,
  type Invocation,
  isExternal,
  type Item,
  UNDEFINED,
  unknown,
  type Value,
  withReceiver,
} from './value.js'
import { allowForMerge, skipCall } from './unfollowed-calls.js'
import { lookUp } from './variables.js'

const MAX_CALL_DEPTH = 64
/** How deep a function may recurse. Under an undecided condition no base case can be seen, so the limit is lower. */
const MAX_REENTRIES = { sure: 16, conditional: 3 }

interface CallForm {
  readonly isNew?: boolean
  readonly receiver?: Value | undefined
}

export function functionValue(
  node: ts.FunctionLikeDeclaration,
  scope: Scope,
  receiver?: Value,
  home?: ClassValue,
): FunctionValue {
  return { kind: 'function', module: scope.module, node, scope, receiver, home, statics: new Map() }
}

/** The value of a function that running code creates. */
export function createClosure(state: InterpreterState, node: ts.FunctionLikeDeclaration, scope: Scope): FunctionValue {
  const value = functionValue(node, scope)
  state.hooks.closureCreated?.(value)
  return value
}

/** The `a` of `a.b`, or what a hook presumes it to be. */
export function evaluateReceiver(state: InterpreterState, node: ts.PropertyAccessExpression, scope: Scope): Value {
  const value = evaluate(state, node.expression, scope)
  const { presumeReceiver } = state.hooks
  if (!presumeReceiver) return value
  const presume = (option: Value): Value =>
    (isOpaque(option) ? presumeReceiver(option, node.name.text, siteIn(scope, node.expression)) : undefined) ?? option
  const isKnown = value.kind === 'phi' && !value.options.some((option) => isOpaque(option.value))
  return isKnown ? value : mapPhi(value, presume)
}

export function evaluateNew(state: InterpreterState, node: ts.NewExpression, scope: Scope): Value {
  const callee = evaluate(state, node.expression, scope)
  return callValue(state, callee, invocationOf(state, node, scope), { isNew: true })
}

export function evaluateCall(state: InterpreterState, node: ts.CallExpression, scope: Scope): Value {
  const target = unwrap(node.expression)
  if (target.kind === ts.SyntaxKind.ImportKeyword) {
    const { args, site } = invocationOf(state, node, scope)
    return loadModule(state, args[0]?.value ?? UNDEFINED, site)
  }
  if (ts.isPropertyAccessExpression(target) && target.expression.kind !== ts.SyntaxKind.SuperKeyword) {
    const object = evaluateReceiver(state, target, scope)
    if (ts.isOptionalChain(node) && isNullish(object)) return UNDEFINED
    return callMethod(state, object, target.name.text, invocationOf(state, node, scope))
  }
  const callee =
    target.kind === ts.SyntaxKind.SuperKeyword ? lookUp(state, scope, 'super').value : evaluate(state, target, scope)
  if (ts.isOptionalChain(node) && isNullish(callee)) return UNDEFINED
  const receiver = ts.isPropertyAccessExpression(target) ? scope.receiver : undefined
  return callValue(state, callee, invocationOf(state, node, scope), { receiver })
}

function invocationOf(state: InterpreterState, node: ts.CallExpression | ts.NewExpression, scope: Scope): Invocation {
  const args = evaluateList(state, node.arguments ?? [], scope)
  return { args, site: siteIn(scope, node), conditional: state.isConditional }
}

function callMethod(state: InterpreterState, object: Value, name: string, invocation: Invocation): Value {
  if (object.kind === 'phi' && name !== 'then') {
    return forEachOption(state, object.options, invocation, (option, inner) => callMethod(state, option, name, inner))
  }
  const result = callIntrinsic(state, object, name, invocation)
  if (result) return result
  const receiver = object.kind === 'class' ? object : undefined
  return callValue(state, memberOf(state, object, name, invocation.site), invocation, { receiver })
}

function forEachOption(
  state: InterpreterState,
  options: readonly Item[],
  invocation: Invocation,
  call: (option: Value, invocation: Invocation) => Value,
): Value {
  const { args, site } = invocation
  const results: Item[] = []
  const arms = options.map(({ value }) => (): void => {
    if (!isNullish(value)) results.push({ value: call(value, { args, site, conditional: true }) })
  })
  state.fork(arms)
  return phiOf(results)
}

export function callValue(state: InterpreterState, callee: Value, invocation: Invocation, form: CallForm = {}): Value {
  const { site } = invocation
  switch (callee.kind) {
    case 'function':
      if (form.isNew) return constructWithFunction(state, callee, invocation)
      return isDetached(callee, site.node)
        ? state.runDetached(() => callFunction(state, callee, invocation.args))
        : callFunction(state, callee, invocation.args)
    case 'class':
      return construct(state, callee, invocation)
    case 'stub':
      return (
        callee.call?.(invocation) ??
        unknown(`the result of ${callee.label} is known only when the application runs`, site)
      )
    case 'phi':
      return forEachOption(state, callee.options, invocation, (option, inner) => callValue(state, option, inner, form))
    case 'array':
      // A hook may answer with an array of decorators, and calling that array applies each of them.
      for (const item of callee.items) callValue(state, elementOf(item).value, invocation)
      return UNDEFINED
    case 'external':
    case 'call':
    case 'member':
      return callPackage(state, {
        kind: 'call',
        callee,
        args: invocation.args,
        site,
        conditional: invocation.conditional,
        isNew: form.isNew ?? false,
        receiver: form.receiver,
      })
    default: {
      const result = callee.kind === 'unknown' ? callee : unknown('what is called is not a function', site)
      state.hooks.calledUnknown?.(invocation)
      markEscaped(state, result, invocation)
      return result.site ? result : { ...result, site }
    }
  }
}

/** Whether this calls an async function without awaiting it, so that the caller goes on before the function ends. */
function isDetached({ node }: FunctionValue, call: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AsyncKeyword) && !ts.isSourceFile(call) && !isAwaited(call)
}

/** Whether a call is awaited, itself or at the start of a chain such as `await load().then(start)`. */
export function isAwaited(call: ts.Node): boolean {
  if (ts.isSourceFile(call)) return false
  const { parent } = call
  const isChained = ts.isPropertyAccessExpression(parent) && /^(then|finally)$/.test(parent.name.text)
  return isChained ? isAwaited(parent.parent) : ts.isAwaitExpression(parent)
}

function callPackage(state: InterpreterState, call: ExternalCall): Value {
  const { callee } = call
  if (isCreatedRequire(callee)) return loadModule(state, call.args[0]?.value ?? UNDEFINED, call.site)
  const isGlobal = callee.kind === 'external' && callee.package === 'globalThis'
  const result =
    (isGlobal ? callGlobal(state, callee.path.join('.'), call) : undefined) ?? state.hooks.call?.(call, state.evaluator)
  if (!result) {
    markEscaped(state, callee, call)
    allowForMerge(state, call)
  }
  return result ?? call
}

/** The `require` of `const require = createRequire(import.meta.url)`. */
function isCreatedRequire(value: Value): boolean {
  return (
    value.kind === 'call' && ['module', 'node:module'].some((name) => isExternal(value.callee, name, 'createRequire'))
  )
}

function constructWithFunction(state: InterpreterState, callee: FunctionValue, { args, site }: Invocation): Value {
  const unlisted = [unknown('it is made by a constructor function', site)]
  const receiver: Value = { kind: 'object', properties: new Map(), unlisted, site, branch: state.branch }
  const result = callFunction(state, withReceiver(callee, receiver), args)
  return result.kind === 'literal' ? receiver : result
}

/** Runs a function's body. `prepare` is called after the parameters are bound and before the first statement. */
export function callFunction(
  state: InterpreterState,
  callee: FunctionValue,
  args: readonly Item[],
  prepare?: (scope: Scope) => void,
): Value {
  const { node } = callee
  if (!node.body) return unknown('it comes from a function with no body', callee)
  const reentries = state.calls.includes(node) ? state.calls.filter((running) => running === node).length : 0
  if (
    state.calls.length >= MAX_CALL_DEPTH ||
    reentries >= MAX_REENTRIES[state.isConditional ? 'conditional' : 'sure']
  ) {
    const result = skipCall(state, callee, args, 'its calls are nested too deeply')
    markEscaped(state, result, { args, site: callee, conditional: true })
    return result
  }
  const { body } = node
  const run = (): Value => {
    if (!node.asteriskToken) return runBody(state, callee, body, args, prepare)
    // A generator's body runs later, and only as far as its consumer asks.
    state.conditionally(() => state.runDetached(() => runBody(state, callee, body, args, prepare)))
    return unknown('it comes from a generator', callee)
  }
  if (!state.hooks.enter) return run()
  return state.hooks.enter(callee, run, args) ?? skipCall(state, callee, args, 'it takes too long to work out')
}

function runBody(
  state: InterpreterState,
  callee: FunctionValue,
  body: ts.ConciseBody,
  args: readonly Item[],
  prepare: ((scope: Scope) => void) | undefined,
): Value {
  const { node } = callee
  state.calls.push(node)
  const scope = bodyScope(callee.scope, state.branch, ts.isArrowFunction(node) ? callee.scope : callee)
  if (ts.isFunctionExpression(node) && node.name) scope.variables.set(node.name.text, { value: callee })
  bindParameters(state, node, args, scope)
  prepare?.(scope)
  if (!ts.isBlock(body)) scope.results.push(evaluateItem(state, body, scope))
  else if (executeAll(state, body.statements, scope) & FALLS_THROUGH) scope.results.push({ value: UNDEFINED })
  state.calls.pop()
  return scope.results.length > 0 ? phiOf(scope.results) : unknown('the function always throws', callee)
}

function bindParameters(
  state: InterpreterState,
  node: ts.FunctionLikeDeclaration,
  args: readonly Item[],
  scope: Scope,
): void {
  const uncertainFrom = args.findIndex((arg) => arg.spread || arg.conditional)
  const asConditional = uncertainFrom < 0 ? undefined : args[uncertainFrom]
  const bind = (name: string, part: Item): void => void scope.variables.set(name, part)
  let index = 0
  for (const parameter of node.parameters) {
    if (ts.isIdentifier(parameter.name) && parameter.name.text === 'this') continue
    const isCertain = !asConditional || index < uncertainFrom
    let item: Item
    if (parameter.dotDotDotToken) item = { value: newArray(state, args.slice(isCertain ? index : uncertainFrom)) }
    else
      item = isCertain
        ? (args[index] ?? { value: UNDEFINED })
        : elementOf({ value: asConditional.value, site: asConditional.site, spread: true })
    bindPattern(state, parameter.name, withDefault(state, item, parameter.initializer, scope), scope, bind)
    index++
  }
}

/** Calls the callback that a built-in such as `map` or `then` was given. */
export function callBack(
  state: InterpreterState,
  callback: Item | undefined,
  args: readonly Item[],
  { site }: Invocation,
): Value {
  const sure = args.map(({ value, site: from }) => ({ value, site: from }))
  return callValue(state, callback?.value ?? UNDEFINED, { args: sure, site, conditional: state.isConditional })
}
