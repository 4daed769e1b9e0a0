import { posix } from 'node:path'
import { ts } from 'ts-morph'
import {
  declared,
  type Declared,
  isFunction,
  labelOf,
  lastName,
  type Meaning,
  outermost,
  ownName,
} from '../../../typescript/meaning/meaning.js'
import { valuesGiven } from '../../../typescript/meaning/values.js'
import { excerpt, locate, type Site } from '../../../typescript/project.js'
import { isStatic, plainName } from '../../../typescript/syntax.js'
import { uniqueBy } from '../../../wiring/collections.js'
import type { GlobalUse } from '../../../wiring/usage.js'
import { VALUE_TAKER } from '../catalog/containers.js'
import { isAssigned, readsOf, valueNamesIn } from '../code/mentions.js'
import { accessOn, callOf, named, userAt } from '../code/routines.js'
import type { Unit } from '../managed.js'
import type { Survey } from '../survey.js'
import { globalHandedOutBy, globalReturnedBy, isGlobal, routineOf } from './accessors.js'
import { holdsService, isService } from './services.js'
import { isFilledLikeService } from './weak-sign.js'

/** An expression whose value is a global's. */
interface Reach extends Site {
  readonly global: Declared
  readonly type: Meaning | undefined
  readonly accessor?: Site
}

export function findGlobalUses(survey: Survey): GlobalUse[] {
  return survey.managed.all
    .filter(({ module }) => survey.files.isJudged(module.path))
    .flatMap((unit) => usesIn(survey, unit))
}

function usesIn(survey: Survey, unit: Unit): GlobalUse[] {
  const { meanings, managed } = survey
  const { module } = unit
  const parts = ts.isClassLike(unit.node) ? unit.node.members.filter((member) => !isStatic(member)) : [unit.node]
  const uses = parts.flatMap((node) => {
    const found = valueNamesIn(node)
      .flatMap((name) => reachFrom(survey, { module, node: name }) ?? [])
      .filter((reach) => !isAssigned(reach.node) && !isGivenToGraph(reach.node))
      .flatMap((reach) => {
        const service = serviceReached(survey, reach)
        const isOwn = (managed.factoryAround(reach.node) ?? unit.node) === unit.node
        return service && isOwn && !survey.isInRoot(reach) ? [{ reach, ...service }] : []
      })
    if (found.length === 0 || !isFunction(node)) return found
    const given = (node === unit.node ? globalReturnedBy : globalHandedOutBy)(meanings, { module, node })
    return found.filter(
      ({ reach }) => reach.global.node !== given?.global.node && !(node === unit.node && isOnlyResult(reach, node)),
    )
  })
  const facts = uses.map(({ reach, type, weak }) => ({
    at: locate({ module, node: reach.node }),
    user: ts.isClassLike(unit.node) ? userAt(reach) : factoryName(unit),
    global: { name: nameOf(reach), at: locate(reach.global) },
    type,
    accessor: reach.accessor && named(reach.accessor),
    weak,
  }))
  return uniqueBy(facts, ({ user, global }) => `${user} ${global.name} ${global.at.file}`)
}

/** Follows the dots after a name, to a global or to a call that hands one out. */
function reachFrom({ meanings }: Survey, { module, node: name }: Site): Reach | undefined {
  for (let node: ts.Node | undefined = name; node; node = accessOn(node)) {
    if (ts.isNewExpression(node.parent) && node.parent.expression === node) return undefined
    const referent = meanings.referent({ module, node })
    if (referent?.kind === 'foreign' || !referent) return undefined
    const held =
      referent.kind === 'module' || isGlobal(referent) || routineOf(referent) ? meanings.held(referent) : undefined
    const routine = routineOf(held)
    const call = routine && (ts.isGetAccessor(routine.node) ? node : callOf(node))
    const accessor =
      routine ?? (referent.kind === 'declared' && ts.isGetAccessor(referent.node) ? routineOf(referent) : undefined)
    const handed = accessor && (call ?? !routine) ? globalHandedOutBy(meanings, accessor) : undefined
    if (handed)
      return { module, node: call ?? node, global: handed.global, type: meanings.valueOf(handed.value), accessor }
    if (isGlobal(referent)) return { module, node, global: referent, type: held }
    if (referent.kind === 'declared' && !ts.isClassLike(referent.node) && !ts.isModuleDeclaration(referent.node))
      return undefined
  }
  return undefined
}

