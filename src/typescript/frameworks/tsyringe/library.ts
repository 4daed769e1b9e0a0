import type { Key } from '../../../model/graph.js'
import { locate, type Site } from '../../frontend/project.js'
import type { Decorator } from '../../interpreter/class-info.js'
import type { Hooks } from '../../interpreter/evaluator.js'
import {
  type ClassValue,
  elementsOf,
  type ExternalCall,
  type Invocation,
  isExternal,
  isUndefined,
  type Item,
  type Stub,
  stubFunction,
  UNDEFINED,
  type Value,
} from '../../interpreter/value.js'
import type { Container, InjectionPoint, Lifetime, ProviderSpec } from '../runtime-containers/container.js'
import { handleOf } from '../runtime-containers/escapes.js'
import {
  argumentOf,
  constantName,
  forEachOption,
  keyOfArgument,
  literalIfDecided,
  option,
  stubObject,
  unresolvedValueGap,
} from '../runtime-containers/library-stubs.js'
import { aliasSpec, classSpec, factorySpec, valueSpec } from '../runtime-containers/provider-specs.js'
import type { Session } from '../runtime-containers/session.js'
import { classRequirements } from './classes.js'
import { configuredClassGap } from './configured-classes.js'

const LIFETIMES: Readonly<Record<string, Lifetime>> = {
  singleton: 'singleton',
  containerscoped: 'scoped',
  resolutionscoped: 'scoped',
  transient: 'transient',
}
const FORMS = ['useValue', 'useToken', 'useClass', 'useFactory'] as const

type Form = (typeof FORMS)[number]
type Located = Item & { readonly site: Site }

/**
 * Models tsyringe for one run of a program.
 * https://github.com/microsoft/tsyringe/blob/e90c807d2372158799857d9ebab8fc081bad4817/src/dependency-container.ts
 */
export class Tsyringe {
  /** Classes that were decorated by a call, as in `injectable()(Mailer)`. */
  readonly decoratedByCall = new Set<Value>()
  private readonly aliases = new Map<Container, Map<string, Key>>()
  private readonly autoInjected = new Set<ClassValue>()
  private globalContainer: Container | undefined

  constructor(readonly session: Session) {}

  private get global(): Container {
    return (this.globalContainer ??= this.session.newContainer(undefined, undefined, { onDemand: true }))
  }

  hooks(): Hooks {
    return {
      external: (name, path) =>
        name === 'tsyringe' && path.join() === 'container' ? this.handle(this.global) : undefined,
      call: (call) => this.call(call),
      constructed: (value, { args }): void => {
        if (!this.autoInjected.has(value) || args.some(({ spread }) => spread)) return
        for (const need of classRequirements(this, value, args.length).needs) this.session.resolve(this.global, need)
      },
      classDeclared: (value, _, evaluator): void => {
        for (const decorator of evaluator.classInfo(value).decorators.toReversed()) {
          if (decorator.package !== 'tsyringe') continue
          forEachOption(this.session, decorator, () => {
            this.apply(decorator, value)
          })
        }
      },
    }
  }

  /** The need for a token, which may be wrapped in `delay`. */
  injectionPointOf(token: Item, site: Site): InjectionPoint {
    const { evaluator } = this.session
    const deferred = token.value.kind === 'call' && isExternal(token.value.callee, 'tsyringe', 'delay')
    const value = deferred ? evaluator.call(argumentOf(token.value, 0).value, [], site) : token.value
    const key = evaluator.keyOf(value, token.site)
    const isClass = value.kind === 'class' || (value.kind === 'external' && !this.needsRegistration(key, site))
    return {
      key,
      site,
      deferred,
      fallback: isClass ? this.classSpec({ value }, site) : undefined,
    }
  }

  /** Whether a package's class cannot be counted on to be built on demand. If so, the session gets a gap for it. */
  private needsRegistration(key: Key, site: Site): boolean {
    const { gaps, project } = this.session
    const gap = configuredClassGap(project, key, site)
    if (gap && !gaps.some(({ reason }) => reason === gap.reason)) gaps.push(gap)
    return gap !== undefined
  }

