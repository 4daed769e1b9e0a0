import type { CaseClause, Decl, Expr, FuncDecl, Ident, TypeSpec, ValueDecl, ValueSpec } from '../syntax/ast.js'
import { NONE } from '../syntax/cursor.js'
import { unparen } from '../syntax/walk.js'
import type { VarObject } from '../types/model.js'

interface Introduced {
  readonly ident: Ident
}

export interface VarDefinition extends Introduced {
  readonly kind: 'var'
  readonly role: VarObject['role']
  readonly spec?: ValueSpec
  readonly type?: Expr
  /** The initial value, or the operand of a `range` or of a type switch. */
  readonly value?: Expr
  /** Which result of `value` it gets, if that has several. */
  readonly index?: number
  readonly clause?: CaseClause
}

export interface ConstDefinition extends Introduced {
  readonly kind: 'const'
  readonly type: Expr | undefined
  readonly value: Expr | undefined
  readonly iota: number
}

export interface TypeDefinition extends Introduced {
  readonly kind: 'type'
  readonly spec: TypeSpec
  /** Unique in its package. */
  readonly symbol: string
}

export interface TypeParamDefinition extends Introduced {
  readonly kind: 'typeParam'
  /** Unique in its package. */
  readonly symbol: string
  /** A receiver's parameter has the constraint of the type's own. */
  readonly constraint: Expr | { readonly kind: 'receiver'; readonly receiver: Receiver; readonly index: number }
}

export interface FuncDefinition extends Introduced {
  readonly kind: 'func'
  readonly decl: FuncDecl
}

/** The place where a name is defined, with what syntax alone says about it. */
export type Definition = VarDefinition | ConstDefinition | TypeDefinition | TypeParamDefinition | FuncDefinition

export interface Receiver {
  readonly base: Ident
  readonly typeParams: readonly Ident[]
}

export function receiverOf(decl: FuncDecl): Receiver | undefined {
  if (!decl.receiver) return undefined
  let type = unparen(decl.receiver.type)
  if (type.kind === 'StarExpr') type = unparen(type.x)
  if (type.kind === 'Ident') return { base: type, typeParams: NONE }
  if (type.kind !== 'IndexExpr' || type.x.kind !== 'Ident') return undefined
  return { base: type.x, typeParams: type.indices.filter((index) => index.kind === 'Ident') }
}

/** The names that declarations at the top of a file introduce. */
export function packageDefinitions(decls: readonly Decl[]): Definition[] {
  const all: Definition[] = []
  for (const decl of decls) {
    if (decl.kind === 'FuncDecl') all.push({ kind: 'func', ident: decl.name, decl })
    else if (decl.kind === 'TypeDecl')
      for (const spec of decl.specs) all.push({ kind: 'type', ident: spec.name, spec, symbol: spec.name.name })
    else for (const { definitions } of valueDefinitions(decl)) for (const one of definitions) all.push(one)
  }
  return all
}

export function valueDefinitions(decl: ValueDecl): { spec: ValueSpec; definitions: Definition[] }[] {
  let repeated: ValueSpec | undefined
  return decl.specs.map((spec, iota) => {
    if (spec.values.length > 0) repeated = spec
    const definitions = spec.names.map((ident, index): Definition => {
      if (decl.keyword === 'const') {
        return { kind: 'const', ident, type: repeated?.type, value: repeated?.values[index], iota }
      }
      const { value, index: result } = valueFor(spec.names, spec.values, index)
      return { kind: 'var', role: 'variable', ident, spec, type: spec.type, value, index: result }
    })
    return { spec, definitions }
  })
}

/** What one of several names gets in `a, b = x, y` or `a, b = f()`. */
export function valueFor(
  names: readonly Expr[],
  values: readonly Expr[],
  index: number,
): Pick<VarDefinition, 'value' | 'index'> {
  return values.length === 1 && names.length > 1 ? { value: values[0], index } : { value: values[index] }
}
