/**
 * The Wire solver works out what Wire would generate for one injector, without running Wire or the Go toolchain.
 * `../compare` checks the committed file against the result, and `../generate` prints it for `di-check fix`.
 *
 * Method. It follows `solve` in https://github.com/google/wire/blob/v0.7.0/internal/wire/analyze.go.
 *
 * 1. `contents.ts` flattens the arguments of `wire.Build`, through nested sets, into a list of providers. The
 *    injector's parameters are providers too. If Wire would refuse any of them, solving stops there.
 * 2. `provider-index.ts` indexes the providers by the type that they give.
 * 3. `planner.ts` starts at the injector's result type and visits each provider's arguments depth first, from left
 *    to right. A step is emitted after its arguments, and only once. That is the order of Wire's statements.
 * 4. The providers become a `Root` of the shared model, where the shared solver finds missing providers, duplicates
 *    and cycles. `refusals.ts` adds the errors that only Wire has, such as an unused argument of `wire.Build`.
 *
 * Example. For this injector
 *
 *     func initServer(cfg Config) (*Server, error) {
 *         panic(wire.Build(NewServer, NewPostgres, wire.Bind(new(Store), new(*Postgres))))
 *     }
 *
 * the planner needs `*Server`, which `NewServer(Store)` gives. The binding turns `Store` into `*Postgres`, which
 * `NewPostgres(Config)` gives, and `Config` is the parameter. The plan has two steps, since a binding needs none:
 *
 *     postgres, err := NewPostgres(cfg)
 *     server := NewServer(postgres)
 *
 * Absent source. Wire needs the source of every module, and di-check often lacks some. If `NewPostgres` cannot be
 * read, the planner looks at what the committed injector passes to `NewServer`. If an unresolved item could have
 * generated that step, the step is copied into the plan, and its own arguments are traced back to readable providers.
 * So the rest of the injector is still checked. `unmet.ts` records what was assumed as gaps, which make the root
 * `unverified`.
 *
 * Limits. A change in the signature of a provider that cannot be read goes unnoticed. A plan with an unknown input
 * is not complete: the order of its steps and its unused arguments are not checked, and `fix` does not write it.
 */

import type { FuncObject, Type } from '../../../frontend/types/model.js'
import { locate } from '../../../frontend/syntax/position.js'
import type { Location } from '../../../../snapshot/snapshot.js'
import type { Registration, Root } from '../../../../model/graph.js'
import { resolve } from '../../../../solver/resolve.js'
import { statusOf } from '../../../../solver/verdict.js'
import { gapOf, keyOf, locationOf, purposeOf } from '../../shared/keys.js'
import type { CommittedInjector } from '../compare/committed.js'
import { readResults, type Results } from '../read/functions.js'
import type { Injector } from '../read/injectors.js'
import { type Entry, problemOf, type Refusal, refusal, type WireSet } from '../read/items.js'
import type { SetReader } from '../read/sets.js'
import { ProviderIndex } from './provider-index.js'
import { type Contents, contentsOf, WIRE_SEMANTICS } from './contents.js'
import type { InjectorPlan } from './plan.js'
import { planInjector } from './planner.js'
import { stepRefusals, unusedArguments } from './refusals.js'
import { gapsOf } from './unmet.js'

/** One injector, as Wire would see it. */
export interface Solution {
  readonly injector: Injector
  readonly committed: CommittedInjector | undefined
  readonly contents: Contents
  /** The injector's graph, with what Wire would refuse. Staleness is added later. */
  readonly root: Root
  /** Absent when the injector's declaration, or one of its sets, is invalid. */
  readonly solved: Solved | undefined
}

export interface Solved {
  readonly results: Results
  readonly plan: InjectorPlan
  readonly providers: ProviderIndex
}

export function solve(injector: Injector, reader: SetReader, committed: CommittedInjector | undefined): Solution {
  const { func, build } = injector
  const { file } = func
  const at = locate(file.header, func.ident)
  const entries = [...argumentsOf(func), ...reader.entries(file, build.args)]
  const set: WireSet = { kind: 'set', label: func.name, id: undefined, file, entries }
  const contents = contentsOf(set, reader.bindings)
  const results = readResults(func)
  const refusals = [...ownRefusals(injector), ...(results.kind === 'refusal' ? [results] : []), ...contents.refusals]
  const root: Root = {
    framework: 'wire',
    name: func.name,
    at,
    unit: file.pkg.module.path,
    purpose: purposeOf(committed?.file ?? file),
    semantics: { ...WIRE_SEMANTICS, unused: 'silent' },
    scopes: [],
    registrations: contents.members.map(({ registration }) => registration),
    gaps: results.kind === 'unresolved' ? [gapOf(results.unresolved, at, 'nothing')] : [],
    problems: refusals.map((each) => problemOf(each, at)),
  }
  // The root gets no entry provider, so nothing is reported as missing because of the invalid part.
  if (results.kind !== 'results' || refusals.length > 0)
    return { injector, committed, contents, root, solved: undefined }

  const providers = new ProviderIndex(contents, committed)
  const plan = planInjector(results.type, providers, committed)
  const graph: Root = {
    ...root,
    semantics: WIRE_SEMANTICS,
    registrations: [entryOf(func, at, [results.type, ...plan.inferredNeeds]), ...root.registrations],
    gaps: gapsOf(plan, contents, providers, at),
  }
  const late = [
    ...stepRefusals(func, results, plan).map((each) => problemOf(each, at)),
    ...unusedArguments(set, contents, plan, at),
  ]
  // Wire reports these only if the graph has no missing provider, duplicate or cycle.
  const problems = late.length > 0 && isRefused(graph) ? [] : late
  return { injector, committed, contents, root: { ...graph, problems }, solved: { results, plan, providers } }
}

export function isRefused(root: Root): boolean {
  return statusOf(resolve(root)) === 'failed'
}

function ownRefusals({ func, build, stray }: Injector): Refusal[] {
  const help = 'Leave only the `wire.Build` call and a return in it, and move the rest to a provider or to its caller.'
  if (stray) return [refusal(func.file, stray, `the injector ${func.name} holds more than its wire.Build call`, help)]
  if (!build.spread) return []
  return [refusal(func.file, build, `${func.name} spreads a list into wire.Build`, 'Make the list a `wire.NewSet`.')]
}

function argumentsOf(func: FuncObject): Entry[] {
  return func.type.params.map((param, index) => {
    const at = locationOf(param)
    const label = `the argument ${param.name === '' ? index + 1 : param.name} of ${func.name}`
    const provider = {
      id: `argument ${param.type.id}`,
      label,
      kind: 'argument' as const,
      gives: [keyOf(param.type)],
      needs: [],
      at,
    }
    return {
      item: { kind: 'source', construction: { kind: 'argument', index }, gives: [param.type], needs: [], provider },
      at,
    }
  })
}

function entryOf(func: FuncObject, at: Location, types: readonly Type[]): Registration {
  const [result] = func.type.results
  const needs = types.map((type) => ({ key: keyOf(type), at: result && locationOf(result) }))
  return {
    provider: {
      id: `injector ${func.file.pkg.path}.${func.name}`,
      label: func.name,
      kind: 'entry',
      gives: [],
      needs,
      at,
    },
    at,
  }
}
