import type { ClassValue } from '../../typescript/eval/value.js'
import { locate, type PackageInfo } from '../../typescript/project.js'
import type { AnalysisOptions } from '../../wiring/analysis.js'
import type { Graph, ProviderSet, Root } from '../../wiring/model.js'
import type { Problem } from '../../wiring/problem.js'
import { resolve } from '../../wiring/resolve.js'
import { includedSetIds } from '../../wiring/verdict.js'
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
    const setOf = (module: ModuleDefinition): ProviderSet => {
      const { graph, placements } = assemble(reader, module, true, [])
      return {
        ...graph,
        id: setIdOf(project, value, module.method),
        label: module.method ? `${value.name}.${module.method}` : value.name,
        at: locate(value),
        unit: info.name,
        importable: isExported && !info.isPrivate,
        outputScope: placements.get(module)?.exportScope,
        outputsCollide: false,
      }
    }
    const forms = dynamicFormsOf(reader, modules, value).map(setOf)
    const bare = modules.read(value, value)
    const bareSet = bare && setOf(bare)
    return bareSet && worksBare(bareSet, forms) ? [bareSet, ...forms] : forms
  })
}

/** The sets that no root includes. What their lists hold depends on how users call them, so a bad entry only warns. */
export function unusedSets(sets: readonly ProviderSet[], roots: readonly Root[]): Graph[] {
  const included = new Set(sets.length > 0 ? roots.flatMap((root) => [...includedSetIds(root)]) : [])
  return sets
    .filter(({ id }) => !included.has(id))
    .map((set) => {
      const isDynamic = set.label.includes('.')
      const problems = set.problems.map((problem): Problem =>
        isDynamic && problem.rule === 'invalid-wiring' ? { ...problem, weight: 'tolerated' } : problem,
      )
      return { ...set, problems }
    })
}

function isExportedBy({ project, evaluator }: Reader, info: PackageInfo, value: ClassValue): boolean {
  return project
    .entriesOf(info)
    .flatMap((path) => project.module(path) ?? [])
    .some((entry) => {
      const renamed = Array.from(entry.syntax.text.matchAll(/\bas ([\w$]+)/g), ([, name = '']) => name)
      return [value.name, 'default', ...renamed].some(
        (name) => project.exportOf(entry, name) && evaluator.exportOf(entry, name) === value,
      )
    })
}

/** A module that needs or exports what only `forRoot` and its kind provide cannot be imported bare, so that is no set. */
function worksBare(bare: ProviderSet, forms: readonly ProviderSet[]): boolean {
  if (forms.length === 0) return true
  if (bare.problems.some(({ rule }) => rule === 'invalid-wiring')) return false
  const given = new Set(
    forms.flatMap(({ registrations }) => registrations.flatMap(({ provider }) => provider.gives.map(({ id }) => id))),
  )
  return !resolve(bare).missing.some(({ dependency }) => given.has(dependency.key.id))
}
