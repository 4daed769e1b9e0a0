import type { Diagram, DiagramEdge, DiagramNode } from './diagram.js'
import { captionOfEdge, captionOfNode, type Mark, MARK_COLOURS, markOfEdge, markOfNode } from './marks.js'

const MAX_LABEL = 70

/** Only strokes are styled, so that it reads in light and dark themes alike. */
export function renderMermaid({ nodes, edges }: Diagram): string {
  const names = new Map(nodes.map(({ id }, index) => [id, `n${index}`]))
  const styles = Object.keys(MARK_COLOURS).flatMap((key) => {
    const mark = key as Mark
    const marked = nodes.filter((node) => markOfNode(node) === mark).map(({ id }) => names.get(id))
    const links = edges.flatMap((edge, index) => (markOfEdge(edge) === mark ? index : []))
    const dashes = mark === 'removed' || mark === 'unknown' ? ',stroke-dasharray:5 4' : ''
    const style = `stroke:${MARK_COLOURS[mark]},stroke-width:2px${dashes}`
    return [
      ...(marked.length > 0 ? [`classDef ${mark} ${style}`, `class ${marked.join(',')} ${mark}`] : []),
      ...(links.length > 0 ? [`linkStyle ${links.join(',')} ${style}`] : []),
    ]
  })
  const lines = [
    ...nodes.map((node) => `${names.get(node.id)}${shape(node)}`),
    ...edges.map((edge) => `${names.get(edge.from)} ${arrow(edge)} ${names.get(edge.to)}`),
    ...styles,
  ]
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`
}

function shape(node: DiagramNode): string {
  const text = `"${captionOfNode(node).map(escape).join('<br>')}"`
  return node.kind === 'entry' ? `([${text}])` : node.kind === 'missing' ? `{{${text}}}` : `[${text}]`
}

function arrow(edge: DiagramEdge): string {
  const caption = captionOfEdge(edge)
  const line = edge.change === 'removed' || edge.optional ? '-.->' : markOfEdge(edge) ? '==>' : '-->'
  return caption === '' ? line : `${line}|"${escape(caption)}"|`
}

/** Labels are read as Markdown and HTML, so all punctuation that either could act on becomes an entity. */
function escape(text: string): string {
  const short = text.length > MAX_LABEL ? `${[...text].slice(0, MAX_LABEL - 1).join('')}…` : text
  const escaped = short.replace(/[^\p{L}\p{N} .,…✖⇄−-]|(?<!\p{L})-/gu, (character) => `#${character.codePointAt(0)};`)
  // Two dollar signs start a formula even as entities.
  return escaped.replace(/#36;(?=#36;)/g, '$&<wbr>') || ' '
}
