import { ts } from 'ts-morph'

export type Parsed =
  | { readonly ok: true; readonly syntax: ts.SourceFile; readonly identifiers: readonly ts.Identifier[] }
  | { readonly ok: false; readonly reason: string; readonly line: number; readonly column: number }

/** Parses each content once, for all the snapshots of a run. */
export class Parser {
  private readonly parsed = new Map<string, Parsed>()

  parse(contentId: string, path: string, text: string): Parsed {
    const name = `file${/(\.d)?\.\w+$/.exec(path)?.[0] ?? '.ts'}`
    const id = `${name}:${contentId}`
    let result = this.parsed.get(id)
    if (!result) this.parsed.set(id, (result = parse(name, text)))
    return result
  }
}

function parse(name: string, text: string): Parsed {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone }
  try {
    const syntax = ts.createSourceFile(name, text, options)
    // The public API for syntax errors needs a Program, which costs far more than the parse.
    const [error] = (syntax as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics
    if (!error) return { ok: true, syntax, identifiers: linkParents(syntax) }
    const { line, character } = syntax.getLineAndCharacterOfPosition(error.start)
    const reason = ts.flattenDiagnosticMessageText(error.messageText, ' ').replace(/\.$/, '')
    return { ok: false, reason, line: line + 1, column: character + 1 }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    // The parser keeps state between files, and clears it only when a parse ends.
    ts.createSourceFile(name, '', options)
    return { ok: false, reason: 'it is nested too deeply', line: 1, column: 1 }
  }
}

/**
 * Gives each node its parent, several times as fast as the compiler would, and lists the identifiers in source order.
 * It keeps its own stack, since a long chain such as `a + b + …` is a deep tree.
 */
function linkParents(file: ts.SourceFile): ts.Identifier[] {
  const identifiers: ts.Identifier[] = []
  const pending: ts.Node[] = []
  const children: ts.Node[] = []
  let parent: ts.Node | undefined
  const adopt = (child: ts.Node): undefined => {
    ;(child as { parent: ts.Node | undefined }).parent = parent
    children.push(child)
  }
  for (parent = file; parent; parent = pending.pop()) {
    if (ts.isIdentifier(parent)) identifiers.push(parent)
    else ts.forEachChild(parent, adopt)
    for (let child = children.pop(); child; child = children.pop()) pending.push(child)
  }
  return identifiers
}

export type Json = Readonly<Record<string, unknown>>

export function asJson(value: unknown): Json | undefined {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Json) : undefined
}

/** Allows comments and trailing commas. Undefined if the text is no JSON object. */
export function parseJson(text: string): Json | undefined {
  try {
    return asJson(JSON.parse(text))
  } catch {
    return parseLooseJson(text)
  }
}

function parseLooseJson(text: string): Json | undefined {
  try {
    const result = ts.parseConfigFileTextToJson('tsconfig.json', text)
    return result.error ? undefined : asJson(result.config)
  } catch (error) {
    if (error instanceof RangeError) return undefined
    throw error
  }
}
