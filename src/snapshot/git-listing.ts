import fs from 'node:fs'
import path from 'node:path'
import { type Env, git } from './git.js'
import { emptyListing, isInNodeModules, LINK_MODE, type Listing, SUBMODULE_MODE } from './listing.js'
import { inFolder } from './paths.js'

/** Lists a work tree as git sees it. Blob ids cost a look at each changed file, so they are optional. */
export function listGitWorkTree(root: string, env: Env, withBlobIds: boolean): Listing {
  const listing = emptyListing()
  const flags = ['-z', '-v', '--stage', '--cached', '--deleted', '--others', '--exclude-standard']
  if (withBlobIds) flags.push('--modified')

  const folders = ['']
  for (const folder of folders) {
    for (const line of git(path.join(root, folder), ['ls-files', ...flags], { env }).split('\0')) {
      if (line === '') continue
      const tag = line.charAt(0)
      const file = inFolder(folder, line.slice(tag === '?' ? 2 : line.indexOf('\t') + 1))
      if (isInNodeModules(file)) continue
      const isPlain = tag === 'H' && line.startsWith('100', 2)
      if (isPlain) listing.files.set(file, withBlobIds ? objectIdOf(line) : undefined)
      else if (line.startsWith(SUBMODULE_MODE, 2) && tag !== '?') addSubmodule(listing, root, file, line, folders)
      else addFromDisk(listing, root, file, line)
    }
  }
  return listing
}

function objectIdOf(line: string): string {
  return line.slice(9, line.indexOf(' ', 9))
}

function addSubmodule(listing: Listing, root: string, folder: string, line: string, pending: string[]): void {
  if (listing.submodules.has(folder)) return
  if (fs.existsSync(path.join(root, folder, '.git'))) {
    listing.submodules.set(folder, objectIdOf(line))
    pending.push(folder)
  } else {
    listing.omitted.add(folder)
  }
}

/** For entries that the index alone does not settle: untracked, changed, deleted, sparse, or links. */
function addFromDisk(listing: Listing, root: string, file: string, line: string): void {
  listing.files.delete(file)
  listing.links.delete(file)
  const stats = lstatOrUndefined(path.join(root, file))
  const isUnchangedLink = line.startsWith(`H ${LINK_MODE}`)
  if (stats?.isSymbolicLink()) listing.links.set(file, isUnchangedLink ? objectIdOf(line) : undefined)
  else if (stats?.isFile() && isUnchangedLink) listing.omitted.add(file)
  else if (stats?.isFile()) listing.files.set(file, undefined)
  else if (!stats && /^s/i.test(line)) listing.omitted.add(file)
}

function lstatOrUndefined(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file)
  } catch {
    return undefined
  }
}
