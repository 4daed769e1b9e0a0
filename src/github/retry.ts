import { setTimeout as sleep } from 'node:timers/promises'
import { faultOf } from './faults.js'

const BUDGET_SECONDS = 60
const BACKOFF_SECONDS = [1, 2, 4]

/**
 * Runs an operation, and again after a rate limit or an outage. The operation is told when an earlier try may have
 * been carried out though it failed, so that it can look before it posts a second time.
 */
export type Retry = <T>(operation: (mayHaveRun: boolean) => Promise<T>) => Promise<T>

/**
 * All operations share one minute for waits and failed tries. Octokit's retry and throttling plugins count tries for
 * each request, with no bound on the whole, and repeat a POST without looking.
 */
export function createRetry(onWait: (seconds: number, cause: string) => void): Retry {
  let secondsLeft = BUDGET_SECONDS
  let gaveUpOn: Error | undefined

  return async <T>(operation: (mayHaveRun: boolean) => Promise<T>): Promise<T> => {
    if (gaveUpOn) throw gaveUpOn
    for (let attempt = 0; ; attempt++) {
      const started = Date.now()
      try {
        return await operation(attempt > 0)
      } catch (error) {
        const fault = faultOf(error)
        if (!(error instanceof Error) || (fault.kind !== 'rate-limit' && fault.kind !== 'outage')) throw error
        const secondsLost = Math.floor((Date.now() - started) / 1000)
        secondsLeft -= secondsLost
        const backoff = BACKOFF_SECONDS[attempt]
        const wait = Math.max(fault.waitSeconds ?? 0, backoff ?? 0)
        if (wait + secondsLost > secondsLeft) gaveUpOn = error
        if (gaveUpOn || backoff === undefined) throw error
        secondsLeft -= wait
        onWait(wait, fault.message)
        await sleep(wait * 1000)
      }
    }
  }
}
