import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { check, type JsonReport, runCli } from '../support/cli.js'
import { writeFiles } from '../support/repository.js'
import { change } from './wire/changes.js'
import { Dice, randomProgram } from './wire/program.js'
import { installWire, MODULE, readIfThere } from './wire/real-wire.js'
import { sourceOf } from './wire/source.js'

const RUNS = Number(process.env.ORACLE_RUNS ?? 100)
const FIRST_SEED = Number(process.env.ORACLE_SEED ?? 1)
const BATCH = 250
const OUTPUT = 'app/wire_gen.go'
const REFUSALS = /^(?:missing-provider|duplicate-provider|dependency-cycle|invalid-wiring|unused-provider)$/

type Wire = ReturnType<typeof installWire>

/** One program in a module of many, with the output that is committed beside it. */
interface Sample {
  name: string
  files: Record<string, string>
  committed: string | undefined
  change: string
}

test('agrees with Wire on random programs, before and after a random change', async () => {
  const wire = installWire()
  const seen: Record<string, number> = {}
  for (let done = 0; done < RUNS; done += BATCH) {
    const programs = Array.from({ length: Math.min(BATCH, RUNS - done) }, (_, index) => {
      const seed = FIRST_SEED + done + index
      const dice = new Dice(seed)
      return { name: `p${seed}`, dice, program: randomProgram(dice) }
    })
    const sampleOf = ({ name, program }: (typeof programs)[number], change: string, committed?: string) => ({
      name,
      files: sourceOf(program, `${MODULE}/${name}`),
      committed,
      change,
    })
    const before = await compare(
      wire,
      programs.map((each) => sampleOf(each, 'none')),
    )
    const changed = programs.map((each, index) =>
      sampleOf(each, change(each.dice, each.program), before[index]?.output),
    )
    for (const { verdict } of await compare(wire, changed)) seen[verdict] = (seen[verdict] ?? 0) + 1
  }
  console.info(`Verdicts after the change: ${JSON.stringify(seen)}`)
  expect(Object.keys(seen).sort()).toEqual(['fresh', 'refused', 'stale'])
})

async function compare(wire: Wire, samples: Sample[]) {
  const [theirs, ours] = [wire.newModule(), wire.newModule()]
  for (const { name, files, committed } of samples) {
    writeFiles(path.join(theirs, name), files)
    writeFiles(path.join(ours, name), { ...files, [OUTPUT]: committed ?? null })
  }
  const complaints = wire.run(theirs, 'check').replace(/^Warning: .*$/gm, '')
  const log = wire.run(theirs, 'gen')
  expect(log, 'the programs must compile').toContain('wrote')
  const report = await check(ours)

  const results = samples.map((sample) => {
    const { name, committed } = sample
    const output = readIfThere(theirs, name, OUTPUT)
    const same = output === committed || (sample.change === 'look' && committed !== undefined)
    const verdict = output === undefined ? 'refused' : same ? 'fresh' : 'stale'
    const findings = report.findings.filter(({ file }) => file.startsWith(`${name}/`))
    const said = [
      ...log.split('\n').filter((line) => line.includes(`/${name}/`)),
      ...findings.map(({ message }) => message),
    ]
    const story = `${name} after "${sample.change}"\n${said.join('\n')}`
    expect.soft(verdictOn(name, report), story).toBe(verdict)
    const hasError = findings.some(({ rule, severity }) => severity === 'error' && REFUSALS.test(rule))
    expect.soft(hasError, story).toBe(verdict === 'refused' || complaints.includes(`/${name}/`))
    if (verdict === 'refused') fs.rmSync(path.join(ours, name), { recursive: true })
    return { verdict, output }
  })

  expect.soft(await runCli(ours, ['fix'])).toMatchObject({ status: 0 })
  samples.forEach(({ name, committed }, index) => {
    const { verdict, output } = results[index] ?? {}
    if (verdict !== 'refused')
      expect.soft(readIfThere(ours, name, OUTPUT), name).toBe(verdict === 'fresh' ? committed : output)
  })
  return results
}

function verdictOn(name: string, { findings, roots }: JsonReport) {
  const isOwn = ({ file }: { file: string }) => file.startsWith(`${name}/`)
  const statuses = roots.filter(isOwn).map(({ status }) => status)
  if (findings.some((finding) => isOwn(finding) && finding.rule === 'stale-injector')) return 'stale'
  if (statuses.includes('failed')) return 'refused'
  return statuses.length > 0 && statuses.every((status) => status === 'ok') ? 'fresh' : 'unverified'
}
