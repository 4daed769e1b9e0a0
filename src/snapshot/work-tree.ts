import fs from 'node:fs'
import path from 'node:path'
import { cached } from '../util/collections.js'
import { readBlobs } from './blobs.js'
import { entriesOf, readFromDisk, readUnlessLink, realPathWithin } from './disk.js'
import { listGitWorkTree, type ListingOptions } from './git-listing.js'
import { type Env, tryGit } from './git.js'
import { followLinks, type Listing, PathIndex } from './listing.js'
import { folderOf, inFolder } from './paths.js'
import type { FileContent, Snapshot } from './snapshot.js'

/** Room for nearly every source file. */
const SCRATCH_BYTES = 256 * 1024

/** The files on disk under `root`, which has no links in its own path. */
export class WorkTree implements Snapshot {
  readonly files: readonly string[]
  /**
   * Where each link to a folder of this tree leads. Like Go's `./...`, the list of files does not go through them,
   * so nothing is checked twice. An import does, and finds their files among the ignored ones.
   */
  readonly folderLinks = new Map<string, string>()
  onRead?: (path: string) => void
  private readonly index: PathIndex
  private readonly fileLinks = new Set<string>()
  private readonly scratch = Buffer.allocUnsafe(SCRATCH_BYTES)
  private readonly realFolders = new Map<string, string | undefined>()

  constructor(
    readonly root: string,
    readonly listing: Listing,
    readonly isIgnored: (path: string) => boolean,
    private readonly env: Env = {},
  ) {
    const omitted = new Set(listing.omitted)
    for (const link of listing.links.keys()) {
      const target = realPathWithin(root, link)
      if (!isFolder(path.join(root, link))) this.fileLinks.add(link)
      else if (target === undefined) omitted.add(link)
      else this.folderLinks.set(link, target)
    }
    this.index = new PathIndex([...listing.files.keys(), ...this.fileLinks], omitted)
    this.files = this.index.files
  }

  has(file: string): boolean {
    return this.listing.files.has(file) || this.fileLinks.has(file)
  }

  filesIn(folder: string): readonly string[] {
    return this.index.filesIn(folder)
  }

  read(file: string): FileContent {
    this.onRead?.(file)
    const blob = this.listing.onlyInGit.get(file)
    const stored = blob && readBlobs(path.join(this.root, blob.repository), [blob.id], this.env).get(blob.id)
    if (stored) return stored
    const plain = this.isInPlainFolder(file) ? readUnlessLink(`${this.root}/${file}`, this.scratch) : undefined
    if (plain) return plain
    const real = realPathWithin(this.root, file)
    if (real !== undefined && !this.listing.hidden.has(real)) return readFromDisk(`${this.root}/${real}`)
    const leaves = real === undefined && this.has(file)
    return { ok: false, reason: leaves ? 'it is a link that leaves the checked tree' : 'it does not exist' }
  }

  contentId(file: string): string {
    return `${this.listing.files.get(file) ?? 'disk'}:${file}`
  }

  isOmitted(file: string): boolean {
    return this.index.isOmitted(followLinks(this.folderLinks, file))
  }

  ignoredFilesIn(folder: string): readonly string[] {
    const real = followLinks(this.folderLinks, folder)
    if (this.realFolder(folder) !== real) return []
    return entriesOf(path.join(this.root, real))
      .filter((entry) => entry.isFile())
      .map((entry) => entry.name)
      .filter((name) => !this.has(inFolder(folder, name)) && !this.listing.hidden.has(inFolder(real, name)))
      .sort()
  }

  /** The index is not trusted with this, since a folder may have been swapped for a link. */
  private isInPlainFolder(file: string): boolean {
    const { files, hidden } = this.listing
    const folder = folderOf(file)
    return files.has(file) && !hidden.has(file) && this.realFolder(folder) === folder
  }

  private realFolder(folder: string): string | undefined {
    return cached(this.realFolders, folder, () => realPathWithin(this.root, folder))
  }
}

function isFolder(absolute: string): boolean {
  try {
    return fs.statSync(absolute).isDirectory()
  } catch {
    return false
  }
}

export function gitWorkTree(root: string, options: ListingOptions): WorkTree {
  const { env } = options
  const isIgnored = (file: string): boolean =>
    tryGit(root, ['check-ignore', '--stdin', '-z'], { env, input: `./${file}\0` }) !== undefined
  return new WorkTree(root, listGitWorkTree(root, options), isIgnored, env)
}

export async function plainWorkTree(root: string): Promise<WorkTree> {
  const { IgnoreFiles, listFolder } = await import('./folder-listing.js')
  const ignoreFiles = new IgnoreFiles(root)
  return new WorkTree(root, listFolder(root, ignoreFiles), (file) => ignoreFiles.ignores(file))
}
