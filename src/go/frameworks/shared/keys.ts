import type { GoFile, GoPackage } from '../../frontend/packages/model.js'
import { underlying } from '../../frontend/types/inspect.js'
import { typeLabel } from '../../frontend/types/label.js'
import type { DeclaredObject, UnresolvedCause, NamedType, Result, Type } from '../../frontend/types/model.js'
import { purposeOf as purposeOfPath } from '../../../heuristics/file-purpose.js'
import type { Location } from '../../../snapshot/snapshot.js'
import type { Dependency, Gap, Key, Root } from '../../../model/graph.js'

/** A name or group that tells apart several keys of one type. An empty string counts as none. */
export interface Qualifier {
  readonly name?: string | undefined
  readonly group?: string | undefined
}

export function keyOf(type: Type, { name, group }: Qualifier = {}): Key {
  const suffix = group ? ` in group ${JSON.stringify(group)}` : name ? ` named ${JSON.stringify(name)}` : ''
  const named = declarationBehind(type)
  const declaredAt = named?.object && locationOf(named.object)
  const key: { -readonly [Part in keyof Key]: Key[Part] } = {
    id: type.id + suffix,
    label: typeLabel(type) + suffix,
    kind: keyKindOf(type),
  }
  if (named) key.symbol = `${named.path}.${named.name}`
  if (declaredAt) key.declaredAt = declaredAt
  if (group) key.collects = true
  return key
}

function declarationBehind(type: Type): NamedType | undefined {
  while (type.kind === 'pointer') type = type.element
  return type.kind === 'named' && type.path !== '' ? type : undefined
}

function keyKindOf(type: Type): Key['kind'] {
  if (type.unresolved) return 'unknown'
  if (type.kind === 'basic') return 'primitive'
  const shape = underlying(type)
  if (shape.kind === 'interface') return 'interface'
  return shape.kind !== 'unknown' && declarationBehind(type) ? 'concrete' : 'other'
}

/** Where a function or variable is named, or a parameter or field is declared. Absent outside the repository. */
export function locationOf(declared: DeclaredObject | Result): Location | undefined {
  const span = 'local' in declared ? declared.ident : declared.span
  return span && declared.file?.locate(span)
}

/** What a parameter or field asks for. */
export function dependencyOn(declared: Result, qualifier?: Qualifier): Dependency {
  return { key: keyOf(declared.type, qualifier), at: locationOf(declared), ...declaredElementOf(declared.type) }
}

/** For `layer-violation`, a slice or map belongs to the layer of its element type. */
export function declaredElementOf(type: Type): Pick<Dependency, 'declaredType'> {
  return type.kind === 'slice' || type.kind === 'map' ? { declaredType: keyOf(type.element) } : {}
}

/** Turns a cause into a gap. If absent source is the cause, its module is queued for download as well. */
export function gapOf(unresolved: UnresolvedCause, at: Location | undefined, supplies: Gap['supplies']): Gap {
  unresolved.request?.()
  return { reason: unresolved.reason, remedy: unresolved.remedy, at, supplies }
}

export function purposeOf(file: GoFile): Root['purpose'] {
  return purposeOfPath(file.path.slice(file.pkg.module.folder.length))
}

/** Whether another module can import it. */
export function isImportable(pkg: GoPackage): boolean {
  return pkg.name !== 'main' && !pkg.name.endsWith('_test') && !pkg.path.split('/').includes('internal')
}
