import { fileURLToPath } from 'node:url'
import { dirname } from 'node:path'
import type { Snapshot } from '../snapshot/snapshot.js'
import { Sources } from '../typescript/sources.js'
import type { AnalysisOptions, LanguageAnalysis } from '../wiring/analysis.js'
import type { Host } from '../wiring/host.js'
import { hasWiring, NO_USAGE } from './typescript-detection.js'
import type { createReader } from './typescript-reader.js'

type Reader = ReturnType<typeof createReader>

const NOTHING: LanguageAnalysis = {
  wirings: [],
  usage: NO_USAGE,
  files: 0,
  ignoreComments: [],
  unreadable: [],
  hasSymbol: () => false,
}

/** The compiler is loaded only for a tree whose text shows some wiring. */
export function createTypeScriptAnalyser(
  host: Host,
): (snapshot: Snapshot, options: AnalysisOptions) => Promise<LanguageAnalysis> {
  const sources = new Sources()
  let read: Reader | undefined
  return async (snapshot, options) => {
    if (!hasWiring(snapshot, sources, options)) return NOTHING
    host.progress('Reading TypeScript')
    read ??= await loadReader(sources)
    return read(snapshot, options)
  }
}

async function loadReader(sources: Sources): Promise<Reader> {
  // The compiler reads these two CommonJS variables as it loads, and an ES module bundle has neither.
  const file = fileURLToPath(import.meta.url)
  Object.assign(globalThis, { __filename: file, __dirname: dirname(file) })
  return (await import('./typescript-reader.js')).createReader(sources)
}
