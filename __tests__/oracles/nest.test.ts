import { expect, test } from 'vitest'
import { CORE_SCENARIOS } from '../nest/core-scenarios.js'
import { mainOf, PROJECT_FILES } from '../nest/scenario.js'
import { check } from '../support/cli.js'
import { tempFolder, writeFiles } from '../support/repository.js'
import { failureToStart } from './nest/boot.js'
import { randomApplication } from './nest/random-application.js'

const RUNS = Number(process.env.ORACLE_RUNS ?? 100)

test(
  `${RUNS} random module graphs fail exactly when @nestjs/core cannot start them`,
  { timeout: 600_000 },
  async () => {
    const sources = new Map(
      Array.from({ length: RUNS }, (_, seed) => [`seed-${seed}/main.ts`, randomApplication(seed)]),
    )
    const folder = writeFiles(tempFolder(), {
      ...PROJECT_FILES,
      ...Object.fromEntries(sources),
    })
    const { roots, findings } = await check(folder)

    const disagreements = []
    let failures = 0
    for (const [file, source] of sources) {
      const failure = await failureToStart(source)
      const status = roots.find((root) => root.file === file)?.status
      const said = findings.filter((finding) => finding.file === file).map(({ message }) => message)
      if (failure !== undefined) failures++
      if (status !== (failure === undefined ? 'ok' : 'failed'))
        disagreements.push({ file, status, said, failure, source })
    }

    expect(disagreements).toEqual([])
    expect(failures).toBeGreaterThan(RUNS / 5)
    expect(RUNS - failures).toBeGreaterThan(RUNS / 5)
  },
)

test.each(CORE_SCENARIOS)('@nestjs/core agrees that $name', async (scenario) => {
  const failure = await failureToStart(mainOf(scenario, 'createApplicationContext'))

  expect(failure !== undefined, failure).toBe(scenario.wants !== undefined)
})
