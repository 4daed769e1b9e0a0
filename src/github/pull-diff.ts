import type { PullClient } from './client.js'

export interface DiffLine {
  readonly change: 'added' | 'deleted' | 'context'
  /** In the old file for a deleted line, else in the new one. */
  readonly line: number
  readonly text: string
  /** Which hunk of the file it is in. A comment cannot span two. */
  readonly hunk: number
}

export interface FileDiff {
  readonly path: string
  readonly previousPath?: string
  /** The lines that take comments. None for a file that is binary, only renamed or too large. */
  readonly lines: readonly DiffLine[]
}

/** By the file's new name. GitHub lists at most 3,000, so this places comments and never decides a verdict. */
export type PullDiff = ReadonlyMap<string, FileDiff>

export async function readPullDiff({ octokit, retry, repository, number }: PullClient): Promise<PullDiff> {
  const files = await retry(() =>
    octokit.paginate(octokit.rest.pulls.listFiles, { ...repository, pull_number: number, per_page: 100 }),
  )
  return new Map(
    files.map(({ filename, previous_filename, patch }) => [
      filename,
      { path: filename, previousPath: previous_filename, lines: patchLines(patch ?? '') },
    ]),
  )
}

function patchLines(patch: string): DiffLine[] {
  const lines: DiffLine[] = []
  let [hunk, oldLine, newLine] = [0, 0, 0]
  for (const row of patch.split('\n')) {
    const header = /^@@ -(\d+)(?:,\d+)? \+(\d+)/.exec(row)
    const text = row.slice(1)
    if (header) [hunk, oldLine, newLine] = [hunk + 1, Number(header[1]), Number(header[2])]
    else if (row.startsWith('+')) lines.push({ change: 'added', line: newLine++, text, hunk })
    else if (row.startsWith('-')) lines.push({ change: 'deleted', line: oldLine++, text, hunk })
    else if (row.startsWith(' ')) {
      lines.push({ change: 'context', line: newLine++, text, hunk })
      oldLine++
    }
  }
  return lines
}
