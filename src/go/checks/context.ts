import type { GoFile, GoPackage, GoProgram } from '../frontend/packages/model.js'
import type { Expr } from '../frontend/syntax/ast.js'
import { mentionsTag } from '../frontend/syntax/constraints.js'
import { isGoTestLibrary, purposeOf } from '../../heuristics/file-purpose.js'
import { folderOf } from '../../snapshot/paths.js'
import type { AnalysisOptions } from '../../model/analysis.js'
import type { Wiring } from '../../model/wiring.js'
import { findBuilds, type GraphBuild } from './builds.js'
import type { Place } from '../frontend/references/place.js'
import { References } from '../frontend/references/references.js'
import { CompositionRoot } from './composition-root.js'
import { ContainerTypes } from './container-types.js'
import { Graphs } from './graphs.js'
import { Services } from './services.js'
import { StartUpCode } from './start-up.js'

/** What all the checks need to know about the repository. It is built once for each set of build tags. */
export interface CheckContext {
  readonly program: GoProgram
  /** The files that can have findings. */
  readonly files: ReadonlySet<GoFile>
  /** The repository's packages, by import path. */
  readonly packageNames: ReadonlyMap<string, string>
  readonly references: References
  readonly graphs: Graphs
  readonly containers: ContainerTypes
  /** Every mention of a container type. */
  readonly containerMentions: readonly Place<Expr>[]
  readonly services: Services
  readonly builds: readonly GraphBuild[]
  readonly root: CompositionRoot
  readonly startUp: StartUpCode
}

/** Copies of other projects' code, and the repository's own tooling and manual. */
const NOT_SHIPPED = /(^|\/)(third[_-]?party|scripts|hack)\/|^docs\//

/** The files of a package that can have findings (H12). */
function applicationFilesOf({ files, module }: GoPackage): GoFile[] {
  const written = files.filter(({ header }) => !header.generated && !mentionsTag(header.constraint, 'wireinject'))
  const usesTestLibrary = ({ header, text }: GoFile): boolean =>
    header.imports.some(({ path }) => isGoTestLibrary(path)) && !text.includes('testing.Testing()')
  // A package may ship a mock or a helper for its users' tests, and still be part of the application.
  const isShippedHelper = (file: GoFile): boolean => /mock|fake|test/.test(file.name) && usesTestLibrary(file)
  const own = written.filter((file) => !isShippedHelper(file))
  // The path starts at the module's own folder: an application may lie anywhere, but a module named `e2e` is a test.
  const start = folderOf(module.folder).length
  const isOwn = (path: string): boolean => purposeOf(path) !== 'test' && !NOT_SHIPPED.test(path)
  return own.some(usesTestLibrary) ? [] : own.filter(({ path }) => isOwn(path.slice(start)))
}

export function createCheckContext(
  program: GoProgram,
  options: AnalysisOptions,
  wirings: readonly Wiring[],
): CheckContext {
  const files = program.packages.flatMap(applicationFilesOf)
  const graphs = new Graphs(program, wirings)
  const containers = new ContainerTypes(program, files, options.containers)
  const references = new References(program)
  const containerMentions = containers.mentions(references)
  const builds = findBuilds({ program, references, graphs, containers, containerMentions })
  const root = new CompositionRoot(program, options, references, builds)
  return {
    program,
    files: new Set(files),
    packageNames: new Map(program.packages.map((pkg) => [pkg.path, pkg.name])),
    references,
    graphs,
    containers,
    containerMentions,
    services: new Services(graphs, containers, options.services),
    builds,
    root,
    startUp: new StartUpCode(root, references),
  }
}
