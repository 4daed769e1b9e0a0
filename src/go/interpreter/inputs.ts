/** Recognises what a program reads from outside: its environment, its flags and the settings that it loads. */
import { unparen } from '../frontend/syntax/walk.js'
import { force } from './lazy-values.js'
import type { InterpreterState } from './state.js'
import { resultSymbol, symbolAt, type ValueSymbol } from './symbols.js'
import type { SingleValue, Site, Value, FunctionValue } from './values.js'
import type { Interest } from './call-relevance.js'
import { isThirdParty } from './third-party.js'
import { importsOf } from '../frontend/references/units.js'
import { underlying } from '../frontend/types/inspect.js'
import { historyOf } from './sites.js'

const STANDARD_SOURCES: ReadonlySet<string> = new Set(['os', 'os/user', 'os/exec', 'io/ioutil', 'flag', 'syscall'])

/** Matches the import paths of libraries that parse command lines or load settings. */
const SETTINGS_LIBRARY =
  /^[^/]+\.[^/]+\/(?:.*[/.-])?(?:viper|koanf|cobra|p?flags?|cli|kong|kingpin|ff|arg|docopt|\w*env|\w*conf|\w*config|configor|confita|ini|toml|yaml|hcl|properties|mapstructure)(?:[/.-]|$)/

/** The names of functions that fill what they are given from outside, such as `json.Unmarshal` and `flag.BoolVar`. */
const LOADS = /Unmarshal|Decode|Parse|Load|Read|[Ss]can|Bind|Process|Populate|Var/

const SETTING_TAG =
  /\b(?:json|yaml|toml|xml|ini|hcl|mapstructure|koanf|env\w*|\w*conf\w*|cfg|flag|arg|long|help):"(?!-")/

export function isSettingsPackage(path: string): boolean {
  return STANDARD_SOURCES.has(path) || SETTINGS_LIBRARY.test(path)
}

/** Whether a call only reads or loads settings. It is not entered, even if the library's source is here. */
export function readsSetting(
  state: InterpreterState,
  { code }: FunctionValue,
  args: readonly Value[],
  interest: Interest,
): boolean {
  if ('literal' in code || !isThirdParty(code.file) || !SETTINGS_LIBRARY.test(code.file.pkg.path)) return false
  if ([...importsOf(code.file.pkg)].some((path) => state.plan.owns(path))) return false
  const givesFunctions = code.type.results.some(({ type }) => underlying(type).kind === 'func')
  return (
    interest !== 'container' && !givesFunctions && args.every(({ kind }) => kind !== 'function' && kind !== 'handle')
  )
}

/** A field with a tag for a decoder is a loaded setting, even where the loading is out of sight. */
export function isReadFromSetting({ site }: Value): boolean {
  return historyOf(site).some(({ node, file }) => {
    const selection = node.kind === 'SelectorExpr' && !file.qualifiedName(node) ? file.selectionOf(node) : undefined
    return selection?.kind === 'field' && SETTING_TAG.test(selection.field.tag)
  })
}

/** Whether a call that is not interpreted stores inputs in the memory that it is given. */
export function loadsInputs(callee: SingleValue, site: Site): boolean {
  const { path, name } = nameOfCallee(callee, site)
  return isSettingsPackage(path) || LOADS.test(name)
}

/** The symbol for the result of a call that is not interpreted. Reading one setting twice gives one symbol. */
export function symbolOfCall(
  state: InterpreterState,
  callee: SingleValue,
  args: readonly Value[],
  site: Site,
): ValueSymbol {
  const { path, name } = nameOfCallee(callee, site)
  const receiver = callee.kind === 'function' ? callee.receiver : undefined
  const given = receiver ? [receiver, ...args] : args
  const isMethod = callee.kind === 'unknown' && !site.file.qualifiedName(calleeAt(site))
  if (!isSettingsPackage(path)) {
    const description = { operands: isMethod ? [callee, ...given] : given }
    return isMethod && callee.symbol ? resultSymbol(callee.symbol, given, description) : description
  }
  const operands = given.map((value) => force(state, value))
  const reader = (isMethod ? callee.symbol : undefined) ?? symbolAt(state.operations, `${path}.${name}`, () => ({}))
  return resultSymbol(reader, operands, { isInput: true })
}

function calleeAt({ node }: Site): Site['node'] {
  const fun = node.kind === 'CallExpr' ? unparen(node.fun) : node
  return fun.kind === 'IndexExpr' ? fun.x : fun
}

/** The path is empty if it is not known which package declares the function. */
function nameOfCallee(callee: SingleValue, site: Site): { readonly path: string; readonly name: string } {
  if (callee.kind === 'function' && !('literal' in callee.code))
    return { path: callee.code.file.pkg.path, name: callee.code.name }
  const fun = calleeAt(site)
  const qualified = site.file.qualifiedName(fun)
  if (qualified || fun.kind !== 'SelectorExpr') return qualified ?? { path: '', name: '' }
  const selection = site.file.selectionOf(fun)
  const declared = selection.kind === 'method' && !selection.method.object ? selection.method.path : undefined
  const isOwn = declared !== undefined && declared.startsWith(site.file.pkg.module.path)
  const absent = selection.kind === 'unknown' ? selection.unresolved.absentPackage : undefined
  return { path: (isOwn ? undefined : declared) ?? absent ?? '', name: fun.sel.name }
}
