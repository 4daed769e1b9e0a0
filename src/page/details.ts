import type { Diagram, DiagramEdge, DiagramNode } from '../graph/diagram.js'
import { captionOfNode } from '../graph/marks.js'
import { button, html } from './dom.js'

/** The panel about one node: what it gives, where it is, what it needs and who needs it. */
export function detailsOf(node: DiagramNode, diagram: Diagram, show: (id: string) => void): Element[] {
  const byId = new Map(diagram.nodes.map((other) => [other.id, other]))
  const link = (edge: DiagramEdge, id: string): Element => {
    const other = byId.get(id)
    const notes = [edge.label, edge.optional && 'optional', edge.change, edge.inCycle && 'in a cycle'].filter(Boolean)
    return button(
      [other ? captionOfNode(other).join(' ') : id, html('small', {}, [notes.join(' · ')])],
      () => show(id),
      { class: 'link' },
    )
  }
  const findings = node.findings.map(({ rule, severity, message }) =>
    html('p', { class: `finding ${severity}` }, [html('b', {}, [`${severity} · ${rule}`]), message]),
  )
  return [
    html('h2', {}, [node.label]),
    html('p', { class: 'muted' }, [[node.kind, node.change].filter(Boolean).join(' · ')]),
    ...findings,
    ...section('Source', node.at ? [`${node.at.file}:${node.at.line}`] : []),
    ...section('Provides', node.gives),
    ...section('Arrives through', node.via.length > 0 ? [node.via.join(' → ')] : []),
    ...section(
      'Needs',
      diagram.edges.filter(({ from }) => from === node.id).map((edge) => link(edge, edge.to)),
    ),
    ...section(
      'Needed by',
      diagram.edges.filter(({ to }) => to === node.id).map((edge) => link(edge, edge.from)),
    ),
    ...section(
      'Roots',
      node.roots.flatMap((index) => diagram.roots[index]?.name ?? []),
    ),
  ]
}

function section(title: string, items: readonly (Element | string)[]): Element[] {
  if (items.length === 0) return []
  const heading = html('h3', {}, [items.length > 1 ? `${title} (${items.length})` : title])
  return [
    html('section', { 'aria-label': title }, [
      heading,
      html(
        'ul',
        {},
        items.map((item) => html('li', {}, [item])),
      ),
    ]),
  ]
}
