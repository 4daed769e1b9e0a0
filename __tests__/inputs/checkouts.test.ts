import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { brief, check, runCli } from '../support/cli.js'
import { example, EXAMPLE_FINDINGS, usingGlobal, WITH_GLOBAL } from '../support/projects.js'
import { commit, git, repository, tempFolder, writeFiles } from '../support/repository.js'

const FILES = example('wire')
const mapFiles = (change: (text: string, name: string) => string) =>
  Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, change(text, name)]))

describe('the example gives the same findings', () => {
  test.for([
    ['with CRLF', (text: string) => text.replaceAll('\n', '\r\n')],
    ['with byte-order marks', (text: string) => `\uFEFF${text}`],
    ['with no last newline', (text: string) => text.trimEnd()],
    ['unformatted', (text: string) => text.replace(/^\t+/gm, '').replaceAll(', ', '  ,').replaceAll(' := ', ':=')],
    [
      'with non-ASCII names',
      (text: string) => text.replaceAll('Service', 'Dienst服务').replaceAll('Sender', 'Émetteur'),
    ],
  ] as const)('%s', async ([, change]) => {
    expect(brief(await check(repository(mapFiles(change))))).toEqual(EXAMPLE_FINDINGS)
  })

  test('under a path with spaces and non-ASCII letters, given with Windows separators', async () => {
    const files = Object.entries(FILES).map(([name, text]) => [`my apps/café/${name}`, text])
    const report = await check(repository(Object.fromEntries(files)), ['my apps\\café', '--base', 'HEAD'])
    expect(brief(report)).toEqual(EXAMPLE_FINDINGS.map((finding) => finding.replace(' ', ' my apps/café/')))
  })

  test('outside git, and with no git installed', async () => {
    expect(brief(await check(writeFiles(tempFolder(), FILES)))).toEqual(EXAMPLE_FINDINGS)
    expect(brief(await check(repository(FILES), [], { env: { PATH: '' } }))).toEqual(EXAMPLE_FINDINGS)
  })

  test('with no commit yet, where a base is refused', async () => {
    const folder = writeFiles(repository(), FILES)
    expect(brief(await check(folder))).toEqual(EXAMPLE_FINDINGS)
    expect((await runCli(folder, ['--base', 'main'])).stderr).toContain('has none yet')
  })

  test('in a linked work tree', async () => {
    const linked = path.join(tempFolder(), 'linked')
    git(repository(FILES), 'worktree', 'add', '-q', linked)
    expect(brief(await check(linked, ['--base', 'main']))).toEqual(EXAMPLE_FINDINGS)
  })

  test('in a shallow clone, which names its depth when it lacks the base', async () => {
    const clone = tempFolder()
    git(clone, 'clone', '-q', '--depth=1', pathToFileURL(repository(FILES, {})).href, '.')
    expect(brief(await check(clone))).toEqual(EXAMPLE_FINDINGS)
    expect(await runCli(clone, ['--base', 'HEAD~1'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('shallow'),
    })
  })

  test('with CRLF on disk and LF in git, none of them new', async () => {
    const clone = tempFolder()
    git(clone, 'clone', '-q', '-c', 'core.autocrlf=true', repository(FILES), '.')
    const report = await check(clone, ['--base', 'HEAD'])
    expect(brief(report)).toEqual(EXAMPLE_FINDINGS)
    expect(report.findings.filter((finding) => finding.new)).toEqual([])
  })
})

test('from a subfolder, paths are relative to the git root, or to that folder outside git', async () => {
  const from = async (root: string) => brief(await check(path.join(root, 'cmd')))
  expect(await from(repository(FILES))).toEqual(['stale-injector/error cmd/api/wire_gen.go:27'])
  expect(await from(writeFiles(tempFolder(), FILES))).toEqual(['stale-injector/error api/wire_gen.go:27'])
})

test('git-ignored files are not checked, in git or outside it', async () => {
  const files = {
    ...WITH_GLOBAL,
    '.gitignore': 'tmp/\n',
    'tmp/a.go': usingGlobal('tmp', 'A'),
    'b/b.go': usingGlobal('b', 'B'),
  }
  for (const folder of [repository(files), writeFiles(tempFolder(), files)]) {
    expect(brief(await check(folder))).toEqual(['global-dependency/error b/b.go:5'])
  }
})

describe('a package that is not checked out', () => {
  const { 'internal/mail/mail.go': mail = '', ...rest } = mapFiles((text) =>
    text.replace('NewService(db)', 'NewService(db, sender)'),
  )
  const withSubmodule = () => {
    const folder = repository(rest)
    git(folder, 'submodule', 'add', '-q', repository({ 'mail.go': mail }), 'internal/mail')
    commit(folder)
    return folder
  }

  test('is read once its submodule is', async () => {
    expect((await check(withSubmodule(), ['--base', 'HEAD'])).roots).toMatchObject([{ status: 'ok' }])
  })

  test('makes the root unverified, in an empty submodule', async () => {
    const clone = tempFolder()
    git(clone, 'clone', '-q', withSubmodule(), '.')
    expect((await check(clone)).roots).toMatchObject([{ status: 'unverified' }])
  })

  test.for(['/internal/mail/', '/pkg/', '/cmd/api/wire_gen.go'])(
    'is not stale or gone, in a checkout without %s',
    async (left) => {
      const folder = repository({ ...rest, 'internal/mail/mail.go': mail })
      git(folder, 'sparse-checkout', 'set', '--no-cone', '/*', `!${left}`)
      expect(fs.existsSync(path.join(folder, left))).toBe(false)
      expect(await check(folder, ['--base', 'HEAD'])).toMatchObject({ status: 0, roots: [{ status: 'unverified' }] })
    },
  )
})
