import fs from 'node:fs'
import path from 'node:path'
import { renderJson } from '../report/json.js'
import type { Report } from '../report/report.js'
import { renderSarif } from '../report/sarif.js'
import { VERSION } from '../report/version.js'
import { snapshotPath } from '../snapshot/paths.js'
import { UserError } from '../snapshot/user-error.js'
import type { Inputs } from './inputs.js'

export function writeReportFiles(report: Report, { sarifFile, jsonFile }: Inputs, workspace: string): void {
  if (sarifFile) write('sarif-file', sarifFile, renderSarif(report, VERSION), workspace)
  if (jsonFile) write('json-file', jsonFile, renderJson(report), workspace)
}

/** The workflow may name any place, but a link that the checked code put in the way must not choose another. */
function write(input: string, given: string, text: string, workspace: string): void {
  const file = path.resolve(workspace, given)
  try {
    if (leavesByLink(path.dirname(file), workspace)) throw new Error('a link on its way leads out of the workspace')
    fs.mkdirSync(path.dirname(file), { recursive: true })
    if (fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) fs.unlinkSync(file)
    fs.writeFileSync(file, text)
  } catch (error) {
    throw new UserError(
      `the ${input} ${given} cannot be written: ${error instanceof Error ? error.message : String(error)}`,
    )
  }
}

function leavesByLink(folder: string, workspace: string): boolean {
  if (snapshotPath(workspace, folder) === undefined) return false
  if (!fs.existsSync(folder)) return leavesByLink(path.dirname(folder), workspace)
  return snapshotPath(fs.realpathSync(workspace), fs.realpathSync(folder)) === undefined
}
