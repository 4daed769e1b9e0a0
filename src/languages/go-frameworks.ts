import type { GoFramework } from '../frameworks/go.js'
import { loadTaskw } from '../frameworks/taskw/index.js'
import { wireFramework } from '../frameworks/wire/index.js'
import type { GoWorkspace } from '../go/packages/model.js'

/** Each adapter, with its library's import paths. It is loaded only for a tree that imports one. */
const CONTAINERS: readonly (readonly [library: RegExp, load: () => Promise<GoFramework>])[] = [
  [/^go\.uber\.org\/fx\b/, async () => (await import('../frameworks/fx/index.js')).fxFramework],
  [/^go\.uber\.org\/dig$/, async () => (await import('../frameworks/dig/index.js')).digFramework],
  [/^github\.com\/samber\/do(\/v2)?$/, async () => (await import('../frameworks/do/index.js')).doFramework],
  [/^github\.com\/Fs02\/wire$/, async () => (await import('../frameworks/fs02-wire/index.js')).fs02WireFramework],
  [
    /^github\.com\/go-autowire\/autowire\b/,
    async () => (await import('../frameworks/autowire/index.js')).autowireFramework,
  ],
  [
    /^github\.com\/asteinba\/inject$/,
    async () => (await import('../frameworks/asteinba-inject/index.js')).asteinbaInjectFramework,
  ],
  [/^github\.com\/roy2220\/depinj$/, async () => (await import('../frameworks/depinj/index.js')).depinjFramework],
  [
    /^github\.com\/facebook(go|archive)\/inject$/,
    async () => (await import('../frameworks/facebook-inject/index.js')).facebookInjectFramework,
  ],
]

/** In the order in which they run: each sees what those before it found. */
export async function goFrameworks(workspace: GoWorkspace): Promise<readonly GoFramework[]> {
  const used = CONTAINERS.filter(([library]) => workspace.textsImporting((path) => library.test(path)).length > 0)
  return [await loadTaskw(workspace.snapshot), wireFramework, ...(await Promise.all(used.map(([, load]) => load())))]
}
