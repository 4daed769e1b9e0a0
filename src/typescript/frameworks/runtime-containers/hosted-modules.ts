/*
 * Modules that the repository declares for a container that something else makes: a generated entry point, a runner in
 * a package, or the user of a library. They are loaded into a stand-in for that container, whose root is unverified,
 * since the host may bind anything. The comparison with the base still tells when one of them loses a provider.
 */

import { posix } from 'node:path'
import { append, groupBy } from '../../../util/collections.js'
import { parseJson } from '../../frontend/parser.js'
import { excerpt, type Project } from '../../frontend/project.js'
import { alternativesOf, type Value } from '../../interpreter/value.js'
import type { Container } from './container.js'
import type { ContainerModule } from './container-spec.js'
import type { Session } from './session.js'

/** The files of the modules that one generated entry point loads. */
export interface ModuleList {
  /** The field of the manifests that lists them. */
  readonly field: string
  readonly listed: readonly string[]
  /** Files beside the listed ones that export a module by name. The generator itself names those that nothing loads. */
  readonly builtIn: string[]
}

const STANDARD_FIELD =
  /^(\w*[dD]ependencies|scripts|files|main|module|types|typings|exports|imports|bin|browser|source|jest|nyc)$/
const DEFAULT_MODULE = /\bexport default\b[^]*?ContainerModule\b|ContainerModule\b[^]*?\bexport default\b/
const NAMED_MODULE = /^export const [^=]+= new \w*ContainerModule\b/m

/**
 * Finds the modules that a build tool collects from the manifests, to generate an entry point that loads them:
 *
 *     { "extensions": [{ "frontend": "lib/browser/editor-module", "backend": "lib/node/editor-module" }] }
 */
export function listedModules(project: Project, entries: readonly string[]): ModuleList[] {
  const listed = new Map<string, string[]>()
  const modules = project.filesMatching(DEFAULT_MODULE, entries)
  for (const [folder, paths] of groupBy(modules, (path) => project.packageOf(path).folder)) {
    const byStem = new Map(paths.map((path) => [stemOf(posix.relative(folder, path)), path]))
    const visit = (field: string, value: unknown): void => {
      const path = typeof value === 'string' ? byStem.get(stemOf(value)) : undefined
      if (path !== undefined) append(listed, field, path)
      if (typeof value !== 'object' || value === null) return
      for (const [name, inner] of Object.entries(value)) visit(Array.isArray(value) ? field : name, inner)
    }
    const manifest = parseJson(project.textOf(posix.join(folder, 'package.json'))) ?? {}
    for (const [field, value] of Object.entries(manifest)) if (!STANDARD_FIELD.test(field)) visit(field, value)
  }
  const lists = Array.from(listed, ([field, paths]): ModuleList => ({ field, listed: paths, builtIn: [] }))
  if (lists.length > 0) addBuiltInModules(project, lists, entries)
  return lists
}

/** A module in `src/node/` of a package that lists some goes with the list that has the most files in such a folder. */
function addBuiltInModules(project: Project, lists: readonly ModuleList[], entries: readonly string[]): void {
  const packageOf = (path: string): string => project.packageOf(path).folder
  const platformOf = (path: string): string =>
    posix.dirname(stemOf(posix.relative(packageOf(path), path))).split('/')[0] ?? ''
  const packages = new Set(lists.flatMap(({ listed }) => listed.map(packageOf)))
  for (const path of project.filesMatching(NAMED_MODULE, entries).filter((one) => packages.has(packageOf(one)))) {
    const likeness = ({ listed }: ModuleList): number =>
      listed.filter((one) => platformOf(one) === platformOf(path)).length
    const [nearest] = lists.filter((list) => likeness(list) > 0).sort((a, b) => likeness(b) - likeness(a))
    nearest?.builtIn.push(path)
  }
}

/** What a source file and the file that is built from it have in common. */
function stemOf(path: string): string {
  return path.replace(/^(\.\/)?((src|lib|dist|build|out)\/)*|(\/index)?\.[cm]?[jt]sx?$/g, '')
}

export function loadHostedModules(session: Session, lists: readonly ModuleList[]): void {
  const { project, evaluator } = session
  const exportedBy = (path: string, names?: readonly string[]): ContainerModule[] => {
    const file = project.module(path)
    if (!file) return []
    return (names ?? project.exportNames(file)).flatMap((name) => modulesIn(session, evaluator.exportOf(file, name)))
  }
  for (const { field, listed, builtIn } of lists) {
    const modules = listed.flatMap((path) => exportedBy(path, ['default']))
    const reason = `the entry point that loads the ${field} modules is generated, and may load others too`
    const host = loadIntoHost(session, modules, `the ${field} modules`, reason)
    const others = builtIn.flatMap((path) => exportedBy(path)).filter(({ isLoaded }) => !isLoaded)
    if (host) loadAll(session, others, host)
  }
  if (session.modules.every(({ isLoaded }) => isLoaded)) return

  const handedOver = session.modules.filter(({ isLoaded }) => !isLoaded)
  for (const [node, modules] of groupBy(handedOver, ({ handedOverAt }) => handedOverAt?.node)) {
    const call = node && modules[0].handedOverAt
    if (!call) continue
    const callee = excerpt('expression' in call.node ? { ...call, node: call.node.expression as typeof node } : call)
    loadIntoHost(
      session,
      modules,
      `the modules given to ${callee}`,
      `${callee} makes the container, and cannot be followed`,
    )
  }
  for (const path of session.loaded) {
    const info = project.packageOf(path)
    if (info.isPrivate || !project.entriesOf(info).includes(path)) continue
    const modules = exportedBy(path).filter(({ isLoaded }) => !isLoaded)
    loadIntoHost(session, modules, `the modules of ${info.name}`, `the users of ${info.name} make its container`)
  }
}

function modulesIn(session: Session, value: Value): ContainerModule[] {
  const items = value.kind === 'array' ? value.items : alternativesOf({ value })
  return items.flatMap((item) => session.library.moduleOf?.(item.value) ?? [])
}

function loadIntoHost(
  session: Session,
  modules: readonly ContainerModule[],
  name: string,
  reason: string,
): Container | undefined {
  const [first] = modules
  const host = first && session.presumed.host(name, first.site, reason)
  if (host) loadAll(session, modules, host)
  return host
}

function loadAll(session: Session, modules: readonly ContainerModule[], host: Container): void {
  for (const module of new Set(modules)) {
    // Which of them an application picks, and in what order, is not known.
    session.speculate(module.site, () => {
      module.load(host)
    })
  }
  session.runCallbacks()
}
