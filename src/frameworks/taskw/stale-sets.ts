import type { Wiring } from '../../wiring/wiring.js'

export interface TaskwWiring extends Wiring {
  readonly staleSetFiles?: readonly string[]
}

/** The files of the Taskw sets that are stale or absent. Wire's errors that follow from them are not reported. */
export function staleTaskwSets(wirings: readonly TaskwWiring[]): ReadonlySet<string> {
  return new Set(wirings.flatMap(({ staleSetFiles = [] }) => staleSetFiles))
}
