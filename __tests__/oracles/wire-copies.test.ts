import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { check, runCli } from '../support/cli.js'
import { writeFiles } from '../support/repository.js'
import { go, installWire, readIfThere } from './wire/real-wire.js'

const FEW = ['encoding/csv', 'go/scanner', 'text/tabwriter', 'image/png', 'mime/quotedprintable', 'compress/lzw']

/** Go's own packages, with an injector added to each file, give Wire and `fix` real code to copy. */
test("copies Go's own source as Wire does", async () => {
  const wire = installWire()
  const [theirs, ours] = [wire.newModule(), wire.newModule()]
  const format =
    '{{.ImportPath}}|{{.Dir}}|{{join .GoFiles " "}}|{{join .Imports " "}}{{if or .SFiles .CgoFiles .EmbedFiles}} internal{{end}}'
  const packages = go(theirs, ['list', '-f', format, ...(process.env.ORACLE_RUNS ? ['std'] : FEW)])
    .split('\n')
    .filter((line) => !/internal|vendor|unsafe/.test(line))
    .map((line) => line.split('|'))
    .map(([name = '', folder = '', files = '']) => ({
      name,
      texts: files.split(' ').map((file) => fs.readFileSync(path.join(folder, file), 'utf8')),
    }))
    // Wire drops type parameters from what it copies, or crashes on them.
    .filter(({ texts }) => !texts.some((text) => /^(?:func|type) \w+\[\w|\w\[[\w.*]+, /m.test(text)))
  for (const { name, texts } of packages) {
    const files = Object.fromEntries(texts.map((text, index) => [`${name}/f${index}.go`, withInjector(text, index)]))
    for (const folder of [theirs, ours]) writeFiles(folder, files)
  }

  expect(wire.run(theirs, 'gen')).toContain('wrote')
  await runCli(ours, ['fix'])

  expect(packages.length).toBeGreaterThanOrEqual(4)
  for (const { name } of packages) {
    expect.soft(readIfThere(ours, name, 'wire_gen.go'), name).toBe(readIfThere(theirs, name, 'wire_gen.go'))
  }
  const { findings } = await check(theirs)
  expect(
    findings.filter(({ rule }) => rule === 'stale-injector').map(({ file, message }) => `${file}: ${message}`),
  ).toEqual([])
})

function withInjector(text: string, index: number) {
  const body = text
    .replace(/^\/\/go:build .*$/m, '')
    .replace(/^package \w+.*$/m, '$&\n\nimport "github.com/google/wire"')
  return `//go:build wireinject\n\n${body}\nfunc inject${index}(n int) int { panic(wire.Build()) }\n`
}
