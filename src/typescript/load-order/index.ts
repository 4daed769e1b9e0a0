/**
 * Finds wiring that reads a class or a token before the file that declares it has run.
 *
 * Decorators and the parameter types that the compiler records are evaluated while a file loads. When files import
 * each other, often through a barrel file, Node runs one of them before the other has finished, and the name is then
 * `undefined` (CommonJS) or throws a ReferenceError (ES modules). The compiler accepts such code.
 *
 *     // pottery/index.ts                 // pottery/glazier.ts
 *     export * from './glazier'           import { Kiln } from '.'
 *     export * from './kiln'              @Injectable() export class Glazier { constructor(kiln: Kiln) {} }
 *
 * Loading the index starts glazier.ts, whose import of the index returns at once, since that has started already.
 * Glazier's parameter type is recorded before kiln.ts has run, so its token is `undefined`.
 *
 * Method
 *
 * 1. From a root's graph, find the declarations of its wiring (early-wiring.ts). Collect the names that they read at
 *    load time (wiring-reads.ts), each with its route through imports and re-exports to its declaration (routes.ts).
 * 2. A name of the same file is early if it is declared further down (early-reads.ts). Of the imported names, drop
 *    those whose route crosses no cycle of imports. That is nearly all of them, and costs no parsing.
 * 3. For the rest, run the files from the entry in Node's order, leaving out the imports that the compiler drops, and
 *    note when each top-level statement ends (timeline.ts). A read is early if its route is not ready by then.
 * 4. Report it with the chain of imports and the import to change (explain.ts).
 *
 * Limits
 *
 * Where the build may write several kinds of output, such as CommonJS and ES modules, a read is reported only if it
 * fails in all of them. Where a bundler, a second entry file or an unreadable import could change the order, it is a
 * warning. If a list of imports or providers calls a function, such as `forRoot()`, only the wiring that the function
 * returns is followed. A cycle of imports is never reported for its own sake.
 *
 * https://nodejs.org/api/modules.html#cycles
 */
import type { FrameworkName, Registration, Root } from '../../model/graph.js'
import type { Problem } from '../../model/problem.js'
import type { Resolution } from '../../model/resolution.js'
import type { Wiring } from '../../model/wiring.js'
import { compareLocations, locationText } from '../../snapshot/location.js'
import type { Location } from '../../snapshot/snapshot.js'
import { isRequired } from '../../solver/edges.js'
import { resolve } from '../../solver/resolve.js'
import { append, cached, uniqueBy } from '../../util/collections.js'
import { locate, type Project } from '../frontend/project.js'
import { EarlyReads } from './early-reads.js'
import { EarlyWiring, type OwnedRead } from './early-wiring.js'
import { explain } from './explain.js'

const DEFER_SYNTAX: Partial<Record<FrameworkName, string>> = {
  nest: 'forwardRef',
  tsyringe: 'delay',
}

/** Adds the problems of load order to each root. */
export function withLoadOrder(project: Project, wirings: readonly Wiring[]): Wiring[] {
  const earlyReads = new EarlyReads(project)
  const homes = new Map<string, EarlyWiring>()
  const checked = (root: Root): Root => {
    if (root.isStartedElsewhere) return root
    const home = root.at.file
    const early = cached(homes, home, () => new EarlyWiring(project, earlyReads, home)).of(root)
    if (early.length === 0) return root
    const resolution = resolve(root)
    const problems = early
      .filter((each) => matters(each, resolution))
      .flatMap((each) => problemsOf(project, each, resolution))
    return {
      ...root,
      problems: [...root.problems, ...uniqueBy(problems, ({ rule, identity }) => [rule, ...identity].join())],
    }
  }
  return wirings.map((wiring) => ({ ...wiring, roots: wiring.roots.map(checked) }))
}

/** An exception stops the application. An undefined token matters only if the container goes on to look it up. */
function matters({ read, result, owner, dependency }: OwnedRead, resolution: Resolution): boolean {
  const { purpose, isDereferenced } = read
  if (result === 'throws' || isDereferenced || purpose.kind !== 'dependency') return true
  const edge = resolution.edgesOf(owner).find((each) => each.dependency === dependency)
  return resolution.reached.has(owner) && edge !== undefined && (isRequired(edge) || edge.status === 'found')
}

