import type { CaptureSummary, Channel } from '@shared/signals/api'

export interface Lane extends Channel {
  channel: number
  /** The chip's pin that it carries. */
  signal?: string
}

/** The bench shows one chip's wires. A file shows every channel until it decodes, and then all but the idle spares. */
export function lanesOf({ origin, channels, assignments, report }: CaptureSummary): Lane[] {
  const lanes = channels.map((each, channel) => ({
    ...each,
    channel,
    signal: assignments.find((assignment) => assignment.channel === channel)?.signal,
  }))
  if (!report) return lanes
  const assigned = assignments.flatMap(({ channel }) => (channel === null ? [] : [lanes[channel]]))
  const others = lanes.filter(({ signal, edges }) => !signal && (edges > 0 || report.frameCount === 0))
  return origin === 'file' ? [...assigned, ...others] : assigned
}

/** Every signal's channel once `lane` carries `signal`, or none for an empty one. `asked` is newer than the summary. */
export function mapWith(
  { channels, assignments }: CaptureSummary,
  lane: Lane,
  signal: string,
  asked?: Record<string, string>,
): Record<string, string> {
  return Object.fromEntries(
    assignments.map(({ signal: each, channel }) => {
      const name = asked?.[each] ?? (channel === null ? '' : channels[channel].name)
      return [each, each === signal ? lane.name : name === lane.name ? '' : name]
    }),
  )
}
