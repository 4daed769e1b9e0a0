import type { GoProgram } from '../../go/packages/model.js'
import type { AnalysisOptions } from '../../wiring/analysis.js'
import { uniqueBy } from '../../wiring/collections.js'
import type { Usage } from '../../wiring/usage.js'
import type { Wiring } from '../../wiring/wiring.js'
import { findDroppedResults } from './design/dropped-results.js'
import { asProvider, handWiredConstructors, rootCalls } from './design/hand-wiring.js'

import { findInitConstructions } from './design/init-wiring.js'
import { findOwnConnections } from './design/own-connections.js'
import { findOwnServices } from './design/own-services.js'
import { findGraphRebuilds } from './design/rebuilt-graphs.js'
import { findLocatorCalls } from './design/service-locators.js'
import { findServiceGlobals } from './globals/service-globals.js'
import { findGlobalUses } from './globals/uses.js'
import { findContainerHolders } from './holders/holders.js'
import { surveyOf } from './survey.js'

interface GoUsageInput {
  readonly program: GoProgram
  readonly options: AnalysisOptions
  readonly wirings: readonly Wiring[]
}

/** How the Go code outside the graphs treats services and containers. Needs no third-party source, and asks for none. */
export function readGoUsage({ program, options, wirings }: GoUsageInput): Usage {
  const survey = surveyOf(program, options, wirings)
  const globals = findServiceGlobals(survey)
  const calls = rootCalls(survey)
  const handWired = handWiredConstructors(calls, survey)
  return {
    globalUses: findGlobalUses(globals, survey),
    containerHolders: findContainerHolders(survey),
    locatorCalls: findLocatorCalls(survey),
    initConstructions: findInitConstructions(globals, survey),
    hiddenConstructions: uniqueBy(
      [...findOwnConnections(survey), ...findOwnServices(handWired, survey)],
      ({ at, user, callee }) => `${at.file} ${user} ${callee}`,
    ),
    graphRebuilds: findGraphRebuilds(survey),
    droppedResults: findDroppedResults(calls, survey),
    handWired: handWired.map(asProvider),
  }
}
