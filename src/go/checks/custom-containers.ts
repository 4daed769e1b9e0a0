import type { GoFile } from '../frontend/packages/model.js'
import { fieldsOf, namedOf, underlying } from '../frontend/types/inspect.js'
import { contentsOf } from '../frontend/types/interfaces.js'
import { isExported } from '../frontend/syntax/literals.js'
import { isOtherContainer } from './catalog/containers.js'
import type { InterfaceType, Method, Type, TypeObject } from '../frontend/types/model.js'
import { containerLibraryAt } from '../frameworks/registry.js'
import { namesService } from '../../heuristics/names.js'
import { isRepositoryType } from './code/values.js'
import { doesIo } from './effects.js'
import { hasBehaviour, hasConnection, isConnection, isHelperType, isPlainValue } from './type-traits.js'

const CONTAINER_NAME = /([cC]ontainer|[lL]ocator|[iI]njector|^([sS]ervices?|[aA]pp|[dD]ependency|DI)?[rR]egistry)$/
const PLAIN_NAME = /^(app|services?|di|ioc|dependency)?(container|locator)$/i
const LIFECYCLE_METHOD =
  /^(must)?(close|shutdown|stop|clean|dispose|init|setup|build|wire|start|health|register|set|with)/i
const LOOKUP_METHOD = /^(Must)?(Get|Resolve|Retrieve|Lookup|Make|Invoke)$/
/** A large container is still one if it has a flag or a convenience method among this many services. */
const SERVICES_PER_ODD_MEMBER = 4

type Operation = Pick<Method, 'name' | 'type'>

/** Structs and interfaces that are named like a container, and do nothing but hold services or hand them out. */
export function findCustomContainers(files: readonly GoFile[]): TypeObject[] {
  const found: TypeObject[] = []
  for (const file of files) {
    for (const decl of file.syntax.decls) {
      if (decl.kind !== 'TypeDecl') continue
      for (const { name, type } of decl.specs) {
        const hasMembers = type.kind === 'StructType' || type.kind === 'InterfaceType'
        const object = hasMembers && CONTAINER_NAME.test(name.name) ? file.objectOf(name) : undefined
        if (object?.kind !== 'type') continue
        const shape = underlying(object.type)
        if (shape.kind === 'interface' ? onlyGivesServices(object.name, shape) : onlyHoldsServices(object))
          found.push(object)
      }
    }
  }
  return found
}

/** An interface in front of a container: it embeds a library's, resolves into anything, or has only getters. */
function onlyGivesServices(name: string, shape: InterfaceType): boolean {
  if (shape.embedded.some(isLibraryContainer)) return true
  const { methods, unresolvedEmbeds } = contentsOf(shape)
  if (/registry/i.test(name) && !/^service/i.test(name)) return false
  if (unresolvedEmbeds.length > 0) return false
  const isPlain = PLAIN_NAME.test(name)
  if (methods.some(resolvesAnything)) return isPlain || /^injector$/i.test(name)
  const given = methods.flatMap((method) => givenBy(method) ?? [])
  const services = given.filter((type) => !isHelperType(type) && looksLikeService(type))
  const parts = given.filter((type) => namedOf(type) !== undefined)
  const work = methods.filter((method) => !givenBy(method) && !LIFECYCLE_METHOD.test(method.name))
  return (
    services.length >= (isPlain && parts.length > 1 ? 1 : 2) &&
    services.some((type) => showsService(type, false)) &&
    parts.length * 2 >= methods.length &&
    work.length * SERVICES_PER_ODD_MEMBER <= parts.length &&
    // What has an identity is one of many, as a Docker container is.
    !methods.some((method) => /^(Get)?(ID|Id|Name)$/.test(method.name))
  )
}

/** What a getter gives. It may take a context, or the name of one of several. */
function givenBy({ type: { params, results } }: Operation): Type | undefined {
  const result = results[0]?.type
  const isGetter = params.every(({ type }) => isHelperType(type) || type.id === 'string')
  return isGetter && result?.id !== 'error' ? result : undefined
}

/** `Resolve(target any) error` and `Invoke(function any) error`. */
function resolvesAnything({ name, type: { params } }: Operation): boolean {
  const target = params[0]?.type
  return (
    LOOKUP_METHOD.test(name) && name !== 'Get' && !!target && isAny(target.kind === 'slice' ? target.element : target)
  )
}

