import type { LcdModelState } from '@shared/chips/pcf21xxc/api'
import { enableSignal, frameRateHz, IDLE_MA, LCD_PARTS, lcdPlace, outputPlace } from '@shared/chips/pcf21xxc/facts'
import type { LcdPattern } from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import { backplaneLevels, outputLevels } from '@shared/chips/pcf21xxc/waveform'
import {
  clampInputs,
  faultArguments,
  ModelInputs,
  type Circuit,
  type Copper,
  type Drain,
  type Surroundings,
} from '../circuit'
import { drawn } from '../draw'
import { LcdModel } from './model'

/** §10, typical. */
const BACKPLANE_OHMS = 500
const OUTPUT_OHMS = 1000
/** RMS across a segment, as a share of the supply. Two backplanes give 0.79 for on and 0.35 for off; between is faint. */
const SURELY_ON = 0.7
const SURELY_OFF = 0.4
const QUARTERS = [0, 1, 2, 3]

/** The drivers on one CBUS, and their glass. Each has a model of its own, as a fault may keep an edge from one alone. */
export class LcdCircuit implements Circuit<LcdModelState> {
  private readonly drivers: { model: LcdModel; inputs: ModelInputs }[]
  private copper!: Copper
  /** Infinity while the oscillator stands still. */
  private quarterNs = Infinity
  /** Set while the glass is worked out over a whole frame. */
  private viewedQuarter?: number

  constructor(
    private readonly config: LcdConfig,
    private readonly surroundings: Surroundings,
  ) {
    this.drivers = config.drivers.map(() => {
      const model = new LcdModel(config, surroundings.observer)
      return { model, inputs: new ModelInputs(model) }
    })
  }

  connect(copper: Copper): void {
    this.copper = copper
    const timeFactor = copper.factor('RO') * copper.factor('CO')
    const runs = this.isPowered(0) && !copper.isOpen('OSC') && !copper.isShorted('OSC') && timeFactor < Infinity
    const frameHz = drawn(frameRateHz(this.config), this.surroundings.draw.spread('lcd frame frequency'))
    // With its capacitor missing, a hundredth of it is left in the pin and its track.
    this.quarterNs = runs ? Math.round((Math.max(0.01, timeFactor) * 1e9) / frameHz / 4) : Infinity
    for (const driver of this.drivers.keys()) this.wire(driver)
  }

  state(): LcdModelState {
    const backplanes = ['BP1', 'BP2'].slice(0, LCD_PARTS[this.config.drivers[0].part].backplanes)
    const waves = backplanes.map((pin) => this.wave(pin))
    const faint = faultArguments(this.copper, 'lcd-faint')
    return {
      ...(faint.length > 0 && { faint }),
      drivers: this.drivers.map(({ model }, driver) => ({
        latches: model.latches(driver),
        visible: this.visible(driver, waves),
      })),
    }
  }

  drains(): Drain[] {
    const eachMa = drawn(IDLE_MA, this.surroundings.draw.spread('PCF21xxC supply current'))
    const powered = this.drivers.filter((_, driver) => this.isPowered(driver))
    return [{ volts: this.config.supplyVolts, milliamps: powered.length * eachMa }]
  }

  nextChangeNs(): number {
    return (Math.floor(this.copper.nowNs() / this.quarterNs) + 1) * this.quarterNs
  }

  private isPowered(driver: number): boolean {
    return this.copper.hasSupply(driver) && !['VDD', 'VSS'].some((pin) => this.copper.isOpen(lcdPlace(driver, pin)))
  }

  /** A slave keeps time by its backplane pins (§7.7). Whether it needs both, or minds an open OSC, is not stated. */
  private keepsTime(driver: number): boolean {
    const { copper, surroundings } = this
    const isCut = (pin: string): boolean => copper.isOpen(pin) || copper.isOpen(lcdPlace(driver, pin))
    if (driver === 0) return true
    if (isCut('BP1')) return false
    const hasTwo = LCD_PARTS[this.config.drivers[driver].part].backplanes === 2
    const isDoubtful = (hasTwo && isCut('BP2')) || copper.isOpen(lcdPlace(driver, 'OSC'))
    return !(isDoubtful && surroundings.draw.either('an LCD slave loses step'))
  }

  private quarter(): number {
    if (this.quarterNs === Infinity) return this.surroundings.draw.either('the LCD oscillator stops on BP2') ? 2 : 1
    return this.viewedQuarter ?? Math.floor(this.copper.nowNs() / this.quarterNs) % 4
  }

  private wire(driver: number): void {
    const { copper, config } = this
    const { model, inputs } = this.drivers[driver]
    const { part } = config.drivers[driver]
    const pins = ['CLB', 'DATA', 'DLEN'].map((pin) => lcdPlace(driver, pin))
    if (!copper.hasSupply(driver)) clampInputs(copper, this.surroundings.draw, pins)
    if (!this.isPowered(driver)) return
    for (const [index, signal] of ['CLB', 'DATA', enableSignal(driver)].entries())
      inputs.listen(copper, signal, pins[index])

    const keepsTime = this.keepsTime(driver)
    for (let output = 1; output <= LCD_PARTS[part].outputs; output++)
      copper.drive(outputPlace(driver, output), () => ({
        volts: config.supplyVolts * outputLevels(part, model.latches(driver), output)[keepsTime ? this.quarter() : 0],
        ohms: OUTPUT_OHMS,
      }))
    for (const backplane of driver === 0 ? ([1, 2] as const).slice(0, LCD_PARTS[part].backplanes) : [])
      copper.drive(`BP${backplane}`, () => ({
        volts: config.supplyVolts * backplaneLevels(part, backplane)[this.quarter()],
        ohms: BACKPLANE_OHMS,
      }))
  }

  /** What the glass has at a pin in each quarter of a frame, as a share of the supply. */
  private wave(pin: string): number[] {
    const wave = QUARTERS.map((quarter) => {
      this.viewedQuarter = quarter
      return this.copper.padVolts(pin) / this.config.supplyVolts
    })
    this.viewedQuarter = undefined
    return wave
  }

  /** A segment with either side undriven has no voltage across it. */
  private visible(driver: number, backplanes: number[][]): LcdPattern {
    const { outputs, backplanes: count } = LCD_PARTS[this.config.drivers[driver].part]
    const bits = [0, 0]
    for (let output = 1; output <= outputs; output++) {
      const wave = this.wave(outputPlace(driver, output))
      backplanes.slice(0, count).forEach((backplane, index) => {
        const rms = Math.hypot(...wave.map((level, quarter) => level - backplane[quarter])) / 2
        const shows =
          rms >= SURELY_ON || (rms > SURELY_OFF && !this.surroundings.draw.either('a faint segment is not seen'))
        bits[index] |= Number(shows) << (output - 1)
      })
    }
    return { bp1: bits[0] >>> 0, bp2: bits[1] >>> 0 }
  }
}
