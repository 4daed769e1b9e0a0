import type { ts } from 'ts-morph'
import type { Key, ProviderKind } from '../../../model/graph.js'
import { cached } from '../../../util/collections.js'
import { once } from '../../../util/once.js'
import type { Site } from '../../frontend/project.js'
import { declaredName, plainName } from '../../frontend/syntax.js'
import { lineageOf } from '../../interpreter/lineage.js'
import {
  type ClassValue,
  type FunctionValue,
  isExternal,
  isUndefined,
  type Item,
  truthOf,
  type Value,
} from '../../interpreter/value.js'
import { type AngularContext, isSignalStore } from './context.js'
import { callsInLifecycleHooks } from './injection-context.js'
import { CORE } from './manifest.js'
import { callInContext, type Demands, demandsOfClass, demandsOfRunning, demandsOfStore, needsInDeps } from './needs.js'

/** One way to make a value, whichever injector holds it. */
export interface Recipe {
  /** The same at base and head. */
  readonly id: string
  readonly label: string
  readonly kind: ProviderKind
  readonly site?: Site | undefined
  /** The class or function whose code runs. */
  readonly code?: ClassValue | FunctionValue
  /** It stands for a look-up that its code makes after it is built. */
  readonly isLookUp?: boolean
  /** Worked out on the first call. */
  demands(): Demands
}

/** Where a token provides itself, with no list naming it. `anywhere`: its declaration could not be read. */
export interface SelfProvision {
  readonly providedIn: 'root' | 'platform' | 'any' | 'anywhere' | ClassValue
  readonly recipe: Recipe
}

const NO_DEMANDS = (): Demands => ({ needs: [] })

/** A value that Angular or a library makes. */
export function builtIn(key: Key, needs: readonly Key[] = []): Recipe {
  const demands = { needs: needs.map((need) => ({ key: need })) }
  return { id: key.id, label: key.label, kind: 'built-in', demands: () => demands }
}

/** Reads classes, provider objects and functions, each once. */
export class Recipes {
  private readonly classes = new Map<Value, Recipe>()
  private readonly functions = new Map<Value, Recipe>()
  private readonly provisions = new Map<Value, SelfProvision | undefined>()

  constructor(private readonly angular: AngularContext) {}

  /** For a class that is listed by itself. A package's class has needs that are not known. */
  ofClass(item: Item): Recipe {
    const { angular } = this
    const { value } = item
    return cached(this.classes, value, () => {
      const key = angular.keyOf(item)
      const named = { id: key.id, label: key.label, kind: 'class' as const }
      if (value.kind === 'call' && isSignalStore(value))
        return { ...named, site: value.site, demands: once(() => demandsOfStore(angular, key.label, value)) }
      if (value.kind !== 'class') return { ...named, demands: NO_DEMANDS }
      return { ...named, site: value, code: value, demands: once(() => this.demandsOfInstance(value)) }
    })
  }

  /** For a guard, an interceptor or an initializer, which Angular calls with `argumentCount` arguments. */
  ofFunction(value: FunctionValue, role: string, argumentCount: number): Recipe {
    return cached(this.functions, value, () => {
      const label = plainName(value.node.name) ?? nameOfConstant(value.node) ?? role
      const run = (): void => void callInContext(this.angular, value, argumentCount)
      const demands = once(() => demandsOfRunning(this.angular, label, run))
      return { id: `${value.module.path}#${label}`, label, kind: 'function', site: value, code: value, demands }
    })
  }

  /**
   * For an object with `useClass`, `useFactory`, `useExisting` or `useValue`. With `runsResult`, the value that it gives
   * is a function which Angular then calls in the same injection context.
   */
  ofProvider(provider: Value, token: Item, site: Site | undefined, runsResult: boolean = false): Recipe {
    const { angular } = this
    const key = angular.keyOf(token)
    const option = (name: string): Item => angular.optionOf(provider, name, site)
    const has = (name: string): boolean => !isUndefined(option(name).value)
    const named = (how: string): Pick<Recipe, 'id' | 'label' | 'site'> => ({
      id: `${site?.module.path ?? ''}#${how} ${key.id}`,
      label: key.label,
      site,
    })
    if (provider.kind === 'object' && provider.properties.has('useValue')) {
      const run = (): void => void (runsResult && callInContext(angular, option('useValue').value, 0))
      return { ...named('value'), kind: 'value', demands: once(() => demandsOfRunning(angular, key.label, run)) }
    }
    if (has('useExisting')) {
      const target = option('useExisting')
      const needs = [{ key: angular.keyOf(target), token: target.value, site: target.site }]
      return { ...named('alias'), kind: 'alias', demands: () => ({ needs }) }
    }
    if (has('useFactory')) {
      const demands = once(() => this.demandsOfFactory(key, option('useFactory').value, option('deps'), runsResult))
      return { ...named('factory'), label: `the factory of ${key.label}`, kind: 'function', demands }
    }
    const type = has('useClass') ? option('useClass') : token
    const { value } = type
    if (value.kind !== 'class' && !isSignalStore(value))
      return { ...named('class'), kind: 'class', demands: NO_DEMANDS }
    if (!has('deps') || value.kind !== 'class') return this.ofClass(type)
    const demands = once(() => demandsOfClass(angular, value, needsInDeps(angular, option('deps'))))
    return { ...this.ofClass(type), demands }
  }

