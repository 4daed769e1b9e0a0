import { ts } from 'ts-morph'
import { valueOfType } from '../frontend/symbols/annotations.js'
import {
  declared,
  type PackageSymbol,
  instance,
  type InstanceSymbol,
  labelOf,
  type ResolvedSymbol,
} from '../frontend/symbols/resolved-symbol.js'
import type { SymbolResolver } from '../frontend/symbols/symbol-resolver.js'
import { membersOf } from '../frontend/symbols/members.js'
import type { Project, Site, SourceModule } from '../frontend/project.js'
import { plainName } from '../frontend/syntax.js'
import { CONTAINER_LIBRARIES, libraryOf, MAKE_CHILD } from './catalog/containers.js'
import { anyImport, anyWord, type Files } from './code/files.js'
import type { ListedTypes } from './code/listed-types.js'
import {
  DECLARES_CONTAINER,
  DECLARES_LOOK_UP,
  type CustomContainerKind,
  isLookUpInterface,
  isNamedLikeContainer,
  PASSES_LOOK_UP_ON,
  isWrapper,
  kindByShape,
  lookUpInterfacesOf,
} from './custom-containers.js'
import type { ManagedCode } from './managed.js'

export interface Container {
  readonly label: string
  /** A `wrapper` passes look-ups on to another container. */
  readonly kind: 'library' | 'wrapper' | CustomContainerKind
  /** The package whose global container this is, or was made from. */
  readonly globalOf?: string
  readonly isChild?: boolean
}

const MAX_ROUNDS = 6

/** Which types are containers, and which files can name one. */
export class ContainerTypes {
  readonly modules = new Set<SourceModule>()
  private readonly own = new Map<ts.Node, Container | undefined>()

  constructor(
    private readonly project: Project,
    private readonly meanings: SymbolResolver,
    private readonly managed: ManagedCode,
    private readonly listed: ListedTypes,
    private readonly files: Files,
  ) {
    let found = [
      ...libraryUsers(project, files),
      ...files.matching(DECLARES_LOOK_UP),
      ...files.matching(DECLARES_CONTAINER).filter((file) => files.isApplicationCode(file) && !file.endsWith('x')),
    ]
    let words = listed.names
    for (let round = 0; round < MAX_ROUNDS && found.length + words.length > 0; round++) {
      const modules = files.parse([...found, ...(words.length > 0 ? files.matching(anyWord(words)) : [])])
      const fresh = [...new Set(modules)].filter((module) => !this.modules.has(module))
      for (const module of fresh) this.modules.add(module)
      words = fresh.flatMap((module) => [...this.wrapperInterfaces(module), ...this.exportsOf(module).names])
      found = fresh.filter((module) => this.exportsOf(module).isUnnamed).flatMap(({ path }) => files.importersOf(path))
    }
  }

  of(value: ResolvedSymbol | undefined): Container | undefined {
    if (value?.kind === 'foreign') return this.ofForeign(value)
    if (value?.kind !== 'instance') return undefined
    if (!this.own.has(value.node)) {
      this.own.set(value.node, undefined)
      this.own.set(value.node, this.ofOwn(value))
    }
    return this.own.get(value.node)
  }

  /** Whether a node is part of a class that is itself a container. */
  isInside({ module, node }: Site): boolean {
    const owner = ts.findAncestor(node, ts.isClassLike)
    return owner !== undefined && this.of(instance(module, owner)) !== undefined
  }

  /** The property by which an options object carries a container. */
  carriedBy(type: ResolvedSymbol | undefined): { member: string; container: Container } | undefined {
    if (type?.kind !== 'instance' || !(ts.isInterfaceDeclaration(type.node) || ts.isTypeLiteralNode(type.node)))
      return undefined
    for (const node of membersOf(type.node).filter(ts.isPropertySignature)) {
      const container = this.of(this.meanings.storedValue(declared(type.module, node)))
      if (container) return { member: plainName(node.name) ?? '', container }
    }
    return undefined
  }

