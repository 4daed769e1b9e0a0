import { groupBy } from '../../util/collections.js'
import type { GoFile, GoPackage, GoProgram } from '../frontend/packages/model.js'
import { nearest } from '../frontend/references/place.js'
import { References } from '../frontend/references/references.js'
import { placeOfName } from '../frontend/references/search.js'
import { isMethod, type Unit } from '../frontend/references/units.js'
import { objectLabel } from '../frontend/types/label.js'
import { Coverage } from './coverage.js'
import { applyLooseOptions, findOutsideWiring, type LooseOption } from './created-elsewhere.js'
import { globalCell } from './globals.js'
import { findHandOvers, type HandOver } from './hand-overs.js'
import type { Library } from './library.js'
import { Liveness, type Callers } from './liveness.js'
import { callUnit, Runner, type Finished } from './runner.js'
import { locationAt, quote } from './sites.js'
import { findRegistrars, findStarts, type Start } from './starts.js'
import { findStrayCalls, type StrayCall } from './stray-calls.js'
import { listOf, UNKNOWN, type Site } from './values.js'
import { Search, type Target } from './widening.js'

/**
 * Finds every container of one library, and returns what the library's sessions make of them: first those that the
 * repository creates, then those that other modules create from its options, and last whatever wiring is left over.
 */
export function explore<Result>(program: GoProgram, library: Library<Result>): Result[] {
  const explorer = new Explorer(program, library)
  explorer.runCreations()
  explorer.runHandOvers()
  explorer.accountForTheRest()
  return explorer.found.map(({ result }) => result)
}

/**
 * Interprets provider sets, which are package variables or the results of functions. A function gets no variadic
 * arguments, because the options that a caller adds are that caller's wiring.
 */
export function exploreSets<Result>(program: GoProgram, library: Library<Result>, sets: readonly Unit[]): Result[] {
  const runner = new Runner(library, References.of(program))
  return sets.flatMap((unit) => {
    const site: Site = { node: unit.ident, file: unit.file, types: new Map() }
    const { results } = runner.execute({
      plan: runner.plan(new Set(), new Set(), []),
      top: unit,
      keeps: [unit],
      body: (state, session) => {
        const [result = UNKNOWN] =
          unit.kind === 'var' ? [globalCell(state, unit).value] : callUnit(state, unit, listOf([]))
        session.adopt?.(result.kind === 'tuple' ? (result.values[0] ?? UNKNOWN) : result, site)
      },
    })
    return results.map(({ result }) => result)
  })
}

class Explorer<Result> {
  found: Finished<Result>[] = []
  private readonly references: References
  private readonly runner: Runner<Result>
  private readonly files: readonly GoFile[]

  constructor(
    private readonly program: GoProgram,
    private readonly library: Library<Result>,
  ) {
    this.references = References.of(program)
    this.runner = new Runner(library, this.references)
    this.files = program.filesImporting((path) => library.owns(path))
  }

  runCreations(): void {
    const starts = findStarts(this.program, this.files, this.library, this.references)
    const creations = starts.filter(({ role }) => role === 'creates')
    for (const [unit, group] of groupBy(creations, (start) => start.unit)) {
      const search = this.searchFor(group, [unit])
      this.found.push(...search.fromCallers([unit]))
      if (!search.created) this.admitUnreached(group, search)
    }
    const globals = starts.filter(({ role }) => role === 'global')
    const mayUseGlobal = this.library.nilMeansGlobal && this.found.length === 0 && globals.length === 0
    const users = mayUseGlobal ? findRegistrars(this.files, this.library) : globals
    if (users.length > 0) this.found.push(...this.searchFor(users, 'global').inPrograms(new Set()))
  }

  /** Calls made while packages are initialised go last, since they may only prepare options for one of the others. */
  runHandOvers(): void {
    const all = findHandOvers(this.program, this.library, this.references)
    const isEarly = ({ unit, call }: HandOver): boolean =>
      (unit.kind === 'var' || unit.name === 'init') && !nearest(call, 'FuncLit')
    const direct = this.stillOpen(all.filter((handOver) => !isEarly(handOver)))
    for (const [unit, group] of groupBy(direct, (handOver) => handOver.unit)) {
      this.found.push(...this.searchForHandOvers(group).fromCallers([unit]))
    }
    const early = this.stillOpen(all.filter(isEarly))
    const variables = early.flatMap(({ unit }) => (unit.kind === 'var' ? [unit] : []))
    if (early.length > 0) this.found.push(...this.searchForHandOvers(early).inPrograms(new Set(variables)))
  }

