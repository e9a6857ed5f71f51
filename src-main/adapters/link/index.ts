import { setTimeout as sleep } from 'node:timers/promises'
import { abortedError, BenchError } from '@shared/errors'
import { hex } from '@shared/values/format'
import { openSerialPort, type OpenPort, type Port } from './port'

export type { OpenPort, Port, PortRequest } from './port'

/** Time is counted in ticks, so that a host that was itself stalled does not blame the adapter. */
const TICK_MS = 250
const SILENT_TICKS_UNTIL_LOST = 6
/** StandardFirmata greets up to 3.5 s after the port opens. */
const IDENTIFY_MS = 7000
const SETUP_MS = 2000
const RESET_PULSE_MS = 50
const HEARD_BYTES = 48

/** Calls `expire` after this long, of which a stall of this process uses up one tick at most. Returns how to cancel. */
function afterTicks(timeoutMs: number, expire: () => void): () => void {
  let timer: NodeJS.Timeout | undefined
  const wait = (leftMs: number): void => {
    timer = setTimeout(() => (leftMs > TICK_MS ? wait(leftMs - TICK_MS) : expire()), Math.min(leftMs, TICK_MS))
  }
  if (timeoutMs !== Infinity) wait(timeoutMs)
  return () => clearTimeout(timer)
}

export interface Identification<Answer> {
  /** What should be there, for the error: `StandardFirmata`. */
  expected: string
  /** What to do if it is not. */
  advice: string
  /** Sends the question. It is repeated until `answer` gives something, which is tried whenever bytes arrive. */
  ask(): unknown
  answer(): Answer | undefined
  everyMs?: number
  abort?: AbortSignal
}

/** The serial link under every adapter and the flasher. It knows no protocol. */
export class Link {
  /** Hears every byte, in chunks that may split anywhere. */
  onData: (bytes: Uint8Array) => void = () => undefined
  /** Why the link can no longer be used: it was lost, or closed. */
  failure?: BenchError
  private port?: Port
  private closing?: Promise<void>
  private onLost?: (error: BenchError) => void
  private heartbeat?: NodeJS.Timeout
  private silentTicks = 0
  private readonly firstBytes: number[] = []
  private readonly waiters = new Set<() => void>()

  private constructor(
    readonly path: string,
    public baudRate: number,
  ) {}

  static async open(path: string, baudRate: number, openPort: OpenPort = openSerialPort): Promise<Link> {
    const link = new Link(path, baudRate)
    link.port = await openPort({
      path,
      baudRate,
      onData: (bytes) => link.receive(bytes),
      onGone: () => link.lose('its port has gone'),
    })
    return link
  }

  /** Does nothing once the link has failed. */
  write(bytes: Uint8Array | readonly number[]): void {
    if (!this.failure) this.port?.write(bytes instanceof Uint8Array ? bytes : Uint8Array.from(bytes))
  }

  /**
   * Waits until `poll` gives something; it is tried at once and after each chunk has gone to `onData`.
   * Gives undefined after `timeoutMs`. Rejects when the link fails or `abort` fires.
   */
  until<Value>(poll: () => Value | undefined, timeoutMs = Infinity, abort?: AbortSignal): Promise<Value | undefined> {
    return new Promise((resolve, reject) => {
      const check = (expired = false): void => {
        const value = this.failure ? undefined : poll()
        const error = this.failure ?? (abort?.aborted ? abortedError() : undefined)
        if (value === undefined && !error && !expired) return
        cancel()
        this.waiters.delete(wake)
        abort?.removeEventListener('abort', wake)
        if (error) reject(error)
        else resolve(value)
      }
      const wake = (): void => check()
      const cancel = afterTicks(timeoutMs, () => check(true))
      this.waiters.add(wake)
      abort?.addEventListener('abort', wake)
      check()
    })
  }

