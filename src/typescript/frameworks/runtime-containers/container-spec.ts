import type { Advice, Key } from '../../../model/graph.js'
import type { Project, Site } from '../../frontend/project.js'
import type { Hooks } from '../../interpreter/evaluator.js'
import type { Item, Stub, Value } from '../../interpreter/value.js'
import type { TypeScriptContext, TypeScriptManifest } from '../adapter.js'
import type { Container, InjectionPoint } from './container.js'
import type { Session } from './session.js'

/** What the toolkit must know about one container library. */
export interface ContainerSpec {
  readonly manifest: TypeScriptManifest
  readonly duplicates: 'ambiguous' | 'last'
  /** Names of the functions and methods that make containers, change them or look things up. */
  readonly methods: RegExp
  /** Those of them that make a container with nothing in it. */
  readonly creators?: RegExp
  /** Whether a call, whose receiver is not known, has the shape of one of this library's registrations. */
  isRegistration(call: Site, project: Project): boolean
  /** How to register a key, as a sentence. */
  adviceFor(key: Key): Advice['help']
  /** Looks for a cause of a missing key that only this library has. */
  diagnose?(context: TypeScriptContext, key: Key): Advice | undefined
  /** Whether it has modules: sets of bindings that are declared in one place, and loaded in another. */
  readonly hasModules?: boolean
  start(session: Session): LibraryModel
}

/** The library, as modelled for one run of a program. */
export interface LibraryModel {
  hooks(): Hooks
  /** The value that the application sees for a container. */
  handle(container: Container): Stub
  /** What asking for a token amounts to, in a library whose tokens may be classes. */
  injectionPointOf?(token: Item, site: Site): InjectionPoint
  /** The module that a value is, in a library that has modules. */
  moduleOf?(value: Value): ContainerModule | undefined
}

/** A set of bindings that can be loaded into any container. */
export interface ContainerModule {
  readonly site: Site
  isLoaded: boolean
  /** The call that gives it to code that cannot be read. */
  handedOverAt?: Site
  load(container: Container): void
}
