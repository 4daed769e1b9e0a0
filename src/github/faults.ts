import * as z from 'zod'

export interface Fault {
  /** `denied`: the token may not do this. `refused`: GitHub found the request invalid. */
  readonly kind: 'denied' | 'refused' | 'rate-limit' | 'outage' | 'other'
  readonly message: string
  readonly status?: number
  /** How long GitHub asks to be left alone. */
  readonly waitSeconds?: number
}

const SECONDARY_LIMIT_SECONDS = 60
const MAX_MESSAGE_LENGTH = 200

const RequestError = z.object({
  status: z.number(),
  response: z.object({ headers: z.record(z.string(), z.unknown()) }).optional(),
})

/** What a failed request means. A 403 is either "no permission" or "slow down", and only its details tell which. */
export function faultOf(error: unknown): Fault {
  const text = (error instanceof Error ? error.message : String(error)).slice(0, MAX_MESSAGE_LENGTH)
  const parsed = RequestError.safeParse(error)
  if (!parsed.success) return { kind: 'other', message: text }
  const { status, response } = parsed.data
  if (!response) return { kind: 'outage', message: `no answer: ${text}` }

  const fault = { status, message: `HTTP ${status}: ${text}` }
  if (status >= 500) return { ...fault, kind: 'outage' }
  const waitSeconds = status === 403 || status === 429 ? rateLimitWait(status, response.headers, text) : undefined
  if (waitSeconds !== undefined) return { ...fault, kind: 'rate-limit', waitSeconds }
  if (status === 403 || status === 404) return { ...fault, kind: 'denied' }
  return { ...fault, kind: status === 422 ? 'refused' : 'other' }
}

function rateLimitWait(status: number, headers: Record<string, unknown>, text: string): number | undefined {
  const retryAfter = Number(headers['retry-after'])
  if (Number.isFinite(retryAfter)) return retryAfter
  const reset = Number(headers['x-ratelimit-reset'])
  if (headers['x-ratelimit-remaining'] === '0' && Number.isFinite(reset)) return Math.ceil(reset - Date.now() / 1000)
  return status === 429 || /rate limit/i.test(text) ? SECONDARY_LIMIT_SECONDS : undefined
}
