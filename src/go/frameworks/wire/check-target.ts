import type { GoPackage, GoText, GoWorkspace } from '../../frontend/packages/model.js'
import { locate, textOf } from '../../frontend/syntax/position.js'
import { folderOf, inFolder } from '../../../snapshot/paths.js'
import type { Gap, Root } from '../../../model/graph.js'
import type { Problem } from '../../../model/problem.js'
import type { Rewrite, Wiring } from '../../../model/wiring.js'
import { withResolution } from '../../../solver/resolve.js'
import { gapOf } from '../shared/keys.js'
import { withAdvice } from './advice/index.js'
import type { WireInventory } from './advice/inventory.js'
import { Output } from './compare/output.js'
import { sharedValueDifferences } from './compare/shared-values.js'
import { unresolvedInSignature } from './compare/signature.js'
import { rewriteOf } from './generate/rewrite.js'
import { injectorsOf } from './read/injectors.js'
import type { WireSet } from './read/items.js'
import type { SetReader } from './read/sets.js'
import { isInjectorOnly, OUTPUT_NAME, type Target, templateOf } from './read/targets.js'
import { isRefused, type Solution, solve } from './solve/solution.js'
import { Staleness } from './staleness.js'
import type { StaleTaskwSets } from './stale-taskw-sets.js'
import { WIRE_SEMANTICS } from './solve/contents.js'

export interface TargetResult extends Wiring {
  /** The sets that its injectors include. */
  readonly included: readonly WireSet[]
}

/**
 * Checks one run of Wire: whether it would refuse the wiring, and if not, whether it would write the committed file.
 */
export function checkTarget(
  target: Target,
  pkg: GoPackage,
  reader: SetReader,
  staleSets: StaleTaskwSets,
  inventory: WireInventory,
): TargetResult {
  const injectors = injectorsOf(pkg, reader.library)
  const output = readOutput(target, pkg)
  const solutions = injectors.map((injector) =>
    withAdvice(solve(injector, reader, output?.injector(injector.func.name)), inventory),
  )
  const included = solutions.flatMap(({ contents }) => contents.included)
  const blamed = solutions.map(({ contents }) => staleSets.problemsBehind(contents))
  if (blamed.some((problems) => problems.length > 0)) {
    const roots = solutions.map(({ root }, index) => {
      const problems = blamed[index] ?? []
      return problems.length > 0 ? { ...root, registrations: [], gaps: [], problems } : root
    })
    return { included, roots }
  }
  const obstacle = obstacleTo(target, pkg, output)
  if (obstacle) return { included, roots: solutions.map(({ root }) => withMore(root, [], [obstacle])) }
  if (output) return { included, ...checkOutput(target, pkg, output, solutions) }
  return { included, ...checkAbsentOutput(target, pkg, solutions) }
}

function readOutput({ output, tags }: Target, pkg: GoPackage): Output | undefined {
  const file =
    output && isSound(output) && pkg.program.workspace.view({ tags, tests: output.isTest }).fileAt(output.path)
  return file ? new Output(file, pkg) : undefined
}

function isSound({ failure, syntax }: GoText): boolean {
  return (
    failure === undefined &&
    syntax.errors.length === 0 &&
    !syntax.decls.some((decl) => decl.kind === 'FuncDecl' && decl.body?.error)
  )
}

/** The reason why the generated file cannot be compared at all, if there is one. */
function obstacleTo({ folder, output: text }: Target, pkg: GoPackage, output: Output | undefined): Gap | undefined {
  const gap = (reason: string, remedy: string): Gap => ({ reason, remedy, supplies: 'nothing' })
  if (text && !output) return gap(`${text.path} cannot be read`, 'Delete it, and run `di-check fix` or Wire.')
  const path = inFolder(folder, OUTPUT_NAME)
  if (!text && pkg.program.workspace.snapshot.isOmitted(path)) return gap(`${path} is not checked out`, 'Check it out.')
  const broken = pkg.program.workspace.textsIn(folder).find((each) => mayHideInjectors(each, pkg))
  return broken && gap(`${broken.path} cannot be read`, 'Mend that file.')
}

function mayHideInjectors(text: GoText, pkg: GoPackage): boolean {
  if (text.isTest) return false
  if (text.failure !== undefined) return text.name.includes('wire') || text.name.includes('inject')
  return isInjectorOnly(text) && pkg.program.fileAt(text.path) !== undefined && !isSound(text)
}

function checkOutput(target: Target, pkg: GoPackage, output: Output, solutions: readonly Solution[]): Wiring {
  if (solutions.length === 0) return pkg.incomplete ? { roots: [] } : orphaned(target, pkg.program.workspace)
  const staleness = new Staleness(target, pkg.module.folder)
  const ofInjectors = solutions.map((solution) => staleness.ofInjector(solution, output))
  const bodiesAgree = ofInjectors.every((problems) => problems.length === 0)
  const ofFile = staleness.ofFile(output, [
    ...output.differences(solutions.map(({ injector }) => injector)),
    ...(bodiesAgree ? sharedValueDifferences(solutions) : []),
  ])
  const isStale = ofFile.length > 0 || !bodiesAgree
  const unresolved = isStale ? output.unresolved : undefined
  if (unresolved)
    return { roots: solutions.map(({ root }) => withMore(root, [], [gapOf(unresolved, root.at, 'nothing')])) }
  const judged = isStale ? solutions.map(solvedNow) : solutions
  const reported = isStale && !judged.some(({ root }) => isRefused(root))
  const roots = judged.map((solution, index) =>
    withMore(solution.root, reported ? [...(ofInjectors[index] ?? []), ...ofFile] : [], signatureGaps(solution)),
  )
  return {
    roots,
    rewrites: reported ? [rewriteOf({ path: output.file.path, pkg, tags: target.tags, output, solutions })] : [],
  }
}

