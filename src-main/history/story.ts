import { randomUUID } from 'node:crypto'
import { findingsOf, judgementOf, placeNameOf, probeOf, type Finding, type RunRecord } from '@shared/board-test/run'
import { BenchError } from '@shared/errors'
import { MAX_REPAIR_TEXT, type RepairRequest } from '@shared/history/api'
import { needsPlace, type Repair, type RepairAction, type Story } from '@shared/history/repairs'
import { stationName } from '../files/station'
import type { History, Soon } from './history'
import type { Records } from './thread'

/** The first of those that share a key. */
function distinct<Item>(items: Item[], keyOf: (item: Item) => string): Item[] {
  const keys = items.map(keyOf)
  return items.filter((_, index) => keys.indexOf(keys[index]) === index)
}

/** `source` has the run. A record that several of `histories` have is told once, as the first has it. */
export async function storyOf(source: History, run: RunRecord, histories = [source]): Promise<Story> {
  const runUid = await source.uidOf(run.id)
  const fromAll = async <Item>(ask: (history: History) => Soon<Item[]>): Promise<Item[]> =>
    (await Promise.all(histories.map(ask))).flat()
  const failures = distinct(await fromAll((history) => history.failuresOf(run)), ({ uid }) => uid)
  const repairs = distinct(await fromAll((history) => history.repairsOf(run)), ({ uid }) => uid)
  const fixes = findingsOf(run).length > 0 ? await fromAll((history) => history.fixesFor(run)) : []
  const repairsAfter = (uid: string): Repair[] =>
    repairs.filter((repair) => repair.runUid === uid).sort((a, b) => a.recordedAt.localeCompare(b.recordedAt))
  return {
    failures: failures
      .filter(({ uid }) => uid !== runUid)
      .sort((a, b) => b.startedAt.localeCompare(a.startedAt))
      .map((failure) => ({ ...failure, repairs: repairsAfter(failure.uid) })),
    repairs: repairsAfter(runUid),
    // This bench's counts are part of the shared ones, so the fuller count stands and the two are never added.
    fixes: distinct(
      fixes.sort((a, b) => b.retested - a.retested),
      ({ finding, action, location }) => JSON.stringify([finding, action, location]),
    )
      .filter(({ passed, action }) => passed > 0 && action !== 'scrapped')
      .sort((a, b) => b.passed - a.passed || a.retested - b.retested),
  }
}

/** A finding goes by any name that is shown for it, or by a part of one that no other has: `D22` for `U7 pin 10, D22`. */
function findingAt(run: RunRecord, written: string): number {
  const findings = findingsOf(run)
  const offered = findings.map(placeNameOf)
  const others = findings.map((finding) => [finding.place, probeOf(finding)])
  const parts = findings.map((finding) => probeOf(finding).split(/, | and | (?=pin )/))
  const isWritten = (name: string): boolean => name.toUpperCase() === written.trim().toUpperCase()
  if (offered.some(isWritten)) return offered.findIndex(isWritten)
  for (const names of [others, parts]) {
    const matches = names.flatMap((ofOne, index) => (ofOne.some(isWritten) ? index : []))
    if (matches.length === 1) return matches[0]
  }
  const known = offered.join('; ') || 'none'
  throw new BenchError('input', `"${written}" must name one finding of run ${run.id}. Its findings: ${known}.`)
}

function answeredFinding(run: RunRecord, action: RepairAction, finding?: number): Finding | undefined {
  const findings = findingsOf(run)
  if (finding === undefined && findings.length > 1 && needsPlace(action)) {
    const places = findings.map(placeNameOf).join('; ')
    throw new BenchError('input', `Say which place of run ${run.id} was repaired: ${places}.`)
  }
  if (finding === undefined) return findings.length === 1 ? findings[0] : undefined
  if (finding < findings.length) return findings[finding]
  throw new BenchError('input', `Run ${run.id} has no finding ${finding + 1}.`)
}

/** The repair is kept on this bench, whichever bench's run it answers. `place` gives its finding by name. */
export async function recordRepair(
  store: Records,
  source: History,
  runId: number,
  request: RepairRequest & { place?: string },
): Promise<Repair> {
  const [run, runUid] = await Promise.all([source.get(runId), source.uidOf(runId)])
  const index = request.place === undefined ? request.finding : findingAt(run, request.place)
  if (judgementOf(run) !== 'fail') throw new BenchError('input', `Run ${runId} did not fail, so it takes no repair.`)
  const { action, note = '', operator = '' } = request
  const finding = answeredFinding(run, action, index)
  const location = request.location || (finding && needsPlace(action) ? probeOf(finding).slice(0, MAX_REPAIR_TEXT) : '')
  if (!location && needsPlace(action)) throw new BenchError('input', 'Say where on the board the repair was made.')
  const repair: Repair = {
    uid: randomUUID(),
    runUid,
    action,
    finding: finding ? placeNameOf(finding) : '',
    location,
    note,
    operator,
    station: stationName(),
    recordedAt: new Date().toISOString(),
  }
  await store.addRepair(run, repair)
  return repair
}
