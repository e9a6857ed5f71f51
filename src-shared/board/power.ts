import { fittedChips, type FittedChip } from '../chips'
import type { Problem } from '../chips/facts'
import { isFed, isOnRail, railShare, sumOf, type MilliampRange, type Rail } from '../supply/rail'
import type { Board } from './schema'
import { wiringOf } from './wiring'

/** Assumed: a regulator's own current. */
const REGULATOR_MA = { min: 0, max: 10 }

export function chipIdleMa(rail: Rail, { config, facts }: FittedChip): MilliampRange {
  const [idle, share] = [facts.idleMa(config), railShare(rail, config.supplyVolts)]
  return { min: idle.min * share.min, max: idle.max * share.max }
}

/** What the rail feeds besides the chips. */
export function otherIdleMa({ otherMa, regulator }: Rail): MilliampRange {
  return sumOf([...(otherMa ? [otherMa] : []), ...(regulator ? [REGULATOR_MA] : [])])
}

/** What a good board draws with all outputs dark, by its datasheets. */
export function expectedIdleMa(board: Board, rail: Rail): MilliampRange {
  return sumOf([otherIdleMa(rail), ...fittedChips(board).map((chip) => chipIdleMa(rail, chip))])
}

/** What the limit leaves for outputs, on a good board. */
export function spareMa(board: Board, rail: Rail): number {
  return rail.limitMa - Math.max(rail.idleMa?.max ?? 0, expectedIdleMa(board, rail).max)
}

/**
 * Why a good board could run into the supply's limit. The editor refuses such a limit. In a file it is a warning,
 * since the board is safe to drive, and files that have one must go on opening.
 */
export function limitProblem(board: Board): string | undefined {
  const { power: rail } = board
  if (!rail) return undefined
  const outputMa = Math.max(0, ...fittedChips(board).map(({ config, facts }) => facts.oneOutputMa?.(config, rail) ?? 0))
  const spare = spareMa(board, rail)
  if (spare > outputMa) return undefined
  const neededMa = Math.floor(rail.limitMa - spare + outputMa) + 1
  return `must be at least ${neededMa} mA, or a good board can fail as shorted ${outputMa ? 'with one LED lit' : 'when idle'}`
}

function voltageProblem(rail: Rail, { config: { supplyVolts }, facts }: FittedChip): string | undefined {
  const advice = 'Correct one of them, or declare the regulator (power.regulator)'
  if (rail.volts > facts.maxSupplyVolts && (!rail.regulator || isOnRail(rail, supplyVolts)))
    return `${rail.volts} V is over the ${facts.family}'s maximum of ${facts.maxSupplyVolts} V. Lower it, or declare the regulator that feeds the chip (power.regulator)`
  // Every check of the logic levels rests on the chip's own figure.
  if (isFed(rail, supplyVolts)) return undefined
  return `the rail has ${rail.volts} V, and the ${facts.family} is said to run at ${supplyVolts} V. ${advice}`
}

export function powerProblems(board: Board): Problem[] {
  const { power: rail } = board
  if (!rail) return []
  const found: Problem[] = []
  const add = (severity: Problem['severity'], path: Problem['path'], message?: string): unknown =>
    message && found.push({ severity, path, message })

  for (const chip of fittedChips(board)) add('error', ['power', 'volts'], voltageProblem(rail, chip))
  for (const { key, name, pin } of wiringOf(board).wires)
    if (pin.name === 'D13')
      add(
        'error',
        [key, 'pins', name],
        'an Arduino drives D13 HIGH when it starts, which would feed the unpowered board',
      )
  for (const field of ['idleMa', 'otherMa'] as const)
    if (rail[field] && rail[field].min > rail[field].max) add('error', ['power', field, 'min'], 'is over the maximum')

  const tooLow = limitProblem(board)
  if (tooLow) add('warning', ['power', 'limitMa'], tooLow)
  else
    for (const { key, config, facts } of fittedChips(board))
      for (const { path, message } of facts.railWarnings?.(config, rail, spareMa(board, rail)) ?? [])
        add('warning', [key, ...path], message)
  return found
}