/** `useFactory: () => getPool()`. */
function isOnlyResult({ node }: Reach, factory: ts.FunctionLikeDeclaration): boolean {
  const { parent } = outermost(node)
  return parent === factory || (ts.isReturnStatement(parent) && ts.findAncestor(parent, isFunction) === factory)
}

function isGivenToGraph(node: ts.Node): boolean {
  const { parent } = outermost(node)
  const taker = ts.isPropertyAssignment(parent)
    ? plainName(parent.name)
    : ts.isCallExpression(parent)
      ? lastName(parent.expression)
      : undefined
  return VALUE_TAKER.test(taker ?? '')
}

/** Of an object that holds services among other things, only a use of those, or of all of it, counts. */
function serviceReached(
  survey: Survey,
  { module, node, global, type }: Reach,
): Pick<GlobalUse, 'type' | 'weak'> | undefined {
  const { meanings, containers } = survey
  const container = containers.of(type)
  if (container?.globalOf && !container.isChild) return undefined
  const given = [...valuesGiven(meanings, global)].map((value) =>
    meanings.valueOf({ module: global.module, node: value }),
  )
  const isWhole = type === meanings.held(global)
  const service =
    [type, ...(isWhole ? given : [])].find((one) => isService(survey, one)) ??
    heldService(survey, { module, node }, type)
  if (service) return { type: container?.label ?? typeLabel(service) }
  const access = accessOn(node)
  return access && callOf(access) && isWhole && isFilledLikeService(meanings, global)
    ? { type: type && typeLabel(type), weak: true }
    : undefined
}

function heldService(survey: Survey, { module, node }: Site, type: Meaning | undefined): Meaning | undefined {
  if (!holdsService(survey, type)) return undefined
  const reads = readsOf(node)
  if (reads.length === 0 || reads.some(callOf)) return type
  for (const read of reads) {
    const part = ts.isBindingElement(read)
      ? survey.meanings.held(declared(module, read))
      : survey.meanings.valueOf({ module, node: read })
    const found = isService(survey, part) ? part : heldService(survey, { module, node: read }, part)
    if (found) return found
  }
  return undefined
}

/** What a function makes, and an object literal, have no name that the reader would write. */
function typeLabel(type: Meaning): string | undefined {
  const label = labelOf(type)
  const isLiteral = type.kind === 'instance' && ts.isObjectLiteralExpression(type.node)
  return isLiteral || !/(^|\.)[A-Z]\w*$/.test(label) ? undefined : label
}

function nameOf({ global, module, node, accessor }: Reach): string {
  if (ts.isPropertyDeclaration(global.node))
    return `${ownName(global.node.parent) ?? ''}.${plainName(global.node.name) ?? ''}`
  const name = ts.isExportAssignment(global.node) ? undefined : ownName(global.node)
  if (name !== undefined && name !== 'exports') return name
  return accessor ? posix.basename(global.module.path) : excerpt({ module, node })
}

/** A callback goes by the token that it provides. */
function factoryName({ module, node, providers }: Unit): string {
  const own = ownName(node)
  if (own !== undefined && !/^(useFactory|factory)$/.test(own)) return userAt({ module, node })
  const literal = ts.findAncestor(node, ts.isObjectLiteralExpression)
  const token = literal?.properties
    .filter(ts.isPropertyAssignment)
    .find(({ name }) => /^(provide|token|id)$/.test(plainName(name) ?? ''))
  if (token) return `the factory of ${excerpt({ module, node: token.initializer })}`
  return providers[0]?.label ?? `a factory in ${userAt({ module, node: literal ?? node.parent })}`
}
