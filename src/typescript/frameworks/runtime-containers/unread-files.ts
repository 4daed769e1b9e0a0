import { ts } from 'ts-morph'
import { specifierOf } from '../../frontend/module-index.js'
import type { SourceModule } from '../../frontend/project.js'
import type { Gap } from '../../../model/graph.js'
import { gapAt } from './library-stubs.js'
import type { Session } from './session.js'
import { isShipped } from './wiring-files.js'

const COMPONENT = /\.(vue|svelte|astro)$/
const USES_CONTAINER = /container\.(get|resolve|cradle)\b/i
const NO_TEXT = /^$/
const ASSET = /\.(css|scss|less|json|svg|png)$/

/** The files of a program that may register something, and that cannot be read or found. */
export function unreadFileGaps({ project, isWiring }: Session, files: ReadonlySet<string>): Gap[] {
  const paths = [...new Set([...[...files].filter(isWiring), ...project.filesMatching(NO_TEXT, [...files])])]
  const absentImports = (module: SourceModule): Gap[] =>
    module.syntax.statements.filter(isBareImport).flatMap((node) => {
      const specifier = specifierOf(node)
      if (
        specifier === undefined ||
        ASSET.test(specifier) ||
        project.resolveImport(module.path, specifier).kind !== 'missing'
      )
        return []
      return [
        {
          ...gapAt({ module, node }, `${specifier} cannot be found`),
          remedy: 'Commit that file, or generate it before the check.',
        },
      ]
    })
  return paths.flatMap((file): Gap[] => {
    const module = project.module(file)
    if (module) return absentImports(module)
    const at = { file, line: 1, column: 1 }
    return [
      { reason: `${file} cannot be read`, remedy: 'Mend that file.', at, supplies: 'anything', onlyIfNeeded: true },
    ]
  })
}

function isBareImport(node: ts.Node): boolean {
  return ts.isImportDeclaration(node) && !node.importClause
}

/** The Vue, Svelte and Astro files of a program's package that use a container. Their scripts are not read. */
export function componentFileGaps({ project }: Session, entry: string): Gap[] {
  const home = project.packageOf(entry)
  const files = project.snapshot.files.filter((file) => COMPONENT.test(file) && project.packageOf(file) === home)
  const file = files.find((one) => isShipped(one) && USES_CONTAINER.test(project.textOf(one)))
  if (file === undefined) return []
  return [
    {
      reason: `${file} uses a container, and only TypeScript and JavaScript files are read`,
      remedy: 'Move the look-ups to a TypeScript file that the component imports.',
      at: { file, line: 1, column: 1 },
      supplies: 'nothing',
    },
  ]
}
