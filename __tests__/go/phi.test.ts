import { expect, test } from 'vitest'
import { ALWAYS, extend } from '../../src/go/interpreter/conditions.js'
import { overlay, simplifyPhi } from '../../src/go/interpreter/phi.js'
import { constant, listOf } from '../../src/go/interpreter/values.js'

test('a long slice that is stored under many decisions is not copied for each', () => {
  let guard = ALWAYS
  for (let id = 0; id < 100; id++) guard = extend(guard, { id, kind: 'branch' }, true)
  const long = listOf(Array.from({ length: 200 }, () => constant('item')))
  expect(simplifyPhi(overlay(listOf([]), guard, long), guard)).toBe(long)
})
