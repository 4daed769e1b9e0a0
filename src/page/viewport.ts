import type { Rect } from './layout.js'

const MARGIN = 28
const MAX_FIT_SCALE = 1.25
/** Below this, labels cannot be read. */
const MIN_READABLE_SCALE = 0.55
const DRAG_THRESHOLD = 4

/** Pans by dragging and zooms by the wheel. */
export class Viewport {
  private x = 0
  private y = 0
  private scale = 1

  constructor(
    private readonly frame: SVGSVGElement,
    private readonly content: SVGGElement,
  ) {
    frame.addEventListener('wheel', (event) => this.zoom(event), { passive: false })
    frame.addEventListener('pointerdown', (event) => this.drag(event))
  }

  /** Shows all the rectangles. If they would be too small to read and `focus` is given, shows that instead. */
  fit(rects: readonly Rect[], focus?: Rect): void {
    const view = this.frame.getBoundingClientRect()
    const width = rects.reduce((most, rect) => Math.max(most, rect.x + rect.width), 1)
    const height = rects.reduce((most, rect) => Math.max(most, rect.y + rect.height), 1)
    const scale = Math.min(MAX_FIT_SCALE, (view.width - 2 * MARGIN) / width, (view.height - 2 * MARGIN) / height)
    const target = focus && scale < MIN_READABLE_SCALE ? focus : { x: 0, y: 0, width, height }
    this.scale = target === focus ? MIN_READABLE_SCALE * 1.4 : scale
    this.x = view.width / 2 - (target.x + target.width / 2) * this.scale
    this.y = view.height / 2 - (target.y + target.height / 2) * this.scale
    this.apply()
  }

  private zoom(event: WheelEvent): void {
    event.preventDefault()
    const view = this.frame.getBoundingClientRect()
    const factor = Math.min(4, Math.max(0.02, this.scale * Math.exp(-event.deltaY / 400))) / this.scale
    this.x += (event.clientX - view.left - this.x) * (1 - factor)
    this.y += (event.clientY - view.top - this.y) * (1 - factor)
    this.scale *= factor
    this.apply()
  }

  private drag(start: PointerEvent): void {
    const [x, y] = [this.x - start.clientX, this.y - start.clientY]
    const dragging = new AbortController()
    const move = (event: PointerEvent): void => {
      if (Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < DRAG_THRESHOLD) return
      // Capturing the pointer keeps the release from clicking the box under it.
      this.frame.setPointerCapture(start.pointerId)
      this.x = x + event.clientX
      this.y = y + event.clientY
      this.apply()
    }
    window.addEventListener('pointermove', move, { signal: dragging.signal })
    window.addEventListener('pointerup', () => dragging.abort(), { signal: dragging.signal })
  }

  private apply(): void {
    this.content.setAttribute('transform', `translate(${this.x} ${this.y}) scale(${this.scale})`)
  }
}