function problemsOf(project: Project, early: OwnedRead, resolution: Resolution<Root>): Problem[] {
  const { owner, dependency } = early
  const { purpose, route, site, isConditional } = early.read
  const { cause, help, related, isThroughBarrel, edits } = explain(project, early)
  const isOptional = purpose.kind === 'dependency' && dependency?.whenMissing === 'optional'
  const goesOn = isOptional && early.result === 'undefined' && !early.read.isDereferenced
  const weight = early.isCertain && !isConditional && !goesOn ? undefined : 'tolerated'
  const user = owner.provider.label
  const cycle = purpose.kind === 'base class' ? undefined : cycleThrough(resolution, owner, locate(route.declaration))
  if (cycle && isReported(resolution, cycle)) return []
  const at = locate(purpose.kind === 'dependency' ? purpose.target : site)
  if (cycle && !isThroughBarrel) {
    const labels = cycle.map(({ label }) => label)
    return [
      {
        rule: 'dependency-cycle',
        at: cycle.map((member) => member.at).toSorted(compareLocations)[0] ?? at,
        message: `${user} is in a cycle (${[...labels, user].join(' → ')}), and ${cause}`,
        help: helpForCycle(early, resolution.graph.framework),
        related: [{ at, message: `${user} reads ${route.name} here, while its file loads` }, ...related],
        identity: labels.toSorted(),
        weight,
      },
    ]
  }
  const common = { at, help, related, weight, edits } as const
  if (purpose.kind === 'dependency') {
    const message = `${purpose.name} cannot be injected into ${user}: ${cause}`
    return [{ ...common, rule: 'erased-token', message, identity: [user, purpose.name] }]
  }
  if (purpose.kind === 'base class') {
    return [
      {
        ...common,
        rule: 'erased-token',
        message: `${user} cannot extend ${route.name}: ${cause}`,
        identity: [user, route.name],
      },
    ]
  }
  const { list } = purpose
  const rule = /^(inject|provide|token|useExisting|useToken)$/.test(list ?? '') ? 'erased-token' : 'invalid-wiring'
  const message = list
    ? `${early.read.holder ?? user} has ${route.name} in \`${list}\`, but ${cause}`
    : `${user} cannot be registered: ${cause}`
  return [{ ...common, rule, message, identity: [user, route.name] }]
}

function helpForCycle({ read, result, owner }: OwnedRead, framework: FrameworkName): string {
  const { name } = read.route
  const defer = DEFER_SYNTAX[framework]
  const remove = 'remove one of these dependencies'
  const hide = `declare the parameter as \`Readonly<${name}>\`, so that the compiler does not record its type`
  if (!read.isValueUsed) return `Keep the token, and ${hide}, or ${remove}.`
  if (!defer) return `Move what they share into a service that needs none of them, or ${remove}.`
  const alsoHide = result === 'throws' && read.purpose.kind === 'dependency' ? ` and ${hide}` : ''
  return `Name it as \`${defer}(() => ${name})\` in ${owner.provider.label}${alsoHide}, or ${remove}.`
}

interface CycleMember {
  readonly label: string
  readonly at: Location
}

/** The classes from `owner` to the one at `target` and back, if their dependencies or module imports form a cycle. */
function cycleThrough(resolution: Resolution, owner: Registration, target: Location): CycleMember[] | undefined {
  const { registrations, scopes } = resolution.graph
  const members = new Map<string, CycleMember>()
  const successors = new Map<string, string[]>()
  for (const registration of registrations) {
    const { at, label } = registration.provider
    if (!at) continue
    members.set(locationText(at), { label, at })
    for (const { provider } of resolution.edgesOf(registration).flatMap((edge) => edge.to)) {
      if (provider.at) append(successors, locationText(at), locationText(provider.at))
    }
  }
  const scopePlaces = new Map(scopes.map(({ id, at }) => [id, at && locationText(at)]))
  for (const { at, sees } of scopes) {
    for (const seen of sees.flatMap((id) => scopePlaces.get(id) ?? []))
      if (at) append(successors, locationText(at), seen)
  }
  const start = owner.provider.at && locationText(owner.provider.at)
  const paths = new Map([[locationText(target), [locationText(target)]]])
  for (const [place, path] of paths) {
    const next = successors.get(place) ?? []
    if (start !== undefined && next.includes(start)) return [start, ...path].flatMap((each) => members.get(each) ?? [])
    for (const each of next) if (!paths.has(each)) paths.set(each, [...path, each])
  }
  return undefined
}

/** A cycle that fails in any order of files is already reported, by the solver or by the adapter. */
function isReported({ cycles, graph }: Resolution, members: readonly CycleMember[]): boolean {
  const known = [
    ...cycles.map((cycle) => cycle.map(({ from }) => from.provider.label)),
    ...graph.problems.filter(({ rule }) => rule === 'dependency-cycle').map(({ identity }) => identity),
  ]
  return known.some((labels) => members.slice(0, 2).every(({ label }) => labels.includes(label)))
}
