import { type Env, git, tryGit } from '../snapshot/git.js'
import { containingFolder, findGitRoot } from '../snapshot/open.js'
import { UserError } from '../snapshot/user-error.js'

/** The merge base of `ref` and HEAD, in the repository that holds `target`. */
export function mergeBaseWith(ref: string, target: string, env: Env): { commit: string; label: string } {
  const root = findGitRoot(containingFolder(target))
  if (root === undefined) throw new UserError(`--base needs a git repository, and ${target} is not in one`)
  const isShallow = git(root, ['rev-parse', '--is-shallow-repository'], { env }) === 'true'
  const commitOf = (name: string): string | undefined =>
    tryGit(root, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`], { env })

  const commit = commitOf(ref)
  const shared = commit && tryGit(root, ['merge-base', commit, 'HEAD'], { env })
  if (shared) return { commit: shared, label: shared === commit ? ref : `the merge base with ${ref}` }

  if (!commitOf('HEAD')) throw new UserError('--base needs a commit to compare with, and this branch has none yet')
  const remedy = isShallow ? '; this clone is shallow, so fetch more history (`git fetch --unshallow`)' : ''
  if (commit) throw new UserError(`--base ${ref} shares no history with HEAD${remedy}`)
  const remote = commitOf(`origin/${ref}`) ? `; did you mean origin/${ref}?` : remedy
  throw new UserError(`--base ${ref} is not a commit of this repository${remote}`)
}
