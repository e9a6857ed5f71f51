import type { Wire } from '@shared/board/wiring'
import type { Level } from '@shared/signals/trace'
import { measure, sample, set, US, wait, type Op, type Play } from '../pins/program'

const SETTLE_NS = 20 * US
/** Shares of the logic level. An LED on the line pulls a HIGH well down. */
const [ANALOG_LOW, ANALOG_HIGH] = [0.15, 0.6]

/** One moment: the outputs that were away from rest, and every wire's level, null for one near neither rail. */
export interface Reading {
  away: Wire[]
  levels: Map<Wire, Level | null>
}

export const rest = (wire: Wire): Level => wire.safeLevel ?? 0
export const away = (wire: Wire): Level => (rest(wire) ? 0 : 1)

/** Takes each group of outputs away from rest for a moment, reading every wire before, during and after. */
export async function pulse(play: Play, logicVolts: number, all: Wire[], groups: Wire[][]): Promise<Reading[]> {
  const read = [wait(SETTLE_NS), ...all.map(({ name, role }) => (role === 'analog' ? measure(name, 1) : sample(name)))]
  const drive = (wires: Wire[], level: typeof rest): Op[] => wires.map((wire) => set(wire.name, level(wire)))
  const companionsOf = (wires: Wire[]): Wire[] =>
    all.filter(
      (other) => !wires.includes(other) && wires.some(({ harmlessPulse }) => harmlessPulse?.with === other.name),
    )
  const { bits, volts } = await play(
    groups.flatMap((wires) => {
      const dwell = wait(Math.max(SETTLE_NS, ...wires.map(({ harmlessPulse }) => harmlessPulse?.ns ?? 0)))
      return [
        ...drive(companionsOf(wires), away),
        ...read,
        ...drive(wires, away),
        ...read,
        dwell,
        ...drive(wires, rest),
        ...read,
        dwell,
        ...drive(companionsOf(wires), rest),
      ]
    }),
  )
  const railOf = (share: number): Level | null => (share > ANALOG_HIGH ? 1 : share < ANALOG_LOW ? 0 : null)
  const levelOf = ({ role }: Wire): Level | null =>
    role === 'analog' ? railOf((volts.shift() as number) / logicVolts) : (bits.shift() as Level)
  return groups.flatMap((wires) =>
    [[], wires, []].map((pulsed) => ({
      away: [...companionsOf(wires), ...pulsed],
      levels: new Map(all.map((wire) => [wire, levelOf(wire)])),
    })),
  )
}

/** Whether an output ever read as this level while it was driven to the other. */
export function misreadsAs(level: Level, wire: Wire, readings: Reading[]): boolean {
  return readings.some(
    (reading) => reading.levels.get(wire) === level && (reading.away.includes(wire) ? away : rest)(wire) !== level,
  )
}
