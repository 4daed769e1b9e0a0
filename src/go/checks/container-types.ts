import type { GoFile, GoProgram, QualifiedName } from '../frontend/packages/model.js'
import type { CallExpr, Expr } from '../frontend/syntax/ast.js'
import { unparen } from '../frontend/syntax/walk.js'
import { namedOf } from '../frontend/types/inspect.js'
import type { Type, TypeObject } from '../frontend/types/model.js'
import { containerLibraryAt, CONTAINER_LIBRARIES } from '../frameworks/registry.js'
import type { ContainerLibrary } from '../frameworks/adapter.js'
import {
  CUSTOM_CONTAINER,
  isNamedForInjection,
  isOtherContainer,
  isOtherContainerLibrary,
} from './catalog/containers.js'
import { isAt, type Place } from '../frontend/references/place.js'
import type { References } from '../frontend/references/references.js'
import { libraryReferences } from '../frontend/references/search.js'
import { lastName, symbolOf, variableOf } from './code/values.js'
import { findCustomContainers } from './custom-containers.js'

/** How far a container is followed back through variables and scopes. */
const MAX_STEPS = 8

/** Which types are DI containers: a library's, the config's, and the application's own. */
export class ContainerTypes {
  readonly custom: readonly TypeObject[]
  /** The container libraries that some file imports. */
  readonly imported: readonly ContainerLibrary[]
  private readonly others: ReadonlySet<string>
  private readonly ownPaths: ReadonlySet<string>

  constructor(
    private readonly program: GoProgram,
    files: readonly GoFile[],
    configured: readonly string[],
  ) {
    this.ownPaths = new Set(program.packages.map(({ path }) => path))
    this.custom = findCustomContainers(files)
    this.imported = CONTAINER_LIBRARIES.filter(({ paths }) => paths.some((it) => program.filesImporting(it).length > 0))
    const own = this.custom.map(({ file, name }) => symbolOf({ path: file.pkg.path, name }))
    this.others = new Set([...configured.map((symbol) => symbol.replace(/^\*/, '')), ...own])
  }

  ofName(name: QualifiedName): ContainerLibrary | undefined {
    const library = containerLibraryAt(name.path)
    if (library?.types.includes(name.name)) return library
    const isForeign = name.name === 'Container' && this.isForeignInjectionPackage(name.path)
    return isForeign || this.others.has(symbolOf(name)) || isOtherContainer(name) ? CUSTOM_CONTAINER : undefined
  }

  private isForeignInjectionPackage(path: string): boolean {
    return isNamedForInjection(path) && !this.ownPaths.has(path)
  }

  ofType(type: Type): ContainerLibrary | undefined {
    const name = namedOf(type)
    return name && this.ofName(name)
  }

  /**
   * Like `ofType`, but also recognises `dig.New()` and the variables that it fills, which have no known type when dig's
   * source is absent.
   */
  ofValue(file: GoFile, expr: Expr, steps = MAX_STEPS): ContainerLibrary | undefined {
    const plain = unparen(expr)
    const byType = this.ofType(file.typeOf(plain))
    if (byType || steps === 0) return byType
    if (plain.kind === 'CallExpr') return this.ofResult(file, plain, steps)
    const variable = variableOf(file, plain)
    return variable?.value && !variable.resultIndex ? this.ofValue(variable.file, variable.value, steps - 1) : undefined
  }

  private ofResult(file: GoFile, { fun }: CallExpr, steps: number): ContainerLibrary | undefined {
    const callee = file.qualifiedName(fun)
    const maker = callee && containerLibraryAt(callee.path)
    if (maker) return maker.types.length > 0 && maker.creators.includes(callee.name) ? maker : undefined
    const parent = !callee && fun.kind === 'SelectorExpr' ? this.ofValue(file, fun.x, steps - 1) : undefined
    return parent?.derives?.test(lastName(fun)) ? parent : undefined
  }

  /** Every mention of a container type, or of an alias of one. */
  mentions(references: References): Place<Expr>[] {
    const paths = new Set([...this.others].map((symbol) => symbol.slice(0, symbol.lastIndexOf('.'))))
    const imported = libraryReferences(
      this.program,
      (path) =>
        paths.has(path) ||
        containerLibraryAt(path) !== undefined ||
        isOtherContainerLibrary(path) ||
        this.isForeignInjectionPackage(path),
      (path, name) => this.ofName({ path, name }) !== undefined,
    )
    const inOwnPackage = this.program.packages
      .filter((pkg) => paths.has(pkg.path))
      .flatMap((pkg) => pkg.files.flatMap((file) => file.objects))
      .filter((object) => object.kind === 'type' && this.ofName({ path: object.file.pkg.path, name: object.name }))
      .flatMap((object) => references.to(object).filter(({ file }) => file.pkg === object.file.pkg))
    const direct = [...imported.map(({ place }) => place), ...inOwnPackage]
    return [...direct, ...direct.flatMap((mention) => mentionsOfAlias(mention, references))]
  }
}

/** Widens a mention of `T` to `*T`, where it is written so. */
export function withPointer(mention: Place<Expr>): Place<Expr> {
  return isAt(mention.parent, 'StarExpr') ? mention.parent : mention
}

function mentionsOfAlias(mention: Place<Expr>, references: References): readonly Place<Expr>[] {
  const { file, parent } = withPointer(mention)
  const alias = isAt(parent, 'TypeSpec') && parent.node.alias ? file.objectOf(parent.node.name) : undefined
  return alias?.kind === 'type' && !alias.local ? references.to(alias) : []
}
