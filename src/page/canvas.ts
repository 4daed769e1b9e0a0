import { MARK_COLOURS } from '../graph/marks.js'
import { svg } from './dom.js'
import { layOut, LINE_HEIGHT, type Rect, shortened } from './layout.js'
import type { Arrow, Box, Scene } from './scene.js'
import { Viewport } from './viewport.js'

/** The picture itself. */
export class Canvas {
  readonly element: SVGSVGElement
  private readonly content = svg('g')
  private readonly viewport: Viewport
  private rects: ReadonlyMap<string, Rect> = new Map()
  private boxes = new Map<string, Element>()
  private arrows = new Map<Arrow, Element>()
  private selected?: string

  constructor(private readonly onPick: (box: Box) => void) {
    const head = svg('path', { d: 'M0 0L8 4L0 8z', fill: 'context-stroke' })
    const marker = svg(
      'marker',
      { id: 'head', refX: 8, refY: 4, markerWidth: 8, markerHeight: 8, markerUnits: 'userSpaceOnUse', orient: 'auto' },
      [head],
    )
    this.element = svg('svg', { 'aria-label': 'The wiring. Each arrow points to what is needed.' }, [
      marker,
      this.content,
    ])
    this.viewport = new Viewport(this.element, this.content)
  }

  /** `focus` names the boxes to keep in view, the best first, if the whole would be too small to read. */
  draw(scene: Scene, focus: readonly string[]): void {
    const { rects, backbone } = layOut(scene)
    this.rects = rects
    this.arrows = new Map(scene.arrows.map((arrow) => [arrow, this.arrowElement(arrow, backbone.has(arrow))]))
    this.boxes = new Map(scene.boxes.map((box) => [box.id, this.boxElement(box)]))
    this.content.replaceChildren(svg('g', {}, [...this.arrows.values()]), svg('g', {}, [...this.boxes.values()]))
    this.viewport.fit([...rects.values()], focus.map((id) => rects.get(id)).find(Boolean))
  }

  fit(): void {
    this.viewport.fit([...this.rects.values()])
  }

  select(id: string | undefined): void {
    this.selected = id
    for (const [other, element] of this.boxes) element.classList.toggle('selected', other === id)
    this.highlight(id)
  }

  private highlight(id: string | undefined): void {
    for (const [{ from, to }, element] of this.arrows) element.classList.toggle('near', from === id || to === id)
  }

  private arrowElement({ from, to, mark }: Arrow, isBackbone: boolean): Element {
    const [a, b] = [this.rects.get(from), this.rects.get(to)]
    if (!a || !b) return svg('path')
    const [x1, y1, x2, y2] = [a.x + a.width, a.y + a.height / 2, b.x, b.y + b.height / 2]
    const bend = Math.max(40, (x2 - x1) / 2)
    return svg('path', {
      class: `arrow ${mark ?? (isBackbone ? '' : 'faint')}`,
      style: mark && `stroke: ${MARK_COLOURS[mark]}`,
      d: `M${x1} ${y1}C${x1 + bend} ${y1} ${x2 - bend} ${y2} ${x2} ${y2}`,
    })
  }

  private boxElement(box: Box): Element {
    const { x = 0, y = 0, width = 0, height = 0 } = this.rects.get(box.id) ?? {}
    const kind = box.folder ? 'folder' : box.node?.kind
    const attributes = {
      class: `box ${kind} ${box.mark ?? ''}`,
      transform: `translate(${x} ${y})`,
      tabindex: 0,
      role: 'button',
    }
    const element = svg('g', { ...attributes, 'aria-label': box.lines[0] }, [
      svg('rect', {
        width,
        height,
        rx: kind === 'entry' ? 13 : 4,
        style: box.mark && `stroke: ${MARK_COLOURS[box.mark]}`,
      }),
      ...box.lines.map((line, index) => svg('text', { x: 10, y: 17 + index * LINE_HEIGHT }, [shortened(line)])),
      svg('title', {}, [box.lines.join('\n')]),
    ])
    element.addEventListener('click', () => this.onPick(box))
    element.addEventListener('keydown', ({ key }) => key === 'Enter' && this.onPick(box))
    element.addEventListener('pointerenter', () => this.highlight(box.id))
    element.addEventListener('pointerleave', () => this.highlight(this.selected))
    return element
  }
}
