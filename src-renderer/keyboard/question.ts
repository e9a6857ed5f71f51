/** Longer than a double-click, and about the least in which a person reads a line and looks at the board. */
export const READING_MS = 700

/** Lets through only an answer that was meant for this question. Its times are those of the events. */
export class Question {
  private readableMs = Infinity

  /** It has been drawn on the screen. */
  show(timeMs: number): void {
    this.readableMs = timeMs + READING_MS
  }

  /** A press that comes too soon starts the wait again, so that drumming on a key never gets through. */
  accepts(timeMs: number): boolean {
    if (timeMs >= this.readableMs) return true
    this.readableMs = Math.max(this.readableMs, timeMs + READING_MS)
    return false
  }
}