  accountForTheRest(): void {
    const coverage = Coverage.of(this.found)
    const liveness = new Liveness(this.references, coverage)
    const strays = findStrayCalls(this.program, this.library, coverage, liveness)
    const leaked = this.found.filter(({ container }) => container.hasLeaked || container.isGlobal)
    const commands = new Map(strays.length > 0 ? leaked.map((root) => [root, liveness.callersOf(root.top)]) : [])
    const owners = new Map(
      strays.map((call) => [call, leaked.filter((root) => overlap(commands.get(root), call.callers))]),
    )
    const isAlone = (root: Finished<Result>): boolean =>
      leaked.every((other) => other === root || !overlap(commands.get(root), commands.get(other)))
    this.found = this.found.map((root) => {
      const calls = strays.filter((call) => owners.get(call)?.includes(root))
      return (calls.length > 0 && root.withStrayCalls(calls, isAlone(root))) || root
    })
    const unowned = strays.filter((call) => owners.get(call)?.length === 0 && isRunByCommand(call.callers))
    this.admitCreatedElsewhere(unowned, coverage)
  }

  /** The hand-overs that a command makes, and whose options have not turned up in an application. */
  private stillOpen(handOvers: readonly HandOver[]): HandOver[] {
    if (handOvers.length === 0) return []
    const coverage = Coverage.of(this.found)
    const liveness = new Liveness(this.references, coverage)
    return handOvers.filter(
      ({ unit, call }) => !coverage.hasApplied(call.node) && isRunByCommand(liveness.callersOf(unit, call)),
    )
  }

  /** A call that creates a container, and that no run got to, is a root of which nothing is known. */
  private admitUnreached([first]: readonly Start[], search: Search<Result>): void {
    if (!first || this.library.zeroValues?.length) return
    const { unit, site } = first
    const place = placeOfName(site.file, site.node)
    if (new Liveness(this.references, search.coverage).callersOf(unit, place).size === 0) return
    this.found.push(...this.placeholder(first, `the call of ${quote(site)} in ${objectLabel(unit)} cannot be followed`))
  }

  private admitCreatedElsewhere(strays: readonly StrayCall[], coverage: Coverage): void {
    const liveness = new Liveness(this.references, coverage)
    const served = new Set(this.found.flatMap(({ top }) => liveness.commandsWith(top.file.pkg)))
    const live = strays.filter((call) => !isOutOfReach(call, served))
    for (const wiring of findOutsideWiring(this.program, this.library, { coverage, liveness }, served, live)) {
      const { unit, calls, options } = wiring
      const reason = `the container that ${objectLabel(unit)} is written for is created outside this repository`
      const site = { node: unit.ident, file: unit.file, types: new Map() }
      const [root] = this.placeholder({ unit, site }, reason, options)
      if (root) this.found.push((calls.length > 0 && root.withStrayCalls(calls, true)) || root)
    }
  }

  private placeholder(
    { unit, site }: Pick<Start, 'unit' | 'site'>,
    reason: string,
    options: readonly LooseOption[] = [],
  ): Finished<Result>[] {
    const looseOptions = new Set(options.map(({ call }) => call.node))
    return this.runner.execute({
      plan: { ...this.runner.plan(new Set(), new Set(), []), looseOptions },
      top: unit,
      keeps: 'external',
      body: (state, session) => {
        const container = session.createPlaceholder(site)
        container.isExternal = true
        container.unresolvedFlows.push({
          reason,
          remedy: 'Cover this root with a start-up test.',
          at: locationAt(site),
        })
        applyLooseOptions(state, session, container, options)
      },
    }).results
  }

  private searchFor(starts: readonly Start[], keeps: Target['keeps']): Search<Result> {
    return new Search(this.program, this.runner, {
      keeps,
      origins: [...new Set(starts.map(({ unit }) => unit))],
      goals: starts.map(({ site }) => site),
      helpers: starts.flatMap(({ alias }) => alias ?? []),
    })
  }

  private searchForHandOvers(handOvers: readonly HandOver[]): Search<Result> {
    return new Search(this.program, this.runner, {
      keeps: 'external',
      origins: [...new Set(handOvers.map(({ unit }) => unit))],
      goals: handOvers.map(({ call: { file, node } }) => ({ file, node, types: new Map() })),
      handOvers: new Map(handOvers.map(({ call, positions }) => [call.node, positions])),
    })
  }
}

function overlap(one: Callers | undefined, other: Callers | undefined): boolean {
  return [...(one?.keys() ?? [])].some((caller) => other?.has(caller))
}

/**
 * A look-up in a method that nothing names, in commands whose own containers never leak. If the method takes no
 * arguments, no code that could call it has a container for it.
 */
function isOutOfReach({ unit, callers, registers }: StrayCall, served: ReadonlySet<GoPackage>): boolean {
  if (registers || unit.kind !== 'func' || !isMethod(unit) || unit.type.params.length > 0) return false
  return [...callers].every(
    ([caller, certainty]) => caller !== 'library' && served.has(caller) && certainty === 'possible',
  )
}

function isRunByCommand(callers: Callers): boolean {
  return [...callers.keys()].some((caller) => caller !== 'library')
}
