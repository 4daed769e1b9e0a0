import type { GoFile } from '../../frontend/packages/model.js'
import { textOfUnit, unitAround } from '../../frontend/references/units.js'
import type { Expr } from '../../frontend/syntax/ast.js'
import { textOf } from '../../frontend/syntax/position.js'
import { unparen } from '../../frontend/syntax/walk.js'
import type { Site } from '../../interpreter/values.js'
import { DIG } from '../dig/manifest.js'
import { DO_V1 } from '../do/manifest.js'
import { calleeName, isName, mentions } from './surrounding-code.js'

/** A variable that holds a container's error. */
export interface TestedError {
  readonly file: GoFile
  readonly name: string
  /** The calls whose functions have passed it on to here, and may have wrapped it in another. */
  readonly passedBy: readonly Site[]
}

/** The value of a test when the variable holds a container's error, if that is clear. */
export function outcomeOf(held: TestedError, written: Expr): boolean | undefined {
  const test = unparen(written)
  if (test.kind === 'UnaryExpr' && test.op === '!') {
    const outcome = outcomeOf(held, test.x)
    return outcome === undefined ? undefined : !outcome
  }
  if (test.kind === 'CallExpr') {
    const [subject, sentinel] = test.args
    const isComparison = calleeName(test) === 'Is' && subject && sentinel && isName(subject, held.name)
    return isComparison && isOtherError(held, sentinel) ? false : undefined
  }
  if (test.kind !== 'BinaryExpr') return undefined
  const { op, x, y } = test
  if (op === '&&' || op === '||') {
    const outcomes = [x, y].map((side) => outcomeOf(held, side))
    const decisive = op === '||'
    return outcomes.includes(decisive) ? decisive : outcomes.includes(undefined) ? undefined : !decisive
  }
  const isLength = x.kind === 'CallExpr' && calleeName(x) === 'len' && mentions(x, held.name)
  const differs = isLength
    ? textOf(held.file.header, y) === '0'
    : isName(x, held.name) && (isName(y, 'nil') || isOtherError(held, y))
  return differs ? op !== '==' : undefined
}

/** Whether this names an error that no container gives, such as `context.Canceled` or the program's own `ErrUsage`. */
function isOtherError({ file, passedBy }: TestedError, expr: Expr): boolean {
  const name = file.qualifiedName(expr)
  if (!name || name.path === DIG || name.path.startsWith(DO_V1)) return false
  const object = file.objectOf(expr)
  if (object?.kind === 'var' && object.file.pkg.origin === 'stdlib') return true
  const isOwn = object?.kind === 'var' && object.file.pkg.origin === 'repository'
  // The repository's own may be another name for one of the library's.
  if (isOwn && !(object.value?.kind === 'CallExpr' && calleeName(object.value) === 'New')) return false
  return !passedBy.some((site) => {
    const unit = unitAround(site)
    return !unit || textOfUnit(unit).includes(name.name)
  })
}
