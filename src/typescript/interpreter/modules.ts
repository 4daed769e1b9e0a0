import { ts } from 'ts-morph'
import { specifierOf } from '../frontend/module-index.js'
import type { NameBinding, Site, SourceModule } from '../frontend/project.js'
import { isTypeDeclaration } from '../frontend/syntax.js'
import type { InterpreterState } from './state.js'
import { memberOf } from './members.js'
import type { Scope } from './scope.js'
import { execute } from './statements.js'
import { stringOf, UNDEFINED, unknown, type Value } from './value.js'
import { lazyBlock, lookUp } from './variables.js'

export function moduleScope(state: InterpreterState, module: SourceModule): Scope {
  let scope = state.moduleScopes.get(module)
  if (!scope) {
    const lazy = lazyBlock(module.syntax.statements, state.project.indexOf(module).declarations)
    scope = {
      module,
      parent: undefined,
      variables: new Map(),
      branch: undefined,
      receiver: undefined,
      home: undefined,
      results: [],
      lazy,
    }
    state.moduleScopes.set(module, scope)
  }
  return scope
}

export function externalValue(state: InterpreterState, packageName: string, path: readonly string[]): Value {
  return state.hooks.external?.(packageName, path) ?? { kind: 'external', package: packageName, path }
}

export function bindingValue(state: InterpreterState, binding: NameBinding): Value {
  switch (binding.kind) {
    case 'declared': {
      if (binding.declarations.every(isTypeDeclaration)) return unknown(`${binding.name} is only a type`)
      const { value } = lookUp(state, moduleScope(state, binding.module), binding.name)
      return state.hooks.imported?.(binding.module, binding.name, value, state.evaluator) ?? value
    }
    case 'module':
      return wholeModule(state, binding.module)
    case 'commonjs': {
      const exports = wholeModule(state, binding.module)
      const isWhole = binding.name === 'default' && !(exports.kind === 'object' && exports.properties.has('default'))
      return isWhole ? exports : memberOf(state, exports, binding.name)
    }
    case 'external':
      return externalValue(state, binding.package, binding.path)
    case 'unresolved':
      return unread(binding.reason)
  }
}

function unread(reason: string, site?: Site): Value {
  return { ...unknown(reason, site), isUnread: true }
}

export function exportValue(state: InterpreterState, module: SourceModule, name: string): Value {
  const binding = state.project.exportOf(module, name)
  return binding ? bindingValue(state, binding) : UNDEFINED
}

/** What `require` gives. */
function wholeModule(state: InterpreterState, module: SourceModule): Value {
  if (state.project.isCommonJs(module)) {
    return memberOf(state, lookUp(state, moduleScope(state, module), 'module').value, 'exports')
  }
  const isAssigned = module.syntax.statements.some(
    (statement) => ts.isExportAssignment(statement) && statement.isExportEquals,
  )
  return isAssigned ? exportValue(state, module, 'default') : { kind: 'module', module }
}

/** `require(specifier)` or `import(specifier)`. */
export function loadModule(state: InterpreterState, specifier: Value, site: Site): Value {
  const text = stringOf(specifier)
  if (text === undefined) {
    state.hooks.loadedUnknown?.(site)
    return unread('the file to load is chosen while the application runs', site)
  }
  const target = state.project.resolveImport(site.module.path, text)
  if (target.kind === 'package') return externalValue(state, target.package, [])
  const module = target.kind === 'file' ? state.project.module(target.path) : undefined
  if (!module && !/\.json$/.test(text)) state.hooks.loadedUnknown?.(site)
  if (!module) return unread(`${text} cannot be ${target.kind === 'file' ? 'read' : 'found'}`, site)
  if (state.followsImport?.(module.path)) runModule(state, module)
  return wholeModule(state, module)
}

/** Runs a file and its imports, each once. It keeps its own stack, since a chain of imports can be very long. */
export function runModule(state: InterpreterState, entry: SourceModule): void {
  const stack: { scope: Scope; steps: Step[] }[] = []
  const enter = (module: SourceModule | undefined): void => {
    const scope = module && moduleScope(state, module)
    if (!scope?.lazy || scope.lazy.isRun) return
    scope.lazy.isRun = true
    stack.push({ scope, steps: stepsOf(state, scope.module).reverse() })
  }
  enter(entry)
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { scope, steps } = top
    const next = steps.pop()
    if (next === undefined) stack.pop()
    else if (typeof next === 'string') enter(state.project.module(next))
    else if (!next.mayRunLater) runStatements(state, scope, next.statements)
    else state.runDetached(() => runStatements(state, scope, next.statements))
  }
}

/** A file to import, or statements to run. */
type Step = string | { readonly statements: readonly ts.Statement[]; readonly mayRunLater?: boolean }

/**
 * ES modules and SWC's CommonJS run all imports first. tsc's CommonJS leaves each where it stands, so in
 * `bindAll(); import './routes'` the bindings come first. Where the build is not known, either order may hold, so the
 * statements run in their place, but as a task that may come later.
 */
function stepsOf(state: InterpreterState, module: SourceModule): Step[] {
  const { project } = state
  const { statements } = module.syntax
  const files = importedFiles(state, module)
  const lastImport = statements.findLastIndex((statement) => specifierOf(statement) !== undefined)
  const isMixed =
    files.length > 0 && statements.some((one, index) => index < lastImport && specifierOf(one) === undefined)
  const formats = isMixed ? project.settingsOf(module.path).outputs.map(({ format }) => format) : []
  if (!formats.includes('tsc-commonjs')) return [...files, { statements }]
  const mayBeHoisted = formats.some((format) => format !== 'tsc-commonjs')
  return statements.flatMap((statement, index): Step[] => {
    const specifier = specifierOf(statement)
    const own = { statements: [statement], mayRunLater: mayBeHoisted && index < lastImport }
    const target = specifier === undefined ? undefined : project.resolveImport(module.path, specifier)
    const isRun = target?.kind === 'file' && files.includes(target.path) && project.isEmitted(module, statement)
    return isRun ? [target.path, own] : [own]
  })
}

function importedFiles(state: InterpreterState, module: SourceModule): string[] {
  const { project, followsImport } = state
  const paths: string[] = []
  for (const statement of module.syntax.statements) {
    const specifier = specifierOf(statement)
    const target = specifier === undefined ? undefined : project.resolveImport(module.path, specifier)
    if (target?.kind === 'file' && followsImport?.(target.path) && project.isEmitted(module, statement))
      paths.push(target.path)
  }
  return paths
}

function runStatements(state: InterpreterState, scope: Scope, statements: readonly ts.Statement[]): Value {
  for (const node of statements) {
    if (scope.lazy?.started.has(node) && !ts.isClassDeclaration(node)) continue
    state.bounded({ module: scope.module, node }, () => execute(state, node, scope))
  }
  return UNDEFINED
}
