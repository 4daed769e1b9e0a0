import { describe, expect, test } from 'vitest'
import type { Diagram } from '../../src/graph/diagram.js'
import { runCli } from '../support/cli.js'
import { example, fxApp } from '../support/projects.js'
import { repository } from '../support/repository.js'

const SHOP = fxApp({ Api: ['Cart'], Cart: ['Store', 'tax.Rates'], Store: ['Disk'], Disk: [], 'tax.Rates': [] })

async function graph(folder: string, ...args: string[]) {
  const { stdout } = await runCli(folder, ['graph', '--format', 'json', ...args])
  const { nodes, edges } = JSON.parse(stdout) as Diagram
  const providers = nodes.filter(({ kind }) => kind !== 'entry')
  const labelOf = (id: string) => providers.find((node) => node.id === id)?.label
  const noted = (text: string, ...notes: unknown[]) => [text, ...notes].filter(Boolean).join(' ')
  return {
    nodes: providers.map((node) => noted(node.label, node.kind === 'missing' && 'missing', node.change)).sort(),
    edges: edges
      .filter(({ from }) => labelOf(from))
      .map((edge) => noted(`${labelOf(edge.from)} > ${labelOf(edge.to)}`, edge.change, edge.inCycle && 'cycle'))
      .sort(),
  }
}

describe('graph', () => {
  test('prints each provider and what it needs', async () => {
    expect((await graph(repository(SHOP))).edges).toEqual([
      'shop.NewApi > shop.NewCart',
      'shop.NewCart > shop.NewStore',
      'shop.NewCart > tax.NewRates',
      'shop.NewStore > shop.NewDisk',
    ])
  })

  test('--focus keeps the neighbours within --depth', async () => {
    const folder = repository(SHOP)
    expect((await graph(folder, '--focus', 'Disk')).nodes).toEqual(['shop.NewDisk', 'shop.NewStore'])
    expect((await graph(folder, '--focus', 'Disk', '--depth', '2')).nodes).toEqual([
      'shop.NewCart',
      'shop.NewDisk',
      'shop.NewStore',
    ])
  })

  test('--root picks a root, and lists them when it names none', async () => {
    const folder = repository({ ...example('wire') })
    for (const root of ['initApp', './cmd/api/']) {
      expect((await graph(folder, '--root', root)).nodes).toContain('user.NewService')
    }
    expect(await runCli(folder, ['graph', '--root', 'x'])).toMatchObject({
      status: 2,
      stderr: 'di-check: there is no root called x; the roots are:\n  initApp (cmd/api/wire.go)\n',
    })
  })

  test('--base shows a swap, with only its neighbours', async () => {
    const swapped = Object.entries(SHOP).map(([name, text]) => [name, text.replace('NewDisk', 'OpenDisk')])
    expect(await graph(repository(SHOP, Object.fromEntries(swapped)), '--base', 'HEAD~1')).toEqual({
      nodes: ['shop.NewDisk removed', 'shop.NewStore', 'shop.OpenDisk swapped'],
      edges: ['shop.NewStore > shop.NewDisk removed', 'shop.NewStore > shop.OpenDisk added'],
    })
  })

  test('--base draws a missing provider and a whole cycle', async () => {
    const broken = fxApp(
      { Api: ['Cart'], Cart: ['Store', 'tax.Rates'], Store: ['Disk'], Disk: ['Cart'], 'tax.Rates': [] },
      ['tax.Rates'],
    )
    const { nodes, edges } = await graph(repository(SHOP, broken), '--base', 'HEAD~1')
    expect(nodes).toEqual(expect.arrayContaining(['*tax.Rates missing added', 'tax.NewRates removed']))
    expect(edges.filter((edge) => edge.endsWith('cycle'))).toEqual([
      'shop.NewCart > shop.NewStore cycle',
      'shop.NewDisk > shop.NewCart added cycle',
      'shop.NewStore > shop.NewDisk cycle',
    ])
  })

  test('--base says so when code only moved', async () => {
    const folder = repository(SHOP, { 'shop/shop.go': null, 'shop/parts.go': `\n${SHOP['shop/shop.go']}` })
    expect(await runCli(folder, ['graph', '--base', 'HEAD~1'])).toEqual({
      status: 0,
      stdout: 'flowchart LR\n',
      stderr: 'di-check: the wiring did not change\n',
    })
  })
})

describe('why', () => {
  test.for(['DB', 'db', 'sql.DB', '*sql.DB', 'database/sql.DB', '*database/sql.DB', 'store.Open'])(
    'knows %s',
    async (name) => {
      const { stdout } = await runCli(repository(example('wire')), ['why', name])
      expect(stdout).toContain('Provided by store.Open  internal/store/store.go:12')
      expect(stdout).toContain('→ user.NewHandler → user.NewService  internal/user/service.go:14')
    },
  )

  test('finds a type by its type argument', async () => {
    const files = Object.entries(fxApp({ Cart: ['Store'], Store: [] })).map(([name, text]) => [
      name,
      text.replaceAll('*Store', 'Lazy[*Store]').replace('type Store', 'type Lazy[T any] func() T\ntype Store'),
    ])
    const { stdout } = await runCli(repository(Object.fromEntries(files)), ['why', 'Store'])
    expect(stdout).toMatch(/^shop\.Lazy\[\*shop\.Store\] [^]*Provided by shop\.NewStore/)
  })

  test('names the sets through which a provider arrives', async () => {
    const { stdout } = await runCli(repository(example('wire')), ['why', 'Limiter'])
    expect(stdout).toContain('through ratelimit.Set  cmd/api/wire.go:20')
  })

  test('says when nothing provides the type', async () => {
    const { stdout } = await runCli(repository(fxApp({ Cart: ['Store'], Store: [] }, ['Store'])), ['why', 'Store'])
    expect(stdout).toMatch(/Nothing provides it\.\n {2}Needed by\n.* → shop\.NewCart/)
  })

  test('lists the candidates for an ambiguous name, and suggests the nearest for an unknown one', async () => {
    const folder = repository(fxApp({ Cart: ['a.Client', 'b.Client'], 'a.Client': [], 'b.Client': [] }))
    expect(await runCli(folder, ['why', 'Client'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('\n  example.com/app/a.Client\n  example.com/app/b.Client\n'),
    })
    expect((await runCli(folder, ['why', 'example.com/app/b.Client'])).stdout).toContain('b.NewClient')
    expect((await runCli(folder, ['why', 'Crat'])).stderr).toContain('did you mean *shop.Cart?')
  })
})
