import { ts } from 'ts-morph'
import { purposeOf } from '../../heuristics/file-purpose.js'
import { excerpt } from '../frontend/project.js'
import { declarationsIn, isTypeDeclaration } from '../frontend/syntax.js'
import { either } from './phi.js'
import { declare } from './declarations.js'
import { evaluate } from './expressions.js'
import { globalValue } from './globals.js'
import type { InterpreterState } from './state.js'
import { bindingValue } from './modules.js'
import { type Mutation, mutationsIn } from './mutations.js'
import { type LazyBlock, type Scope, siteIn } from './scope.js'
import { execute } from './statements.js'
import { type Item, objectOf, unknown } from './value.js'

/** Matches the text after a name that is being changed: ` = x`, `.a[0] += x` or `.push(`. */
const CHANGE = /^(\.\w+|\[[^\]]*\])*\s*([-+|&?]*=[^=>]|\.(push|unshift|add)\()/

export function lazyBlock(
  statements: readonly ts.Statement[],
  declarations: LazyBlock['declarations'] = declarationsIn(statements),
): LazyBlock {
  return { statements, declarations, started: new Set(), isRun: false }
}

/** Reads a variable. The item has a site only if the variable is a parameter, and it is then the argument's. */
export function lookUp(state: InterpreterState, from: Scope, name: string): Item {
  const item = ownerOf(state, from, name)?.variables.get(name)
  if (item) return item
  const binding = state.project.bindingOf(from.module, name)
  const isOwnType = binding?.kind === 'declared' && binding.module === from.module
  return { value: binding && !isOwnType ? bindingValue(state, binding) : globalValue(state, from.module, name) }
}

export function assignVariable(state: InterpreterState, from: Scope, name: string, item: Item): void {
  const owner = ownerOf(state, from, name)
  if (owner) state.write(owner.variables, owner.branch, name, { value: item.value })
}

function ownerOf(state: InterpreterState, from: Scope, name: string): Scope | undefined {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    if (scope.variables.has(name)) return scope
    if (!scope.lazy) continue
    evaluateLazily(state, scope, scope.lazy, name)
    if (scope.variables.has(name)) return scope
  }
  return undefined
}

function evaluateLazily(state: InterpreterState, scope: Scope, block: LazyBlock, name: string): void {
  const declarations = block.declarations.get(name)?.filter((node) => !isTypeDeclaration(node))
  const first = declarations?.[0]
  if (!first) {
    if (!scope.parent && (name === 'module' || name === 'exports')) forceCommonJs(state, scope, block)
    return
  }
  const site = siteIn(scope, first)
  scope.variables.set(name, { value: unknown(`${name} is used before it has a value`, site) })
  outOfOrder(state, scope, name, () => {
    for (const declaration of declarations) {
      if (block.started.has(declaration)) continue
      block.started.add(declaration)
      declare(state, declaration, scope)
    }
    if (!block.isRun && mayChange(scope, name)) applyMutations(state, scope, block, name)
    if (!scope.parent && !state.followsImport) widenForImporters(state, scope, name)
  })
}

/** Evaluates a lazy variable outside any branch: its value must not depend on where it happens to be first read. */
function outOfOrder(state: InterpreterState, scope: Scope, name: string, action: () => void): void {
  try {
    state.within(undefined, action)
  } catch (error) {
    scope.variables.set(name, { value: unknown(`${name} takes too long to work out`) })
    throw error
  }
}

function forceCommonJs(state: InterpreterState, scope: Scope, block: LazyBlock): void {
  const exports = objectOf({})
  scope.variables.set('exports', { value: exports }).set('module', { value: objectOf({ exports }) })
  if (block.isRun) return
  outOfOrder(state, scope, 'module', () => {
    for (const name of ['module', 'exports']) applyMutations(state, scope, block, name)
  })
}

/** A cheap test on the text, which spares most classes and constants a search of the syntax tree for changes. */
function mayChange({ variables, module }: Scope, name: string): boolean {
  const kind = variables.get(name)?.value.kind
  if (kind === 'array' || kind === 'object' || kind === 'stub') return true
  const { text } = module.syntax
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const after = text.slice(at + name.length, at + name.length + 200)
    if (CHANGE.test(after) && !text.endsWith('const ', at)) return true
  }
  return false
}

function applyMutations(state: InterpreterState, scope: Scope, block: LazyBlock, name: string): void {
  block.mutations ??= mutationsIn(block.statements)
  const mutations = block.mutations.get(name) ?? []
  for (const { statement, isDeferred } of mutations) {
    if (isDeferred || block.started.has(statement)) continue
    block.started.add(statement)
    execute(state, statement, scope)
  }
  for (const mutation of mutations)
    if (mutation.isDeferred && !isShadowed(mutation, name)) widen(state, scope, name, mutation)
}

function isShadowed({ target, statement }: Mutation, name: string): boolean {
  for (let node = target; node !== statement.parent; node = node.parent) {
    if (ts.isBlock(node) && declarationsIn(node.statements).has(name)) return true
    if (ts.isFunctionLike(node) && node.parameters.some((one) => ts.isIdentifier(one.name) && one.name.text === name))
      return true
  }
  return false
}

/** Adds "or something unknown" to a variable that a function changes, since that function may run at any time. */
function widen(state: InterpreterState, scope: Scope, name: string, mutation: Mutation): void {
  const { target, isAssignment } = mutation
  const site = siteIn(scope, target)
  const more = unknown(`${excerpt(site)} is changed while the application runs`, site)
  const isAccess = ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)
  if (isAssignment && !isAccess) {
    const old = scope.variables.get(name)?.value ?? more
    // While the new value is worked out, the variable may hold anything, so one that is made from the old is unknown too.
    scope.variables.set(name, { value: either(old, more) })
    const { assigned } = mutation
    const later = assigned && state.hooks.assignedLater?.(siteIn(scope, assigned), state.evaluator)
    if (later) scope.variables.set(name, { value: either(old, later) })
    return
  }
  const holder = evaluate(state, isAssignment && isAccess ? target.expression : target, scope)
  if (holder.kind === 'array') holder.items.push({ value: more, site, spread: true })
  if (holder.kind !== 'object') return
  const property = ts.isPropertyAccessExpression(target) ? target.name.text : undefined
  const old = property === undefined ? undefined : holder.properties.get(property)
  if (property !== undefined && old) holder.properties.set(property, { ...old, value: either(old.value, more) })
  else holder.unlisted.push(more)
}

/** Marks an exported list as incomplete if another file pushes to it. Lazy evaluation would not see that push. */
function widenForImporters({ project }: InterpreterState, { module, variables }: Scope, name: string): void {
  const list = variables.get(name)?.value
  if (list?.kind !== 'array') return
  const others = project.filesAddingTo(name).filter((path) => path !== module.path && purposeOf(path) !== 'test')
  const imports = new RegExp(`^import [^;'"]*\\b${name.replaceAll('$', '\\$')}\\b`, 'm')
  const adder = project.filesMatching(imports, others).find((path) => {
    const other = project.module(path)
    const binding = other && project.bindingOf(other, name)
    return binding?.kind === 'declared' && binding.module === module && binding.name === name
  })
  if (adder !== undefined) list.items.push({ value: unknown(`${adder} adds to ${name}`), spread: true })
}
