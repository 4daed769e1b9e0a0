import { ts } from 'ts-morph'
import type { Key } from '../../model/graph.js'
import { externalKey, stringKey, unknownKey } from './keys.js'
import { excerpt, locate, type Site } from '../frontend/project.js'
import { declaredName, hasModifier, unwrap } from '../frontend/syntax.js'
import type { InterpreterState } from './state.js'
import { alternativesOf, type ClassValue, type ExternalCall, originOf, stringOf, type Value } from './value.js'

const MAX_TOKEN_DEPTH = 6

/** Turns run-time tokens into the model's keys. */
export class TokenKeys {
  private readonly known = new Map<Value, Key>()

  constructor(private readonly state: InterpreterState) {}

  keyOf(token: Value, site?: Site, depth: number = 0): Key {
    const text = stringOf(token)
    if (text !== undefined) {
      const { id, label, kind } = stringKey(text)
      return { id, label: labelled(nameAt(site), text, label), kind }
    }
    const known = this.known.get(token)
    if (known) return known
    const key = depth > MAX_TOKEN_DEPTH ? undefined : this.create(token, depth)
    if (key) this.known.set(token, key)
    return key ?? unknownKey(site ? excerpt(site) : 'a token', (other) => this.couldBe(token, other))
  }

  private couldBe(token: Value, { id }: Key): boolean {
    return alternativesOf({ value: token }).some(({ value }) => {
      if (value.kind === 'unknown' && value.text)
        return id.startsWith(stringKey(value.text.prefix).id) && id.endsWith(value.text.suffix)
      const key = this.keyOf(value)
      return key.kind === 'unknown' ? value.kind !== 'literal' : key.id === id
    })
  }

  private create(token: Value, depth: number): Key | undefined {
    if (originOf(token)?.package === 'globalThis' && (token.kind !== 'external' || token.path.length > 1))
      return undefined
    switch (token.kind) {
      case 'class':
        return classKey(token)
      case 'literal':
        return typeof token.value === 'number'
          ? { id: `number:${token.value}`, label: String(token.value), kind: 'token' }
          : undefined
      case 'symbol': {
        const label = labelled(token.site && ownName(token.site), token.description, `Symbol(${token.description})`)
        const isShared = token.id.startsWith('shared-')
        return {
          id: token.id,
          label,
          kind: 'token',
          declaredAt: token.site && !isShared ? locate(token.site) : undefined,
        }
      }
      case 'external':
        return externalKey(token.package, token.path.join('.'))
      case 'member': {
        const owner = this.keyOf(token.object, undefined, depth + 1)
        return owner.kind === 'unknown'
          ? undefined
          : { id: `${owner.id}.${token.name}`, label: `${owner.label}.${token.name}`, kind: 'token' }
      }
      case 'call':
        return token.isNew ? this.byDeclaration(token.site, stringOf(token.args[0]?.value)) : this.callKey(token, depth)
      case 'object':
        return token.site && this.byDeclaration(token.site)
      case 'function':
        return this.byDeclaration(token)
      default:
        return undefined
    }
  }

  private byDeclaration(site: Site, description?: string): Key {
    const own = ts.isFunctionDeclaration(site.node) ? site.node.name?.text : undefined
    const id = this.state.uniqueId(`object:${site.module.path}#${own ?? declaredName(site.node)}(${description ?? ''})`)
    const label = labelled(own ?? ownName(site), description ?? '', description ?? excerpt(site))
    return { id, label, kind: 'token', declaredAt: locate(site) }
  }

  private callKey({ callee, args, site }: ExternalCall, depth: number): Key | undefined {
    const parts = [callee, ...args.map(({ value }) => value)].map((part) => this.keyOf(part, undefined, depth + 1))
    const [head, ...rest] = parts
    if (!head || parts.some(({ kind }) => kind === 'unknown')) return undefined
    return {
      id: `${head.id}(${rest.map(({ id }) => id).join()})`,
      label: ownName(site) ?? excerpt(site),
      kind: 'token',
    }
  }
}

function classKey(value: ClassValue): Key {
  const kind = hasModifier(value.node, ts.SyntaxKind.AbstractKeyword) ? 'interface' : 'concrete'
  return { id: value.id, label: value.name, kind, symbol: value.id.replace(/~\d+$/, ''), declaredAt: locate(value) }
}

/** `TYPES.Roster`, for a token that is declared outside any function. */
function ownName({ node }: Site): string | undefined {
  return ts.findAncestor(node.parent, ts.isFunctionLike) ? undefined : declaredName(node) || undefined
}

function nameAt(site: Site | undefined): string | undefined {
  const node = site && unwrap(site.node)
  return node && (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node))
    ? excerpt({ module: site.module, node })
    : undefined
}

/** Labels a token by its name in source, adding its text where that differs: `TYPES.Db ("database")`. */
function labelled(name: string | undefined, text: string, fallback: string): string {
  if (name === undefined) return fallback
  return name.includes(text) ? name : `${name} (${JSON.stringify(text)})`
}
