import { UserError } from '../snapshot/user-error.js'
import type { Checkout } from './checkout.js'
import type { PullEvent } from './event.js'

/**
 * The commit of the pull request that the checkout holds. It is the event's head, unless GitHub's test merge is of
 * another. Refuses a checkout that holds none, since checking the base branch would pass whatever the change did.
 */
export function checkedHead(event: PullEvent, eventCommit: string, checkout: Checkout | undefined): string {
  const isTarget = event.name === 'pull_request_target'
  const commit = checkout?.head ?? eventCommit
  const parents = checkout?.parentsOf(commit) ?? []
  if (commit === event.head || parents.includes(event.head)) return event.head
  if (commit === eventCommit && !isTarget) return parents[1] ?? event.head
  const isBaseBranch = commit === eventCommit || commit === event.baseCommit
  if (checkout && !isBaseBranch && holds(checkout, event.head)) return event.head

  const remedy = isTarget
    ? 'On pull_request_target the default checkout is the default branch: run di-check on `pull_request` instead'
    : 'Give actions/checkout no `ref`, or the head commit'
  throw new UserError(`the checkout does not hold the pull request's head, ${event.head.slice(0, 7)}. ${remedy}.`)
}

function holds(checkout: Checkout, commit: string): boolean {
  return checkout.tryObtain(commit) && checkout.mergeBase(commit, checkout.head) === commit
}
