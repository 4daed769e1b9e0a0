import { ts } from 'ts-morph'
import { isOneOffScript, purposeOf } from '../../heuristics/file-purpose.js'
import { heritageOf } from '../frontend/symbols/members.js'
import { isFunction, lastName, ownName } from '../frontend/symbols/resolved-symbol.js'
import { plainName } from '../frontend/syntax.js'
import type { Project, Site } from '../frontend/project.js'
import type { AnalysisOptions } from '../../model/analysis.js'
import type { GraphBuild } from './builds.js'
import type { Files } from './code/files.js'
import { handlerAround } from './code/functions.js'
import type { ManagedCode } from './managed.js'

const COMMAND_METHOD = /^(action|command)$/
const CLI_PACKAGE = /['"](commander|@commander-js\/[\w-]+|yargs(\/\w+)?|cac|sade|@?caporal(\/core)?)['"]/
const MAIN = /^\/?(src\/)?main\.\w+$/
const ENTRY_NAME = /(^|\/)(main|index|server|app|cli|bootstrap|extension|lambda|handler|worker)\.\w+$/
const EXPORTS = /(^|\) )\s*export\s+(?!\{\s*\}|type\b|interface\b)|\bmodule\.exports\b|^\s*exports\.\w+\s*=/m
const STARTS = /^#!|^(void |await )?(new )?[\w$]+(\(\))?(\.[\w$]+)*\(\)(;|\.|$)|\brequire\.main\b/m

/**
 * The composition root: the code in which wiring belongs, and which may therefore use globals and containers freely (H6).
 */
export class CompositionRoot {
  private readonly creating = new Set<string>()
  private readonly calling = new Set<string>()

  constructor(
    private readonly project: Project,
    private readonly options: AnalysisOptions,
    private readonly files: Files,
    private readonly managed: ManagedCode,
    builds: readonly GraphBuild[],
  ) {
    for (const { module, node, isDirect } of builds) {
      if (!handlerAround(node) && !managed.classAround(node)) (isDirect ? this.creating : this.calling).add(module.path)
    }
  }

  has({ module: { path }, node }: Site): boolean {
    if (handlerAround(node)) return false
    if (this.creating.has(path) || this.options.isCompositionRoot(path)) return true
    const isWiring = this.calling.has(path) || isOneOffScript(path) || isInCommand(node) || isInEntryPointClass(node)
    return (isWiring && !this.managed.classAround(node)) || this.isEntry(path)
  }

  /**
   * Whether the file is an entry point: it is `main`, or nothing imports it and it looks meant to be run. Being
   * unimported is not enough, since a glob may load it.
   */
  private isEntry(file: string): boolean {
    const { project, files } = this
    const own = project.packageOf(file)
    if (MAIN.test(file.slice(own.folder.length))) return true
    const isRun =
      ENTRY_NAME.test(file) ||
      !files.has(file, EXPORTS) ||
      files.has(file, STARTS) ||
      project.entriesOf(own).includes(file)
    return isRun && project.importersOf(file).every((importer) => importer === file || purposeOf(importer) === 'test')
  }
}

/** Whether the node is in the body of a command-line command: commander's `.action(…)`, or yargs's `handler`. */
function isInCommand(node: ts.Node): boolean {
  const isBody = (fn: ts.Node): boolean => {
    if (!isFunction(fn)) return false
    const { parent } = fn
    if (ts.isCallExpression(parent))
      return (
        ts.isPropertyAccessExpression(parent.expression) &&
        COMMAND_METHOD.test(parent.expression.name.text) &&
        CLI_PACKAGE.test(fn.getSourceFile().text)
      )
    const literal = ts.isPropertyAssignment(parent) ? parent.parent : parent
    return (
      ownName(fn) === 'handler' &&
      ts.isObjectLiteralExpression(literal) &&
      literal.properties.some(({ name }) => plainName(name) === 'command')
    )
  }
  return ts.findAncestor(node, isBody) !== undefined
}

/** A program that starts through a class names the class, or its base class, for that. */
function isInEntryPointClass(node: ts.Node): boolean {
  const owner = ts.findAncestor(node, ts.isClassLike)
  const bases = owner
    ? heritageOf(owner, ts.SyntaxKind.ExtendsKeyword).map(({ expression }) => lastName(expression))
    : []
  return [owner?.name?.text, ...bases].some((name) => name?.includes('EntryPoint'))
}
