import type { Location } from '../../../snapshot/snapshot.js'
import { codeOf, unitAround, writtenBy } from '../../frontend/references/units.js'
import { walk } from '../../frontend/syntax/walk.js'
import type { Site } from '../../interpreter/values.js'

interface UnsetVariable {
  readonly at: Location | undefined
  /** It is set in a `switch` or in several branches, which may cover all the values that the program accepts. */
  readonly isChoice: boolean
}

/**
 * The local variable that a nil was first read from. One whose address is taken, or that a closure assigns, does not
 * count, since it may be set at a time that the interpreter does not know.
 */
export function unsetVariableAt(origin: Site | undefined): UnsetVariable | undefined {
  const variable = origin?.node.kind === 'Ident' ? origin.file.objectOf(origin.node) : undefined
  if (!origin || variable?.kind !== 'var' || !variable.local) return undefined
  const { file, ident } = variable
  const unit = unitAround(origin)
  const code = unit && codeOf(unit)
  if (!code) return undefined
  let assignments = 0
  let closureEnd = 0
  let caseEnd = 0
  let isShared = false
  let isInCase = false
  walk(code, (node) => {
    if (node.kind === 'FuncLit' && node.pos > ident.pos) closureEnd = Math.max(closureEnd, node.end)
    if (node.kind === 'CaseClause' && node.pos > ident.pos) caseEnd = Math.max(caseEnd, node.end)
    if (!writtenBy(node).some((target) => target.kind === 'Ident' && file.objectOf(target) === variable)) return
    assignments++
    isInCase ||= node.pos < caseEnd
    isShared ||= node.kind !== 'AssignStmt' || node.pos < closureEnd
  })
  return isShared ? undefined : { at: file.locate(ident), isChoice: isInCase || assignments > 1 }
}
