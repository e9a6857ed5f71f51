import type { RunAddress } from '@shared/history/api'

/** The shared database numbers its runs in its own way, so a link says whose number it holds. */
export function runQuery({ id, allStations }: RunAddress): Record<string, string> {
  return { run: String(id), ...(allStations && { stations: 'all' }) }
}

export function runLink(run: RunAddress, view = 'history'): string {
  return `#/${view}?${new URLSearchParams(runQuery(run))}`
}

export function linkedRun({ run = '', stations }: Partial<Record<string, string>>): RunAddress | null {
  return /^[1-9]\d{0,14}$/.test(run) ? { id: Number(run), allStations: stations === 'all' } : null
}
