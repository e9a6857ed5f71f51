import { allLitMa, mostLedMa } from '@shared/chips/pca9922/current'
import { CHANNELS } from '@shared/chips/pca9922/facts'
import { fittedLeds, ledPlace, litLeds, onFittedLeds, pictureOf, type LedPicture } from '@shared/chips/pca9922/matrix'
import { CURRENT_TOLERANCE, hasFullCurrent, outputCurrentMa } from '@shared/chips/pca9922/outputs'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import { RAIL_SHORTED } from '@shared/supply/rail'
import { plural, significant } from '@shared/values/format'
import type { Capabilities, SupplyCapabilities } from '../../pins/capabilities'
import type { Op } from '../../pins/program'
import { changeBetween, changeUncertaintyMa, isRailShorted, whyCurrentIsHidden, type Change } from '../current'
import type { Step, StepContext } from '../step'
import { leaveErrorMode, showNothing, showPicture } from './driver'

type Context = StepContext<LedConfig>

/** Table 9's spread, a 1 % resistor, and the error of fitting I = k / R. */
const TOLERANCE = CURRENT_TOLERANCE + 0.02
/** A reading leaves room under the limit for a resistor of under half its value. */
const HEADROOM = 2.2
/** Past this many chips they are read in groups. In a larger group, the others' spread could hide any one chip. */
const SINGLY_UP_TO = 16
const GROUP = 3
/** The resistors that a group's reading must rule out: 470 Ω for 910 Ω, and the reverse. */
const WRONG_FACTOR = 1.9
/** One output is within 7 % of its chip's mean (table 9); a dead one among the few that are lit moves that by more. */
const UNEVEN_SHARE = 0.08
const [LOWEST, HIGHEST] = ['Lowest LED current', 'Highest LED current']

/** A chip, and those of its outputs that are lit to measure it. */
interface Load {
  chip: number
  channels: number[]
}

export function darken(config: LedConfig): Op[] {
  return [...leaveErrorMode(config), ...showNothing(config)]
}

export function shortened(config: LedConfig): LedConfig {
  return { ...config, chain: Math.min(config.chain, SINGLY_UP_TO + GROUP) }
}

export function whyAllCannotLight(config: LedConfig, { supply }: Capabilities): string | undefined {
  if (!supply || allLitMa(config, supply.rail) <= supply.spareMa) return undefined
  return `It lights every LED at once, which can take more than the supply's limit of ${supply.rail.limitMa} mA.`
}

/** A picture in as many parts as the supply's limit needs, each with the next so many of its LEDs. */
export function withinLimit(config: LedConfig, { supply }: Capabilities, picture: LedPicture): LedPicture[] {
  if (!supply) return [picture]
  const leds = litLeds(onFittedLeds(config, picture))
  const most = Math.max(1, Math.floor(supply.spareMa / mostLedMa(config, supply.rail)))
  if (leds.length <= most) return [picture]
  return Array.from({ length: Math.ceil(leds.length / most) }, (_, part) =>
    pictureOf(config.chain, leds.slice(part * most, (part + 1) * most)),
  )
}

function ledsAtOnce(config: LedConfig, { rail, spareMa }: SupplyCapabilities): number {
  return Math.floor(spareMa / (HEADROOM * mostLedMa(config, rail)))
}

/** What is already known to be faulty stays dark, so that the rest still shows its resistor. */
function loadsOf(config: LedConfig, ledsEach: number, isSuspect: Context['isSuspect'] = () => false): Load[] {
  return fittedLeds(config).flatMap((byte, chip) => {
    const channels = litLeds([byte])
      .map(({ channel }) => channel)
      .filter((channel) => !isSuspect(ledPlace({ chip, channel })))
    return channels.length && !isSuspect(`${chip}.R_EXT`) ? [{ chip, channels: channels.slice(0, ledsEach) }] : []
  })
}

const ledCount = (loads: Load[]): number => loads.reduce((count, { channels }) => count + channels.length, 0)

