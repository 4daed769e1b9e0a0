import { oneLine } from '../report/plain-text.js'
import type { Stream } from './io.js'

const QUIET_MS = 1000
const REDRAW_MS = 100
const CLEAR_LINE = '\r\u001b[K'

/** One line on a terminal that says what is under way, once the work has lasted a second. */
export class Progress {
  private nextDraw: number
  private isShown = false

  constructor(
    private readonly stream: Stream,
    private readonly now: () => number = Date.now,
  ) {
    this.nextDraw = now() + QUIET_MS
  }

  show(step: string): void {
    if (!this.stream.isTTY || this.now() < this.nextDraw) return
    this.nextDraw = this.now() + REDRAW_MS
    this.isShown = true
    this.stream.write(CLEAR_LINE + oneLine(step).slice(0, (this.stream.columns || 80) - 1))
  }

  clear(): void {
    if (this.isShown) this.stream.write(CLEAR_LINE)
  }
}
