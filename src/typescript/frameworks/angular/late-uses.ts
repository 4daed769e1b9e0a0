import { ts } from 'ts-morph'
import type { Gap } from '../../../model/graph.js'
import { cached } from '../../../util/collections.js'
import { excerpt, locate, type Site } from '../../frontend/project.js'
import { lastName, outermost } from '../../frontend/symbols/resolved-symbol.js'
import { isAssignment, plainName, unwrap, walk } from '../../frontend/syntax.js'
import { alternativesOf, type ClassValue, isExternal, isUndefined, type Value } from '../../interpreter/value.js'
import type { AngularContext } from './context.js'
import { DIALOG_OPENERS, INJECTOR_OPTIONS } from './libraries/dialogs.js'
import { CORE } from './manifest.js'
import { type Need, parameterNeed } from './needs.js'
import { classesOf } from './recipes.js'

const CREATING_CALL = /^(open|create|show|present|attach|launch|bootstrap)|Portal$/
const CREATING_OPTION = /^(component|content|nzContent)$/
const QUERY = /^(inject|get|forwardRef|viewChild(ren)?|contentChild(ren)?|required)$/
const INJECTOR_KEY = /^@angular\/core#(Injector|EnvironmentInjector|INJECTOR)$/
/** These make injectors or routes while the application runs. */
const RECONFIGURES = /^(resetConfig|createEnvironmentInjector|createNgModule(Ref)?|compileModule\w*)$/

/** A field or parameter, and the token that was injected into it. */
export interface InjectedVariable {
  readonly need: Need
  readonly declaration?: Site<ts.ParameterDeclaration | ts.PropertyDeclaration>
}

/** Something that code does with injectors apart from having its own needs met. */
export type LateUse = { readonly site: Site } & (
  | { readonly kind: 'dialog'; readonly component: ClassValue; readonly opener: Need }
  /** A component that is passed as a value. `isCreated`: the receiver's name says that it will build it. */
  | { readonly kind: 'component'; readonly component: ClassValue; readonly isCreated: boolean }
  /** `injector.get(Mailer)`, or `inject(Mailer)` in a callback. */
  | { readonly kind: 'look-up'; readonly need: Need; readonly through?: InjectedVariable }
  | { readonly kind: 'gap'; readonly gap: Gap }
)

/** Searches the body of a class or function for the dialogs that it opens, and for its look-ups. */
export class LateUses {
  private readonly found = new Map<ts.Node, readonly LateUse[]>()

  constructor(private readonly angular: AngularContext) {}

  in({ module, node }: Site): readonly LateUse[] {
    return cached(this.found, node, () => {
      // A function that opens a dialog may call itself.
      this.found.set(node, [])
      const uses: LateUse[] = []
      const taken = new Set<ts.Node>()
      walk(node, (inner) => {
        if (ts.isCallExpression(inner)) uses.push(...this.ofCall({ module, node: inner }, taken))
        else if (ts.isIdentifier(inner) && !taken.has(inner)) uses.push(...this.ofName({ module, node: inner }))
        return !ts.isDecorator(inner) && !ts.isTypeNode(inner) && !ts.isImportDeclaration(inner)
      })
      return uses
    })
  }

  /** Whether the expression is an injector that its class was given. */
  isInjector(site: Site): boolean {
    return INJECTOR_KEY.test(this.injectedInto(site)?.need.key.id ?? '')
  }

