import type { Type } from '../../../frontend/types/model.js'
import { identical } from '../../../frontend/types/relations.js'
import type { CommittedInjector, CommittedStep, Operand } from '../compare/committed.js'
import { stepIdOf } from '../read/steps.js'
import type { ProviderIndex, ProvidedType } from './provider-index.js'
import type { Member } from './contents.js'
import type { Input, InjectorPlan, Step, Unmet } from './plan.js'

/** A value that a step needs. `type` is unknown for a copied step. `hint` is what the committed code passes. */
interface Demand {
  readonly type: Type | undefined
  readonly hint: Operand | undefined
}

/** A step that waits for its arguments. */
interface PendingStep {
  readonly step: Step
  readonly args: Input[]
  readonly demands: readonly Demand[]
}

/**
 * Orders an injector's steps as Wire does: depth first, by argument. Where a provider cannot be read, it copies that
 * step from the committed injector, so that all around it is still planned. It keeps its own stack, so a long chain of
 * providers cannot overflow the call stack.
 */
export function planInjector(
  result: Type,
  providers: ProviderIndex,
  committed: CommittedInjector | undefined,
): InjectorPlan {
  return new Planner(providers, committed).plan(result)
}

class Planner {
  private readonly steps: Step[] = []
  private readonly pending: PendingStep[] = []
  private readonly started = new Map<ProvidedType | CommittedStep, Step>()
  private readonly unmet = new Map<string, Unmet>()
  private readonly inferredNeeds: Type[] = []
  private readonly used = new Set<Member>()
  private isComplete = true

  constructor(
    private readonly providers: ProviderIndex,
    private readonly committed: CommittedInjector | undefined,
  ) {}

  plan(type: Type): InjectorPlan {
    const result = this.supply({ type, hint: this.committed?.result })
    for (let current = this.pending.at(-1); current; current = this.pending.at(-1)) {
      const demand = current.demands[current.args.length]
      if (demand) current.args.push(this.supply(demand))
      else {
        this.pending.pop()
        this.steps.push(current.step)
      }
    }
    const { steps, inferredNeeds, isComplete, used } = this
    return { steps, result, unmet: [...this.unmet.values()], inferredNeeds, isComplete, used }
  }

  private supply({ type, hint }: Demand): Input {
    let provided = type && this.providers.giving(type)
    const binding = provided?.member.source.construction.kind === 'bind' ? provided.member : undefined
    if (binding) this.used.add(binding)
    const passed: ProvidedType[] = []
    while (provided?.member.source.construction.kind === 'bind' && !passed.includes(provided)) {
      passed.push(provided)
      type = provided.member.source.needs[0]
      provided = type && this.providers.giving(type)
    }
    const input: Input =
      provided && type
        ? { from: this.take(provided, binding ? provided.type : type, hint) }
        : this.fromCommitted(type, hint)
    if (!input.from) this.isComplete = false
    return binding ? { from: input.from, committedIsWrong: input.committedIsWrong, binding } : input
  }

  private take(provided: ProvidedType, type: Type, hint: Operand | undefined): Input['from'] {
    const { member, addressed } = provided
    const { construction, needs, provider } = member.source
    this.used.add(member)
    if (construction.kind === 'argument') return { kind: 'parameter', index: construction.index }
    if (construction.kind === 'bind') return undefined
    const known = this.started.get(provided)
    if (known) return known
    const id = stepIdOf(member.source, addressed)
    const counterpart = this.counterpartOf(id, hint)
    const fields = construction.kind === 'struct' ? construction.fields : []
    const hintFor = (index: number): Operand | undefined => {
      if (construction.kind === 'struct') return counterpart?.args[counterpart.fields.indexOf(fields[index] ?? '')]
      return counterpart?.args.length === needs.length ? counterpart.args[index] : undefined
    }
    const args: Input[] = []
    const step = {
      kind: construction.kind,
      id,
      label: provider.label,
      fields,
      spread: construction.kind === 'call' && construction.func.type.variadic,
      cleanup: provider.returnsCleanup ?? false,
      error: provider.returnsError ?? false,
      origin: { member, type, addressed },
      args,
    }
    const demands = needs.map((need, index) => ({ type: need, hint: hintFor(index) }))
    return this.start(provided, { step, args, demands })
  }

  /**
   * The committed step that matches a planned one. Fields of different structs share ids, so they match only by hint.
   */
  private counterpartOf(id: string, hint: Operand | undefined): CommittedStep | undefined {
    if (hint?.kind !== 'parameter' && hint?.id === id) return hint
    const namesake = this.committed?.byId.get(id)
    return namesake?.kind === 'field' ? undefined : namesake
  }

  /**
   * Supplies a type that no readable provider gives, using what the committed injector passes in its place. The first
   * answer for a type is reused, since Wire makes one value of each type.
   */
  private fromCommitted(type: Type | undefined, hint: Operand | undefined): Input {
    const earlier = type && !type.unresolved ? this.unmet.get(type.id)?.input : undefined
    if (earlier?.from) return earlier
    const input = hint ? this.follow(type, hint) : { from: undefined }
    const committedStep = hint?.kind === 'parameter' ? undefined : hint
    const isCopied = committedStep !== undefined && this.started.has(committedStep)
    if (type) this.unmet.set(type.id, { type, input, committedStep, isCopied })
    return input
  }

  private follow(type: Type | undefined, hint: Operand): Input {
    const providedTypes = this.providers.makersOf(hint)
    const [provided, ...rivals] = providedTypes.filter((each) => !type || identical(each.type, type) !== 'no')
    const mayBeUnresolved = hint.kind !== 'parameter' && this.providers.mayBeUnresolved(hint)
    // A field's id does not name its struct, so an unresolved provider may be behind it even if a readable one fits.
    if (providedTypes.length > 0 && !(hint.kind === 'field' && mayBeUnresolved)) {
      if (!provided) return { from: undefined, committedIsWrong: !this.providers.mayHideBinding }
      if (rivals.length > 0) return { from: undefined }
      this.inferredNeeds.push(provided.type)
      return { from: this.take(provided, provided.type, hint) }
    }
    if (provided || !mayBeUnresolved) return { from: undefined }
    const demands = hint.args.map((arg) => ({ type: undefined, hint: arg }))
    const args: Input[] = []
    const step = { ...hint, origin: undefined, args }
    return { from: this.started.get(hint) ?? this.start(hint, { step, args, demands }) }
  }

  private start(key: ProvidedType | CommittedStep, pending: PendingStep): Step {
    this.started.set(key, pending.step)
    this.pending.push(pending)
    return pending.step
  }
}