  private classSpec(item: Item, site: Site): ProviderSpec {
    return classSpec(this.session, item, site, (value) => classRequirements(this, value))
  }

  private call(call: ExternalCall): Value | undefined {
    const { callee, site } = call
    const first = argumentOf(call, 0).value
    if (
      callee.kind === 'call' &&
      first.kind === 'class' &&
      callee.callee.kind === 'external' &&
      callee.callee.package === 'tsyringe'
    )
      this.decoratedByCall.add(first)
    if (callee.kind !== 'external' || callee.package !== 'tsyringe') return undefined
    const name = callee.path.join('.')
    if (name === 'instanceCachingFactory' || name === 'instancePerContainerCachingFactory') return first
    if (name !== 'predicateAwareClassFactory') return undefined
    return stubFunction(name, ({ args: [container] }) => {
      const resolve = this.session.evaluator.member(container?.value ?? UNDEFINED, 'resolve')
      for (const { value } of call.args.slice(1, 3))
        this.session.evaluator.conditionally(() => this.session.evaluator.call(resolve, [value], site))
      return this.session.evaluator.call(first, [container?.value ?? UNDEFINED], site)
    })
  }

  private apply({ name, args, site }: Decorator, value: ClassValue): void {
    const { session } = this
    const self = { value, site }
    const [first, second] = args
    if (name === 'autoInjectable') {
      this.autoInjected.add(value)
      this.global.hasUnseenLookUps = true
    }
    if (name === 'singleton') this.add(this.global, self, 'useClass', self, 'singleton')
    if (name === 'scoped')
      this.add(this.global, { ...(second ?? self), site }, 'useClass', self, lifetimeOf(first?.value ?? UNDEFINED))
    if (name === 'injectable') {
      const tokens = option(session, first?.value, 'token')
      for (const token of tokens.kind === 'array' ? tokens.items : isUndefined(tokens) ? [] : [{ value: tokens }])
        this.add(this.global, { ...token, site }, 'useClass', self, 'transient')
    }
    if (name !== 'registry' || !first) return
    for (const entry of elementsOf(first)) {
      forEachOption(session, entry, (item) => {
        const at = item.site ?? site
        if (item.value.kind !== 'object') session.addGap(this.global, unresolvedValueGap(item, site), site)
        else
          this.register(
            this.global,
            { value: option(session, item.value, 'token'), site: at },
            { ...item, site: at },
            option(session, item.value, 'options'),
          )
      })
    }
  }

  handle(container: Container): Stub {
    const { session } = this
    const registering =
      (register: (token: Located, target: Located, invocation: Invocation) => void) =>
      (invocation: Invocation): Value => {
        register(argumentOf(invocation, 0), argumentOf(invocation, 1), invocation)
        return handle
      }
    const resolving =
      (all: boolean) =>
      (invocation: Invocation): Value => {
        const token = argumentOf(invocation, 0)
        return session.resolve(container, { ...this.injectionPointOf(token, token.site), all })
      }
    const byKind = (target: Item): Form =>
      target.value.kind === 'literal' || target.value.kind === 'symbol' ? 'useToken' : 'useClass'
    const handle: Stub = handleOf(
      session,
      container,
      stubObject('the container', {
        register: registering((token, target, invocation) => {
          this.register(container, token, target, argumentOf(invocation, 2).value)
        }),
        registerInstance: registering((token, target) => {
          this.add(container, token, 'useValue', target, 'transient')
        }),
        registerType: registering((token, target) => {
          this.add(container, token, byKind(target), target, 'transient')
        }),
        registerSingleton: registering((token, given) => {
          const target = isUndefined(given.value) ? token : given
          if (target === token && byKind(token) === 'useToken')
            this.refuse(
              container,
              token,
              'is registered as a singleton with no class',
              'Give the class as the second argument.',
            )
          else this.add(container, token, byKind(target), target, 'singleton')
        }),
        resolve: resolving(false),
        resolveAll: resolving(true),
        isRegistered: (invocation) =>
          literalIfDecided(
            session.probe(
              invocation.args.length > 1 ? container.chain : [container],
              keyOfArgument(session, invocation),
            ),
          ),
        createChildContainer: ({ site }) => this.handle(session.newContainer(site, container, container.settings)),
        reset: () => void session.tearDown(container),
      }),
    )
    return handle
  }

