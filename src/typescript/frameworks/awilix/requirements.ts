import { ts } from 'ts-morph'
import type { Key } from '../../../model/graph.js'
import type { Problem } from '../../../model/problem.js'
import { uniqueBy } from '../../../util/collections.js'
import { excerpt, locate, type Site } from '../../frontend/project.js'
import { constructorOf, plainName } from '../../frontend/syntax.js'
import { stringKey, unknownKey } from '../../interpreter/keys.js'
import { lineageOf } from '../../interpreter/lineage.js'
import { isUndefined, type Stub, UNDEFINED, unknown, type Value } from '../../interpreter/value.js'
import type { Container, InjectionPoint, Requirements } from '../runtime-containers/container.js'
import { methodsOf, unknownRequirements } from '../runtime-containers/provider-specs.js'
import type { Session } from '../runtime-containers/session.js'
import type { InjectionMode, Resolver } from './resolver.js'

/** The cradle answers these itself. */
const NOT_NAMES = new Set(['then', 'toJSON', 'toString', 'inspect', 'constructor'])

/** Property names and tokens are one thing to awilix. A symbol's name starts with `@@`. */
export function nameKey(name: string): Key {
  return name.startsWith('@@')
    ? { id: name.slice(2), label: /\((.+)\)|:(.+)$/.exec(name)?.slice(1).join('') ?? name, kind: 'token' }
    : { ...stringKey(name), label: name }
}

/** Reading a property of the cradle looks that name up, unless it is one of `locals`. */
export function cradleOf(
  session: Session,
  container: Container,
  fallback: Site,
  locals: ReadonlySet<string> = new Set(),
): Stub {
  const ask = (key: Key, site: Site | undefined): void => {
    session.resolve(container, { key, site: site ?? fallback })
  }
  return {
    kind: 'stub',
    label: 'the cradle',
    member: (name, site): Value => {
      if (name === 'then') return UNDEFINED
      if (!NOT_NAMES.has(name) && !locals.has(name) && !name.startsWith('@@globalThis')) ask(nameKey(name), site)
      return unknown(`${name} comes from the container`, site)
    },
    anyMember: (site): Value => {
      const name = ts.isElementAccessExpression(site.node) ? { ...site, node: site.node.argumentExpression } : site
      ask(unknownKey(excerpt(name)), name)
      return unknown(`${excerpt(site)} comes from the container`, site)
    },
    listed: (site): void => {
      for (const { key } of container.chain.flatMap(({ bindings }) => bindings))
        if (!locals.has(key.label)) ask(key, site)
    },
    escape: () => void (container.root.hasUnseenLookUps = true),
  }
}

export function resolverRequirements(
  session: Session,
  resolver: Resolver,
  container: Container,
  mode: InjectionMode,
  handle: Value,
): Requirements {
  const { evaluator } = session
  const { target, settings } = resolver
  const { value, site } = target
  if (value.kind === 'unknown' || value.kind === 'phi') return unknownRequirements(target, site)
  if (value.kind !== 'class' && value.kind !== 'function') return { needs: [], partial: true }
  let names: (string | undefined)[] = []
  const injected = session.record(() => {
    if (settings.injector)
      names = evaluator.entries({ value: evaluator.call(settings.injector, [handle], site) }).map(([name]) => name)
  })
  if (mode === 'unknown' || names.includes(undefined)) {
    const reason = `${mode === 'unknown' ? 'the injection mode' : 'what is injected locally'} for ${excerpt(site)} cannot be worked out`
    return {
      needs: injected,
      partial: true,
      gaps: [{ reason, remedy: 'Give it as a constant.', at: locate(site), supplies: 'nothing' }],
    }
  }
  const locals = new Set(names.flatMap((name) => name ?? []))
  const declared = parametersOf(session, value)
  const needs =
    mode === 'classic'
      ? classicNeeds(declared).filter(({ key }) => !locals.has(key.label))
      : proxyNeeds(session, resolver, declared, cradleOf(session, container, site, locals))
  const strongestFirst = [...injected, ...needs].sort((a, b) => weakness(a) - weakness(b))
  return {
    needs: uniqueBy(strongestFirst, ({ key }) => key.id),
    problems: mode === 'classic' && declared ? destructuredParameters(session, declared, container, site) : [],
    partial: declared === undefined && value.kind === 'class' && lineageOf(evaluator, value).outsideBase !== undefined,
  }
}