  /** For a token that the repository declares. Undefined if it must be listed. */
  selfProvisionOf(token: Value): SelfProvision | undefined {
    return cached(this.provisions, token, () => {
      const item = { value: token }
      if (token.kind === 'class') return this.provisionOfClass(token)
      if (token.kind === 'literal' || token.kind === 'symbol') return undefined
      if (token.kind === 'call' && isSignalStore(token)) {
        const config = token.args[0]?.value
        return config?.kind === 'object' ? this.provision(config, this.ofClass(item)) : undefined
      }
      const key = this.angular.keyOf(item)
      if (token.kind !== 'call' || !isExternal(token.callee, CORE, 'InjectionToken'))
        return { providedIn: 'anywhere', recipe: builtIn(key) }
      const options = token.args[1]?.value
      const factory = this.angular.optionOf(options, 'factory').value
      if (!options || isUndefined(factory)) return undefined
      const demands = once(() =>
        demandsOfRunning(this.angular, key.label, () => callInContext(this.angular, factory, 0)),
      )
      const recipe: Recipe = { id: key.id, label: key.label, kind: 'function', site: token.site, demands }
      return this.provision(options, recipe) ?? { providedIn: 'root', recipe }
    })
  }

  private provisionOfClass(value: ClassValue): SelfProvision | undefined {
    const declaration = this.angular.serviceDeclarationOf(value) ?? this.angular.declarationOf(value)
    const item = { value }
    if (!declaration) {
      const isOpaque =
        value.module.syntax.isDeclarationFile ||
        value.node.members.some(({ name }) => plainName(name) === 'ɵprov') ||
        this.angular.evaluator.classInfo(value).decorators.length > 0
      return isOpaque ? { providedIn: 'anywhere', recipe: builtIn(this.angular.keyOf(item)) } : undefined
    }
    const { kind, metadata, site } = declaration
    if (kind === 'Injectable') return this.provision(metadata, this.ofProvider(metadata, item, site))
    if (kind !== 'Service') return undefined
    const isAutomatic = this.angular.optionOf(metadata, 'autoProvided').value
    if (!isUndefined(isAutomatic) && truthOf(isAutomatic) === false) return undefined
    const factory = this.angular.optionOf(metadata, 'factory').value
    const recipe = this.ofClass(item)
    if (isUndefined(factory)) return { providedIn: 'root', recipe }
    const demands = once(() =>
      demandsOfRunning(this.angular, value.name, () => callInContext(this.angular, factory, 0)),
    )
    return { providedIn: 'root', recipe: { ...recipe, demands } }
  }

  private provision(options: Value, recipe: Recipe): SelfProvision | undefined {
    const { value } = this.angular.optionOf(options, 'providedIn')
    if (value.kind === 'class') return { providedIn: value, recipe }
    if (value.kind !== 'literal') return { providedIn: 'anywhere', recipe: { ...recipe, demands: NO_DEMANDS } }
    const scope = value.value
    return scope === 'root' || scope === 'platform' || scope === 'any' ? { providedIn: scope, recipe } : undefined
  }

  private demandsOfInstance(value: ClassValue): Demands {
    const { needs, problems = [] } = demandsOfClass(this.angular, value)
    const kind = this.angular.declarationOf(value)?.kind
    const hasHooks = kind === 'Component' || kind === 'Directive'
    return { needs, problems: [...problems, ...(hasHooks ? callsInLifecycleHooks(this.angular, value) : [])] }
  }

  private demandsOfFactory(key: Key, factory: Value, deps: Item, runsResult: boolean): Demands {
    const listed = needsInDeps(this.angular, deps)
    const { needs, problems } = demandsOfRunning(this.angular, `the factory of ${key.label}`, () => {
      const result = callInContext(this.angular, factory, listed.length)
      if (runsResult) callInContext(this.angular, result, 0)
    })
    return { needs: [...listed, ...needs], problems }
  }
}

/** The classes of the repository whose code an instance of this one runs. */
export function classesOf({ evaluator }: AngularContext, value: ClassValue): ClassValue[] {
  return lineageOf(evaluator, value).classes.map((info) => info.value)
}

/** `authGuard` in `const authGuard = () => …`, and `hasRole` for the function that `hasRole('admin')` returns. */
function nameOfConstant(node: ts.Node): string | undefined {
  const [outermost = '', ...inner] = declaredName(node).split('.')
  return outermost !== '' && inner.length === 0 ? outermost : undefined
}
