import type { Locate } from '../report/annotations.js'
import type { Checkout } from './checkout.js'

/** `removed` lines from `start` on give way to `added` others. With none removed, they come after `start`. */
interface Hunk {
  readonly start: number
  readonly removed: number
  readonly added: number
}

/** What became of a checked file in the head. */
interface Counterpart {
  readonly file: string
  readonly blobs: readonly [checked: string, head: string]
  hunks?: readonly Hunk[]
}

const RAW_ENTRY = /:\d+ \d+ (\w+) (\w+) (?:R\d+\0([^\0]+)\0([^\0]+)|(\w)\0([^\0]+))\0/g
const HUNK_HEADER = /^@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@/gm

/** Maps places in the test merge, which is what is checked, to the head commit, which is what GitHub annotates. */
export function headLocator(checkout: Checkout, head: string): Locate {
  if (checkout.head === head) return (at) => at
  checkout.obtainChangedFiles(checkout.obtain(head))
  const changed = changedFiles(checkout, head)

  return (at) => {
    if (!changed.has(at.file)) return at
    const counterpart = changed.get(at.file)
    if (!counterpart) return undefined
    const hunks = (counterpart.hunks ??= hunksBetween(checkout, counterpart.blobs))
    const line = lineAfter(hunks, at.line)
    if (line === undefined) return undefined
    const endLine = at.endLine === undefined ? undefined : lineAfter(hunks, at.endLine)
    const place = { file: counterpart.file, line, column: at.column }
    return at.endLine !== undefined && endLine === undefined ? place : { ...at, ...place, endLine }
  }
}

/** A file that the head lacks has an entry with no counterpart. */
function changedFiles(checkout: Checkout, head: string): Map<string, Counterpart | undefined> {
  const changed = new Map<string, Counterpart | undefined>()
  const raw = checkout.read('diff-tree', '-r', '-z', '--find-renames', checkout.head, head)
  for (const [, from = '', to = '', renamedFrom, renamedTo, status, file] of raw.matchAll(RAW_ENTRY)) {
    if (renamedFrom && renamedTo) changed.set(renamedFrom, { file: renamedTo, blobs: [from, to] })
    else if (file && status !== 'A') changed.set(file, status === 'D' ? undefined : { file, blobs: [from, to] })
  }
  return changed
}

function hunksBetween(checkout: Checkout, blobs: readonly string[]): Hunk[] {
  const options = ['--unified=0', '--inter-hunk-context=0', '--no-color', '--no-ext-diff', '--no-textconv']
  const patch = checkout.read('diff', ...options, '--text', '--ignore-cr-at-eol', ...blobs)
  return [...patch.matchAll(HUNK_HEADER)].map(([, start, removed = '1', added = '1']) => ({
    start: Number(start),
    removed: Number(removed),
    added: Number(added),
  }))
}

function lineAfter(hunks: readonly Hunk[], line: number): number | undefined {
  let shift = 0
  for (const { start, removed, added } of hunks) {
    if (line < start || (removed === 0 && line === start)) break
    if (line < start + removed) return undefined
    shift += added - removed
  }
  return line + shift
}
