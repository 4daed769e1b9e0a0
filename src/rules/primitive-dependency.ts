import type { Rule } from './rule.js'
import { constructorsOf } from './shared/graphs.js'

export const primitiveDependency: Rule = {
  id: 'primitive-dependency',
  defaultSeverity: 'off',
  summary: 'A bare string, number or boolean is injected by type.',
  why: 'A graph can hold only one value of that type, and anything that asks for it gets that one, whatever it meant.',
  check: (input) =>
    constructorsOf(input).flatMap(({ label, needs }) =>
      needs.flatMap(({ key, at }) =>
        at && key.kind === 'primitive' && !key.collects && /^\w+$/.test(key.label)
          ? {
              at,
              message: `${label} has a bare ${key.label} injected by type`,
              help: 'Declare a named type for the value, or inject it by name.',
              identity: [label, key.label],
            }
          : [],
      ),
    ),
}
