import { digFramework } from '../frameworks/dig/index.js'
import { doFramework } from '../frameworks/do/index.js'
import { fxFramework } from '../frameworks/fx/index.js'
import type { GoFramework } from '../frameworks/go.js'
import { loadTaskw } from '../frameworks/taskw/index.js'
import { wireFramework } from '../frameworks/wire/index.js'
import type { Snapshot } from '../snapshot/snapshot.js'

/** In the order in which they run: each sees what those before it found. */
export async function goFrameworks(snapshot: Snapshot): Promise<readonly GoFramework[]> {
  return [await loadTaskw(snapshot), wireFramework, fxFramework, digFramework, doFramework]
}
