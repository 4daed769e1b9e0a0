import { ts } from 'ts-morph'
import type { Problem } from '../../../model/problem.js'
import { counted } from '../../../util/phrases.js'
import { excerpt, locate } from '../../frontend/project.js'
import { descendants, isAssignment, isReference, returnedExpressions, unwrap } from '../../frontend/syntax.js'
import type { InjectionTarget } from '../../interpreter/class-info.js'
import type { Evaluator } from '../../interpreter/evaluator.js'
import { lineageOf } from '../../interpreter/lineage.js'
import { type ClassValue, elementsOf, type FunctionValue, type Value } from '../../interpreter/value.js'
import { isCommon } from './decorators.js'

/**
 * Nest calls a factory with what `inject` lists and nothing else, whatever the types of its parameters. A parameter
 * past the end of that list is undefined. `options` is a provider, or the options of a method such as `forRootAsync`.
 */
export function unfilledParameters(evaluator: Evaluator, options: Value, owner: string): Problem[] {
  const factory = evaluator.member(options, 'useFactory')
  const injected = elementsOf(evaluator.property(options, 'inject'))
  if (factory.kind !== 'function' || injected.some(({ spread }) => spread)) return []
  const parameters = factory.node.parameters.filter(({ name }) => name.getText() !== 'this').slice(injected.length)
  return parameters.flatMap((parameter): Problem[] => {
    const use = useOf(parameter, factory.node)
    if (!use) return []
    const site = { module: factory.module, node: parameter.name }
    const name = excerpt(site)
    const { type } = parameter
    const token = type && ts.isTypeReferenceNode(type) && !type.typeArguments ? type.typeName.getText() : 'its token'
    const list =
      injected.length === 0 ? 'it has no inject list' : `inject lists only ${counted(injected.length, 'token')}`
    return [
      {
        rule: 'missing-provider',
        at: locate(site),
        message: `the factory of ${owner} takes ${name}, but ${list}, so ${name} is undefined`,
        help: `Add ${token} to \`inject\`, in the order of the factory's parameters.`,
        identity: [owner, name],
        weight: use === 'throws' ? undefined : 'tolerated',
      },
    ]
  })
}

/** What becomes of a parameter that is undefined. Nothing does if it is never used, or is declared to be optional. */
function useOf(parameter: ts.ParameterDeclaration, factory: FunctionValue['node']): 'throws' | 'passed-on' | undefined {
  const { name, initializer, questionToken, dotDotDotToken } = parameter
  if (initializer || questionToken || dotDotDotToken || !factory.body) return undefined
  if (!ts.isIdentifier(name)) return 'throws'
  const uses = descendants(factory.body, ts.isIdentifier).filter((each) => each.text === name.text && isReference(each))
  const [first] = uses
  if (!first) return undefined
  const isDereferenced = (use: ts.Node): boolean =>
    (ts.isPropertyAccessExpression(use.parent) || ts.isElementAccessExpression(use.parent)) &&
    use.parent.expression === use &&
    !use.parent.questionDotToken
  // An earlier use of another kind may be a test, or may give the parameter a value.
  const sure = uses.findIndex((use) => isDereferenced(use) && alwaysRuns(use, factory))
  const isSafeBefore = (use: ts.Node): boolean => isDereferenced(use) || ts.isCallOrNewExpression(use.parent)
  return sure >= 0 && uses.slice(0, sure).every(isSafeBefore) ? 'throws' : 'passed-on'
}

function alwaysRuns(use: ts.Node, factory: ts.Node): boolean {
  for (let node = use; node.parent !== factory; node = node.parent) {
    const { parent } = node
    const isBranch =
      ts.isFunctionLike(parent) ||
      ts.isTryStatement(parent) ||
      ts.isCaseBlock(parent) ||
      ts.isIterationStatement(parent, false) ||
      (ts.isIfStatement(parent) && parent.expression !== node) ||
      (ts.isConditionalExpression(parent) && parent.condition !== node) ||
      (ts.isBinaryExpression(parent) && parent.right === node && /^(&&|\|\||\?\?)/.test(parent.operatorToken.getText()))
    if (isBranch) return false
  }
  return true
}

/** Nest fills `@Inject()` properties only in the instances that it builds itself, not in one that a provider makes. */
export function unfilledProperties(evaluator: Evaluator, provider: Value): Problem[] {
  return classesMadeBy(evaluator, provider).flatMap((made) => {
    const { classes } = lineageOf(evaluator, made)
    const assigned = new Set(classes.flatMap(({ value }) => assignedProperties(value.node)))
    const isLeftEmpty = ({ name, decorators, hasDefault, isOptional }: InjectionTarget): boolean =>
      decorators.some((decorator) => isCommon(decorator, 'Inject')) &&
      !decorators.some((decorator) => isCommon(decorator, 'Optional')) &&
      !(hasDefault || isOptional || assigned.has(name))
    return classes
      .flatMap(({ properties }) => properties.filter(isLeftEmpty))
      .map(({ name, site }): Problem => {
        const where = provider.kind === 'object' ? provider.site : undefined
        return {
          rule: 'missing-provider',
          at: locate(site),
          message: `${made.name} is made with \`new\`, so Nest does not inject its property ${name}, which stays undefined`,
          help: `List ${made.name} as a class or with \`useClass\`, or pass ${name} to its constructor.`,
          related: where && [{ at: locate(where), message: `this provider makes ${made.name}` }],
          identity: [made.name, name],
          weight: 'tolerated',
        }
      })
  })
}

/** Only `new` right in the result counts. A factory that keeps the instance in a variable may fill it in. */
function classesMadeBy(evaluator: Evaluator, provider: Value): ClassValue[] {
  const given = evaluator.property(provider, 'useValue').site
  const factory = evaluator.member(provider, 'useFactory')
  const results =
    factory.kind === 'function' ? returnedExpressions(factory.node).map((node) => ({ ...factory, node })) : []
  return [...results, ...(given ? [given] : [])].flatMap(({ module, node }) => {
    const result = unwrap(node)
    const made = ts.isNewExpression(result) ? evaluator.valueAt({ module, node: result.expression }) : undefined
    return made?.kind === 'class' ? [made] : []
  })
}

function assignedProperties(node: ts.ClassLikeDeclaration): string[] {
  if (!node.getText().includes('@Inject')) return []
  return descendants(node, isAssignment).flatMap(({ left }) =>
    ts.isPropertyAccessExpression(left) ? left.name.text : [],
  )
}
