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

  const drawing = (await Graphviz.load()).layout(dot, 'svg')
  const entities: Record<string, string> = { '&quot;': '"', '&lt;': '<', '&gt;': '>', '&amp;': '&', '&#45;': '-' }
  const texts = [...drawing.matchAll(/<text [^>]*>(.*)<\/text>/g)].map(([, text = '']) =>
    text.replace(/&[#\w]+;/g, (entity) => entities[entity] ?? entity),
  )
  expect(nodes.filter(({ label }) => label.includes('</script>'))).toHaveLength(1)
  expect(texts).toEqual(expect.arrayContaining([...nodes.map(({ label }) => label), '✖ missing']))
  expect(drawing.match(/class="edge"/g)).toHaveLength(edges.length)
})