  private register(container: Container, token: Located, provider: Located, options: Value): void {
    const { session } = this
    const lifetime = lifetimeOf(option(session, options, 'lifecycle'))
    forEachOption(session, provider, ({ value, site = provider.site }) => {
      const form = value.kind === 'object' ? FORMS.find((name) => value.properties.has(name)) : undefined
      const target = form ? session.evaluator.property(value, form) : { value, site }
      this.add(container, token, form ?? 'useClass', { ...target, site: target.site ?? site }, lifetime)
    })
  }

  private add(
    container: Container,
    tokens: Located,
    form: Form,
    target: Located,
    lifetime: Lifetime | undefined,
  ): void {
    const { session } = this
    const isPlain = form === 'useValue' || form === 'useFactory'
    if (isPlain && (lifetime === 'singleton' || lifetime === 'scoped')) {
      this.refuse(
        container,
        tokens,
        `has a lifecycle, which tsyringe refuses with ${form}`,
        'Remove the lifecycle. To keep the result of a factory, wrap it in `instanceCachingFactory`.',
      )
    }
    forEachOption(session, tokens, ({ value, site = tokens.site }) => {
      const key = session.evaluator.keyOf(value, site)
      session.bind(container, key, tokens.site, {
        spec: this.specOf(container, key, form, target),
        lifetime: isPlain ? undefined : lifetime,
      })
    })
  }

  private specOf(container: Container, key: Key, form: Form, target: Located): ProviderSpec {
    const { session } = this
    if (form === 'useValue') return valueSpec(session, key, target.value)
    if (form === 'useFactory') return factorySpec(session, key, target, (asked) => [this.handle(asked)])
    const need = this.injectionPointOf(target, target.site)
    if (form === 'useToken')
      return aliasSpec(key, { ...need, deferred: need.deferred || this.closesAliasLoop(container, key, need) })
    if (!need.deferred) return this.classSpec(target, target.site)
    return aliasSpec(key, need)
  }

  /** A ring of aliases is refused when it is registered, whether or not anything asks for it. */
  private closesAliasLoop(container: Container, key: Key, { key: target, site }: InjectionPoint): boolean {
    if (!container.isCertain() || key.kind === 'unknown') return false
    const aliases = this.aliases.get(container) ?? new Map<string, Key>()
    const path = [key, target]
    for (let next = aliases.get(target.id); next && path.at(-1)?.id !== key.id; next = aliases.get(next.id))
      path.push(next)
    if (path.at(-1)?.id !== key.id) {
      this.aliases.set(container, aliases.set(key.id, target))
      return false
    }
    const labels = path.map(({ label }) => label)
    container.problems.push({
      rule: 'dependency-cycle',
      at: locate(site),
      message: `the tokens ${labels.join(' → ')} are aliases of each other`,
      help: 'Register one of them with a class, a value or a factory.',
      identity: labels.slice(1).sort(),
    })
    return true
  }

  private refuse(container: Container, { value, site }: Located, fault: string, help: string): void {
    const { label } = this.session.evaluator.keyOf(value, site)
    container.problems.push({
      rule: 'invalid-wiring',
      at: locate(site),
      message: `${label} ${fault}`,
      help,
      identity: [label],
    })
  }
}

function lifetimeOf(lifecycle: Value): Lifetime | undefined {
  return isUndefined(lifecycle) ? 'transient' : LIFETIMES[constantName(lifecycle) ?? '']
}
