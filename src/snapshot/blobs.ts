import { decode, MAX_FILE_BYTES, tooLarge } from './decode.js'
import { type Env, git, runGit } from './git.js'
import type { FileContent } from './snapshot.js'
import { UserError } from './user-error.js'

/** Reads any number of blobs through one `git cat-file --batch`, after a look at their sizes. */
export function readBlobs(repository: string, ids: readonly string[], env: Env): Map<string, FileContent> {
  const contents = new Map<string, FileContent>()
  const wanted: { id: string; size: number }[] = []
  for (const line of git(repository, ['cat-file', '--batch-check'], { env, input: asLines(ids) }).split('\n')) {
    const [id = '', type, size] = line.split(' ')
    if (type !== 'blob') contents.set(id, { ok: false, reason: 'git does not have its content' })
    else if (Number(size) > MAX_FILE_BYTES) contents.set(id, tooLarge(Number(size)))
    else wanted.push({ id, size: Number(size) })
  }

  const result = runGit(repository, ['cat-file', '--batch'], { env, input: asLines(wanted.map(({ id }) => id)) })
  if (!result.ok) throw new UserError(`git could not read the base's files: ${result.reason}`)
  let offset = 0
  for (const { id, size } of wanted) {
    const start = result.stdout.indexOf('\n', offset) + 1
    contents.set(id, decode(result.stdout.subarray(start, start + size)))
    offset = start + size + 1
  }
  return contents
}

function asLines(ids: readonly string[]): string {
  return ids.map((id) => `${id}\n`).join('')
}
