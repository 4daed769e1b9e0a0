import { Graphviz } from '@hpcc-js/wasm-graphviz'
import { expect, test } from 'vitest'
import type { Diagram } from '../../src/graph/diagram.js'
import { AWKWARD_APP } from '../support/awkward-names.js'
import { runCli } from '../support/cli.js'
import { repository } from '../support/repository.js'

test('Graphviz draws every name as it is written', async () => {
  const folder = repository(AWKWARD_APP)
  const { nodes, edges } = JSON.parse((await runCli(folder, ['graph', '--format', 'json'])).stdout) as Diagram
  const dot = (await runCli(folder, ['graph', '--format', 'dot'])).stdout

  const drawing = JSON.parse((await Graphviz.load()).layout(dot, 'json'))
  const texts = drawing.objects.flatMap(
    (object: { _ldraw_?: { text?: string }[] }) => object._ldraw_?.map(({ text }) => text) ?? [],
  )
  expect(nodes.filter(({ label }) => label.includes('</script>'))).toHaveLength(1)
  expect(texts).toEqual(expect.arrayContaining([...nodes.map(({ label }) => label), '✖ missing']))
  expect(drawing.edges).toHaveLength(edges.length)
})
