import { readPull, type PullClient } from '../github/client.js'
import { faultOf } from '../github/faults.js'
import type { WorkflowEvent } from './event.js'
import { log } from './log.js'

/** Whether breaking changes are only notices: on a push, where they are merged already, or by the label. */
export async function allowsBreaking(event: WorkflowEvent, label: string, client?: PullClient): Promise<boolean> {
  if (event.kind === 'push') return true
  if (label === '' || event.kind === 'other') return false
  const labels = (await liveLabels(client)) ?? (event.kind === 'pull' ? event.labels : [])
  const allowed = labels.some((name) => name.toLowerCase() === label.toLowerCase())
  if (allowed) log(`The label ${label} is set, so breaking changes to provider sets are notices.`)
  return allowed
}

/** A re-run keeps the payload of the first run, and a merge group's has no labels. */
async function liveLabels(client: PullClient | undefined): Promise<readonly string[] | undefined> {
  try {
    return client && (await readPull(client)).labels
  } catch (error) {
    const { kind, message } = faultOf(error)
    const remedy = kind === 'denied' ? ' Reading them needs `pull-requests: read`.' : ''
    log(`The pull request's labels could not be read (${message}), so only those in the event count.${remedy}`)
    return undefined
  }
}
