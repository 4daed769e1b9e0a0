import type { GoFile, GoText, QualifiedName } from '../../../frontend/packages/model.js'
import type { CompositeLit, Decl, Ident, Node, SelectorExpr } from '../../../frontend/syntax/ast.js'
import { stringValue } from '../../../frontend/syntax/literals.js'
import { walk } from '../../../frontend/syntax/walk.js'
import { deref, underlying } from '../../../frontend/types/inspect.js'
import { remembered } from '../../../frontend/types/lazy.js'
import { packageDefinitions } from '../../../frontend/scopes/definitions.js'

/** What a name stands for. A `member` is a field or a method; `other` is predeclared, blank or undeclared. */
export type Reference =
  | ({ readonly kind: 'global' } & QualifiedName)
  | { readonly kind: 'local'; readonly declaration: Ident }
  | { readonly kind: 'member' | 'other' }

const MEMBER: Reference = { kind: 'member' }
const OTHER: Reference = { kind: 'other' }

/** Every name in a piece of code, in source order. `pkg.X` is one name. */
export function referencesIn(file: GoFile, code: Node): Map<Ident | SelectorExpr, Reference> {
  const references = new Map<Ident | SelectorExpr, Reference>()
  const labels = new Map<string, Ident>()
  const settled = new Map<Node, Reference>()
  walk(code, (node) => {
    if (node.kind === 'Ident') references.set(node, settled.get(node) ?? referenceOf(file, node))
    const qualified = node.kind === 'SelectorExpr' && file.qualifiedName(node)
    if (qualified) references.set(node, { kind: 'global', ...qualified })
    for (const member of membersNamedBy(file, node)) settled.set(member, MEMBER)
    if (node.kind === 'FuncType') {
      const names = [...node.params, ...node.results].flatMap((field) => field.names)
      for (const name of names) settled.set(name, name.name === '_' ? OTHER : { kind: 'local', declaration: name })
    }
    if ((node.kind === 'LabeledStmt' || node.kind === 'BranchStmt') && node.label) {
      const { label } = node
      settled.set(label, { kind: 'local', declaration: remembered(labels, label.name, () => label) })
    }
    return !qualified
  })
  return references
}

function referenceOf(file: GoFile, ident: Ident): Reference {
  if (ident.name === '_') return OTHER
  const qualified = file.qualifiedName(ident)
  if (qualified) return { kind: 'global', ...qualified }
  const object = file.objectOf(ident)
  return 'local' in object && object.local ? { kind: 'local', declaration: object.ident } : OTHER
}

/** The field and method names directly under a node. Scope look-up does not apply to them. */
function membersNamedBy(file: GoFile, node: Node): readonly Node[] {
  switch (node.kind) {
    case 'SelectorExpr':
      return [node.sel]
    case 'StructType':
      return node.fields.flatMap((field) => field.names)
    case 'InterfaceType':
      return node.elements.flatMap((element) => element.names)
    case 'FuncDecl':
      return [node.name]
    case 'CompositeLit': {
      const keys = node.elements.flatMap((element) => (element.kind === 'KeyValueExpr' ? [element.key] : []))
      return keys.some((key) => key.kind === 'Ident') && hasFields(file, node) ? keys : []
    }
    default:
      return []
  }
}

/** Whether a literal's keys are field names. If its type's source is absent, it is assumed to be a struct. */
function hasFields(file: GoFile, literal: CompositeLit): boolean {
  return !['map', 'slice', 'array'].includes(underlying(deref(file.typeOf(literal))).kind)
}

/** Equal for two pieces of code that differ only in layout, comments, import aliases and the names of locals. */
export function canonicalForm(file: GoFile, code: Node): string {
  const references = referencesIn(file, code)
  const locals = new Map<Ident, number>()
  const words: string[] = []
  walk(code, (node) => {
    const reference = node.kind === 'Ident' || node.kind === 'SelectorExpr' ? references.get(node) : undefined
    if (reference?.kind === 'global') words.push(`${reference.path}.${reference.name}`)
    else if (reference?.kind === 'local') {
      if (!locals.has(reference.declaration)) locals.set(reference.declaration, locals.size)
      words.push(`#${locals.get(reference.declaration)}`)
    } else if (node.kind !== 'ParenExpr') words.push(shapeOf(node))
    return reference === undefined
  })
  return words.join(' ')
}

const POSITIONS: ReadonlySet<string> = new Set(['pos', 'end', 'lparen'])

/**
 * Describes a node with the number of its children but not their content. A preorder list of these identifies a tree.
 */
function shapeOf(node: Node): string {
  if (node.kind === 'BasicLit') {
    return node.type === 'string'
      ? JSON.stringify(stringValue(node))
      : node.type === 'rune'
        ? node.raw
        : node.raw.toLowerCase()
  }
  return Object.entries(node)
    .filter(([part]) => !POSITIONS.has(part))
    .map(([, value]: [string, unknown]) =>
      Array.isArray(value) ? value.length : typeof value === 'object' ? '+' : JSON.stringify(value),
    )
    .join(',')
}

export function identsOf(decl: Decl): readonly Ident[] {
  return packageDefinitions([decl]).map(({ ident }) => ident)
}

/** The names that a file adds to its package's scope. */
export function declaredNames(text: GoText): string[] {
  return text.syntax.decls
    .filter((decl) => decl.kind !== 'FuncDecl' || !decl.receiver)
    .flatMap((decl) => identsOf(decl).map(({ name }) => name))
    .filter((name) => name !== '_' && name !== 'init')
}
