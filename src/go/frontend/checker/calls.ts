import type { QualifiedName } from '../packages/model.js'
import type { CallExpr, Expr } from '../syntax/ast.js'
import { unparen } from '../syntax/walk.js'
import { ANY, basic, NO_SUBSTITUTION, pointerTo, sliceOf, tupleOf, typesOf } from '../types/construct.js'
import { inferTypeArguments, type Pairing } from '../types/infer.js'
import { constantRank, coreType, defaultType, resultsOf } from '../types/inspect.js'
import type { FuncObject, Signature, Substitution, Type } from '../types/model.js'
import { bind, substitute } from '../types/substitute.js'
import { unknownFrom, UNTYPABLE, type CheckedFile } from './context.js'
import { absentType, isConversion, namesType, restsOnUnknownName } from './type-expressions.js'

export function callType(file: CheckedFile, call: CallExpr): Type {
  if (isConversion(file, call)) return file.denotedType(call.fun)
  const fun = unparen(call.fun)
  if (fun.kind === 'Ident' && file.objectOf(fun).kind === 'builtin') return builtinCallType(file, fun.name, call.args)
  const qualified = file.qualifiedName(fun)
  if (qualified?.path === 'unsafe') return unsafeCallType(file, qualified.name, call.args[0])
  const signature = coreType(file.valueType(fun))
  if (signature.kind !== 'func') return (qualified && absentResult(file, qualified)) ?? unknownFrom(signature)
  return substitute(tupleOf(typesOf(signature.results)), typeArguments(file, call))
}

/** dig's container is often provided to itself through a generic helper, which needs its type even with no source. */
function absentResult(file: CheckedFile, { path, name }: QualifiedName): Type | undefined {
  const home = path === 'go.uber.org/dig' && name === 'New' ? file.pkg.import(path) : undefined
  return home?.kind === 'missing' ? pointerTo(absentType(home, 'Container', [])) : undefined
}

export function genericFunction(file: CheckedFile, expr: Expr): FuncObject | undefined {
  const object = file.objectOf(expr)
  return object?.kind === 'func' && object.decl.typeParams.length > 0 ? object : undefined
}

export function typeArguments(file: CheckedFile, expr: Expr): Substitution {
  const call = unparen(expr)
  const fun = call.kind === 'CallExpr' ? unparen(call.fun) : call
  const generic = genericFunction(file, fun)
  if (!generic) return NO_SUBSTITUTION
  const { typeParams } = generic
  const written = bind(typeParams, fun.kind === 'IndexExpr' ? fun.indices.map((index) => file.denotedType(index)) : [])
  if (written.size === typeParams.length) return written
  if (call.kind !== 'CallExpr') return written.size === 0 ? written : inferTypeArguments(typeParams, written, [])
  const signature = file.valueType(fun.kind === 'IndexExpr' ? fun.x : fun)
  return inferTypeArguments(typeParams, written, signature.kind === 'func' ? pairings(file, call, signature) : [])
}

function pairings(file: CheckedFile, call: CallExpr, { params, variadic }: Signature): Pairing[] {
  const isUninstantiated = (arg: Expr): boolean => arg.kind !== 'IndexExpr' && genericFunction(file, arg) !== undefined
  const args = call.args.flatMap((arg) => (isUninstantiated(arg) ? [UNTYPABLE] : resultsOf(file.valueType(arg))))
  return args.flatMap((arg, index): Pairing[] => {
    const isRest = variadic && !call.spread && index >= params.length - 1
    const param = (isRest ? params.at(-1) : params[index])?.type
    return param ? [[isRest && param.kind === 'slice' ? param.element : param, arg]] : []
  })
}

function builtinCallType(file: CheckedFile, name: string, args: readonly Expr[]): Type {
  const [first] = args
  if (name === 'recover') return ANY
  if (!first) return tupleOf([])
  switch (name) {
    case 'new': {
      const isType = namesType(file, first) || restsOnUnknownName(file, first)
      return pointerTo(isType ? file.denotedType(first) : defaultType(file.valueType(first)))
    }
    case 'make':
      return file.denotedType(first)
    case 'append':
      return file.valueType(first)
    case 'len':
    case 'cap':
    case 'copy':
      return basic('int')
    case 'min':
    case 'max':
      return args.map((arg) => file.valueType(arg)).reduce(commonType)
    case 'real':
    case 'imag':
      return basic(coreType(file.valueType(first)).id === 'complex64' ? 'float32' : 'float64')
    case 'complex':
      return basic(args.some((arg) => coreType(file.valueType(arg)).id === 'float32') ? 'complex64' : 'complex128')
    default:
      return tupleOf([])
  }
}

/** The result type of a function of `unsafe`. These are built into the compiler and have no declared signatures. */
function unsafeCallType(file: CheckedFile, name: string, first: Expr | undefined): Type {
  if (name === 'Add') return basic('unsafe.Pointer')
  if (name === 'String') return basic('string')
  if (name === 'StringData') return pointerTo(basic('byte'))
  if (name !== 'Slice' && name !== 'SliceData') return basic('uintptr')
  const operand = first ? coreType(file.valueType(first)) : UNTYPABLE
  if (!('element' in operand)) return unknownFrom(operand)
  return name === 'Slice' ? sliceOf(operand.element) : pointerTo(operand.element)
}

/** The type of an operation on two operands, of which either may be an untyped constant. */
export function commonType(a: Type, b: Type): Type {
  const isUntyped = (type: Type): boolean => type.kind === 'basic' && type.untyped
  if (a.kind === 'unknown') return isUntyped(b) ? a : b
  if (a.kind !== 'basic' || !a.untyped) return a
  if (b.kind !== 'basic' || !b.untyped) return b
  return constantRank(b) > constantRank(a) ? b : a
}
