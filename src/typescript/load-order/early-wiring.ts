import { ts } from 'ts-morph'
import type { Dependency, Registration, Root } from '../../model/graph.js'
import { locationText } from '../../snapshot/location.js'
import type { Location } from '../../snapshot/snapshot.js'
import { cached } from '../../util/collections.js'
import { once } from '../../util/once.js'
import { locate, type Project, type Site, type SourceModule } from '../frontend/project.js'
import { constructorOf, decoratorsOn, plainName } from '../frontend/syntax.js'
import type { EarlyRead, EarlyReads } from './early-reads.js'
import { readsOfCall, readsOfClass, readsOfInjection, type WiringRead } from './wiring-reads.js'

const DYNAMIC_MODULE_CALL = /\b[A-Z]\w*\.(register|forRoot|forFeature)(Async)?\(/
const NEST_WIRING = new RegExp(`@(Injectable|Controller|Module)\\(|${DYNAMIC_MODULE_CALL.source}`)

/** An early read, with the provider or module whose wiring makes it. */
export interface OwnedRead extends EarlyRead {
  readonly owner: Registration
  /** Set if the read names one of the owner's dependencies in a graph. */
  readonly dependency?: Dependency
}

/**
 * The early reads of the roots that one file creates. Those roots load their files in the same order, so each
 * declaration is judged once for all of them. Declarations are found from a graph's locations, in any framework.
 */
export class EarlyWiring {
  private readonly byPlace = new Map<string, readonly EarlyRead[]>()
  private readonly idle = once(() => this.readsOfIdleWiring())

  constructor(
    private readonly project: Project,
    private readonly earlyReads: EarlyReads,
    private readonly home: string,
  ) {}

  of({ registrations, framework }: Root): OwnedRead[] {
    return firstOfEachName([
      ...registrations.flatMap((owner) => this.ofProvider(owner)),
      ...registrations.flatMap((owner) => this.ofListing(owner).map((early) => ({ ...early, owner }))),
      ...(framework === 'nest' ? this.idle() : []),
    ])
  }

  private ofProvider(owner: Registration): OwnedRead[] {
    const reads: OwnedRead[] = []
    for (const dependency of owner.provider.needs)
      for (const early of this.ofDependency(dependency)) reads.push({ ...early, owner, dependency })
    const ofClass = this.earlyAt(owner.provider.at, 'class', ({ module, node }) => {
      const declaration = declarationNamedBy(node)
      const isClass = declaration && ts.isClassDeclaration(declaration)
      return isClass ? readsOfClass(this.project, { module, node: declaration }) : []
    })
    for (const early of ofClass) reads.push({ ...early, owner })
    return reads
  }

  private ofDependency({ at, key }: Dependency): readonly EarlyRead[] {
    return this.earlyAt(at, 'dependency', ({ module, node }) => {
      const target = declarationNamedBy(node)
      if (!target || !(ts.isParameter(target) || ts.isPropertyDeclaration(target))) return []
      return readsOfInjection(this.project, { module, node: target }, key.declaredAt !== undefined)
    })
  }

  /** A registration outside any decorator, such as `container.bind(Kiln).toSelf()` at the top of a file. */
  private ofListing({ at, conditional = false }: Registration): readonly EarlyRead[] {
    return this.earlyAt(at, conditional ? 'conditional listing' : 'listing', ({ module, node }) => {
      if (ts.findAncestor(node, (each) => ts.isFunctionLike(each) || ts.isClassLike(each))) return []
      const call = ts.isPropertyAssignment(node.parent) ? node.parent.initializer : node
      return ts.isCallExpression(call) ? readsOfCall(this.project, { module, node: call }, conditional) : []
    })
  }

  private earlyAt(at: Location | undefined, role: string, readsOf: (site: Site) => WiringRead[]): readonly EarlyRead[] {
    if (!at) return []
    return cached(this.byPlace, `${role} ${locationText(at)}`, () => {
      const site = nodeAt(this.project, at)
      return site ? this.earlyAmong(readsOf(site)) : []
    })
  }

  private earlyAmong(reads: readonly WiringRead[]): EarlyRead[] {
    return reads.flatMap((read) => this.earlyReads.check(read, this.home) ?? [])
  }

  /** A barrel file also loads classes that no module lists. They do harm only by throwing. */
  private readsOfIdleWiring(): OwnedRead[] {
    const { project, earlyReads, home } = this
    return project
      .filesMatching(NEST_WIRING, earlyReads.filesAround(home))
      .flatMap((path) => project.module(path) ?? [])
      .flatMap((module) => this.ofFile(module))
      .filter(({ read, result }) => (result === 'throws' || read.isDereferenced) && !read.isDeferred)
      .filter(({ read }) => earlyReads.surelyRuns(read, home))
  }

  /** The early reads of the decorated classes and the dynamic modules at the top of a file. */
  private ofFile(module: SourceModule): OwnedRead[] {
    const { project } = this
    const ownedBy = (node: ts.NamedDeclaration, reads: readonly WiringRead[]): OwnedRead[] =>
      this.earlyAmong(reads).map((early) => ({ ...early, owner: standIn({ module, node }) }))
    return module.syntax.statements.flatMap((node) => {
      if (ts.isClassDeclaration(node) && decoratorsOn(node).length > 0) {
        const properties = node.members
          .filter(ts.isPropertyDeclaration)
          .filter((each) => /@Inject/.test(each.getText()))
        const injections = [...(constructorOf(node)?.parameters ?? []), ...properties].flatMap((target) =>
          readsOfInjection(project, { module, node: target }, false),
        )
        return ownedBy(node, [...injections, ...readsOfClass(project, { module, node })])
      }
      return (ts.isVariableStatement(node) ? node.declarationList.declarations : []).flatMap((variable) => {
        const call = variable.initializer
        if (!call || !ts.isCallExpression(call) || !DYNAMIC_MODULE_CALL.test(`${call.expression.getText()}(`)) return []
        return ownedBy(variable, readsOfCall(project, { module, node: call }, false))
      })
    })
  }
}

/** A class can be registered many times, and a constant can be in many lists, but its file reads each name once. */
function firstOfEachName(reads: readonly OwnedRead[]): OwnedRead[] {
  const callsByName = new Map<ts.Node, Set<ts.Node | undefined>>()
  return reads.filter(({ read: { site, calledAt } }) => {
    const calls = cached(callsByName, site.node, () => new Set())
    return !calls.has(calledAt?.node) && calls.add(calledAt?.node)
  })
}

/** Stands for the registration of a declaration that is in no graph. */
function standIn(site: Site<ts.NamedDeclaration>): Registration {
  const label = plainName(site.node.name) ?? 'a class'
  return { provider: { id: label, label, kind: 'class', gives: [], needs: [], at: locate(site) } }
}

function declarationNamedBy(node: ts.Node): ts.Node | undefined {
  return (node.parent as ts.NamedDeclaration).name === node ? node.parent : undefined
}

/** The smallest node that covers a location. */
function nodeAt(
  project: Project,
  { file, line, column, endLine = line, endColumn = column }: Location,
): Site | undefined {
  const module = project.module(file)
  if (!module) return undefined
  const starts = module.syntax.getLineStarts()
  const start = (starts[line - 1] ?? 0) + column - 1
  const end = (starts[endLine - 1] ?? 0) + endColumn - 1
  let node: ts.Node = module.syntax
  for (let child: ts.Node | undefined = node; child;) {
    node = child
    child = node.forEachChild((each) => (each.pos <= start && end <= each.end ? each : undefined))
  }
  return ts.isSourceFile(node) ? undefined : { module, node }
}
