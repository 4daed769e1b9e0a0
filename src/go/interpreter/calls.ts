import type { CallExpr, Expr } from '../frontend/syntax/ast.js'
import { unparen } from '../frontend/syntax/walk.js'
import { isNamed, namedOf, underlying } from '../frontend/types/inspect.js'
import { callBuiltin } from './builtins.js'
import { ALWAYS } from './conditions.js'
import { storeInContext } from './context-values.js'
import { markEscaped, markExposed } from './escapes.js'
import { evaluate, resultAt, selectedForCall } from './expressions.js'
import {
  interestIn,
  isIdle,
  isRecursiveRepeat,
  isStrayCall,
  mayTouchContainer,
  type Interest,
} from './call-relevance.js'
import { enter, restOf, signatureOfCallee, type Call } from './functions.js'
import { substituteAll } from './members.js'
import { outsideValue } from './memory.js'
import { noteHandOver } from './outside-runners.js'
import { acrossModules, afterCallWith, isOpaqueCall, whyOpaque } from './third-party.js'
import { forgetOverwritten, mayOverwriteWiring } from './overwrites.js'
import { holdsContainer } from './reachability.js'
import { isOutOfSteps, STEP_LIMIT_REACHED } from './budget.js'
import { mapAlternatives } from './lazy-values.js'
import { siteIn, withPath, type Frame, type InterpreterState } from './state.js'
import { locationAt, whyUnresolved, quote, staticTypeOf, typeAt, withSite } from './sites.js'
import { callStandard } from './stubs/index.js'
import {
  UNKNOWN,
  unknown,
  type FunctionValue,
  type UnresolvedFlow,
  type LibraryFunction,
  type SingleValue,
  type Site,
  type Value,
} from './values.js'
import { callReflectMethod } from './stubs/reflect.js'
import { VALIDATES } from './rejected-inputs.js'
import { Detour } from './detours.js'
import { PostponedCall } from './postponed-calls.js'
import { readsSetting, symbolOfCall, loadsInputs } from './inputs.js'
import { symbolic } from './symbols.js'

const MAX_CALL_DEPTH = 48

/** Enters a call at once if it can touch a container or change wiring data. Any other call becomes a lazy value. */
export function evaluateCall(frame: Frame, expr: CallExpr): Value {
  const { state, file } = frame
  const fun = unparen(expr.fun)
  const object = fun.kind === 'Ident' ? file.objectOf(fun) : undefined
  if (object?.kind === 'builtin' && !file.isType(fun)) return callBuiltin(frame, object.name, expr)
  const name = file.qualifiedName(fun)
  const isLibrary = name !== undefined && state.plan.owns(name.path)
  if (expr.args[0] && expr.args.length === 1 && !isLibrary && file.isType(fun))
    return converted(frame, expr, expr.args[0])

  const { owner, member: callee } =
    fun.kind === 'SelectorExpr' && !name
      ? selectedForCall(frame, fun)
      : { owner: undefined, member: evaluate(frame, fun) }
  const call = { args: argumentsOf(frame, expr), spread: expr.spread, site: siteIn(frame, expr) }
  const isHandOver = state.plan.handOvers?.has(expr) ?? false
  if (isHandOver) noteHandOver(state, { ...call.site, node: expr }, callee, call.args)
  if (name?.path === 'reflect') state.reflection ??= call.site
  const known =
    storeInContext(state, call) ??
    (name && callStandard(state, name, call)) ??
    (owner && (callOnce(state, owner, call) ?? callReflectMethod(state, owner, call.site)))
  if (known) return known

  const given = [...(owner ? [owner] : []), ...(callee.kind === 'lazy' ? [] : [callee]), ...call.args]
  const interest =
    interestIn(state, given, call.args) ?? (mayOverwriteWiring(state, callee, call.args) ? 'data' : undefined)
  const isRelevant = state.plan.names.has(name?.name ?? (fun.kind === 'SelectorExpr' ? fun.sel.name : ''))
  const isCertain = interest !== undefined || isHandOver || isStrayCall(state, expr)
  if (!isCertain && !isRelevant && !isAlwaysEntered(state, callee)) {
    const result = postpone(state, callee, call, given)
    forgetOverwritten(frame, expr, callee, call.args, false)
    return result
  }
  let wasEntered = true
  const result = mapAlternatives(state, callee, (value) => {
    // Many functions share the name of one that is relevant, as with `New` or `Run`.
    if (isCertain || value.kind !== 'function' || isAlwaysEntered(state, value))
      return callSingle(state, value, call, interest, owner)
    wasEntered = false
    return postpone(state, value, call, [value, ...call.args])
  })
  forgetOverwritten(frame, expr, callee, call.args, wasEntered)
  return result
}

