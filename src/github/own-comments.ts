import type { PullClient } from './client.js'
import { faultOf } from './faults.js'
import { readMarker, type Marker } from './markers.js'

const DEFAULT_TOKEN_LOGIN = 'github-actions[bot]'

interface Comment {
  readonly body?: string
  readonly user: Author | null
}

interface Author {
  readonly login: string
  readonly type: string
}

export interface Own<C> {
  readonly comment: C
  readonly marker: Marker
  /** The body, less its marker. */
  readonly text: string
}

/** The comments that this scope of di-check wrote. Anyone can paste a marker, so the author must be ours too. */
export async function ownComments<C extends Comment>(
  client: PullClient,
  scope: string,
  comments: readonly C[],
): Promise<Own<C>[]> {
  const loginByType = new Map<string, string | undefined>()
  const isOurs = async ({ login, type }: Author): Promise<boolean> => {
    if (login === DEFAULT_TOKEN_LOGIN) return true
    if (!loginByType.has(type)) loginByType.set(type, await tokenLogin(client, type))
    return loginByType.get(type) === login
  }

  const own: Own<C>[] = []
  for (const comment of comments) {
    const read = readMarker(comment.body ?? '')
    if (read?.marker.scope === scope && comment.user && (await isOurs(comment.user))) own.push({ comment, ...read })
  }
  return own
}

/** Who the token is, if it is of that type. REST tells this only to a person's token, and GraphQL also to an App's. */
async function tokenLogin({ octokit }: PullClient, type: string): Promise<string | undefined> {
  try {
    if (type !== 'Bot') return (await octokit.rest.users.getAuthenticated()).data.login
    return (await octokit.graphql<{ viewer: { login: string } }>('query { viewer { login } }')).viewer.login
  } catch (error) {
    const { kind } = faultOf(error)
    if (kind === 'outage' || kind === 'rate-limit') throw error
    return undefined
  }
}

/** Waits for a change to a comment, which someone else, or an earlier try, may have deleted meanwhile. */
export async function unlessGone(request: Promise<unknown>): Promise<void> {
  try {
    await request
  } catch (error) {
    if (faultOf(error).status !== 404) throw error
  }
}
