import { ts } from 'ts-morph'
import { once } from '../../../util/once.js'
import type { Site } from '../../frontend/project.js'
import { heritageOf } from '../../frontend/symbols/members.js'
import { instance } from '../../frontend/symbols/resolved-symbol.js'
import {
  boundNames,
  decoratorsOn,
  hasModifier,
  isStatic,
  leftmostName,
  plainName,
  unwrap,
} from '../../frontend/syntax.js'
import type { Call } from './call-sites.js'
import type { Session } from './session.js'
import { isShipped, type WiringFiles } from './wiring-files.js'

const MAX_REFERRER_DEPTH = 3

type TopLevelDeclaration = ts.FunctionDeclaration | ts.VariableDeclaration | ts.ClassDeclaration

/** The functions of a program that its start did not reach: methods of services, handlers, and the like. */
export class UnreachedFunctions {
  private readonly wiringPaths: readonly string[]
  /** The declarations that the program's entry files export, which code outside may use. */
  private readonly exported = once(() => {
    const { project, loaded } = this.session
    const bindings = [...loaded]
      .flatMap((path) => project.module(path) ?? [])
      .flatMap((module) => project.exportNames(module).map((name) => project.exportOf(module, name)))
    return new Set(bindings.flatMap((binding) => (binding?.kind === 'declared' ? binding.declarations : [])))
  })

  constructor(
    private readonly session: Session,
    private readonly files: ReadonlySet<string>,
    private readonly wiring: WiringFiles,
  ) {
    this.wiringPaths = [...wiring.loadedFrom([...session.loaded])].filter(session.isWiring)
  }

  /** The calls with a matching name in the files that lead to the library, and that the program may load. */
  callsInWiring(name: RegExp): Call[] {
    return this.wiring.callsIn(this.wiringPaths, name)
  }

  /** The calls with a matching name in the program's other files, which can have a container only if they are handed one. */
  callsOutsideWiring(name: RegExp): Call[] {
    return this.wiring.callsIn(
      [...this.files].filter((path) => !this.session.isWiring(path) && isShipped(path)),
      name,
    )
  }

  /** The places where awilix's `cradle` is read from something. */
  cradleReads(): Site<ts.PropertyAccessExpression>[] {
    return this.wiring
      .mentioningCradle(this.files)
      .flatMap((path) => this.wiring.identifiersIn(path, 'cradle'))
      .flatMap(({ module, node: { parent } }) =>
        ts.isPropertyAccessExpression(parent) ? { module, node: parent } : [],
      )
  }

  /** The calls with a matching name in any file of the program. */
  calls(name: RegExp): Call[] {
    return this.wiring.callsIn([...this.files], name)
  }

  /** Whether a call is in a function that has not run, but that something may call. */
  mayYetRun(call: Call): boolean {
    const owner = this.ownerOf(call)
    return owner !== undefined && this.isLive(owner, true, 0)
  }

  /** Whether something may call a function, other than a factory or a module, which would run it when its turn comes. */
  mayRunOnItsOwn(owner: Site): boolean {
    return this.isLive(owner, false, 0)
  }

  /** Whether a call takes its token from a parameter of a method that nothing in the program calls: an API for plug-ins. */
  awaitsCaller({ module, node }: Call): boolean {
    const method = ts.findAncestor(node, ts.isFunctionLike)
    const [token] = node.arguments ?? []
    const name = token && leftmostName(token)
    const isParameter = method?.parameters.some((parameter) => boundNames(parameter.name).includes(name ?? ''))
    return method !== undefined && isParameter === true && this.isUncalledMethod({ module, node: method })
  }

  /** Whether this is a method that no other code of the program names, and that no package can know of. */
  isUncalledMethod({ module, node }: Site): boolean {
    if (!ts.isMethodDeclaration(node) || !ts.isClassLike(node.parent) || decoratorsOn(node).length > 0) return false
    const name = plainName(node.name)
    if (name === undefined || (!isStatic(node) && this.hasForeignType({ module, node: node.parent }))) return false
    const names = (path: string): boolean =>
      this.wiring.identifiersIn(path, name).some((use) => {
        const { parent } = use.node
        const isInside = use.module === module && node.pos <= parent.pos && parent.end <= node.end
        return !isInside && !ts.isFunctionLike(parent) && !this.isOfOtherType(use, module.path)
      })
    return ![...this.files].some(names)
  }

  /** The function or field around a node, if it has not run. */
  ownerOf({ module, node }: Site): Site | undefined {
    const owner = ts.findAncestor(node.parent, (outer) => ts.isFunctionLike(outer) || ts.isPropertyDeclaration(outer))
    if (!owner) return undefined
    const hasRun = this.session.calls.entered.has({
      module,
      node: ts.isPropertyDeclaration(owner) ? owner.parent : owner,
    })
    return hasRun ? undefined : { module, node: owner }
  }

  /** Whether `x.name` is known to be a member of a package's type, as in a facade's `this.container.getAll`. */
  private isOfOtherType({ module, node }: Site, home: string): boolean {
    const { parent } = node
    if (module.path !== home || !ts.isPropertyAccessExpression(parent)) return false
    return this.session.presumed.symbols().valueOf({ module, node: parent.expression })?.kind === 'foreign'
  }

  private hasForeignType({ module, node }: Site): boolean {
    if (!ts.isClassLike(node) || !node.heritageClauses) return false
    const symbols = this.session.presumed.symbols()
    const types = [...symbols.basesOf(instance(module, node)), ...symbols.interfacesOf({ module, node })]
    const count = [ts.SyntaxKind.ExtendsKeyword, ts.SyntaxKind.ImplementsKeyword].flatMap((one) =>
      heritageOf(node, one),
    )
    return (
      types.length < count.length ||
      types.some((type) => !type || symbols.lineageOf(type).some(({ kind }) => kind === 'foreign'))
    )
  }

