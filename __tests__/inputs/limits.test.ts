import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { brief, check, runCli } from '../support/cli.js'
import { example, EXAMPLE_FINDINGS, fxApp, GO_MOD, usingGlobal, WITH_GLOBAL } from '../support/projects.js'
import { commit, repository, tempFolder, writeFiles } from '../support/repository.js'

const SMALL_HEAP = { nodeArgs: ['--max-old-space-size=512'] }
const NESTED = '('.repeat(200_000)
const rulesOf = ({ findings }: { findings: { rule: string }[] }) => findings.map(({ rule }) => rule)

describe('past a limit, under a 512 MB heap', () => {
  test('a 200 MB file is unreadable, and the rest is checked', async () => {
    const folder = writeFiles(repository(example('wire')), {
      'zz/huge.go': Buffer.alloc(200 * 2 ** 20, 'package zz\n'),
    })
    const report = await check(folder, [], SMALL_HEAP)
    expect(brief(report)).toEqual([...EXAMPLE_FINDINGS, 'unreadable-file/warning zz/huge.go:1'])
    expect(report.findings.at(-1)?.message).toContain('200 MB are past the limit of 16 MB')
  })

  test('a file past the limit at the base does not stop the check', async () => {
    const folder = repository(
      { ...WITH_GLOBAL, 'a/a.go': Buffer.alloc(17 * 2 ** 20, ' ') },
      { 'a/a.go': 'package a\n' },
    )
    expect(await check(folder, ['--base', 'HEAD~1'], SMALL_HEAP)).toMatchObject({ status: 0, findings: [] })
  })

  test.for([
    ['a Go value', 'a.go', `package a\n\nvar x = ${NESTED}1${')'.repeat(200_000)}\n`],
    ['a Go type', 'a.go', `package a\n\ntype T ${'[]'.repeat(200_000)}int\n`],
    ['TypeScript', 'a.ts', `import { Module } from '@nestjs/common'\n@Module({ imports: ${'['.repeat(200_000)}`],
  ] as const)('200,000 nested brackets in %s are unreadable', async ([, name, text]) => {
    const folder = repository({
      'go.mod': GO_MOD,
      [name]: name === 'a.ts' ? `${text}\nNestFactory.create(A) // '@nestjs/core'` : text,
    })
    expect(rulesOf(await check(folder, [], SMALL_HEAP))).toEqual(['unreadable-file'])
  })

  test('wiring code that never ends is unverified', async () => {
    const main = `package main

import "go.uber.org/fx"

func options() fx.Option { return fx.Options(options(), options()) }

func main() { fx.New(options(), fx.Invoke(func(int) {})).Run() }
`
    expect(rulesOf(await check(repository({ 'go.mod': GO_MOD, 'main.go': main }), [], SMALL_HEAP))).toEqual([
      'unverified',
    ])
  })
})

describe('a chain of 20,000 providers', () => {
  const LENGTH = 20_000
  const chain = (last: string[]) =>
    fxApp(
      Object.fromEntries(Array.from({ length: LENGTH }, (_, i) => [`S${i}`, i + 1 < LENGTH ? [`S${i + 1}`] : last])),
    )

  test('is measured', async () => {
    const { findings } = await check(repository({ ...chain([]), '.di-check.yml': 'preset: strict' }), [], SMALL_HEAP)
    expect(findings).toMatchObject([{ rule: 'deep-chain', message: expect.stringContaining(`chain of ${LENGTH}`) }])
  })

  test('that closes is one cycle', async () => {
    expect(rulesOf(await check(repository(chain(['S0'])), [], SMALL_HEAP))).toEqual(['dependency-cycle'])
  })
})

test('alias, embedding, import and link loops end', async () => {
  const folder = repository({
    ...WITH_GLOBAL,
    'a/a.go':
      'package a\n\nimport "example.com/app/b"\n\ntype A = b.B\ntype E struct{ *E; b.F }\nvar X A\nvar Y E\nfunc F() { X.Do(); Y.Do() }\n',
    'b/b.go': 'package b\n\nimport "example.com/app/a"\n\ntype B = a.A\ntype F struct{ a.E }\n',
    'c/c.go': usingGlobal('c', 'C'),
  })
  fs.symlinkSync('.', path.join(folder, 'c/again'))
  fs.symlinkSync('loop.go', path.join(folder, 'a/loop.go'))
  commit(folder)
  const report = await check(folder, ['--base', 'HEAD'])
  expect(brief(report)).toEqual(['unreadable-file/warning a/loop.go:1', 'global-dependency/error c/c.go:5'])
})

describe('nothing outside the tree is printed', () => {
  const SECRET = 'hunter2'
  const outside = () =>
    writeFiles(tempFolder(), { 'secret.go': `package ${SECRET} ${SECRET}`, 'secret.yml': `${SECRET}: 1` })

  test.for([
    ['a source file', 'a/a.go', 'secret.go', 0],
    ['a folder', 'a', '.', 0],
    ['the config', '.di-check.yml', 'secret.yml', 2],
  ] as const)('through a link in place of %s', async ([, link, target, exit]) => {
    const folder = repository(WITH_GLOBAL)
    fs.mkdirSync(path.dirname(path.join(folder, link)), { recursive: true })
    fs.symlinkSync(path.join(outside(), target), path.join(folder, link))
    commit(folder)
    const { status, stdout, stderr } = await runCli(folder, ['--base', 'HEAD', '--all'])
    expect(status).toBe(exit)
    expect(stdout + stderr).not.toContain(SECRET)
  })

  test("through a link to git's own files", async () => {
    const folder = writeFiles(repository(WITH_GLOBAL), { '.git/token': SECRET })
    fs.symlinkSync('.git/token', path.join(folder, 'a.go'))
    const { stdout } = await runCli(folder)
    expect(stdout).toContain('leaves the checked tree')
    expect(stdout).not.toContain(SECRET)
  })

  test('through a replace', async () => {
    const other = writeFiles(tempFolder(), {
      'go.mod': 'module example.net/lib\n',
      'lib.go': `package lib\n\ntype T struct{}\ntype ${SECRET} int\nfunc New(${SECRET}) *T { return nil }\n`,
    })
    const folder = repository({
      'go.mod': `${GO_MOD}require example.net/lib v1.0.0\nreplace example.net/lib => ../${path.basename(other)}\n`,
      'main.go':
        'package main\n\nimport (\n"example.net/lib"\n"go.uber.org/fx"\n)\n\nfunc main() { fx.New(fx.Provide(lib.New), fx.Invoke(func(*lib.T) {})) }\n',
    })
    const report = await check(folder)
    expect(rulesOf(report)).toEqual(['unverified'])
    expect(JSON.stringify(report)).not.toContain(SECRET)
  })
})
