/**
 * Wiring for a container that no code in the repository creates, as in a plug-in, or for a framework that collects
 * options from a variable. Each command's share of it becomes one root, with a gap for what the creator adds. Such a
 * root proves little by itself, but it lists providers and needs, so a comparison with the base notices a loss.
 */

import { append } from '../../util/collections.js'
import type { GoPackage, GoProgram } from '../frontend/packages/model.js'
import { callOf, type Place } from '../frontend/references/place.js'
import { libraryReferences } from '../frontend/references/search.js'
import { unitAround, type Unit } from '../frontend/references/units.js'
import type { CallExpr } from '../frontend/syntax/ast.js'
import type { Coverage } from './coverage.js'
import { globalCell } from './globals.js'
import { storesOptionsOutside } from './hand-overs.js'
import type { Library, Session } from './library.js'
import type { Callers, Liveness } from './liveness.js'
import { runUnit } from './runner.js'
import { findRegistrars } from './starts.js'
import { force } from './lazy-values.js'
import { conditionally, type InterpreterState } from './state.js'
import { ALWAYS } from './conditions.js'
import type { StrayCall } from './stray-calls.js'
import type { Container } from './values.js'

/** A call that makes an option which has reached no application. */
export interface LooseOption {
  readonly unit: Unit
  readonly call: Place<CallExpr>
}

export interface OutsideWiring {
  /** The declaration that the root is named after. */
  readonly unit: Unit
  readonly calls: readonly StrayCall[]
  readonly options: readonly LooseOption[]
}

/** `served` are the commands that have a root of this library, and `strays` the calls that belong to none of them. */
export function findOutsideWiring(
  program: GoProgram,
  library: Library<unknown>,
  { coverage, liveness }: { readonly coverage: Coverage; readonly liveness: Liveness },
  served: ReadonlySet<GoPackage>,
  strays: readonly StrayCall[],
): OutsideWiring[] {
  const files = program.filesImporting((path) => library.owns(path))
  const registrars = findRegistrars(files, library).map(({ unit }) => unit)
  const unrun = registrars.filter(
    (unit) => !coverage.hasRun(unit) && !liveness.commandsWith(unit.file.pkg).some((command) => served.has(command)),
  )
  const unrunBy = byCommand(unrun, (unit) => onlyCalled(liveness.callersOf(unit)))
  const callsBy = byCommand(strays, ({ callers }) => callers)
  const optionsBy = byCommand(looseOptions(program, library, coverage, new Set(registrars)), ({ unit, call }) =>
    liveness.callersOf(unit, isOptionVariable(unit, library) ? undefined : call),
  )
  // In a command with an application, a loose option is most likely behind one of that application's gaps.
  const storing = optionsBy.size > 0 ? storesOptionsOutside(files, library) : []
  const storingBy = byCommand(storing, (unit) => onlyCalled(liveness.callersOf(unit)))

  const commands = new Set([...unrunBy.keys(), ...callsBy.keys(), ...optionsBy.keys()])
  const found = [...commands].flatMap((command) => {
    const calls = callsBy.get(command) ?? []
    const options = !served.has(command) || storingBy.has(command) ? (optionsBy.get(command) ?? []) : []
    const unit = unrunBy.get(command)?.[0] ?? calls[0]?.unit ?? options[0]?.unit
    return unit ? [{ unit, calls, options }] : []
  })
  return withoutSubsets(found)
}

/** A tool that imports some of an application's packages has a part of its wiring, and is no second application. */
function withoutSubsets(wirings: readonly OutsideWiring[]): OutsideWiring[] {
  const partsOf = ({ unit, calls, options }: OutsideWiring): unknown[] =>
    calls.length + options.length > 0 ? [...calls, ...options] : [unit]
  const kept = new Map<OutsideWiring, Set<unknown>>()
  for (const wiring of wirings.toSorted((a, b) => partsOf(b).length - partsOf(a).length)) {
    const parts = partsOf(wiring)
    const isCovered = [...kept.values()].some((others) => parts.every((part) => others.has(part)))
    if (!isCovered) kept.set(wiring, new Set([wiring.unit, ...parts]))
  }
  return [...kept.keys()]
}

/** Runs the declarations that make the options, and applies those. An option that holds others goes before them. */
export function applyLooseOptions(
  state: InterpreterState,
  session: Session<unknown>,
  container: Container,
  options: readonly LooseOption[],
): void {
  for (const unit of new Set(options.map((option) => option.unit))) {
    if (unit.kind === 'var') force(state, globalCell(state, unit).value)
    else runUnit(state, unit)
  }
  for (const [node, option] of [...state.looseOptions].reverse()) {
    if (state.coverage.applied.has(node)) continue
    state.path = ALWAYS
    // They may be meant for several applications, so they must not count as duplicates.
    conditionally(state, 'later', () => session.applyOptions?.(container, option))
  }
}

function looseOptions(
  program: GoProgram,
  library: Library<unknown>,
  coverage: Coverage,
  registrars: ReadonlySet<Unit>,
): LooseOption[] {
  const { optionNames } = library
  if (!optionNames) return []
  const owns = (path: string): boolean => library.owns(path)
  return libraryReferences(program, owns, (_, name) => optionNames.has(name)).flatMap(({ place }) => {
    const call = callOf(place)
    const unit = call?.node.args.length && !coverage.applied.has(call.node) ? unitAround(call) : undefined
    return call && unit && registrars.has(unit) ? [{ unit, call }] : []
  })
}

/** The initialiser of `var Module = fx.Module(...)` always runs, but only code that names the variable can apply it. */
function isOptionVariable(unit: Unit, library: Library<unknown>): boolean {
  const maker = unit.kind === 'var' && unit.value?.kind === 'CallExpr' ? unit.value.fun : undefined
  return maker !== undefined && library.owns(unit.file.qualifiedName(maker)?.path ?? '')
}

function byCommand<T>(items: readonly T[], callersOf: (item: T) => Callers): Map<GoPackage, T[]> {
  const grouped = new Map<GoPackage, T[]>()
  for (const item of items) {
    for (const caller of callersOf(item).keys()) if (caller !== 'library') append(grouped, caller, item)
  }
  return grouped
}

function onlyCalled(callers: Callers): Callers {
  return new Map([...callers].filter(([, certainty]) => certainty === 'called'))
}
