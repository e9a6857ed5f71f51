import { setTimeout as sleep } from 'node:timers/promises'
import { abortedError, BenchError } from '@shared/errors'
import { significant } from '@shared/values/format'
import type { CurrentReading } from '../chips/step'
import type { Supply } from './supply'

/** So many readings in a row must agree, a third of the meter's lag apart. */
const AGREEING = 3
const MOST_READINGS = 20
const AGREE_SHARE = 0.01

/** Takes no turn of the event loop for no time, as coverage waits thousands of times. */
export async function pause(ms: number, abort: AbortSignal): Promise<void> {
  if (ms > 0) await sleep(ms, undefined, { signal: abort }).catch(() => undefined)
  if (abort.aborted) throw abortedError()
}

/** The current, once the meter has caught up with the last change. */
export async function settledCurrent(supply: Supply, abort: AbortSignal): Promise<CurrentReading> {
  const readings: number[] = []
  let [low, high] = [0, 0]
  while (readings.length < MOST_READINGS) {
    await pause(readings.length ? supply.lagMs / 3 : supply.lagMs, abort)
    readings.push(await supply.milliamps())
    const latest = readings.slice(-AGREEING)
    ;[low, high] = [Math.min(...latest), Math.max(...latest)]
    // A reading on the edge between two steps flickers.
    const agree = high - low <= Math.max(1.5 * supply.meter.stepMa, AGREE_SHARE * high)
    if (latest.length === AGREEING && agree) return { milliamps: (low + high) / 2, wanderMa: (high - low) / 2 }
  }
  throw new BenchError(
    'unsupported',
    `The supply current does not settle: it moves between ${significant(low)} and ${significant(high)} mA.`,
  )
}
