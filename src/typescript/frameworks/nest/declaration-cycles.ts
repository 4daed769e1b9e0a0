import { uniqueBy } from '../../../util/collections.js'
import type { Dependency, Key, Provider } from '../../../model/graph.js'
import type { Problem } from '../../../model/problem.js'
import type { Edge } from '../../../model/resolution.js'
import { resolve } from '../../../solver/resolve.js'
import type { Member, ModuleDefinition, InjectionPoint } from './definition.js'

/**
 * Finds classes whose decorators name each other with no `forwardRef`. Whichever is declared first finds the next one
 * undefined, in any order of files. The solver already reports cycles of providers that have no `forwardRef` at all.
 * https://docs.nestjs.com/fundamentals/circular-dependency
 */
export function declarationCycles(modules: readonly ModuleDefinition[]): Problem[] {
  const classes = modules
    .flatMap(({ members }) => members)
    .filter(({ provider }) => provider.at && provider.needs.length > 0)
  const forward = new Set(
    classes.filter(({ provider }) => provider.needs.some((need) => need.deferred)).map(({ provider }) => provider.id),
  )
  const moduleCycles = cyclesOf(modules.map(asDeclaration))
  const classCycles = forward.size === 0 ? [] : cyclesOf(classes.map(earlyNeedsOf))
  return [
    ...moduleCycles.flatMap((cycle) =>
      problemOf(
        cycle,
        'imports',
        'Wrap these imports in `forwardRef(() => …)`, or move what the modules share into a module of its own.',
      ),
    ),
    ...classCycles
      .filter((cycle) => cycle.some(({ from }) => forward.has(from.provider.id)))
      .flatMap((cycle) =>
        problemOf(
          cycle,
          'needs',
          'Inject them with `@Inject(forwardRef(() => …))`, or remove one of these dependencies.',
        ),
      ),
  ]
}

/** A class exists by the time that its own decorators run, so a module may import itself. */
function asDeclaration({ key, at, imports }: ModuleDefinition): Provider {
  const needs = imports
    .filter((each) => each.isReadEarly && !each.conditional && each.module.key.id !== key.id)
    .map((each): Dependency => ({ key: each.module.key, at: each.at }))
  return { id: key.id, label: key.label, kind: 'class', gives: [key], needs, at }
}

function earlyNeedsOf({ provider }: Member): Provider {
  const key: Key = { id: provider.id, label: provider.label, kind: 'concrete' }
  const needs = provider.needs.filter(
    (need: InjectionPoint) => need.isReadEarly && need.whenMissing !== 'optional' && need.key.id !== key.id,
  )
  return { ...provider, kind: 'class', gives: [key], needs }
}

function cyclesOf(providers: readonly Provider[]): readonly (readonly Edge[])[] {
  return resolve({
    framework: 'nest',
    semantics: { builds: 'reached', duplicates: 'last', cycles: 'refused', unused: 'silent' },
    registrations: uniqueBy(providers, ({ id }) => id).map((provider) => ({ provider })),
    scopes: [],
    gaps: [],
    problems: [],
  }).cycles
}

function problemOf(cycle: readonly Edge[], verb: string, help: string): Problem[] {
  const labels = cycle.map(({ from }) => from.provider.label)
  const at = cycle[0]?.from.provider.at
  if (!at) return []
  const related = cycle.flatMap(({ from, dependency }) =>
    dependency.at ? [{ at: dependency.at, message: `${from.provider.label} ${verb} ${dependency.key.label}` }] : [],
  )
  const message = `${labels[0]} ${verb} itself with no forwardRef: ${[...labels, labels[0]].join(' → ')}`
  return [{ rule: 'dependency-cycle', at, message, help, related, identity: labels.toSorted() }]
}
