import type { DiagramEdge, DiagramNode } from './diagram.js'

/** What a picture must set apart. Each is shown in words too, so that none relies on colour. */
export type Mark = 'fault' | 'added' | 'removed' | 'swapped' | 'unknown'

export const MARK_COLOURS: Readonly<Record<Mark, string>> = {
  fault: '#e5534b',
  added: '#2da44e',
  removed: '#8c959f',
  swapped: '#bf8700',
  unknown: '#8c959f',
}

export function isFault({ severity }: { readonly severity: string }): boolean {
  return severity !== 'notice'
}

export function markOfNode({ kind, change, findings }: DiagramNode): Mark | undefined {
  if (change === 'removed') return change
  if (kind === 'missing' || findings.some(isFault)) return 'fault'
  return change ?? (kind === 'unknown' ? kind : undefined)
}

export function markOfEdge({ inCycle, change }: DiagramEdge): Mark | undefined {
  return change === 'removed' ? change : inCycle ? 'fault' : change
}

const CHANGE_WORDS = { added: '+ added', removed: '− removed', swapped: '⇄ swapped in' }

/** A node's text, line by line. */
export function captionOfNode({ label, kind, change, findings }: DiagramNode): string[] {
  if (kind === 'missing') return [label, change === 'removed' ? '− no longer missing' : '✖ missing']
  if (kind === 'unknown') return [label, '? unknown']
  const rules = [...new Set(findings.filter(isFault).map(({ rule }) => `✖ ${rule}`))]
  return [label, ...(change ? [CHANGE_WORDS[change]] : []), ...rules]
}

/** An edge's text. A plain one has none: the provider that it points to says enough. */
export function captionOfEdge({ label, optional, inCycle, change }: DiagramEdge): string {
  const sign = change && { added: '+', removed: '−' }[change]
  return [sign && `${sign} ${label}`, inCycle && '✖ cycle', optional && 'optional'].filter(Boolean).join(', ')
}
