import { NOT_UNICODE } from '../../../snapshot/decode.js'
import type { FileContent } from '../../../snapshot/snapshot.js'
import type { GoFileRef, PackageSource } from '../modules/modules.js'
import { FileScopes } from '../scopes/file-scopes.js'
import type { FileHeader, SourceFile } from '../syntax/ast.js'
import { matchesFileName, satisfies, type BuildTags } from '../syntax/constraints.js'
import { parseFile, parseHeader } from '../syntax/parser.js'
import { remembered } from '../types/lazy.js'
import type { GoText } from './model.js'

const MARK = 'DO NOT EDIT'
/** How far into a file the mark of generated code is looked for. */
const MARK_REACH = 2000

export class ParsedText implements GoText {
  readonly name: string
  readonly path: string
  readonly isTest: boolean
  #content: FileContent | undefined
  #header: FileHeader | undefined
  #syntax: SourceFile | undefined
  #scopes: FileScopes | undefined

  constructor(
    readonly ref: GoFileRef,
    private readonly isChecked: boolean,
  ) {
    this.name = ref.name
    this.path = ref.path
    this.isTest = ref.name.endsWith('_test.go')
  }

  get text(): string {
    const content = (this.#content ??= readGoText(this.ref))
    return content.ok ? content.text : ''
  }

  get failure(): string | undefined {
    const content = (this.#content ??= readGoText(this.ref))
    return content.ok ? undefined : content.reason
  }

  get header(): FileHeader {
    return (this.#header ??= this.isWorthParsing ? this.syntax : parseHeader(this.path, this.text))
  }

  /** Hand-written repository code is always parsed in the end, so parsing only its header first would save nothing. */
  get isWorthParsing(): boolean {
    return (
      this.isParsed || (this.isChecked && !this.isTest && !this.text.slice(0, MARK_REACH + MARK.length).includes(MARK))
    )
  }

  get syntax(): SourceFile {
    return (this.#syntax ??= parseFile(this.path, this.text))
  }

  get isParsed(): boolean {
    return this.#syntax !== undefined
  }

  get scopes(): FileScopes {
    return (this.#scopes ??= new FileScopes(this.syntax))
  }
}

/** The compiler refuses a byte that is not UTF-8, even in a comment. */
function readGoText(ref: GoFileRef): FileContent {
  const content = ref.read()
  return content.ok && content.isLossy ? { ok: false, reason: NOT_UNICODE } : content
}

/** The files of one run by content, so that the head and the base read and parse each once. */
export class TextCache {
  private readonly texts = new Map<string, ParsedText>()

  of(ref: GoFileRef, origin: PackageSource['kind']): ParsedText {
    return remembered(this.texts, ref.contentId, () => new ParsedText(ref, origin === 'repository'))
  }
}

export function isBuilt(text: GoText, tags: BuildTags): boolean {
  return matchesFileName(text.name, tags) && satisfies(text.header.constraint, tags)
}
