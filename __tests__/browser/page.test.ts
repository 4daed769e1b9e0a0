import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { AWKWARD_APP } from '../support/awkward-names.js'
import { launchBrowser } from '../support/browser.js'
import { runCli } from '../support/cli.js'
import { example, fxApp } from '../support/projects.js'
import { type Files, repository, tempFolder, writeFiles } from '../support/repository.js'

const browser = await launchBrowser()
afterAll(() => browser.close())

async function open(files: Files) {
  const { stdout } = await runCli(repository(files), ['graph', '--format', 'html'])
  const url = pathToFileURL(path.join(writeFiles(tempFolder(), { 'wiring.html': stdout }), 'wiring.html')).href
  const page = await browser.newPage({ viewport: { width: 1500, height: 900 } })
  const mishaps: string[] = []
  page.on('pageerror', (error) => mishaps.push(error.message))
  page.on('console', (message) => mishaps.push(message.text()))
  page.on('request', (request) => request.url() !== url && mishaps.push(request.url()))
  onTestFinished(() => expect(mishaps).toEqual([]))
  await page.goto(url)
  return {
    page,
    box: (name: string) => page.locator('svg').getByRole('button', { name, exact: true }),
    boxCount: () => page.locator('.box').count(),
    section: (name: string) => page.getByRole('region', { name, exact: true }).innerText(),
  }
}

test('a click shows where a provider is, what it needs, who needs it and its findings', async () => {
  const { page, box, section } = await open(example('wire'))
  expect(await box('user.NewService').textContent()).toContain('✖ stale-injector')
  await box('user.NewService').click()
  expect(await section('Source')).toContain('internal/user/service.go:14')
  expect(await section('Needs')).toMatch(/store\.Open[^]*mail\.NewSender/)
  expect(await section('Needed by')).toContain('user.NewHandler')
  expect(await page.locator('.finding').innerText()).toContain('without the *mail.Sender')

  await page.locator('aside').getByRole('button', { name: 'store.Open' }).click()
  expect(await section('Provides')).toContain('*sql.DB')
})

test('a package folds and unfolds', async () => {
  const { page, box } = await open(example('wire'))
  await page.locator('[data-folder="internal/user"]').click()
  expect(await box('user.NewService').count()).toBe(0)
  await box('▸ internal/user').click()
  expect(await box('user.NewService').count()).toBe(1)
})

test('a graph of 1,000 providers opens folded, and a search finds a type inside it', async () => {
  const name = (index: number) => `p${Math.floor(index / 40)}.S${index}`
  const needs = Array.from({ length: 1000 }, (_, i) => [
    name(i),
    [2 * i + 1, 2 * i + 2].filter((j) => j < 1000).map(name),
  ])
  const { page, boxCount, section } = await open(fxApp(Object.fromEntries(needs)))
  expect(await boxCount()).toBe(26)

  await page.getByRole('searchbox').fill('S77')
  await page.keyboard.press('Enter')
  expect(await section('Provides')).toContain('*p1.S77')
  expect(await boxCount()).toBe(4)

  await page.getByRole('button', { name: 'Unfold all' }).click()
  expect(await boxCount()).toBe(1001)
})

test('names stay text', async () => {
  const { page } = await open(AWKWARD_APP)
  await page.getByRole('searchbox').fill('</script>')
  await page.keyboard.press('Enter')
  expect(await page.locator('h2').innerText()).toContain('</script><img src=x onerror=alert(1)><!--')
  expect(await page.locator('img').count()).toBe(0)
})
