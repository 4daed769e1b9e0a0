import { ts } from 'ts-morph'
import { isUntyped } from '../../frontend/symbols/annotations.js'
import { instance, outermost } from '../../frontend/symbols/resolved-symbol.js'
import { isParameterProperty } from '../../frontend/symbols/members.js'
import type { Site } from '../../frontend/project.js'
import { hasModifier, isAssignment, plainName } from '../../frontend/syntax.js'
import { namesNonService } from '../../../heuristics/names.js'
import type { Named } from '../../../model/usage.js'
import { elementsOf, mentionsOfField, mentionsOfLocal, readsOf } from '../code/mentions.js'
import { encloses, handlerAround, named } from '../code/functions.js'
import type { Container } from '../container-types.js'
import type { CheckContext } from '../context.js'
import { isGlobal } from '../global-dependency/accessors.js'
import { type Service, type Use, usesOf } from './uses.js'

/** A parameter, an element of its pattern, or a field, that holds a container. */
export interface ContainerVariable extends Site<ts.ParameterDeclaration | ts.BindingElement | ts.PropertyDeclaration> {
  readonly container: Container
  /** The property that holds the container, when the variable is an options object. */
  readonly member?: string | undefined
}

export interface LookUp extends Site {
  readonly service: Service | undefined
  readonly through?: Named | undefined
}

/** Everything that is done with a variable's container, here and in the functions that it is passed to. */
export interface Flow {
  /** The look-ups, except those that only build or start what the same code registers. */
  readonly lookUps: readonly LookUp[]
  /** Undefined if nothing is registered. */
  readonly registered: readonly string[] | undefined
  /** It is stored where other code can get it. */
  readonly isKept: boolean
  /** Child containers are made from it, here or further on. */
  readonly isParent: boolean
  /** It is handed to a callback or a hook, which may look anything up. */
  readonly isLent: boolean
  /** The functions further on that keep it. */
  readonly keepers: readonly Named[]
  /** The fields of its own class that it fills. */
  readonly fields: readonly string[]
  /** The parameters without a type that it is passed to. */
  readonly untyped: readonly ContainerVariable[]
}

const NOTHING: Flow = {
  lookUps: [],
  registered: undefined,
  isKept: false,
  isParent: false,
  isLent: false,
  keepers: [],
  fields: [],
  untyped: [],
}
const MAX_DEPTH = 40

export class Flows {
  private readonly known = new Map<ts.Node, Flow>()
  private depth = 0

  constructor(private readonly context: CheckContext) {}

  of(variable: ContainerVariable): Flow {
    let flow = this.known.get(variable.node)
    if (!flow && this.depth < MAX_DEPTH) {
      // A function that passes the container to itself adds nothing.
      this.known.set(variable.node, NOTHING)
      this.depth++
      this.known.set(variable.node, (flow = this.trace(variable)))
      this.depth--
    }
    return flow ?? NOTHING
  }

  private trace(variable: ContainerVariable): Flow {
    const { uses, fields } = this.usesOf(variable)
    const onward = uses.flatMap((use) => {
      const next = this.receiverOf(use, variable.container)
      return next
        ? [{ use, next, flow: this.of(next), callee: named({ module: next.module, node: next.node.parent }) }]
        : []
    })
    const registrations = [
      ...uses.filter((use) => use.kind === 'registration'),
      ...onward.flatMap(({ use, flow }) =>
        flow.registered && use.kind === 'passed' ? [{ node: use.call, tokens: flow.registered }] : [],
      ),
    ]
    const registered =
      registrations.length > 0 ? [...new Set(registrations.flatMap(({ tokens }) => tokens))] : undefined
    const isRegistered = (use: Use): boolean =>
      use.kind === 'look-up' && use.token !== undefined && (registered?.includes(use.token) ?? false)
    const places = [...registrations, ...uses.filter(isRegistered)].map(({ node }) => node)
    const isWiring = (node: ts.Node): boolean => !handlerAround(node) && this.feeds(node, places, new Set())
    const own = uses
      .filter((use) => use.kind === 'look-up')
      .filter(({ node }) => !isWiring(node) && !this.isInInnerFactory(node, variable))
      // Code that registers may take a logger or settings to do so (H9).
      .filter(({ node, service }) => !registered || handlerAround(node) || !namesNonService(service?.name ?? ''))
    const further = onward.filter(
      ({ use, flow }) =>
        flow.registered !== undefined || !(isWiring(use.node) || this.isInInnerFactory(use.node, variable)),
    )
    return {
      lookUps: [
        ...own,
        ...further.flatMap(({ flow, callee }) => distinct(flow.lookUps).map((one) => ({ ...one, through: callee }))),
      ],
      registered,
      isKept: !registered && this.keeps(variable, fields, uses),
      isParent: uses.some(({ kind }) => kind === 'parent') || onward.some(({ flow }) => flow.isParent),
      isLent: uses.some((use) => this.goesToCallback(use)),
      keepers: registered
        ? []
        : further.filter(({ flow }) => flow.isKept || flow.keepers.length > 0).map(({ callee }) => callee),
      fields,
      untyped: onward.map(({ next }) => next).filter(({ node }) => ts.isParameter(node) && isUntyped(node.type)),
    }
  }

