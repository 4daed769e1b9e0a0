import type { GoFile } from '../frontend/packages/model.js'
import type { Expr, FuncType, Ident, ReturnStmt } from '../frontend/syntax/ast.js'
import { isNil, unparen } from '../frontend/syntax/walk.js'
import { valuesFor } from './assignments.js'
import { addedSince, assumesAny } from './conditions.js'
import { evaluate } from './expressions.js'
import { noteAbort } from './rejected-inputs.js'
import { write } from './memory.js'
import type { Frame } from './state.js'

const MAKES_ERROR = /^(errors|xerrors|fmt)\.(New|Errorf)$/
/** These give nil for nil, so `return c, errors.Wrap(err, "…")` fails only if `return c, err` would. */
const WRAPS_ERROR = /^errors\.(Wrapf?|WithMessagef?|WithStack)$/

/** The name of each result, if it has one. */
export function resultNames(signature: FuncType | undefined): (Ident | undefined)[] {
  const all: (Ident | undefined)[] = []
  for (const { names } of signature?.results ?? []) {
    if (names.length > 0) all.push(...names)
    else all.push(undefined)
  }
  return all
}

/**
 * A path that returns an error is dropped, like one that panics, because the application does not start on it.
 * The result is always false: as for any `Arm`, it says whether the next statement is reached.
 */
export function runReturn(frame: Frame, { results }: ReturnStmt): boolean {
  const values =
    results.length > 0
      ? valuesFor(frame, frame.results.length, results)
      : resultNames(frame.signature)
          .filter((name) => name !== undefined)
          .map((name) => evaluate(frame, name))
  if (isFailure(frame, results)) {
    frame.failed = true
    noteAbort(frame.state)
    return false
  }
  values.forEach((value, i) => frame.results[i] && write(frame.state, frame.results[i], value))
  frame.exits.push({ target: 'function', path: frame.state.path })
  return false
}

export function returnsError(signature: FuncType | undefined): boolean {
  const type = signature?.results.at(-1)?.type
  return type?.kind === 'Ident' && type.name === 'error'
}

/** Guesses whether a `return` reports an error, from its syntax and from whether it stands in an error handler. */
function isFailure(frame: Frame, results: readonly Expr[]): boolean {
  const last = results.at(-1)
  const afterError = assumesAny(addedSince(frame.state.path, frame.entry), 'failure')
  if (frame.results.length === 0) return afterError
  if (!returnsError(frame.signature)) return last !== undefined && isFailingOption(frame, last, afterError)
  if (!last) return afterError
  if (isNil(last)) return false
  // `return nil, anything` gives the caller nothing to go on with.
  if (results.length > 1 && results.slice(0, -1).every(isNil)) return true
  return isError(frame.file, last, afterError)
}

function isError(file: GoFile, expr: Expr, afterError: boolean): boolean {
  if (expr.kind === 'CompositeLit' || (expr.kind === 'UnaryExpr' && expr.op === '&')) return true
  if (expr.kind === 'Ident') return afterError || /^[Ee]rr[A-Z]/.test(expr.name)
  if (expr.kind === 'SelectorExpr') return /^Err[A-Z]/.test(expr.sel.name)
  const wrapped = expr.kind === 'CallExpr' && calls(file, expr, WRAPS_ERROR) ? expr.args[0] : undefined
  return wrapped ? afterError || isError(file, wrapped, false) : calls(file, expr, MAKES_ERROR)
}

/**
 * `return fx.Error(err)` is how a function that gives an option fails. That counts only under a condition within the
 * function. Otherwise the option is returned like any other, so that the adapter can report it.
 */
function isFailingOption({ state, file, entry }: Frame, result: Expr, afterError: boolean): boolean {
  if (result.kind !== 'CallExpr' || addedSince(state.path, entry).size === 0) return false
  const callee = file.qualifiedName(result.fun)
  if (!callee || !state.session.failsStart?.(callee)) return false
  return afterError || result.args.some((argument) => calls(file, argument, MAKES_ERROR))
}

function calls(file: GoFile, expr: Expr, functions: RegExp): boolean {
  const callee = expr.kind === 'CallExpr' ? file.qualifiedName(expr.fun) : undefined
  return callee !== undefined && functions.test(`${callee.path.split('/').at(-1) ?? ''}.${callee.name}`)
}

/** Whether this calls `panic` or `os.Exit`, or any `x.Fatal` or `x.Panic`, where `x` is taken to be a logger. */
export function endsProgram(file: GoFile, statement: Expr): boolean {
  const call = unparen(statement)
  if (call.kind !== 'CallExpr') return false
  if (call.fun.kind === 'Ident') return call.fun.name === 'panic' && file.objectOf(call.fun).kind === 'builtin'
  if (call.fun.kind !== 'SelectorExpr') return false
  const { name } = call.fun.sel
  return /^(Fatal|Panic)(f|ln|w)?$/.test(name) || (name === 'Exit' && file.qualifiedName(call.fun)?.path === 'os')
}
