import type { PullClient } from './client.js'
import { withMarker } from './markers.js'
import { ownComments, unlessGone } from './own-comments.js'

interface SummaryComment {
  readonly scope: string
  readonly text: string
  /** Whether it is worth a notification. If not, it only replaces an earlier summary. */
  readonly hasNews: boolean
}

/** Leaves the pull request with one summary for this scope. Each try starts by looking, so none posts a second. */
export async function syncSummaryComment(client: PullClient, { scope, text, hasNews }: SummaryComment): Promise<void> {
  const { octokit, retry, repository } = client
  const { issues } = octokit.rest
  const issue = { ...repository, issue_number: client.number }
  const body = withMarker({ kind: 'summary', scope }, text)

  await retry(async () => {
    const comments = await octokit.paginate(issues.listComments, { ...issue, per_page: 100 })
    const [summary, ...extras] = await ownComments(client, scope, comments)
    if (!summary) {
      if (hasNews) await issues.createComment({ ...issue, body })
      return
    }
    if (summary.text !== text) await issues.updateComment({ ...repository, comment_id: summary.comment.id, body })
    // Two runs at one moment can each have posted one.
    for (const { comment } of extras) await unlessGone(issues.deleteComment({ ...repository, comment_id: comment.id }))
  })
}
