import type { BlinkHistory, BlinkModelState } from '@shared/chips/pca9901/api'
import { blinkCurrentMa, currentTolerance, IDLE_MA, OSCILLATOR_TOLERANCE } from '@shared/chips/pca9901/facts'
import type { BlinkConfig } from '@shared/chips/pca9901/schema'
import { FORWARD_SPREAD_VOLTS, SUPPLY_TOLERANCE, VISIBLE_MA } from '@shared/chips/tolerances'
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
import { currentMa, diodeCurve, type Source } from '../source'
import { BlinkModel } from './model'
import type { StuckBit } from './trainer'

/** Table 5: 110 mV of dropout at 20 mA; the short-circuit threshold. */
const DROPOUT_OHMS = 5.5
const SHORT_MA = { min: 40, typical: 50, max: 70 }
const OVERHEATED_CELSIUS = 140
const PULL_DOWN: Source = { volts: 0, ohms: 100e3 }
const SOLDER: Source = { volts: 0, ohms: 0.1 }

/** A PCA9901 with its LED. */
export class BlinkCircuit implements Circuit<BlinkModelState> {
  private readonly model: BlinkModel
  private readonly inputs: ModelInputs
  private copper!: Copper
  private led?: Source
  /** Undefined while the chip is dead. */
  private output?: Source

  constructor(
    private readonly config: BlinkConfig,
    private readonly surroundings: Surroundings,
  ) {
    const { draw, observer } = surroundings
    this.model = new BlinkModel(observer, {
      oscillatorScale: 1 + OSCILLATOR_TOLERANCE * draw.spread('PCA9901 oscillator'),
      truncates: draw.spread('PCA9901 counters truncate') > 0,
    })
    this.inputs = new ModelInputs(this.model)
  }

  connect(copper: Copper): void {
    const { config, model } = this
    const { draw, ambientCelsius } = this.surroundings
    const has = (fault: string): boolean => copper.faults.includes(fault)
    this.copper = copper
    this.output = undefined
    model.advance(copper.nowNs())

    const forwardVolts = config.ledForwardVolts + FORWARD_SPREAD_VOLTS * draw.spread('PCA9901 forward voltage')
    const outputMa = this.outputMa()
    // An LED's voltage may hardly move with its current, so no test gets credit for seeing a wrong one by it.
    const { kneeVolts, ohms } = diodeCurve(forwardVolts, outputMa || 1)
    this.led = has('blink-open') || has('blink-short') ? undefined : { volts: kneeVolts, ohms, maxOutMa: 0 }
    copper.load('LEDOUT', () => (has('blink-short') ? SOLDER : this.led))
    if (config.pins.LEDOUT) copper.load('LEDOUT', () => PULL_DOWN)

    model.stuckBits = faultArguments(copper, 'blink-stuck-bit').map((name): StuckBit => ({
      counter: name.startsWith('ON') ? 'on' : 'off',
      bit: Number(name.at(-1)),
      level: draw.either('a counter bit sticks HIGH') ? 1 : 0,
    }))
    model.setShorted(has('blink-short') || outputMa > drawn(SHORT_MA, draw.spread('blink short threshold')))
    model.setTemperature(has('blink-overheat') ? OVERHEATED_CELSIUS : ambientCelsius)

    if (!copper.hasSupply(0)) clampInputs(copper, draw, ['CTRL'])
    const isDead = !copper.hasSupply(0) || copper.isOpen('VDD') || copper.isOpen('GND')
    if (isDead || (copper.isOpen('TEST1') && draw.either('an open TEST1 stops the chip'))) return
    this.inputs.listen(copper, 'CTRL')
    const supplyVolts = config.supplyVolts * (1 + SUPPLY_TOLERANCE * draw.spread('PCA9901 supply'))
    const output: Source = { volts: supplyVolts, ohms: DROPOUT_OHMS, maxOutMa: outputMa, maxInMa: 0 }
    this.output = output
    copper.drive('LEDOUT', () => (this.now().sourcing() ? output : undefined))
  }

  state(): BlinkModelState {
    const lit = this.led !== undefined && -currentMa(this.led, this.copper.padVolts('LEDOUT')) > VISIBLE_MA
    return { ...this.now().state(), lit }
  }

  drains(): Drain[] {
    const { output, copper, config } = this
    if (!output) return []
    const ledMa = this.now().sourcing() ? currentMa(output, copper.volts('LEDOUT')) : 0
    const ownMa = drawn(IDLE_MA, this.surroundings.draw.spread('PCA9901 supply current'))
    return [{ volts: config.supplyVolts, milliamps: ownMa + ledMa }]
  }

  history(): BlinkHistory {
    return this.now().history()
  }

  nextChangeNs(): number {
    return this.now().nextChangeNs()
  }

  private now(): BlinkModel {
    this.model.advance(this.copper.nowNs())
    return this.model
  }

  private currentFor(isetOhms?: number): number {
    return blinkCurrentMa(isetOhms) * (1 + currentTolerance(isetOhms) * this.surroundings.draw.spread('blink current'))
  }

  /** With no resistor, the internal source takes over (§7.9). What a voltage forced on ISET does is not stated. */
  private outputMa(): number {
    const { copper, config } = this
    if (copper.isShorted('ISET'))
      return this.surroundings.draw.either('a shorted ISET gives no current') ? 0 : this.currentFor()
    const ohms = (config.isetOhms ?? Infinity) * copper.factor('RSET')
    return this.currentFor(copper.isOpen('ISET') || ohms === Infinity ? undefined : ohms)
  }
}
