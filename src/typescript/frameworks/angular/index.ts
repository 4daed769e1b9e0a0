/**
 * The Angular adapter finds the `NullInjectorError` that an application would throw when a user opens one of its routes
 * or dialogs. It produces one root for each call that starts an application, and one provider set for each module or
 * `provideX` function that a package publishes.
 *
 * Method
 *
 * Angular's injectors are lazy and form a tree, so one class can work in one place and fail in another. The adapter
 * therefore simulates the application's start, and visits every place:
 *
 * 1. Evaluate the root's providers, with its modules flattened (bootstraps.ts, provider-lists.ts, modules.ts). The
 *    source of npm packages is not read. Tables (libraries/) say what their modules give, and which tokens provide
 *    themselves.
 * 2. Render the root component, and what its template uses (views.ts). Open each route, with the injectors that it
 *    adds, its guards and its component (routes.ts). Open the dialogs that all this code names (dynamic-views.ts).
 * 3. For each thing that is built, read its needs by interpreting its constructor or factory (needs.ts), and look each
 *    one up from the injector that holds it (look-up.ts). What answers is built in turn (instances.ts).
 * 4. Convert the instances to the shared model (graph.ts), whose solver reports what is missing or cyclic.
 *
 * An error needs two proofs: that the asker is built, and that the token is absent from all that the asker could see.
 * So each instance carries a `Certainty` that it is built, and each look-up searches every injector that could be above
 * the asker at run time, even if that is more than really are (injector.ts).
 *
 * Example
 *
 *     { path: 'loans', providers: [Shelf], component: Loans },
 *     { path: 'returns', component: Returns },
 *
 * The first route adds an injector below the root, and Loans finds Shelf there. Returns is built under the root alone,
 * so if it injects Shelf the token is missing, and the finding says that only the route /loans provides it.
 *
 * Limits
 *
 * A list that cannot be evaluated, or a package's module with no table, is a gap in its injector (gaps.ts). A component
 * whose injector is chosen at run time may see any provider that the repository names (mentions.ts).
 */
import { purposeOf } from '../../../heuristics/file-purpose.js'
import type { Root } from '../../../model/graph.js'
import { locate } from '../../frontend/project.js'
import type { TypeScriptAdapter } from '../adapter.js'
import { Application } from './application.js'
import { type Bootstrap, findBootstraps } from './bootstraps.js'
import { containerArgumentsOf } from './container-arguments.js'
import { DynamicViews, type MadeLookUp } from './dynamic-views.js'
import { graphOf, metNeedsOf } from './graph.js'
import { Certainty } from './instances.js'
import { unusedInterceptors } from './interceptors.js'
import { createReaders, type Readers } from './readers.js'
import { Routes } from './routes.js'
import { readSets } from './sets.js'
import { Views } from './views.js'

export const angularAdapter: TypeScriptAdapter = {
  read(context) {
    const readers = createReaders(context)
    const started = findBootstraps(readers).map((bootstrap) => ({ bootstrap, ...start(readers, bootstrap) }))
    const applications = started.map(({ application }) => application)
    const metNeeds = metNeedsOf(applications)
    const roots = started.map(({ bootstrap: { name, site }, application }): Root => ({
      ...graphOf(application, metNeeds),
      name,
      at: locate(site),
      unit: context.project.packageOf(site.module.path).name,
      purpose: purposeOf(site.module.path),
    }))
    const containerArguments = containerArgumentsOf(
      readers,
      started.flatMap(({ lookUps }) => lookUps),
      applications.flatMap(({ instances }) => instances.all),
    )
    return { roots, sets: readSets(readers, context.options, roots), containerArguments }
  },
}

function start(readers: Readers, bootstrap: Bootstrap): { application: Application; lookUps: readonly MadeLookUp[] } {
  const application = new Application(readers, bootstrap)
  const { root } = application
  const cause = {
    certainty: Certainty.Sure,
    subject: bootstrap.isServer ? 'starting on the server' : 'start-up',
    site: bootstrap.site,
  }
  application.initialise(root, cause)

  const views = new Views(application)
  const outlets = bootstrap.shells.flatMap((shell) => views.create(shell, root, root, cause))
  new Routes(application, views).openAll(bootstrap.shells[0], outlets)

  const dynamic = new DynamicViews(application, views, bootstrap.isServer ? Certainty.Guarded : Certainty.Sure)
  dynamic.followEntry(bootstrap.site, cause)
  dynamic.followAll()
  views.renderUnused()
  dynamic.followAll()

  application.addUnreached()
  application.problems.push(...unusedInterceptors(application))
  return { application, lookUps: dynamic.lookUps }
}
