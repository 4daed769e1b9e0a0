import { ts } from 'ts-morph'
import { locate, type Site } from '../../frontend/project.js'
import {
  type Invocation,
  type Item,
  literal,
  originOf,
  type Stub,
  stubFunction,
  truthOf,
  UNDEFINED,
  type Value,
} from '../../interpreter/value.js'
import { type Binding, type Container, containerIn, type InjectionPoint } from '../runtime-containers/container.js'
import { givingAccess, handleOf } from '../runtime-containers/escapes.js'
import {
  argumentOf,
  flag,
  forEachOption,
  gapAt,
  keyOfArgument,
  literalIfDecided,
  type Methods,
  option,
  stubObject,
  unresolvedValueGap,
} from '../runtime-containers/library-stubs.js'
import type { ContainerModule } from '../runtime-containers/container-spec.js'
import type { Session } from '../runtime-containers/session.js'
import { bindingSyntax, lifetimeNamed } from './binding.js'
import { injectionPointOf } from './classes.js'
import type { InversifyState } from './state.js'
import type { Behaviour } from './state.js'
import { withOptions, withTag } from './tags.js'

const LOOK_UP = /^(try)?[gG]et(All)?(Named|Tagged)?(Async)?$/
function readBehaviour(session: Session, options: Value): Behaviour {
  const scope = option(session, options, 'defaultScope')
  return {
    checksBases: flag(session, options, 'skipBaseClassChecks') === false,
    lifetime: scope === UNDEFINED ? 'transient' : lifetimeNamed(scope),
  }
}

interface Module extends Stub, ContainerModule {
  /** What it has bound, for `unload`. */
  readonly bound: Binding[]
}

export function asModule(value: Value | undefined): Module | undefined {
  if (value?.kind === 'object') return asModule(value.unlisted[0])
  return value && 'bound' in value ? (value as Module) : undefined
}

/**
 * Models a `ContainerModule`. Loading it runs the application's callback or, for a module that a package builds,
 * `load`.
 */
export function containerModule(
  library: InversifyState,
  site: Site,
  callback: Item | undefined,
  load?: (container: Container) => void,
): Module {
  const { session } = library
  if (callback?.value.kind === 'function') session.calls.libraryCallbacks.add(callback.value)
  const module: Module = {
    kind: 'stub',
    label: 'a container module',
    site,
    isLoaded: false,
    bound: [],
    load: (container): void => {
      module.isLoaded = true
      load?.(container)
      if (!callback?.site) return
      if (callback.value.kind !== 'function')
        session.addGap(container, unresolvedValueGap(callback, callback.site), callback.site)
      session.evaluator.call(callback.value, moduleArguments(library, container), callback.site)
    },
    escape: (_, call): void => {
      module.handedOverAt ??= call
      session.gaps.push(gapAt(call, 'a container module is handed to code that cannot be followed'))
    },
  }
  session.modules.push(module)
  return module
}

/** The arguments of a module's callback: seven functions up to version 6, and one object of them from 7 on. */
function moduleArguments(library: InversifyState, container: Container): Value[] {
  const methods = changingMethods(library, container)
  const method = (name: string): Stub => {
    const stub = stubFunction(name, (invocation) =>
      Object.hasOwn(methods, name) ? methods[name]?.(invocation) : undefined,
    )
    return name === 'bind' ? givingAccess(library.session, container, stub) : stub
  }
  if (container.site && library.apiVersionAt(container.site) === 'seven')
    return [
      givingAccess(library.session, container, { kind: 'stub', label: 'the options of a module', member: method }),
    ]
  return ['bind', 'unbind', 'isBound', 'rebind', 'unbindAsync', 'onActivation', 'onDeactivation'].map(method)
}

export function createContainer(
  library: InversifyState,
  site: Site,
  parent: Container | undefined,
  options: Value,
): Value {
  const { session } = library
  const isSeven = library.apiVersionAt(site) === 'seven'
  const inherits = parent && !isSeven && options.kind === 'literal'
  const onDemand =
    flag(session, options, isSeven ? 'autobind' : 'autoBindInjectable') !== false ||
    ((isSeven || inherits) && parent?.settings.onDemand)
  const container = session.newContainer(site, parent, { onDemand })
  library.behaviours.set(container, inherits ? library.behaviourOf(parent) : readBehaviour(session, options))
  return containerHandle(library, container)
}

export function containerHandle(library: InversifyState, container: Container): Stub {
  const { session } = library
  const load = (invocation: Invocation): Value => loadModules(library, container, invocation)
  const unload = ({ args }: Invocation): Value => {
    session.remove(args.flatMap(({ value }) => asModule(value)?.bound ?? []).filter(({ owner }) => owner === container))
    return UNDEFINED
  }
  const object = stubObject(
    'the container',
    {
      ...changingMethods(library, container),
      load,
      loadSync: load,
      loadAsync: load,
      unload,
      unloadSync: unload,
      unloadAsync: unload,
      createChild: (invocation) =>
        createContainer(library, invocation.site, container, argumentOf(invocation, 0).value),
      resolve: (invocation) => {
        const { value, site } = argumentOf(invocation, 0)
        const need = injectionPointOf(library, { value, site }, site)
        if (need.fallback && container.lookUp(need, () => true).length === 0)
          session.bind(container, need.key, site, { spec: need.fallback, conditional: true })
        return session.resolve(container, need)
      },
      restore: (): undefined => {
        for (const binding of container.bindings) delete binding.removedAt
        session.remove(container.bindings, false)
      },
    },
    {
      parent: () => (container.parent ? containerHandle(library, container.parent) : literal(null)),
      options: () => optionsOf(container),
    },
  )
  return handleOf(session, container, {
    ...object,
    member: (name, site) =>
      LOOK_UP.test(name)
        ? stubFunction(name, (invocation) => session.resolve(container, lookUp(library, name, invocation)))
        : object.member?.(name, site),
    assign: (name, item): void => {
      if (name === 'parent') setParent(session, container, item)
    },
  })
}

