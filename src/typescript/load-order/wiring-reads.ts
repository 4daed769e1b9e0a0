import { ts } from 'ts-morph'
import { metadataTypeName } from '../frontend/emitted-imports.js'
import type { Project, Site, SourceModule } from '../frontend/project.js'
import { decoratorsOn, plainName, returnedExpressions, unwrap } from '../frontend/syntax.js'
import { calleeOf, localDeclarationOf } from './called-code.js'
import { type Route, routeOf } from './routes.js'

/** The properties of module metadata and of provider objects that hold classes and tokens. */
const WIRING_PROPERTY =
  /^(imports|providers|controllers|exports|module|provide|token|inject|use(Class|Existing|Token))$/
/** The class decorators whose own arguments are classes that the container builds or looks up. */
const WIRING_DECORATOR = /^(Use(Guards|Interceptors|Pipes|Filters)|Dependencies|(Command|Query|Events)Handler)$/
const DEFERRING_CALL = /^(forwardRef|delay|LazyServiceIdenti?fi?er)$/

/** What a name is read for. */
export type Purpose =
  | { readonly kind: 'dependency'; readonly target: Site; readonly name: string }
  /** `list` is `imports`, `useClass`, `UseGuards` and so on. It is undefined for the argument of a registration. */
  | { readonly kind: 'entry'; readonly list: string | undefined }
  | { readonly kind: 'base class' }

interface Use {
  readonly purpose: Purpose
  /** False for a parameter's type that is recorded, though a decorator names the token. */
  readonly isValueUsed: boolean
  /** It is inside `forwardRef(() => …)`, and is read once every file has run. */
  readonly isDeferred: boolean
  readonly isConditional: boolean
  /** For a read inside a function such as `forRoot()`, the call at the top of a file that runs it. */
  readonly calledAt?: Site | undefined
  /** The name of the function or class whose list it is, where that is not the provider or module that the read belongs to. */
  readonly holder?: string
  /** Only a class matters here: another value, such as options, may well be undefined. */
  readonly mustBeClass: boolean
}

/** A read of a top-level name that a file makes while it loads, and on which the wiring depends. */
export interface WiringRead extends Use {
  readonly site: Site
  readonly route: Route
  /** A property is read from it, or it is called, spread or extended, so that `undefined` throws a TypeError. */
  readonly isDereferenced: boolean
}

type InjectionTarget = ts.ParameterDeclaration | ts.PropertyDeclaration

/** The reads of a parameter or property. `isTypeToken` says whether its type is known to be a token. */
export function readsOfInjection(project: Project, target: Site<InjectionTarget>, isTypeToken: boolean): WiringRead[] {
  const collector = new ReadCollector(project)
  collector.addInjection(target, isTypeToken)
  return collector.reads
}

/** The reads of a class's `extends` clause and decorators. */
export function readsOfClass(project: Project, site: Site<ts.ClassDeclaration>): WiringRead[] {
  const collector = new ReadCollector(project)
  collector.addClass(site)
  return collector.reads
}

/** The reads of a call at the top of a file, such as `container.bind(Kiln).toSelf()`. */
export function readsOfCall(project: Project, call: Site<ts.CallExpression>, isConditional: boolean): WiringRead[] {
  const collector = new ReadCollector(project)
  collector.addCall(call.module, call.node, { ...useFor({ kind: 'entry', list: undefined }), isConditional })
  return collector.reads
}

class ReadCollector {
  readonly reads: WiringRead[] = []
  /** For each name that has been read, the calls under which it was. */
  private readonly seenNodes = new Map<ts.Node, Set<ts.Node | undefined>>()

  constructor(private readonly project: Project) {}

  addInjection(target: Site<InjectionTarget>, isTypeToken: boolean): void {
    const { module, node } = target
    const ownerClass = ts.findAncestor(node, ts.isClassLike)
    if (!ownerClass || !ts.isSourceFile(ownerClass.parent)) return
    const use = useFor({ kind: 'dependency', target, name: plainName(node.name) ?? 'a parameter' })
    const calls = decoratorsOn(node).map(({ expression }) => expression)
    const tokens = calls.flatMap((call) => (ts.isCallExpression(call) ? call.arguments : []))
    for (const call of calls) this.addName(module, ts.isCallExpression(call) ? call.expression : call, use, true)
    for (const token of tokens) this.addExpression(module, token, use)
    const { emitDecoratorMetadata, strictNullChecks } = this.project.settingsOf(module.path)
    const type = metadataTypeName(node.type, strictNullChecks !== false)
    const isValueUsed = tokens.length === 0 && isTypeToken
    if (type && (emitDecoratorMetadata ?? isValueUsed))
      this.addName(module, type, { ...use, isValueUsed, mustBeClass: true })
  }

  addClass({ module, node }: Site<ts.ClassDeclaration>): void {
    if (!ts.isSourceFile(node.parent)) return
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
    if (base) this.addName(module, unwrap(base), useFor({ kind: 'base class' }), true)
    const decorators = [node, ...node.members.filter(ts.isMethodDeclaration)].flatMap(decoratorsOn)
    for (const { expression: call, parent } of decorators) {
      if (!ts.isCallExpression(call)) continue
      const name = plainName(call.expression) ?? ''
      const takesClasses = WIRING_DECORATOR.test(name)
      for (const argument of takesClasses || parent === node ? call.arguments : []) {
        const isMetadata = name === 'Module' || ts.isObjectLiteralExpression(argument) || name === 'registry'
        const use = useFor({ kind: 'entry', list: takesClasses ? name : undefined })
        if (takesClasses || isMetadata) this.addExpression(module, argument, use)
      }
    }
  }

