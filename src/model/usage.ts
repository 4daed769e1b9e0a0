import type { Location } from '../snapshot/snapshot.js'
import type { Provider } from './graph.js'

/** Why a use is at most a warning. `heuristics/evidence.ts` explains each. */
export type Doubt =
  | 'likely-service'
  | 'settings'
  | 'owner'
  | 'example'
  | 'nothing-resolved'
  | 'optional'
  | 'cycle'
  | 'other-container'
  | 'still-needed'
  | 'out-of-reach'
  | 'base-class'

/** A function, method or class, by the short name that its reader knows: `berths.Vacate`, `UsersService.find`. */
export interface Named {
  readonly name: string
  readonly at?: Location
}

/** The first use, in one function, of a global that holds a service. */
export interface GlobalUse {
  readonly at: Location
  readonly user: string
  readonly global: Named
  /** The service's type, where it is known. */
  readonly type?: string
  /** The function that hands the global out, when the use is a call of it. */
  readonly accessor?: Named
  /** What the user should be given: the service itself, or the parts of it that the user takes. */
  readonly inject: readonly string[]
  /** The request handler that makes this a use, in code that is otherwise wiring. */
  readonly handler?: Location | undefined
  readonly doubt?: Doubt | undefined
}

/** A parameter or field that holds the container, outside the composition root. */
export interface ContainerArgument {
  readonly at: Location
  readonly kind: 'parameter' | 'field'
  readonly name: string
  /** The function or type that has it. */
  readonly owner: string
  readonly container: string
  /** What is taken from it, here or further on, and could be injected instead. Each is at its declaration. */
  readonly resolved: readonly Named[]
  readonly passedTo: readonly Named[]
  /** The request handler that resolves, in code that is otherwise wiring. */
  readonly handler?: Location | undefined
  readonly doubt?: Doubt | undefined
}

/** A look-up in a library's own global container. */
export interface LocatorCall {
  readonly at: Location
  readonly user: string
  readonly container: string
  readonly resolved: string
}

/** A call that opens a connection or builds a service where it should not. */
export interface Construction {
  readonly at: Location
  /** The `init` function or constructor that makes the call. */
  readonly user: string
  readonly callee: string
  readonly kind: 'connection' | 'service'
  readonly type?: string
  /** The graph's own provider of that type. */
  readonly provider?: Named
}

export interface GraphRebuild {
  readonly at: Location
  readonly user: string
  readonly builder: Named
  readonly repeated: 'per-request' | 'in-loop'
}

export interface DroppedResult {
  readonly at: Location
  readonly user: string
  readonly callee: string
  readonly result: 'error' | 'cleanup'
}

/** How code outside the graphs treats services and containers. */
export interface Usage {
  readonly globalUses: readonly GlobalUse[]
  readonly containerArguments: readonly ContainerArgument[]
  readonly locatorCalls: readonly LocatorCall[]
  readonly initConstructions: readonly Construction[]
  readonly hiddenConstructions: readonly Construction[]
  readonly graphRebuilds: readonly GraphRebuild[]
  readonly droppedResults: readonly DroppedResult[]
  /** Constructors that hand-made wiring calls, as providers, so that the design rules see them too. */
  readonly handWired: readonly Provider[]
}
