import { callBack, callValue, isAwaited } from './calls.js'
import { either, unknownFrom } from './phi.js'
import { instanceMember } from './classes.js'
import { listOf, newArray } from './literals.js'
import type { InterpreterState } from './state.js'
import { keyName, memberOf } from './members.js'
import { booleanOrUnknown, hasProperty, isOpaque } from './operators.js'
import { type Invocation, literal, stubFunction, UNDEFINED, type Value, withReceiver } from './value.js'

/** Methods of arrays that are followed on a list that is not known, for the effects and results of their callbacks. */
const LIST_METHODS = new Set(['forEach', 'map', 'flatMap', 'reduce'])

/** Calls a built-in method of promises, functions or all objects. Undefined if `name` is none of those. */
export function callIntrinsic(
  state: InterpreterState,
  object: Value,
  name: string,
  invocation: Invocation,
): Value | undefined {
  const first = invocation.args[0]
  switch (name) {
    case 'then':
    case 'catch':
    case 'finally':
      return declares(state, object, name) || first?.value.kind === 'class'
        ? undefined
        : callPromiseMethod(state, object, name, invocation)
    case 'call':
    case 'apply':
    case 'bind':
      if (name === 'bind' && object.kind === 'class' && invocation.args.length < 2) return object
      return object.kind === 'function' || (object.kind === 'stub' && object.call)
        ? callIndirectly(state, object, name, invocation)
        : undefined
    case 'hasOwnProperty':
      return booleanOrUnknown(hasProperty(state, object, keyName(first?.value ?? UNDEFINED)))
    case 'toString':
      if (object.kind === 'symbol') return literal(`Symbol(${object.description})`)
      return object.kind === 'literal' && !first ? literal(String(object.value)) : undefined
    default:
      if (!LIST_METHODS.has(name) || !isOpaque(object) || first?.value.kind !== 'function') return undefined
      return callValue(
        state,
        memberOf(state, newArray(state, listOf(state, { value: object, site: invocation.site })), name),
        invocation,
      )
  }
}

function declares(state: InterpreterState, object: Value, name: string): boolean {
  if (object.kind !== 'object') return false
  return (
    object.properties.has(name) ||
    (object.instanceOf !== undefined && instanceMember(state, object.instanceOf, name, object) !== undefined)
  )
}

function callPromiseMethod(state: InterpreterState, result: Value, name: string, invocation: Invocation): Value {
  const [callback] = invocation.args
  if (name === 'then') {
    const proceed = (): Value => callBack(state, callback, [{ value: result }], invocation)
    return isAwaited(invocation.site.node) ? proceed() : state.runDetached(proceed)
  }
  const error = { value: unknownFrom(UNDEFINED, 'it is a caught error') }
  const recovered = state.conditionallyIf(name === 'catch', () => callBack(state, callback, [error], invocation))
  return name === 'catch' && recovered.kind !== 'unknown' && recovered.kind !== 'literal'
    ? either(result, recovered)
    : result
}

function callIndirectly(state: InterpreterState, target: Value, name: string, invocation: Invocation): Value {
  const [receiver, ...rest] = invocation.args
  const callee = target.kind === 'function' ? withReceiver(target, receiver?.value) : target
  if (name === 'call') return callValue(state, callee, { ...invocation, args: rest })
  if (name === 'apply') return callValue(state, callee, { ...invocation, args: rest[0] ? listOf(state, rest[0]) : [] })
  if (rest.length === 0) return callee
  return stubFunction('a bound function', (inner) =>
    callValue(state, callee, { ...inner, args: [...rest, ...inner.args] }),
  )
}
