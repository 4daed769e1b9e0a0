import type { FileContent, Snapshot } from '../../snapshot/snapshot.js'

const SOURCE = /\.[cm]?[jt]sx?$/
const DECLARATION = /\.d\.[cm]?ts$/
const THIRD_PARTY = /(^|\/)(vendor|\.yarn|testdata)\/|\.min\.js$/
const SPECIFIER = /\b(?:from|import|require)\s*(?:\(\s*)?['"`]([^'"`\s]+)['"`]/g

export function isSourceFile(path: string): boolean {
  return SOURCE.test(path) && !DECLARATION.test(path) && !THIRD_PARTY.test(path)
}

/** `@scope/name` or `name`, from a bare specifier. */
export function packageNameOf(specifier: string): string {
  const slash = specifier.indexOf('/', specifier.startsWith('@') ? specifier.indexOf('/') + 1 : 0)
  return slash < 0 ? specifier : specifier.slice(0, slash)
}

/** The text of files, read once for all the snapshots of a run. This needs no compiler. */
export class Sources {
  private readonly contents = new Map<string, FileContent>()
  private readonly specifiers = new Map<string, readonly string[]>()

  read(snapshot: Snapshot, path: string): FileContent {
    const id = snapshot.contentId(path)
    let content = this.contents.get(id)
    if (!content) this.contents.set(id, (content = snapshot.read(path)))
    return content
  }

  /** Empty if the file cannot be read. */
  text(snapshot: Snapshot, path: string): string {
    const content = this.read(snapshot, path)
    return content.ok ? content.text : ''
  }

  /** The import specifiers in a file's text. The list is complete, but may include some from comments or strings. */
  imports(snapshot: Snapshot, path: string): readonly string[] {
    const id = snapshot.contentId(path)
    let found = this.specifiers.get(id)
    if (!found) {
      found = Array.from(this.text(snapshot, path).matchAll(SPECIFIER), (match) => match[1] ?? '')
      this.specifiers.set(id, found)
    }
    return found
  }
}
