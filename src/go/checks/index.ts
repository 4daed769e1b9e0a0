/*
 * The anti-pattern and design checks for Go. `src/typescript/checks` has the same shape.
 *
 * Purpose. The framework adapters describe what is inside a dependency graph. These checks describe the code around
 * it: which functions reach a service through a global, take the container, or build what they should be given. They
 * produce plain facts (`model/usage.ts`), which the rules of the same names turn into findings. They need no framework,
 * so they also work on an application that is wired by hand.
 *
 * Method. Nothing is interpreted here. The checks read declarations, types and references:
 *
 *  1. `context.ts` gathers what every check needs: what the graphs provide (`graphs.ts`), which types are containers
 *     (`container-types.ts`) and services (`services.ts`), where graphs are built (`builds.ts`), and from that which
 *     code is the composition root (`composition-root.ts`, `code/commands.ts`).
 *  2. Each rule has a file or folder of its name. It starts from a few declarations, such as the package variables
 *     whose type is a service, and follows their references outwards.
 *  3. A reference is found in the text first, and only the function around a match is parsed and type-checked.
 *     Most function bodies are never parsed, and a list of facts is worked out only if its rule is on.
 *
 * Example.
 *
 *     package store
 *     var db *sql.DB
 *     func Open(dsn string) { db, _ = sql.Open("pgx", dsn) }
 *     func DB() *sql.DB     { return db }
 *
 *     package orders
 *     func Cancel(id int) { store.DB().Exec("DELETE FROM orders WHERE id = $1", id) }
 *
 * `*sql.DB` is in the catalogue of connections, so `db` is a service in a global. It has two references. `Open` assigns
 * it, which is set-up and not a use. `DB` only returns it, so `DB` is an accessor, and its callers are the users.
 * `Cancel` calls `DB` and is outside the composition root. The result is one `GlobalUse`: `orders.Cancel` uses
 * `store.db` through `store.DB`.
 *
 * Limits. Third-party source is never read, so that the verdict is the same on every machine: a library's type is
 * judged by its import path and name (`catalog/`). Calls through interfaces and function values are not followed, and
 * an accessor is followed for one hop. Where types do not decide, the checks fall back on names (`src/heuristics`).
 */
import type { GoProgram } from '../frontend/packages/model.js'
import type { AnalysisOptions } from '../../model/analysis.js'
import { uniqueBy } from '../../util/collections.js'
import { once } from '../../util/once.js'
import type { Usage } from '../../model/usage.js'
import type { Wiring } from '../../model/wiring.js'
import { findDroppedResults } from './ignored-wiring-error/index.js'
import { handWiredGraphs, handWiredProviders, rootCalls } from './hand-wiring.js'
import { findInitConstructions } from './init-wiring.js'
import { findOwnConnections } from './hidden-dependency/own-connections.js'
import { findOwnServices } from './hidden-dependency/own-services.js'
import { findGraphRebuilds } from './rebuilt-graph.js'
import { findLocatorCalls } from './service-locator.js'
import { findServiceGlobals } from './global-dependency/service-globals.js'
import { findGlobalUses } from './global-dependency/index.js'
import { findContainerArguments } from './container-argument/index.js'
import { createCheckContext } from './context.js'

interface GoUsageInput {
  readonly program: GoProgram
  readonly options: AnalysisOptions
  readonly wirings: readonly Wiring[]
}

type Readers = { readonly [List in keyof Usage]: () => Usage[List] }

/**
 * How the Go code outside the graphs treats services and containers, in each build that is checked. A list is worked
 * out only when it is read. Needs no third-party source, and asks for none.
 */
export function readGoUsage({ program, options, wirings }: GoUsageInput): Usage {
  const programs = new Set([program, ...options.tagSets.map((tags) => program.workspace.view({ tags }))])
  const builds = [...programs].map((view) => readersFor(view, options, wirings))
  const gather = <Fact>(reader: (readers: Readers) => () => readonly Fact[]): Fact[] =>
    uniqueBy(
      builds.flatMap((readers) => reader(readers)()),
      (fact) => JSON.stringify(fact),
    )
  // prettier-ignore
  return {
    get globalUses() { return gather((it) => it.globalUses) },
    get containerArguments() { return gather((it) => it.containerArguments) },
    get locatorCalls() { return gather((it) => it.locatorCalls) },
    get initConstructions() { return gather((it) => it.initConstructions) },
    get hiddenConstructions() { return gather((it) => it.hiddenConstructions) },
    get graphRebuilds() { return gather((it) => it.graphRebuilds) },
    get droppedResults() { return gather((it) => it.droppedResults) },
    get handWired() { return gather((it) => it.handWired) },
  }
}

function readersFor(program: GoProgram, options: AnalysisOptions, wirings: readonly Wiring[]): Readers {
  const context = once(() => createCheckContext(program, options, wirings))
  const globals = once(() => findServiceGlobals(context()))
  const calls = once(() => rootCalls(context()))
  return {
    globalUses: once(() => findGlobalUses(globals(), context())),
    containerArguments: once(() => findContainerArguments(context())),
    locatorCalls: once(() => findLocatorCalls(context())),
    initConstructions: once(() => findInitConstructions(globals(), context())),
    hiddenConstructions: once(() =>
      uniqueBy(
        [...findOwnConnections(context()), ...findOwnServices(handWiredGraphs(calls(), context()), context())],
        ({ at, user, callee }) => `${at.file} ${user} ${callee}`,
      ),
    ),
    graphRebuilds: once(() => findGraphRebuilds(context())),
    droppedResults: once(() => findDroppedResults(context())),
    handWired: once(() => handWiredProviders(calls(), context())),
  }
}
