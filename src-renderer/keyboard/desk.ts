import { bareSerial, serialKey } from '@shared/board-test/serial'
import { messageOf } from '@shared/errors'
import type { Scan } from './scanner'

export const NOT_WHOLE = 'The scan did not arrive in one piece, with Enter at its end. Scan again.'

export interface Refusal {
  /** Of the board that may be on the bench now. Null if it could not be read. */
  serial: string | null
  reason: string
}

export interface DeskPorts {
  /** Shows and sounds a refusal. */
  refuse(reason: string): void
  /** Stands until a test starts, so that the last verdict is not taken for the new board's. */
  refusal: { value: Refusal | null }
}

/** Rejects with the reason why no test began. */
type Start = (serial: string) => Promise<unknown>

const isSame = (one: string | null | undefined, other: string): boolean =>
  typeof one === 'string' && serialKey(one) === serialKey(other)

/** Decides whether a scan, a typed serial or F2 starts a test, and under which serial. */
export class Desk {
  /** The serial of the test that is starting or running. */
  private starting: string | null = null
  private running: string | null = null
  private endedMs = -Infinity

  constructor(private readonly ports: DeskPorts) {}

  /** Tells it the serial under test, or null, whenever the screen's changes. */
  follow(running: string | null, timeMs: number): void {
    if (this.running !== null && running === null) this.endedMs = timeMs
    this.running = running
  }

  /** Resolves to whether a test began. */
  async scan(scan: Scan, start: Start): Promise<boolean> {
    const busyWith = this.running ?? this.starting
    if (!scan.isWhole) return this.decline(scan, NOT_WHOLE)
    if (busyWith !== null && isSame(busyWith, scan.text)) {
      this.ports.refuse(`${bareSerial(busyWith)} is being tested already.`)
      return false
    }
    // The board that was tested is then still on the bench.
    if (busyWith !== null || scan.startedMs < this.endedMs)
      return this.decline(scan, `${bareSerial(scan.text)} was scanned during another board's test. Scan it again.`)
    return this.begin(scan.text, start)
  }

  /** `shown` is the serial of the verdict on the screen, and `typed` what stands in the serial field. */
  async retest(shown: string, typed: string, start: Start): Promise<boolean> {
    if ((this.running ?? this.starting) !== null) return false
    const refusal = this.ports.refusal.value
    const entered = [refusal?.serial, typed || undefined].find((each) => each !== undefined && !isSame(each, shown))
    if (entered === undefined) return this.begin(shown, start)
    const reason = `Another serial was entered after ${shown}, so it is not retested. Scan the board that is on the bench.`
    return this.stand({ serial: entered, reason })
  }

  /** For a scan that cannot be taken where it came. */
  decline({ text, isWhole }: Scan, reason: string): false {
    return this.stand({ serial: isWhole ? text : null, reason })
  }

  private async begin(serial: string, start: Start): Promise<boolean> {
    const earlier = this.ports.refusal.value
    this.starting = serial
    try {
      await start(serial)
      // One that came meanwhile may be for a later board.
      const latest = this.ports.refusal.value
      if (latest === earlier || isSame(latest?.serial, serial)) this.ports.refusal.value = null
      return true
    } catch (error) {
      return this.stand({ serial, reason: messageOf(error) })
    } finally {
      this.starting = null
    }
  }

  private stand(refusal: Refusal): false {
    this.ports.refusal.value = refusal
    this.ports.refuse(refusal.reason)
    return false
  }
}
