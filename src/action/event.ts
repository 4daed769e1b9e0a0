import * as z from 'zod'
import { UserError } from '../snapshot/user-error.js'

export interface PullEvent {
  readonly kind: 'pull'
  readonly name: string
  readonly pull: number
  readonly head: string
  readonly baseBranch: string
  /** Can lag behind the commit that the test merge was made on. */
  readonly baseCommit: string
  readonly labels: readonly string[]
}

export interface PushEvent {
  readonly kind: 'push'
  /** Absent for a new branch or tag. */
  readonly before?: string
  readonly forced: boolean
  readonly deleted: boolean
  /** The default branch, if the push is to any other ref. */
  readonly trunk?: string
}

interface QueueEvent {
  readonly kind: 'queue'
  readonly baseCommit: string
  readonly pull?: number
}

export type WorkflowEvent = PullEvent | PushEvent | QueueEvent | { readonly kind: 'other'; readonly name: string }

const CommitId = z.string().regex(/^[0-9a-f]{40}(?:[0-9a-f]{24})?$/)
const NO_COMMIT = /^0+$/
const QUEUED_PULL = /\/pr-(\d+)-[0-9a-f]+$/

const PullPayload = z.object({
  pull_request: z.object({
    number: z.number(),
    head: z.object({ sha: CommitId }),
    base: z.object({ sha: CommitId, ref: z.string().default('the base branch') }),
    labels: z.array(z.object({ name: z.string() })).default([]),
  }),
})

const QueuePayload = z.object({ merge_group: z.object({ base_sha: CommitId, head_ref: z.string().default('') }) })

const PushPayload = z.object({
  ref: z.string().optional(),
  before: CommitId,
  forced: z.boolean().default(false),
  deleted: z.boolean().default(false),
  repository: z.object({ default_branch: z.string().optional() }).optional(),
})

export function parseEvent(name: string, payload: unknown): WorkflowEvent {
  const read = <T>(schema: z.ZodType<T>): T => {
    const parsed = schema.safeParse(payload)
    if (parsed.success) return parsed.data
    throw new UserError(`the ${name} event has no valid ${parsed.error.issues[0]?.path.join('.')}`)
  }

  if (name.startsWith('pull_request')) {
    const { number, head, base, labels } = read(PullPayload).pull_request
    const names = labels.map((label) => label.name)
    return {
      kind: 'pull',
      name,
      pull: number,
      head: head.sha,
      baseBranch: base.ref,
      baseCommit: base.sha,
      labels: names,
    }
  }
  if (name === 'merge_group') {
    const { base_sha, head_ref } = read(QueuePayload).merge_group
    return { kind: 'queue', baseCommit: base_sha, pull: Number(QUEUED_PULL.exec(head_ref)?.[1]) || undefined }
  }
  if (name === 'push') {
    const { ref, before, forced, deleted, repository } = read(PushPayload)
    const trunk = ref === `refs/heads/${repository?.default_branch}` ? undefined : repository?.default_branch
    return { kind: 'push', before: NO_COMMIT.test(before) ? undefined : before, forced, deleted, trunk }
  }
  return { kind: 'other', name }
}