function postpone(state: InterpreterState, callee: Value, call: Call, given: readonly Value[]): Value {
  const pending = new PostponedCall(state, () => callValue(state, callee, call))
  markEscaped(state, given, () => escapedInto(call.site), false, { pending: { call: pending, site: call.site } })
  if (VALIDATES.test(quote(call.site))) state.validations.push(pending.result)
  return pending.result
}

function isAlwaysEntered(state: InterpreterState, callee: Value): boolean {
  if (callee.kind === 'function') return 'literal' in callee.code || state.plan.relevant.has(callee.code)
  return callee.kind === 'phi'
    ? isAlwaysEntered(state, callee.yes) || isAlwaysEntered(state, callee.no)
    : callee.kind === 'library'
}

function argumentsOf(frame: Frame, { args }: CallExpr): Value[] {
  const values = args.map((arg) => evaluate(frame, arg))
  const [only] = values
  if (values.length !== 1 || only?.kind !== 'tuple') return values
  return only.values.map((_, i) => resultAt(frame.state, only, i))
}

function converted(frame: Frame, conversion: CallExpr, operand: Expr): Value {
  const value = evaluate(frame, operand)
  if (value.kind !== 'constant') return value
  const target = underlying(typeAt(siteIn(frame, conversion)))
  const isText = target.kind === 'basic' && target.name === 'string'
  return target.kind === 'interface' || isText === (typeof value.constant === 'string') ? value : UNKNOWN
}

/** Runs the function given to `sync.Once.Do` unconditionally, since it has run before any use, on whichever path. */
function callOnce(state: InterpreterState, owner: Value, { args: [action], site }: Call): Value | undefined {
  const { node } = site
  if (!action || node.kind !== 'CallExpr' || node.fun.kind !== 'SelectorExpr' || node.fun.sel.name !== 'Do')
    return undefined
  const type = staticTypeOf(owner)
  const named = type && namedOf(type)
  if (!named || !isNamed(named, 'sync', 'Once')) return undefined
  if (action.kind === 'function') state.entered.add(action.code)
  const guard = owner.kind === 'struct' ? owner.fields : node
  if (state.entered.has(guard)) return UNKNOWN
  state.entered.add(guard)
  return withPath(state, ALWAYS, () => callValue(state, action, { args: [], spread: false, site }))
}

export function callValue(state: InterpreterState, callee: Value, call: Call): Value {
  return mapAlternatives(state, callee, (value) => callSingle(state, value, call, undefined, undefined))
}

function callSingle(
  state: InterpreterState,
  callee: SingleValue,
  call: Call,
  interest: Interest,
  owner: Value | undefined,
): Value {
  if (callee.kind === 'library') return callLibrary(state, callee, call)
  if (callee.kind === 'nil') return UNKNOWN
  const applied = callee.kind === 'handle' ? state.session.apply?.(callee, call.args, call.site) : undefined
  if (applied) return applied
  if (
    callee.kind === 'function' &&
    !readsSetting(state, callee, call.args, interest) &&
    !isOpaqueCall(state, callee, call.args)
  ) {
    return acrossModules(state, callee, call, () => callFunction(state, callee, call, interest))
  }
  const { site, args } = call
  const calleeCause = callee.kind === 'function' ? whyOpaque(callee, site) : whyUnresolved(callee)
  const cause = { ...afterCallWith(state, calleeCause, args), at: locationAt(site) }
  const symbol = symbolOfCall(state, callee, args, site)
  markEscaped(state, owner ? [owner, ...args] : args, cause, true, { loadsInputs: loadsInputs(callee, site) })
  return symbolic(symbol, cause)
}

function callLibrary(
  state: InterpreterState,
  { path, name, receiver, typeArguments }: LibraryFunction,
  call: Call,
): Value {
  const { args, site } = call
  if ([receiver, ...args].some((value) => value && value.kind !== 'function' && holdsContainer(state, value)))
    state.containerCalls++
  state.libraryCalls++
  const rest = (position: number): Value => restOf(state, call, position)
  const outer = state.libraryCall
  state.libraryCall = site.node
  state.coverage.calls.add(site.node)
  const result = state.session.call({ path, name, receiver, typeArguments, args, rest, site })
  state.libraryCall = outer
  if (result && state.plan.looseOptions?.has(site.node)) state.looseOptions.set(site.node, withSite(result, site))
  return result ?? UNKNOWN
}

