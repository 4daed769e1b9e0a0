import { ts } from 'ts-morph'
import type { Site } from '../project.js'
import { isAssignment, isStatic, plainName, unwrap } from '../syntax.js'
import { isUntyped } from './annotations.js'
import { declared, instance, isClass, lastName, type ResolvedSymbol } from './resolved-symbol.js'
import type { SymbolResolver } from './symbol-resolver.js'
import { memberAround } from './members.js'

const FALLBACK_OPERATORS: ReadonlySet<ts.SyntaxKind> = new Set([
  ts.SyntaxKind.QuestionQuestionToken,
  ts.SyntaxKind.BarBarToken,
  ts.SyntaxKind.QuestionQuestionEqualsToken,
  ts.SyntaxKind.BarBarEqualsToken,
])

export function valueOfExpression(symbols: SymbolResolver, { module, node }: Site): ResolvedSymbol | undefined {
  const inner = (part: ts.Node): ResolvedSymbol | undefined => symbols.valueOf({ module, node: part })
  if (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type))
    return inner(node.type) ?? inner(node.expression)
  if (unwrap(node) !== node) return inner((node as ts.ParenthesizedExpression).expression)
  if (ts.isObjectLiteralExpression(node)) return instance(module, node)
  if (ts.isFunctionLike(node) || ts.isClassLike(node)) return declared(module, node)
  if (ts.isConditionalExpression(node)) return inner(node.whenTrue) ?? inner(node.whenFalse)
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken
    if (FALLBACK_OPERATORS.has(kind)) return inner(node.right) ?? inner(node.left)
    return kind === ts.SyntaxKind.EqualsToken ? inner(node.right) : undefined
  }
  if (ts.isNewExpression(node)) {
    // A proxy has the type of its target.
    const target = plainName(node.expression) === 'Proxy' ? (node.typeArguments ?? node.arguments)?.[0] : undefined
    return target ? inner(target) : symbols.resultOf(inner(node.expression))
  }
  if (ts.isCallExpression(node) && loadedSpecifier(node) === undefined) return valueOfCall(symbols, { module, node })
  if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) {
    const member = memberAround(node)
    const self = member && (isStatic(member) ? declared : instance)(module, member.parent)
    return self && node.kind === ts.SyntaxKind.SuperKeyword ? symbols.basesOf(self)[0] : self
  }
  if (ts.isIdentifier(node) && node.text === 'undefined') return undefined
  return symbols.storedValue(symbols.referent({ module, node }))
}

/** The result of a call. `x.get(Mailer)` and `x.resolve(Mailer)` are assumed to return a Mailer, as containers do. */
function valueOfCall(symbols: SymbolResolver, { module, node }: Site<ts.CallExpression>): ResolvedSymbol | undefined {
  const inner = (part: ts.Node | undefined): ResolvedSymbol | undefined =>
    part && symbols.valueOf({ module, node: part })
  const callee = inner(node.expression)
  if (callee?.kind === 'foreign' && callee.path.join('.') === 'Object.freeze') return inner(node.arguments[0])
  if (/^(get|resolve)$/.test(lastName(node.expression) ?? '')) {
    const token = inner(node.arguments[0])
    const asked = inner(node.typeArguments?.[0]) ?? (isClass(token) ? symbols.resultOf(token) : undefined)
    if (asked) return asked
  }
  return symbols.resultOf(callee)
}

/** The value of a variable, parameter or property: by its annotation, else by what it is given. */
export function valueOfDeclaration(symbols: SymbolResolver, { module, node }: Site): ResolvedSymbol | undefined {
  const inner = (part: ts.Node | undefined): ResolvedSymbol | undefined =>
    part && symbols.valueOf({ module, node: part })
  if (ts.isGetAccessor(node)) return symbols.resultOf(declared(module, node))
  if (ts.isBindingElement(node)) return symbols.storedValue(destructured(symbols, { module, node }))
  if (ts.isShorthandPropertyAssignment(node)) return inner(node.name)
  if (ts.isExportAssignment(node)) return inner(node.expression)
  const { type, initializer } = node as ts.VariableDeclaration
  if (!isUntyped(type))
    return inner(type) ?? (initializer && ts.isFunctionLike(initializer) ? inner(initializer) : undefined)
  if (ts.isParameter(node)) return inner(initializer)
  for (const value of assignedValues(symbols, { module, node })) {
    const found = inner(value)
    if (found) return found
  }
  return undefined
}

/** The member that an element of an object pattern reads. */
export function destructured(
  symbols: SymbolResolver,
  { module, node }: Site<ts.BindingElement>,
): ResolvedSymbol | undefined {
  const name = plainName(node.propertyName ?? node.name)
  if (name === undefined || node.dotDotDotToken || !ts.isObjectBindingPattern(node.parent)) return undefined
  return symbols.member(symbols.storedValue(declared(module, node.parent.parent)), name)
}

/** The initializer of a variable or property, and what its own file assigns to it. */
export function* assignedValues(symbols: SymbolResolver, { module, node }: Site): Generator<ts.Node> {
  if (ts.isExportAssignment(node)) yield node.expression
  if (isAssignment(node)) yield node.right
  const { name, initializer } = node as ts.VariableDeclaration
  if (initializer) yield initializer
  const isConstant = ts.isVariableDeclaration(node) && (node.parent.flags & ts.NodeFlags.Const) !== 0
  const text = isConstant ? undefined : plainName(name)
  const scope = ts.findAncestor(node, (outer) => ts.isBlock(outer) || ts.isSourceFile(outer))
  if (text === undefined || !scope) return
  for (const { left, right } of symbols.names.assignmentsTo(text, scope)) {
    const target = symbols.referent({ module, node: left })
    if (target?.kind === 'declared' && target.node === node) yield right
  }
}

/** The path in `require('path')` or `import('path')`. */
export function loadedSpecifier(node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node)) return undefined
  const {
    expression: callee,
    arguments: [path],
  } = node
  const loads = callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === 'require')
  return loads && path && ts.isStringLiteralLike(path) ? path.text : undefined
}
