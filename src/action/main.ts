import * as core from '@actions/core'
import { EXIT } from '../check/exit-status.js'
import { UserError } from '../snapshot/user-error.js'
import { log } from './log.js'
import { showFailure } from './results.js'
import { checkAndPublish } from './run.js'

export async function runAction(): Promise<void> {
  // Set first, so that no way of stopping early is a pass.
  process.exitCode = EXIT.couldNotRun
  try {
    process.exitCode = EXIT[await checkAndPublish(process.env, process.cwd())]
  } catch (error) {
    if (core.isDebug() && error instanceof Error) error.stack?.split('\n').forEach(log)
    await showFailure(causeOf(error))
  }
}

function causeOf(error: unknown): string {
  if (error instanceof UserError) return error.message
  return `${String(error)}. This is a fault in di-check. Re-run with debug logging for the stack trace.`
}
