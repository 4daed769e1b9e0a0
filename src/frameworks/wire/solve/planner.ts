import type { Type } from '../../../go/types/model.js'
import { identical } from '../../../go/types/relations.js'
import type { CommittedInjector, CommittedStep, Operand } from '../compare/committed.js'
import { stepIdOf } from '../read/step-ids.js'
import type { Catalogue, Offer } from './catalogue.js'
import type { Member } from './contents.js'
import type { Input, Plan, Step } from './plan.js'

/** A value that a step needs. Its type is unknown when the step is unread; `hint` is what the committed code passes. */
interface Demand {
  readonly type: Type | undefined
  readonly hint: Operand | undefined
}

/** A step that waits for its arguments. */
interface Draft {
  readonly step: Step
  readonly args: Input[]
  readonly demands: readonly Demand[]
}

/**
 * Orders an injector's steps as Wire does: depth first, by argument. Where source is missing it follows the committed
 * injector, so that everything around the unread part is still planned.
 */
export function planInjector(result: Type, catalogue: Catalogue, committed: CommittedInjector | undefined): Plan {
  return new Planner(catalogue, committed).plan(result)
}

class Planner {
  private readonly steps: Step[] = []
  private readonly drafts: Draft[] = []
  private readonly started = new Map<Offer | CommittedStep, Step>()
  private readonly unmet = new Map<string, { readonly type: Type; from: Input['from'] }>()
  private readonly learnt: Type[] = []
  private readonly used = new Set<Member>()
  private whole = true

  constructor(
    private readonly catalogue: Catalogue,
    private readonly committed: CommittedInjector | undefined,
  ) {}

  plan(type: Type): Plan {
    const result = this.supply({ type, hint: this.committed?.result })
    for (let draft = this.drafts.at(-1); draft; draft = this.drafts.at(-1)) {
      const demand = draft.demands[draft.args.length]
      if (demand) draft.args.push(this.supply(demand))
      else {
        this.drafts.pop()
        this.steps.push(draft.step)
      }
    }
    const { steps, learnt, whole, used } = this
    return { steps, result, unmet: [...this.unmet.values()].map((each) => each.type), learnt, whole, used }
  }

  private supply({ type, hint }: Demand): Input {
    let offer = type && this.catalogue.giving(type)
    const binding = offer?.member.source.recipe.kind === 'bind' ? offer.member : undefined
    if (binding) this.used.add(binding)
    for (const passed = new Set<Offer>(); offer?.member.source.recipe.kind === 'bind' && !passed.has(offer);) {
      passed.add(offer)
      type = offer.member.source.needs[0]
      offer = type && this.catalogue.giving(type)
    }
    const from = offer && type ? this.take(offer, binding ? offer.type : type, hint) : this.borrow(type, hint)
    if (!from) this.whole = false
    return { from, binding }
  }

  private take(offer: Offer, type: Type, hint: Operand | undefined): Input['from'] {
    const { member, addressed } = offer
    const { recipe, needs, provider } = member.source
    this.used.add(member)
    if (recipe.kind === 'argument') return { kind: 'parameter', index: recipe.index }
    if (recipe.kind === 'bind') return undefined
    const known = this.started.get(offer)
    if (known) return known
    const id = stepIdOf(member.source, addressed)
    const twin =
      hint?.kind !== 'parameter' && hint?.id === id
        ? hint
        : recipe.kind === 'field'
          ? undefined
          : this.committed?.byId.get(id)
    const fields = recipe.kind === 'struct' ? recipe.fields : []
    const hintFor = (index: number): Operand | undefined => {
      if (recipe.kind === 'struct') return twin?.args[twin.fields.indexOf(fields[index] ?? '')]
      return twin?.args.length === needs.length ? twin.args[index] : undefined
    }
    const shape = {
      kind: recipe.kind,
      id,
      label: provider.label,
      fields,
      spread: recipe.kind === 'call' && recipe.func.type.variadic,
      cleanup: provider.returnsCleanup ?? false,
      error: provider.returnsError ?? false,
      origin: { member, type, addressed },
    }
    return this.start(
      offer,
      shape,
      needs.map((need, index) => ({ type: need, hint: hintFor(index) })),
    )
  }

  /** Nothing readable gives the type. It keeps the first answer that the committed injector has for it. */
  private borrow(type: Type | undefined, hint: Operand | undefined): Input['from'] {
    const earlier = type && !type.doubt ? this.unmet.get(type.id)?.from : undefined
    const from = earlier ?? (hint && this.follow(type, hint))
    if (type) this.unmet.set(type.id, { type, from })
    return from
  }

  private follow(type: Type | undefined, hint: Operand): Input['from'] {
    const mayFit = (offer: Offer): boolean => !type || identical(offer.type, type) !== 'no'
    if (hint.kind === 'parameter') return hint
    const [offer, ...rivals] = this.catalogue.taking(hint.id).filter(mayFit)
    if (offer && rivals.length === 0 && (hint.kind !== 'field' || !this.catalogue.mayBeUnread(hint))) {
      this.learnt.push(offer.type)
      return this.take(offer, offer.type, hint)
    }
    if (offer || !this.catalogue.mayBeUnread(hint)) return undefined
    const demands = hint.args.map((arg) => ({ type: undefined, hint: arg }))
    return this.started.get(hint) ?? this.start(hint, { ...hint, origin: undefined }, demands)
  }

  private start(key: Offer | CommittedStep, shape: Omit<Step, 'args'>, demands: readonly Demand[]): Step {
    const args: Input[] = []
    const step = { ...shape, args }
    this.started.set(key, step)
    this.drafts.push({ step, args, demands })
    return step
  }
}