  private ofCall(site: Site<ts.CallExpression>, taken: Set<ts.Node>): readonly LateUse[] {
    const { module, node } = site
    const { evaluator } = this.angular
    const callee = unwrap(node.expression)
    const name = lastName(callee) ?? ''
    if (callee.kind === ts.SyntaxKind.ImportKeyword) return this.ofImport(site)
    if (RECONFIGURES.test(name) || (name === 'create' && lastName(receiverOf(callee) ?? callee) === 'Injector'))
      return [unfollowed(site)]
    const [first] = node.arguments
    if (ts.isIdentifier(callee) && /^(open|show)[A-Z]/.test(name)) {
      const helper = evaluator.valueAt({ module, node: callee })
      return helper.kind === 'function' ? this.in(helper) : []
    }
    if (!first) return []
    if (name === 'inject' || name === 'injectAsync') return this.ofInjection(site, name)
    const receiver = /^(get|open|openFromComponent)$/.test(name) ? receiverOf(callee) : undefined
    const variable = receiver && this.injectedInto({ module, node: receiver })
    if (!variable) return []
    const { id } = variable.need.key
    if (name === 'get' && INJECTOR_KEY.test(id)) return this.lookUp(site, this.valueOf(site, first), variable)
    if (DIALOG_OPENERS.get(id) !== name) return []
    taken.add(unwrap(first))
    const isUnderOpener = this.keepsInjector(site, node.arguments[1])
    return this.componentsIn(this.valueOf(site, first)).map((component) =>
      isUnderOpener
        ? { kind: 'dialog', site, component, opener: variable.need }
        : { kind: 'component', site, component, isCreated: true },
    )
  }

