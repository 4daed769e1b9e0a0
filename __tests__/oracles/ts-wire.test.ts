import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check } from '../support/cli.js'
import { tempFolder, writeFiles } from '../support/repository.js'

const RUNS = Number(process.env.ORACLE_RUNS ?? 40)
const CLASSES = ['A', 'B', 'C', 'D']
const VALUES = ['site', 'bay', 'lamp', 'shared']
const TYPES = [...CLASSES, 'Site', 'Place', 'Lamp', 'number', 'A[]']
const MANIFEST = JSON.stringify({ private: true, devDependencies: { '@kiyoshiro/ts-wire': '0.0.4' } })

interface Program {
  parameters: string[][]
  listed: string[]
}

/** Mostly takes earlier classes, so that most programs have no cycle. */
const parametersOf = (index: number) =>
  fc.array(
    fc.oneof(
      { arbitrary: fc.constantFrom('Site', 'number', ...CLASSES.slice(0, index)), weight: 6 },
      { arbitrary: fc.constantFrom(...TYPES), weight: 1 },
    ),
    { maxLength: 3 },
  )
const lists = fc.shuffledSubarray([...CLASSES, ...VALUES], { minLength: 6 })
const programs = fc.record({ parameters: fc.tuple(...CLASSES.map((_, index) => parametersOf(index))), listed: lists })

/** A program, and the same with one thing changed. */
const changes = programs.chain((before) =>
  fc
    .oneof(
      lists.map((listed) => ({ ...before, listed })),
      fc.nat(7).map((index) => ({ ...before, listed: before.listed.toSpliced(index, 1) })),
      fc
        .nat(3)
        .chain((index) =>
          parametersOf(index).map((types) => ({ ...before, parameters: before.parameters.with(index, types) })),
        ),
    )
    .map((after) => ({ before, after })),
)

function filesOf({ parameters, listed }: Program) {
  const classes = CLASSES.map((name, index) => {
    const list = parameters[index]?.map((type, at) => `p${at}: ${type}`).join(', ')
    return `export class ${name} { constructor(${list}) {} }\n`
  })
  return {
    'package.json': MANIFEST,
    'tsconfig.json': JSON.stringify({ compilerOptions: { noLib: true, types: [] } }),
    'src/wire.ts': `import { ${listed.join(', ')} } from './parts'\nexport const providers = [${listed.join(', ')}]\n`,
    'src/parts.ts': `export interface Site { name: string }
export type Place = Site
export type Lamp = { on: boolean }
${classes.join('')}export const site: Site = { name: 'quay' }
export const bay = { name: 'bay' }
export const lamp = { on: true } as Lamp
export const shared = new A()
`,
  }
}

test('an output is stale exactly when ts-wire would write other statements', { timeout: 1_800_000 }, async () => {
  const tools = tempFolder()
  writeFiles(tools, { 'package.json': MANIFEST })
  execFileSync('npm', ['install', '--ignore-scripts'], { cwd: tools, stdio: 'pipe' })
  const { run } = createRequire(path.join(tools, 'index.js'))('@kiyoshiro/ts-wire/dist/run.js') as {
    run(paths: object): void
  }
  const root = tempFolder()

  /** The output's statements, or undefined if ts-wire refuses. */
  const generate = (folder: string, program: Program) => {
    writeFiles(folder, filesOf(program))
    const [tsConfigFilePath, inputFilePath, outputFilePath = ''] = [
      'tsconfig.json',
      'src/wire.ts',
      'src/wire-generated.ts',
    ].map((file) => path.join(folder, file))
    try {
      run({ tsConfigFilePath, inputFilePath, outputFilePath })
    } catch {
      return undefined
    }
    // The order of the leaves changes nothing.
    const text = fs.readFileSync(outputFilePath, 'utf8').replace(/^import .*\n/gm, '')
    return text.replace(/\{(.*)\}/, (_, names: string) => names.split(', ').sort().join())
  }

  const expected = fc.sample(changes, { seed: 1, numRuns: RUNS }).map(({ before, after }, index) => {
    const folder = path.join(root, `p${index}`)
    const old = generate(folder, before)
    const now = generate(path.join(tools, `p${index}`), after)
    writeFiles(folder, filesOf(after))
    return now === undefined ? 'refused' : now === old ? 'fresh' : 'stale'
  })
  const { findings } = await check(root)
  const verdicts = expected.map((_, index) => {
    const rules = findings.filter(({ file }) => file.startsWith(`p${index}/`)).map(({ rule }) => rule)
    if (rules.length === 0) return 'fresh'
    return rules.every((rule) => rule === 'stale-injector')
      ? 'stale'
      : rules.every((rule) => /missing|cycle/.test(rule))
        ? 'refused'
        : rules.join()
  })

  expect(verdicts).toEqual(expected)
  expect(new Set(expected)).toEqual(new Set(['fresh', 'stale', 'refused']))
})
