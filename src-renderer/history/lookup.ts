import { bareSerial } from '@shared/board-test/serial'
import { MAX_SEARCH_LENGTH } from '@shared/history/api'
import { attempt } from '../components/toasts'
import { NOT_WHOLE } from '../keyboard/desk'
import { refuse } from '../keyboard/refusals'
import type { Scan } from '../keyboard/scanner'
import { call } from '../link/api'
import { useShell } from '../shell/store'
import { runQuery } from './links'
import { useHistory } from './store'

/** Opens the last run of the very serial that is searched for, and never one that only contains it. */
export async function openSearched(): Promise<void> {
  const [history, shell] = [useHistory(), useShell()]
  const { filter, allStations } = history
  const { serial } = filter
  shell.go('history')
  if (!serial) return
  const page = await attempt(() => call('history.search', { filter: { ...filter, wholeSerial: true } }))
  if (!page || history.filter.serial !== serial || shell.view !== 'history') return
  const run = page.runs.at(0)
  if (run) shell.go('history', runQuery({ id: run.id, allStations }))
  else refuse(`No run of ${serial} was found.`)
}

/** A filter is cleared first, since it could hide the board's last run behind an older one. */
export async function openScanned({ text, isWhole }: Scan): Promise<void> {
  const history = useHistory()
  history.clearFilter()
  history.tab = 'runs'
  if (isWhole) history.serial = history.scanned = bareSerial(text).slice(0, MAX_SEARCH_LENGTH)
  else refuse(NOT_WHOLE)
  await openSearched()
}
