import { ts } from 'ts-morph'
import type { Doubt } from '../../../model/usage.js'
import { isFunction, lastName } from '../../frontend/symbols/resolved-symbol.js'
import type { Site } from '../../frontend/project.js'
import { loadsOfToken } from '../../frontend/run-time-loads.js'
import { descendants, plainName } from '../../frontend/syntax.js'
import { namesSettings } from '../../../heuristics/names.js'
import { showsCycle } from '../../frontend/cycle-signs.js'
import { encloses } from '../code/functions.js'
import type { CheckContext } from '../context.js'
import type { Service } from './uses.js'

// The third question, for look-ups: could something be injected instead?

type LookUp = Site & { readonly service: Service | undefined }
export type Replaceable<L extends LookUp> = L & { readonly service: Service }

const MAY_FAIL = /\b(optional|allowUnregistered): true\b/
const ENHANCER_METHOD = /^(canActivate|intercept|transform|catch)$/
const TESTS_BINDING = /\.(isBound\w*|isRegistered|has|hasRegistration)\(/

/**
 * The look-ups that injection could replace (H13). A token from a file that is loaded at run time is not one of them:
 * the file need not be in every build, or cannot be loaded as early as a constructor's types are.
 */
export function replaceable<L extends LookUp>({ graphs }: CheckContext, lookUps: readonly L[]): Replaceable<L>[] {
  const isKept = ({ node }: Site): boolean => ts.isConstructorDeclaration(ts.findAncestor(node, isFunction) ?? node)
  return lookUps.filter(
    (one): one is Replaceable<L> =>
      one.service !== undefined &&
      (isKept(one) || !graphs.isMadeForEachUse(one.service.key)) &&
      loadsOfToken(one.node).length === 0 &&
      !graphs.isSuppliedByHost(one.service.key, one.module.path),
  )
}

/**
 * The look-ups that a parameter could simply replace. If most could not, the container would stay for those, and the
 * result is all of them, with the reason (H5, H15, H16, H18).
 */
export function weigh<L extends Replaceable<LookUp>>(
  context: CheckContext,
  lookUps: readonly L[],
): { lookUps: readonly L[]; doubt: Doubt | undefined } {
  const doubts = lookUps.map((one) => doubtAbout(context, one))
  const firm = lookUps.filter((_, index) => doubts[index] === undefined)
  if (firm.length > 0 && firm.length * 2 >= lookUps.length) return { lookUps: firm, doubt: undefined }
  return { lookUps, doubt: doubts.findLast((doubt) => doubt !== undefined) ?? 'nothing-resolved' }
}

export function doubtAbout({ graphs, managed }: CheckContext, lookUp: Replaceable<LookUp>): Doubt | undefined {
  const { node, service } = lookUp
  if (namesSettings(service.name) && !ts.findAncestor(node, ts.isClassLike)) return 'settings'
  if (mayFail(lookUp)) return 'optional'
  const users = managed.classAround(node)?.providers ?? []
  if (showsCycle(lookUp) || graphs.dependsOn(service.key, users)) return 'cycle'
  if (!searchesAllModules(node)) return graphs.isVisibleTo(service.key, users) === false ? 'out-of-reach' : undefined
  const isInKnownModules = users.length > 0 && !isEnhancer(node)
  return graphs.isVisibleTo(service.key, isInKnownModules ? users : undefined) ? undefined : 'out-of-reach'
}

/** Nest builds a guard, an interceptor, a pipe or a filter anew in each module that comes to use it. */
function isEnhancer(node: ts.Node): boolean {
  const members = ts.findAncestor(node, ts.isClassLike)?.members ?? []
  return [...members].some(({ name }) => ENHANCER_METHOD.test(plainName(name) ?? ''))
}

/** `moduleRef.get(Mailer, { strict: false })`. */
function searchesAllModules(lookUp: ts.Node): boolean {
  const options = ts.isCallExpression(lookUp) ? lookUp.arguments[1] : undefined
  return (
    options !== undefined &&
    descendants(options, ts.isPropertyAssignment).some(
      ({ name, initializer }) => plainName(name) === 'strict' && initializer.kind !== ts.SyntaxKind.TrueKeyword,
    )
  )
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
