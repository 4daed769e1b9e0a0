/*
 * A yargs command has a `builder`, which runs only if that command is chosen, and a `handler`. What the middleware of
 * one builder registers is therefore not there for another command's handler.
 *
 *     class Start { command = 'start'; builder(argv) { return argv.middleware(() => container.register(Options, …)) } }
 *     class Stop { command = 'stop'; builder(argv) { return argv }; handler() { container.resolve(Options) } }
 *
 * The graph has one copy of each service for all commands, and in it `Stop` finds `Options`. So each handler's part of
 * the finished graph is walked again here.
 */

import { ts } from 'ts-morph'
import type { Gap, Key } from '../../../model/graph.js'
import type { Problem } from '../../../model/problem.js'
import { reachableFrom } from '../../../util/reachable.js'
import { locate, type Site } from '../../frontend/project.js'
import { declaredName, plainName } from '../../frontend/syntax.js'
import { type GraphBuilder, type GraphEdge, type GraphNode, isRequired } from './graph-builder.js'

type Command = ts.ClassDeclaration | ts.ObjectLiteralExpression

/** A builder that adds subcommands runs for them too, and one that is called by name may run for anyone. */
const SHARES_BUILDERS = /\.(command|commandDir|builder)\b/

/** The needs of each command that only the builders of other commands meet. `gaps` is called only if there are some. */
export function needsOfOtherCommands({ entries }: GraphBuilder, gaps: () => readonly Gap[]): Problem[] {
  return entries.flatMap(({ link, resolveCall }) => {
    const command = resolveCall.run && !resolveCall.isPossible ? commandAround(link.need.site, 'handler') : undefined
    if (!command || resolveCall.container.isPresumed) return []
    const isOfOther = ({ binding }: GraphNode): boolean =>
      (commandAround(binding.site, 'builder') ?? command) !== command
    const next = (one: GraphEdge): GraphEdge[] =>
      isRequired(one) && one.targets.length === 1 ? one.targets.flatMap(({ links }) => links) : []
    return [...reachableFrom([link], next)]
      .filter((one) => isRequired(one) && one.targets.length > 0 && one.targets.every(isOfOther))
      .filter(({ need }) => !need.fallback && !gaps().some((gap) => maySupply(gap, need.key)))
      .map((one) => problemOf(link, one))
  })
}

function maySupply({ supplies, alsoSupplies = [] }: Gap, key: Key): boolean {
  return supplies === 'anything' || (supplies === 'foreign' && !key.declaredAt) || alsoSupplies.includes(key.id)
}

function problemOf({ need: { site } }: GraphEdge, { need, targets }: GraphEdge): Problem {
  const asker = declaredName(site.node) || 'a handler'
  const { label } = need.key
  return {
    rule: 'missing-provider',
    at: locate(need.site),
    message: `${asker} needs ${label}, which only other commands register`,
    help: `Register ${label} in this command's builder too, or before any command runs.`,
    related: [
      ...targets.map(({ binding }) => ({
        at: locate(binding.site),
        message: `another command registers ${label} here`,
      })),
      ...(site === need.site ? [] : [{ at: locate(site), message: 'the look-up that needs it is made here' }]),
    ],
    identity: [asker, label],
  }
}

/** The command in whose builder or handler a site stands, unless it may share builders with others. */
function commandAround({ module, node }: Site, part: 'builder' | 'handler'): Command | undefined {
  const isPart = (outer: ts.Node): boolean =>
    (ts.isClassElement(outer) || ts.isObjectLiteralElement(outer)) && plainName(outer.name) === part
  const owner = ts.findAncestor(node, isPart)?.parent
  if (!owner || !(ts.isClassDeclaration(owner) || ts.isObjectLiteralExpression(owner))) return undefined
  const members: readonly ts.NamedDeclaration[] = ts.isClassDeclaration(owner) ? owner.members : owner.properties
  const declares = (name: string): boolean => members.some((member) => plainName(member.name) === name)
  if (!['command', 'builder', 'handler'].every(declares)) return undefined
  const builder = members.find((member) => plainName(member.name) === 'builder')
  const code =
    builder && (ts.isPropertyAssignment(builder) || ts.isPropertyDeclaration(builder)) ? builder.initializer : builder
  if (!code || !ts.isFunctionLike(code)) return undefined
  return SHARES_BUILDERS.test(module.syntax.text.slice(code.pos, code.end)) ? undefined : owner
}
