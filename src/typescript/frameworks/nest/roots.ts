import { purposeOf } from '../../../heuristics/file-purpose.js'
import { excerpt, locate, type Site } from '../../frontend/project.js'
import { groupBy } from '../../../util/collections.js'
import type { Gap, Graph, Root } from '../../../model/graph.js'
import { applicationGraph } from './application.js'
import { Applications } from './applications.js'
import { CandidateModules } from './candidate-modules.js'
import { BOOT_TEST } from './gaps.js'
import type { ModuleDefinition } from './definition.js'
import { SEMANTICS } from './graph.js'
import { lookUpsAfter } from './look-ups.js'
import { moduleClassesIn } from './module-classes.js'
import type { ModuleReader } from './modules.js'
import { READABLE_SOURCE, type NestContext, whyUnknown } from './context.js'
import { findBootstraps, type Bootstrap } from './bootstraps.js'

const MAIN_FILE = /(^|\/)(main|bootstrap|index|server)\.\w+$/
const LOOK_UP_CALL = /\.(get|resolve|select)\s*(<[^>]*>)?\(\s*[A-Z]/

/** One root for each module that an application starts from, however often it is started. */
export function readRoots(nest: NestContext, modules: ModuleReader): Root[] {
  const started = groupBy(
    findBootstraps(nest),
    (bootstrap) => modules.read(bootstrap.module.value, bootstrap.module.site ?? bootstrap.site) ?? bootstrap,
  )
  const applications = new Applications(
    nest,
    [...started.keys()].filter((module) => 'key' in module),
  )
  const candidates = new CandidateModules(nest, modules)
  const roots = [...started].map(([module, bootstraps]) =>
    'key' in module ? startedRoot(nest, candidates, module, bootstraps, applications) : unresolvedRoot(nest, module),
  )
  return [...roots, ...unstartedRoots(nest, modules, candidates, applications)]
}

function startedRoot(
  nest: NestContext,
  candidates: CandidateModules,
  module: ModuleDefinition,
  bootstraps: readonly [Bootstrap, ...Bootstrap[]],
  applications: Applications,
): Root {
  const own = bootstraps.filter(({ site }) => purposeOf(site.module.path) === 'application')
  const { site, isWrapped } =
    own.find((bootstrap) => MAIN_FILE.test(bootstrap.site.module.path)) ?? own[0] ?? bootstraps[0]
  const graph = applicationGraph(nest, candidates, module, {
    servesHttp: bootstraps.some(({ servesHttp }) => servesHttp),
    isLookedUp: bootstraps.some((bootstrap) => LOOK_UP_CALL.test(bootstrap.site.module.syntax.text)),
    gaps: isWrapped ? [wrapperGap(module)] : [],
    lookUps: bootstraps.flatMap((bootstrap) =>
      bootstrap.module.conditional ? [] : lookUpsAfter(nest, bootstrap.site),
    ),
    applications,
  })
  return rootAt(nest, site, module.key.label, graph)
}

/** An `AppModule` that the repository never starts is assumed to be started by a package, and is a root too. */
function unstartedRoots(
  nest: NestContext,
  modules: ModuleReader,
  candidates: CandidateModules,
  applications: Applications,
): Root[] {
  const includedIds = new Set(applications.modules.map(({ key }) => key.id))
  return moduleClassesIn(nest, nest.project.filesMatching(/class AppModule\b/)).flatMap((value) => {
    const module = value.name === 'AppModule' && !includedIds.has(value.id) ? modules.read(value, value) : undefined
    if (!module) return []
    const use = { servesHttp: true, isLookedUp: true, gaps: [wrapperGap(module)], lookUps: [], applications }
    return [rootAt(nest, value, value.name, applicationGraph(nest, candidates, module, use))]
  })
}

function wrapperGap({ key, at }: ModuleDefinition): Gap {
  const reason = `the code that starts ${key.label} is not in the repository, and may add global modules`
  return { reason, remedy: BOOT_TEST, at, supplies: 'foreign', onlyIfNeeded: true }
}

function unresolvedRoot(nest: NestContext, { site, module }: Bootstrap): Root {
  const gap: Gap = {
    reason: whyUnknown(module, 'the root module'),
    remedy: READABLE_SOURCE,
    at: locate(site),
    supplies: 'anything',
  }
  const graph: Graph = {
    framework: 'nest',
    semantics: SEMANTICS,
    registrations: [],
    scopes: [],
    gaps: [gap],
    problems: [],
  }
  return rootAt(nest, site, excerpt(module.site ?? site), graph)
}

function rootAt({ project }: NestContext, site: Site, name: string, graph: Graph): Root {
  const { path } = site.module
  return { ...graph, name, at: locate(site), unit: project.packageOf(path).name, purpose: purposeOf(path) }
}
