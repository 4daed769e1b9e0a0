import type { Snapshot } from '../snapshot/snapshot.js'
import { isSourceFile, type Sources } from '../typescript/sources.js'
import type { AnalysisOptions } from '../wiring/analysis.js'

const FRAMEWORK = /['"](@nestjs\/(common|core)|inversify|tsyringe|typedi|(@fastify\/)?awilix|@kiyoshiro\/ts-wire)[/'"]/
const TS_WIRE_FILE = /(^|\/)wire(-generated)?\.ts$/
const TS_WIRE_OUTPUT = /^export default leaves\b/m
const INJECTOR_NAME = /(wir(e|ing)|inject|container|compos|provider|\bdi\b|\bgen(erated)?\b)[^/]*\.[cm]?ts$/i
/** With more than this, the front end of a Go repository is judged by its manifests and file names. */
const MOST_FILES_BESIDE_GO = 200

/** Whether the text shows a framework or a generated injector. This must stay far cheaper than loading the compiler. */
export function hasWiring(snapshot: Snapshot, sources: Sources, options: AnalysisOptions): boolean {
  const files = snapshot.files.filter(isSourceFile)
  if (files.some((file) => options.isGenerated(file))) return true
  const isNamed = (name: string) => (file: string) => file === name || file.endsWith(`/${name}`)
  const readsAll =
    files.length <= MOST_FILES_BESIDE_GO ||
    !snapshot.files.some(isNamed('go.mod')) ||
    snapshot.files.filter(isNamed('package.json')).some((file) => FRAMEWORK.test(sources.text(snapshot, file)))
  return files.some((file) => (readsAll || INJECTOR_NAME.test(file)) && showsWiring(file, sources.text(snapshot, file)))
}

function showsWiring(file: string, text: string): boolean {
  if (FRAMEWORK.test(text) || TS_WIRE_OUTPUT.test(text)) return true
  if (TS_WIRE_FILE.test(file) && /\bexport const providers\b/.test(text)) return true
  return text.includes('@generated') && constructsImportedClass(text)
}

function constructsImportedClass(text: string): boolean {
  const imports = text.match(/^import\s[^'"]*['"]/gm) ?? []
  const imported = new Set(imports.flatMap((statement) => statement.match(/[\w$]+/g) ?? []))
  return Array.from(text.matchAll(/\bnew ([\w$]+)/g)).some(([, name = '']) => imported.has(name))
}