/** Up to version 6, a container's options can be changed after it is made. */
function optionsOf({ settings }: Container): Stub {
  return {
    kind: 'stub',
    label: 'the options of the container',
    assign: (name, { value }): void => {
      if (name === 'autoBindInjectable' && truthOf(value) !== false) settings.onDemand = true
    },
  }
}

export function setParent(session: Session, container: Container, { value, site }: Item): void {
  if (value.kind === 'literal') return
  const parent = containerIn(value) ?? (site && session.presumed.containerAt(site, value))
  if (parent && !parent.chain.includes(container)) container.parent = parent
  else if (container.site)
    session.addGap(
      container,
      gapAt(site ?? container.site, 'the parent of the container cannot be worked out'),
      site ?? container.site,
    )
}

function changingMethods(library: InversifyState, container: Container): Methods {
  const { session } = library
  const bind = (invocation: Invocation): Value => {
    const token = argumentOf(invocation, 0)
    const binding = session.bind(container, injectionPointOf(library, token, token.site).key, token.site, {
      lifetime: library.behaviourOf(container).lifetime,
    })
    return bindingSyntax(library, binding, token)
  }
  const unbind = (invocation: Invocation): Value => unbindToken(library, container, invocation)
  const rebind = (invocation: Invocation): Value => {
    unbind(invocation)
    return bind(invocation)
  }
  const unbindAll = (): undefined => void session.tearDown(container)
  const isBound =
    (containers: readonly Container[], isConstrained: boolean) =>
    (invocation: Invocation): Value | undefined => {
      const truth = session.probe(containers, keyOfArgument(session, invocation))
      return literalIfDecided(truth && (isConstrained || invocation.args.length > 1) ? undefined : truth)
    }
  return {
    bind,
    rebind,
    rebindSync: rebind,
    rebindAsync: rebind,
    unbind,
    unbindSync: unbind,
    unbindAsync: unbind,
    unbindAll,
    unbindAllSync: unbindAll,
    unbindAllAsync: unbindAll,
    isBound: isBound(container.chain, false),
    isBoundNamed: isBound(container.chain, true),
    isBoundTagged: isBound(container.chain, true),
    isCurrentBound: isBound([container], false),
  }
}

function unbindToken(library: InversifyState, container: Container, invocation: Invocation): Value {
  const { session } = library
  const key = keyOfArgument(session, invocation)
  const bound = container.bindingsOf(key).filter(({ removedAt }) => removedAt === undefined)
  if (key.kind === 'unknown') session.remove(container.bindings, false)
  session.remove(bound)
  const isExact = session.isFullyKnown(container) && container.isCertain() && !container.root.hasUnseenLookUps
  const isCertainlyUnbound = bound.length === 0 && isExact && key.kind !== 'unknown'
  if (
    isCertainlyUnbound &&
    library.apiVersionAt(invocation.site) !== 'seven' &&
    !ts.findAncestor(invocation.site.node, ts.isTryStatement)
  ) {
    container.problems.push({
      rule: 'invalid-wiring',
      at: locate(invocation.site),
      message: `${key.label} is not bound in this container, so it cannot be unbound or rebound`,
      help: 'Use `bind`, or test with `isBound` first.',
      identity: [key.label],
    })
  }
  return UNDEFINED
}

function loadModules({ session }: InversifyState, container: Container, { args, site }: Invocation): Value {
  for (const arg of args) {
    forEachOption(session, arg, (item) => {
      const module = asModule(item.value)
      const origin = originOf(item.value)
      const { length } = container.bindings
      if (module) module.load(container)
      else if (item.value.kind !== 'literal')
        session.addGap(
          container,
          {
            ...unresolvedValueGap(item, site),
            supplies: item.value.kind === 'unknown' ? 'anything' : 'foreign',
            restsOn: origin && { modules: [origin.package] },
          },
          site,
        )
      module?.bound.push(...container.bindings.slice(length))
    })
  }
  return UNDEFINED
}

function lookUp(library: InversifyState, name: string, invocation: Invocation): InjectionPoint {
  const { session } = library
  const [token, second, third] = [
    argumentOf(invocation, 0),
    argumentOf(invocation, 1).value,
    argumentOf(invocation, 2).value,
  ]
  const isSeven = library.apiVersionAt(invocation.site) === 'seven'
  const all = name.includes('All')
  const { key, site, tags, fallback } = injectionPointOf(library, token, token.site)
  const need = { key, site, tags, fallback, all, optional: name.startsWith('try') || (all && isSeven) }
  if (name.includes('Named')) return withTag(session, need, undefined, second)
  if (name.includes('Tagged')) return withTag(session, need, second, third)
  if (isSeven) return withOptions(session, need, second)
  return all ? { ...need, tags: undefined } : need
}
