import fs from 'node:fs'
import path from 'node:path'
import { decode, MAX_FILE_BYTES, tooLarge } from './decode.js'
import { snapshotPath } from './paths.js'
import type { FileContent } from './snapshot.js'

/** Reads a file by its absolute path, within the size limit. */
export function readFromDisk(file: string): FileContent {
  return readWithFlags(file, 0, undefined)
}

/**
 * Like `readFromDisk`, but undefined for a link. Where the system can refuse links, that saves a call for each file.
 * A file that fits in `scratch` is read through it, which saves asking for its size and allocating a buffer.
 */
export function readUnlessLink(file: string, scratch: Buffer): FileContent | undefined {
  const noFollow = (fs.constants as Partial<typeof fs.constants>).O_NOFOLLOW
  if (noFollow === undefined && lstatOrUndefined(file)?.isSymbolicLink()) return undefined
  const content = readWithFlags(file, noFollow ?? 0, scratch)
  return !content.ok && lstatOrUndefined(file)?.isSymbolicLink() ? undefined : content
}

function readWithFlags(file: string, flags: number, scratch: Buffer | undefined): FileContent {
  let descriptor: number | undefined
  try {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK | flags)
    const small = scratch && readIfFits(descriptor, scratch)
    if (small) return decode(small)
    const stats = fs.fstatSync(descriptor)
    if (!stats.isFile()) return { ok: false, reason: 'it is not a regular file' }
    if (stats.size > MAX_FILE_BYTES) return tooLarge(stats.size)
    return decode(fill(descriptor, Buffer.allocUnsafe(stats.size)))
  } catch (error) {
    return { ok: false, reason: `it cannot be opened (${(error as NodeJS.ErrnoException).code})` }
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor)
  }
}

/**
 * The whole file, if the buffer holds it. What may be no regular file is left to the caller: a folder or a pipe fails
 * to be read at an offset, and a device gives nothing or never ends.
 */
function readIfFits(descriptor: number, buffer: Buffer): Buffer | undefined {
  try {
    const bytes = fill(descriptor, buffer)
    return bytes.length > 0 && bytes.length < buffer.length ? bytes : undefined
  } catch {
    return undefined
  }
}

/** Reads from the start of the file until it ends or the buffer is full, and returns the part that was filled. */
function fill(descriptor: number, buffer: Buffer): Buffer {
  let filled = 0
  for (let count = 1; count > 0 && filled < buffer.length; filled += count) {
    count = fs.readSync(descriptor, buffer, filled, buffer.length - filled, filled)
  }
  return buffer.subarray(0, filled)
}

/** Where a path really leads, as a snapshot path. `undefined` if that is nowhere, outside `root` or inside `.git`. */
export function realPathWithin(root: string, file: string): string | undefined {
  try {
    const written = `${root}/${file}`
    const absolute = fs.realpathSync.native(path.join(root, file))
    // Most paths lead where they say, and then need no taking apart.
    const real = absolute === written ? file : snapshotPath(root, absolute)
    return real !== undefined && /(?:^|\/)\.git(?:\/|$)/i.test(real) ? undefined : real
  } catch {
    return undefined
  }
}

export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true })
  } catch {
    return []
  }
}

export function lstatOrUndefined(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file)
  } catch {
    return undefined
  }
}
