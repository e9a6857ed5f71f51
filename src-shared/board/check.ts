import { CHIP_KEYS, fittedChips, type FittedChip } from '../chips'
import type { Problem } from '../chips/facts'
import { ROOM_CELSIUS } from '../chips/tolerances'
import { inWords, significant } from '../values/format'
import { designatorProblems } from './designators'
import { findPin, HEADERS } from './headers'
import { powerProblems } from './power'
import type { Board } from './schema'
import { wiringOf } from './wiring'

/** How far above its supply an adapter's pin may be pulled before its clamp diode conducts. */
const ADAPTER_HEADROOM_VOLTS = 0.3
const SHIFTER_ADVICE = 'Fit a level shifter and declare it (levelShifter), or use an adapter with another logic level'

/** Everything that must be true before a pin is driven. */
export function boardProblems(board: Board): Problem[] {
  const chips = fittedChips(board)
  const { title, logicVolts } = HEADERS[board.adapter.header]
  const { ambientCelsius = ROOM_CELSIUS } = board
  const problems = chips.flatMap((chip) =>
    [
      ...pinProblems(board, chip),
      ...levelProblems(board, chip),
      ...resistorProblems(board, chip),
      ...chip.facts.problems(chip.config, ambientCelsius),
    ].map((problem) => ({
      ...problem,
      path: [chip.key, ...problem.path],
    })),
  )
  if (chips.length === 0) problems.push(error(['name'], `the board has no chip: add ${inWords(CHIP_KEYS, 'or')}`))
  if (logicVolts !== undefined && logicVolts !== board.adapter.logicVolts)
    problems.push(error(['adapter', 'logicVolts'], `this adapter (${title}) drives ${logicVolts} V`))
  for (const { family, celsius } of chips.map(({ facts }) => facts))
    if (ambientCelsius < celsius.min || ambientCelsius > celsius.max)
      problems.push(warning(['ambientCelsius'], `the ${family} is specified from ${celsius.min} to ${celsius.max} °C`))
  return [...problems, ...doubleAssignments(board), ...designatorProblems(board), ...powerProblems(board)]
}

function error(path: Problem['path'], message: string): Problem {
  return { severity: 'error', path, message }
}

function warning(path: Problem['path'], message: string): Problem {
  return { severity: 'warning', path, message }
}

/** What deserves a look though the board may be driven, each with its field. */
export function boardWarnings(board: Board): string[] {
  const familyOf = (key: unknown): string =>
    fittedChips(board).find((chip) => chip.key === key)?.facts.family ?? 'Board'
  return boardProblems(board)
    .filter(({ severity }) => severity === 'warning')
    .map(({ path, message }) => `${familyOf(path[0])} (${path.join('.')}): ${message}.`)
}

/** A series resistor and the chips' own pull resistors divide the voltage between them. */
function resistorProblems({ adapter: { logicVolts, seriesOhms } }: Board, { config, facts }: FittedChip): Problem[] {
  if (!seriesOhms || config.levelShifter) return []
  const { maxLow, minHigh } = facts.inputVolts(config)
  return facts.signals(config).flatMap(({ name, pullOhms, safeLevel }) => {
    if (!pullOhms || !config.pins[name]) return []
    const share = seriesOhms / (seriesOhms + pullOhms)
    const reaches = safeLevel ? config.supplyVolts * share < 0.8 * maxLow : logicVolts * (1 - share) > 1.05 * minHigh
    return reaches
      ? []
      : [
          error(
            ['pins', name],
            `through ${seriesOhms} Ω the adapter cannot overcome the chips' own pull on ${name}. Use a smaller adapter.seriesOhms`,
          ),
        ]
  })
}

function pinProblems(board: Board, { config, facts }: FittedChip): Problem[] {
  const { title, pins } = HEADERS[board.adapter.header]
  const signals = facts.signals(config)
  const unused = Object.keys(config.pins).filter(
    (name) => config.pins[name] && !signals.some((signal) => signal.name === name),
  )
  return [
    ...unused.map((name) => error(['pins', name], `no chip on this board takes ${name}`)),
    ...signals.flatMap(({ name, role, optional }): Problem[] => {
      const path = ['pins', name]
      const written = config.pins[name]
      if (!written) return optional ? [] : [error(path, `${name} needs a pin`)]
      const usable = pins.filter((pin) => role !== 'analog' || pin.analogChannel !== undefined)
      const pin = findPin(board.adapter.header, written)
      if (!pin || !usable.includes(pin))
        return [
          error(
            path,
            `${name} cannot use ${written}. On this adapter (${title}) choose from ${usable.map((each) => each.name).join(', ')}`,
          ),
        ]
      if (pin.name === 'D13') return [warning(path, 'an Arduino blinks D13 whenever it starts')]
      return []
    }),
  ]
}

function levelProblems(board: Board, { config, facts }: FittedChip): Problem[] {
  const { logicVolts } = board.adapter
  const limits = facts.inputVolts(config)
  const [minHigh, max] = [significant(limits.minHigh), significant(limits.max)]
  const chip = `a ${facts.family} at ${config.supplyVolts} V`
  const problems: Problem[] = []
  if (!config.levelShifter && logicVolts > max)
    problems.push(
      error(
        ['supplyVolts'],
        `${logicVolts} V logic would damage ${chip}, whose inputs take at most ${max} V. ${SHIFTER_ADVICE}`,
      ),
    )
  else if (!config.levelShifter && logicVolts > significant(limits.maxHigh))
    problems.push(
      warning(
        ['supplyVolts'],
        `${logicVolts} V logic is past the highest V(IH) of ${chip}, ${significant(limits.maxHigh)} V`,
      ),
    )
  if (!config.levelShifter && logicVolts < minHigh)
    problems.push(
      error(
        ['supplyVolts'],
        `${logicVolts} V logic does not reach the ${minHigh} V V(IH) of ${chip}. ${SHIFTER_ADVICE}`,
      ),
    )
  for (const { name, role, maxVolts = 0 } of facts.signals(config)) {
    // A level shifter carries logic only, so it never protects an analog input.
    const shifted = config.levelShifter && role === 'input'
    if (config.pins[name] && !shifted && maxVolts > significant(logicVolts + ADAPTER_HEADROOM_VOLTS))
      problems.push(
        error(
          ['pins', name],
          `${name} can reach ${maxVolts} V, which would damage a ${logicVolts} V adapter. Leave it unwired`,
        ),
      )
  }
  return problems
}

function doubleAssignments(board: Board): Problem[] {
  const { wires } = wiringOf(board)
  return wires.flatMap((wire) => {
    const first = wires.find(({ pin }) => pin === wire.pin)
    return first && first !== wire
      ? [error([wire.key, 'pins', wire.name], `${wire.pin.name} is assigned to both ${first.name} and ${wire.name}`)]
      : []
  })
}
