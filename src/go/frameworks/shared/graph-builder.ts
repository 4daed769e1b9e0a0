import { addedSince, assumesAny } from '../../interpreter/conditions.js'
import type { Origin } from '../../interpreter/library.js'
import type { Interpreter } from '../../interpreter/interpreter.js'
import { locationAt } from '../../interpreter/sites.js'
import { tick } from '../../interpreter/clock.js'
import type { Unit } from '../../frontend/references/units.js'
import { identical } from '../../frontend/types/relations.js'
import { once } from '../../../util/once.js'
import type { Container, FunctionValue, UnresolvedFlow, Site } from '../../interpreter/values.js'
import { locationText } from '../../../snapshot/location.js'
import type { Location } from '../../../snapshot/snapshot.js'
import { uniqueBy } from '../../../util/collections.js'
import {
  ROOT_SCOPE,
  type Advice,
  type Dependency,
  type FrameworkName,
  type Gap,
  type Inclusion,
  type Key,
  type Provider,
  type Registration,
  type Root,
  type Scope,
  type Semantics,
} from '../../../model/graph.js'
import type { Problem } from '../../../model/problem.js'
import type { Type, UnresolvedCause } from '../../frontend/types/model.js'
import { mergedGaps, narrowedGap, type UnresolvedWiring } from './gaps.js'
import { withGuessedLookups } from './guessed-lookups.js'
import { Makers } from './makers.js'
import { gapOf, purposeOf } from './keys.js'
import { and, canBeMadeTrue, conditionGap, settingsIn } from '../../../model/condition.js'
import { widenFor, withDecisiveConditions } from './decisive-conditions.js'

/** Wiring that the framework rejects. It becomes an `invalid-wiring` finding. */
export interface Refusal {
  /** A clause whose subject is the thing that is registered: "returns only an error". */
  readonly clause: string
  readonly help: string
  /** The declaration at fault, such as a field, if that is not the registration itself. */
  readonly at?: Location
  /** The program may well never get there, so it is only a warning. */
  readonly isDoubtful?: boolean
  /** Sound programs have such code in branches that they never take, so without proof it is only a gap. */
  readonly needsProof?: boolean
  readonly edits?: Problem['edits']
}

export type Placement = Omit<Registration, 'provider' | 'via' | 'order'>

/**
 * Builds the model's graph for one container. An adapter calls it while the interpreter runs, and it records with each
 * registration the conditions under which, and the order in which, the program makes it.
 */
export class GraphBuilder {
  readonly container: Container
  readonly registrations: Registration[] = []
  readonly advice = new Map<Dependency, Advice>()
  /** Advice for any dependency on a key, by the key's id. */
  readonly adviceByKey = new Map<string, Advice>()
  /** The Go type behind each key, for the questions that a key alone cannot answer. */
  readonly keyTypes = new Map<Key, Type>()
  private readonly scopes: Scope[] = []
  private readonly gaps: Gap[] = []
  private readonly problems: Problem[] = []
  private readonly shortenedInclusions = new Map<Inclusion, Inclusion | undefined>()
  private readonly unresolved: UnresolvedWiring[] = []
  private readonly runTimeNames = new Map<string, UnresolvedFlow>()
  /** The look-ups in functions that may never be called, each with that function. */
  private readonly guessed = new Map<Registration, FunctionValue['code']>()

  constructor(
    readonly interpreter: Interpreter,
    site: Site,
    hidden: boolean = false,
  ) {
    this.container = interpreter.create(site, hidden)
    for (let step = hidden ? undefined : interpreter.now.via; step; step = step.outer)
      this.shortenedInclusions.set(step, undefined)
  }

