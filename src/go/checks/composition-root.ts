import type { GoFile, GoPackage, GoProgram } from '../frontend/packages/model.js'
import type { VarObject } from '../frontend/types/model.js'
import type { Expr, Node } from '../frontend/syntax/ast.js'
import type { AnalysisOptions } from '../../model/analysis.js'
import type { GraphBuild } from './builds.js'
import { callOf, isAt, nearest, type Place } from '../frontend/references/place.js'
import type { References } from '../frontend/references/references.js'
import { isCommandLibrary, isGivenToCommand, isInCommand, mayDeclareCommand } from './code/commands.js'
import { functionOf, type FunctionPlace, handlerAround, outermostFunction } from './code/functions.js'

/** How long a chain of helpers may hang from the function that builds a graph. */
const MAX_HELPER_DEPTH = 32

/**
 * The composition root: the code in which wiring belongs, and which may therefore use globals and containers freely (H6).
 */
export class CompositionRoot {
  private readonly verdicts = new Map<Node, boolean>()
  /** The packages that build a graph or declare a command. */
  private readonly packages = new Set<GoPackage>()

  constructor(
    program: GoProgram,
    private readonly options: AnalysisOptions,
    private readonly references: References,
    builds: readonly GraphBuild[],
  ) {
    for (const { pkg } of program.filesImporting(isCommandLibrary)) this.packages.add(pkg)
    for (const pkg of program.packages) if (pkg.files.some(mayDeclareCommand)) this.packages.add(pkg)
    for (const { place } of builds) {
      const fn = outermostFunction(place)
      if (!fn || handlerAround(place)) continue
      this.verdicts.set(fn.node, true)
      this.packages.add(place.file.pkg)
    }
  }

  /** Whether the whole file is in the root, except for its request handlers. */
  hasFile(file: GoFile): boolean {
    return file.pkg.name === 'main' || this.options.isCompositionRoot(file.path)
  }

  /** Whether any function of the file can be in the root. */
  mayBeIn(file: GoFile): boolean {
    return this.hasFile(file) || this.packages.has(file.pkg)
  }

  has(place: Place): boolean {
    if (!this.mayBeIn(place.file) || handlerAround(place)) return false
    return this.hasFile(place.file) || this.buildsOrHelps(place, MAX_HELPER_DEPTH)
  }

  /** The request handler without which the place would be in the root. */
  handlerExcluding(place: Place): FunctionPlace | undefined {
    const handler = this.mayBeIn(place.file) ? handlerAround(place) : undefined
    return handler && (this.hasFile(place.file) || this.buildsOrHelps(place, MAX_HELPER_DEPTH)) ? handler : undefined
  }

  private buildsOrHelps(place: Place, depth: number): boolean {
    if (isInCommand(place)) return true
    const fn = outermostFunction(place)
    if (!fn || depth === 0) return false
    let verdict = this.verdicts.get(fn.node)
    if (verdict === undefined) {
      // The provisional answer ends recursion: functions that only call one another are not called by the root.
      this.verdicts.set(fn.node, false)
      verdict = this.isOnlyCalledByRoot(fn, depth)
      this.verdicts.set(fn.node, verdict)
    }
    return verdict
  }

  /**
   * Every mention must be a call, or make the function the body of a command. A function that is passed as any other
   * value, such as a provider or a handler, is called by other code.
   */
  private isOnlyCalledByRoot(fn: FunctionPlace, depth: number): boolean {
    const func = functionOf(fn)
    const object = func ?? tableOfFactory(fn)
    const mentions = object ? this.references.to(object).filter((it) => outermostFunction(it)?.node !== fn.node) : []
    const isCalledByRoot = (mention: Place<Expr>): boolean =>
      (!func || callOf(mention) !== undefined) && !handlerAround(mention) && this.buildsOrHelps(mention, depth - 1)
    return (
      mentions.length > 0 &&
      mentions.every((it) => it.file.pkg === fn.file.pkg && (isGivenToCommand(it) || isCalledByRoot(it)))
    )
  }
}

/** The package variable that lists a function which takes nothing and builds something. Whoever reads the list calls it. */
function tableOfFactory(fn: FunctionPlace): VarObject | undefined {
  const { params, results } = fn.node.type
  const isFactory = isAt(fn, 'FuncLit') && params.length === 0 && results.length > 0
  const name = isFactory ? nearest(fn, 'ValueSpec')?.node.names[0] : undefined
  const object = name && fn.file.objectOf(name)
  return object?.kind === 'var' ? object : undefined
}
