import type { ClassValue } from '../../typescript/eval/value.js'
import { locate, type PackageInfo } from '../../typescript/project.js'
import type { AnalysisOptions } from '../../wiring/analysis.js'
import { uniqueBy } from '../../wiring/collections.js'
import type { ProviderSet } from '../../wiring/model.js'
import { resolve } from '../../wiring/resolve.js'
import type { ModuleDefinition } from './definition.js'
import { assemble } from './graph.js'
import { dynamicFormsOf, moduleClassesIn } from './module-classes.js'
import type { ModuleReader } from './modules.js'
import type { Reader } from './reader.js'
import { setIdOf } from './set-id.js'

/** The modules that a package exports from its entry, or that the config calls public, each in all its forms. */
export function readSets(reader: Reader, modules: ModuleReader, options: AnalysisOptions): ProviderSet[] {
  const { project } = reader
  const paths = project
    .filesMatching(/@[\w.]*Module\(/)
    .filter((path) => project.entriesOf(project.packageOf(path)).length > 0 || options.isPublic(path))
  return moduleClassesIn(reader, paths).flatMap((value) => {
    const { path } = value.module
    const info = project.packageOf(path)
    const isExported = isExportedBy(reader, info, value)
    if (!isExported && !options.isPublic(path)) return []
    const setOf = (definition: ModuleDefinition, method?: string): ProviderSet => {
      const { graph, placements } = assemble(reader, definition, true)
      return {
        ...graph,
        id: setIdOf(project, value, method),
        label: method ? `${value.name}.${method}` : value.name,
        at: locate(value),
        unit: info.name,
        importable: isExported && !info.isPrivate,
        outputScope: placements.get(definition)?.exportScope,
        outputsCollide: false,
      }
    }
    const forms = [...dynamicFormsOf(reader, modules, value)].map(([method, definition]) => setOf(definition, method))
    const bare = modules.read(value, value)
    const bareSet = bare && setOf(bare)
    return uniqueBy(bareSet && worksBare(bareSet, forms) ? [bareSet, ...forms] : forms, ({ id }) => id)
  })
}

function isExportedBy({ project, evaluator }: Reader, info: PackageInfo, value: ClassValue): boolean {
  return project
    .entriesOf(info)
    .flatMap((path) => project.module(path) ?? [])
    .some((entry) =>
      [value.name, 'default'].some(
        (name) => project.exportOf(entry, name) && evaluator.exportOf(entry, name) === value,
      ),
    )
}

/** A module whose providers need what only `forRoot` and its kind give cannot be imported bare, so that is no set. */
function worksBare(bare: ProviderSet, forms: readonly ProviderSet[]): boolean {
  if (forms.length === 0) return true
  const given = new Set(
    forms.flatMap(({ registrations }) => registrations.flatMap(({ provider }) => provider.gives.map(({ id }) => id))),
  )
  return !resolve(bare).missing.some(({ dependency }) => given.has(dependency.key.id))
}
