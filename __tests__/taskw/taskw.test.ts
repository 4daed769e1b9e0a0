import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { brief, check, runCli } from '../support/cli.js'
import { git, repository, tempFolder, writeFiles, type Files } from '../support/repository.js'
import { readCase } from '../support/txtar.js'

const SET = 'internal/api/dependencies_gen.go'
const ROUTES = 'internal/api/routes_gen.go'
const HANDLER = 'internal/ballots/handler.go'

const { head } = readCase('containers/taskw-router-annotation-changed.txtar')
const FRESH: Record<string, string> = { ...head, [ROUTES]: head[ROUTES]?.replace('.Put(', '.Post(') ?? '' }
const TALLY = { 'internal/tally/tally.go': 'package tally\n\ntype Sum int\n\nfunc ProvideSum() Sum { return 0 }\n' }

const project = (changes: Files = {}) => writeFiles(tempFolder(), { ...FRESH, ...changes })
const edit = (file: string, from: string | RegExp, to: string) => ({ [file]: FRESH[file]?.replace(from, to) ?? '' })
const read = (folder: string, file: string) => fs.readFileSync(path.join(folder, file), 'utf8')

async function messages(folder: string) {
  return (await check(folder)).findings.map(({ rule, message }) => `${rule}: ${message}`)
}

describe('fresh', () => {
  test('a project is one root', async () => {
    const { findings, roots } = await check(project())
    expect(findings).toEqual([])
    expect(roots).toMatchObject([
      { framework: 'taskw', name: 'GeneratedProviderSet', file: SET, providers: 3, status: 'ok' },
    ])
  })

  test.each<[string, Files]>([
    ['line ends', edit(ROUTES, /\n/g, '\r\n')],
    ['an import alias', { [SET]: FRESH[SET]?.replace('"example', 'b "example').replace('ballots.', 'b.') ?? '' }],
    ['local names', edit(ROUTES, /\bar\b|ballotsHandler/g, 'my$&')],
    ['the order of providers', edit(SET, /(\tProvideApp,\n)(.*\n)/, '$2$1')],
    ['a config in other words', { 'taskw.yaml': 'Paths.Scan_Dirs: internal\npaths: {output_dir: internal/api/}' }],
    ['a switched-off output', { ...TALLY, ...edit('taskw.yaml', /true\n$/, 'false\n') }],
    ['a scan that finds nothing', { '.taskwignore': '*\n' }],
    ['git-ignored outputs that are absent', { '.gitignore': '*_gen.go', [SET]: null, [ROUTES]: null }],
  ])('whatever %s', async (_, changes) => {
    expect(await messages(project(changes))).toEqual([])
  })

  test('a provider may be in a git-ignored file', async () => {
    expect(await messages(project({ '.gitignore': 'app.go' }))).toEqual([])
  })

  test('a project may be below the root', async () => {
    const files = Object.entries({ ...FRESH, ...TALLY }).map(([file, text]) => [`services/polls/${file}`, text])
    const report = await check(writeFiles(tempFolder(), Object.fromEntries(files)))
    expect(brief(report)).toEqual([`stale-injector/error services/polls/${SET}:11`])
  })
})

describe('stale', () => {
  test.each<[string, Files]>([
    ['GeneratedProviderSet lacks tally.ProvideSum', TALLY],
    ['GeneratedProviderSet lists ProvideApp, which Taskw no longer finds', { 'internal/api/app.go': null }],
    ['GeneratedProviderSet has the hand-made `NewClock`', edit(SET, 'ProvideApp,', 'ProvideApp, NewClock,')],
    [`${SET} is absent, so Taskw's GeneratedProviderSet does not exist`, { [SET]: null }],
    [
      'Router registers ballots.Results as GET /ballots, not as GET /all',
      edit(HANDLER, '/ballots [get]', '/all [get]'),
    ],
    ['Router registers GET /ballots for Results, which no annotation asks for', edit(HANDLER, '@Router', '')],
    ['Router lacks GET /ballots for ballots.Results', edit(ROUTES, /.*Get.*\n/, '')],
    ['Router registers GET /ballots before POST /ballots/:option', edit(ROUTES, /(.*Post.*\n)(.*\n)/, '$2$1')],
    ['Router needs a ProvideRouter that takes *fiber.App, *ballots.Handler', edit(ROUTES, 'App, ', 'App, n int, ')],
    [
      `internal/api/old_gen.go is left over: taskw.yaml now puts GeneratedProviderSet in ${SET}`,
      { 'internal/api/old_gen.go': FRESH[SET] ?? '' },
    ],
  ])('%s, until it is fixed', async (message, changes) => {
    const folder = project(changes)
    expect(await messages(folder)).toEqual([`stale-injector: ${message}`])
    expect((await runCli(folder, ['fix'])).status).toBe(0)
    expect(await messages(folder)).toEqual([])
  })

  test('fix writes both files from nothing, as Taskw does', async () => {
    const folder = project({ [SET]: null, [ROUTES]: null })
    await runCli(folder, ['fix'])
    expect([read(folder, SET), read(folder, ROUTES)]).toEqual([FRESH[SET], FRESH[ROUTES]])
  })

  test('one fix writes the set, and then the injector that uses it', async () => {
    const folder = writeFiles(tempFolder(), readCase('containers/taskw-stale-set-hides-wire-errors.txtar').head)
    await runCli(folder, ['fix'])
    expect(read(folder, 'internal/api/wire_gen.go')).toContain('kiln.ProvideKiln(probe)')
    expect(await messages(folder)).toEqual([])
  })

  test('fix keeps a licence, and names what it drops', async () => {
    const licensed = `// Licence\n\n${FRESH[ROUTES]}`
    const folder = project({ [ROUTES]: licensed.replace('\tar.app.Get', '\tar.app.Use(auth)\n$&') })
    expect((await runCli(folder, ['fix'])).stderr).toContain('ar.app.Use(auth)')
    expect(read(folder, ROUTES)).toBe(licensed)
  })

  test('fix refuses what would not compile', async () => {
    const folder = project(edit(HANDLER, /$/, 'func (h *Handler) ProvideVotes() int { return 0 }\n'))
    expect(await runCli(folder, ['fix'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('the method ProvideVotes'),
    })
    expect(read(folder, SET)).toBe(FRESH[SET])
  })
})

describe('unverified, never stale', () => {
  test.each<[string, Files]>([
    [`${HANDLER} cannot be read`, edit(HANDLER, 'ProvideHandler()', 'ProvideHandler(')],
    [`${SET} cannot be read`, edit(SET, 'ProvideApp,', '<<<<<<< HEAD')],
    ['taskw.yaml cannot be used', { 'taskw.yaml': 'paths: [' }],
    ['../out is outside the checked tree', { 'taskw.yaml': 'paths: {output_dir: ../out}' }],
    ['no taskw.yaml says how', { 'taskw.yaml': null }],
    ['not in the form that Taskw has written', edit(ROUTES, /RegisterHandlers/g, 'RegisterRoutes')],
  ])('%s', async (reason, changes) => {
    const { status, findings } = await check(project(changes))
    expect(status).toBe(0)
    expect(findings.find(({ rule }) => rule === 'unverified')?.message).toContain(reason)
  })

  test('a package is left out of a sparse checkout', async () => {
    const folder = repository(FRESH)
    git(folder, 'sparse-checkout', 'set', 'internal/api')
    expect(await messages(folder)).toEqual([expect.stringMatching(/^unverified: .*internal\/ballots is left out/)])
  })
})
