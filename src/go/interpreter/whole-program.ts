import type { GoPackage, GoProgram } from '../frontend/packages/model.js'
import { isExported } from '../frontend/syntax/literals.js'
import { ALWAYS } from './conditions.js'
import type { References } from '../frontend/references/references.js'
import { importsOf, isMethod, unitsIn, type Unit } from '../frontend/references/units.js'
import { STEP_LIMIT_REACHED } from './budget.js'
import type { InterpreterState } from './state.js'
import { runUnit } from './runner.js'

/** A command with all that it imports, or all the packages of a library that has no command. */
export interface WholeProgram {
  /** The declaration that gives the root its name. */
  readonly top: Unit
  readonly main: Unit | undefined
  /** Each comes after those that it imports. */
  readonly packages: readonly GoPackage[]
}

export function programsUsing(program: GoProgram, references: References, units: readonly Unit[]): WholeProgram[] {
  const dependents = [...new Set(units.flatMap(({ file }) => [...references.dependentsOf(file.pkg)]))]
  const byPath = new Map(program.packages.map((pkg) => [pkg.path, pkg]))
  const commands = dependents.flatMap((pkg) => {
    const main = pkg.name === 'main' ? pkg.lookup('main') : undefined
    return main?.kind === 'func' ? [{ top: main, main, packages: inImportOrder([pkg], byPath) }] : []
  })
  if (commands.length > 0 || !units[0]) return commands
  return [{ top: units[0], main: undefined, packages: inImportOrder(dependents, byPath) }]
}

function inImportOrder(tops: readonly GoPackage[], byPath: ReadonlyMap<string, GoPackage>): GoPackage[] {
  const ordered = new Set<GoPackage>()
  const opened = new Set<GoPackage>()
  const stack = [...tops]
  for (let pkg = stack.at(-1); pkg; pkg = stack.at(-1)) {
    if (opened.has(pkg)) {
      ordered.add(pkg)
      stack.pop()
      continue
    }
    opened.add(pkg)
    const imported = [...importsOf(pkg)].sort().flatMap((path) => byPath.get(path) ?? [])
    stack.push(...imported.filter((other) => !opened.has(other)).reverse())
  }
  return [...ordered]
}

/** Runs the relevant package variables, `init` functions and `main`, in Go's order of initialisation. */
export function runProgram(state: InterpreterState, { main, packages }: WholeProgram, isCutShort: boolean): void {
  const { relevant, references } = state.plan
  const files = new Set([...relevant].map(({ file }) => file))
  const unitsOf = (pkg: GoPackage): Unit[] =>
    pkg.files
      .filter((file) => files.has(file))
      .flatMap(unitsIn)
      .filter((unit) => relevant.has(unit))
  for (const units of packages.map(unitsOf)) {
    for (const unit of units) if (unit.kind === 'var') runUnit(state, unit)
    for (const unit of units) if (unit.name === 'init' && !isMethod(unit)) runUnit(state, unit)
  }
  if (main && relevant.has(main)) runUnit(state, main)
  if (isCutShort) state.unattributed.push(STEP_LIMIT_REACHED)

  // A method may be called through an interface, and a library's functions by its users.
  for (const code of packages.flatMap(unitsOf)) {
    if (code.kind !== 'func') continue
    const isEntry = !main && isExported(code.name) && references.usesOf(code).length === 0
    if (!isMethod(code) && !isEntry) continue
    const callee = { kind: 'function', code, types: new Map() } as const
    state.callbacks.push({ callee, path: ALWAYS, via: undefined, kind: 'guess' })
  }
}
