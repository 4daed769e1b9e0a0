import { isError, isNamed, namedOf } from '../../frontend/types/inspect.js'
import type { Expr } from '../../frontend/syntax/ast.js'
import type { FuncObject, Signature, Type } from '../../frontend/types/model.js'
import { doManifest } from '../../frameworks/do/manifest.js'
import { ancestorsOf, callOf, isAt, nearest, type Place } from '../../frontend/references/place.js'
import { namesConstructor } from '../../../heuristics/names.js'
import {
  functionAround,
  functionOf,
  type FunctionPlace,
  handlerAround,
  placeOfFunction,
  returnedBy,
} from '../code/functions.js'

import { passesContainerToFactories } from '../catalog/containers.js'
import { isRepositoryType, lastName, originOf, targetsOf } from '../code/values.js'
import type { CheckContext } from '../context.js'
import { isInRegistration } from '../library-calls.js'

/** How long a chain of constructors may hang from a factory. */
const MAX_FACTORY_DEPTH = 4

/** Whether a framework or an interface makes the function take the container (H10). */
export function hasDictatedSignature(fn: FunctionPlace, context: CheckContext): boolean {
  if (isAt(fn, 'FuncLit')) return isDoProvider(fn.file.typeOf(fn.node))
  const func = functionOf(fn)
  return (
    func !== undefined &&
    (isRegisteredDoProvider(func, context) ||
      isFrameworkCallback(func, context) ||
      isPartOfContainer(func, context) ||
      isHook(func, context) ||
      helpsProvidersOnly(func, context) ||
      isPartOfFactory(func, context))
  )
}

/** Has the shape of a samber/do provider: `func([ctx,] injector) (T, error)`. */
export function isDoProvider({ params, results }: Signature): boolean {
  const [first] = params
  const [injector, ...rest] = first && isNamed(first.type, 'context', 'Context') ? params.slice(1) : params
  const takesInjector = injector && rest.length === 0 && doManifest.paths.includes(namedOf(injector.type)?.path ?? '')
  return !!takesInjector && results.length === 2 && results[1] !== undefined && isError(results[1].type)
}

/** A function with a provider's signature is no provider if the application only ever calls it directly. */
function isRegisteredDoProvider(func: FuncObject, context: CheckContext): boolean {
  if (!isDoProvider(func.type)) return false
  const mentions = context.graphs.providerFunctions.has(func) ? [] : context.references.to(func)
  return mentions.length === 0 || mentions.some((mention) => !callOf(mention) || isInProvider(mention, context))
}

function isInProvider(place: Place, { containers }: CheckContext): boolean {
  const literal = nearest(place, 'FuncLit')
  const func = functionAround(place)
  const takesInjector = literal?.file.typeOf(literal.node).params.some(({ type }) => containers.ofType(type))
  return (
    (takesInjector ?? false) || isInRegistration(place, containers) || (func !== undefined && isDoProvider(func.type))
  )
}

/** A generic function beside a container stands for a method of it. */
function isPartOfContainer({ typeParams, file }: FuncObject, { containers }: CheckContext): boolean {
  return typeParams.length > 0 && containers.custom.some((it) => it.file.pkg === file.pkg)
}

/** It fills a field of a third-party struct, or a list of third-party hooks, so that library dictates its signature. */
function isFrameworkCallback(func: FuncObject, { references }: CheckContext): boolean {
  return references.to(func).some(({ file, parent }) => {
    const literal = isAt(parent, 'KeyValueExpr') ? parent.parent : parent
    const filled = isAt(literal, 'CompositeLit') ? file.typeOf(literal.node) : undefined
    const type = filled && namedOf(filled.kind === 'slice' ? filled.element : filled)
    return type !== undefined && !isRepositoryType(type)
  })
}

/** Whether some interface of the repository has a method of this name that takes the container. */
function isHook({ name, receiver }: FuncObject, { containerMentions }: CheckContext): boolean {
  const declaresIt = (mention: Place): boolean =>
    ancestorsOf(mention).some(
      (it) => isAt(it, 'Field') && isAt(it.parent, 'InterfaceType') && it.node.names[0]?.name === name,
    )
  return receiver !== undefined && containerMentions.some(declaresIt)
}

/** A helper that only providers or a library's hooks call is a part of them. A service's constructor is no such helper. */
function helpsProvidersOnly(func: FuncObject, context: CheckContext): boolean {
  const mentions = func.receiver || constructsOwnType(func) ? [] : context.references.to(func)
  const isInHook = (mention: Place): boolean => {
    const caller = functionAround(mention)
    const takesContainer = caller?.type.params.some(({ type }) => context.containers.ofType(type))
    return !!caller && !!takesContainer && isFrameworkCallback(caller, context)
  }
  return (
    mentions.length > 0 && mentions.every((it) => !handlerAround(it) && (isInProvider(it, context) || isInHook(it)))
  )
}

/**
 * A library such as sarulabs/di injects nothing: it calls a factory with the container, and the factory must look up what
 * it needs. A function that is such a factory, or that only such factories call, is wiring even if it is a constructor.
 */
function isPartOfFactory(func: FuncObject, context: CheckContext, depth = MAX_FACTORY_DEPTH): boolean {
  const takesContainer = func.type.params.some(({ type }) => isOwnedByLibrary(type))
  const mentions = takesContainer && depth > 0 ? context.references.to(func) : []
  const isInFactory = (mention: Place<Expr>): boolean => {
    if (handlerAround(mention)) return false
    if (!callOf(mention)) return isGivenToLibrary(mention)
    const literal = nearest(mention, 'FuncLit')
    if (literal?.file.typeOf(literal.node).params.some(({ type }) => isOwnedByLibrary(type))) return true
    const caller = literal ? undefined : functionAround(mention)
    return caller !== undefined && isPartOfFactory(caller, context, depth - 1)
  }
  return mentions.length > 0 && mentions.every(isInFactory)
}

function isOwnedByLibrary(type: Type): boolean {
  return passesContainerToFactories(namedOf(type)?.path ?? '')
}

/** `di.Def{Build: f}`, `def.Build = f` or `di.NewDef(f)`. */
function isGivenToLibrary({ file, node, parent }: Place<Expr>): boolean {
  if (isAt(parent, 'CallExpr')) return passesContainerToFactories(file.qualifiedName(parent.node.fun)?.path ?? '')
  const [target] = isAt(parent, 'KeyValueExpr') ? [parent.node.key] : targetsOf({ file, node, parent })
  return target !== undefined && lastName(target) === 'Build'
}

/** A factory that hands what it resolves to another package's constructor is no constructor, whatever its name. */
function constructsOwnType(func: FuncObject): boolean {
  const result = func.type.results[0] && namedOf(func.type.results[0].type)
  if (!namesConstructor(func.name)) return false
  const isLiteral = (value: Expr): boolean => originOf(func.file, value).kind === 'CompositeLit'
  return result?.path === func.file.pkg.path || returnedBy(placeOfFunction(func)).some(isLiteral)
}
