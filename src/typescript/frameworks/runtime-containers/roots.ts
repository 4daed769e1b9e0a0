import { posix } from 'node:path'
import { purposeOf } from '../../../heuristics/file-purpose.js'
import type { Advice, Root } from '../../../model/graph.js'
import { uniqueBy } from '../../../util/collections.js'
import { locate, type Site } from '../../frontend/project.js'
import { declaredName } from '../../frontend/syntax.js'
import { adviceFor } from './advice.js'
import { needsOfOtherCommands } from './commands.js'
import type { Container, ResolveCall } from './container.js'
import { gapHiding, gapsOf } from './gaps.js'
import { GraphBuilder, type GraphEdge, isRequired } from './graph-builder.js'
import { allowForGuesses } from './guessed-containers.js'
import { scopeMismatches } from './lifetimes.js'
import type { Session } from './session.js'
import {
  deadLookUpGaps,
  noteUnbuildable,
  resolveByName,
  resolveForPackages,
  resolvePossibly,
  unprovenLookUps,
} from './uncertain-uses.js'
import type { UnresolvedReceiverCalls } from './unresolved-receiver-calls.js'

/** The graph of one container and its children. Undefined if nothing is done with them. */
export function rootOf(
  session: Session,
  top: Container,
  resolveCalls: readonly ResolveCall[],
  unresolved: UnresolvedReceiverCalls,
): Root | undefined {
  const family = top.familyIn(session.containers)
  const bindings = family.flatMap((container) => container.bindings).filter(({ spec }) => spec)
  const site = top.site ?? (resolveCalls.length > 0 ? placeOfGlobal(session, resolveCalls) : bindings[0]?.site)
  if (!site || (!top.site && resolveCalls.length + bindings.length === 0)) return undefined

  const builder = new GraphBuilder(session.containerSpec.duplicates === 'last', family)
  const indexes = new Map(family.map((container, index) => [container, index]))
  for (const resolveCall of uniqueBy(
    withoutUntaggedAlternatives(resolveCalls).toSorted((a, b) => uncertaintyOf(a) - uncertaintyOf(b)),
    ({ need, container }) => [indexes.get(container), need.key.id, need.key.label, locationOf(need.site)].join(),
  ))
    builder.resolveCall(top.host ? { ...resolveCall, isPossible: true } : resolveCall)
  const present = bindings.filter(
    ({ removedAt, isTornDown, key }) => (removedAt === undefined || isTornDown) && key.kind !== 'unknown',
  )
  if (!top.host) {
    resolveForPackages(builder, present)
    resolveByName(builder, present, unresolved)
  }
  const built = top.host ? [] : [...builder.nodes]
  const openGaps = resolvePossibly(builder, top, present)
  const reached = [...builder.nodes]
  for (const binding of present) if (!builder.has(binding)) builder.include(binding)

  const links = [...builder.entries.map(({ link }) => link), ...reached.flatMap((node) => node.links)]
  const unmet = links.filter(({ need, targets }) => targets.length === 0 && need.key.kind !== 'unknown')
  // Factories have run by now, and may have made more children.
  const containers = top.familyIn(session.containers)
  const gaps = [...gapsOf(containers, unmet), ...session.gaps]
  const isOpen = top.hasUnseenLookUps || links.some(({ need }) => need.key.kind === 'unknown')
  const isClosed = !isOpen && resolveCalls.some(({ container }) => !container.isPresumed)
  if (isOpen) noteUnbuildable(builder.nodes.slice(reached.length), gaps, unresolved)
  const unproven = unprovenLookUps(builder, unmet)
  const guessed = allowForGuesses(top, session.containers, links)
  const dead = deadLookUpGaps(links)
  const needsMore = !top.host && unmet.some(isRequired)
  const { name: framework } = session.containerSpec.manifest
  return {
    framework,
    name: top.host?.name ?? (top.site ? containerName(top.site) : `the global ${framework} container`),
    at: locate(site),
    unit: session.project.packageOf(site.module.path).name,
    purpose: purposeOf(site.module.path),
    isStartedElsewhere: top.host !== undefined,
    semantics: {
      builds: 'reached',
      duplicates: session.containerSpec.duplicates,
      cycles: 'refused-if-reached',
      unused: isClosed ? 'notice' : 'silent',
    },
    registrations: [
      ...builder.nodes.map(({ registration }) => registration),
      ...builder.entries.map(({ registration }) => registration),
      ...ownTokens(unmet, family),
    ],
    scopes: [],
    gaps: [
      ...gaps,
      ...openGaps,
      ...built.flatMap((node) => gapHiding(node, gaps) ?? []),
      ...unproven,
      ...guessed,
      ...dead,
      ...(needsMore ? unresolved.gaps() : []),
      ...unresolved.gapsOnOtherPaths(
        unmet.filter((link) => needsMore && isRequired(link) && !link.isAlwaysNeeded).map(({ need }) => need.key),
      ),
      ...reached.flatMap(({ requirements }) => requirements?.gaps ?? []),
    ],
    problems: uniqueBy(
      [
        ...family.flatMap((container) => container.problems),
        ...built.flatMap((node) => (gapHiding(node, gaps) ? [] : (node.requirements?.problems ?? []))),
        ...scopeMismatches(built),
        ...needsOfOtherCommands(builder, () => [...gaps, ...unresolved.gaps()]),
      ],
      ({ rule, at, identity }) => [rule, at.file, at.line, ...identity].join(),
    ),
    advice: {
      get: (dependency): Advice | undefined => {
        const link = unmet.find((each) => each.dependency === dependency)
        return link && needsMore && isRequired(link) ? adviceFor(session, link) : undefined
      },
    },
  }
}

