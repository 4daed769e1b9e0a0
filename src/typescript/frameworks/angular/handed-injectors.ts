/** Finds where a class hands its `Injector` to another constructor, with `new` or with `super`. */
import { ts } from 'ts-morph'
import type { Site } from '../../frontend/project.js'
import { showsCycle } from '../../frontend/cycle-signs.js'
import { descendants, plainName, unwrap } from '../../frontend/syntax.js'
import type { ClassValue } from '../../interpreter/value.js'
import type { AngularContext } from './context.js'
import type { Readers } from './readers.js'
import { classesOf } from './recipes.js'

/** A constructor's parameter that goes to `super`, and the base class's parameter that receives it. */
export interface Handover {
  readonly from: Site<ts.ParameterDeclaration>
  readonly to: ts.Node
}

/** The classes that `maker` builds with `new`, and gives its injector to, whenever it is built itself. */
export function classesMadeBy({ angular, lateUses }: Readers, maker: ClassValue): ClassValue[] {
  const lineage = classesOf(angular, maker)
  if (!lineage.some(({ module }) => module.syntax.text.includes('Injector'))) return []
  return lineage.flatMap(({ module, node: body }) =>
    descendants(body, ts.isNewExpression).flatMap((node) => {
      if (!isUnconditionalInConstructor(node) || showsCycle({ module, node })) return []
      if (!node.arguments?.some((argument) => lateUses.isInjector({ module, node: unwrap(argument) }))) return []
      const made = angular.evaluator.valueAt({ module, node: node.expression })
      return made.kind === 'class' ? [made] : []
    }),
  )
}

/** For a class and its ancestors, starting with the one nearest to the topmost base class. */
export function handoversIn(angular: AngularContext, value: ClassValue): Handover[] {
  const constructors = classesOf(angular, value).flatMap(({ module, node }) =>
    node.members.filter(ts.isConstructorDeclaration).flatMap((one) => (one.body ? { module, node: one } : [])),
  )
  return constructors
    .slice(0, -1)
    .flatMap(({ module, node }, depth) => {
      const call = descendants(node, ts.isCallExpression).find(
        ({ expression }) => expression.kind === ts.SyntaxKind.SuperKeyword,
      )
      return (call?.arguments ?? []).flatMap((argument, index) => {
        const from = node.parameters.find(({ name }) => ts.isIdentifier(argument) && plainName(name) === argument.text)
        const to = constructors[depth + 1]?.node.parameters[index]
        return from && to ? { from: { module, node: from }, to } : []
      })
    })
    .reverse()
}

/** Such code runs when an injection would. */
export function isUnconditionalInConstructor(call: ts.Node): boolean {
  const around = ts.findAncestor(
    call,
    (outer) =>
      ts.isFunctionLike(outer) ||
      ts.isPropertyDeclaration(outer) ||
      ts.isIfStatement(outer) ||
      ts.isConditionalExpression(outer) ||
      ts.isTryStatement(outer),
  )
  return around !== undefined && (ts.isConstructorDeclaration(around) || ts.isPropertyDeclaration(around))
}