  private ofForeign(value: PackageSymbol): Container | undefined {
    const library = libraryOf(value)
    const path = value.path.slice(0, value.path.findLastIndex((name) => !MAKE_CHILD.test(name)) + 1)
    const label = path.join('.') || 'Container'
    if (library?.globals.includes(path.join('.'))) {
      return { label: library.globalType ?? label, kind: 'library', globalOf: value.package, isChild: value.isInstance }
    }
    if (!value.isInstance) return undefined
    if (library?.types.includes(label))
      return { label: label === 'createContainer' ? 'AwilixContainer' : label, kind: 'library' }
    return this.listed.has(value) ? { label, kind: 'locator' } : undefined
  }

  private ofOwn(type: InstanceSymbol): Container | undefined {
    const label = labelOf(type)
    const inherited = this.meanings.basesOf(type).flatMap((base) => this.of(base) ?? [])[0]
    if (inherited) return { label, kind: inherited.kind }
    if (this.isImplementedByWrapper(type)) return { label, kind: 'wrapper' }
    const shape = kindByShape(this.meanings, type)
    // Any other class that the graph builds around the container is a service that holds it.
    const mayWrap = isNamedLikeContainer(type) || !this.managed.at(type.node)?.providers.length
    if (mayWrap && isWrapper(this.meanings, type, (value) => this.of(value) !== undefined))
      return { label, kind: 'wrapper' }
    if (this.listed.has(type)) return { label, kind: shape ?? 'properties' }
    // With awilix, such an interface describes the cradle.
    const isCradle =
      shape === 'properties' &&
      !ts.isClassLike(type.node) &&
      this.project.versionOf(type.module.path, 'awilix') !== undefined
    return shape && !isCradle ? { label, kind: shape } : undefined
  }

  private wrapperInterfaces(module: SourceModule): string[] {
    return module.syntax.statements
      .filter(ts.isClassDeclaration)
      .map((node) => instance(module, node))
      .filter((type) => this.of(type)?.kind === 'wrapper')
      .flatMap((type) => lookUpInterfacesOf(this.meanings, type))
      .map(labelOf)
  }

  /** Whether the type is an interface through which a wrapper's users know it. The wrapper may be anywhere. */
  private isImplementedByWrapper(type: InstanceSymbol): boolean {
    if (!isLookUpInterface(type)) return false
    const clause = new RegExp(`\\bimplements\\b[^{]*${anyWord([labelOf(type)]).source}`)
    return this.files
      .parse(this.files.matching(clause, PASSES_LOOK_UP_ON))
      .flatMap((module) => module.syntax.statements.filter(ts.isClassDeclaration).map((node) => instance(module, node)))
      .filter((owner) => lookUpInterfacesOf(this.meanings, owner).some(({ node }) => node === type.node))
      .some((owner) => this.of(owner)?.kind === 'wrapper')
  }

  /**
   * The names under which a file exports a container or its type. `isUnnamed` means that importers choose the name, as
   * with a default export.
   */
  private exportsOf(module: SourceModule): { names: string[]; isUnnamed: boolean } {
    const { exports, stars } = this.project.indexOf(module)
    const { meanings } = this
    const names = [...exports.keys()].filter((name) => {
      const type = valueOfType(meanings, meanings.names.exported(module, name, 'type'))
      return (
        this.of(type) ??
        this.carriedBy(type) ??
        this.of(meanings.storedValue(meanings.names.exported(module, name, 'value')))
      )
    })
    const passesLibraryOn = stars.some(({ specifier }) =>
      CONTAINER_LIBRARIES.some(({ packages }) => packages.includes(specifier)),
    )
    return {
      names: names.filter((name) => name !== 'default'),
      isUnnamed: passesLibraryOn || names.includes('default') || this.project.isCommonJs(module),
    }
  }
}

function libraryUsers(project: Project, files: Files): string[] {
  return CONTAINER_LIBRARIES.filter(({ packages }) => packages.some((name) => project.importsPackage(name))).flatMap(
    ({ packages, types, creators, globals }) => {
      const words = [...types, ...creators, ...globals].map((name) => name.split('.')[0] || 'typedi')
      return files.matching(anyImport(packages), new RegExp(`${anyWord(words).source}|\\bexport \\*`))
    },
  )
}
