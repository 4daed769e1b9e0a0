import type { Snapshot } from '../snapshot/snapshot.js'
import type { Problem } from '../wiring/problem.js'

/** The package of a Go name: `db.` in `db.Conn`. */
const QUALIFIER = /(?<![\w.])[a-z]\w*\.(?=[\w(])/g
const WORD = /[\p{L}\p{N}_$]+/gu

/**
 * Returns a function that describes a problem by the code on and around its line, less the names that a move or a
 * renaming changes: those of packages, and that of the function or class that has the problem.
 */
export function surroundingsIn(snapshot: Snapshot): (problem: Problem) => string {
  const files = new Map<string, readonly string[]>()
  const linesOf = (file: string): readonly string[] => {
    const content = snapshot.read(file)
    return content.ok ? content.text.split('\n') : []
  }
  return ({ rule, at, identity: [owner = '', ...others] }) => {
    const lines = files.get(at.file) ?? linesOf(at.file)
    files.set(at.file, lines)
    const code = lines.slice(Math.max(0, at.line - 2), at.line + 1).map((line) => line.trim())
    // With one name only, nothing but the exact place tells a problem from its neighbour.
    if (others.length === 0) return [rule, at.column, ...(lines.length > 0 ? code : [owner])].join('\n')
    const ownName = owner.match(WORD)?.at(-1)
    const text = [...others, ...code].join('\n').replace(QUALIFIER, '')
    return `${rule}\n${text.replace(WORD, (word) => (word === ownName ? '' : word))}`
  }
}