function obstacle(config: LedConfig, { supply }: Capabilities): string | undefined {
  const hidden = whyCurrentIsHidden(supply, config.ledSupplyVolts, 'the LEDs')
  if (hidden || !supply) return hidden
  if (!hasFullCurrent(config)) return 'The LED supply leaves the outputs too little voltage to reach their set current.'
  const leds = Math.min(CHANNELS, ledsAtOnce(config, supply))
  if (leds < 1) return `The supply's limit of ${supply.rail.limitMa} mA leaves no room to light an LED.`
  const fewestMa = Math.min(...loadsOf(config, leds).map((load) => ledCount([load]))) * outputCurrentMa(config.rextOhms)
  const uncertaintyMa = changeUncertaintyMa(fewestMa, supply.meter)
  if (uncertaintyMa <= TOLERANCE * fewestMa) return undefined
  return `Read to ±${significant(uncertaintyMa, 2)} mA, a chip's ${significant(fewestMa, 2)} mA cannot be judged.`
}

/** Whether these chips' total leaves no room for one of them to have a wrong resistor, whatever the others draw. */
function clears(config: LedConfig, loads: Load[], { milliamps, uncertaintyMa }: Change): boolean {
  const setMa = outputCurrentMa(config.rextOhms)
  const [all, fewest] = [ledCount(loads), Math.min(...loads.map((load) => ledCount([load])))]
  const withOneLow = (1 + TOLERANCE) * (all - fewest + fewest / WRONG_FACTOR)
  const withOneHigh = (1 - TOLERANCE) * (all - fewest + fewest * WRONG_FACTOR)
  const [least, most] = [-1, 1].map((side) => all + side * all * TOLERANCE)
  return (
    milliamps - uncertaintyMa > setMa * Math.max(least, withOneLow) &&
    milliamps + uncertaintyMa < setMa * Math.min(most, withOneHigh)
  )
}

/** Gives a function that lights some outputs, and reads the mean current of one. */
async function meterFor(context: Context): Promise<(loads: Load[]) => Promise<Change>> {
  const { config, capabilities, play, readCurrent, blame } = context
  await play(darken(config))
  const dark = await readCurrent()
  return async (loads) => {
    const leds = loads.flatMap(({ chip, channels }) => channels.map((channel) => ({ chip, channel })))
    await play(showPicture(config, pictureOf(config.chain, leds), true))
    const lit = await readCurrent().catch((error: unknown) => {
      if (isRailShorted(error))
        blame({
          place: loads.map(({ chip }) => chip).join(),
          at: loads.map(({ chip }) => `${chip}.R_EXT`),
          next: ['SDI', 'CLK', 'LE'],
          summary: `${RAIL_SHORTED} when these outputs were lit`,
          causes: ['R_EXT is far too small, or shorted', 'A fault in the chain lights other LEDs as well'],
        })
      throw error
    })
    return changeBetween(dark, lit, capabilities)
  }
}

function perLed(loads: Load[], { milliamps, uncertaintyMa }: Change): Change {
  return { milliamps: milliamps / ledCount(loads), uncertaintyMa: uncertaintyMa / ledCount(loads) }
}

/** R_EXT moves all of a chip's outputs alike. Unless they are known to be alike, their mean is no LED's current. */
function isEvenlyLit({ config, outcomeOf }: Context, { channels }: Load, mean: Change, first: Change): boolean {
  const leastMa = outputCurrentMa(config.rextOhms) * (1 - TOLERANCE)
  // With one of them dark, the others' tolerance could pass for a resistor that is a little too large.
  const mayHaveOneDark =
    !['pass', 'fail'].includes(outcomeOf('led.detect') ?? '') &&
    mean.milliamps < leastMa &&
    mean.milliamps >= leastMa * (1 - 1 / Math.max(4, channels.length))
  return (
    Math.abs(first.milliamps - mean.milliamps) <= UNEVEN_SHARE * first.milliamps + first.uncertaintyMa &&
    mean.milliamps > 2 * first.uncertaintyMa &&
    !mayHaveOneDark
  )
}

