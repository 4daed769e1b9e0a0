import { append } from '../../../util/collections.js'
import type { Site } from '../../frontend/project.js'
import type { Decorator } from '../../interpreter/class-info.js'
import { describeDecorator } from '../../interpreter/decorators.js'
import type { Hooks } from '../../interpreter/evaluator.js'
import {
  type ClassValue,
  type ExternalCall,
  type Invocation,
  type Item,
  type Stub,
  UNDEFINED,
  type Value,
} from '../../interpreter/value.js'
import { decoratorNamed } from '../runtime-containers/class-requirements.js'
import { type Container, containerIn, type InjectionPoint } from '../runtime-containers/container.js'
import { resolveHostedClasses } from '../runtime-containers/hosted-classes.js'
import { argumentOf, gapAt } from '../runtime-containers/library-stubs.js'
import type { ContainerModule } from '../runtime-containers/container-spec.js'
import { bindingSyntax } from './binding.js'
import { injectionPointOf, specOfClass } from './classes.js'
import { lazyDecorators, reactHook, resolveMiddleware } from './companions.js'
import { asModule, containerHandle, containerModule, createContainer, setParent } from './container.js'
import { DECORATOR_PACKAGES } from './manifest.js'
import { InversifyState } from './state.js'

/** Models the exports of inversify and of its companion packages, for one run of a program. */
export class Inversify extends InversifyState {
  private readonly provided: {
    readonly value: ClassValue
    readonly decorator: Decorator
    readonly conditional: boolean
  }[] = []

  hooks(): Hooks {
    return {
      call: (call) => this.call(call),
      classDeclared: (value, conditional, evaluator): void => {
        for (const decorator of evaluator.classInfo(value).decorators) this.noteProvide(value, decorator, conditional)
      },
    }
  }

  handle(container: Container): Stub {
    return containerHandle(this, container)
  }

  injectionPointOf(token: Item, site: Site): InjectionPoint {
    return injectionPointOf(this, token, site)
  }

  moduleOf(value: Value): ContainerModule | undefined {
    return asModule(value)
  }

  private call(call: ExternalCall): Value | undefined {
    const { callee, site } = call
    if (callee.kind !== 'external') return undefined
    const name = callee.path.join('.')
    const first = argumentOf(call, 0)
    if (DECORATOR_PACKAGES.includes(callee.package) && name === 'buildProviderModule') return this.providerModule(site)
    if (callee.package === 'inversify-express-utils' && name === 'InversifyExpressServer') {
      const container = containerIn(first.value)
      if (container)
        this.session.whenStarted(() => {
          resolveHostedClasses(this.session, container, true)
          resolveMiddleware(this, container)
        })
      return undefined
    }
    if (callee.package === 'inversify-react') return reactHook(this, name, call)
    if (callee.package === 'inversify-inject-decorators') return lazyDecorators(this, first.value)
    if (callee.package !== 'inversify') return undefined
    switch (name) {
      case 'Container':
      case 'TypedContainer':
        return this.createFrom(site, first.value)
      case 'Container.merge':
        return this.merge(call)
      case 'ContainerModule':
      case 'TypedContainerModule':
      case 'AsyncContainerModule':
        return containerModule(this, site, first)
      case 'decorate':
        return this.decorate(call)
      default:
        return undefined
    }
  }

  private createFrom(site: Site, options: Value): Value {
    const { session } = this
    const hasParent = options.kind !== 'literal' && this.apiVersionAt(site) === 'seven'
    const parent = hasParent ? session.evaluator.property(options, 'parent') : { value: UNDEFINED }
    const handle = createContainer(this, site, containerIn(parent.value), options)
    const container = containerIn(handle)
    if (container && !container.parent) setParent(session, container, parent)
    return handle
  }

  private merge(call: Invocation): Value {
    const handle = createContainer(this, call.site, undefined, UNDEFINED)
    const merged = containerIn(handle)
    for (const { value } of call.args) {
      const source = containerIn(value)
      if (!merged) break
      if (source) source.root.hasUnseenLookUps = true
      if (source) merged.gaps.push(...source.gaps)
      else this.session.addGap(merged, gapAt(call.site, 'a container that is merged cannot be worked out'), call.site)
      for (const binding of source?.bindings ?? []) merged.add({ ...binding, owner: merged })
    }
    return handle
  }

  private decorate(call: Invocation): Value {
    const target = argumentOf(call, 1).value
    const decorator = describeDecorator(argumentOf(call, 0).value, call.site, call.conditional)
    const owner = target.kind === 'object' ? target.instanceOf : target
    if (owner?.kind !== 'class') return UNDEFINED
    append(this.decorated, owner, { decorator, member: argumentOf(call, 2).value })
    this.noteProvide(owner, decorator, call.conditional)
    return UNDEFINED
  }

  private noteProvide(value: ClassValue, decorator: Decorator, conditional: boolean): void {
    const provides = DECORATOR_PACKAGES.some((name) =>
      decoratorNamed({ decorators: [decorator] }, name, 'provide', 'fluentProvide'),
    )
    if (provides) this.provided.push({ value, decorator, conditional: conditional || decorator.conditional })
  }

  /**
   * Models `buildProviderModule()`, which binds the `@provide` classes whose files have run by the time it is loaded.
   */
  private providerModule(site: Site): Value {
    const { session } = this
    return containerModule(this, site, undefined, (container) => {
      const bindAll = (from: number, isCertain: boolean): void => {
        for (const { value, decorator, conditional } of this.provided.slice(from))
          this.bindProvided(container, value, decorator, isCertain && !conditional)
      }
      const { length } = this.provided
      bindAll(0, true)
      session.whenStarted(() => {
        if (session.joinsFiles) bindAll(length, false)
      })
    })
  }

  private bindProvided(container: Container, value: ClassValue, decorator: Decorator, isCertain: boolean): void {
    const { evaluator } = this.session
    const { site, args } = decorator
    const token = args[0] ?? { value }
    const binding = this.session.bind(container, evaluator.keyOf(token.value, token.site), site, {
      conditional: !isCertain,
      lifetime: this.behaviourOf(container).lifetime,
    })
    binding.spec = specOfClass(this, { value }, site)
    const syntax = bindingSyntax(this, binding, token)
    for (let link = decorator.value; link.kind === 'call' && link.callee.kind === 'member'; link = link.callee.object) {
      evaluator.call(
        evaluator.member(syntax, link.callee.name),
        link.args.map((arg) => arg.value),
        site,
      )
    }
    if (args[1]?.value.kind === 'function') evaluator.call(args[1].value, [syntax], site)
  }
}
