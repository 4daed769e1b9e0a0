import { expect, test } from 'vitest'
import {
  addedSince,
  ALWAYS,
  conjoin,
  extend,
  type Decision,
  type PathCondition,
} from '../../src/go/interpreter/conditions.js'

const DECISIONS = Array.from({ length: 10 }, (_, id): Decision => ({ id, kind: 'branch' }))

/** `'3 !1'` is the path on which decision 3 is true, and then decision 1 is false. */
function path(text: string, start: PathCondition = ALWAYS): PathCondition {
  return text
    .split(' ')
    .reduce((outer, word) => extend(outer, DECISIONS[Number(word.at(-1))] as Decision, !word.startsWith('!')), start)
}

function shown(condition: PathCondition | undefined): string | undefined {
  return condition?.steps.map(({ decision, outcome }) => `${outcome ? '' : '!'}${decision.id}`).join(' ')
}

test('a path knows its decisions in whatever order they were made', () => {
  const taken = path('5 !1 7 !3')
  expect(DECISIONS.slice(0, 8).map((decision) => taken.get(decision))).toEqual([
    undefined,
    false,
    undefined,
    false,
    undefined,
    true,
    undefined,
    true,
  ])
})

test('a decision that is taken again keeps its place', () => {
  expect(shown(path('5 1 7 !1'))).toBe('5 !1 7')
})

test.for([
  ['share their beginning', (start: PathCondition) => start],
  ['only begin alike', () => path('2 !4')],
] as const)('paths that %s are joined and told apart', ([, beginning]) => {
  const start = path('2 !4')
  const [one, other] = [path('6 1', start), path('!8 1 0', beginning(start))]
  expect(shown(conjoin(one, other))).toBe('2 !4 6 1 !8 0')
  expect(shown(addedSince(other, one))).toBe('!8 0')
  expect(shown(addedSince(start, other))).toBe('')
  expect(conjoin(one, path('!6', other))).toBeUndefined()
})
