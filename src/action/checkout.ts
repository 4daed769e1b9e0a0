import { git, runGit, tryGit, type Env } from '../snapshot/git.js'
import { UserError } from '../snapshot/user-error.js'
import { withGitToken } from './git-env.js'

const FETCH = ['fetch', '--quiet', '--no-tags', '--no-recurse-submodules', '--no-write-fetch-head', '--no-auto-gc']
const NETWORK_TIMEOUT_MS = 600_000
const NETWORK_TRIES = 2

/** The last is git's own number for "all of it". */
const DEPTHS = [16, 256, 4096, 2 ** 31 - 1]

/** The server did not give what git asked of it. */
export class FetchError extends UserError {}

interface Access {
  readonly env: Env
  readonly serverUrl: string
  readonly token?: string
}

/** The job's clone. It gains the objects that are asked for; its refs, index and work tree are never changed. */
export class Checkout {
  readonly head: string

  constructor(
    private readonly root: string,
    private readonly access: Access,
  ) {
    this.head = this.read('rev-parse', '--verify', 'HEAD^{commit}')
  }

  read(...args: string[]): string {
    return git(this.root, args, this.access)
  }

  /** The commit that a name means here, without asking the server. */
  resolve(name: string): string | undefined {
    return this.tryRead('rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`)
  }

  /** Read from the commit itself, since in a shallow clone git's other commands hide them. */
  parentsOf(commit: string): string[] {
    const [header = ''] = this.read('cat-file', 'commit', commit).split('\n\n')
    return header.match(/(?<=^parent )[0-9a-f]+$/gm) ?? []
  }

  /** Makes sure that a commit is here. A depth would make a full clone shallow, so only a shallow one is given it. */
  obtain(commit: string): string {
    if (!this.has(commit)) this.online([...FETCH, ...(this.isShallow() ? ['--depth=1'] : []), 'origin', commit])
    return commit
  }

  tryObtain(commit: string): boolean {
    try {
      return this.obtain(commit) === commit
    } catch (error) {
      if (error instanceof FetchError) return false
      throw error
    }
  }

  /** The id that a branch, or else a tag, has on the server. */
  remoteCommit(name: string): string | undefined {
    const refs = name.startsWith('refs/')
      ? [`${name}^{}`, name]
      : [`refs/heads/${name}`, `refs/tags/${name}^{}`, `refs/tags/${name}`]
    const rows = this.online(['ls-remote', 'origin', ...refs]).split('\n')
    return refs.flatMap((ref) => rows.filter((row) => row.endsWith(`\t${ref}`)))[0]?.split('\t')[0]
  }

  /** Nothing if the two histories are unrelated. Deepens a shallow clone only until the answer is certain. */
  mergeBase(a: string, b: string): string | undefined {
    for (const depth of DEPTHS) {
      // Behind the cut-off end of either side's own history there could be a nearer common ancestor.
      const ends = this.read('rev-list', '--max-parents=0', `${a}...${b}`).split('\n').filter(Boolean)
      const cutOff = ends.filter((commit) => this.parentsOf(commit).length > 0)
      if (cutOff.length === 0) break
      this.online([...FETCH, `--depth=${depth}`, 'origin', ...cutOff])
    }
    return this.tryRead('merge-base', a, b)
  }

  /** Fetches history behind HEAD until a name such as `HEAD~3` means something. */
  resolveInHistory(name: string): string | undefined {
    for (const depth of DEPTHS) {
      if (this.resolve(name) || !this.isShallow()) break
      this.online([...FETCH, `--depth=${depth}`, 'origin', this.head])
    }
    return this.resolve(name)
  }

  /** A partial clone would fetch these files one by one, and with no token. A diff fetches them in one request. */
  obtainChangedFiles(commit: string): void {
    const isPartial = this.tryRead('config', '--bool', 'remote.origin.promisor') === 'true'
    if (isPartial) this.online(['diff', '--shortstat', '--no-ext-diff', '--no-textconv', commit, this.head])
  }

  private has(commit: string): boolean {
    // `--missing` stops a partial clone from fetching the commit, with all its history, just to answer.
    return this.tryRead('rev-list', '--missing=allow-any', '--no-walk', `${commit}^{commit}`) !== undefined
  }

  private isShallow(): boolean {
    return this.read('rev-parse', '--is-shallow-repository') === 'true'
  }

  private tryRead(...args: string[]): string | undefined {
    return tryGit(this.root, args, this.access)
  }

  private online(args: readonly string[]): string {
    const options = { env: this.envWithCredentials(), timeoutMs: NETWORK_TIMEOUT_MS }
    for (let tries = 1; ; tries++) {
      const result = runGit(this.root, args, options)
      if (result.ok) return result.stdout.toString()
      if (tries < NETWORK_TRIES) continue
      const { token } = this.access
      throw new FetchError(`git ${args[0]} failed: ${token ? result.reason.replaceAll(token, '***') : result.reason}`)
    }
  }

  /** Credentials that the checkout step left are used as they are: GitHub refuses a request that has two. */
  private envWithCredentials(): Env {
    const { env, serverUrl, token } = this.access
    const persisted = this.tryRead('config', '--get-urlmatch', 'http.extraheader', `${serverUrl}/`) ?? ''
    return token === undefined || /^authorization:/i.test(persisted) ? env : withGitToken(env, serverUrl, token)
  }
}
