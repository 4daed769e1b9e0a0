import { UNSUPPORTED_GO_LIBRARIES } from '../../../heuristics/unsupported-libraries.js'
import type { ContainerLibrary } from '../../frameworks/adapter.js'
import type { QualifiedName } from '../../frontend/packages/model.js'
import { withoutMajorVersion } from './connections.js'

/** A DI library that has no adapter. Its wiring is not checked, but the misuse of its container can be. */
export function isOtherContainerLibrary(importPath: string): boolean {
  return UNSUPPORTED_GO_LIBRARIES.includes(withoutMajorVersion(importPath))
}

export function isOtherContainer({ path, name }: QualifiedName): boolean {
  return (name === 'Container' || name === 'Injector') && isOtherContainerLibrary(path)
}

/** Whether a package is named for dependency injection. Another module's source may be absent, so its name must tell. */
export function isNamedForInjection(importPath: string): boolean {
  return /\/(di|ioc)$/.test(withoutMajorVersion(importPath))
}

/** A library that injects nothing, and calls each factory with the container instead. */
export function passesContainerToFactories(importPath: string): boolean {
  return withoutMajorVersion(importPath) === 'github.com/sarulabs/di'
}

/** For containers that an application writes or configures, whose methods are known only by their names. */
export const CUSTOM_CONTAINER: ContainerLibrary = {
  paths: [],
  types: [],
  creators: [],
  registers:
    /^(Must)?(Named)?([rR]egister|[pP]rovide|[sS]et|[aA]dd|[bB]ind|[pP]ut|Singleton|Transient|Decorate|Override|Update$|[wW]ith)(?![a-z])/,
  resolves: /^(?!(Close|Shutdown|Stop|Clean[uU]p|Dispose|Start|Run|Health\w*|String|R?Lock|R?Unlock)$)/,
}
