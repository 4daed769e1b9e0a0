import type { Location, Snapshot } from '../snapshot/snapshot.js'
import { oneLine } from './plain-text.js'

const MAX_WIDTH = 110
const LEAD_IN = 30

export interface Excerpt {
  readonly code: string
  /** Spaces, then carets under the place. */
  readonly marker: string
}

/** Cuts source lines for display. Findings come sorted by file, so it keeps only the last one that it read. */
export class Excerpts {
  private file?: string
  private lines: readonly string[] = []

  constructor(private readonly snapshot: Snapshot) {}

  at({ file, line, column, endLine = line, endColumn = column + 1 }: Location): Excerpt | undefined {
    if (file !== this.file) {
      const content = this.snapshot.read(file)
      this.file = file
      this.lines = content.ok ? content.text.split('\n') : []
    }
    const text = this.lines[line - 1]?.trimEnd()
    if (!text) return undefined
    const start = Math.min(column - 1, text.length)
    const indent = text.length - text.trimStart().length
    const from = Math.min(start, start - indent > MAX_WIDTH - LEAD_IN ? start - LEAD_IN : indent)
    const to = Math.min(text.length, from + MAX_WIDTH)
    const before = (from > indent ? '…' : '') + oneLine(text.slice(from, start))
    const width = Math.min(to, endLine === line ? endColumn - 1 : to) - start
    return {
      code: oneLine(before + text.slice(start, to) + (to < text.length ? '…' : '')),
      marker: ' '.repeat(before.length) + '^'.repeat(Math.max(1, width)),
    }
  }
}
