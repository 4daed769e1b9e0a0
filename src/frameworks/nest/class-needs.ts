import type { ClassInfo, Decorator, Slot } from '../../typescript/class-info.js'
import { elementsOf, type Item, originOf, type Value } from '../../typescript/eval/value.js'
import { unknownKey } from '../../typescript/keys.js'
import { excerpt, locate } from '../../typescript/project.js'
import { hiddenNeeds, hiddenToken } from './blind-spots.js'
import type { Need, Remarks } from './definition.js'
import { erasedType, noMetadata } from './erased.js'
import { LIBRARIES } from './libraries/index.js'
import { entryOf, tokenValue } from './libraries/library.js'
import { COMMON } from './libraries/official.js'
import { classDecorator, isCommon, type Lineage } from './lineage.js'
import type { Reader } from './reader.js'

export interface ClassNeeds {
  readonly needs: readonly Need[]
  /** A class that cannot be read may ask for more. */
  readonly partial: boolean
}

/** What Nest injects into a class: by its constructor's metadata and its properties', each of which is inherited. */
export function needsOfClass(reader: Reader, lineage: Lineage, remarks: Remarks): ClassNeeds {
  const { classes, outsideBase } = lineage
  const [own] = classes
  if (!own) return { needs: [], partial: true }
  const slots = new SlotReader(reader, own.value.name, remarks)
  const needs = [...constructorNeeds(reader, lineage, slots), ...propertyNeeds(classes, slots)]
  if (!outsideBase || classes.some((info) => info.parameters)) return { needs, partial: false }
  const inherited = needsOfOutsideClass(reader, { value: outsideBase, site: own.value }, remarks)
  return { needs: [...needs, ...inherited.needs], partial: inherited.partial }
}

/** For a class whose source is not here. */
export function needsOfOutsideClass(reader: Reader, item: Item, remarks: Remarks): ClassNeeds {
  const origin = originOf(item.value)
  const library = origin && LIBRARIES.get(origin.package)
  const at = item.site && locate(item.site)
  if (library) {
    const tokens = entryOf(library.classes, origin.path.join('.')) ?? []
    return {
      needs: tokens.map((token) => ({ key: reader.keyOf({ value: tokenValue(library, token) }), at })),
      partial: false,
    }
  }
  if (!mayHaveMetadata(item.value)) return { needs: [], partial: false }
  remarks.blindSpots.push(hiddenNeeds(item))
  return { needs: [], partial: true }
}

/** Only a package that is written for Nest decorates its classes, and the table has those of Nest's own that matter. */
function mayHaveMetadata(outsideClass: Value): boolean {
  const name = originOf(outsideClass)?.package
  return name === undefined || (/nest/i.test(name) && !name.startsWith('@nestjs/'))
}

/**
 * Tokens and `@Optional` are recorded by position and added to those of the base class, while the types are those of
 * the nearest decorated constructor. So a subclass's parameter takes the token that its base declares at that position.
 */
function constructorNeeds(reader: Reader, lineage: Lineage, slots: SlotReader): Need[] {
  const constructors = lineage.classes.filter((info) => info.parameters)
  const typed = constructors.find((info) => info.isDecorated && reader.emitsMetadata(info.value.module.path))
  const listed = classDecorator(lineage, 'Dependencies')?.args.flatMap((item) =>
    item.value.kind === 'array' ? elementsOf(item) : [item],
  )
  const needs: Need[] = []
  const length = Math.max(listed?.length ?? 0, ...constructors.map((info) => info.parameters?.length ?? 0))
  for (let index = 0; index < length; index++) {
    const column = constructors.flatMap((info) => info.parameters?.[index] ?? [])
    const optional = column.some(isMarkedOptional)
    const slot =
      column.find((each) => each.decorators.some(mayInject)) ?? (listed ? undefined : typed?.parameters?.[index])
    const token = listed?.[index]
    if (slot) needs.push(...slots.needOf(slot, optional))
    else if (token) needs.push(needOfToken(reader, token, optional))
    else if (constructors[0]) slots.checkUnfilled(constructors[0], index, lineage.outsideBase)
  }
  return needs
}

function propertyNeeds(classes: readonly ClassInfo[], slots: SlotReader): Need[] {
  const properties = classes.flatMap((info) => info.properties)
  return properties
    .filter(({ decorators }) => decorators.some((decorator) => /^Inject/.test(decorator.name)))
    .flatMap((slot) =>
      slots.needOf(
        slot,
        properties.some((other) => other.name === slot.name && isMarkedOptional(other)),
      ),
    )
}

export function needOfToken(reader: Reader, token: Item, optional: boolean): Need {
  return {
    key: reader.keyOf(token),
    at: token.site && locate(token.site),
    whenMissing: optional ? 'optional' : 'fails',
    deferred: reader.forwardTarget(token.value) !== undefined,
  }
}

function isMarkedOptional({ decorators }: Slot): boolean {
  return decorators.some((decorator) => isCommon(decorator, 'Optional'))
}

/** A decorator of another package may call `Inject` with any token. */
function mayInject(decorator: Decorator): boolean {
  return decorator.package !== COMMON || decorator.name === 'Inject'
}

/** Reads the parameters and properties of one class. */
class SlotReader {
  constructor(
    private readonly reader: Reader,
    private readonly className: string,
    private readonly remarks: Remarks,
  ) {}

  needOf(slot: Slot, optional: boolean): Need[] {
    const at = locate(slot.site)
    const whenMissing = optional ? 'optional' : 'fails'
    const inject = slot.decorators.find((decorator) => isCommon(decorator, 'Inject'))
    const stranger = slot.decorators.find(mayInject)
    if (!inject && stranger) {
      if (!optional) this.remarks.blindSpots.push(hiddenToken(stranger))
      return [{ key: unknownKey(excerpt(stranger.site)), at, whenMissing }]
    }
    const [token] = inject?.args ?? []
    if (token) return [{ ...needOfToken(this.reader, token, optional), at, ...this.declaredType(slot, token.value) }]
    const type = slot.emitted()
    if (type.kind === 'unknown') return [{ key: unknownKey(`the type of ${slot.name}`), at, whenMissing }]
    if (type.kind === 'value') {
      return [
        { key: this.reader.keyOf({ value: type.value }), at, whenMissing, isReadEarly: type.value.kind === 'class' },
      ]
    }
    const problem = erasedType(this.className, slot, type)
    if (!optional) this.remarks.problems.push(problem)
    if (!optional || type.meant?.kind !== 'class') return []
    return [{ key: this.reader.keyOf({ value: type.meant }), at, whenMissing, conditional: true, ifProvided: problem }]
  }

  /** Nest passes nothing for a parameter that has no metadata. */
  checkUnfilled(owner: ClassInfo, index: number, outsideBase: Value | undefined): void {
    const slot = owner.parameters?.[index]
    if (!slot || slot.hasDefault || slot.isOptional || slot.isRest || isMarkedOptional(slot)) return
    if (!outsideBase || !mayHaveMetadata(outsideBase)) this.remarks.problems.push(noMetadata(owner, slot))
  }

  private declaredType(slot: Slot, token: Value): Pick<Need, 'declaredType'> {
    const type = slot.emitted()
    const declared = type.kind === 'value' ? type.value : type.kind === 'erased' ? type.meant : undefined
    return declared?.kind === 'class' && declared !== token
      ? { declaredType: this.reader.keyOf({ value: declared }) }
      : {}
  }
}
