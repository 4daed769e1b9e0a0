import { alternativesOf, isForeign, type Item } from '../../typescript/eval/value.js'
import type { Key } from '../../wiring/model.js'
import { hiddenExports } from './blind-spots.js'
import type { BlindSpot, ModuleDefinition } from './definition.js'
import { isModuleClass } from './lineage.js'
import { placeOf, type Reader } from './reader.js'
import { unknownExport } from './refusals.js'

/** Fills in a module's exports, once its imports and members are known. */
export function readExports(reader: Reader, module: ModuleDefinition, items: readonly Item[]): void {
  const exportable = new Set([
    ...module.members.flatMap(({ provider }) => provider.gives.map((key) => key.id)),
    ...module.imports.map((each) => each.module.key.id),
  ])
  const hidden = [...module.blindSpots]
  for (const item of items.flatMap((each) => tokensOf(reader, each))) {
    const key = reader.keyOf(item)
    if (exportable.has(key.id)) module.exports.add(key.id)
    else if (key.kind === 'unknown' || item.value.kind === 'call') exportUnknown(reader, module, item)
    else {
      const mayBeModule = isModuleClass(reader.evaluator, item.value) || isForeign(item.value)
      const source = hidden.find((spot) => mayHold(spot, key, mayBeModule))
      if (!source) module.problems.push(unknownExport(module, key, placeOf(item)))
      else
        module.blindSpots.push({
          ...source,
          ...(mayBeModule ? {} : suppliesOnly(key)),
          reach: 'exports',
          onlyIfNeeded: true,
        })
    }
  }
}

/** An entry is a token, a provider object, a module class or a dynamic module, perhaps behind `forwardRef`. */
function tokensOf(reader: Reader, written: Item): readonly Item[] {
  return alternativesOf({ ...written, value: reader.forwardTarget(written.value) ?? written.value }).flatMap((item) => {
    const { value } = item
    if (value.kind !== 'object' || item.spread) return [item]
    const token = reader.evaluator.member(value, value.properties.has('provide') ? 'provide' : 'module')
    return alternativesOf({ ...item, value: token })
  })
}

function exportUnknown(reader: Reader, module: ModuleDefinition, item: Item): void {
  // A library's unknown token has its blind spot already, from the provider that gives it.
  if (!module.isLibrary) module.blindSpots.push(hiddenExports(reader, item, module))
}

/** A hidden provider may be any token, but a hidden import can only be a module. */
function mayHold({ reach, supplies, alsoSupplies }: BlindSpot, key: Key, mayBeModule: boolean): boolean {
  const maySupply =
    supplies === 'anything' || (supplies === 'foreign' && !key.declaredAt) || alsoSupplies?.includes(key.id)
  return Boolean(maySupply) && (reach !== 'everywhere' || mayBeModule)
}

function suppliesOnly(key: Key): Partial<BlindSpot> {
  return { supplies: 'nothing', alsoSupplies: [key.id], suppliesEntities: false }
}