/** Stale output is reported only if Wire would accept the injector, which takes solving its graph. */
function solvedNow(solution: Solution): Solution {
  return { ...solution, root: withResolution(solution.root) }
}

function signatureGaps({ injector, committed, root }: Solution): Gap[] {
  return committed
    ? unresolvedInSignature(injector.func, committed).map((unresolved) => gapOf(unresolved, root.at, 'nothing'))
    : []
}

function checkAbsentOutput(target: Target, pkg: GoPackage, solutions: readonly Solution[]): Wiring {
  const path = inFolder(target.folder, OUTPUT_NAME)
  const roots = solutions.map(({ root }) => root)
  if (!solutions.some(({ injector }) => isInjectorOnly(injector.func.file))) return { roots: roots.map(neverGenerated) }
  const { snapshot } = pkg.program.workspace
  const usualPaths = [path, ...target.tags.map((tag) => inFolder(target.folder, `${tag}_${OUTPUT_NAME}`))]
  if (usualPaths.some((each) => !snapshot.has(each) && snapshot.isIgnored(each))) return { roots }
  const judged = solutions.map(solvedNow)
  if (judged.some(({ root }) => isRefused(root))) return { roots: judged.map(({ root }) => root) }
  const taken = snapshot.has(path)
  const why = taken
    ? `${OUTPUT_NAME} is not its output${target.tags.length > 0 ? ` for the tags ${target.tags.join(', ')}` : ''}`
    : `${OUTPUT_NAME} is absent, and git does not ignore it`
  const staleness = new Staleness(target, pkg.module.folder)
  const rewrite: Rewrite = taken
    ? { action: 'refuse', file: path, reason: 'that would replace a file which is not the output of these injectors' }
    : rewriteOf({ path, pkg, tags: target.tags, output: undefined, solutions })
  return {
    roots: judged.map((solution) => withMore(solution.root, [staleness.absentFile(solution, why)], [])),
    rewrites: [rewrite],
  }
}

/**
 * Adjusts the root of an injector whose file has no `wireinject` tag and no generated output. Nobody runs Wire on such
 * a file, so a provider that it lacks is reported as unverified and not as an error.
 */
function neverGenerated(root: Root): Root {
  const gap: Gap = {
    reason: 'it lacks providers, but Wire is not run on it, as its file has no wireinject tag and no output',
    remedy: 'Remove the injector, or put it in a file that is tagged `//go:build wireinject`.',
    supplies: 'anything',
    onlyIfNeeded: true,
  }
  const problems = root.problems.filter(({ at }) => at.file !== root.at.file)
  return { ...root, semantics: { ...root.semantics, unused: 'silent' }, gaps: [...root.gaps, gap], problems }
}

/**
 * Reports a generated file whose package has no injector. If a file that this build excludes holds injectors of the
 * same names, the output may be theirs, and they are reported as unverified instead.
 */
export function orphaned({ folder, output }: Target, workspace: GoWorkspace): Wiring {
  const texts = workspace.textsIn(folder)
  if (!output || texts.some(({ failure }) => failure !== undefined)) return { roots: [] }
  const template = templateOf(output, texts)
  if (template) return { roots: unbuiltRoots(template, output, workspace) }
  const problem: Problem = {
    rule: 'stale-injector',
    at: locate(output.header, output.header.packageName),
    message: `${output.name} is left over: its package has no injector`,
    help: 'Run `di-check fix` or delete the file. If its injectors need build tags, name them in the config.',
    identity: ['orphaned', output.name],
  }
  return { roots: [], problems: [problem], rewrites: [{ action: 'delete', file: output.path }] }
}

function withMore(root: Root, problems: readonly Problem[], gaps: readonly Gap[]): Root {
  // A root that keeps its list of gaps is not solved again.
  return {
    ...root,
    problems: [...root.problems, ...problems],
    gaps: gaps.length > 0 ? [...root.gaps, ...gaps] : root.gaps,
  }
}

/** Unverified roots for the injectors of a file that the build excludes, such as one tagged `ignore`. */
function unbuiltRoots(template: GoText, output: GoText, workspace: GoWorkspace): Root[] {
  const gap: Gap = {
    reason: `the build leaves out ${template.name}, so ${output.name} is not compared with it`,
    remedy: `Tag ${template.name} \`//go:build wireinject\`, or name the tags that it needs in the config.`,
    supplies: 'anything',
  }
  return template.syntax.decls
    .filter((decl) => decl.kind === 'FuncDecl')
    .filter(({ body }) => body && /\bBuild\(/.test(textOf(template.header, body)))
    .map(({ name }) => ({
      framework: 'wire',
      name: name.name,
      at: locate(template.header, name),
      unit: workspace.modules.moduleOf(folderOf(template.path)).path,
      purpose: output.isTest ? 'test' : 'application',
      semantics: WIRE_SEMANTICS,
      scopes: [],
      registrations: [],
      gaps: [gap],
      problems: [],
    }))
}
