import type { InterpreterState } from './state.js'
import type { Invocation, Value } from './value.js'

const MAX_ESCAPE_DEPTH = 3

/** Tells the hooks and stubs which functions and stubs were passed to code that cannot be read, also inside objects. */
export function markEscaped(state: InterpreterState, callee: Value, invocation: Invocation): void {
  state.onOpaqueCall?.(callee, invocation)
  const { site } = invocation
  const visit = (value: Value, depth: number): void => {
    state.step()
    if (value.kind === 'stub') value.escape?.(callee, site, invocation.args)
    else if (value.kind === 'function') state.hooks.callbackEscaped?.(value, site)
    else if (depth < MAX_ESCAPE_DEPTH) for (const part of partsOf(value)) visit(part, depth + 1)
  }
  for (const { value } of invocation.args) visit(value, 0)
}

function partsOf(value: Value): readonly Value[] {
  if (value.kind !== 'object') {
    const items = value.kind === 'array' ? value.items : value.kind === 'phi' ? value.options : []
    return items.map((item) => item.value)
  }
  const parts = [...value.unlisted]
  for (const item of value.properties.values()) parts.push(item.value)
  return parts
}
