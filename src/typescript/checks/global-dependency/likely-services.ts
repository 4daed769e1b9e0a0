import { ts } from 'ts-morph'
import {
  type DeclaredSymbol,
  type InstanceSymbol,
  labelOf,
  lastName,
  type ResolvedSymbol,
  ownName,
} from '../../frontend/symbols/resolved-symbol.js'
import type { SymbolResolver } from '../../frontend/symbols/symbol-resolver.js'
import { assignedValues } from '../../frontend/symbols/values.js'
import { membersOf } from '../../frontend/symbols/members.js'
import { hasModifier, plainName, unwrap } from '../../frontend/syntax.js'
import { isNpmHelperPackage, namesAnyHelper, namesLookupCache, namesService } from '../../../heuristics/names.js'
import { handlerAround } from '../code/functions.js'
import { hasBehaviour } from '../custom-containers.js'
import { followsAsyncContext } from '../services.js'

const MAKER = /^(create|make|build|new|init|setup|connect|open|getInstance)/
const HELPER_METHOD = /^(acquire|runExclusive|(with\w*|un|try)?[lL]ock|promise|hash|encrypt)$/
const CONSTANT = /^[A-Z][A-Z\d_]+$/
const IS_ASYNC = /\basync\b|\bPromise</
/** Matches the source of a class that changes its own fields. */
const HAS_STATE = /\bthis\.#?\w+(\+\+|--| [-+]=|\.(push|set|add|delete)\()/

/** Whether start-up code fills a global from a constructor, with more than a constant or a helper. */
export function isInitialisedLikeService(meanings: SymbolResolver, global: DeclaredSymbol): boolean {
  const name = ownName(global.node) ?? ''
  if (namesAnyHelper(name)) return false
  return [...assignedValues(meanings, global)].some((value) => {
    const type = isConstruction(meanings, unwrap(value))
      ? meanings.valueOf({ module: global.module, node: value })
      : undefined
    return (
      type !== undefined &&
      !handlerAround(value) &&
      !namesAnyHelper(labelOf(type)) &&
      isCollaborator(meanings, global, name, type)
    )
  })
}

/** Whether the value comes from a constructor. A setter's parameter counts as well. */
function isConstruction(meanings: SymbolResolver, value: ts.Node): boolean {
  if (ts.isIdentifier(value)) return meanings.names.local(value) !== undefined
  return ts.isNewExpression(value) || (ts.isCallExpression(value) && MAKER.test(lastName(value.expression) ?? ''))
}

function isCollaborator(meanings: SymbolResolver, global: DeclaredSymbol, name: string, type: ResolvedSymbol): boolean {
  const isExported =
    !ts.isVariableDeclaration(global.node) || (ts.getCombinedModifierFlags(global.node) & ts.ModifierFlags.Export) !== 0
  if (!isExported && namesLookupCache(name)) return false
  const isNamedSo = namesService(name) || namesService(labelOf(type))
  // A type from a package is judged by names alone, since its source is not read.
  if (type.kind === 'foreign') return isNamedSo && !isNpmHelperPackage(type.package) && !namesLookupCache(labelOf(type))
  if (type.kind !== 'instance' || !hasBehaviour(meanings, type)) return false
  if (meanings.lineageOf(type).some((one) => one.kind === 'foreign' && one.package === 'globalThis')) return false
  const text = type.module.syntax.text.slice(type.node.pos, type.node.end)
  if (followsAsyncContext(type)) return false
  if (isNamedSo) return true
  if (isHelperByMethods(type)) return false
  if (IS_ASYNC.test(text)) return true
  // State that stays in memory, and inside its own file, is that file's own business.
  return isExported && (HAS_STATE.test(text) || (!CONSTANT.test(name) && !ts.isPropertyDeclaration(global.node)))
}

/** Locks, promises and hashers are asynchronous without doing any I/O (H5). */
function isHelperByMethods({ node }: InstanceSymbol): boolean {
  return membersOf(node).some(
    (member) => !hasModifier(member, ts.SyntaxKind.PrivateKeyword) && HELPER_METHOD.test(plainName(member.name) ?? ''),
  )
}
