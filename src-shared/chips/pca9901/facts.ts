import { choice, counting, type ChipDefect, type FaultKind } from '../../simulation/kind'
import { railShare } from '../../supply/rail'
import { significant } from '../../values/format'
import { CURRENT_METER, INSPECTION, type ChipFacts, type Problem } from '../facts'
import { FORWARD_SPREAD_VOLTS, SUPPLY_TOLERANCE } from '../tolerances'
import { blinkPackage } from './packages'
import { BLINK_SUPPLY } from './ranges'
import type { BlinkConfig } from './schema'

export * from './ranges'

export const MAX_ELEMENTS = 3
export const ON_STEP_MS = 1
export const OFF_STEP_MS = 20
/** Table 6 gives 5 % as typical, and no limit. Twice that is allowed for. */
export const OSCILLATOR_TOLERANCE = 0.1
export const LED_MA = { min: 1, max: 20 }
/** Table 5: the dropout at 20 mA, and I(DD) without the LED's. */
export const DROPOUT_VOLTS = 0.11
export const IDLE_MA = { min: 0, max: 0.04 }
const INTERNAL_SOURCE_MA = 5
const ISET_VOLTS = 1.23
const MIRROR_RATIO = 400

export interface BlinkElement {
  onMs: number
  offMs: number
}

/** The nearest that the 8-bit registers can hold to an element (§7.4). */
export function storedElement({ onMs, offMs }: BlinkElement): BlinkElement {
  const stored = (ms: number, stepMs: number): number => Math.min(255, Math.max(1, Math.round(ms / stepMs))) * stepMs
  return { onMs: stored(onMs, ON_STEP_MS), offMs: stored(offMs, OFF_STEP_MS) }
}

export function sequenceMs(elements: BlinkElement[]): number {
  return elements.reduce((total, { onMs, offMs }) => total + onMs + offMs, 0)
}

export function formatElements(elements: BlinkElement[]): string {
  return elements.map(({ onMs, offMs }) => `${onMs}/${offMs}`).join(',')
}

/** The LED current that ISET's resistor gives; without one, the internal source's (§7.9). */
export function blinkCurrentMa(isetOhms?: number): number {
  if (isetOhms === undefined) return INTERNAL_SOURCE_MA
  return (ISET_VOLTS / isetOhms) * MIRROR_RATIO * 1000
}

/** Table 5. */
export function currentTolerance(isetOhms?: number): number {
  return isetOhms === undefined ? 0.3 : 0.1
}

/** A lit LEDOUT sits at the LED's forward voltage, which is no logic HIGH. */
export function ledoutThresholdVolts({ ledForwardVolts }: BlinkConfig): number {
  return 0.6 * ledForwardVolts
}

/** An LED at the top of its spread must still be past its knee. */
export function whyLedMayStayDark({ supplyVolts, ledForwardVolts }: BlinkConfig): string | undefined {
  if (supplyVolts * (1 - SUPPLY_TOLERANCE) > ledForwardVolts - FORWARD_SPREAD_VOLTS / 2) return undefined
  return `a ${supplyVolts} V supply cannot be relied on to light a ${ledForwardVolts} V LED`
}

function problems(config: BlinkConfig): Problem[] {
  const found: Problem[] = []
  const currentMa = significant(blinkCurrentMa(config.isetOhms), 3)
  if (currentMa < LED_MA.min || currentMa > LED_MA.max) {
    const message = `this resistor sets ${currentMa} mA; the PCA9901 is specified from ${LED_MA.min} to ${LED_MA.max} mA`
    found.push({ severity: 'warning', path: ['isetOhms'], message })
  }
  const dark = whyLedMayStayDark(config)
  if (dark) found.push({ severity: 'warning', path: ['ledForwardVolts'], message: `${dark}, so the board cannot pass` })
  return found
}

const atLedout = (): ChipDefect => ({ type: 'own', pin: 'LEDOUT' })
const COUNTER_BITS = ['ON', 'OFF'].flatMap((counter) => counting(8).map((bit) => counter + bit))

const BLINK_FAULTS: FaultKind<ChipDefect>[] = [
  { title: 'Blink LED open', template: 'blink-open', fields: [], defect: atLedout },
  { title: 'Blink LED shorted', template: 'blink-short', fields: [], defect: atLedout },
  { title: 'Chip overheated', template: 'blink-overheat', fields: [], defect: atLedout },
  {
    title: 'Counter bit stuck',
    template: 'blink-stuck-bit:{0}',
    fields: [choice('Bit', COUNTER_BITS)],
    defect: atLedout,
  },
]

export const blinkFacts: ChipFacts<BlinkConfig> = {
  title: 'Blink trainer',
  family: 'PCA9901',
  parts: ['pca9901'],
  celsius: { min: -40, max: 85 },
  maxSupplyVolts: BLINK_SUPPLY.max,
  idleMa: () => IDLE_MA,
  oneOutputMa: ({ isetOhms, supplyVolts }, rail) =>
    blinkCurrentMa(isetOhms) * (1 + currentTolerance(isetOhms)) * railShare(rail, supplyVolts).max,
  packages: (config) => [blinkPackage(config)],
  designators: ({ designator, ledDesignator }) => [
    { field: 'designator', written: designator, noun: 'chip', parts: () => ['PCA9901'] },
    { field: 'ledDesignator', written: ledDesignator, noun: 'LED', parts: () => ['LEDOUT'] },
  ],
  signals(config) {
    const pins = Object.fromEntries(blinkPackage(config).pins.map(({ name, number }) => [name, number]))
    return [
      // A HIGH that outlasts the decoding window is a plain RUN and STOP.
      {
        name: 'CTRL',
        role: 'output',
        safeLevel: 0,
        harmlessPulse: { ns: 2e6 },
        chip: 'PCA9901',
        packagePin: pins.CTRL,
      },
      // With its LED open, the current source rises to the supply.
      {
        name: 'LEDOUT',
        role: 'analog',
        maxVolts: config.supplyVolts,
        thresholdVolts: ledoutThresholdVolts(config),
        optional: true,
        chip: 'PCA9901',
        packagePin: pins.LEDOUT,
      },
    ]
  },
  inputVolts: ({ supplyVolts }) => ({ maxLow: 0.4, minHigh: 1.2, maxHigh: supplyVolts + 0.2, max: supplyVolts + 0.2 }),
  problems,
  instrumentFor: ({ name }, isInside) =>
    name === 'ISET'
      ? CURRENT_METER
      : isInside
        ? 'a logic analyser on LEDOUT, over trainings that use every bit'
        : INSPECTION,
  faults: () => BLINK_FAULTS,
}
