import type { Location } from '../../../snapshot/snapshot.js'
import { firstIndexWhere } from '../../../util/collections.js'
import type { FileHeader, Span } from './ast.js'

export function lineOf(file: FileHeader, pos: number): number {
  return firstIndexWhere(file.lines.starts, (start) => start > pos)
}

export function locate(file: FileHeader, { pos, end }: { readonly pos: number; readonly end?: number }): Location {
  const { starts } = file.lines
  const line = lineOf(file, pos)
  const column = pos - (starts[line - 1] ?? 0) + 1
  if (end === undefined) return { file: file.path, line, column }
  const isOneLine = end >= pos && end < (starts[line] ?? Infinity)
  const endLine = isOneLine ? line : lineOf(file, end)
  return { file: file.path, line, column, endLine, endColumn: end - (starts[endLine - 1] ?? 0) + 1 }
}

export function textOf(file: FileHeader, span: Span): string {
  return file.text.slice(span.pos, span.end)
}

/** Line starts are computed on first use, since most files never need a position. */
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
