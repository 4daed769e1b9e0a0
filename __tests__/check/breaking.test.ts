import { expect, test } from 'vitest'
import { brief, check } from '../support/cli.js'
import { type Files, repository } from '../support/repository.js'

const goMod = (name: string) => `module ${name}\n\ngo 1.24\n\nrequire github.com/google/wire v0.7.0\n`
const library = (providers: Record<string, string>) => `package lib

import "github.com/google/wire"

var Set = wire.NewSet(${Object.keys(providers).join(', ')})

type A struct{}
type B struct{}
type Key string

${Object.entries(providers)
  .map(([name, signature]) => `func ${name}${signature} { panic(0) }`)
  .join('\n')}
`
const BEFORE = { NewA: '(Key) *A', NewB: '() *B' }

function change(providers: Record<string, string>, head: Files = {}, base: Files = {}) {
  const before = { 'go.mod': goMod('example.com/lib'), 'lib/lib.go': library(BEFORE), ...base }
  return check(repository(before, { 'lib/lib.go': library(providers), ...head }), ['--base', 'HEAD~1'])
}

test.for([
  [{ ...BEFORE, NewB: '(Key) *B' }, 'lib.Set now needs lib.Key to give *lib.B'],
  [{ ...BEFORE, NewB: '(*A) *B' }, 'lib.Set now needs lib.Key to give *lib.B'],
  [
    { ...BEFORE, NewB: '() (*B, error)' },
    'lib.Set now needs an injector that returns an error (lib.NewB) to give *lib.B',
  ],
  [{ NewA: '(Key) *A', newB: '() *B' }, 'lib.Set now needs a provider that is not exported (lib.newB) to give *lib.B'],
  [
    { NewA: '(Key) *A', NewB: '() B' },
    'lib.Set no longer gives *lib.B; now gives lib.B, which its users may provide too',
  ],
] as const)('outputs are compared one by one: %j', async ([providers, message]) => {
  expect((await change(providers)).findings).toMatchObject([{ severity: 'error', line: 5, message }])
})

test('nothing is breaking in a new major version', async () => {
  expect(brief(await change({ NewA: '(Key) *A' }, { 'go.mod': goMod('example.com/lib/v2') }))).toEqual([])
})

test('the config says which sets are public', async () => {
  const config = { '.di-check.yml': 'public: [other]' }
  expect(brief(await change({ NewA: '(Key) *A' }, config))).toEqual(['breaking-provider-set/notice lib/lib.go:5'])
})

test('a set is not gone because its file does not parse', async () => {
  const { findings } = await change(BEFORE, { 'lib/lib.go': 'package lib\n\nvar Set = (' })
  expect(findings.map(({ rule }) => rule)).toEqual(['unreadable-file'])
})
