import type { FuncDecl } from '../frontend/syntax/ast.js'
import { typeLabel } from '../frontend/types/label.js'
import type { FuncObject } from '../frontend/types/model.js'
import { uniqueBy } from '../../util/collections.js'
import type { Construction } from '../../model/usage.js'
import { containerLibraryAt } from '../frameworks/registry.js'
import { callsAround, isAt, locationAt, nearest, type Place } from '../frontend/references/place.js'
import { isInit, outermostFunction, repositoryFunction, userAt } from './code/functions.js'
import { lastName, originOf } from './code/values.js'
import type { ServiceGlobal } from './global-dependency/service-globals.js'
import type { CheckContext } from './context.js'
import { ANY_CALL, callsIn, callsInBody, mayConstruct, runsAtOnce, type Call } from './constructor-calls.js'

/** How many calls below `init` a connection is looked for. */
const MAX_DEPTH = 3

type Made = Pick<Construction, 'kind' | 'type'>

export function findInitConstructions(globals: readonly ServiceGlobal[], context: CheckContext): Construction[] {
  const assignedToGlobals = new Set(
    globals
      .filter(({ kind }) => kind !== 'group')
      .flatMap(({ fills }) => fills.map(({ file, value }) => originOf(file, value))),
  )
  const injections = context.builds.flatMap(({ kind, place, func, builder }) =>
    kind === 'injector' && isAt(place, 'CallExpr') ? [{ place, func, label: builder.name }] : [],
  )
  const injected = new Set(injections.map(({ place }) => place.node))
  const opening = new Map<FuncObject, boolean>()

  function opensConnection({ func }: Call, depth: number): boolean {
    if (!func) return true
    if (depth === 0) return false
    const opens =
      opening.get(func) ??
      callsInBody(func, { wanted: () => true }, context).some((it) => runsAtOnce(it) && opensConnection(it, depth - 1))
    opening.set(func, opens)
    return opens
  }

  function madeBy(call: Call): Made | undefined {
    if (opensConnection(call, MAX_DEPTH)) return { kind: 'connection' }
    const type = call.func?.type.results[0]?.type
    if (!type || isSelfRegistration(call) || declaresCallbacks(call)) return undefined
    const kind = mayConstruct(call.func.name) ? context.services.kindOf(type) : undefined
    const isService = assignedToGlobals.has(call.place.node) || injected.has(call.place.node) || kind !== undefined
    return isService && kind !== 'container' ? { kind: 'service', type: typeLabel(type) } : undefined
  }

  return initFunctions(context).flatMap(({ file, node }) => {
    const calls = callsIn(file, { wanted: () => true, pattern: ANY_CALL, within: node.body }, context)
    const constructions = [...calls, ...injections.filter(({ place }) => outermostFunction(place)?.node === node)]
      .filter(runsAtOnce)
      .flatMap((call) => {
        const made = madeBy(call)
        return made ? [{ at: locationAt(call.place), user: userAt(call.place), callee: call.label, ...made }] : []
      })
    const literals = globals.flatMap((global) => literalsAssignedInInit(global, node))
    return [...uniqueBy(constructions, ({ callee }) => callee), ...literals]
  })
}

/** `global = &Service{…}`, where the type is known to be a service. */
function literalsAssignedInInit({ kind, type, fills }: ServiceGlobal, init: FuncDecl): Construction[] {
  if (kind !== 'provided' && kind !== 'configured') return []
  return fills.flatMap(({ file, value, place }) => {
    if (place === undefined || nearest(place, 'FuncLit', 'FuncDecl')?.node !== init) return []
    const origin = originOf(file, value)
    if (origin.kind !== 'CompositeLit') return []
    return [{ at: locationAt(place), user: userAt(place), callee: 'a literal', kind: 'service', type: typeLabel(type) }]
  })
}

/** The `init` functions, except in files that use a library which is meant to be wired in `init`. */
function initFunctions({ files }: CheckContext): Place<FuncDecl>[] {
  return [...files].flatMap((file) => {
    const inits = file.syntax.decls.filter((decl) => decl.kind === 'FuncDecl').filter(isInit)
    if (inits.length === 0 || file.header.imports.some(({ path }) => wiresInInit(path))) return []
    return inits.map((node) => ({ file, node, parent: undefined }))
  })
}

/**
 * Whether the value goes into a registry, as in `sql.Register("name", NewDriver())`, which is a proper use of `init`.
 */
function isSelfRegistration({ place }: Call): boolean {
  return callsAround(place).some((call) => /^(Must)?(Register|Add)/i.test(lastName(call.node.fun)))
}

/** `Plugin = host.NewPlugin("name", configure, run)` only declares work, which the package's functions do later. */
function declaresCallbacks({ place: { file, node } }: Call): boolean {
  return node.args.some((it) => it.kind === 'Ident' && repositoryFunction(file, it) !== undefined)
}

/** Serverless runtimes advise opening connections in `init`, so that later invocations share them. */
function wiresInInit(importPath: string): boolean {
  return containerLibraryAt(importPath)?.wiresInInit ?? /\/(aws-lambda-go|functions-framework-go)\//.test(importPath)
}