  /** Asks until the device answers, since some boards reset and greet, and others do neither. */
  async identify<Answer>(device: Identification<Answer>): Promise<Answer> {
    const { expected, advice, everyMs = 500, abort } = device
    for (let leftMs = IDENTIFY_MS; leftMs > 0; leftMs -= everyMs) {
      await device.ask()
      const answer = await this.until(() => device.answer(), Math.min(everyMs, leftMs), abort)
      if (answer !== undefined) return answer
    }
    throw new BenchError('link', `No ${expected} answered on ${this.path}: ${this.whatWasHeard()}. ${advice}`)
  }

  /** Bounds an exchange that comes before `keepAlive`. `work` must end when the link fails. */
  async within<Value>(work: Promise<Value>): Promise<Value> {
    return work.finally(afterTicks(SETUP_MS, () => this.lose('it stopped answering')))
  }

  /** The first bytes received, as text if they are text. */
  whatWasHeard(): string {
    if (this.firstBytes.length === 0) return 'nothing was heard'
    const text = String.fromCharCode(...this.firstBytes)
    if (/^[ -~\s]+$/.test(text) && text.trim()) return `it sent "${text.replace(/\s+/g, ' ').trim()}"`
    const bytes = this.firstBytes.slice(0, 16).map((byte) => hex(byte, 2))
    return `it sent the bytes ${bytes.join(' ')}`
  }

  /** A port that refuses the rate keeps the one that it has, as `baudRate` then shows. */
  async changeBaudRate(baudRate: number): Promise<void> {
    if (baudRate === this.baudRate || this.failure) return
    await this.port?.setBaudRate?.(baudRate).then(
      () => (this.baudRate = baudRate),
      () => undefined,
    )
  }

  /** Restarts an Arduino. False where the lines cannot be set, as on a pseudo-terminal and some bridges. */
  async pulseReset(): Promise<boolean> {
    try {
      await this.port?.setControlLines(false)
      await sleep(RESET_PULSE_MS)
      await this.port?.setControlLines(true)
      return true
    } catch {
      return false
    }
  }

  /**
   * From now on, a failure is passed to `onLost`, once. `ping` is called every 250 ms while the device is silent, and
   * the link is lost when `alive` has not been called for 1.5 s.
   */
  keepAlive(ping: () => void, onLost: (error: BenchError) => void): void {
    if (this.failure) throw this.failure
    this.onLost = onLost
    this.silentTicks = 0
    this.heartbeat = setInterval(() => {
      if (++this.silentTicks > SILENT_TICKS_UNTIL_LOST) this.lose('it stopped answering')
      else if (this.silentTicks > 1) ping()
    }, TICK_MS)
  }

  /** The device has sent something that its protocol understands. Mere bytes are no sign of life. */
  alive(): void {
    this.silentTicks = 0
  }

  /** Ends the link and releases its port. `cause` completes "Lost the adapter on COM3: ...". */
  lose(cause: string): void {
    if (this.failure) return
    const advice = 'Its pins may still be driven. Check the USB cable and the power.'
    const error = new BenchError('link', `Lost the adapter on ${this.path}: ${cause}. ${advice}`)
    this.end(error)
    this.onLost?.(error)
  }

  /** Resolves once the port can be opened again. */
  async close(): Promise<void> {
    if (!this.failure) this.end(new BenchError('link', `The adapter on ${this.path} is disconnected.`))
    await this.closing
  }

  private end(failure: BenchError): void {
    this.failure = failure
    clearInterval(this.heartbeat)
    this.closing = this.port?.close()
    this.wake()
  }

  private receive(bytes: Uint8Array): void {
    if (this.failure) return
    if (this.firstBytes.length < HEARD_BYTES)
      this.firstBytes.push(...bytes.subarray(0, HEARD_BYTES - this.firstBytes.length))
    this.onData(bytes)
    this.wake()
  }

  private wake(): void {
    for (const waiter of [...this.waiters]) waiter()
  }
}

/** Opens a link for `connect`, and releases it if that fails. */
export async function withLink<Connected>(
  { path, baudRate, openPort }: { path: string; baudRate: number; openPort?: OpenPort },
  connect: (link: Link) => Promise<Connected>,
): Promise<Connected> {
  const link = await Link.open(path, baudRate, openPort)
  try {
    return await connect(link)
  } catch (error) {
    await link.close()
    throw error
  }
}
