import type { Gap, Key, ProviderKind, Registration } from '../../../model/graph.js'
import type { Problem } from '../../../model/problem.js'
import type { Location } from '../../../snapshot/snapshot.js'
import { append } from '../../../util/collections.js'
import type { Site } from '../../frontend/project.js'
import type { PathCondition } from '../../interpreter/evaluator.js'
import { isNullish } from '../../interpreter/phi.js'
import type { Stub, Value } from '../../interpreter/value.js'

export type Lifetime = NonNullable<Registration['lifetime']>

/** One place that needs a key: a constructor parameter, a property, or a call such as `container.get`. */
export interface InjectionPoint {
  readonly key: Key
  readonly site: Site
  readonly optional?: boolean | undefined
  readonly all?: boolean | undefined
  readonly deferred?: boolean | undefined
  readonly conditional?: boolean | undefined
  /** How to build the key if nothing registers it. Only a container that builds classes on demand uses this. */
  readonly fallback?: ProviderSpec | undefined
  /** The name and tags that a binding's constraint is tested against. If undefined, constraints are ignored. */
  readonly tags?: ReadonlyMap<string, Key> | undefined
  /** Also takes the bindings of parent containers when the nearest has some. */
  readonly chained?: boolean | undefined
  /** Turns building on demand on or off, for this and all that it needs. */
  readonly onDemand?: boolean | undefined
  /** The container to look in, if that is not the one that builds the dependent. */
  readonly container?: Container | undefined
  readonly declaredType?: Key | undefined
}

/** What a provider needs in order to be built. */
export interface Requirements {
  readonly needs: readonly InjectionPoint[]
  /** Why it cannot be built, whatever is registered. */
  readonly problems?: readonly Problem[]
  /** Code that could not be read, and that may hold more needs. */
  readonly gaps?: readonly Gap[]
  /** It may need more, for a reason that is no fault of the wiring: it is a package's class, say. */
  readonly partial?: boolean
}

/** One way to make a value. Its requirements depend on the container that builds it, so they are read on demand. */
export interface ProviderSpec {
  readonly id: string
  readonly label: string
  readonly kind: ProviderKind
  readonly at?: Location | undefined
  /** The class or constant that it gives, where that is known. */
  readonly value?: Value | undefined
  requirements(container: Container): Requirements
}

/** A registration in a container. Fluent calls fill it in after it is made. */
export interface Binding {
  readonly key: Key
  readonly site: Site
  readonly owner: Container
  readonly time: number
  /** The run that made it: 0 for the start-up code, and a higher number for each speculative one. */
  readonly run?: number
  conditional: boolean
  /** The condition under which it is made. A look-up under the same condition is certain to find it. */
  condition?: PathCondition | undefined
  removedAt?: number
  /** It was removed together with all others, as a program does when it has finished with a container. */
  isTornDown?: boolean
  spec?: ProviderSpec | undefined
  lifetime?: Lifetime | undefined
  /** Whether it answers a need. Undefined if that cannot be decided. */
  accepts?: (need: InjectionPoint) => boolean | undefined
  /** Whether a longer-lived service may hold it without that being a scope mismatch. */
  isLeakSafe?: boolean
}

/** A look-up that the application's own code makes, such as `container.get(App)`. A graph starts from these. */
export interface ResolveCall {
  readonly need: InjectionPoint
  readonly container: Container
  readonly time: number
  /** When the synchronous task that makes the call ends. Bindings made between `time` and then come too late for it. */
  taskEndsAt: number
  readonly run?: number
  /** Set if no such call was seen, but a look-up whose token is not known may turn out to be this one. */
  readonly isPossible?: boolean
  /** Set if all that was seen is a call that names the key, on a receiver that is not known. */
  readonly isUntraced?: boolean
  /** Set if no condition lies between the start of its run and the look-up. */
  readonly isUnguarded?: boolean
  /** Set if it is made by an accessor that nothing is seen to call. */
  mayBeDead?: boolean
  /** Set if it is made only on some paths. */
  readonly condition?: PathCondition | undefined
}

export interface ContainerSettings {
  /** Builds a class that nothing registers. */
  onDemand?: boolean | undefined
  /** Refuses to let a service hold one that lives less long. */
  readonly strict?: boolean | undefined
}

export interface Match {
  readonly binding: Binding
  readonly isCertain: boolean
}

