import { serialKey } from '@shared/board-test/serial'
import { BenchError } from '@shared/errors'
import type { RunFilter, Span } from '@shared/history/api'

/** A later time would have a longer year, and then no longer compare as text. */
const LATEST_MS = Date.UTC(9999, 0)

function localMidnight(day: string, daysLater: number): Date {
  const noon = new Date(`${day}T12:00`)
  noon.setDate(noon.getDate() + daysLater)
  return new Date(Math.min(noon.setHours(0, 0, 0, 0), LATEST_MS))
}

/** The first moment of these local days, and the first one after them. */
export function boundsOf({ from, to }: Span): { start?: Date; end?: Date } {
  if (from && to && from > to) throw new BenchError('input', `The first day, ${from}, is after the last, ${to}.`)
  return { start: from ? localMidnight(from, 0) : undefined, end: to ? localMidnight(to, 1) : undefined }
}

type Value = string | number | boolean

/** A WHERE clause that is being built, for either database. Values stay parameters, never part of the text. */
export class Conditions {
  readonly values: Value[] = []
  readonly wholeSerial?: string
  /** What a serial must contain. Each database has its own index for that. */
  readonly serialPart?: string
  private readonly clauses = ['true']

  /** All of a filter but a part of a serial. `timed` is the table whose index finds the days. */
  constructor(filter: RunFilter, timed = 'runs') {
    const { verdict, simulated, plan, station, serial = '', wholeSerial } = filter
    const { start, end } = boundsOf(filter)
    const key = serialKey(serial) || undefined
    this.wholeSerial = wholeSerial ? key : undefined
    this.serialPart = wholeSerial ? undefined : key
    this.and(`${timed}.started_at >= ?`, start?.toISOString()).and(`${timed}.started_at < ?`, end?.toISOString())
    this.and('runs.verdict = ?', verdict).and('runs.simulated = ?', simulated)
    this.and('runs.plan_name = ?', plan).and('runs.station = ?', station)
    this.and('runs.serial_key = ?', this.wholeSerial)
  }

  /** Adds nothing if the value is undefined. */
  and(clause: string, value: Value | undefined): this {
    if (value !== undefined) this.clauses.push(clause.replace('?', () => this.parameter(value)))
    return this
  }

  parameter(value: Value): string {
    return `$${this.values.push(value)}`
  }

  toString(): string {
    return this.clauses.join(' AND ')
  }
}
