import { ts } from 'ts-morph'
import {
  declared,
  type InstanceSymbol,
  labelOf,
  type ResolvedSymbol,
  symbolOf,
} from '../frontend/symbols/resolved-symbol.js'
import { isMethod, membersOf } from '../frontend/symbols/members.js'
import { isStatic } from '../frontend/syntax.js'
import { connectionKindOf } from './catalog/connections.js'
import { isNestApplication } from './catalog/containers.js'
import { namesNonService } from '../../heuristics/names.js'
import { hasBehaviour } from './custom-containers.js'
import type { CheckContext } from './context.js'

/** How many objects deep to look for a service inside another value. */
const MAX_NESTING = 3

export function isService(context: CheckContext, type: ResolvedSymbol | undefined): boolean {
  if (type?.kind !== 'instance' && !(type?.kind === 'foreign' && type.isInstance)) return false
  if (context.listedServices.has(type) || context.containers.of(type) || isConnection(context, type)) return true
  if (namesNonService(labelOf(type))) return false
  if (type.kind === 'foreign')
    return isNestApplication(type) || (type.package !== 'globalThis' && context.graphs.provides(symbolOf(type)))
  if (followsAsyncContext(type)) return false
  return !ts.isObjectLiteralExpression(type.node) && hasBehaviour(context.meanings, type) && isProvided(context, type)
}

/** A store that follows the async context has to be a global. */
export function followsAsyncContext({ module, node }: InstanceSymbol): boolean {
  return /async_?local_?storage/i.test(module.syntax.text.slice(node.pos, node.end))
}

function isConnection({ meanings }: CheckContext, type: ResolvedSymbol): boolean {
  return meanings
    .lineageOf(type)
    .some((one) => (one.kind === 'foreign' ? connectionKindOf(one) !== undefined : labelOf(one) === 'PrismaClient'))
}

/** An interface is provided through the classes that implement it. */
function isProvided({ graphs, managed, meanings }: CheckContext, type: InstanceSymbol): boolean {
  return (
    graphs.provides(symbolOf(type)) ||
    managed
      .providersImplementing(labelOf(type))
      .some((declaration) => meanings.interfacesOf(declaration).some((one) => 'node' in one && one.node === type.node))
  )
}

export function holdsService(
  context: CheckContext,
  type: ResolvedSymbol | undefined,
  depth: number = MAX_NESTING,
): boolean {
  if (type?.kind !== 'instance' || depth === 0 || namesNonService(labelOf(type))) return false
  return context.meanings.lineageOf(type).some(
    (one) =>
      'node' in one &&
      membersOf(one.node)
        .filter((member) => !isMethod(member) && !isStatic(member))
        .map((member) => context.meanings.storedValue(declared(one.module, member)))
        .some((held) => isService(context, held) || holdsService(context, held, depth - 1)),
  )
}
