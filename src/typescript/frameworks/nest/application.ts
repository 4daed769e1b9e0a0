import type { Gap, Graph, Key } from '../../../model/graph.js'
import type { Problem } from '../../../model/problem.js'
import type { Resolution } from '../../../model/resolution.js'
import { resolve } from '../../../solver/resolve.js'
import { whereToAdd } from './advice/absent.js'
import { adviceFor } from './advice/index.js'
import type { Applications } from './applications.js'
import { forgottenExports, needsLeftToOptionalModules } from './conditional-imports.js'
import { plainRepositories } from './custom-repositories.js'
import { type ModuleDefinition, type InjectionPoint, provides } from './definition.js'
import { assemble, type AssembledGraph } from './graph.js'
import { unlistedHandlers } from './handlers.js'
import { lazyModuleGaps, type LookUp, moduleRefLookUps, withLookUps } from './look-ups.js'
import { COMMON } from './manifest.js'
import type { CandidateModules } from './candidate-modules.js'
import type { NestContext } from './context.js'
import { scopeMismatches } from './request-scope.js'
import { secondInstances } from './second-instances.js'
import { unlistedStrategies } from './strategies.js'

/** Code that injects one of these can reach any provider, so no provider can be called unused. */
const LOOK_UP_TOKENS = /^@nestjs\/core#(ModuleRef|DiscoveryService|ModulesContainer|LazyModuleLoader)$/

/** How the code that starts an application uses it. */
export interface ApplicationUse {
  readonly servesHttp: boolean
  /** It takes providers from the application by `get` or `resolve`. */
  readonly isLookedUp: boolean
  readonly gaps: readonly Gap[]
  readonly lookUps: readonly LookUp[]
  readonly applications: Applications
}

/** A root module's graph, with what can be judged only once the whole application is known. */
export function applicationGraph(
  nest: NestContext,
  candidates: CandidateModules,
  rootModule: ModuleDefinition,
  use: ApplicationUse,
): Graph {
  const { assembly, resolution, warnings } = assembleBeside(nest, rootModule, use)
  const { graph, origins } = assembly
  const members = [...origins.values()].map(({ member }) => member)
  const hidesUses =
    use.isLookedUp || members.some(({ provider }) => provider.needs.some(({ key }) => LOOK_UP_TOKENS.test(key.id)))
  const hasEntry = members.some(({ provider }) => provider.kind === 'entry')
  const naming = (key: Key, host: ModuleDefinition): ModuleDefinition[] => candidates.naming(key, host)
  const judged: Graph = {
    ...graph,
    gaps: [...graph.gaps, ...lazyModuleGaps(nest, members)],
    semantics: { ...graph.semantics, unused: hasEntry && !hidesUses ? 'notice' : 'silent' },
    problems: [
      ...graph.problems,
      ...warnings,
      ...scopeMismatches(assembly, resolution, nest.project.majorVersionOf(rootModule.at.file, COMMON)),
      ...neverInjected(resolution),
      ...secondInstances(nest, assembly, resolution),
      ...plainRepositories(nest, assembly, resolution),
      ...forgottenExports(nest, assembly, resolution),
      ...needsLeftToOptionalModules(nest, assembly, (key) =>
        naming(key, rootModule).some((module) => provides(module, key)),
      ),
    ],
    advice: adviceFor(nest, assembly, naming),
  }
  const certain = [...origins].map(([{ conditional }, { member }]) => ({ ...member, conditional }))
  const discovered = [
    ...unlistedHandlers(nest, certain),
    ...unlistedStrategies(nest, certain),
    ...moduleRefLookUps(nest, certain),
  ]
  // Applications share classes of which each runs only some methods, so what another one lists is not called missing.
  const elsewhere = use.applications.modules.filter((module) => !assembly.placements.has(module))
  const forgotten = discovered.filter(({ need }) => !elsewhere.some((module) => provides(module, need.key)))
  return withLookUps(judged, [...use.lookUps, ...forgotten], (key) =>
    whereToAdd(nest, key, [...assembly.placements.keys()], naming(key, rootModule)),
  )
}

function assembleBeside(
  nest: NestContext,
  rootModule: ModuleDefinition,
  { servesHttp, gaps, applications }: ApplicationUse,
): { assembly: AssembledGraph; resolution: Resolution; warnings: readonly Problem[] } {
  const first = assemble(nest, rootModule, servesHttp, gaps)
  const resolution = resolve(first.graph)
  const { needs, warnings } = applications.needsMeantForOthers(rootModule, first, resolution)
  if (needs.size === 0) return { assembly: first, resolution, warnings }
  const assembly = assemble(nest, rootModule, servesHttp, gaps, needs)
  return { assembly, resolution: resolve(assembly.graph), warnings }
}

function neverInjected(resolution: Resolution): Problem[] {
  return resolution.graph.registrations
    .flatMap((registration) => resolution.edgesOf(registration))
    .flatMap(({ status, dependency }) => (status === 'found' && (dependency as InjectionPoint).ifProvided) || [])
}
