import type { RunFilter } from '@shared/history/api'
import { duringDays } from '../history/sqlite/periods'

/** A row's product, in `runs` or `repairs`. */
export const productIn = (table: string): string => `coalesce(${table}.product_key, ${table}.product)`

/** The values that name a row's board, as `boardValues` gives them. */
export const boardIn = (table: string): string => `(${table}.serial_key, ${table}.simulated, ${productIn(table)})`

/** A WHERE clause that is being built. Values stay parameters, never part of the text. */
export class Conditions {
  readonly values: unknown[] = []
  private readonly clauses = ['true']

  /** All of a filter but its serial. `timed` is the table whose index finds the days. */
  constructor({ from, to, verdict, simulated, plan, station }: RunFilter, timed = 'runs') {
    const [start, end] = duringDays({ from, to })
    this.and(`${timed}.started_at >= ?`, from && start).and(`${timed}.started_at < ?`, to && end)
    this.and('runs.verdict = ?', verdict).and('runs.simulated = ?', simulated)
    this.and('runs.plan_name = ?', plan).and('runs.station = ?', station)
  }

  /** Adds nothing if the value is undefined. */
  and(clause: string, value: unknown): this {
    if (value !== undefined) this.clauses.push(clause.replace('?', () => this.parameter(value)))
    return this
  }

  parameter(value: unknown): string {
    return `$${this.values.push(value)}`
  }

  toString(): string {
    return this.clauses.join(' AND ')
  }
}
