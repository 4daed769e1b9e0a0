import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { brief, check, runCli } from '../support/cli.js'
import { repository } from '../support/repository.js'
import { readCase } from '../support/txtar.js'

const STALE = readCase('typescript/generated-ts-wire-provider-added.txtar').head
const POOL = readCase('typescript/nest-module-level-client.txtar').head
const OUTPUT = 'src/wire-generated.ts'

test('fix leaves a stale injector to its generator', async () => {
  const folder = repository(STALE)
  const { status, stderr } = await runCli(folder, ['fix'])

  expect(status).toBe(1)
  expect(stderr).toContain(`${OUTPUT} is stale too: run its own generator.`)
  expect(fs.readFileSync(path.join(folder, OUTPUT), 'utf8')).toBe(STALE[OUTPUT])
})

test('an output that git ignores may be absent', async () => {
  const report = await check(repository({ ...STALE, [OUTPUT]: null, '.gitignore': `${OUTPUT}\n` }))

  expect(brief(report)).toEqual([])
  expect(report.roots).toMatchObject([{ framework: 'ts-generated', status: 'ok', providers: 3 }])
})

test('a generated client is no root, and puts no front end under the usage rules', async () => {
  const report = await check(
    repository({
      'api_pb.ts': "// @generated\nimport { Writer } from 'protobufjs'\nexport const writer = new Writer()\n",
      'page.ts': `export class Api { call() {} }
export interface AppContainer { api: Api }
export function render(app: AppContainer) { app.api.call() }
`,
    }),
  )

  expect(report.roots).toEqual([])
  expect(brief(report)).toEqual([])
})

test('a container in the config is checked with no framework', async () => {
  const report = await check(
    repository({
      '.di-check.yml': "containers: ['src/kit.ts#Kit']\n",
      'src/kit.ts': 'export class Kit { find(name: string) {} }\n',
      'src/job.ts': "import { Kit } from './kit'\nexport function job(kit: Kit) { kit.find('mailer') }\n",
    }),
  )

  expect(brief(report)).toEqual(['container-argument/error src/job.ts:2'])
})

test('a finding in a composition root points to the handler that causes it', async () => {
  const { findings } = await check(
    repository({
      '.di-check.yml': "composition-roots: ['boot/**']\n",
      'package.json': '{ "dependencies": { "inversify": "^6.0.0" } }',
      'boot/routes.ts': `import { Container } from 'inversify'
export function routes(app: any, services: Container) {
  app.get('/rows', () => services.get('ledger'))
}
`,
    }),
  )

  expect(findings.filter(({ rule }) => rule === 'container-argument')).toMatchObject([
    { line: 2, related: [{ file: 'boot/routes.ts', line: 3 }] },
  ])
})

test('an old use of a global stays old when it moves, and a use beside it is new', async () => {
  const service = POOL['src/parcels.service.ts'] ?? ''
  const changed = service.replace('  async waiting', '  purge() { warehouseDb.query("") }\n\n  async waiting')
  const { findings } = await check(repository(POOL, { 'src/parcels.service.ts': changed }), ['--base', 'HEAD~1'])

  expect(findings.map((finding) => [finding.message.split(' ')[0], finding.new])).toEqual([
    ['ParcelsService.purge', true],
    ['ParcelsService.waiting', false],
  ])
})

test('long chains and loops of declarations cost nothing but what lies behind them', async () => {
  const numbers = Array.from({ length: 1000 }, (_, index) => index)
  const report = await check(
    repository({
      ...POOL,
      'src/odd.ts': `import { Injectable } from '@nestjs/common'
import { ModuleRef } from '@nestjs/core'
import { warehouseDb } from './db'
type Loop = Loop | null
interface Ring extends Ring { ring: Ring }
class Hen extends Egg {}
class Egg extends Hen {}
const a = b, b = a, self = () => self(), ring: Ring = null!, hen = new Hen(), v0 = 1
${numbers.map((index) => `const v${index + 1} = v${index}`).join('\n')}
@Injectable() export class Odd extends Hen {
  run(loop: Loop) { return [a.x(), self().y, ring.ring.ring.z(), hen.lay(), v1000.w()] }
  long() { return warehouseDb${'.next()'.repeat(1000)} }
}
${numbers.map((index) => `export function f${index}(ref: ModuleRef) { f${index + 1}(ref); f${index + 2}(ref) }`).join('\n')}
export function last(ref: ModuleRef) { ref.get('a')${".add('b')".repeat(1000)} }
`,
    }),
  )

  expect(
    report.findings.filter(({ file }) => file === 'src/odd.ts').map(({ message }) => message.split(' ')[0]),
  ).toEqual(['Odd.long', 'last'])
})
