import type { Report } from '../report.js'
import type { Site } from './links.js'
import { fitSections } from './sections.js'
import { summarySections } from './summary-sections.js'
import { paragraphs } from './syntax.js'
import { renderCoverage, renderVerdict } from './verdict.js'

export interface SummaryOptions {
  readonly site: Site
  readonly maxBytes: number
  /** A sentence that tells where to find what did not fit. */
  readonly whereTheRestIs: string
  /** Markdown about the run itself, shown under the verdict. */
  readonly remarks: readonly string[]
}

/** The summary comment and the job summary: the verdict, the sections that fit, and what was checked. */
export function renderSummary(report: Report, { site, maxBytes, whereTheRestIs, remarks }: SummaryOptions): string {
  const top = paragraphs(renderVerdict(report), ...remarks)
  const bottom = renderCoverage(report, site)
  const room = maxBytes - Buffer.byteLength(paragraphs(top, ' ', bottom))
  return paragraphs(top, fitSections(summarySections(report, site), room, whereTheRestIs), bottom)
}

/** Whether the summary tells the author anything about their change. Old debt and old blind spots do not. */
export function hasNews({ findings, base }: Report): boolean {
  if (findings.some((finding) => finding.counts)) return true
  if (!base) return false
  return base.fixed + base.setChanges.length + base.addedIgnoreComments.length > 0 || base.changedConfig !== undefined
}
