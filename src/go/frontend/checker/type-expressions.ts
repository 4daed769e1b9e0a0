import type { MissingPackage } from '../packages/model.js'
import type * as ast from '../syntax/ast.js'
import { unparen } from '../syntax/walk.js'
import {
  arrayOf,
  chanOf,
  funcOf,
  interfaceMethod,
  mapOf,
  pointerTo,
  sliceOf,
  structOf,
  unionOf,
  unknownType,
} from '../types/construct.js'
import { interfaceOf } from '../types/interfaces.js'
import type { Method, Signature, Type, UnionType } from '../types/model.js'
import { instantiate, namedType } from '../types/substitute.js'
import { UNTYPABLE, type CheckedFile } from './context.js'
import { parametersOf, structFieldsOf } from './fields.js'
import { PREDECLARED_TYPES } from './universe.js'

const UNKNOWN_LENGTH = unknownType({
  reason: 'the length of an array could not be worked out',
  remedy: 'Write the length as a plain constant.',
})

export function resolveType(file: CheckedFile, expr: ast.Expr): Type {
  switch (expr.kind) {
    case 'Ident':
    case 'SelectorExpr':
      return typeNamed(file, expr, [])
    case 'IndexExpr':
      return typeNamed(
        file,
        expr.x,
        expr.indices.map((index) => file.denotedType(index)),
      )
    case 'ParenExpr':
      return file.denotedType(expr.x)
    case 'StarExpr':
      return pointerTo(file.denotedType(expr.x))
    case 'Ellipsis':
      return expr.element ? sliceOf(file.denotedType(expr.element)) : UNTYPABLE
    case 'ArrayType': {
      if (!expr.length) return sliceOf(file.denotedType(expr.element))
      const length = file.constantOf(expr.length)
      const isWhole = typeof length === 'bigint' || (typeof length === 'number' && Number.isInteger(length))
      return isWhole ? arrayOf(file.denotedType(expr.element), BigInt(length)) : UNKNOWN_LENGTH
    }
    case 'MapType':
      return mapOf(file.denotedType(expr.key), file.denotedType(expr.value))
    case 'ChanType':
      return chanOf(file.denotedType(expr.element), expr.direction)
    case 'FuncType':
      return resolveSignature(file, expr)
    case 'StructType':
      return structOf(structFieldsOf(file, expr.fields))
    case 'InterfaceType':
      return resolveInterface(file, expr)
    case 'BinaryExpr':
    case 'UnaryExpr':
      return unionOf(unionTerms(file, expr))
    default:
      return UNTYPABLE
  }
}

function typeNamed(file: CheckedFile, expr: ast.Expr, args: readonly Type[]): Type {
  const object = file.objectOf(expr)
  if (object?.kind === 'builtin') return PREDECLARED_TYPES.get(object.name) ?? UNTYPABLE
  if (object?.kind === 'type') return args.length === 0 ? object.type : instantiate(object, args)
  if (object?.kind !== 'unknown') return UNTYPABLE
  const qualified = file.qualifiedName(expr)
  const home = qualified && qualified.path !== file.pkg.path ? file.pkg.import(qualified.path) : undefined
  if (home?.kind !== 'missing') return unknownType(object.unresolved)
  return absentType(home, object.name, args)
}

/** A type of a package whose source is not here. */
export function absentType(home: MissingPackage, name: string, args: readonly Type[]): Type {
  const origin = { symbol: `${home.path}.${name}`, path: home.path, packageName: home.name, name }
  return namedType({ ...origin, object: undefined, opaque: home.unresolved }, args)
}

export function resolveSignature(file: CheckedFile, { params, results }: ast.FuncType): Signature {
  const variadic = params.at(-1)?.type.kind === 'Ellipsis'
  return funcOf(parametersOf(file, params), parametersOf(file, results), variadic)
}

function resolveInterface(file: CheckedFile, { elements }: ast.InterfaceType): Type {
  const methods: Method[] = []
  const embedded: Type[] = []
  for (const { names, type } of elements) {
    if (names[0] && type.kind === 'FuncType') {
      methods.push(interfaceMethod(names[0].name, file.pkg.path, resolveSignature(file, type)))
    } else embedded.push(file.denotedType(type))
  }
  return interfaceOf(methods, embedded)
}

function unionTerms(file: CheckedFile, union: ast.Expr): UnionType['terms'] {
  const terms: ast.Expr[] = []
  for (; union.kind === 'BinaryExpr'; union = union.x) terms.push(union.y)
  return [union, ...terms.reverse()].map((term) => {
    const tilde = term.kind === 'UnaryExpr'
    return { tilde, type: file.denotedType(tilde ? term.x : term) }
  })
}

/** Whether an expression denotes a type. It resolves names, so it is false for a name whose source is absent. */
export function namesType(file: CheckedFile, expr: ast.Expr): boolean {
  while (expr.kind === 'ParenExpr' || expr.kind === 'StarExpr' || expr.kind === 'IndexExpr') expr = expr.x
  if (expr.kind !== 'Ident' && expr.kind !== 'SelectorExpr')
    return expr.kind.endsWith('Type') || expr.kind === 'Ellipsis'
  if (expr.kind === 'SelectorExpr' && !file.qualifiedName(expr)) return false
  const object = file.objectOf(expr)
  return object?.kind === 'type' || (object?.kind === 'builtin' && PREDECLARED_TYPES.has(object.name))
}

/** Whether it is built on a package-level name whose declaration is unknown. */
export function restsOnUnknownName(file: CheckedFile, expr: ast.Expr): boolean {
  while (expr.kind === 'ParenExpr' || expr.kind === 'StarExpr' || expr.kind === 'IndexExpr') expr = expr.x
  return file.qualifiedName(expr) !== undefined && file.objectOf(expr)?.kind === 'unknown'
}

/** `(*pkg.T)(x)` is taken for a conversion even if `pkg` has no source. */
export function isConversion(file: CheckedFile, { fun }: ast.CallExpr): boolean {
  return namesType(file, fun) || (unparen(fun).kind === 'StarExpr' && restsOnUnknownName(file, fun))
}

/** Whether only a type can stand where this expression does. */
export function isInTypePosition(file: CheckedFile, expr: ast.Expr): boolean {
  const ancestors = file.scopes.ancestorsOf(expr)
  let child: ast.Node = expr
  for (const [depth, parent] of ancestors.entries()) {
    switch (parent.kind) {
      case 'ParenExpr':
      case 'StarExpr':
        break
      case 'IndexExpr':
        if (parent.x !== child)
          return file.objectOf(parent.x)?.kind !== 'var' && file.qualifiedName(parent.x) !== undefined
        break
      case 'CallExpr':
        if (parent.fun === child) return isConversion(file, parent)
        return parent.args[0] === child && parent.fun.kind === 'Ident' && ['new', 'make'].includes(parent.fun.name)
      case 'CaseClause':
        return ancestors[depth + 1]?.kind === 'TypeSwitchStmt'
      case 'ArrayType':
        return parent.element === child
      case 'MapType':
      case 'ChanType':
      case 'Ellipsis':
        return true
      default:
        return 'type' in parent && parent.type === child
    }
    child = parent
  }
  return false
}