  private addExpression(module: SourceModule, expression: ts.Node, use: Use): void {
    const node = unwrap(expression)
    const add = (part: ts.Node, change: Partial<Use> = {}): void =>
      this.addExpression(module, part, { ...use, ...change })
    if (ts.isArrayLiteralExpression(node)) for (const element of node.elements) add(element)
    else if (ts.isSpreadElement(node)) {
      if (!this.addName(module, unwrap(node.expression), use, true)) add(node.expression)
    } else if (ts.isConditionalExpression(node)) {
      for (const branch of [node.whenTrue, node.whenFalse]) add(branch, { isConditional: true })
    } else if (ts.isObjectLiteralExpression(node)) {
      for (const property of node.properties) {
        const list = plainName(property.name) ?? ''
        const value = ts.isPropertyAssignment(property) ? property.initializer : property.name
        const purpose: Purpose = use.purpose.kind === 'entry' ? { kind: 'entry', list } : use.purpose
        if (value && WIRING_PROPERTY.test(list)) add(value, { purpose, mustBeClass: false })
      }
    } else if (ts.isCallExpression(node) || ts.isNewExpression(node)) this.addCall(module, node, use)
    else this.addName(module, node, use)
  }

  addCall(module: SourceModule, call: ts.CallExpression | ts.NewExpression, use: Use): void {
    const [first] = call.arguments ?? []
    if (first && ts.isArrowFunction(first) && DEFERRING_CALL.test(plainName(call.expression) ?? '')) {
      this.addExpression(module, first.body, { ...use, isDeferred: true })
      return
    }
    const callee = unwrap(call.expression)
    const receiver = ts.isPropertyAccessExpression(callee) ? unwrap(callee.expression) : undefined
    if (receiver && ts.isCallExpression(receiver)) this.addCall(module, receiver, use)
    else this.addName(module, callee, use, true)
    for (const argument of call.arguments ?? []) this.addExpression(module, argument, { ...use, mustBeClass: true })
  }

  /** Adds the read at the start of `a` or `a.b.c`. Returns false for any other expression. */
  private addName(module: SourceModule, path: ts.Node, use: Use, isUsedAsObject: boolean = false): boolean {
    const members: string[] = []
    let node = path
    while (ts.isPropertyAccessExpression(node) || ts.isQualifiedName(node)) {
      members.unshift((ts.isQualifiedName(node) ? node.right : node.name).text)
      node = ts.isQualifiedName(node) ? node.left : unwrap(node.expression)
    }
    if (!ts.isIdentifier(node)) return false
    const calls = this.seenNodes.get(node) ?? new Set()
    if (calls.has(use.calledAt?.node)) return true
    this.seenNodes.set(node, calls.add(use.calledAt?.node))
    const local = use.calledAt && localDeclarationOf(node)
    if (local) {
      const isConstant = ts.isVariableDeclaration(local) && ts.isIdentifier(local.name) && members.length === 0
      if (isConstant && local.initializer) this.addExpression(module, local.initializer, use)
      return true
    }
    const route = routeOf(this.project, module, node.text, members[0])
    if (!route) return true
    const isNamespace = this.project.indexOf(module).imports.get(node.text)?.name === '*'
    const isDereferenced = isUsedAsObject || members.length > (isNamespace ? 1 : 0)
    const declaration = route.declaration.node
    const isType = ts.isTypeReferenceNode(path.parent)
    if (use.mustBeClass && !ts.isClassDeclaration(declaration) && (isType || !isDereferenced)) return true
    this.reads.push({ ...use, site: { module, node }, route, isDereferenced })
    // A list that is kept in a constant is read when the file of that constant runs.
    if (use.purpose.kind === 'entry' && members.length === 0 && ts.isVariableDeclaration(declaration)) {
      const { initializer } = declaration
      if (initializer)
        this.addExpression(route.declaration.module, initializer, { ...use, isDeferred: false, calledAt: undefined })
    }
    if (use.purpose.kind === 'entry' && ts.isCallExpression(path.parent) && path.parent.expression === path)
      this.addCallee(route, members.slice(isNamespace ? 1 : 0), {
        ...use,
        calledAt: use.calledAt ?? { module, node: path },
      })
    return true
  }

  /** A function that a list calls, such as `MailModule.forRoot()`, reads what it returns at the time of that call. */
  private addCallee({ declaration, name }: Route, members: readonly string[], use: Use): void {
    const callee = members.length > 1 ? undefined : calleeOf(this.project, declaration, members[0])
    if (!callee) return
    const results = returnedExpressions(callee.node)
    const isConditional = use.isConditional || results.length > 1
    for (const result of results) this.addExpression(callee.module, result, { ...use, isConditional, holder: name })
  }
}

function useFor(purpose: Purpose): Use {
  return { purpose, isValueUsed: true, isDeferred: false, isConditional: false, mustBeClass: false }
}