  private ofInjection(site: Site<ts.CallExpression>, name: string): LateUse[] {
    const { node } = site
    const owner = ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) || ts.isClassLike(outer))
    const isEager = name === 'inject' && (!owner || ts.isClassLike(owner) || ts.isConstructorDeclaration(owner))
    if (isEager || !node.arguments[0] || !isExternal(this.valueOf(site, node.expression), CORE, name)) return []
    const argument = this.valueOf(site, node.arguments[0])
    const token = name === 'inject' ? argument : this.angular.evaluator.call(argument, [], site)
    return this.lookUp(site, token.kind === 'module' ? this.angular.evaluator.member(token, 'default') : token)
  }

  private lookUp(site: Site<ts.CallExpression>, token: Value, through?: InjectedVariable): LateUse[] {
    const { module, node } = site
    const key = this.angular.keyOf({ value: token, site: { module, node: node.arguments[0] ?? node } })
    if (key.kind === 'unknown') return [unfollowed(site)]
    return [{ kind: 'look-up', site, need: { key, token, site, optional: node.arguments.length > 1 }, through }]
  }

  /** A file that is loaded on demand is loaded for its components. */
  private ofImport(site: Site<ts.CallExpression>): LateUse[] {
    const { evaluator } = this.angular
    const isRoute = ts.findAncestor(site.node, (outer) => /^load(Children|Component)$/.test(nameOfProperty(outer)))
    const loaded = isRoute ? undefined : evaluator.valueAt(site)
    if (loaded?.kind !== 'module' || !loaded.module.syntax.text.includes('@Component')) return []
    return evaluator
      .entries({ value: loaded })
      .flatMap(([, { value }]) => this.componentsIn(value))
      .map((component) => ({ kind: 'component', site, component, isCreated: false }))
  }

  private ofName(site: Site<ts.Identifier>): readonly LateUse[] {
    if (!/^[A-Z]\w*[a-z]/.test(site.node.text)) return this.ofTable(site)
    const node = outermost(site.node)
    const { parent } = node
    let isCreated = false
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
      const name = lastName(parent.expression) ?? ''
      if (parent.expression === node || QUERY.test(name)) return []
      isCreated = CREATING_CALL.test(name)
    } else if (ts.isPropertyAccessExpression(parent)) {
      if (parent.name === node || !CREATING_CALL.test(parent.name.text)) return []
      isCreated = true
    } else if (ts.isPropertyAssignment(parent) && parent.initializer === node) {
      // Routes are opened where the router is given them.
      if (parent.parent.properties.some((sibling) => nameOfProperty(sibling) === 'path')) return []
      isCreated = CREATING_OPTION.test(nameOfProperty(parent)) && ts.isCallExpression(parent.parent.parent)
    } else if (!isStoredOrReturned(node)) {
      return []
    }
    return this.componentsIn(this.angular.evaluator.valueAt(site)).map((component) => ({
      kind: 'component',
      site,
      component,
      isCreated,
    }))
  }

  /** A top-level list or map, from which code may pick a component to create. */
  private ofTable({ module, node }: Site<ts.Identifier>): readonly LateUse[] {
    if ((node.parent as ts.NamedDeclaration).name === node) return []
    const binding = this.angular.project.bindingOf(module, node.text)
    const table =
      binding?.kind === 'declared' ? binding.declarations.find(ts.isVariableDeclaration)?.initializer : undefined
    if (!table || binding?.kind !== 'declared' || ts.isFunctionLike(unwrap(table))) return []
    return this.in({ module: binding.module, node: table }).filter(({ kind }) => kind === 'component')
  }

  /** Whether the options of a dialog surely leave it under the injector of the service that opens it. */
  private keepsInjector(call: Site, options: ts.Node | undefined): boolean {
    if (!options) return true
    // An object in a variable may be given more properties before the call.
    if (!ts.isObjectLiteralExpression(unwrap(options))) return false
    const value = this.valueOf(call, options)
    return INJECTOR_OPTIONS.every((name) => isUndefined(this.angular.optionOf(value, name).value))
  }

  /** For `this.dialog`, a constructor's parameter, a constant, or `inject(MatDialog)` itself. */
  private injectedInto({ module, node }: Site): InjectedVariable | undefined {
    const { angular } = this
    const isField = receiverOf(node)?.kind === ts.SyntaxKind.ThisKeyword
    if (!isField && !ts.isIdentifier(node) && !(ts.isCallExpression(node) && lastName(node.expression) === 'inject'))
      return undefined
    const name = lastName(node)
    const around = ts.findAncestor(node, ts.isClassDeclaration)
    const isOfClass = around && name && (isField || ts.findAncestor(node, ts.isConstructorDeclaration))
    const owner = isOfClass ? angular.evaluator.valueAt({ module, node: around }) : undefined
    for (const value of owner?.kind === 'class' ? classesOf(angular, owner) : []) {
      const parameter = angular.evaluator.classInfo(value).parameters?.find((one) => one.name === name)
      const need = parameter && parameterNeed(angular, parameter)
      if (need) return { need, declaration: parameter.site as Site<ts.ParameterDeclaration> }
      const field = value.node.members.filter(ts.isPropertyDeclaration).find((one) => plainName(one.name) === name)
      if (!isField || !field?.initializer) continue
      const injected = this.injectedBy({ module: value.module, node: field.initializer })
      return injected && { ...injected, declaration: { module: value.module, node: field } }
    }
    return isField ? undefined : this.injectedBy({ module, node })
  }

  private injectedBy(site: Site): InjectedVariable | undefined {
    const value = this.angular.evaluator.valueAt(site)
    const token = value.kind === 'call' && isExternal(value.callee, CORE, 'inject') ? value.args[0] : undefined
    return token && { need: { key: this.angular.keyOf(token), token: token.value } }
  }

  private valueOf({ module }: Site, node: ts.Node): Value {
    return this.angular.evaluator.valueAt({ module, node })
  }

  private componentsIn(value: Value): ClassValue[] {
    return alternativesOf({ value }).flatMap((option) =>
      option.value.kind === 'class' && this.angular.declarationOf(option.value)?.kind === 'Component'
        ? [option.value]
        : [],
    )
  }
}

function receiverOf(node: ts.Node): ts.Node | undefined {
  return ts.isPropertyAccessExpression(node) ? unwrap(node.expression) : undefined
}

function nameOfProperty(node: ts.Node): string {
  return (ts.isPropertyAssignment(node) && plainName(node.name)) || ''
}

function isStoredOrReturned(node: ts.Node): boolean {
  const { parent } = node
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) return parent.initializer === node
  if (isAssignment(parent)) return parent.right === node
  return ts.isArrayLiteralExpression(parent) || ts.isReturnStatement(parent) || ts.isConditionalExpression(parent)
}

function unfollowed(site: Site): LateUse {
  const gap: Gap = {
    reason: `${excerpt(site)} is decided while the application runs`,
    remedy: 'Cover what it builds with a test.',
    at: locate(site),
    supplies: 'nothing',
  }
  return { kind: 'gap', site, gap }
}
