import type { Location } from '../snapshot/snapshot.js'
import { byImportance } from './importance.js'
import { oneLine } from './plain-text.js'
import type { Finding, Report, Severity } from './report.js'

/** The runner shows this many annotations of each level for one step, and drops the file and line of the rest. */
export const ANNOTATIONS_PER_LEVEL = 10

const MAX_RELATED = 5
const MAX_MESSAGE_LENGTH = 4096

/** Where a checked place is in the commit that GitHub shows. Nothing, if that commit lacks the line. */
export type Locate = (at: Location) => Location | undefined

interface AnnotationOptions {
  readonly room: Readonly<Record<Severity, number>>
  readonly locate: Locate
}

const WHOLE_STEP: AnnotationOptions = {
  room: { error: ANNOTATIONS_PER_LEVEL, warning: ANNOTATIONS_PER_LEVEL, notice: ANNOTATIONS_PER_LEVEL },
  locate: (at) => at,
}

/** A line with a workflow command for each finding that counts and that there is room for, the most important first. */
export function renderAnnotations(report: Report, { room, locate }: AnnotationOptions = WHOLE_STEP): string {
  const left = { ...room }
  return report.findings
    .toSorted(byImportance)
    .filter((finding) => finding.counts && left[finding.severity]-- > 0)
    .map((finding) => `${commandFor(finding, locate)}\n`)
    .join('')
}

function commandFor(finding: Finding, locate: Locate): string {
  const at = locate(finding.at)
  const properties = Object.entries({ ...(at ? positionOf(at) : {}), title: `di-check: ${finding.rule}` })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escapeProperty(String(value))}`)
  const lines = [
    `${placeOf(at ?? finding.at)}: ${finding.message}`,
    finding.help,
    ...finding.related
      .slice(0, MAX_RELATED)
      .map((other) => `${placeOf(locate(other.at) ?? other.at)}: ${other.message}`),
  ]
  const message = lines.map(oneLine).join('\n').slice(0, MAX_MESSAGE_LENGTH)
  return `::${finding.severity} ${properties.join(',')}::${escapeMessage(message)}`
}

function positionOf({ file, line, column, endLine, endColumn }: Location): Record<string, string | number | undefined> {
  const spansLines = endLine !== undefined && endLine !== line
  return spansLines ? { file, line, endLine } : { file, line, col: column, endColumn }
}

function placeOf(at: Location): string {
  return `${at.file}:${at.line}`
}

function escapeMessage(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent)
}

function escapeProperty(text: string): string {
  return oneLine(text).replace(/[%:,]/g, encodeURIComponent)
}