/** An uneven chip is for another step to place. */
function blameChip({ config, blame, note }: Context, { chip, channels }: Load, mean: Change, isEven: boolean): void {
  const setMa = outputCurrentMa(config.rextOhms)
  const side = mean.milliamps > setMa ? 'high' : 'low'
  const ohms = significant((config.rextOhms * setMa) / mean.milliamps, 2)
  const [given, wanted] = [mean.milliamps, setMa].map((each) => significant(each * (isEven ? 1 : channels.length), 3))
  note(
    `Chip ${chip} gives ${given} mA ${isEven ? 'an LED' : `to ${plural(channels.length, 'LED')}`}, in place of ${wanted} mA.`,
  )
  blame({
    place: `${chip}`,
    at: [`${chip}.R_EXT`],
    next: isEven ? [] : [...channels, 'VDD', 'VSS', 'SDI', 'CLK', 'LE', 'OE'].map((pin) => `${chip}.${pin}`),
    summary: `The LED current is too ${side}`,
    causes: isEven
      ? [`R_EXT acts like ${ohms} Ω in place of ${config.rextOhms} Ω`, 'R_EXT is bridged to a neighbour']
      : ['R_EXT is wrong or missing', 'LEDs are open or bridged', 'The chip does not get its picture or its supply'],
    isVague: !isEven,
  })
}

async function execute(context: Context): Promise<void> {
  const { config, capabilities, play, record, note, isOutside, isSuspect } = context
  if (['SDO', 'LE'].some(isSuspect)) return note('A faulty chain would light the wrong chips.')
  const most = ledsAtOnce(config, capabilities.supply as SupplyCapabilities)
  const loads = loadsOf(config, Math.min(CHANNELS, most), isSuspect)
  if (ledCount(loads) < ledCount(loadsOf(config, Math.min(CHANNELS, most))))
    note('The outputs that an earlier step found faulty were left dark.')
  const size = loads.length > SINGLY_UP_TO ? Math.max(1, Math.min(GROUP, Math.floor(most / CHANNELS))) : 1
  const read = await meterFor(context)
  const means: Change[] = []
  const faulty: [Load, Change][] = []

  async function judge(group: Load[], total: Change): Promise<void> {
    const mean = perLed(group, total)
    const isOff = [LOWEST, HIGHEST].some((name) => isOutside(name, mean.milliamps, mean.uncertaintyMa))
    if (group.length > 1 && (isOff || !clears(config, group, total))) {
      const first = await read(group.slice(0, 1))
      await judge(group.slice(0, 1), first)
      const uncertaintyMa = total.uncertaintyMa + first.uncertaintyMa
      return judge(group.slice(1), { milliamps: total.milliamps - first.milliamps, uncertaintyMa })
    }
    if (isOff) faulty.push([group[0], mean])
    else means.push(mean)
  }
  for (let first = 0; first < loads.length && faulty.length < SINGLY_UP_TO; first += size) {
    const group = loads.slice(first, first + size)
    await judge(group, await read(group))
  }

  if (size > 1) note(`Chips were read in groups of up to ${size}, which shows a resistor of half or twice its value.`)
  if (faulty.length >= SINGLY_UP_TO) note(`The step ended at the ${SINGLY_UP_TO}th faulty chip.`)
  for (const [load, mean] of faulty) {
    const isEven = isEvenlyLit(context, load, mean, await read([{ ...load, channels: load.channels.slice(0, 1) }]))
    blameChip(context, load, mean, isEven)
    if (isEven) means.push(mean)
  }
  means.sort((a, b) => a.milliamps - b.milliamps)
  for (const [name, mean] of Object.entries({ [LOWEST]: means.at(0), [HIGHEST]: means.at(-1) }))
    if (mean) record(name, mean.milliamps, mean.uncertaintyMa)
  await play(darken(config))
}

export const ledCurrentStep: Step<LedConfig> = {
  run: 'led.current',
  title: 'LED current against R_EXT',
  obstacle,
  measures({ rextOhms }) {
    const [min, max] = [-1, 1].map((side) => significant(outputCurrentMa(rextOhms) * (1 + side * TOLERANCE), 3))
    return Object.fromEntries([LOWEST, HIGHEST].map((name) => [name, { unit: 'mA', limit: { min, max } }]))
  },
  execute,
}
