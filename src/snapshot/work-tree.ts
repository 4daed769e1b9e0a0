import fs from 'node:fs'
import path from 'node:path'
import { entriesOf, readFromDisk, realPathWithin } from './disk.js'
import { listGitWorkTree } from './git-listing.js'
import { type Env, tryGit } from './git.js'
import { type Listing, PathIndex } from './listing.js'
import { inFolder } from './paths.js'
import type { FileContent, Snapshot } from './snapshot.js'

/** The files on disk under `root`, which has no links in its own path. */
export class WorkTree implements Snapshot {
  readonly files: readonly string[]
  onRead?: (path: string) => void
  private readonly index: PathIndex
  private readonly fileLinks = new Set<string>()

  constructor(
    readonly root: string,
    readonly listing: Listing,
    readonly isIgnored: (path: string) => boolean,
  ) {
    const omitted = new Set(listing.omitted)
    for (const link of listing.links.keys()) {
      if (isFolder(path.join(root, link))) omitted.add(link)
      else this.fileLinks.add(link)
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
    const real = this.listing.files.has(file) ? file : realPathWithin(this.root, file)
    if (real !== undefined) return readFromDisk(`${this.root}/${real}`)
    return { ok: false, reason: this.has(file) ? 'it is a link that leaves the checked tree' : 'it does not exist' }
  }

  contentId(file: string): string {
    return `${this.listing.files.get(file) ?? 'disk'}:${file}`
  }

  isOmitted(file: string): boolean {
    return this.index.isOmitted(file)
  }

  ignoredFilesIn(folder: string): readonly string[] {
    if (realPathWithin(this.root, folder) !== folder) return []
    return entriesOf(path.join(this.root, folder))
      .filter((entry) => entry.isFile() && !this.has(inFolder(folder, entry.name)))
      .map((entry) => entry.name)
      .sort()
  }
}

function isFolder(absolute: string): boolean {
  try {
    return fs.statSync(absolute).isDirectory()
  } catch {
    return false
  }
}

export function gitWorkTree(root: string, env: Env, withBlobIds: boolean): WorkTree {
  const isIgnored = (file: string): boolean =>
    tryGit(root, ['check-ignore', '--stdin', '-z'], { env, input: `./${file}\0` }) !== undefined
  return new WorkTree(root, listGitWorkTree(root, env, withBlobIds), isIgnored)
}

export async function plainWorkTree(root: string): Promise<WorkTree> {
  const { IgnoreFiles, listFolder } = await import('./folder-listing.js')
  const ignoreFiles = new IgnoreFiles(root)
  return new WorkTree(root, listFolder(root, ignoreFiles), (file) => ignoreFiles.ignores(file))
}
