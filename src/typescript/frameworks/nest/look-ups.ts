import { ts } from 'ts-morph'
import { locate, type Site } from '../../frontend/project.js'
import { descendants, isAssignment, isCaught, unwrap } from '../../frontend/syntax.js'
import { groupBy, uniqueBy } from '../../../util/collections.js'
import type { Advice, Dependency, Gap, Graph, Key, Registration } from '../../../model/graph.js'
import type { NestContext } from './context.js'
import type { Member } from './definition.js'
import { argumentsPassedTo, injects } from './injected-calls.js'
import { CORE } from './manifest.js'

const ANY_MODULE = 'any module'

/** A need that a provider of any module meets, exported or not. */
export interface LookUp {
  readonly asker: string
  readonly need: Dependency
  /** What to say if no module has it. */
  readonly advice: Advice
}

/** The calls of `app.get(Token)` and `app.resolve(Token)` in the function that creates the application. */
export function lookUpsAfter(nest: NestContext, { module, node: start }: Site): LookUp[] {
  const name = variableHolding(start)
  const scope = ts.findAncestor(start, (node) => ts.isBlock(node) || ts.isSourceFile(node))
  if (name === undefined || !scope) return []
  return descendants(scope, ts.isCallExpression).flatMap(({ expression: callee, arguments: [node] }) => {
    if (!node || node.pos < start.end || !ts.isPropertyAccessExpression(callee) || isCaught(node)) return []
    if (!['get', 'resolve'].includes(callee.name.text) || callee.expression.getText() !== name) return []
    return [lookUpAt(nest, 'the start-up code', { module, node })]
  })
}

/** The calls of `this.moduleRef.get(Token)` and its kind, other than those that are tried and may fail. */
export function moduleRefLookUps(nest: NestContext, members: readonly Member[]): LookUp[] {
  // A module that is loaded later may provide anything.
  if (members.some((member) => injects(member, { package: CORE, classes: ['LazyModuleLoader'] }))) return []
  return members.flatMap((member) =>
    argumentsPassedTo(nest, member, { package: CORE, classes: ['ModuleRef'], names: ['get', 'resolve'] })
      .filter(({ node }) => !ts.findAncestor(node, ts.isTryStatement) && !isChained(node.parent, 'catch'))
      .map((site) => lookUpAt(nest, member.provider.label, site)),
  )
}

/** A gap for each module that is loaded while the application runs, since what its providers need is not checked. */
export function lazyModuleGaps(nest: NestContext, members: readonly Member[]): Gap[] {
  return members.flatMap((member) =>
    argumentsPassedTo(nest, member, { package: CORE, classes: ['LazyModuleLoader'], names: ['load'] }).map((site) => ({
      reason: `${member.provider.label} loads a module with LazyModuleLoader, and that module is not checked`,
      remedy: 'Cover it with a test that loads the module.',
      at: locate(site),
      supplies: 'nothing' as const,
    })),
  )
}

function isChained({ parent }: ts.Node, method: string): boolean {
  return ts.isPropertyAccessExpression(parent) && parent.name.text === method
}

function lookUpAt(nest: NestContext, asker: string, site: Site): LookUp {
  const key = nest.keyOf({ value: nest.evaluator.valueAt(site), site })
  const advice = {
    clause: 'which no module of the application provides',
    help: `Import the module that provides ${key.label}, or add ${key.label} to the \`providers\` of one.`,
  }
  return { asker, need: { key, at: locate(site) }, advice }
}

/** The variable that a call's result is given to, if the file gives that name no other value in the same block. */
function variableHolding(call: ts.Node): string | undefined {
  const holder = ts.findAncestor(call, (node) => unwrap(node) !== call)
  const block = ts.findAncestor(call, (node) => ts.isBlock(node) || ts.isSourceFile(node))
  const name = holder && targetOf(holder)
  if (name === undefined || !block) return undefined
  const isReassignment = (node: ts.Node): node is ts.Node => node !== holder && targetOf(node) === name
  return descendants(block, isReassignment).length === 0 ? name : undefined
}

function targetOf(node: ts.Node): string | undefined {
  const isDeclared = (ts.isVariableDeclaration(node) && node.initializer !== undefined) || ts.isParameter(node)
  const target = isDeclared ? node.name : isAssignment(node) ? node.left : undefined
  return target && ts.isIdentifier(target) ? target.text : undefined
}

/**
 * Adds look-ups to a graph. They find a provider or controller of any module, exported or not. Only the repository's
 * own tokens are checked, since the library table does not list a library's private providers. `mendFor` may know a more exact
 * remedy than the look-up's own advice.
 */
export function withLookUps(
  graph: Graph,
  lookUps: readonly LookUp[],
  mendFor: (key: Key) => Partial<Advice> | undefined,
): Graph {
  const given = new Set(graph.registrations.flatMap(({ provider }) => provider.gives.map(({ id }) => id)))
  const unmet = uniqueBy(
    lookUps.filter(({ need: { key } }) => key.declaredAt && !given.has(key.id)),
    ({ need }) => need.key.id,
  )
  if (unmet.length === 0) return graph
  const askers = [...groupBy(unmet, ({ asker }) => asker)].map(([label, own]): Registration => ({
    provider: { id: `${ANY_MODULE} ${label}`, label, kind: 'entry', gives: [], needs: own.map(({ need }) => need) },
    scope: ANY_MODULE,
  }))
  const advice = new Map(unmet.map((each) => [each.need, each.advice]))
  const get = (need: Dependency): Advice | undefined => {
    const own = advice.get(need)
    return own ? { ...own, ...mendFor(need.key) } : graph.advice?.get(need)
  }
  return {
    ...graph,
    registrations: [...graph.registrations, ...askers],
    scopes: [...graph.scopes, { id: ANY_MODULE, label: ANY_MODULE, sees: graph.scopes.map(({ id }) => id) }],
    advice: { get },
  }
}
