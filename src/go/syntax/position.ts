import type { Location } from '../../snapshot/snapshot.js'
import type { FileHeader, Span } from './ast.js'

function positionOf(file: FileHeader, pos: number): { line: number; column: number } {
  const starts = file.lines.starts
  let low = 0
  let high = starts.length - 1
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if ((starts[middle] ?? 0) <= pos) low = middle
    else high = middle - 1
  }
  return { line: low + 1, column: pos - (starts[low] ?? 0) + 1 }
}

export function lineOf(file: FileHeader, pos: number): number {
  return positionOf(file, pos).line
}

export function locate(file: FileHeader, span: { readonly pos: number; readonly end?: number }): Location {
  const { line, column } = positionOf(file, span.pos)
  if (span.end === undefined) return { file: file.path, line, column }
  const end = positionOf(file, span.end)
  return { file: file.path, line, column, endLine: end.line, endColumn: end.column }
}

export function textOf(file: FileHeader, span: Span): string {
  return file.text.slice(span.pos, span.end)
}

/** Found on first use, since most files never need a position. */
export class LineIndex {
  #starts: number[] | undefined
  readonly #text: string

  constructor(text: string) {
    this.#text = text
  }

  get starts(): readonly number[] {
    if (this.#starts) return this.#starts
    const starts = [0]
    for (let at = this.#text.indexOf('\n'); at >= 0; at = this.#text.indexOf('\n', at + 1)) starts.push(at + 1)
    return (this.#starts = starts)
  }
}
