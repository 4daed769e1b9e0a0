/**
 * A container is often stored in a context, so that request handlers can resolve from it:
 *
 *     c.Set("container", container)
 *
 * A context only keeps the value, so that call registers nothing. What the repository does with the container once it
 * has taken it out again is found by the search for stray calls (`stray-calls.ts`).
 */
import { namedOf } from '../frontend/types/inspect.js'
import { markEscaped } from './escapes.js'
import type { Call } from './functions.js'
import { locationAt, quote, typeAt } from './sites.js'
import type { InterpreterState } from './state.js'
import { UNKNOWN, type Value } from './values.js'

const SETTER = /^(?:WithValue|Set|SetValue|SetUserValue|Locals)$/
const CONTEXT = /(?:Context|Ctx)$/

/** Models a call that stores a container in a context. Returns undefined for any other call. */
export function storeInContext(state: InterpreterState, { args, site }: Call): Value | undefined {
  const stored = args.at(-1)
  if (stored?.kind !== 'handle' || !stored.container || args.length < 2 || !isContextSetter(site)) return undefined
  const cause = {
    reason: `the container is stored in a context by ${quote(site)}, so what is resolved from it there may not be seen`,
    remedy: 'Give the handlers what they need as arguments of their constructors.',
    at: locationAt(site),
    hidesOnlyNeeds: true,
  }
  markEscaped(state, [stored], cause, true)
  return UNKNOWN
}

function isContextSetter(site: Call['site']): boolean {
  const fun = site.node.kind === 'CallExpr' ? site.node.fun : undefined
  if (fun?.kind !== 'SelectorExpr' || !SETTER.test(fun.sel.name)) return false
  const name = site.file.qualifiedName(fun)
  if (name) return name.path === 'context'
  const owner = namedOf(typeAt({ file: site.file, node: fun.x, types: site.types }))
  return owner !== undefined && CONTEXT.test(owner.name) && owner.object?.file.pkg.origin !== 'repository'
}
