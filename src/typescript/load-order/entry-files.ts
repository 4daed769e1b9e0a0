import { posix } from 'node:path'
import { ts } from 'ts-morph'
import { purposeOf } from '../../heuristics/file-purpose.js'
import { folderOf, inFolder, isWithin } from '../../snapshot/paths.js'
import type { Project, SourceModule } from '../frontend/project.js'

const MAIN_FILE = /(^|\/)main\.\w+$/
const LIKELY_ENTRY = /(^|\/)(main|index|server|app|bootstrap|start|cli|worker|lambda|handler)\.\w+$/
/** A string of a manifest that is just the path of a script. The group is that path without its first folder and extension. */
const SCRIPT_PATH = /"(?:\.\/)?(?:[\w.-]+\/)?([\w./-]+)\.[cm]?[jt]sx?"/g
const MAX_ENTRIES = 8

export interface EntryFiles {
  readonly modules: readonly SourceModule[]
  /** The files import each other in a ring, and nothing shows which of them runs first. */
  readonly isGuess: boolean
}

/** The files that Node may be started with, and that lead to `home`: as a rule, those that nothing else imports. */
export function entryFilesOf(project: Project, home: string): EntryFiles {
  const importersOf = (path: string): string[] =>
    project.importersOf(path).filter((importer) => purposeOf(importer) === purposeOf(home))
  const ancestors = new Set([home])
  if (!MAIN_FILE.test(home)) for (const path of ancestors) for (const next of importersOf(path)) ancestors.add(next)
  const tops = [...ancestors].filter((path) => importersOf(path).length === 0 && !isStrayBarrel(project, path, home))
  const likely = tops.filter((path) => LIKELY_ENTRY.test(path))
  const inCycle = [...ancestors].filter((path) => MAIN_FILE.test(path))
  const found =
    [likely, inCycle, tops].find((candidates) => candidates.length > 0) ?? namedByManifest(project, home, ancestors)
  const modules = (found.length > 0 ? found : [home])
    .slice(0, MAX_ENTRIES)
    .flatMap((path) => project.module(path) ?? [])
  return { modules, isGuess: found.length === 0 && !modules.some(looksLikeScript) }
}

/** A file that only re-exports, in a side folder, and that its package does not publish, starts nothing. */
function isStrayBarrel(project: Project, path: string, home: string): boolean {
  if (isWithin(folderOf(path), home) || project.entriesOf(project.packageOf(path)).includes(path)) return false
  const statements = project.module(path)?.syntax.statements
  if (!statements?.every(ts.isExportDeclaration)) return false
  // A barrel that hands on the container itself may be how a host reaches it.
  return !project.importsOf(path).some((target) => target.kind === 'file' && target.path === home)
}

/** A host of plug-ins finds the file to start under a manifest field of its own, such as `"backend": "lib/plugin.js"`. */
function namedByManifest(project: Project, home: string, paths: ReadonlySet<string>): string[] {
  const info = project.packageOf(home)
  const manifest = project.snapshot.read(inFolder(info.folder, 'package.json'))
  const names = manifest.ok ? Array.from(manifest.text.matchAll(SCRIPT_PATH), ([, name = '']) => `/${name}`) : []
  const published = project.entriesOf(info)
  return [...paths].filter((path) => {
    const stem = `/${path.slice(0, -posix.extname(path).length)}`
    return published.includes(path) || (isWithin(info.folder, path) && names.some((name) => stem.endsWith(name)))
  })
}

function looksLikeScript({ path, syntax }: SourceModule): boolean {
  return LIKELY_ENTRY.test(path) || syntax.statements.some(ts.isExpressionStatement)
}
