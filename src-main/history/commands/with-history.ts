import { spawn } from 'node:child_process'
import { describeWaiting } from '@shared/sharing/backlog'
import { StationDatabase } from '../../sharing/choice'
import { printNote } from '../../terminal/output'
import type { History } from '../history'
import { RunStore } from '../sqlite/store'
import type { Records } from '../thread'

/** `history` is this bench's own store, or with `allStations` the shared database. */
export async function withHistory<Result>(
  allStations: boolean | undefined,
  work: (history: History, store: RunStore) => Promise<Result>,
): Promise<Result> {
  const store = RunStore.open()
  try {
    if (!allStations) return await work(store, store)
    const { Server, SharedHistory } = await import('../../sharing')
    const server = new Server(new StationDatabase().choice())
    return await work(new SharedHistory(server), store).finally(() => server.close())
  } finally {
    store.close()
  }
}

export async function noteWaiting(store: Records): Promise<void> {
  if (!new StationDatabase().isShared) return
  const { waiting } = await store.outbox.backlog()
  if (waiting.run + waiting.repair > 0)
    printNote(
      `${describeWaiting(waiting)} on this bench for the shared database. "pinbench sync" sends them, or says why not.`,
    )
}

/** In a process of its own, so that this one ends as soon with the server hung as with none. */
export function sendInBackground(): void {
  if (!new StationDatabase().isShared) return
  spawn(process.execPath, [process.argv[1], 'sync'], { detached: true, stdio: 'ignore', windowsHide: true })
    // What is not sent stays waiting, and the next command says so.
    .on('error', () => undefined)
    .unref()
}
