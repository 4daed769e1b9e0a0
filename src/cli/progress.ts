import { oneLine } from '../report/plain-text.js'
import type { Stream } from './io.js'

/** The work is synchronous, so the line is drawn only between its steps. Starting early has it up within a second. */
const QUIET_MS = 500
const REDRAW_MS = 100
const CLEAR_LINE = '\r\u001b[K'

/** One line on a terminal that says what is under way, unless the work is quick. */
export class Progress {
  private quietUntil: number
  private drawnAt?: number
  private step = 'Reading'
  private files = 0

  constructor(
    private readonly stream: Stream,
    private readonly now: () => number = Date.now,
  ) {
    this.quietUntil = now() + QUIET_MS
  }

  show(step: string, isSlow = false): void {
    if (isSlow) this.quietUntil = 0
    this.step = step
    this.draw()
  }

  countFile(): void {
    this.files++
    if (this.drawnAt === undefined || this.now() >= this.drawnAt + REDRAW_MS) this.draw()
  }

  clear(): void {
    if (this.drawnAt !== undefined) this.stream.write(CLEAR_LINE)
  }

  private draw(): void {
    if (!this.stream.isTTY || this.now() < this.quietUntil) return
    this.drawnAt = this.now()
    const line = oneLine(`${this.step} (files read: ${this.files})`)
    this.stream.write(CLEAR_LINE + line.slice(0, (this.stream.columns || 80) - 1))
  }
}
