import { findingsOf, type Finding, type RunRecord } from '@shared/board-test/run'

export interface RunJson extends RunRecord {
  version: 1
  findings: Finding[]
}

export function runJson(run: RunRecord): RunJson {
  const { id, serial, verdict, simulated, warnings, untested, plan, board, steps, ...rest } = run
  const findings = findingsOf(run)
  return { version: 1, id, serial, verdict, simulated, findings, warnings, untested, ...rest, steps, plan, board }
}
