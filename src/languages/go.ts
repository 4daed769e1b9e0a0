import type { GoFramework } from '../frameworks/go.js'
import { ModuleCache } from '../go/modules/module-cache.js'
import { GoModules } from '../go/modules/modules.js'
import type { GoProgram } from '../go/packages/model.js'
import { TextCache } from '../go/packages/texts.js'
import { Workspace } from '../go/packages/workspace.js'
import type { Snapshot } from '../snapshot/snapshot.js'
import { readGoUsage } from '../usage/go/index.js'
import type { AnalysisOptions, LanguageAnalysis } from '../wiring/analysis.js'
import type { Host } from '../wiring/host.js'
import type { Wiring } from '../wiring/wiring.js'
import { readGoFiles } from './go-files.js'
import { goFrameworks } from './go-frameworks.js'
import { mergeWirings } from './merge-wirings.js'

/** One analyser serves the head and the base, which share its parsed files. */
export function createGoAnalyser(
  host: Host,
): (snapshot: Snapshot, options: AnalysisOptions) => Promise<LanguageAnalysis> {
  const texts = new TextCache()
  const moduleCache = new ModuleCache(host)
  return async (snapshot, options) => {
    const workspace = new Workspace(snapshot, new GoModules(snapshot, host, moduleCache), texts, options.path)
    const tagSets = options.tagSets.length > 0 ? options.tagSets : [[]]
    const views = (): GoProgram[] => tagSets.map((tags) => workspace.view({ tags }))
    host.progress('Reading Go wiring')
    const frameworks = (await goFrameworks(snapshot)).filter(
      ({ isLibrary }) => !isLibrary || workspace.textsImporting(isLibrary).length > 0,
    )
    let wirings = readWirings(frameworks, views(), options)
    while (workspace.downloadRequested()) wirings = readWirings(frameworks, views(), options)
    const programs = views()
    return {
      wirings,
      usage: readGoUsage({ program: workspace.view({ tags: tagSets[0] ?? [] }), options, wirings }),
      ...readGoFiles(workspace, tagSets, options.path),
      hasSymbol: (symbol) => programs.some((program) => hasSymbol(program, symbol)),
    }
  }
}

function readWirings(
  frameworks: readonly GoFramework[],
  programs: readonly GoProgram[],
  options: AnalysisOptions,
): Wiring[] {
  const wirings: Wiring[] = []
  for (const framework of frameworks) {
    const earlier = [...wirings]
    wirings.push(mergeWirings(programs.map((program) => framework.read({ program, options, earlier }))))
  }
  return wirings
}

function hasSymbol(program: GoProgram, symbol: string): boolean {
  const dot = symbol.lastIndexOf('.')
  const path = symbol.slice(0, dot)
  const owners = program.workspace.modules.all.filter((module) => `${path}/`.startsWith(`${module.path}/`))
  if (owners.length === 0) return true
  return owners.some((module) => {
    const folder = [module.folder, path.slice(module.path.length + 1)].filter(Boolean).join('/')
    const pkg = program.packageIn(folder)
    if (!pkg) return program.workspace.snapshot.isOmitted(folder)
    const object = pkg.lookup(symbol.slice(dot + 1))
    return object.kind !== 'unknown' || !object.undeclared
  })
}
