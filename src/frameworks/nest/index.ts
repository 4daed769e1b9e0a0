import type { TypeScriptAdapter } from '../typescript.js'
import { COMMON, CORE } from './libraries/official.js'
import { ModuleReader } from './modules.js'
import { Reader } from './reader.js'
import { RootReader } from './roots.js'
import { readSets } from './sets.js'

export const nestAdapter: TypeScriptAdapter = {
  packages: [COMMON, CORE],
  read(context) {
    const reader = new Reader(context)
    const modules = new ModuleReader(reader)
    const roots = new RootReader(reader, modules).read()
    const sets = readSets(reader, modules, context.options)
    return { roots, sets, fragments: sets }
  },
}
