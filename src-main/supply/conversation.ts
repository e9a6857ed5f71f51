import { BenchError } from '@shared/errors'
import type { Link } from '../adapters/link'
import { Turns } from '../threads/turns'

/** A rail cannot be watched through a supply that is later than `usual`, but it can still be seen to go off. */
const ANSWER_MS = { usual: 2000, switchingOff: 4000 }
const MOST_CHARACTERS = 256

/**
 * Questions and answers with a supply, one exchange at a time. After a missing or garbled answer it takes no question, as
 * the answers would be out of step. It still takes commands, so that the supply can be switched off.
 */
export class Conversation {
  /** What has come since the last question, a character a byte. */
  heard = ''
  private readonly turns = new Turns()
  private answerMs = ANSWER_MS.usual
  private outOfStep?: { error: BenchError; owed?: RegExp }

  constructor(private readonly link: Link) {
    link.onData = (bytes) =>
      (this.heard = (this.heard + Buffer.from(bytes).toString('latin1')).slice(0, MOST_CHARACTERS))
  }

  inTurn<Result>(exchange: () => Promise<Result>): Promise<Result> {
    return this.turns.take(exchange)
  }

  /** For a command that has no answer. */
  say(text: string): void {
    if (this.link.failure) throw this.lost('its connection has gone')
    this.link.write(Buffer.from(text, 'latin1'))
  }

  /** Waits until the answer matches `whole`, and gives the match. */
  async ask(question: string, whole: RegExp): Promise<string> {
    const answer = await this.tryAsking(question, whole, this.answerMs)
    if (answer !== undefined) return answer
    if (this.link.failure) throw this.lost('its connection has gone')
    throw this.lost(`it does not answer within ${this.answerMs / 1000} s`, whole)
  }

  /** For a question that the supply may ignore. */
  async tryAsking(question: string, whole: RegExp, waitMs: number): Promise<string | undefined> {
    if (this.outOfStep) throw this.outOfStep.error
    this.heard = ''
    this.say(question)
    return this.hear(whole, waitMs)
  }

  /** Lets an answer that is still owed arrive, and then gives the supply longer for each of this exchange. */
  async patiently<Result>(exchange: () => Promise<Result>): Promise<Result> {
    this.answerMs = ANSWER_MS.switchingOff
    try {
      const owed = this.outOfStep?.owed
      if (owed && (await this.hear(owed, this.answerMs - ANSWER_MS.usual)) !== undefined) this.outOfStep = undefined
      return await exchange()
    } finally {
      this.answerMs = ANSWER_MS.usual
    }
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

  private hear(whole: RegExp, waitMs: number): Promise<string | undefined> {
    return this.link.until(() => whole.exec(this.heard)?.[0], waitMs).catch(() => undefined)
  }

  private lost(cause: string, owed?: RegExp): BenchError {
    const error = new BenchError('link', `Lost the supply on ${this.link.path}: ${cause}.`)
    this.outOfStep = { error, owed }
    return error
  }
}

export function printable(text: string): string {
  return text.replace(/[^ -~]/g, '').trim()
}
