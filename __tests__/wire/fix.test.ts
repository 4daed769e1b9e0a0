import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { brief, check, runCli } from '../support/cli.js'
import { tempFolder, writeFiles } from '../support/repository.js'
import { filesOf, outputsOf } from './support.js'

const read = (folder: string, file: string) => fs.readFileSync(path.join(folder, file), 'utf8')
const fromPackageClause = (text = '') => text.slice(text.indexOf('\npackage '))

test("it writes an absent file with Wire's bytes", async () => {
  const files = filesOf('fresh-all-that-wire-writes')
  const folder = writeFiles(tempFolder(), { ...files, 'app/wire_gen.go': null })
  expect((await runCli(folder, ['fix'])).status).toBe(0)
  expect(read(folder, 'app/wire_gen.go')).toBe(files['app/wire_gen.go'])
})

test.for([
  'fresh-embedded-interfaces-and-promoted-methods',
  'fresh-skipped-struct-fields',
  'fresh-third-party-types-without-source',
  'fresh-type-aliases',
  'fresh-vendored-provider-set',
  'fresh-wire-aliased-and-dot-imported',
])('it writes the code of %s again', async (name) => {
  const files = filesOf(name)
  const [output = ''] = outputsOf(files)
  const folder = writeFiles(tempFolder(), { ...files, [output]: null })
  await runCli(folder, ['fix'])
  expect(fromPackageClause(read(folder, output))).toBe(fromPackageClause(files[output]))
})

test.for(['stale-one-of-two-tagged-outputs', 'stale-test-injector', 'stale-value-no-longer-shared'])(
  'it mends %s under the same name and header',
  async (name) => {
    const files = filesOf(name)
    const folder = writeFiles(tempFolder(), files)
    await runCli(folder, ['fix'])
    expect(brief(await check(folder))).toEqual([])
    for (const output of outputsOf(files))
      expect(read(folder, output).split('\npackage ')[0]).toBe(files[output]?.split('\npackage ')[0])
  },
)

test("a new file's go:generate line names the fork and the tags", async () => {
  const files = filesOf('fresh-tags-given-for-another-package')
  const injector = files['wire.go']?.replace('google/wire', 'goforj/wire') ?? ''
  const folder = writeFiles(tempFolder(), { ...files, '.di-check.yml': null, 'wire.go': injector, 'wire_gen.go': null })
  await runCli(folder, ['fix'])
  expect(read(folder, 'wire_gen.go')).toContain(
    '//go:generate go run -mod=mod github.com/goforj/wire/cmd/wire gen -tags "stone"\n',
  )
})

test('it deletes an orphaned file', async () => {
  const folder = writeFiles(tempFolder(), filesOf('stale-output-orphaned'))
  await runCli(folder, ['fix'])
  expect(fs.readdirSync(folder)).toEqual(['go.mod', 'mill.go'])
})

test('it changes nothing while a provider is unread', async () => {
  const files = filesOf('stale-local-provider-beside-unknown-provider')
  const folder = writeFiles(tempFolder(), files)
  const { status, stderr } = await runCli(folder, ['fix'])
  expect(stderr).toContain('initBoard is partly unknown: the source of example.net/tides is not here')
  expect(status).toBe(1)
  expect(read(folder, 'cmd/ferry/wire_gen.go')).toBe(files['cmd/ferry/wire_gen.go'])
})

test('it reads providers from the module cache', async () => {
  const cache = writeFiles(tempFolder(), {
    'example.net/tides@v1.3.0/go.mod': 'module example.net/tides\n',
    'example.net/tides@v1.3.0/tides.go':
      'package tides\n\ntype Almanac struct{}\n\nfunc NewAlmanac() *Almanac { return nil }\n',
  })
  const folder = writeFiles(tempFolder(), filesOf('stale-local-provider-beside-unknown-provider'))
  await runCli(folder, ['fix'], { env: { GOMODCACHE: cache } })
  const output = 'cmd/ferry/wire_gen.go'
  expect(read(folder, output)).toBe(filesOf('fresh-third-party-provider-without-source')[output])
})

test('it spells out the name of a package that it had to guess', async () => {
  const folder = writeFiles(tempFolder(), {
    ...filesOf('stale-output-orphaned'),
    'wire_gen.go': null,
    'wire.go': `//go:build wireinject

package main

import (
	gusts "example.net/go-wind"
	"github.com/google/wire"
)

func pass(g *gusts.Gust) *gusts.Gust { panic(wire.Build()) }
`,
  })
  await runCli(folder, ['fix'])
  expect(read(folder, 'wire_gen.go')).toContain('\twind "example.net/go-wind"\n)')
})
