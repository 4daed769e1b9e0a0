import type { GoFile, GoProgram } from '../../frontend/packages/model.js'
import { mayInitialiseWith } from '../../frontend/references/units.js'
import type { Expr } from '../../frontend/syntax/ast.js'
import { isExported } from '../../frontend/syntax/literals.js'
import { locate } from '../../frontend/syntax/position.js'
import { unparen } from '../../frontend/syntax/walk.js'
import type { VarObject } from '../../frontend/types/model.js'
import type { Location } from '../../../snapshot/snapshot.js'
import type { Gap, Graph, ProviderSet, Registration } from '../../../model/graph.js'
import type { Wiring } from '../../../model/wiring.js'
import { isImportable } from '../shared/keys.js'
import { problemOf, type WireSet } from './read/items.js'
import { mayBeWire } from './read/library.js'
import type { SetReader } from './read/sets.js'
import { type Contents, contentsOf, unresolvedGaps, WIRE_SEMANTICS } from './solve/contents.js'
import type { StaleTaskwSets } from './stale-taskw-sets.js'
import { once } from '../../../util/once.js'

interface DeclaredSet {
  readonly object: VarObject
  readonly set: WireSet
  readonly at: Location
}

const FRAME = { framework: 'wire', semantics: WIRE_SEMANTICS, scopes: [] } as const

/**
 * Reads the package-level provider sets. The exported ones are compared with the base for breaking changes. Those that
 * no injector includes become fragments, so that their own errors are still reported.
 */
export function readProviderSets(
  program: GoProgram,
  reader: SetReader,
  usedIds: ReadonlySet<string | undefined>,
  staleSets: StaleTaskwSets,
): Pick<Wiring, 'sets' | 'fragments'> {
  const declared = declaredSets(program, reader)
  const unused = declared.filter(({ set }) => !usedIds.has(set.id))
  const inner = new Set(unused.flatMap(({ set }) => set.entries.map(({ item }) => item)))
  const fragments = unused
    .filter(({ set }) => !inner.has(set) && !staleSets.isStale(set.file.path))
    .flatMap(({ set, at }) => {
      const contents = contentsOf(set, reader.bindings)
      return staleSets.problemsBehind(contents).length > 0 ? [] : fragmentOf(contents, at)
    })
  const exported = declared.filter(({ object }) => isExported(object.name))
  return { sets: exported.map((each) => providerSet(each, reader)), fragments }
}

export function declaredSets(program: GoProgram, reader: SetReader): DeclaredSet[] {
  const setsIn = (files: Iterable<GoFile>, mayHoldSet: (object: VarObject) => boolean): DeclaredSet[] =>
    [...files].flatMap((file) =>
      file.objects.flatMap((object) => {
        const set = object.kind === 'var' && mayHoldSet(object) ? reader.variable(object) : []
        if (object.kind !== 'var' || Array.isArray(set) || set.kind !== 'set') return []
        return { object, set, at: locate(file.header, object.ident) }
      }),
    )
  const direct = setsIn(program.filesImporting(mayBeWire), ({ file, value }) => {
    const call = value && unparen(value)
    return call?.kind === 'CallExpr' && reader.library.directive(file, call) === 'NewSet'
  })
  if (direct.length === 0) return []
  // A set can be declared as `var Alias = other.Set` in a file that does not import Wire, so look for those too.
  const ids = new Set(direct.map(({ set }) => set.id))
  const names = new Set(direct.map(({ object }) => object.name))
  const packages = new Set(direct.map(({ object }) => object.file.pkg))
  const paths = new Set([...packages].map(({ path }) => path))
  const renaming = new RegExp(`= *(?:\\w+\\.)?(?:${[...names].join('|')}) *(?://.*)?$`, 'm')
  const mayNameSet = (value: Expr): boolean =>
    value.kind === 'Ident'
      ? names.has(value.name)
      : value.kind === 'SelectorExpr'
        ? names.has(value.sel.name)
        : value.kind === 'ParenExpr' || value.kind === 'IndexExpr'
  const neighbours = new Set([
    ...[...packages].flatMap(({ files }) => files),
    ...program.filesImporting((path) => paths.has(path)),
  ])
  const renamed = setsIn(
    [...neighbours].filter((file) => mayInitialiseWith(file, mayNameSet) && renaming.test(file.text)),
    ({ file, value }) => {
      const name = value && file.qualifiedName(value)
      return name !== undefined && ids.has(`${name.path}.${name.name}`)
    },
  )
  return [...direct, ...renamed]
}

function registrationsOf({ members }: Contents): Registration[] {
  return members.map(({ registration }) => registration)
}

function fragmentOf(contents: Contents, at: Location): Graph {
  const problems = contents.refusals.map((refusal) => problemOf(refusal, at))
  return { ...FRAME, registrations: registrationsOf(contents), gaps: [], problems }
}

/**
 * The set's contents are listed lazily, because only a run with a base needs them and listing nested sets is costly.
 */
function providerSet({ object, set, at }: DeclaredSet, reader: SetReader): ProviderSet {
  const list = once((): Pick<Graph, 'registrations' | 'gaps'> => {
    const contents = contentsOf(set, reader.bindings)
    const refused = contents.refusals.map(({ message, help }): Gap => ({
      reason: message,
      remedy: help,
      supplies: 'anything',
    }))
    return { registrations: registrationsOf(contents), gaps: [...unresolvedGaps(contents), ...refused] }
  })
  const { pkg } = object.file
  return {
    ...FRAME,
    id: set.id ?? set.label,
    label: set.label,
    at,
    unit: pkg.module.path,
    importable: isImportable(pkg),
    outputsCollide: true,
    problems: [],
    get registrations(): readonly Registration[] {
      return list().registrations
    },
    get gaps(): readonly Gap[] {
      return list().gaps
    },
  }
}
