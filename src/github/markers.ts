import { createHash } from 'node:crypto'

/**
 * The hidden first line by which di-check knows its own comments. Open pull requests outlive a release, so this is a
 * stored format: every later release must go on reading `v1`, and must keep the way that `markerId` is fed.
 */
export type Marker =
  | { readonly kind: 'summary'; readonly scope: string }
  | { readonly kind: 'finding' | 'fixed'; readonly scope: string; readonly id: string }

const MARKER = /^<!-- di-check:v1 (summary|finding|fixed) scope=([0-9a-f]+)(?: id=([0-9a-f]+))? -->(?:\r?\n|$)/

export function withMarker(marker: Marker, body: string): string {
  const id = marker.kind === 'summary' ? '' : ` id=${marker.id}`
  return `<!-- di-check:v1 ${marker.kind} scope=${marker.scope}${id} -->\n${body}`
}

/** Only the very start of a body is read, where no text from the checked repository and no quoted reply can be. */
export function readMarker(body: string): { readonly marker: Marker; readonly text: string } | undefined {
  const [line, kind, scope, id] = MARKER.exec(body) ?? []
  if (line === undefined || scope === undefined) return undefined
  const text = body.slice(line.length).replaceAll('\r\n', '\n')
  if (kind === 'summary') return { marker: { kind, scope }, text }
  return id === undefined ? undefined : { marker: { kind: kind === 'fixed' ? kind : 'finding', scope, id }, text }
}

export function markerId(...parts: readonly string[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16)
}
