import { append } from '../../../util/collections.js'
import { receiverOf, type Definition } from '../scopes/definitions.js'
import type { ParsedText } from './texts.js'

export interface Found {
  readonly text: ParsedText
  readonly definition: Definition
}

/** After this many searches by text, parsing what is left is cheaper than searching it again. */
const MAX_SEARCHES = 40

/** The package-level names of a set of files. A file is parsed only when its text could declare a wanted name. */
export class DeclarationIndex {
  private readonly names = new Map<string, Found>()
  private readonly methods = new Map<string, Found[]>()
  private readonly aliases = new Map<string, string[]>()
  private readonly unread: Set<ParsedText>
  private searches = 0

  constructor(
    texts: readonly ParsedText[],
    private readonly belongs: (text: ParsedText) => boolean,
  ) {
    this.unread = new Set(texts)
  }

  find(name: string): Found | undefined {
    if (!this.names.has(name) && this.unread.size > 0) {
      // The first search finds the usual forms; the second, names in groups and lists.
      this.search(name, `^(?:func|type|var|const) ${name}\\b`, true)
      this.search(name, `(?:^|[,;(/]|func|type|var|const)[ \\t]*${name}(?![\\w.:)])`, true)
    }
    return this.names.get(name)
  }

  /** The methods of a type, including those declared on its aliases. */
  methodsOf(typeName: string): readonly Found[] {
    const names = new Set([typeName])
    for (const name of names) {
      if (this.unread.size > 0)
        this.search(name, `func\\s*\\([^)]{0,200}?${name}\\s*[,)[]|= *\\*?${name}(?![\\w{(.])`, false)
      for (const alias of this.aliases.get(name) ?? []) names.add(alias)
    }
    return [...names].flatMap((name) => this.methods.get(name) ?? [])
  }

  /** The pattern is compiled only if some text holds the name, which most do not. */
  private search(name: string, source: string, untilFound: boolean): void {
    const readsAll = ++this.searches > MAX_SEARCHES
    if (this.unread.size === 0 || (untilFound && this.names.has(name))) return
    let pattern: RegExp | undefined
    const matches = ({ text }: ParsedText): boolean =>
      text.includes(name) && (pattern ??= new RegExp(source, 'm')).test(text)
    for (const text of this.unread) {
      if (untilFound && this.names.has(name)) return
      if (readsAll || text.isWorthParsing || matches(text)) this.add(text)
    }
  }

  private add(text: ParsedText): void {
    this.unread.delete(text)
    if (!this.belongs(text)) return
    for (const definition of text.scopes.definitions) {
      const { name } = definition.ident
      const receiver = definition.kind === 'func' ? receiverOf(definition.decl) : undefined
      if (receiver) append(this.methods, receiver.base.name, { text, definition })
      else if (!this.names.has(name)) this.names.set(name, { text, definition })
      const target = definition.kind === 'type' && definition.spec.alias ? definition.spec.type : undefined
      const base = target?.kind === 'StarExpr' ? target.x : target
      if (base?.kind === 'Ident') append(this.aliases, base.name, name)
    }
  }
}
