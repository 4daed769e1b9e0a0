import type { GoProgram } from '../../go/packages/model.js'
import type { Wiring } from '../../wiring/wiring.js'
import type { GoContext, GoFramework } from '../go.js'
import { checkTarget, orphaned, type TargetResult } from './check-target.js'
import { readProviderSets } from './provider-sets.js'
import { INJECTOR_TAG, WireLibrary } from './read/library.js'
import { SetReader } from './read/sets.js'
import { findTargets } from './read/targets.js'
import { Upstream } from './upstream.js'

/** It runs whether or not anything imports Wire, since an orphaned output does not. */
export const wireFramework: GoFramework = { read }

function read({ program, options, earlier }: GoContext): Wiring {
  const { workspace } = program
  const library = new WireLibrary(workspace)
  const targets = findTargets(program, library, options.tagSets.length > 0)
  if (targets.length === 0 && library.users.length === 0) return { roots: [] }

  const reader = new SetReader(library)
  const upstream = new Upstream(earlier, workspace.snapshot)
  const viewWith = (tags: readonly string[]): GoProgram => workspace.view({ tags: [...tags, INJECTOR_TAG] })
  const results = targets.map((target): TargetResult => {
    const pkg = viewWith(target.tags).packageIn(target.folder)
    if (pkg) return checkTarget(target, pkg, reader, upstream)
    return { included: [], ...(target.output ? orphaned(target.output) : { roots: [] }) }
  })
  const usedIds = new Set(results.flatMap(({ included }) => included.map(({ id }) => id)))
  return {
    roots: results.flatMap(({ roots }) => roots),
    problems: results.flatMap(({ problems = [] }) => problems),
    rewrites: results.flatMap(({ rewrites = [] }) => rewrites),
    ...readProviderSets(viewWith(targets[0]?.tags ?? program.tags), reader, usedIds, upstream),
  }
}
