import { locate, type Site } from '../../frontend/project.js'
import type { ClassInfo, Decorator, InjectionTarget } from '../../interpreter/class-info.js'
import { lineageOf } from '../../interpreter/lineage.js'
import { type ClassValue, type Item, originOf, UNDEFINED } from '../../interpreter/value.js'
import { ClassRequirements, decoratorNamed, requiredCount } from '../runtime-containers/class-requirements.js'
import type { Container, InjectionPoint, ProviderSpec, Requirements } from '../runtime-containers/container.js'
import { argumentOf, flag, option } from '../runtime-containers/library-stubs.js'
import { classSpec } from '../runtime-containers/provider-specs.js'
import { withDecorations } from './decorate.js'
import type { InversifyState } from './state.js'
import type { ApiVersion } from './state.js'
import { withTag } from './tags.js'

const FROM_BASE = ['injectFromBase', 'injectFromHierarchy']

export function specOfClass(library: InversifyState, item: Item, site: Site): ProviderSpec {
  return classSpec(library.session, item, site, (value, container) => classRequirements(library, value, container))
}

/** The injection point for a token, which may be wrapped in a `LazyServiceIdentifier`. */
export function injectionPointOf(library: InversifyState, token: Item, site: Site): InjectionPoint {
  const { evaluator } = library.session
  const wrapper = token.value
  const isLazy = wrapper.kind === 'call' && /^LazyServiceIdentifi?er$/.test(originOf(wrapper)?.path.join() ?? '')
  const value = isLazy ? evaluator.call(argumentOf(wrapper, 0).value, [], site) : wrapper
  const isClass = value.kind === 'class' || value.kind === 'external'
  const fallback = isClass ? specOfClass(library, { value }, site) : undefined
  return { key: evaluator.keyOf(value, token.site), site, tags: new Map(), fallback }
}

function classRequirements(library: InversifyState, value: ClassValue, container: Container): Requirements {
  const requirements = new ClassRequirements(library.session, value, '@inject(TOKEN)')
  const { classes: written, outsideBase } = lineageOf(library.session.evaluator, value)
  const classes = written.map((info) => withDecorations(info, library.decorated.get(info.value)))
  const reader = new ClassReader(library, requirements, library.apiVersionAt(value))
  if (library.apiVersionAt(value) === 'seven') reader.readOwn(classes)
  else reader.readInherited(classes, library.behaviourOf(container).checksBases)
  if (classes.every((info) => !info.parameters)) requirements.inheritsFrom(outsideBase)
  return requirements
}

function own(target: Pick<InjectionTarget, 'decorators'>, ...names: readonly string[]): Decorator | undefined {
  return decoratorNamed(target, 'inversify', ...names)
}

function isOwn(decorator: Decorator): boolean {
  return decorator.package === 'inversify'
}

function isInjected(target: InjectionTarget): boolean {
  return own(target, 'inject', 'multiInject') !== undefined
}

class ClassReader {
  constructor(
    private readonly library: InversifyState,
    private readonly requirements: ClassRequirements,
    private readonly apiVersion: ApiVersion,
  ) {}

  /**
   * Up to version 6, a class has the metadata of its nearest ancestor that has any.
   * https://github.com/inversify/InversifyJS/blob/e61a08ec142dc4c16000f3e69fc76131a2a81ba5/src/planning/reflection_utils.ts
   */
  readInherited(classes: readonly ClassInfo[], checksBases: boolean): void {
    const typed = classes.find((info) => info.parameters && (info.isDecorated || info.parameters.some(isInjected)))
    const tagged = classes.find((info) => info.parameters?.some((target) => target.decorators.length > 0))
    const built = classes.find((info) => info.parameters)
    const [first] = built?.parameters ?? []
    if (first && !typed && requiredCount(built?.parameters ?? []) > 0)
      this.requirements.undecorated(first, '@injectable()')
    // With nothing recorded, a class that only inherits its constructor is called with no arguments.
    const isBlank = !tagged && typed !== classes[0] && this.requirements.emitsTypes(this.requirements.value) !== true
    // Before 6.1, the parameters from the first default on are left alone, unless they have a decorator.
    const count = this.apiVersion === 'early' ? requiredCount(typed?.parameters ?? []) : Infinity
    for (const [index, target] of (isBlank ? [] : (typed?.parameters ?? [])).entries()) {
      const decorated = tagged?.parameters?.[index]
      if (index >= count && !decorated?.decorators.length) continue
      this.readParameter(decorated?.decorators.length ? decorated : target, typed?.isDecorated === true)
    }
    const properties = classes.flatMap((info) => info.properties)
    this.readProperties(properties)
    if (checksBases && this.apiVersion === 'six') this.checkBase(classes, typed)
  }

