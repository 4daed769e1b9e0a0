import fs from 'node:fs'
import { afterAll, expect, test } from 'vitest'
import { runCheck } from '../../src/check/run.js'
import type { Diagram } from '../../src/graph/diagram.js'
import { wiringItems } from '../../src/report/markdown/wiring.js'
import { AWKWARD_APP } from '../support/awkward-names.js'
import { launchBrowser } from '../support/browser.js'
import { runCli } from '../support/cli.js'
import { example, fxApp } from '../support/projects.js'
import { type Files, repository } from '../support/repository.js'

const browser = await launchBrowser()
afterAll(() => browser.close())

/** The text of each node, as Mermaid itself parses and draws it. */
async function drawn(source: string) {
  const page = await browser.newPage()
  await page.addScriptTag({ path: 'node_modules/mermaid/dist/mermaid.min.js' })
  await page.evaluate(
    `mermaid.render('g', ${JSON.stringify(source)}).then(({ svg }) => { document.body.innerHTML = svg })`,
  )
  return page.locator('.node .nodeLabel').allInnerTexts()
}

async function summaryOf(base: Files, head: Files) {
  const request = {
    env: process.env,
    path: '.',
    failOn: 'error',
    all: false,
    allowBreaking: false,
    offline: true,
  } as const
  const report = await runCheck({ ...request, cwd: repository(base, head), base: { commit: 'HEAD~1', label: 'main' } })
  const markdown = wiringItems(report).join('\n\n')
  return { markdown, mermaid: /```mermaid\n([^]*?)```/.exec(markdown)?.[1] ?? '' }
}

test('Mermaid draws every name as it is written', async () => {
  const folder = repository(AWKWARD_APP)
  const { nodes } = JSON.parse((await runCli(folder, ['graph', '--format', 'json'])).stdout) as Diagram
  const texts = await drawn((await runCli(folder, ['graph'])).stdout)
  expect(texts.map((text) => text.split('\n')[0]).sort()).toEqual(nodes.map(({ label }) => label).sort())
})

test("the README shows the example's wiring diff", async () => {
  const head = example('wire')
  const service = head['internal/user/service.go']?.replace(', sender *mail.Sender)', ')') ?? ''
  const { markdown, mermaid } = await summaryOf({ ...head, 'internal/user/service.go': service }, head)
  expect(markdown).toContain('- `user.NewService` now needs `*mail.Sender`')
  expect(fs.readFileSync('README.md', 'utf8')).toContain(mermaid)
  expect(await drawn(mermaid)).toContain('user.NewService\n✖ stale-injector')
})

test('a change to 1,000 providers stays small, with its fault in the picture', async () => {
  const star = (extra: string[]) => {
    const leaves = Array.from({ length: 1000 }, (_, index) => `S${index}`)
    return { App: leaves, ...Object.fromEntries(leaves.map((leaf) => [leaf, extra])), Clock: [] }
  }
  const { markdown, mermaid } = await summaryOf(fxApp(star([]), ['Clock']), fxApp(star(['Clock']), ['Clock']))
  const texts = await drawn(mermaid)
  expect(texts).toHaveLength(24)
  expect(texts).toContain('*shop.Clock\n✖ missing')
  expect(markdown).toContain('and 992 more')
  expect(markdown.length).toBeLessThan(6000)
})

test('there is no wiring diff when the wiring did not change', async () => {
  expect((await summaryOf(example('wire'), { 'main.md': '' })).markdown).toBe('')
})
