import { asteinbaInjectFramework } from '../frameworks/asteinba-inject/index.js'
import { autowireFramework } from '../frameworks/autowire/index.js'
import { depinjFramework } from '../frameworks/depinj/index.js'
import { digFramework } from '../frameworks/dig/index.js'
import { doFramework } from '../frameworks/do/index.js'
import { facebookInjectFramework } from '../frameworks/facebook-inject/index.js'
import { fs02WireFramework } from '../frameworks/fs02-wire/index.js'
import { fxFramework } from '../frameworks/fx/index.js'
import type { GoFramework } from '../frameworks/go.js'
import { loadTaskw } from '../frameworks/taskw/index.js'
import { wireFramework } from '../frameworks/wire/index.js'
import type { Snapshot } from '../snapshot/snapshot.js'

/** In the order in which they run: each sees what those before it found. */
export async function goFrameworks(snapshot: Snapshot): Promise<readonly GoFramework[]> {
  return [
    await loadTaskw(snapshot),
    wireFramework,
    fxFramework,
    digFramework,
    doFramework,
    fs02WireFramework,
    autowireFramework,
    asteinbaInjectFramework,
    depinjFramework,
    facebookInjectFramework,
  ]
}
