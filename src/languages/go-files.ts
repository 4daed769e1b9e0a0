import type { GoText, GoWorkspace } from '../go/packages/model.js'
import { isBuilt } from '../go/packages/texts.js'
import type { ParseError } from '../go/syntax/ast.js'
import { ignoreComments, mayHaveIgnoreComments } from '../go/syntax/comments.js'
import { buildTags } from '../go/syntax/constraints.js'
import { locate } from '../go/syntax/position.js'
import { isWithin } from '../snapshot/paths.js'
import type { LanguageAnalysis, UnreadableFile } from '../wiring/analysis.js'

/** What the files say about themselves. A file counts if one of the tag sets builds it, with or without Wire's tag. */
export function readGoFiles(
  workspace: GoWorkspace,
  tagSets: readonly (readonly string[])[],
  path: string,
): Pick<LanguageAnalysis, 'files' | 'ignoreComments' | 'unreadable'> {
  const builds = tagSets.flatMap((tags) => [buildTags(tags), buildTags([...tags, 'wireinject'])])
  const texts = workspace.folders.flatMap((folder) => workspace.textsIn(folder))
  const built = texts.filter((text) => builds.some((tags) => isBuilt(text, tags)))
  const reported = built.filter((text) => isWithin(path, text.path))
  return {
    files: reported.length,
    ignoreComments: built.flatMap((text) => (mayHaveIgnoreComments(text.text) ? ignoreComments(text.syntax) : [])),
    unreadable: [...workspace.modules.unreadable, ...reported.flatMap((text) => faultOf(text) ?? [])],
  }
}

function faultOf(text: GoText): UnreadableFile | undefined {
  if (text.failure !== undefined) return { at: { file: text.path, line: 1, column: 1 }, reason: text.failure }
  const error: ParseError | undefined = text.syntax.errors[0]
  return error && { at: locate(text.header, error), reason: error.message }
}
