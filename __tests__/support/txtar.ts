import fs from 'node:fs'
import path from 'node:path'
import type { Files } from './repository.js'

export const CASES = path.join(import.meta.dirname, '../cases')

/** Reads a case, in the format that CONTRIBUTING.md describes. `name` is relative to the cases folder. */
export function readCase(name: string) {
  const [header = '', ...sections] = fs.readFileSync(path.join(CASES, name), 'utf8').split(/^-- (.+) --\n/m)
  const trees = { both: {}, base: {}, added: {} } as Record<'both' | 'base' | 'added', Record<string, string>>
  for (let index = 0; index < sections.length; index += 2) {
    const [, side = 'both', file = ''] = /^(?:(base|added):)?(.+)$/.exec(sections[index] ?? '') ?? []
    trees[side as keyof typeof trees][file] = sections[index + 1] ?? ''
  }
  const head = { ...trees.both, ...trees.added }
  const removed: Files = Object.fromEntries(Object.keys(trees.base).map((file) => [file, null]))
  const hasBase = Object.keys({ ...trees.base, ...trees.added }).length > 0
  return {
    head,
    commits: hasBase
      ? [
          { ...trees.both, ...trees.base },
          { ...removed, ...head },
        ]
      : [head],
    lines: (key: string) => [...header.matchAll(new RegExp(`^${key}: *(.+?) *$`, 'gm'))].map(([, value = '']) => value),
  }
}
