import { UserError } from '../snapshot/user-error.js'
import { FetchError, type Checkout } from './checkout.js'
import type { PullEvent, PushEvent } from './event.js'
import type { Job } from './job.js'

interface Base {
  readonly commit: string
  /** How people know it. */
  readonly label: string
}

/** A base, or why there is rightly none. */
export type BaseChoice = Base | { readonly whyNone: string }

const OTHER_BASES = 'The input `base` names another base, and `base: none` checks without one.'

/** The commit to compare with, fetched if it is missing. One that is expected and cannot be had is an error. */
export function chooseBase(job: Job, given: string | undefined, checkout: Checkout | undefined): BaseChoice {
  const { event, eventCommit } = job
  if (given === 'none') return { whyNone: 'the input `base` is `none`' }
  if (given) return fetching(checkout, (git) => mergeBaseWith(namedCommit(given, git), given, git))
  switch (event.kind) {
    case 'pull':
      return fetching(checkout, (git) => pullBase(event, eventCommit, git))
    case 'queue':
      return fetching(checkout, (git) => ({ commit: git.obtain(event.baseCommit), label: "the merge group's parent" }))
    case 'push':
      return fetching(checkout, (git) => pushBase(event, git))
    case 'other':
      return { whyNone: `a ${event.name} event has none, and the input \`base\` is not set` }
  }
}

/** Adds the remedy to whatever goes wrong. */
function fetching(checkout: Checkout | undefined, choose: (checkout: Checkout) => BaseChoice): BaseChoice {
  if (!checkout) {
    throw new UserError(
      'the base commit cannot be had: there is no git repository. Run actions/checkout first, with git installed ' +
        '(without git it only downloads the files), or set `base: none`.',
    )
  }
  try {
    const choice = choose(checkout)
    if ('commit' in choice) checkout.obtainChangedFiles(choice.commit)
    return choice
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    const remedy =
      error instanceof FetchError ? 'Give the job `contents: read`, or check out with `fetch-depth: 0`. ' : ''
    throw new UserError(`the base commit cannot be had: ${error.message.replace(/\.$/, '')}. ${remedy}${OTHER_BASES}`)
  }
}

function pullBase(event: PullEvent, eventCommit: string, checkout: Checkout): Base {
  const [mergedInto, merged] = checkout.parentsOf(checkout.head)
  const isTestMerge = checkout.head !== event.head && (merged === event.head || checkout.head === eventCommit)
  if (isTestMerge && mergedInto) return { commit: checkout.obtain(mergedInto), label: event.baseBranch }
  return mergeBaseWith(checkout.obtain(baseBranchTip(event, eventCommit, checkout)), event.baseBranch, checkout)
}

/** The test merge knows the branch's tip better than the payload does, but GitHub does not keep old ones. */
function baseBranchTip(event: PullEvent, eventCommit: string, checkout: Checkout): string {
  if (event.name === 'pull_request_target') return event.baseCommit
  const [mergedInto, merged] = checkout.tryObtain(eventCommit) ? checkout.parentsOf(eventCommit) : []
  return mergedInto && merged === event.head ? mergedInto : event.baseCommit
}

function pushBase({ before, forced, trunk }: PushEvent, checkout: Checkout): BaseChoice {
  if (before && !forced) return { commit: checkout.obtain(before), label: 'the commit before the push' }
  // After a rebase, the old tip would blame this branch for all that the default branch gained meanwhile.
  if (trunk) {
    const tip = checkout.remoteCommit(trunk)
    const commit = tip && checkout.mergeBase(checkout.obtain(tip), checkout.head)
    return commit
      ? { commit, label: `the merge base with ${trunk}` }
      : { whyNone: `this ref shares no history with ${trunk}` }
  }
  if (!before) return { whyNone: 'this is the first push of the default branch' }
  return { commit: checkout.obtain(before), label: 'the commit that the force push replaced' }
}

function mergeBaseWith(commit: string, name: string, checkout: Checkout): Base {
  const mergeBase = checkout.mergeBase(commit, checkout.head)
  if (!mergeBase) throw new UserError(`HEAD shares no history with ${name}`)
  return { commit: mergeBase, label: `the merge base with ${name}` }
}

function namedCommit(name: string, checkout: Checkout): string {
  if (/^[0-9a-f]{40}(?:[0-9a-f]{24})?$/.test(name)) return checkout.obtain(name)
  const commit = /^HEAD[~^]/.test(name)
    ? checkout.resolveInHistory(name)
    : (checkout.resolve(name) ??
      checkout.resolve(`origin/${name}`) ??
      checkout.remoteCommit(name.replace(/^origin\//, '')))
  if (!commit) throw new UserError(`there is no branch, tag or commit named ${name}`)
  return checkout.obtain(commit)
}
