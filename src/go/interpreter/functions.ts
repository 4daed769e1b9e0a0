import type { Inclusion } from '../../model/graph.js'
import type { Field, FuncType, Ident } from '../frontend/syntax/ast.js'
import { objectId, objectLabel } from '../frontend/types/label.js'
import type { Signature } from '../frontend/types/model.js'
import { substitute } from '../frontend/types/substitute.js'
import { declare } from './assignments.js'
import { withoutUnset } from './phi.js'
import { appended } from './collections.js'
import { dereference } from './members.js'
import { pointerAt, zeroOf } from './memory.js'
import { holdsContainer } from './reachability.js'
import { isMethod, type Unit } from '../frontend/references/units.js'
import { resultNames, returnsError } from './returns.js'
import { frameIn, siteIn, type Frame, type InterpreterState } from './state.js'
import { withSite, typeAt } from './sites.js'
import { runAll } from './statements.js'
import { listOf, UNKNOWN, type FunctionValue, type Site, type Value } from './values.js'

export interface Arguments {
  readonly args: readonly Value[]
  /** The last argument is a slice, with `...`. */
  readonly spread: boolean
  /** Absent when the caller is code that is not interpreted. */
  readonly site?: Site
}

export type Call = Arguments & { readonly site: Site }

/** The arguments from a position on, as one slice. */
export function restOf(state: InterpreterState, { args, spread }: Arguments, position: number): Value {
  const last = args.at(-1)
  if (!spread || !last) return listOf(args.slice(position))
  return position >= args.length - 1 ? last : appended(state, listOf(args.slice(position, -1)), last)
}

export function inclusionOf(unit: Unit, site: Site, outer: Inclusion | undefined): Inclusion {
  const setId = isMethod(unit) ? undefined : objectId(unit)
  return { label: objectLabel(unit), setId, at: site.file.locate(site.node), outer }
}

export function signatureOfCallee({ code, types }: FunctionValue): Signature {
  return substitute('literal' in code ? code.file.typeOf(code.literal) : code.type, types)
}

/** Runs a function's body and returns its result, or undefined if the body's source is not available. */
export function enter(state: InterpreterState, callee: FunctionValue, call: Arguments): Value | undefined {
  const { code } = callee
  const body = 'literal' in code ? code.literal.body : code.decl.body?.block
  if (!body) return undefined
  const signature = 'literal' in code ? code.literal.type : code.decl.type
  const { path, via, activation } = state
  const frame = frameIn(state, code.file, callee.types, signature)
  if ('literal' in code) for (const [name, cell] of code.captured) frame.variables.set(name, cell)
  else bindReceiver(frame, code.decl.receiver, callee.receiver ?? UNKNOWN)
  bindParameters(frame, signature, call)
  bindResults(frame, signature)

  if (call.site && !('literal' in code)) state.via = inclusionOf(code, call.site, via)
  state.entered.add(code)
  state.stack.push({ code, site: call.site })
  const args = callee.receiver ? [callee.receiver, ...call.args] : call.args
  state.activation = { code, args, path, outer: activation }
  runAll(frame, body.list)
  state.activation = activation
  state.stack.pop()
  state.path = path
  state.via = via
  return resultsOf(frame, callee, call.site)
}

function bindReceiver(frame: Frame, receiver: Field | undefined, value: Value): void {
  const name = receiver?.names[0]
  if (!name) return
  const wantsPointer = receiver.type.kind === 'StarExpr'
  if (wantsPointer && value.kind === 'struct') declare(frame, name, pointerAt(frame.state, value))
  else declare(frame, name, !wantsPointer && value.kind === 'pointer' ? dereference(frame.state, value) : value)
}

function bindParameters(frame: Frame, { params }: FuncType, call: Arguments): void {
  let position = 0
  for (const { names, type } of params) {
    const slots: readonly (Ident | undefined)[] = names.length > 0 ? names : [undefined]
    for (const name of slots) {
      if (name)
        declare(
          frame,
          name,
          type.kind === 'Ellipsis' ? restOf(frame.state, call, position) : (call.args[position] ?? UNKNOWN),
        )
      position++
    }
  }
}

function bindResults(frame: Frame, signature: FuncType): void {
  for (const name of resultNames(signature)) {
    frame.results.push({ value: { kind: 'unset' }, createdUnder: frame.entry })
    if (name) declare(frame, name, zeroOf(frame.state, typeAt(siteIn(frame, name)), siteIn(frame, name)))
  }
}

function resultsOf(frame: Frame, callee: FunctionValue, site: Site | undefined): Value {
  const source = 'literal' in callee.code ? undefined : callee.code
  const values = frame.results.map((cell, i): Value => {
    const value = withoutUnset(cell.value)
    const mayBeError = frame.failed && i === frame.results.length - 1 && returnsError(frame.signature)
    if (value.kind === 'unset' || mayBeError) return UNKNOWN
    if (
      frame.changedLater.size > 0 &&
      frame.changedLater.has(resultNames(frame.signature)[i]?.name ?? '') &&
      !holdsContainer(frame.state, value)
    )
      return UNKNOWN
    return site ? withSite(value, { ...site, source, type: signatureOfCallee(callee).results[i]?.type }) : value
  })
  return values.length === 1 && values[0] ? values[0] : { kind: 'tuple', values }
}
