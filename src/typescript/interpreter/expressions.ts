import { ts } from 'ts-morph'
import { excerpt } from '../frontend/project.js'
import { unwrap } from '../frontend/syntax.js'
import { createClosure, evaluateCall, evaluateNew, evaluateReceiver } from './calls.js'
import { phiOf, isNullish, mapPhi } from './phi.js'
import { runClassDeclaration, classValue, superMember } from './classes.js'
import { importMeta } from './globals.js'
import { evaluateArray, evaluateObject, evaluateTemplate } from './literals.js'
import type { InterpreterState } from './state.js'
import { anyMember, keyName, memberOf } from './members.js'
import { evaluateBinary, evaluateUnary, typeOf } from './operators.js'
import { assign } from './patterns.js'
import { type Scope, siteIn } from './scope.js'
import { regularExpression } from './strings.js'
import { type Item, literal, truthOf, UNDEFINED, unknown, type Value } from './value.js'
import { lookUp } from './variables.js'

type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression

/**
 * A value with the place it came from. For a parameter that is the argument, so findings point at a helper's caller.
 */
export function evaluateItem(state: InterpreterState, node: ts.Node, scope: Scope): Item {
  const inner = unwrap(node)
  if (!ts.isIdentifier(inner)) return { value: evaluate(state, inner, scope), site: siteIn(scope, node) }
  state.step()
  const { value, site } = lookUp(state, scope, inner.text)
  return { value, site: site ?? siteIn(scope, node) }
}

export function evaluate(state: InterpreterState, expression: ts.Node, scope: Scope): Value {
  state.step()
  const node = unwrap(expression)
  switch (node.kind) {
    case ts.SyntaxKind.Identifier:
      return lookUp(state, scope, (node as ts.Identifier).text).value
    case ts.SyntaxKind.PropertyAccessExpression:
    case ts.SyntaxKind.ElementAccessExpression:
      return evaluateAccess(state, node as Access, scope)
    case ts.SyntaxKind.CallExpression:
      return evaluateCall(state, node as ts.CallExpression, scope)
    case ts.SyntaxKind.ThisKeyword:
      return scope.receiver ?? evaluateRare(state, node, scope)
    case ts.SyntaxKind.StringLiteral:
    case ts.SyntaxKind.NoSubstitutionTemplateLiteral:
      return literal((node as ts.StringLiteralLike).text)
    case ts.SyntaxKind.ObjectLiteralExpression:
      return evaluateObject(state, node as ts.ObjectLiteralExpression, scope)
    case ts.SyntaxKind.ArrayLiteralExpression:
      return evaluateArray(state, node as ts.ArrayLiteralExpression, scope)
    case ts.SyntaxKind.ArrowFunction:
    case ts.SyntaxKind.FunctionExpression:
      return createClosure(state, node as ts.ArrowFunction | ts.FunctionExpression, scope)
    case ts.SyntaxKind.NewExpression:
      return evaluateNew(state, node as ts.NewExpression, scope)
    case ts.SyntaxKind.BinaryExpression:
      return evaluateBinary(state, node as ts.BinaryExpression, scope)
    case ts.SyntaxKind.PrefixUnaryExpression:
    case ts.SyntaxKind.PostfixUnaryExpression:
      return evaluateUnary(state, node as ts.PrefixUnaryExpression | ts.PostfixUnaryExpression, scope)
    case ts.SyntaxKind.ConditionalExpression:
      return evaluateConditional(state, node as ts.ConditionalExpression, scope)
    case ts.SyntaxKind.TemplateExpression:
      return evaluateTemplate(state, node as ts.TemplateExpression, scope)
    case ts.SyntaxKind.NumericLiteral:
      return literal(Number((node as ts.NumericLiteral).text))
    default:
      return evaluateRare(state, node, scope)
  }
}

function evaluateRare(state: InterpreterState, node: ts.Node, scope: Scope): Value {
  if (node.kind === ts.SyntaxKind.TrueKeyword) return literal(true)
  if (node.kind === ts.SyntaxKind.FalseKeyword) return literal(false)
  if (node.kind === ts.SyntaxKind.NullKeyword) return literal(null)
  if (ts.isTypeOfExpression(node)) return mapPhi(evaluate(state, node.expression, scope), typeOf)
  if (ts.isMetaProperty(node) && node.name.text === 'meta') return importMeta(state, scope.module)
  if (ts.isRegularExpressionLiteral(node)) return regularExpression(node.text)
  if (ts.isOmittedExpression(node)) return UNDEFINED
  if (ts.isClassExpression(node)) {
    const value = classValue(state, node, scope)
    runClassDeclaration(state, value)
    return value
  }
  if (ts.isVoidExpression(node)) {
    evaluate(state, node.expression, scope)
    return UNDEFINED
  }
  if (ts.isYieldExpression(node) && node.expression) evaluate(state, node.expression, scope)
  if (ts.isDeleteExpression(node)) assign(state, node.expression, { value: UNDEFINED, conditional: true }, scope)
  const site = siteIn(scope, node)
  return unknown(`${excerpt(site)} cannot be worked out`, site)
}

function evaluateAccess(state: InterpreterState, node: Access, scope: Scope): Value {
  if (node.expression.kind === ts.SyntaxKind.SuperKeyword) return readFrom(state, undefined, node, scope)
  const object = ts.isPropertyAccessExpression(node)
    ? evaluateReceiver(state, node, scope)
    : evaluate(state, node.expression, scope)
  if (!ts.isOptionalChain(node)) return readFrom(state, object, node, scope)
  return mapPhi(object, (option) => (isNullish(option) ? UNDEFINED : readFrom(state, option, node, scope)))
}

/** Reads the property that an access names. With no object, it is read from `super`. */
function readFrom(state: InterpreterState, object: Value | undefined, node: Access, scope: Scope): Value {
  const site = siteIn(scope, node)
  const read = (name: string | undefined): Value => {
    if (name === undefined) return anyMember(state, object ?? UNDEFINED, site)
    return object ? memberOf(state, object, name, site) : superMember(state, scope, name)
  }
  return ts.isPropertyAccessExpression(node)
    ? read(node.name.text)
    : mapPhi(evaluate(state, node.argumentExpression, scope), (key) => read(keyName(key)))
}

function evaluateConditional(state: InterpreterState, node: ts.ConditionalExpression, scope: Scope): Value {
  const truth = truthOf(evaluate(state, node.condition, scope))
  const arms = truth === undefined ? [node.whenTrue, node.whenFalse] : [truth ? node.whenTrue : node.whenFalse]
  return phiOf(state.fork(arms.map((arm) => () => evaluateItem(state, arm, scope))))
}
