import type { Finding } from '@shared/board-test/run'
import { localTime } from '@shared/board-test/run-format'
import {
  describeAuthor,
  describeFailure,
  describeOutcome,
  describeRepair,
  fixesAt,
  type Repair,
  type Story,
} from '@shared/history/repairs'

const MOST_FAILURES = 3

export function repairLine(repair: Repair): string {
  return `${describeRepair(repair)}${repair.note && `. ${repair.note}`} (${describeAuthor(repair)})`
}

export function fixLines({ fixes }: Story, finding: Finding): string[] {
  return fixesAt(fixes, finding).map((fix) => `  * ${describeRepair(fix)} (${describeOutcome(fix)})`)
}

export function failureLines({ failures }: Story): string[] {
  return failures
    .slice(0, MOST_FAILURES)
    .flatMap((failure) => [
      `Failed before, ${localTime(failure.startedAt)} at ${failure.station}: ${describeFailure(failure)}`,
      ...failure.repairs.map((repair) => `  ${repairLine(repair)}`),
    ])
}
