import type { Rule } from './rule.js'
import { constructorsOf } from './shared/graphs.js'

export const tooManyDependencies: Rule = {
  id: 'too-many-dependencies',
  defaultSeverity: 'off',
  defaultMax: 10,
  summary: 'A constructor takes more dependencies than the limit.',
  why: 'A service that needs that much usually has more than one job.',
  check: (input, { max }) =>
    constructorsOf(input).flatMap(({ at, label, needs }) =>
      at && needs.length > max
        ? {
            at,
            message: `${label} has ${needs.length} dependencies, past the limit of ${max}`,
            help: 'Split it by what it does, or gather dependencies that are used together into a service of their own.',
            identity: [label],
          }
        : [],
    ),
}