/** The state of one container, over the whole run of a program. */
export class Container {
  readonly bindings: Binding[] = []
  /** What may have registered more in it, each with the time from which it could. */
  readonly gaps: { readonly gap: Gap; readonly time: number; readonly run: number }[] = []
  readonly problems: Problem[] = []
  /** The ids of the keys whose presence the application tests. */
  readonly probed = new Set<string>()
  /** The packages that it was handed to. */
  readonly escapedTo = new Set<string>()
  /** Code that was not followed may look things up in it. */
  hasUnseenLookUps = false
  /**
   * Set if it stands for a receiver that could not be traced, which may be its parent or any child of that. The
   * evidence is the receiver's declared type, or only its name.
   */
  presumedBy: 'type' | 'name' | undefined
  /** Set if it stands for a container that code outside the repository makes, fills and asks. */
  host: { readonly name: string; readonly gap: Gap } | undefined
  /** The value that the application sees for it. */
  handle: Stub | undefined
  private readonly byKey = new Map<string, Binding[]>()

  constructor(
    /** Where it is made. A library's global container has no such place. */
    readonly site: Site | undefined,
    public parent: Container | undefined,
    readonly settings: ContainerSettings,
    /** Tells whether the code now being interpreted runs on every path on which this container exists. */
    readonly isCertain: () => boolean,
    /** The run that created it: 0 for the start-up code, and a higher number for each speculative one. */
    readonly run: number,
  ) {}

  /** Itself, then its ancestors. */
  get chain(): Container[] {
    const chain: Container[] = [this]
    for (let next = this.parent; next && !chain.includes(next); next = next.parent) chain.push(next)
    return chain
  }

  get root(): Container {
    return this.parent ? (this.chain.at(-1) ?? this) : this
  }

  /** Whether it is, or descends from, a container that is only presumed. */
  get isPresumed(): boolean {
    return this.chain.some(({ presumedBy }) => presumedBy)
  }

  /** The containers that share this one's root. */
  familyIn(containers: readonly Container[]): Container[] {
    return containers.filter(({ root }) => root === this.root)
  }

  add(binding: Binding): void {
    this.bindings.push(binding)
    if (binding.key.kind !== 'unknown') append(this.byKey, binding.key.id, binding)
  }

  /** This container's own bindings of a key, including those that were later removed. */
  bindingsOf(key: Key): readonly Binding[] {
    return this.byKey.get(key.id) ?? []
  }

  /**
   * Finds the bindings for a need, going from child to parent. The search ends at the first container that certainly
   * binds the key, even if that binding's constraint rejects the need.
   */
  lookUp(need: InjectionPoint, isThere: (binding: Binding) => boolean, condition?: PathCondition): Match[] {
    let matches: Match[] = []
    for (const container of this.chain) {
      const own: Match[] = []
      // If a nearer container may bind the key too, this one's bindings are not certain to be used.
      const mayBeHidden = matches.length > 0 && !need.chained
      let bindsCertainly = false
      for (const binding of container.bindingsOf(need.key)) {
        if (!binding.spec || !isThere(binding)) continue
        const accepts = binding.accepts ? binding.accepts(need) : true
        const isCertain = isCertainUnder(binding, condition)
        if (accepts !== false) own.push({ binding, isCertain: accepts === true && isCertain && !mayBeHidden })
        bindsCertainly ||= isCertain
      }
      matches = matches.length > 0 ? [...own, ...matches] : own
      if (bindsCertainly && !need.chained) break
    }
    return matches
  }
}

function isCertainUnder(binding: Binding, condition: PathCondition | undefined): boolean {
  let outer = condition
  while (outer && outer !== binding.condition) outer = outer.parent
  return !binding.conditional || outer !== undefined
}

/** The value that the application sees for a container. */
export interface Handle extends Stub {
  readonly container: Container
}

/**
 * The container behind a value. That may be an instance of a class that extends the library's container, or a variable
 * that is either empty or holds one container.
 */
export function containerIn(value: Value | undefined): Container | undefined {
  if (value?.kind === 'object') return containerIn(value.unlisted[0])
  if (value?.kind !== 'phi') return value?.kind === 'stub' ? (value as Partial<Handle>).container : undefined
  const options = value.options.filter((one) => !isNullish(one.value))
  const first = containerIn(options[0]?.value)
  return first && options.every((one) => containerIn(one.value) === first) ? first : undefined
}

/** The containers that a value is, or keeps in its own fields. */
export function containersHeldBy(value: Value): Container[] {
  const own = containerIn(value)
  const held = own ? [own] : []
  if (value.kind !== 'object') return held
  for (const field of value.properties.values()) {
    const container = containerIn(field.value)
    if (container) held.push(container)
  }
  return held
}
