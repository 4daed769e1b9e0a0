import type { Ident, SelectorExpr } from '../frontend/syntax/ast.js'
import type { GoObject } from '../frontend/types/model.js'
import { platformOf } from '../frontend/syntax/constraints.js'
import { noteCallback } from './expressions.js'
import { readGlobal } from './globals.js'
import { read } from './memory.js'
import { lazy } from './lazy-values.js'
import { siteIn, type Frame } from './state.js'
import { constant, NIL, UNKNOWN, unknown, type Value } from './values.js'

/** The value of `x` or `pkg.X`. Absent for any other selector. */
export function valueOfName(frame: Frame, expr: Ident | SelectorExpr): Value | undefined {
  const { state, file } = frame
  const name = file.qualifiedName(expr)
  if (name && state.plan.owns(name.path)) {
    return state.session.variable?.(name, siteIn(frame, expr)) ?? { kind: 'library', ...name, typeArguments: [] }
  }
  if (name && state.session.standsIn?.(name)) return { kind: 'library', ...name, typeArguments: [] }
  if (expr.kind === 'Ident') return valueOfObject(frame, expr, file.objectOf(expr))
  if (!name) return undefined
  const resolve = (): Value => valueOfObject(frame, expr, file.objectOf(expr))
  // Stay lazy, so that the other package is parsed only if the value is needed.
  return state.plan.names.has(name.name) ? resolve() : lazy(state, resolve)
}

function valueOfObject(frame: Frame, expr: Ident | SelectorExpr, object: GoObject | undefined): Value {
  const { state } = frame
  switch (object?.kind) {
    case 'var': {
      if (!object.local) return readGlobal(state, object, siteIn(frame, expr))
      const cell = frame.variables.get(object.ident)
      return cell ? read(state, cell) : UNKNOWN
    }
    case 'func': {
      const callee = { kind: 'function', code: object, types: new Map() } as const
      return state.plan.relevant.has(object) ? noteCallback(state, callee) : callee
    }
    case 'const':
      if (object.file.pkg.path === 'runtime' && (object.name === 'GOOS' || object.name === 'GOARCH'))
        return constant(platformOf(frame.file.pkg.program.tags)[object.name])
      return object.value === undefined ? UNKNOWN : constant(object.value)
    case 'builtin':
      if (object.name === 'true' || object.name === 'false') return constant(object.name === 'true')
      return object.name === 'nil' ? NIL : UNKNOWN
    case 'unknown': {
      const { absentPackage } = object.unresolved
      const source = absentPackage === undefined ? undefined : frame.file.pkg.import(absentPackage)
      const foreign = source?.kind === 'missing' && !source.inRepository
      return unknown({ ...object.unresolved, at: frame.file.locate(expr), foreign, isOwnSourceAbsent: !foreign })
    }
    default:
      return UNKNOWN
  }
}