  /**
   * Whether the code now running is conditional, given that the container exists. `branch` names the outcomes that lead
   * here, so that the solver can tell which registrations exclude each other.
   */
  get condition(): Pick<Registration, 'conditional' | 'branch' | 'when'> {
    const { interpreter, container } = this
    const path = addedSince(interpreter.now.path, container.createdUnder)
    if (path.size === 0) return {}
    const when = interpreter.conditionSince(container.createdUnder)
    if (when === true) return {}
    if (assumesAny(path, 'failure', 'later', 'guess')) return { conditional: true, when }
    const outcomes = path.steps.map(({ decision: { id }, outcome }) => `${outcome ? '' : '!'}${id}`)
    return { conditional: true, branch: outcomes.sort().join(' '), when }
  }

  /**
   * Which registrations a look-up made now can see: those made so far, or all of them if it is in a callback whose time
   * is not known.
   */
  get timing(): Pick<Dependency, 'before' | 'conditional'> {
    const path = addedSince(this.interpreter.now.path, this.container.createdUnder)
    if (assumesAny(path, 'guess')) return { conditional: true }
    return assumesAny(path, 'later') ? {} : { before: this.container.clock }
  }

  register(written: Provider, placement: Placement): Registration {
    const provider = this.runTimeNames.size > 0 ? this.withoutRunTimeNames(written) : written
    this.interpreter.charge(1 + provider.gives.length + provider.needs.length)
    const order = tick(this.container, this.interpreter.now.path)
    const registration = {
      provider,
      via: this.shortened(this.interpreter.now.via),
      order,
      ...this.condition,
      ...placement,
    }
    this.registrations.push(registration)
    const { callback } = this.interpreter
    if (callback && provider.kind === 'entry' && this.timing.conditional) this.guessed.set(registration, callback)
    return registration
  }

  addScope(label: string, parent: string | undefined, at: Location | undefined): string {
    this.interpreter.charge(1)
    this.container.hasScopes = true
    const id = `${this.scopes.length + 1}`
    this.scopes.push({ id, label, sees: parent === undefined ? [] : [parent], at })
    return id
  }

  refuse(
    subject: string,
    { clause, help, at, isDoubtful, needsProof, edits }: Refusal,
    registeredAt: Location | undefined,
  ): void {
    const place = registeredAt ?? locationAt(this.container.site)
    const written = this.condition.when ?? true
    const when = and(
      written,
      this.interpreter.acceptedValues(this.container, this.container.clock, settingsIn(written)),
    )
    if (!place || when === false) return
    const isProven = canBeMadeTrue(when)
    widenFor(this.container, [when], true)
    if (!isProven) this.addGap(conditionGap(when))
    if (!isProven && needsProof) return
    this.problems.push({
      rule: 'invalid-wiring',
      at: place,
      message: `${subject} ${clause}${isProven ? '' : ', if a condition holds that could not be worked out'}`,
      weight: isProven && !isDoubtful ? undefined : 'tolerated',
      help,
      related: at ? [{ at, message: 'it is declared here' }] : [],
      identity: [subject, clause],
      edits,
    })
  }

  /**
   * Records a gap for a value that could not be resolved. With `hidesOnlyNeeds` the value is known to provide nothing
   * but the keys in `alsoSupplies`, as with an invoked function.
   */
  addUnresolved(cause: UnresolvedFlow, hidesOnlyNeeds: boolean = false, alsoSupplies?: readonly string[]): void {
    if (cause.widenTo) this.container.widenTo.add(cause.widenTo)
    const isForeign = cause.foreign || this.interpreter.isForeign
    const supplies = hidesOnlyNeeds || cause.hidesOnlyNeeds ? 'nothing' : isForeign ? 'foreign' : 'anything'
    this.unresolved.push({
      cause,
      supplies,
      alsoSupplies,
      order: cause.order ?? tick(this.container, this.interpreter.now.path),
    })
  }

