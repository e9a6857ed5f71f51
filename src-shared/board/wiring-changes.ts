import { fittedChips } from '../chips'
import { HEADERS } from './headers'
import type { Board } from './schema'
import { wiringOf } from './wiring'

/** All that someone has to set up by hand for a board, by label. */
export function hookUp(board: Board): Map<string, string> {
  const { header, logicVolts, seriesOhms } = board.adapter
  return new Map<string, string>([
    ['Adapter', `${HEADERS[header].title} at ${logicVolts} V${seriesOhms ? ` through ${seriesOhms} Ω` : ''}`],
    // Without this, a board that is powered by hand could be driven with the bench supply still off.
    ...(board.power ? [['Bench supply', `${board.power.volts} V`] as const] : []),
    ...fittedChips(board).map(({ config, facts }): [string, string] => [
      facts.family,
      `${config.supplyVolts} V${config.levelShifter ? ' behind a level shifter' : ''}`,
    ]),
    ...wiringOf(board).wires.map(({ name, pin }): [string, string] => [name, `on ${pin.name}`]),
  ])
}

/** What must be changed on the bench before `to` may be driven in place of `from`. Empty if they are wired alike. */
export function wiringChanges(from: Board, to: Board): string[] {
  const [before, after] = [hookUp(from), hookUp(to)]
  const changed = Array.from(after).filter(([label, value]) => before.get(label) !== value)
  const goneWithChip = wiringOf(from).wires.flatMap(({ key, name }) => (to[key] ? [] : [name]))
  const gone = Array.from(before.keys()).filter((label) => !after.has(label) && !goneWithChip.includes(label))
  return [
    ...changed.map(
      ([label, value]) => `${label}: ${value} (${before.has(label) ? `was ${before.get(label)}` : 'new'})`,
    ),
    ...(gone.length ? [`No longer connected: ${gone.join(', ')}`] : []),
  ]
}