  /** A field that others cannot reach keeps the container for no one if it is never read, or only handed to a package. */
  private keeps({ module, node, member }: ContainerVariable, fields: readonly string[], uses: readonly Use[]): boolean {
    const { meanings, references } = this.context
    // A setter that fills a global is no user (H8). The global's readers are.
    const isStoredElsewhere = (use: Use): boolean =>
      use.kind === 'kept' && !use.field && (ts.isConstructorDeclaration(node.parent) || !this.fillsGlobal(use))
    if (uses.some(isStoredElsewhere)) return true
    const owner = ts.findAncestor(node, ts.isClassLike)
    const holdsOptions = member !== undefined && !uses.some(({ kind }) => kind === 'kept')
    if (!owner || fields.length === 0 || holdsOptions) return false
    const isPassedToOwnCode = (use: Use): boolean =>
      use.kind === 'passed' &&
      use.call.expression.kind !== ts.SyntaxKind.SuperKeyword &&
      meanings.valueOf({ module: use.module, node: use.call.expression })?.kind === 'declared'
    const isReachedByOthers = (field: string): boolean => {
      const found = meanings.member(instance(module, owner), field)
      if (found?.kind !== 'declared') return true
      if (field.startsWith('#') || hasModifier(found.node, ts.SyntaxKind.PrivateKeyword)) return false
      return (
        !hasModifier(found.node, ts.SyntaxKind.ProtectedKeyword) ||
        references.subclassesOf({ module, node: owner }).some((it) => mentionsOfField(it.node, field).length > 0)
      )
    }
    return uses.some((use) => use.kind === 'look-up' || isPassedToOwnCode(use)) || fields.some(isReachedByOthers)
  }

  private goesToCallback(use: Use): boolean {
    if (use.kind !== 'passed') return false
    const callee = this.context.meanings.referent({ module: use.module, node: use.call.expression })
    return callee?.kind === 'declared' && (ts.isParameter(callee.node) || ts.isTypeElement(callee.node))
  }

  private fillsGlobal({ module, node }: Site): boolean {
    const { parent } = outermost(node)
    return isAssignment(parent) && isGlobal(this.context.meanings.referent({ module, node: parent.left }))
  }

  /**
   * The uses of a variable, including those of the fields that it is stored in, by its own class or by a base class.
   */
  private usesOf({ module, node, container, member }: ContainerVariable): { uses: Use[]; fields: string[] } {
    const { meanings } = this.context
    const from = (mentions: readonly ts.Node[]): Use[] =>
      mentions
        .flatMap((mention) => (member === undefined ? [mention] : readsOf(mention, member)))
        .flatMap((mention) => usesOf(meanings, container, { module, node: mention }))
    const isField = ts.isPropertyDeclaration(node)
    const direct = isField ? [] : from(mentionsOfLocal(meanings.names, node))
    const declared = isField || isParameterProperty(node) ? [plainName(node.name) ?? ''] : []
    const assigned = direct.flatMap((use) => (use.kind === 'kept' ? (use.field ?? []) : []))
    const inherited = direct.flatMap((use) => {
      const next =
        use.kind === 'passed' && use.call.expression.kind === ts.SyntaxKind.SuperKeyword
          ? this.receiverOf(use, container)
          : undefined
      return next ? this.of(next).fields : []
    })
    const fields = [...new Set([...declared, ...assigned, ...inherited])]
    const owner = ts.findAncestor(node, ts.isClassLike)
    const later = fields.flatMap((field) => {
      const mentions = owner ? mentionsOfField(owner, field) : []
      return declared.includes(field)
        ? from(mentions)
        : mentions.flatMap((mention) => usesOf(meanings, container, { module, node: mention }))
    })
    return { uses: [...direct, ...later], fields }
  }

  /**
   * The parameter that a use passes the container to. A wrapper class counts as the container itself, so its parameters
   * are not followed.
   */
  private receiverOf(use: Use, container: Container): ContainerVariable | undefined {
    if (use.kind !== 'passed') return undefined
    const callee = this.context.meanings.calleeOf({ module: use.module, node: use.call })
    const node = callee?.node.parameters[use.index]
    if (!callee || !node || this.context.containers.isInside(callee)) return undefined
    return { module: callee.module, node, container }
  }

  private isInInnerFactory(node: ts.Node, variable: ContainerVariable): boolean {
    const factory = this.context.managed.factoryAround(node)
    return factory !== undefined && !encloses(factory, variable.node)
  }

  /** Whether a value goes into a registration or decides on one, itself or through local variables. */
  private feeds(node: ts.Node, registrations: readonly ts.Node[], seen: Set<ts.Node>): boolean {
    if (registrations.length === 0) return false
    if (registrations.some((one) => encloses(one, node))) return true
    const user = ts.findAncestor(outermost(node), (outer) => ts.isVariableDeclaration(outer) || ts.isStatement(outer))
    if (!user || seen.has(user)) return false
    seen.add(user)
    if (!ts.isVariableDeclaration(user)) return registrations.some((one) => encloses(user, one))
    const locals = ts.isIdentifier(user.name) ? [user] : elementsOf(user.name)
    return locals.some((local) =>
      mentionsOfLocal(this.context.meanings.names, local).some((one) => this.feeds(one, registrations, seen)),
    )
  }
}

function distinct(lookUps: readonly LookUp[]): LookUp[] {
  return [...new Map(lookUps.map((one) => [one.node, one])).values()]
}
