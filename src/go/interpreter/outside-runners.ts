/**
 * What happens in a run at a call that hands options to another module (`hand-overs.ts` finds those calls). If that
 * module's source is here and leads to an application, the application is the root. Otherwise the options are applied
 * to a container of their own, with a gap for what the other module adds. That root can prove little by itself, but it
 * lists the providers and needs, so a comparison with the base still notices when one is lost.
 */

import type { GoFile } from '../frontend/packages/model.js'
import type { CallExpr, Expr } from '../frontend/syntax/ast.js'
import { unparen } from '../frontend/syntax/walk.js'
import { callValue } from './calls.js'
import type { ProgramPoint, Session } from './library.js'
import { cellsOf, reachable } from './reachability.js'
import { locationAt, quote, whyUnresolved } from './sites.js'
import { force } from './lazy-values.js'
import { conditionally, type InterpreterState } from './state.js'
import { ALWAYS } from './conditions.js'
import { listOf, type Container, type Site, type UnresolvedFlow, type Value } from './values.js'

const MAX_DEPTH = 4

export interface HandedOptions extends ProgramPoint {
  readonly site: Site & { readonly node: CallExpr }
  readonly callee: Value
  readonly options: Value
}

/** Called before the call is made, while the structs among its arguments can still be read. */
export function noteHandOver(
  state: InterpreterState,
  site: HandedOptions['site'],
  callee: Value,
  args: readonly Value[],
): void {
  const positions = state.plan.handOvers?.get(site.node) ?? []
  const options = listOf(positions.flatMap((position) => optionsIn(state, args[position], site, 0)))
  state.handedOver.push({ site, callee, options, path: state.path, via: state.via })
}

function optionsIn(state: InterpreterState, given: Value | undefined, site: Site, depth: number): Value[] {
  if (!given || depth > MAX_DEPTH) return []
  const value = force(state, given)
  if (value.kind === 'function') return depth > 0 ? [] : [callValue(state, value, { args: [], spread: false, site })]
  if (value.kind === 'struct' || value.kind === 'pointer') {
    return cellsOf(value).flatMap((cell) => optionsIn(state, cell.value, site, depth + 1))
  }
  const inside = value.kind === 'list' ? value.items.map((item) => force(state, item.value)) : [value]
  return depth === 0 || [...reachable(state, inside)].some(({ kind }) => kind === 'handle') ? [value] : []
}

/**
 * Makes a container for each call, or each builder's calls, whose options reached no application. With `together`, all the calls fill one
 * container, as when each package's `init` adds its options to a framework's registry.
 */
export function adoptHandedOptions(state: InterpreterState, session: Session<unknown>, together: boolean): void {
  const started = new Set(
    state.handedOver
      .filter(({ site }) => state.containers.some((container) => container.site === site))
      .map(({ site }) => builderOf(site.file, site.node)),
  )
  // A slice that the other module has copied leaves no trace of the call that it came through.
  for (const { site } of state.handedOver) {
    if (started.has(builderOf(site.file, site.node))) state.coverage.applied.add(site.node)
  }
  const unapplied = state.handedOver.filter(({ site }) => !state.coverage.hasApplied(site.node))
  const containers = new Map<unknown, Container>()
  for (const handed of unapplied) {
    const { site, options } = handed
    const builder = together ? 'all' : builderOf(site.file, site.node)
    state.path = together ? ALWAYS : handed.path
    state.via = handed.via
    const target = containers.get(builder) ?? session.createPlaceholder(site)
    const isFirst = !containers.has(builder)
    containers.set(builder, target)
    target.isExternal = true
    target.unresolvedFlows.push(whyHandedOver(state, handed))
    state.path = handed.path
    // Options from two calls may be meant for two applications, so they must not count as duplicates.
    if (together || !isFirst) conditionally(state, 'later', () => session.applyOptions?.(target, options))
    else session.applyOptions?.(target, options)
  }
}

/** What a chain of method calls starts from: `kit.New()` in `b := kit.New().With(a); b.With(c)`, for both calls. */
function builderOf(file: GoFile, written: Expr, depth: number = 0): unknown {
  const expr = unparen(written)
  if (expr.kind === 'CallExpr') {
    const { fun } = expr
    return fun.kind === 'SelectorExpr' && !file.qualifiedName(fun) ? builderOf(file, fun.x, depth) : expr
  }
  const object = expr.kind === 'Ident' || expr.kind === 'SelectorExpr' ? file.objectOf(expr) : undefined
  if (object?.kind !== 'var') return expr
  return object.value && depth < MAX_DEPTH ? builderOf(object.file, object.value, depth + 1) : object
}

function whyHandedOver(state: InterpreterState, { site, callee }: HandedOptions): UnresolvedFlow {
  const cause = whyUnresolved(force(state, callee))
  const at = locationAt(site)
  const { file, node } = site
  const positions = state.plan.handOvers?.get(node) ?? []
  const others = node.args.filter((_, position) => !positions.includes(position))
  const unreadParts = others.flatMap((argument) => file.locate(argument) ?? [])
  if (cause.absentPackage !== undefined) {
    const reason = `its options are handed to ${quote(site)}, and ${cause.reason}`
    return { ...cause, reason, at, unreadParts, foreign: false }
  }
  const reason = `its options are handed to ${quote(site)}, which cannot be followed to the application`
  return { reason, remedy: 'Cover this root with a start-up test.', at, unreadParts }
}
