import { ts } from 'ts-morph'
import type { Doubt } from '../../../model/usage.js'
import { isFunction, lastName } from '../../frontend/symbols/resolved-symbol.js'
import type { Site } from '../../frontend/project.js'
import { loadsOfToken } from '../../frontend/run-time-loads.js'
import { namesSettings } from '../../../heuristics/names.js'
import { encloses } from '../code/functions.js'
import type { CheckContext } from '../context.js'
import type { Service } from './uses.js'

// The third question, for look-ups: could something be injected instead?

type LookUp = Site & { readonly service: Service | undefined }
export type Replaceable<L extends LookUp> = L & { readonly service: Service }

const MAY_FAIL = /\b(optional|allowUnregistered): true\b/
const TESTS_BINDING = /\.(isBound\w*|isRegistered|has|hasRegistration)\(/

/** The look-ups that injection could replace (H13). */
export function replaceable<L extends LookUp>({ graphs }: CheckContext, lookUps: readonly L[]): Replaceable<L>[] {
  const isKept = ({ node }: Site): boolean => ts.isConstructorDeclaration(ts.findAncestor(node, isFunction) ?? node)
  return lookUps.filter(
    (one): one is Replaceable<L> =>
      one.service !== undefined && (isKept(one) || !graphs.isMadeForEachUse(one.service.key)),
  )
}

/** Why none of the look-ups could simply be replaced by a parameter, if that is so (H5, H15, H16). */
export function doubtAbout(
  { graphs, managed }: CheckContext,
  lookUps: readonly Replaceable<LookUp>[],
): Doubt | undefined {
  let doubt: Doubt = 'nothing-resolved'
  for (const { module, node, service } of lookUps) {
    if (namesSettings(service.name) && !ts.findAncestor(node, ts.isClassLike)) doubt = 'settings'
    else if (mayFail({ module, node }) || mayBeAbsent(node)) doubt = 'optional'
    else if (graphs.dependsOn(service.key, managed.classAround(node)?.providers ?? [])) doubt = 'cycle'
    else return undefined
  }
  return doubt
}

/**
 * Whether the token comes from a file that is loaded in a `try`, and so need not be in every build:
 *
 *     try { paid = require('./paid/export') } catch { throw new NotLicensed() }
 *     moduleRef.get(paid.ExportService)
 */
function mayBeAbsent(lookUp: ts.Node): boolean {
  return loadsOfToken(lookUp).some((load) => ts.findAncestor(load, ts.isTryStatement))
}

function mayFail({ module: { syntax }, node }: Site): boolean {
  if (
    ts.isCallExpression(node) &&
    (lastName(node.expression)?.startsWith('try') || MAY_FAIL.test(node.getText(syntax)))
  )
    return true
  const guards = (outer: ts.Node): boolean | 'quit' => {
    if (isFunction(outer)) return 'quit'
    // A longer block is there to catch the errors of the work, and not those of the look-up.
    if (ts.isTryStatement(outer))
      return (
        encloses(outer.tryBlock, node) &&
        outer.tryBlock.statements.length <= 2 &&
        /^(?![^]*\bthrow\b)./.test(outer.catchClause?.getText(syntax) ?? '')
      )
    const test = ts.isIfStatement(outer)
      ? outer.expression
      : ts.isConditionalExpression(outer)
        ? outer.condition
        : undefined
    return test !== undefined && TESTS_BINDING.test(test.getText(syntax))
  }
  return ts.findAncestor(node, guards) !== undefined
}
