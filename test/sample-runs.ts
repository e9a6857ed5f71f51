import type { Finding, Measurement, RunHeader, RunRecord, StepResult, Verdict } from '@shared/board-test/run'
import { demoBoard } from '../src-main/board/files'
import type { RunStore } from '../src-main/history/sqlite/store'
import type { Trace } from '../src-main/pins/trace'

const board = demoBoard()

export const OPEN_LED: Finding = {
  place: '2.5',
  chip: 'PCA9922 #2',
  pin: 'pin 10 (LED5)',
  summary: 'The LED is open.',
  causes: ['A dry joint', 'The LED is fitted backwards'],
}

export const TRACE: Trace = {
  signals: [{ name: 'CLK', source: 'commanded', initial: null }],
  timesNs: Float64Array.of(1, 2.5),
  codes: Uint8Array.of(0, 1),
  startNs: 0,
  endNs: 1e12,
  timeBase: 'simulated',
  resolutionNs: 0,
}

export function header(changes: Partial<RunHeader> = {}): RunHeader {
  return {
    serial: 'SN-1',
    startedAt: '2026-03-01T10:00:00.000Z',
    simulated: false,
    operator: 'Day shift',
    station: 'bench-1',
    adapter: 'Pinbench firmware',
    appVersion: '1.0.0',
    plan: { version: 1, name: 'Meter', stopOnFail: false, steps: [{ run: 'led.detect' }] },
    board,
    warnings: [],
    untested: [],
    ...changes,
  }
}

export function reading(changes: Partial<Measurement> = {}): Measurement {
  return {
    name: 'Offset',
    value: 12.5,
    unit: 'mV',
    source: 'measured',
    limit: { min: -50, max: 50 },
    outcome: 'pass',
    ...changes,
  }
}

export function step(changes: Partial<StepResult> = {}): StepResult {
  return {
    run: 'led.detect',
    title: 'LED detection',
    outcome: 'pass',
    attempts: 1,
    durationMs: 20,
    measurements: [reading()],
    findings: [],
    notes: [],
    hasTrace: false,
    ...changes,
  }
}

export function failedStep(changes: Partial<StepResult> = {}): StepResult {
  return step({
    outcome: 'fail',
    measurements: [reading({ value: 80, outcome: 'fail' })],
    findings: [OPEN_LED],
    ...changes,
  })
}

export function record(changes: Partial<RunRecord> = {}): RunRecord {
  return { ...header(), id: 1, verdict: 'pass', endedAt: '2026-03-01T10:00:05.000Z', steps: [step()], ...changes }
}

export function storeRun(
  store: RunStore,
  verdict: Verdict,
  changes: Partial<RunHeader> = {},
  steps = [verdict === 'fail' ? failedStep() : step()],
): number {
  const begun = header(changes)
  const id = store.begin(begun)
  for (const each of steps) store.addStep(id, each)
  store.finish(id, verdict, new Date(Date.parse(begun.startedAt) + 5000).toISOString())
  return id
}
