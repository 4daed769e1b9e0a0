import { exploreSets } from '../../interpreter/explore.js'
import type { Library } from '../../interpreter/library.js'
import { isMethod, mayInitialiseWith, unitsIn, type Unit } from '../../frontend/references/units.js'
import type { GoFile, GoProgram } from '../../frontend/packages/model.js'
import { isExported } from '../../frontend/syntax/literals.js'
import { unparen } from '../../frontend/syntax/walk.js'
import { objectId, objectLabel } from '../../frontend/types/label.js'
import type { ProviderSet, Root } from '../../../model/graph.js'
import { isImportable } from './keys.js'

const MAX_ALIAS_CHAIN = 8

/**
 * Reads the provider sets: each exported variable or function for which `isSet` holds, and each variable that
 * re-exports one, as in `var Module = internal.Module`.
 */
export function readSets(program: GoProgram, library: Library<Root>, isSet: (unit: Unit) => boolean): ProviderSet[] {
  const passes = (unit: Unit, depth: number = 0): boolean => {
    if (isSet(unit)) return true
    const value = unit.kind === 'var' && unit.value && unparen(unit.value)
    if (!value || depth > MAX_ALIAS_CHAIN) return false
    const name = value.kind === 'CallExpr' ? value.fun : value
    const path = unit.file.qualifiedName(name)?.path
    const other = path !== undefined && withSets.has(path) ? unit.file.objectOf(name) : undefined
    return (other?.kind === 'var' || other?.kind === 'func') && passes(other, depth + 1)
  }
  const direct = program.filesImporting((path) => library.owns(path))
  const withSets = new Set(direct.map(({ pkg }) => pkg.path))
  const neighbours = [
    ...direct.flatMap(({ pkg }) => pkg.files),
    ...program.filesImporting((path) => withSets.has(path)),
  ]
  const sets = [...new Set([...direct, ...neighbours.filter(mayRename)])]
    .flatMap(unitsIn)
    .filter((unit) => isExported(unit.name) && !isMethod(unit) && passes(unit))
  return exploreSets(program, asSets(library), sets)
}

/** A cheap text test for a re-exported set. It spares parsing every file that imports a package with sets. */
function mayRename(file: GoFile): boolean {
  return (
    mayInitialiseWith(file, () => true) &&
    /^(?:var |\t)\w*(?:Module|Option|Package|Provider|Fx|FX)\w* += [\w.]+(?:\(.*\))?$/m.test(file.text)
  )
}

function asSets(library: Library<Root>): Library<ProviderSet> {
  return {
    ...library,
    begin: (interpreter) => {
      const session = library.begin(interpreter)
      return {
        call: (call) => session.call(call),
        failsStart: (name) => session.failsStart?.(name) ?? false,
        standsIn: (name) => session.standsIn?.(name) ?? false,
        variable: (name, site) => session.variable?.(name, site),
        apply: (callee, args, site) => session.apply?.(callee, args, site),
        zero: (type, site) => session.zero?.(type, site),
        hasType: (value, type) => session.hasType?.(value, type),
        createPlaceholder: (site) => session.createPlaceholder(site),
        adopt: session.adopt?.bind(session),
        finish: (container, origin) => {
          const { unit } = origin
          const root = container.site.node === unit.ident ? session.finish(container, origin) : undefined
          const importable = isImportable(unit.file.pkg)
          return root && { ...root, id: objectId(unit), label: objectLabel(unit), importable, outputsCollide: true }
        },
      }
    },
  }
}
