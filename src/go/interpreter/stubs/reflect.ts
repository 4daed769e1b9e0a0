/** Answers the question that wiring helpers most often put to `reflect`: what kind of type is this? */
import { underlying } from '../../frontend/types/inspect.js'
import type { Call } from '../functions.js'
import { concreteTypeOf, staticTypeOf, typeAt } from '../sites.js'
import { mapLazily } from '../lazy-values.js'
import type { InterpreterState } from '../state.js'
import { symbolic } from '../symbols.js'
import { constant, UNKNOWN, type Site, type Value } from '../values.js'

/** The values of `reflect.Kind`, in order. See https://pkg.go.dev/reflect#Kind */
// prettier-ignore
const KINDS = [
  'invalid', 'bool', 'int', 'int8', 'int16', 'int32', 'int64', 'uint', 'uint8', 'uint16', 'uint32', 'uint64', 'uintptr',
  'float32', 'float64', 'complex64', 'complex128', 'array', 'chan', 'func', 'interface', 'map', 'pointer', 'slice',
  'string', 'struct',
]

export function callReflect(state: InterpreterState, name: string, { args: [subject], site }: Call): Value | undefined {
  if (name === 'TypeOf' && subject)
    return mapLazily(state, subject, (value) => symbolic({ reflects: concreteTypeOf(value) }))
  const fun = site.node.kind === 'CallExpr' ? site.node.fun : undefined
  const written = name === 'TypeFor' && fun?.kind === 'IndexExpr' ? fun.indices[0] : undefined
  return written && symbolic({ reflects: typeAt({ ...site, node: written }) })
}

/** `Kind` and `Elem` of a `reflect.Type`. */
export function callReflectMethod(state: InterpreterState, owner: Value, { node }: Site): Value | undefined {
  const name = node.kind === 'CallExpr' && node.fun.kind === 'SelectorExpr' ? node.fun.sel.name : undefined
  if ((name !== 'Kind' && name !== 'Elem') || staticTypeOf(owner)?.id !== 'reflect.Type') return undefined
  return mapLazily(state, owner, (value) => {
    const type = value.kind === 'unknown' ? value.symbol?.reflects : undefined
    if (!type || type.kind === 'typeParam') return UNKNOWN
    const shape = underlying(type)
    if (name === 'Elem') return symbolic({ reflects: 'element' in shape ? shape.element : undefined })
    const kind = KINDS.indexOf(shape.kind === 'basic' ? shape.name : shape.kind)
    return kind < 0 ? UNKNOWN : constant(BigInt(kind))
  })
}
