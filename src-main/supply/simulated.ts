import type { Draw } from '../chips/draw'
import type { SimulatedBoard } from '../simulation/board'
import { BENCH_METER, type OutputState, type Setting, type Supply } from './supply'

/** Its address. */
export const SIMULATED_SUPPLY = 'sim'

export type Load = Pick<SimulatedBoard, 'setPowered' | 'supplyMa'>

/** Feeds the simulated board, and reads its current with all the errors that its meter is allowed. */
export class SimulatedSupply implements Supply {
  readonly description = 'Simulated supply'
  readonly simulated = true
  readonly lagMs = 0
  private held: Setting = { volts: 0, limitMa: 0 }
  private isOn = false

  constructor(
    private readonly load: () => Load,
    private readonly draw: Draw,
    readonly meter = BENCH_METER,
  ) {}

  async set(setting: Setting): Promise<void> {
    this.held = setting
  }

  async setting(): Promise<Setting> {
    return this.held
  }

  switchOn(): Promise<OutputState> {
    this.load().setPowered((this.isOn = true))
    return this.state()
  }

  async switchOff(): Promise<boolean> {
    this.load().setPowered((this.isOn = false))
    return true
  }

  async state(): Promise<OutputState> {
    if (!this.isOn) return 'off'
    return this.load().supplyMa() > this.held.limitMa ? 'limited' : 'on'
  }

  async volts(): Promise<number> {
    return this.isOn ? this.held.volts * Math.min(1, this.held.limitMa / this.load().supplyMa()) : 0
  }

  async milliamps(): Promise<number> {
    if (!this.isOn) return 0
    const { stepMa, offsetMa, gainPercent } = this.meter
    const gain = 1 + (this.draw.spread('supply meter gain') * gainPercent) / 100
    const shownMa =
      Math.min(this.load().supplyMa(), this.held.limitMa) * gain + this.draw.spread('supply meter offset') * offsetMa
    return Math.round(shownMa / stepMa) * stepMa
  }

  async close(): Promise<void> {}
}
