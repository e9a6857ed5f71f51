import { Turns } from '../../threads/turns'
import type { Link } from '../link'

/** Three words of the board's width. One may land in the middle of a reply, with or without a line end after it. */
const NOTIFICATION =
  /# (?:[\da-f]{8} [\da-f]{8} [\da-f]{8}|[\da-f]{4} [\da-f]{4} [\da-f]{4}|[\da-f]{2} [\da-f]{2} [\da-f]{2})/gi
/** Several times the longest reply. */
const MAX_TEXT_LENGTH = 256
const VERSION = 'ver'

/** Cuts what the board sends into replies: all that comes before each prompt, less line ends and notifications. */
export class ReplyParser {
  private text = ''

  constructor(private readonly onReply: (reply: string) => void) {}

  push(bytes: Uint8Array): void {
    const text =
      this.text +
      Buffer.from(bytes)
        .toString('latin1')
        .replace(/[\r\n]/g, '')
    const replies = text.replace(NOTIFICATION, '').split('>')
    this.text = (replies.pop() as string).slice(-MAX_TEXT_LENGTH)
    for (const reply of replies) this.onReply(reply)
  }
}

/** What follows a command's echo; undefined if the reply is not to that command. */
function valueAfter(command: string, reply: string): string | undefined {
  return reply.toLowerCase().startsWith(command.toLowerCase()) ? reply.slice(command.length).trim() : undefined
}

/** The board's command line. Each command waits for the last one's prompt. */
export class NumatoTerminal {
  private replies: string[] = []
  private readonly turns = new Turns()
  private waiting = 0

  constructor(private readonly link: Link) {
    const parser = new ReplyParser((reply) => (this.replies = [...this.replies.slice(-8), reply]))
    link.onData = (bytes) => parser.push(bytes)
  }

  /** Gives the firmware's version. What an earlier program left half typed spoils one question only. */
  identify(abort?: AbortSignal): Promise<string> {
    return this.link.identify({
      expected: 'Numato board',
      advice: 'Check the port and the kind of adapter.',
      ask: () => this.type(VERSION),
      answer: () =>
        this.replies
          .splice(0)
          .map((reply) => valueAfter(VERSION, reply))
          .find((version) => version !== undefined && /^[\w.]{4,16}$/.test(version)),
      abort,
    })
  }

  /** Gives the command's value. A wrong echo or value ends the link, since the pins are then in doubt. */
  command(command: string, expected = /^$/): Promise<string> {
    this.waiting++
    return this.turns.take(() => this.exchange(command, expected).finally(() => this.waiting--))
  }

  ping(): void {
    if (this.waiting === 0) this.command(VERSION, /./).catch(() => undefined)
  }

  private async exchange(command: string, expected: RegExp): Promise<string> {
    this.type(command)
    // A slow board may still owe answers to `identify`.
    const isOwed = (reply: string): boolean => command !== VERSION && valueAfter(VERSION, reply) !== undefined
    const reply = (await this.link.until(() => this.replies.splice(0).find((each) => !isOwed(each)))) as string
    const value = valueAfter(command, reply)
    if (value === undefined || !expected.test(value)) {
      this.link.lose(`it answered "${command}" with ${JSON.stringify(reply.slice(0, 60))}`)
      throw this.link.failure
    }
    this.link.alive()
    return value
  }

  private type(command: string): void {
    this.link.write(Buffer.from(`${command}\r`))
  }
}