function onlyHoldsServices(object: TypeObject): boolean {
  const held = (fieldsOf(object.type) ?? []).map(({ type }) => type).filter((type) => !isHelperType(type))
  const methods = object.file.pkg.methodsOf(object.name)
  if (held.some(isLibraryContainer)) return !/registry/i.test(object.name)
  if (PLAIN_NAME.test(object.name) && held.some((it) => it.kind === 'map' && it.key.id === 'reflect.Type')) return true
  if (held.length > 0 && held.every(isMapOfAny)) {
    const saysServices = object.name !== 'Registry' && object.name !== 'registry'
    return saysServices && methods.some(({ name }) => LOOKUP_METHOD.test(name)) && methods.some(takesAnything)
  }
  const services = held.filter((type) => looksLikeService(type) || isGroupOfServices(type))
  const others = held.filter((type) => !services.includes(type))
  const isPlain = PLAIN_NAME.test(object.name)
  // Most things called `…Container` hold data or are about Docker, so at least one field must show more than a pointer.
  if (!services.some((type) => showsService(type, isPlain))) return false
  const fewest = isPlain && others.length === 0 ? 1 : 2
  const odd = [
    ...others.filter((type) => !isFunctionOrCollection(type)),
    ...methods.filter(
      (method) =>
        !isGetterOrLifecycleMethod(method) && (isExported(method.name) || services.length < SERVICES_PER_ODD_MEMBER),
    ),
  ]
  return services.length >= fewest && odd.length * SERVICES_PER_ODD_MEMBER <= (isPlain ? services.length : 0)
}

/** In a struct with a plain name such as `AppContainer`, any behaviour that can be seen is enough. */
function showsService(type: Type, isPlain: boolean): boolean {
  const name = namedOf(type)
  if (!name) return isGroupOfServices(type)
  return (
    (isPlain && isRepositoryType(name)) ||
    [name.name, name.packageName].some(namesService) ||
    isGroupOfServices(type) ||
    doesIo(name)
  )
}

/** Whether the type only groups services, as a `Repositories` struct inside a container does. */
function isGroupOfServices(type: Type): boolean {
  const name = namedOf(type)
  if (name && !isRepositoryType(name)) return false
  const held = (fieldsOf(name ?? type) ?? []).filter((field) => !isHelperType(field.type))
  return held.length > 0 && held.every((field) => looksLikeService(field.type))
}

/** Whether the type is a function, or a collection of functions or services. A container may hold these too. */
function isFunctionOrCollection(type: Type): boolean {
  const shape = underlying(type)
  if (shape.kind !== 'slice' && shape.kind !== 'map') return shape.kind === 'func'
  return underlying(shape.element).kind === 'func' || looksLikeService(shape.element)
}

function isLibraryContainer(type: Type): boolean {
  const name = namedOf(type)
  return name !== undefined && (containerLibraryAt(name.path)?.types.includes(name.name) ?? isOtherContainer(name))
}

function isAny(type: Type): boolean {
  return type.kind === 'interface' && type.methods.length === 0 && type.embedded.length === 0
}

/** `map[string]any`, or a map of functions that make anything. */
function isMapOfAny(type: Type): boolean {
  if (type.kind !== 'map') return false
  const element = underlying(type.element)
  return isAny(element) || (element.kind === 'func' && element.results.some((result) => isAny(result.type)))
}

function takesAnything(method: Operation): boolean {
  return method.type.params.some(({ type }) => isAny(type) || underlying(type).kind === 'func')
}

function looksLikeService(type: Type): boolean {
  const name = namedOf(type)
  if (!name || isPlainValue(type)) return false
  return (
    isConnection(name) || (isRepositoryType(name) ? hasBehaviour(name) || hasConnection(name) : type.kind === 'pointer')
  )
}

/** A getter, a setter, or a step of start-up or shutdown. */
function isGetterOrLifecycleMethod({ name, type }: Operation): boolean {
  const result = type.results[0]?.type
  const isGetter =
    result !== undefined &&
    (looksLikeService(result) || isGroupOfServices(result) || (isHelperType(result) && result.id !== 'error'))
  return LIFECYCLE_METHOD.test(name) || (isGetter && type.params.every((param) => isHelperType(param.type)))
}
