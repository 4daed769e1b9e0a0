import type { Dice } from '../dice.js'

/** What a function gives or asks for. */
export interface Key {
  readonly type: string
  readonly name?: string
  readonly group?: string
}

export interface Need extends Key {
  readonly optional?: boolean
  readonly soft?: boolean
}

export const POINTERS = ['*A', '*B', '*C', '*D', '*E', '*F', '*Box[A]', '*Box[B]']
export const VALUES = ['A', 'B']
export const INTERFACES = ['I', 'J', 'K']

/** Each pointer implements each interface, and no value does. */
export const DECLARATIONS = `
type base struct{}
func (*base) Work() {}
${[...'ABCDEF'].map((name) => `type ${name} struct{ base }`).join('\n')}
type Box[T any] struct{ base }
${INTERFACES.map((name) => `type ${name} interface{ Work() }`).join('\n')}
`

const isPlain = ({ name, group, optional }: Need) => !name && !group && !optional
const typeOfNeed = ({ type, group }: Need) => (group ? `[]${type}` : type)
const func = (params: string[], results: string[]) => `func(${params.join(', ')}) (${results.join(', ')}) { panic(0) }`
const annotate = (subject: string, annotations: string[]) =>
  annotations.length > 0 ? `fx.Annotate(${subject}, ${annotations.join(', ')})` : subject

export function tagOf({ name, group, optional, soft }: Need, modifier = soft ? ',soft' : ''): string {
  const tags = [name && `name:"${name}"`, group && `group:"${group}${modifier}"`, optional && 'optional:"true"']
  return `\`${tags.filter(Boolean).join(' ')}\``
}

function objectOf(marker: string, fields: string[]): string {
  return `struct{ fx.${marker}; ${fields.map((field, i) => `F${i} ${field}`).join('; ')} }`
}

/** Writes functions in each of the ways that fx offers, and now and then in one that it refuses. */
export class Functions {
  constructor(private readonly dice: Dice) {}

  write(needs: readonly Need[], gives: readonly Key[], role: 'provider' | 'decorator' | 'entry'): string {
    const annotations: string[] = []
    const params = this.parameters(needs, annotations)
    const [only] = gives
    if (role === 'provider' && only && gives.length === 1 && annotations.length === 0 && this.dice.chance(15)) {
      return `fx.Annotated{Name: "${only.name ?? ''}", Group: "${only.group ?? ''}", Target: ${func(params, [only.type])}}`
    }
    const results = this.results(gives, role === 'decorator', annotations)
    if (this.dice.chance(30)) results.push('error')
    if (role === 'provider' && only && isPlain(only) && this.dice.chance(8)) {
      annotations.push(`fx.${this.dice.pick(['OnStart', 'OnStop'])}(${func(['context.Context'], ['error'])})`)
    }
    return annotate(func(params, results), this.dice.chance(30) ? annotations.reverse() : annotations)
  }

  /** An argument of `fx.Supply` or `fx.Replace`. */
  value(key: Key): string {
    const isInterface = INTERFACES.includes(key.type)
    const literal = `${(isInterface ? '*A' : key.type).replace('*', '&')}{}`
    return annotate(literal, [
      ...(isInterface ? [`fx.As(new(${key.type}))`] : []),
      ...(isPlain(key) ? [] : [`fx.ResultTags(${tagOf(key)})`]),
    ])
  }

  private parameters(needs: readonly Need[], annotations: string[]): string[] {
    const { dice } = this
    if (needs.length > 0 && dice.chance(35)) {
      const fields = needs.map((need) => `${typeOfNeed(need)} ${tagOf(need)}`)
      const object = objectOf('In', dice.chance(20) ? [objectOf('In', fields)] : fields)
      if (dice.chance(1)) annotations.push('fx.ParamTags(`name:"x"`)')
      return [dice.chance(1) ? `*${object}` : object]
    }
    const params = needs.map(typeOfNeed)
    if (!needs.every(isPlain)) annotations.push(`fx.ParamTags(${needs.map((need) => tagOf(need)).join(', ')})`)
    if (POINTERS.includes(params[0] ?? '') && dice.chance(15)) {
      annotations.push(`fx.From(new(${params[0]}))`)
      params[0] = 'I'
    }
    const last = needs.at(-1)
    if (last?.group && dice.chance(40)) params.splice(-1, 1, `...${last.type}`)
    else if (dice.chance(10)) params.push(`...${dice.pick(POINTERS)}`)
    return params
  }

  private results(gives: readonly Key[], decorates: boolean, annotations: string[]): string[] {
    const { dice } = this
    const slots = gives.map((key) => {
      const flattens = key.group !== undefined && !decorates && dice.chance(30)
      const isSlice = flattens || (key.group !== undefined && decorates)
      return { type: isSlice ? `[]${key.type}` : key.type, tag: tagOf(key, flattens ? ',flatten' : '') }
    })
    if (slots.length > 0 && dice.chance(25)) {
      const fields = slots.map(({ type, tag }) => `${type} ${tag}`)
      return [objectOf('Out', fields)]
    }
    const types = slots.map(({ type }) => type)
    if (!gives.every(isPlain)) annotations.push(`fx.ResultTags(${slots.map(({ tag }) => tag).join(', ')})`)
    if (!types.some((type) => INTERFACES.includes(type)) || dice.chance(30)) return types
    const bound = types.map((type) => (INTERFACES.includes(type) ? `new(${type})` : 'fx.Self()'))
    annotations.push(`fx.As(${bound.join(', ')})`)
    if (types.length === 1 && dice.chance(15)) annotations.push(`fx.As(${dice.pick(['fx.Self()', 'new(K)'])})`)
    return types.map((type) => (INTERFACES.includes(type) ? dice.pick(dice.chance(3) ? VALUES : POINTERS) : type))
  }
}