function weakness({ conditional, deferred }: InjectionPoint): number {
  return (conditional ? 2 : 0) + (deferred ? 1 : 0)
}

/** A class with no constructor uses its base's. */
function parametersOf({ evaluator }: Session, value: Value): Site<ts.SignatureDeclaration> | undefined {
  if (value.kind !== 'class') return value.kind === 'function' ? value : undefined
  for (const {
    value: { module, node },
  } of lineageOf(evaluator, value).classes) {
    const constructor = constructorOf(node)
    if (constructor) return { module, node: constructor }
  }
  return undefined
}

function classicNeeds(declared: Site<ts.SignatureDeclaration> | undefined): InjectionPoint[] {
  if (!declared) return []
  const needsOf = (node: ts.ParameterDeclaration | ts.ArrayBindingElement): InjectionPoint[] => {
    if (ts.isOmittedExpression(node) || node.dotDotDotToken || plainName(node.name) === 'this') return []
    // awilix reads the text of the parameter list, so it takes the names in a pattern for parameters.
    if (!ts.isIdentifier(node.name))
      return node.name.elements.flatMap(needsOf).map((need) => ({ ...need, conditional: true }))
    return [
      {
        key: nameKey(node.name.text),
        site: { module: declared.module, node },
        optional: node.initializer !== undefined,
      },
    ]
  }
  return declared.node.parameters.flatMap(needsOf)
}

/**
 * In CLASSIC mode `({ horn }) => …` is given the service called `horn`, and not the cradle. That is a mistake unless the
 * service happens to have a property of its own name.
 */
function destructuredParameters(
  { evaluator }: Session,
  { module, node }: Site<ts.SignatureDeclaration>,
  container: Container,
  target: Site,
): Problem[] {
  const pattern = node.parameters[0]?.name
  if (!pattern || !ts.isObjectBindingPattern(pattern)) return []
  const names = pattern.elements.flatMap((element) =>
    element.initializer || element.dotDotDotToken ? [] : (plainName(element.propertyName ?? element.name) ?? []),
  )
  const [name] = names
  if (name === undefined) return []
  const given = container.lookUp({ key: nameKey(name), site: target }, () => true).at(-1)?.binding.spec
  if (given?.kind === 'value' && given.value && !isUndefined(evaluator.member(given.value, name))) return []
  return [
    {
      rule: 'invalid-wiring',
      at: locate({ module, node: pattern }),
      message: `${excerpt({ module, node: pattern })} destructures the cradle, but CLASSIC mode passes the services one by one, so ${name} is undefined`,
      help: `Take \`(${names.join(', ')})\` as plain parameters, or add \`.proxy()\` to the resolver.`,
      identity: names,
    },
  ]
}

/**
 * Runs a constructor or factory with a cradle that records what is read. Its methods may read from the cradle later.
 */
function proxyNeeds(
  session: Session,
  { target: { value, site } }: Resolver,
  declared: Site<ts.SignatureDeclaration> | undefined,
  cradle: Stub,
): InjectionPoint[] {
  const { evaluator } = session
  const [first] = declared?.node.parameters ?? []
  if (!first) return []
  return session.record(
    () => (value.kind === 'class' ? evaluator.construct(value, [cradle], site) : evaluator.call(value, [cradle], site)),
    (made) => {
      if (ts.isIdentifier(first.name))
        for (const method of methodsOf(session, made)) evaluator.callWithUnknownArgs(method, site)
    },
  )
}
