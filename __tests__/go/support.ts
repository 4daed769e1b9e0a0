import { GoModules } from '../../src/go/modules/modules.js'
import type { GoProgram } from '../../src/go/packages/model.js'
import { TextCache } from '../../src/go/packages/texts.js'
import { Workspace } from '../../src/go/packages/workspace.js'
import { plainWorkTree } from '../../src/snapshot/work-tree.js'
import { tempFolder, writeFiles, type Files } from '../support/repository.js'

/** A view of these files, in the module `example.com/app` unless they have a go.mod, with no module cache. */
export async function programOf(files: Files, view: { tags?: string[]; tests?: boolean } = {}): Promise<GoProgram> {
  const folder = writeFiles(tempFolder(), { 'go.mod': 'module example.com/app\n\ngo 1.24\n', ...files })
  const snapshot = await plainWorkTree(folder)
  const modules = new GoModules(snapshot, { env: {}, offline: true, progress: () => undefined })
  return new Workspace(snapshot, modules, new TextCache(), '').view({ tags: [], ...view })
}
