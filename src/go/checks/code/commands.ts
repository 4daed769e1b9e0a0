import type { GoFile } from '../../frontend/packages/model.js'
import { ancestorsOf, isAt, type Place } from '../../frontend/references/place.js'
import type { Expr } from '../../frontend/syntax/ast.js'
import { namedOf } from '../../frontend/types/inspect.js'
import { withoutMajorVersion } from '../catalog/connections.js'
import { functionOf, type FunctionPlace, typeName } from './functions.js'

// The body of a command-line command is part of the composition root (H6).

/** The types through which cobra and urfave/cli pass a command its arguments, without major versions. */
const ARGUMENT_TYPE = /^(github\.com\/spf13\/cobra\.Command|(github\.com|gopkg\.in)\/urfave\/cli\.(Context|Command))$/
/** A chat bot has a `Command` type too, but not in a package of one of these names. */
const DECLARATION_TYPE = /(\b(cobra|\w*cli|cmd|gcmd)\.Command|\/urfave\/cli\.App)$/
const COMMAND_FOLDER = /(^|\/)(cmd|cli|commands?)\//

export function isCommandLibrary(importPath: string): boolean {
  return ARGUMENT_TYPE.test(`${withoutMajorVersion(importPath)}.Command`)
}

/** Whether a file may declare a command without such a library. */
export function mayDeclareCommand({ path, text }: GoFile): boolean {
  return COMMAND_FOLDER.test(path) && /Command\{|(Cmd|Command)\) (Run|Execute)\(/.test(text)
}

/** Whether the place is in the body of a command-line command, or of one of its hooks. */
export function isInCommand(place: Place): boolean {
  return [place, ...ancestorsOf(place)].some(
    (above) =>
      isAt(above, 'FuncDecl', 'FuncLit') &&
      (above.node.type.params.some((param) => ARGUMENT_TYPE.test(typeName(above.file, param))) ||
        (isAt(above, 'FuncLit') ? isGivenToCommand(above) : isRunMethod(above))),
  )
}

/** `func (c *ServeCommand) Run(args []string) int`, and kong's `func (c *ServeCmd) Run(…) error`. */
function isRunMethod(fn: FunctionPlace): boolean {
  const func = isAt(fn, 'FuncDecl') && /^(Run|Execute)$/.test(fn.node.name.name) ? functionOf(fn) : undefined
  const receiver = func?.receiver && namedOf(func.receiver)
  if (!receiver || !/(Cmd|Command)$/.test(receiver.name)) return false
  const takesArguments = func.type.params.some(({ type }) => type.id === '[]string' || type.id === '*flag.FlagSet')
  return takesArguments || fn.file.pkg.program.filesImporting('github.com/alecthomas/kong').length > 0
}

/** Whether the value, perhaps wrapped in calls, fills a field of a command: `Action: bind(serve)`, `cmd.RunE = serve`. */
export function isGivenToCommand(place: Place<Expr>): boolean {
  const { file, parent } = place
  if (isAt(parent, 'CallExpr')) return isGivenToCommand(parent)
  const target = isAt(parent, 'AssignStmt') ? parent.node.lhs[parent.node.rhs.indexOf(place.node)] : undefined
  const literal = isAt(parent, 'KeyValueExpr') ? parent.parent : undefined
  const owner = target?.kind === 'SelectorExpr' ? target.x : isAt(literal, 'CompositeLit') ? literal.node : undefined
  const type = owner && namedOf(file.typeOf(owner))
  return type !== undefined && DECLARATION_TYPE.test(`${withoutMajorVersion(type.path)}.${type.name}`)
}
