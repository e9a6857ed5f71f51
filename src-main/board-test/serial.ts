import { createContext, runInContext } from 'node:vm'
import { bareSerial } from '@shared/board-test/serial'
import { BenchError } from '@shared/errors'
import type { Plan } from '@shared/plans/schema'

const MAX_SERIAL_CHARS = 200
const PATTERN_TIME_OUT_MS = 40

/** A serial is free text, unless the plan gives a pattern. What a scanner put around it is dropped. */
export function checkedSerial(written: string, { serialPattern }: Pick<Plan, 'serialPattern'>): string {
  const serial = bareSerial(written)
  if (serial === '') throw new BenchError('input', 'Scan or type a serial first.')
  if (serial.length > MAX_SERIAL_CHARS)
    throw new BenchError('input', `A serial has at most ${MAX_SERIAL_CHARS} characters; this one has ${serial.length}.`)
  if (serial.includes('\0')) throw new BenchError('input', 'A serial cannot hold a NUL character.')
  if (serialPattern === undefined || matches(serial, serialPattern)) return serial
  // A pattern may insist on the scanner's wrapping. The serial then keeps it, so that a retest matches too.
  if (matches(written.trim(), serialPattern)) return written.trim()
  throw new BenchError('input', `The serial "${serial}" does not match this plan's pattern, ${serialPattern}`)
}

function matches(serial: string, pattern: string): boolean {
  return matchEach([serial], [pattern], () => "The plan's serial pattern")[0]
}

/**
 * Whether each pattern matches any of the spellings. One that backtracks without end must not freeze the bench, and
 * nor must many slow ones, so they share one time limit.
 */
export function matchEach(spellings: string[], patterns: string[], titleOf: (index: number) => string): boolean[] {
  const hits: boolean[] = []
  const context = createContext({ wholes: patterns.map((pattern) => new RegExp(`^(?:${pattern})$`)), spellings, hits })
  const script = 'for (const whole of wholes.slice(hits.length)) hits.push(spellings.some((each) => whole.test(each)))'
  const before = process.cpuUsage()
  // On a busy computer the time can run out before the pattern has had any of it.
  do {
    try {
      runInContext(script, context, { timeout: PATTERN_TIME_OUT_MS })
      return hits
    } catch {
      continue
    }
  } while (process.cpuUsage(before).user / 1000 < PATTERN_TIME_OUT_MS / 2)
  const slow = Math.min(hits.length, patterns.length - 1)
  throw new BenchError('input', `${titleOf(slow)} takes too long to match. Simplify it: ${patterns[slow]}`)
}
