import type { Expr, TypeAssertExpr } from '../frontend/syntax/ast.js'
import { fieldsOf, deref, isInterface, namedOf, underlying } from '../frontend/types/inspect.js'
import type { Type } from '../frontend/types/model.js'
import { assignable, identical } from '../frontend/types/relations.js'
import { mapAlternatives, mapLazily } from './lazy-values.js'
import { siteIn, type Frame, type InterpreterState } from './state.js'
import { concreteTypeOf, typeAt, withSite } from './sites.js'
import { partOfUnknown } from './symbols.js'
import { constant, UNKNOWN, type SingleValue, type Value } from './values.js'

/** Whether a case of a type switch holds. */
export function hasType(frame: Frame, subject: Value, written: Expr): Value {
  const test = mapAlternatives(frame.state, subject, (value) => testType(frame, value, written))
  return withSite(test, siteIn(frame, written))
}

/** The `ok` of `x.(T)`. */
export function okOf(frame: Frame, value: Value, { type }: TypeAssertExpr): Value {
  // The value's newest site is the assertion itself. Drop it, or the asserted type would be taken for the dynamic one.
  const subject = { ...value, site: value.site?.previous }
  return type ? mapLazily(frame.state, subject, (single) => testType(frame, single, type)) : UNKNOWN
}

function testType(frame: Frame, value: SingleValue, written: Expr): Value {
  const actual = concreteTypeOf(value)
  const isNilInterface = value.kind === 'nil' && (!actual || (actual.kind === 'basic' && actual.name === 'nil'))
  const wantsNil = written.kind === 'Ident' && written.name === 'nil'
  if (isNilInterface || (wantsNil && (actual || value.kind !== 'unknown'))) return constant(isNilInterface && wantsNil)
  const wanted = typeAt(siteIn(frame, written))
  const { state } = frame
  const holds =
    state.session.hasType?.(value, wanted) ?? byOwner(state, value, actual, wanted) ?? byTypes(actual, wanted)
  return holds === undefined ? partOfUnknown(value, `is ${wanted.id}`) : constant(holds)
}

/**
 * Decides a test without the DI library's source, by which of the two types is the library's (`isOwned`). An option of
 * the library is of no other package's concrete type, and is taken to have no visible method but `String`. Another
 * package's type is not one of the library's options, unless it embeds something. Undefined if that decides nothing.
 */
function byOwner(
  state: InterpreterState,
  value: SingleValue,
  actual: Type | undefined,
  wanted: Type,
): boolean | undefined {
  const isOwned = (type: Type): boolean => state.plan.owns(namedOf(type)?.path ?? '')
  if (value.kind === 'handle') {
    if (isOwned(wanted)) return undefined
    const shape = underlying(wanted)
    if (shape.kind !== 'interface') return shape.kind === 'unknown' ? undefined : false
    if (value.container || shape.embedded.length > 0) return undefined
    return shape.methods.length === 0 || (shape.methods.some(({ name }) => name !== 'String') ? false : undefined)
  }
  if (!actual || isOwned(actual) || !isOwned(wanted) || !/Option$|^Annotation$/.test(namedOf(wanted)?.name ?? ''))
    return undefined
  return fieldsOf(deref(actual))?.some(({ embedded }) => embedded) ? undefined : false
}

function byTypes(actual: Type | undefined, wanted: Type): boolean | undefined {
  if (!actual) return undefined
  const kind = isInterface(wanted)
  const answer = kind === 'yes' ? assignable(actual, wanted) : kind === 'no' ? identical(actual, wanted) : 'unknown'
  return answer === 'unknown' ? undefined : answer === 'yes'
}