function callFunction(state: InterpreterState, generic: FunctionValue, call: Call, interest: Interest): Value {
  const { code, once } = generic
  const { site } = call
  if (once)
    return (once.result ??= withPath(state, ALWAYS, () =>
      callFunction(state, { ...generic, once: undefined }, call, interest),
    ))
  const given = [generic, ...call.args]
  if (isRecursiveRepeat(state, generic, call.args)) return symbolic({ operands: call.args })
  if (!('literal' in code) && interest === 'container' && isIdle(state, code, call.args)) return UNKNOWN

  const isRelevant = !('literal' in code) && state.plan.relevant.has(code)
  const isSpeculative = interest === 'data' && !isRelevant
  const { containerCalls } = state
  const detour = isRelevant && interest !== 'container' ? new Detour(state, code, call.args) : undefined
  const isTooMuch = isOutOfSteps(state) || state.stack.length >= MAX_CALL_DEPTH
  if (isSpeculative) state.speculation++
  const result = isTooMuch || detour?.isPointless ? undefined : enter(state, instantiated(generic, site), call)
  if (result) detour?.end(result)
  if (isSpeculative) state.speculation--
  if (!result) {
    if (isTooMuch && isRelevant) state.unattributed.push(STEP_LIMIT_REACHED)
    const cause = isTooMuch ? { ...STEP_LIMIT_REACHED, at: locationAt(site) } : escapedInto(site)
    markEscaped(state, [...(generic.receiver ? [generic.receiver] : []), ...given], cause, true, {
      loadsInputs: !isTooMuch && loadsInputs(generic, site),
    })
    return isTooMuch ? unknown(cause) : symbolic(symbolOfCall(state, generic, call.args, site))
  }
  if (interest === 'container' && !('literal' in code)) {
    const didNothing = state.containerCalls === containerCalls && !holdsContainer(state, result)
    state.idleCalls.set(code, didNothing ? (state.idleCalls.get(code) ?? 0) + 1 : -Infinity)
  }
  return result
}

function instantiated(callee: FunctionValue, { node, file, types }: Site): FunctionValue {
  if ('literal' in callee.code || callee.code.decl.typeParams.length === 0) return callee
  return { ...callee, types: new Map([...callee.types, ...substituteAll(file.typeArgumentsOf(node), types)]) }
}

function escapedInto(site: Site): UnresolvedFlow {
  return {
    reason: `part of the wiring is handed to ${quote(site)}, which cannot be followed`,
    remedy:
      'Pass the container and its constructors only to functions that register them, or cover this root with a start-up test.',
    at: locationAt(site),
  }
}

/** Calls a function with arguments that `external` makes up, and returns its result followed by those arguments. */
export function callFromOutside(
  state: InterpreterState,
  callee: FunctionValue,
  external: (name: string, isRest?: boolean) => Value,
): Value[] {
  const { code } = callee
  const { params, variadic } = signatureOfCallee(callee)
  const args = params.map(({ name, type }, i) =>
    outsideValue(state, type, external(name, variadic && i === params.length - 1)),
  )
  const receiverType = 'literal' in code ? undefined : code.receiver
  const receiver = callee.receiver ?? (receiverType && outsideValue(state, receiverType, external('the receiver')))
  const result = enter(state, { ...callee, receiver }, { args, spread: variadic })
  return [result ?? UNKNOWN, ...args, ...(receiver && !callee.receiver ? [receiver] : [])]
}

/** Runs a callback that no interpreted code calls, if it can touch a container. */
export function runCallback(state: InterpreterState, callee: FunctionValue): void {
  if (!mayTouchContainer(state, callee)) return
  if (isOutOfSteps(state)) return void state.unattributed.push(STEP_LIMIT_REACHED)
  const { file } = callee.code
  const cause: UnresolvedFlow = {
    reason: 'part of the wiring comes from the caller of a callback, which cannot be followed',
    remedy: 'Call the function directly, or cover this root with a start-up test.',
    at: file.locate('literal' in callee.code ? callee.code.literal.type : callee.code.ident),
  }
  const outward = callFromOutside(state, callee, () => symbolic({}, cause))
  markExposed(outward)
  markEscaped(state, outward, cause, false)
}