/**
 * A library's global container has no `new` to point at, so it is located at its first look-up, or at the entry file.
 */
function placeOfGlobal({ loaded, project }: Session, resolveCalls: readonly ResolveCall[]): Site | undefined {
  const [entry = ''] = loaded
  const resolveCall =
    resolveCalls.find(({ need }) => need.site.module.path === entry) ?? resolveCalls.find(({ time }) => time < Infinity)
  const module = project.module(entry)
  const node = module?.syntax.statements[0]
  return resolveCall?.need.site ?? (module && node && { module, node })
}

/**
 * A facade often has `name ? getNamed(id, name) : get(id)`. If the caller's name is not known, both arms are run, but the
 * caller does give a name, so only the first counts.
 */
function withoutUntaggedAlternatives(resolveCalls: readonly ResolveCall[]): ResolveCall[] {
  const idOf = ({ need }: ResolveCall): string => `${locationOf(need.site)} ${need.key.id}`
  const isTagged = ({ need }: ResolveCall): boolean => (need.tags?.size ?? 0) > 0
  const tagged = new Set(resolveCalls.filter((call) => call.condition && isTagged(call)).map(idOf))
  return resolveCalls.filter((call) => !call.condition || isTagged(call) || !tagged.has(idOf(call)))
}

function uncertaintyOf({ condition, container, mayBeDead }: ResolveCall): number {
  return mayBeDead ? 3 : container.isPresumed ? 2 : condition ? 1 : 0
}

function locationOf({ module, node }: Site): string {
  return `${module.path}:${node.pos}`
}

/** A package that is handed the container registers its own tokens, such as the context of a request. */
function ownTokens(unmet: readonly GraphEdge[], family: readonly Container[]): Root['registrations'] {
  const packages = family.flatMap(({ escapedTo }) => [...escapedTo])
  return unmet.flatMap(({ need: { key }, dependency }) => {
    if (!packages.some((name) => name !== 'globalThis' && key.id.startsWith(`${name}#`))) return []
    const registration = {
      provider: { id: key.id, label: key.label, kind: 'built-in', gives: [key], needs: [] },
    } as const
    Object.assign(dependency, { candidates: [registration] })
    return [registration]
  })
}

function containerName({ node, module }: Site): string {
  return declaredName(node).split('.').at(-1) || `the container of ${posix.basename(module.path)}`
}
