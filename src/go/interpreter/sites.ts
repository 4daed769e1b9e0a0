import type { Location } from '../../snapshot/snapshot.js'
import { defaultType, isInterface, resultsOf } from '../frontend/types/inspect.js'
import { pointerTo } from '../frontend/types/construct.js'
import type { Type } from '../frontend/types/model.js'
import { substitute } from '../frontend/types/substitute.js'
import type { Expr } from '../frontend/syntax/ast.js'
import { textOf } from '../frontend/syntax/position.js'
import type { UnresolvedFlow, Site, Value } from './values.js'

/** A value that a long loop keeps copying remembers only this many of its newest sites. */
const MAX_HISTORY_LENGTH = 64
const MAX_QUOTE_LENGTH = 60

export function withSite(value: Value, site: Site): Value {
  return resited(value, linked(site, value.site))
}

/** The value with another history. Spreading it would say the same, but is several times as slow on so many shapes. */
// prettier-ignore
export function resited(value: Value, site: Site | undefined): Value {
  switch (value.kind) {
    case 'lazy': return { kind: 'lazy', thunk: value.thunk, site }
    case 'unknown': return { kind: 'unknown', cause: value.cause, symbol: value.symbol, site }
    case 'constant': return { kind: 'constant', constant: value.constant, site }
    case 'pointer': case 'map': return { kind: value.kind, cell: value.cell, site }
    case 'phi': return { kind: 'phi', decision: value.decision, yes: value.yes, no: value.no, site }
    case 'struct': return { kind: 'struct', type: value.type, fields: value.fields, site }
    case 'list': return { kind: 'list', items: value.items, site }
    case 'handle': return { kind: 'handle', data: value.data, container: value.container, site }
    case 'function':
      return { kind: 'function', code: value.code, types: value.types, receiver: value.receiver, once: value.once, site }
    case 'tuple': return { kind: 'tuple', values: value.values, site }
    case 'nil': case 'unset': return { kind: value.kind, site }
    case 'library': return { ...value, site }
  }
}

/** Names every field, because this is the interpreter's hottest allocation, and objects of one shape are fast to copy. */
function linked({ node, file, types, type, index, source, isForeign }: Site, previous: Site | undefined): Site {
  return { node, file, types, type, index, source, isForeign, previous }
}

/** The site of an expression, in the shape that `linked` gives. */
export function siteAfter(previous: Site | undefined, { file, types }: Pick<Site, 'file' | 'types'>, node: Expr): Site {
  return { node, file, types, type: undefined, index: undefined, source: undefined, isForeign: undefined, previous }
}

/** Appends the sites that a phi or lazy value passed through to those of the value inside it. */
export function withHistory(value: Value, outer: Site | undefined): Value {
  if (!outer) return value
  if (!value.site) return resited(value, outer)
  return resited(
    value,
    historyOf(outer).reduceRight((previous, step) => linked(step, previous), value.site),
  )
}

/** The sites that a value passed through, newest first. */
export function historyOf(site: Site | undefined): Site[] {
  const history: Site[] = []
  for (let step = site; step && history.length < MAX_HISTORY_LENGTH; step = step.previous) history.push(step)
  return history
}

export function typeAt(site: Site): Type {
  if (site.type) return site.type
  const whole = site.file.typeOf(site.node)
  const type = site.index === undefined ? whole : (resultsOf(whole)[site.index] ?? whole)
  return substitute(type, site.types)
}

/** The value's static type. If that depends on unavailable source, the type at the newest site where it is known. */
export function staticTypeOf(value: Value): Type | undefined {
  const type = firstType(value, () => true)
  return type && defaultType(type)
}

/** The value's dynamic type: the newest static type in its history that is not an interface. */
export function concreteTypeOf(value: Value): Type | undefined {
  const type = firstType(value, (candidate) => candidate.kind !== 'typeParam' && isInterface(candidate) === 'no')
  if (type) return defaultType(type)
  if (value.kind === 'struct') return value.type
  if (value.kind === 'pointer' && value.cell.value.kind === 'struct') return pointerTo(value.cell.value.type)
  return undefined
}

function firstType(value: Value, accepts: (type: Type) => boolean): Type | undefined {
  for (let site = value.site, age = 0; site && age < MAX_HISTORY_LENGTH; site = site.previous, age++) {
    const type = typeAt(site)
    if (type.kind !== 'unknown' && type.kind !== 'tuple' && accepts(type)) return type
  }
  return undefined
}

export function locationAt(site: Site | undefined): Location | undefined {
  for (let step = site, age = 0; step && age < MAX_HISTORY_LENGTH; step = step.previous, age++) {
    const at = step.file.locate(step.node)
    if (at) return at
  }
  return undefined
}

/** Where an argument is really written: the parameters and loop variables that only pass it on are skipped. */
export function writtenAt(value: Value): Location | undefined {
  const written = historyOf(value.site).find((site) => !passesOn(site) && site.file.locate(site.node))
  return locationAt(written ?? value.site)
}

function passesOn({ node, file }: Site): boolean {
  if (node.kind !== 'Ident') return false
  const object = file.objectOf(node)
  return object.kind === 'var' && (object.role === 'parameter' || object.role === 'range')
}

/** The expression, short enough for a message. */
export function quote(site: Site): string {
  const node = site.node.kind === 'CallExpr' ? site.node.fun : site.node
  const text = textOf(site.file.header, node).replace(/\s+/g, ' ')
  return text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}...` : text
}

/** Explains why a value could not be resolved, for the message of a gap. */
export function whyUnresolved(value: Value): UnresolvedFlow {
  const origin = historyOf(value.site).findLast((site) => site.file.locate(site.node))
  const at = locationAt(origin)
  const foreign = comesFromForeignCode(value)
  const packages = historyOf(value.site)
    .flatMap(({ file, source }) => [file.pkg, ...(source ? [source.file.pkg] : [])])
    .flatMap(({ origin, path }) => (origin === 'cache' || origin === 'vendor' ? [path] : []))
  if (value.kind === 'unknown' && value.cause) {
    return {
      ...value.cause,
      at: value.cause.at ?? at,
      foreign: foreign || value.cause.foreign,
      packages: [...packages, ...(value.cause.packages ?? [])],
    }
  }
  return {
    foreign,
    packages,
    reason: `${origin ? `the value of ${quote(origin)}` : 'a value'} is only known at run time`,
    remedy: 'Write the constructors, options and names out in the source, or cover this root with a start-up test.',
    at,
  }
}

/** Whether the value is a variable of another module, or the result of a call that revealed no types to one. */
export function comesFromForeignCode({ site }: Value): boolean {
  return historyOf(site).some(
    ({ isForeign, source, file }) =>
      isForeign ||
      (source?.kind === 'var' && file.pkg.origin === 'repository' && source.file.pkg.origin !== 'repository'),
  )
}
