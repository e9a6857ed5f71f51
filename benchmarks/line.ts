import type { RunStore } from '../src-main/history/sqlite/store'
import { failedStep, OPEN_LED, reading, step, storeRun } from '../test/sample-runs'

export const RUN_EVERY_MS = 10 * 60_000
export const startOf = (index: number): Date => new Date(Date.UTC(2024, 0, 1) + index * RUN_EVERY_MS)

/** One line of 19 stations: three steps and six readings a run, 1 in 11 failing and retested, 1 in 20 simulated. */
export function storeNth(store: RunStore, index: number): void {
  const fails = index % 11 === 0
  const board = index % 11 === 1 ? index - 1 : index
  const steps = ['Chain', 'LEDs', 'DAC'].map((title, position) =>
    fails && position === index % 3
      ? failedStep({ title, findings: [{ ...OPEN_LED, place: `${index % 8}.${(index >> 3) % 8}` }] })
      : step({ title, measurements: ['Offset', 'Gain'].map((name) => reading({ name, value: index % 37 })) }),
  )
  const header = {
    serial: `SN-${String(board).padStart(6, '0')}`,
    startedAt: startOf(index).toISOString(),
    station: `bench-${index % 19}`,
    simulated: index % 20 === 7,
  }
  storeRun(store, fails ? 'fail' : 'pass', header, steps)
}
