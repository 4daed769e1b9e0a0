import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { check, runCli } from '../support/cli.js'
import { tempFolder, writeFiles } from '../support/repository.js'
import { readIfThere, wireSource } from './wire/real-wire.js'

const WITHOUT_GO = { env: { PATH: '' } }

test("Wire's own test cases get its verdict and its bytes, with no Go on the PATH", async () => {
  const testdata = path.join(wireSource(), 'internal/wire/testdata')
  const names = fs.readdirSync(testdata)
  expect(names).toHaveLength(70)
  for (const name of names) {
    const folder = writeFiles(tempFolder(), { 'go.mod': 'module example.com\n' })
    fs.cpSync(path.join(testdata, name), folder, { recursive: true, filter: (file) => path.basename(file) !== 'want' })
    const pkg = readIfThere(folder, 'pkg')?.trim().replace('example.com/', '') ?? ''

    if (readIfThere(testdata, name, 'want/wire_errs.txt') !== undefined) {
      const { findings, roots } = await check(folder, [], WITHOUT_GO)
      const errors = findings.filter(({ severity }) => severity === 'error').map(({ rule }) => rule)
      expect.soft(errors, name).not.toEqual([])
      expect.soft(errors, name).not.toContain('stale-injector')
      expect
        .soft(
          roots.map(({ status }) => status),
          name,
        )
        .toContain('failed')
      continue
    }
    // `-header_file` has no counterpart in `fix`.
    const golden = readIfThere(testdata, name, 'want/wire_gen.go')?.slice(readIfThere(folder, 'header')?.length)
    expect.soft((await runCli(folder, ['fix'], WITHOUT_GO)).status, name).toBe(0)
    expect.soft(readIfThere(folder, pkg, 'wire_gen.go') ?? '', name).toBe(golden)
    const { status, roots } = await check(folder, [], WITHOUT_GO)
    expect.soft([status, roots.filter((root) => root.status !== 'ok')], name).toEqual([0, []])
  }
})
