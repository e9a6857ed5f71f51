import { supplyNet } from '@shared/board/pins'
import type { Board } from '@shared/board/schema'
import { wiringOf, type Wire } from '@shared/board/wiring'
import { stepNotRun, type StepResult } from '@shared/board-test/run'
import { away, misreadsAs, pulse, rest, type Reading } from '../bench/pulse'
import type { Blame, Step } from '../chips/step'
import { findingOf } from './blame'

/** More lines than this that never leave rest have a common cause, and are not tried in pairs. */
const MOST_SUSPECTS = 6
/** So many of one chip's lines held LOW point to its supply. */
const DEAD_RAIL_LINES = 3
const LET_GO = 'The adapter has let go of these lines. Unplug the board before you probe it.'

function pairsOf(wires: Wire[]): [Wire, Wire][] {
  return wires.flatMap((first, index) => wires.slice(index + 1).map((second): [Wire, Wire] => [first, second]))
}

/** Whichever output wins a fight, two bridged lines always read alike, and some pulse moves them. */
function findBridges(all: Wire[], readings: Reading[]): [Wire, Wire][] {
  const moves = (wire: Wire): boolean => new Set(readings.map(({ levels }) => levels.get(wire))).size > 1
  return pairsOf(all.filter(moves)).filter((pair) => {
    // A chip's on-off output may rightly follow its own input.
    const mayFollow = pair[0].key === pair[1].key && pair.some(({ thresholdVolts }) => thresholdVolts !== undefined)
    const areAlike = readings.every(({ levels }) => levels.get(pair[0]) === levels.get(pair[1]))
    return areAlike && !mayFollow && pair.some(({ role }) => role === 'output')
  })
}

function bridgeBlame(pair: Wire[]): Blame {
  const [first, second] = pair.sort((a, b) => a.pin.number - b.pin.number)
  return {
    at: [first.name, second.name],
    summary: `${first.name} and ${second.name} are bridged`,
    causes: ['Solder between their pins or tracks', `The leads at ${first.pin.name} and ${second.pin.name} touch`],
  }
}

/** A chip without supply clamps each of its inputs. */
function heldLowBlames(wires: Wire[]): Blame[] {
  return [...new Set(wires.map(({ key }) => key))].flatMap((key): Blame[] => {
    const names = wires.filter((wire) => wire.key === key).map(({ name }) => name)
    const clamped = 'A chip without supply, whose inputs clamp their lines'
    if (names.length >= DEAD_RAIL_LINES)
      return [
        {
          place: 'VDD',
          at: [supplyNet(key)],
          next: names,
          summary: `${names.join(', ')} are all held LOW`,
          causes: [clamped, 'The supply is shorted to ground'],
        },
      ]
    return names.map((name) => ({
      at: [name],
      next: [supplyNet(key)],
      summary: `${name} is held LOW`,
      causes: ['A short to ground, or to an output beside it', clamped, "The board's own processor drives it"],
    }))
  })
}

function heldBlames(low: Wire[], high: Wire[]): Blame[] {
  const causes = ['A short to a supply, or to an output beside it', "The board's own processor drives it"]
  return [...heldLowBlames(low), ...high.map(({ name }) => ({ at: [name], summary: `${name} is held HIGH`, causes }))]
}

/** For lines that the bench let go because they would not rest. A plan need not look for a short to be failed by one. */
export function letGoResult(board: Board, wires: Wire[]): StepResult {
  const blames = heldBlames(wires.filter(rest), wires.filter(away))
  const findings = blames.map((blame) => findingOf(board, undefined, blame))
  return { ...stepNotRun('rest', 'Signal lines at rest', 'fail', LET_GO), findings }
}

/** Reads back the adapter's own pins, before any chip is sent a command that a short could turn into another. */
export const wiringStep: Step<Board> = {
  run: 'wiring',
  title: 'Signal lines shorted or bridged',
  obstacle: (_board, { readsBack }) => (readsBack ? undefined : 'This adapter cannot read back its own outputs.'),
  measures: () => ({ 'Faulty lines': { unit: '', limit: { max: 0 } } }),
  async execute(context) {
    const { config, record, blame } = context
    const all = wiringOf(config).wires
    const outputs = all.filter(({ role }) => role === 'output')
    await context.takePins()
    const readAll = (groups: Wire[][]): Promise<Reading[]> =>
      pulse(context.play, config.adapter.logicVolts, all, groups)
    const readings = await readAll(outputs.map((wire) => [wire]))

    // Two bridged lines can hold each other at rest, until they leave it together.
    const resting = outputs.filter((wire) => readings.every(({ levels }) => levels.get(wire) === rest(wire)))
    const pairs = resting.length > MOST_SUSPECTS ? [] : pairsOf(resting).filter(([a, b]) => rest(a) === rest(b))
    if (pairs.length) readings.push(...(await readAll(pairs)))

    const bridges = findBridges(all, readings)
    const unbridged = outputs.filter((wire) => !bridges.flat().includes(wire))
    const heldLow = unbridged.filter((wire) => misreadsAs(0, wire, readings))
    const heldHigh = unbridged.filter((wire) => misreadsAs(1, wire, readings) && !heldLow.includes(wire))
    const faulty = [...new Set([...bridges.flat(), ...heldLow, ...heldHigh])]
    record('Faulty lines', faulty.length)
    // No limit of a plan may keep the adapter driving into a short.
    if (faulty.length === 0) return
    await context.letGo(faulty.map(({ name }) => name))
    context.note(LET_GO)
    for (const each of [...bridges.map(bridgeBlame), ...heldBlames(heldLow, heldHigh)]) blame(each)
  },
}