  /** From version 7 on, a class has only its own metadata, unless it asks for its base's. */
  readOwn(classes: readonly ClassInfo[]): void {
    const [info] = classes
    if (!info) return
    const parameters = this.inherited(classes, 'extendConstructorArguments')
    const targets = parameters.reduceRight<readonly InjectionTarget[]>(
      (base, one) => (one.parameters ? [...one.parameters, ...base.slice(one.parameters.length)] : base),
      [],
    )
    for (const target of targets) {
      const owner = parameters.find((one) => one.parameters?.includes(target))
      this.readParameter(target, owner !== undefined && this.isInjectable(owner))
    }
    const properties = this.inherited(classes, 'extendProperties')
    this.readProperties(properties.flatMap((one) => one.properties))

    const builder = classes.find((one) => one.parameters)
    const lostParameter =
      builder && !parameters.includes(builder)
        ? builder.parameters?.find(
            (target) =>
              !target.hasDefault && !target.isOptional && !target.isRest && !own(target, 'unmanaged', 'optional'),
          )
        : undefined
    const redeclared = new Set(properties.flatMap((one) => one.properties.map(({ name }) => name)))
    const lostProperty = classes
      .slice(properties.length)
      .flatMap((one) => one.properties)
      .find((target) => isInjected(target) && !own(target, 'optional') && !redeclared.has(target.name))
    const lost = lostParameter ?? (own(info, ...FROM_BASE)?.args.length ? undefined : lostProperty)
    if (lost && info.decorators.every((one) => one.package !== undefined)) this.refuseInherited(info, lost)
  }

  private refuseInherited({ value }: ClassInfo, lost: InjectionTarget): void {
    this.requirements.refuse(
      { name: lost.name, site: value },
      `${value.name} inherits ${lost.name} but not the token for it, so it stays undefined`,
      `Add \`@injectFromBase()\` to ${value.name}, or \`@injectFromHierarchy()\` if ${lost.name} is declared further up.`,
      [{ at: locate(lost.site), message: `${lost.name} is declared here` }],
    )
  }

  /** The class, and the ancestors whose metadata of one kind it takes over. */
  private inherited(classes: readonly ClassInfo[], setting: string): readonly ClassInfo[] {
    const { session } = this.library
    for (const [index, info] of classes.entries()) {
      const decorator = own(info, ...FROM_BASE)
      const options = decorator?.args[0]?.value
      if (!decorator || (option(session, options, setting) !== UNDEFINED && flag(session, options, setting) === false))
        return classes.slice(0, index + 1)
      if (decorator.name === 'injectFromHierarchy') break
    }
    return classes
  }

  /** Another package's decorator may apply `@injectable` too. */
  private isInjectable(info: ClassInfo): boolean {
    return info.isDecorated && info.decorators.some((decorator) => !isOwn(decorator) || decorator.name === 'injectable')
  }

  private readParameter(target: InjectionTarget, hasTypes: boolean): void {
    const { requirements, apiVersion } = this
    if (own(target, 'unmanaged') || requirements.isHiddenBy(target, isOwn)) return
    if (isInjected(target)) {
      this.readInjected(target)
      return
    }
    const type = target.emitted()
    const isLeftAlone = target.hasDefault || target.isRest
    if (
      apiVersion === 'early' &&
      (isLeftAlone || (own(target, 'optional') && type.kind === 'erased' && type.as !== 'Object'))
    )
      return
    if (apiVersion === 'seven' && isLeftAlone && (type.kind === 'erased' || !hasTypes)) return
    if (!hasTypes) {
      requirements.undecorated(target, '@injectable()')
      return
    }
    const token = requirements.tokenFromType(target)
    if (token) this.add(target, token)
  }

  private readProperties(targets: readonly InjectionTarget[]): void {
    const seen = new Set<string>()
    for (const target of targets) {
      if (isInjected(target) && !seen.has(target.name)) this.readInjected(target)
      seen.add(target.name)
    }
  }

  private readInjected(target: InjectionTarget): void {
    this.add(target, own(target, 'inject', 'multiInject')?.args[0] ?? { value: UNDEFINED })
  }

  private add(target: InjectionTarget, token: Item): void {
    const { session } = this.library
    const multi = own(target, 'multiInject')
    const { key, site, tags, fallback } = injectionPointOf(this.library, token, target.site)
    let need: InjectionPoint = {
      key,
      site,
      tags,
      fallback,
      all: multi !== undefined,
      chained: multi && flag(session, multi.args[1]?.value, 'chained') !== false,
      optional: own(target, 'optional') !== undefined || (multi !== undefined && this.apiVersion === 'seven'),
      declaredType: this.requirements.declaredType(target),
    }
    for (const { name, args } of target.decorators.filter(isOwn)) {
      const first = args[0]?.value ?? UNDEFINED
      const second = args[1]?.value ?? UNDEFINED
      if (name === 'named') need = withTag(session, need, undefined, first)
      if (name === 'tagged') need = withTag(session, need, first, second)
    }
    this.requirements.needs.push(need)
  }

  private checkBase([info, ...bases]: readonly ClassInfo[], typed: ClassInfo | undefined): void {
    const managed = (one: ClassInfo | undefined): number =>
      one?.parameters?.filter((target) => !own(target, 'unmanaged')).length ?? 0
    const base = bases.find((one) => one.isDecorated && managed(one) > 0)
    const count = managed(typed) + (info?.properties.filter(isInjected).length ?? 0)
    if (!info || !base || typed !== info || managed(info) === 0 || count >= managed(base)) return
    this.requirements.problems.push({
      rule: 'invalid-wiring',
      at: locate(info.value),
      message: `${info.value.name} takes fewer dependencies than ${base.value.name}, which it extends, and inversify refuses that`,
      help: `Mark the parameters that ${info.value.name} fills in itself \`@unmanaged()\` in ${base.value.name}, or set \`skipBaseClassChecks\`.`,
      related: [{ at: locate(base.value), message: `${base.value.name} is declared here` }],
      identity: [info.value.name, base.value.name],
    })
  }
}
