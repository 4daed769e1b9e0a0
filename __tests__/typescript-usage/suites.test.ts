import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { brief, check, type JsonReport } from '../support/cli.js'
import { writeFiles } from '../support/repository.js'
import { readSuite, SUITES } from './suites.js'

/** The scenarios of the usage rules wire no more than they need, so their graphs are not judged. */
const USAGE_RULES =
  /^(global-dependency|container-argument|service-locator|hidden-dependency|rebuilt-graph|unreadable-file)$/
const JUDGES_GRAPHS = /^(ts-wire|marked|graph-rules)$/

describe.each(SUITES)('%s', (suite) => {
  const { files, scenarios } = readSuite(suite)
  let report: JsonReport

  beforeAll(async () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'di-check-'))
    writeFiles(folder, files)
    report = await check(folder).finally(() => fs.rmSync(folder, { recursive: true }))
  }, 120_000)

  test.each(scenarios)('$title', ({ folder, wants }) => {
    const findings = report.findings.filter(
      ({ file, rule }) => file.startsWith(`${folder}/`) && (JUDGES_GRAPHS.test(suite) || USAGE_RULES.test(rule)),
    )
    const lines = findings.map((finding) => `${brief({ findings: [finding] }).join()} ${finding.message}`)

    expect(brief({ findings }).sort(), lines.join('\n')).toEqual(wants.map(({ place }) => place).sort())
    for (const { place, says } of wants)
      expect(lines.filter((line) => line.startsWith(`${place} `)).join('\n')).toContain(says)
  })
})
