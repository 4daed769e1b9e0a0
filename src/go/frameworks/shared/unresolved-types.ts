import type { UnresolvedFlow } from '../../interpreter/values.js'
import { allPartsOf, opaquePartsOf } from '../../frontend/types/inspect.js'
import { typeLabel } from '../../frontend/types/label.js'
import type { Type } from '../../frontend/types/model.js'
import { identical } from '../../frontend/types/relations.js'
import { uniqueBy } from '../../../util/collections.js'
import type { Key } from '../../../model/graph.js'
import type { GraphBuilder } from './graph-builder.js'

const COMMON_NAME = /\.(?:Client|Conn|Connection|Config|Server|DB|Pool|Options)$/
const OWNER = /^(?:(?:github\.com|gitlab\.com|bitbucket\.org)\/)?[^/]+/

/** Why a type is not fully known: its source is absent, or it has a type parameter that only the callers fix. */
export function unresolvedInType(type: Type): UnresolvedFlow | undefined {
  const open = allPartsOf(type).find(({ kind }) => kind === 'typeParam')
  if (!open) return type.unresolved
  return {
    reason: `the type parameter ${typeLabel(open)} is whatever the callers choose`,
    remedy: 'Call the generic function from code in this repository.',
    widenTo: 'callers',
  }
}

/**
 * A type whose source is absent may be an alias: `kit.Logger` could be `zap.Logger`. So a key with no provider is
 * unknown, and not missing, if a provided type could be the same type and the names or paths suggest it. That takes less
 * if the provided type is never asked for under its own name.
 */
export function addAliasGaps(graph: GraphBuilder): void {
  const providers = graph.registrations.map(({ provider }) => provider)
  const given = providers
    .filter(({ kind }) => kind !== 'decorator' && kind !== 'built-in')
    .flatMap(({ gives }) => gives)
  const needs = providers.flatMap((provider) => provider.needs)
  const givenIds = new Set(providers.flatMap(({ gives }) => gives.map(({ id }) => id)))
  const askedIds = new Set(needs.map(({ key }) => key.id))
  const foreign = uniqueBy(given, ({ id }) => id).filter(
    (key) => !key.declaredAt && !key.collects && key.kind !== 'unknown',
  )
  const required = needs.filter(({ whenMissing }) => whenMissing !== 'optional')
  for (const { key, at } of uniqueBy(required, (need) => need.key.id)) {
    const type = graph.keyTypes.get(key)
    if (!type || givenIds.has(key.id) || key.collects) continue
    for (const part of opaquePartsOf(type)) part.opaque?.request?.()
    const namesakes = foreign.flatMap((other) => {
      const otherType = graph.keyTypes.get(other)
      if (!otherType || qualifierOf(other, otherType) !== qualifierOf(key, type)) return []
      const mayBeAlias = askedIds.has(other.id) ? mayReexport : mayRename
      if (!mayBeAlias(key, other, graph.container.site.file.pkg.path)) return []
      const parts = identical(type, otherType) === 'unknown' ? [type, otherType].flatMap(opaquePartsOf) : []
      return parts.length > 0 ? [{ id: other.id, parts }] : []
    })
    const restsOn = {
      providedKeys: namesakes.map(({ id }) => id),
      modules: namesakes.flatMap(({ parts }) => parts.map(({ path }) => path)),
    }
    for (const cause of new Set(namesakes.map(({ parts }) => parts[0]?.opaque))) {
      if (cause) graph.addGapForKey(key.id, cause, at, restsOn)
    }
  }
}

function qualifierOf(key: Key, type: Type): string {
  return key.label.slice(typeLabel(type).length)
}

/**
 * Whether one type may be an alias of the other, judging by names. A common name such as `Client` is no evidence,
 * unless the packages have one name or two of the three paths have one owner.
 */
function mayReexport(one: Key, other: Key, ownPath: string): boolean {
  if (bareName(one) !== bareName(other)) return false
  const [first = '', second = ''] = [one.symbol, other.symbol]
  const owners = [first, second, ownPath].map((path) => OWNER.exec(path)?.[0])
  return !COMMON_NAME.test(first) || one.label === other.label || new Set(owners).size < owners.length
}

/**
 * Whether one type may be an alias of the other under a new name. A team may call a type anything in its own modules.
 * Between the modules of strangers a part of the name is kept, as in `HTTPClient`.
 */
function mayRename(one: Key, other: Key, ownPath: string): boolean {
  const [first = '', second = ''] = [one, other].map((key) => bareName(key).slice(1).toLowerCase())
  const owners = [ownPath, one.symbol, other.symbol].map((path) => path && OWNER.exec(path)?.[0])
  // Only a path on a public host says whose the repository is.
  const areStrangers = owners[0]?.includes('/') && !owners.includes(undefined) && new Set(owners).size === owners.length
  return !areStrangers || first.includes(second) || second.includes(first)
}

function bareName({ symbol, id }: Key): string {
  return symbol?.slice(symbol.lastIndexOf('.')) ?? id
}