  /**
   * Stands in for a name or group that is only known at run time. A key with that name is left out of its provider:
   * as a need it leaves a gap, and as an output it leaves one that can supply its type under any name.
   */
  runTimeName(cause: UnresolvedFlow): string {
    const name = `<run-time name ${this.runTimeNames.size + 1}>`
    this.runTimeNames.set(name, cause)
    this.addUnresolved(cause, true)
    return name
  }

  addGap(gap: Gap): void {
    this.gaps.push(gap)
  }

  /** Makes a dependency on one key unknown, where it would otherwise be missing. */
  addGapForKey(keyId: string, cause: UnresolvedCause, at: Location | undefined, restsOn?: Gap['restsOn']): void {
    this.addGap({ ...gapOf(cause, at, 'nothing'), alsoSupplies: [keyId], onlyIfNeeded: true, restsOn })
  }

  root(framework: FrameworkName, semantics: Semantics, { name, unit }: Origin): Root | undefined {
    const { site, unresolvedFlows, escapesToCallers } = this.container
    const at = locationAt(site)
    for (const cause of unresolvedFlows) this.addUnresolved({ ...cause, order: cause.order ?? 0 })
    const { blockingReflection } = this.interpreter
    if (blockingReflection) this.unresolved.unshift({ cause: blockingReflection, supplies: 'anything' })
    if (!at) return undefined
    const placed = ({ at: place }: { readonly at?: Location }): string => (place ? locationText(place) : '')
    const root: Root = {
      framework,
      semantics: escapesToCallers ? { ...semantics, unused: 'silent' } : semantics,
      name,
      createdThrough: labelsOf(this.container.via),
      at,
      unit: unit.file.pkg.module.path,
      purpose: purposeOf(unit.file),
      registrations: this.registrations,
      scopes: [{ id: ROOT_SCOPE, label: name, sees: [] }, ...this.scopes],
      gaps: this.allGaps(unit),
      problems: uniqueBy(this.problems, (problem) => problem.message + placed(problem)),
      advice: { get: (need) => this.advice.get(need) ?? this.adviceByKey.get(need.key.id) },
    }
    return withGuessedLookups(
      withDecisiveConditions(this.interpreter, this.container, root),
      this.guessed,
      this.interpreter,
      this.container,
    )
  }

  private allGaps(top: Unit): Gap[] {
    const { registrations, keyTypes, interpreter, container } = this
    const makers =
      container.isExternal || container.site.node === top.ident
        ? undefined
        : once(() => new Makers(interpreter.staticLiveness, top))
    const context = { program: top.file.pkg.program, registrations, keyTypes, makers }
    return mergedGaps([...this.unresolved.map((part) => narrowedGap(part, context)), ...this.gaps])
  }

  private withoutRunTimeNames(provider: Provider): Provider {
    const causeOf = ({ id }: Key): UnresolvedFlow | undefined =>
      this.runTimeNames.get(/<run-time name \d+>/.exec(id)?.[0] ?? '')
    for (const key of provider.gives) {
      const [cause, type] = [causeOf(key), this.keyTypes.get(key)]
      const suppliesOnly = (wanted: Type): boolean => !type || identical(type, wanted) !== 'no'
      if (cause) this.addUnresolved({ ...cause, foreign: false, suppliesOnly })
    }
    const gives = provider.gives.filter((key) => !causeOf(key))
    const needs = provider.needs.filter(({ key }) => !causeOf(key))
    const isSame = gives.length === provider.gives.length && needs.length === provider.needs.length
    return isSame ? provider : { ...provider, gives, needs }
  }

  /** Drops the outer calls that led to the container's creation, which every registration has in common. */
  private shortened(via: Inclusion | undefined): Inclusion | undefined {
    if (!via) return undefined
    if (!this.shortenedInclusions.has(via))
      this.shortenedInclusions.set(via, { ...via, outer: this.shortened(via.outer) })
    return this.shortenedInclusions.get(via)
  }
}

function labelsOf(via: Inclusion | undefined): string[] {
  return via ? [...labelsOf(via.outer), via.label] : []
}