  /** Whether something may call a function. False only if it was never made, or no live code mentions its name. */
  private isLive(owner: Site, countsLibrary: boolean, depth: number): boolean {
    const { calls } = this.session
    const { module } = owner
    if (this.wasNeverMade(owner) || (!countsLibrary && calls.awaitsLibrary(owner))) return false
    if (ts.isPropertyDeclaration(owner.node) && isStatic(owner.node) && ts.isSourceFile(owner.node.parent.parent))
      return true
    const holder = topLevelDeclarationOf(owner.node)
    const name = plainName(holder?.name)
    if (!holder || name === undefined || depth > MAX_REFERRER_DEPTH) return true
    if (ts.isClassDeclaration(holder)) {
      if (isStatic(owner.node) && !this.exported().has(holder) && this.isUncalledMethod(owner)) return false
      if (decoratorsOn(holder).length > 0 || this.exported().has(holder)) return true
    }
    const body = ts.isVariableDeclaration(holder) && holder.initializer ? unwrap(holder.initializer) : holder
    if (calls.entered.has({ module, node: body })) return true
    if (!ts.isFunctionLike(body) && this.exported().has(holder)) return true
    const isClaimed = calls.libraryCallbacks.has(owner)
    const references = hasModifier(holder, ts.SyntaxKind.DefaultKeyword)
      ? this.referencesToDefault(name, { module, node: holder })
      : this.referencesTo(name, { module, node: holder })
    for (const reference of references) {
      const referrer = isInDecorator(reference.node) ? undefined : this.ownerOf(reference)
      // The reference is in code that has run. Had it loaded this container module or used this factory, that would
      // have been seen. Any other function may have been stored, to be called later.
      if (referrer ? this.isLive(referrer, countsLibrary, depth + 1) : !isClaimed) return true
    }
    return false
  }

  /** Whether a function expression stands in a function that has run, on a path that was not taken. */
  private wasNeverMade({ module, node }: Site): boolean {
    const { closures, entered } = this.session.calls
    if (!(ts.isArrowFunction(node) || ts.isFunctionExpression(node)) || closures.has(node)) return false
    const outer = ts.findAncestor(node.parent, (one) => ts.isFunctionLike(one) || ts.isClassLike(one))
    return outer !== undefined && ts.isFunctionLike(outer) && entered.has({ module, node: outer })
  }

  private *referencesTo(name: string, holder: Site): Generator<Site> {
    const { project } = this.session
    for (const path of this.wiring.usersOf(holder.module.path)) {
      if (!this.files.has(path)) continue
      for (const { module, node } of this.wiring.identifiersIn(path, name)) {
        const binding = project.bindingOf(module, name)
        const isNamesake = binding?.kind === 'declared' && binding.module !== holder.module
        const isInside = module === holder.module && holder.node.pos <= node.pos && node.end <= holder.node.end
        const { parent } = node
        if (ts.isImportSpecifier(parent) && parent.propertyName === node)
          yield* this.usesOfImport({ module, node: parent.name }, holder)
        else if (!isInside && isUse(node, isNamesake)) yield { module, node }
      }
    }
  }

  /** An importer chooses its own name for a default export. One that loads the file in another way counts as a use. */
  private *referencesToDefault(name: string, holder: Site): Generator<Site> {
    const { project } = this.session
    yield* this.referencesTo(name, holder)
    for (const path of project.importersOf(holder.module.path).filter(isShipped)) {
      const module = project.module(path)
      if (!module) continue
      const names = module.syntax.statements
        .filter(ts.isImportDeclaration)
        .flatMap(({ importClause }) => importClause?.name ?? [])
        .filter((node) => this.isImportOf({ module, node }, holder))
      if (names.length === 0) yield { module, node: module.syntax.endOfFileToken }
      for (const node of names) yield* this.usesOfImport({ module, node }, holder)
    }
  }

  /** The uses of a name that an import declares, if it stands for the holder. */
  private usesOfImport(local: Site<ts.Identifier>, holder: Site): Site[] {
    if (!this.isImportOf(local, holder)) return []
    return this.wiring.identifiersIn(local.module.path, local.node.text).filter(({ node }) => node !== local.node)
  }

  private isImportOf({ module, node }: Site<ts.Identifier>, holder: Site): boolean {
    const binding = this.session.project.bindingOf(module, node.text)
    return binding?.kind !== 'declared' ? binding?.kind === 'commonjs' : binding.module === holder.module
  }
}

/** A member's decorator runs with the declaration of its class, whether or not the member is ever used. */
function isInDecorator(node: ts.Node): boolean {
  return ts.findAncestor(node, (outer) => (ts.isFunctionLike(outer) ? 'quit' : ts.isDecorator(outer))) !== undefined
}

/** The top-level function, class or variable that a node is part of. */
function topLevelDeclarationOf(node: ts.Node): TopLevelDeclaration | undefined {
  const statement = ts.findAncestor(node, ({ parent }) => ts.isSourceFile(parent))
  if (!statement || ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) return statement
  if (!ts.isVariableStatement(statement)) return undefined
  return statement.declarationList.declarations.find(({ end }) => end >= node.end)
}

/** Whether an identifier uses the function. An import or export does not, but one that renames an export counts as a use. */
function isUse(node: ts.Identifier, isNamesake: boolean): boolean {
  const { parent } = node
  if (ts.isImportClause(parent)) return false
  if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) return parent.propertyName === node
  return !isNamesake || (ts.isPropertyAccessExpression(parent) && parent.name === node)
}
