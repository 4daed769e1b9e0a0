import { describe, expect, test } from 'vitest'
import { brief, check } from '../support/cli.js'
import { GO_MOD } from '../support/projects.js'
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

test('breaks that the message has no room for are listed with it', async () => {
  const many = Object.fromEntries([1, 2, 3, 4, 5, 6].map((size) => [`New${size}`, `() [${size}]A`]))
  const { findings } = await change(BEFORE, {}, { 'lib/lib.go': library({ ...BEFORE, ...many }) })
  expect(findings).toMatchObject([{ related: [{ message: 'it also no longer gives [6]lib.A' }] }])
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

test.for(['[]C', 'map[string]*C', 'func(Key) C'])('a new output %s is as new as its newest part', async (type) => {
  const declared = { 'lib/c.go': 'package lib\n\ntype C struct{}\n' }
  const providers = { ...BEFORE, NewC: `() ${type}` }
  expect(brief(await change(providers, declared))).toEqual([])
  expect(brief(await change(providers, {}, declared))).toEqual(['breaking-provider-set/error lib/lib.go:5'])
})

test('an unexported type is an output only while another set needs it', async () => {
  const base = {
    'lib/lib.go': library({ ...BEFORE, NewPool: '() *pool' }),
    'lib/pool.go': 'package lib\n\ntype pool struct{}\n',
  }
  const other = `package lib
import "github.com/google/wire"
var Other = wire.NewSet(NewName)
func NewName(*pool) string { return "" }
`
  expect(brief(await change(BEFORE, {}, base))).toEqual([])
  expect((await change(BEFORE, {}, { ...base, 'lib/other.go': other })).findings).toMatchObject([
    { message: 'lib.Set no longer gives *lib.pool' },
  ])
})

test('a type may move to another package if an alias stays', async () => {
  const moved = (declaration: string, result = '*B') => ({
    'core/core.go': 'package core\n\ntype B struct{}\n',
    'lib/lib.go': library({ ...BEFORE, NewB: `() ${result}` })
      .replace('type B struct{}', declaration)
      .replace('import', 'import "example.com/lib/core"\nimport'),
  })
  expect(brief(await change(BEFORE, moved('type B = core.B')))).toEqual([])
  const lost = moved('', '*core.B')
  expect((await change(BEFORE, lost)).findings).toMatchObject([{ message: 'lib.Set no longer gives *lib.B' }])
})

test('an fx provider may start to return an error', async () => {
  const module = (result: string) =>
    library({ NewA: `() ${result}` })
      .replace('github.com/google/wire', 'go.uber.org/fx')
      .replace('wire.NewSet', 'fx.Provide')
  const base = { 'go.mod': GO_MOD, 'lib/lib.go': module('*A') }
  expect(brief(await change({}, { 'lib/lib.go': module('(*A, error)') }, base))).toEqual([])
  expect(brief(await change({}, { 'lib/lib.go': module('A') }, base))).toEqual([
    'breaking-provider-set/error lib/lib.go:5',
  ])
})

describe('a published Nest module', () => {
  const service = `import { Inject, Injectable } from '@nestjs/common'
export const KEY = Symbol('key')
@Injectable() export class Mailer { constructor(@Inject(KEY) key: string) {} }
`
  const module = (from: string, decorator = '') => `import { Global, Module } from '@nestjs/common'
import { Mailer } from './${from}'
${decorator} @Module({ providers: [Mailer], exports: [Mailer] }) export class MailModule {}
`
  const base = {
    'package.json': '{ "name": "mail", "version": "1.0.0", "main": "index.ts" }',
    'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true } }',
    'index.ts': module('mailer'),
    'mailer.ts': service,
  }
  const messages = async (before: Files, after: Files) =>
    (await check(repository({ ...base, ...before }, after), ['--base', 'HEAD~1'])).findings.map((one) => one.message)

  test('may move its classes and tokens to other files', async () => {
    expect(await messages({}, { 'index.ts': module('a/b'), 'mailer.ts': null, 'a/b.ts': service })).toEqual([])
  })

  test('may not trade a class for its namesake', async () => {
    expect(await messages({ 'other.ts': service }, { 'index.ts': module('other') })).toEqual([
      'MailModule no longer gives Mailer, but another type of that name',
    ])
  })

  test('is not gone because the index above it does not parse', async () => {
    const nested = { 'index.ts': "export * from './mail/module'", 'mail/module.ts': module('../mailer') }
    expect(await messages(nested, { 'index.ts': "export {{ from './mail/module'" })).toEqual([
      expect.stringContaining('index.ts could not be read'),
    ])
    expect(await messages(nested, { 'index.ts': 'export {}' })).toEqual(['MailModule is gone'])
  })

  test('may not stop being global', async () => {
    const global = { 'index.ts': module('mailer', '@Global()') }
    expect(await messages(global, base)).toEqual(['MailModule is no longer global'])
    expect(await messages({}, global)).toEqual([])
  })
})

test('a set is not gone because its go.mod cannot be read', async () => {
  expect(brief(await change(BEFORE, { 'go.mod': 'module (\n' }))).toEqual(['unreadable-file/warning go.mod:1'])
})
