import { plural } from '../values/format'
import type { Backlog, Refusal } from './api'

export function describeWaiting({ run, repair }: Backlog['waiting']): string {
  const counts = [run > 0 && plural(run, 'run'), repair > 0 && plural(repair, 'repair')].filter(Boolean)
  return `${counts.join(' and ') || 'Nothing'} waiting`
}

export function describeRefusal({ kind, id, serial, reason }: Refusal): string {
  return `${kind === 'run' ? `Run ${id}` : 'A repair'} of ${serial} was refused: ${reason}`
}
