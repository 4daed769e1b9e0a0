import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { check, runCli } from '../support/cli.js'
import { example } from '../support/projects.js'
import { git, repository, tempFolder, writeFiles } from '../support/repository.js'

const OUTPUT = 'cmd/api/wire_gen.go'
const STALE = example('wire')[OUTPUT] ?? ''
const FRESH = STALE.replace('NewService(db)', 'NewService(db, sender)')
const read = (folder: string) => fs.readFileSync(path.join(folder, OUTPUT), 'utf8')

test('it rewrites the stale file, touches nothing else, and then has nothing to do', async () => {
  const folder = repository(example('wire'))
  expect(await runCli(folder, ['fix'])).toEqual({ status: 0, stdout: '', stderr: `Wrote ${OUTPUT}.\n` })
  expect(read(folder)).toBe(FRESH)
  expect(git(folder, 'status', '--porcelain')).toBe(`M ${OUTPUT}`)
  expect((await check(folder)).roots).toMatchObject([{ status: 'ok' }])
  expect((await runCli(folder, ['fix'])).stderr).toContain('Nothing to fix')
})

test.for([STALE, null])('--dry-run writes nothing, and prints a patch that git applies (%#)', async (output) => {
  const folder = repository({ ...example('wire'), [OUTPUT]: output })
  const { stdout } = await runCli(folder, ['fix', '--dry-run'])
  expect(git(folder, 'status', '--porcelain')).toBe('')
  execFileSync('git', ['apply'], { cwd: folder, input: stdout })
  expect(read(folder)).toBe(FRESH)
})

test('it keeps line ends, and names the hand-made statement that it drops', async () => {
  const crlf = (text: string) => text.replaceAll('\n', '\r\n')
  const edited = STALE.replace('\tlimiter :=', '\tdb.SetMaxOpenConns(4)\n\tlimiter :=')
  const folder = repository({ ...example('wire'), [OUTPUT]: crlf(edited) })
  expect((await runCli(folder, ['fix'])).stderr).toContain('hand-made statement: db.SetMaxOpenConns(4)')
  expect(read(folder)).toBe(crlf(FRESH))
})

test('it refuses wiring that has an error', async () => {
  const files = example('wire')
  const folder = repository({
    ...files,
    'cmd/api/wire.go': files['cmd/api/wire.go']?.replace('config.Load,', '') ?? '',
  })
  const { status, stderr } = await runCli(folder, ['fix'])
  expect(status).toBe(1)
  expect(stderr).toContain('store.Open needs config.Config')
  expect(git(folder, 'status', '--porcelain')).toBe('')
})

test('it does not write through a link', async () => {
  const outside = writeFiles(tempFolder(), { [OUTPUT]: STALE })
  const folder = repository({ ...example('wire'), [OUTPUT]: null })
  fs.symlinkSync(path.join(outside, OUTPUT), path.join(folder, OUTPUT))
  await runCli(folder, ['fix'])
  expect(read(outside)).toBe(STALE)
  expect(fs.lstatSync(path.join(folder, OUTPUT)).isSymbolicLink()).toBe(true)
})

test("given an injector's own file, it rewrites the output beside it", async () => {
  const folder = repository(example('wire'))
  expect((await runCli(folder, ['fix', 'internal'])).stderr).toContain('found no Wire injector')
  expect(read(folder)).toBe(STALE)
  await runCli(folder, ['fix', 'cmd/api/wire.go'])
  expect(read(folder)).toBe(FRESH)
})
