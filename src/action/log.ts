import * as core from '@actions/core'
import { oneLine } from '../report/plain-text.js'
import type { Severity } from '../report/report.js'

/** Every ordinary line goes through here, as the runner obeys commands anywhere in the log. */
export function log(line: string): void {
  core.info(oneLine(line))
}

/** An annotation about the run itself. */
export function announce(severity: Severity, message: string): void {
  core[severity](oneLine(message), { title: 'di-check' })
}
