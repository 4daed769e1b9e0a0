import { expect, test } from 'vitest'
import { check } from '../support/cli.js'
import { tempFolder, writeFiles } from '../support/repository.js'
import { filesOf } from './support.js'

/** Review comments are anchored on the first related place, so it must be the line that changed. */
test.for([
  ['stale-bind-retargeted', 'but it now comes from', 'wire.Bind('],
  ['stale-copied-helper-changed', 'has an old copy of provideWindow', 'func provideWindow'],
  ['stale-fields-of-changed', 'but it now comes from', '"Replica"'],
  ['stale-injector-added', 'initTill is absent from wire_gen.go', 'func initTill'],
  ['stale-interface-arguments-swapped', 'in another order', 'func New'],
  ['stale-interface-value-changed', 'but it now comes from', 'Down{}'],
  ['stale-local-provider-beside-unknown-provider', 'without the *sailing.Fleet that it now takes', 'func NewBoard'],
  ['stale-parameter-removed', 'with an argument that it no longer takes', 'func New'],
  ['stale-provider-gains-cleanup', 'does not collect the cleanup function', 'func NewSpool'],
  ['stale-same-named-package-imported', 'now comes from another rates.', 'rates.'],
  ['stale-struct-field-added', 'leaves the field Waitlist', 'Waitlist'],
  ['stale-test-injector', 'from DayRate, but it now comes from payroll.NightRate', 'wire.Build(NightRate'],
] as const)('%s names its cause', async ([name, words, causeText]) => {
  const files = filesOf(name)
  const { findings } = await check(writeFiles(tempFolder(), files))
  const stale = findings.filter(({ rule }) => rule === 'stale-injector')
  expect(stale.map(({ message }) => message)).toEqual([expect.stringContaining(words)])
  const { file = '', line = 0 } = stale[0]?.related[0] ?? {}
  expect(files[file]?.split('\n')[line - 1]).toContain(causeText)
})

test('an edited argument is one hand-made statement, and what follows it is none', async () => {
  const files = filesOf('fresh-binding-in-a-variable')
  const edited = files['wire_gen.go']?.replace('NewGrain()', 'NewGrain(1)') ?? ''
  const { findings } = await check(writeFiles(tempFolder(), { ...files, 'wire_gen.go': edited }))
  const said = findings.flatMap(({ message, related }) => [message, ...related.map((place) => place.message)])
  expect(said.filter((text) => text.includes('would not write'))).toEqual([
    'initMill has a statement that Wire would not write: grain := NewGrain(1)',
  ])
})
