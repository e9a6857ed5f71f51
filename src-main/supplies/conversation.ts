import { BenchError } from '@shared/errors'
import type { Link } from '../adapters/link'
import { Turns } from '../threads/turns'

const ANSWER_MS = 2000
const MOST_CHARACTERS = 256

/** Questions and answers with a supply, one exchange at a time. A missing answer ends it, as later ones would be out of step. */
export class Conversation {
  /** What has come since the last `say`, a character a byte. */
  heard = ''
  private readonly turns = new Turns()

  constructor(private readonly link: Link) {
    link.onData = (bytes) =>
      (this.heard = (this.heard + Buffer.from(bytes).toString('latin1')).slice(0, MOST_CHARACTERS))
  }

  inTurn<Result>(exchange: () => Promise<Result>): Promise<Result> {
    return this.turns.take(exchange)
  }

  say(text: string): void {
    if (this.link.failure) throw this.lost('its connection has gone')
    this.heard = ''
    this.link.write(Buffer.from(text, 'latin1'))
  }

  /** Waits until what has been heard matches, and gives the match. */
  async hear(whole: RegExp): Promise<string> {
    const answer = await this.link.until(() => whole.exec(this.heard)?.[0], ANSWER_MS).catch(() => undefined)
    if (answer !== undefined) return answer
    throw this.lost(this.link.failure ? 'its connection has gone' : 'it does not answer')
  }

  numberIn(answer: string): number {
    if (!/^\s*[+-]?\d+(\.\d*)?(e[+-]?\d+)?\s*$/i.test(answer)) throw this.garbled(answer)
    return Number(answer)
  }

  garbled(answer: string): BenchError {
    return this.lost(`its answer "${printable(answer)}" does not fit the question`)
  }

  close(): Promise<void> {
    return this.link.close()
  }

  private lost(cause: string): BenchError {
    void this.link.close()
    return new BenchError('link', `Lost the supply on ${this.link.path}: ${cause}.`)
  }
}

export function printable(text: string): string {
  return text.replace(/[^ -~]/g, '').trim()
}
