import type { LedModelState } from '@shared/chips/pca9922/api'
import { chipSupplyMa } from '@shared/chips/pca9922/current'
import { fittedLeds, type LedPicture } from '@shared/chips/pca9922/matrix'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import type { Level } from '@shared/signals/trace'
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
import { logicOutput, type Source } from '../source'
import { LedModel } from './model'
import { soundStage, wiredStage, type OutputStage } from './output-stage'

/** Table 9. */
const PULL_UP_OHMS = { min: 150e3, typical: 300e3, max: 600e3 }
const PULL_DOWN_OHMS = { min: 100e3, typical: 200e3, max: 400e3 }
/** Table 9 allows 0.4 V at 1 mA; that is the worst case, and a real output is stronger. */
const SDO_OHMS = 100
const AT_REST: Level[] = [0, 0, 0, 1]

/** Chips next to each other that hear the same edges, and so can be one model. */
interface Run {
  first: number
  count: number
  model: LedModel
  inputs: ModelInputs
  isPowered: boolean
}

/** A chain of PCA9922 with its LEDs. Each chip that has a fault is a run of its own. */
export class LedCircuit implements Circuit<LedModelState> {
  private runs: Run[] = []
  private stages: OutputStage[] = []
  private dim: string[] = []
  private readonly fitted: LedPicture
  /** Tells the observer what the whole chain is sent, however it is divided. */
  private readonly witness?: ModelInputs

  constructor(
    private readonly config: LedConfig,
    private readonly surroundings: Surroundings,
  ) {
    this.fitted = fittedLeds(config)
    const { observer } = surroundings
    if (observer.onFrame || observer.onViolation)
      this.witness = new ModelInputs(new LedModel(config, observer), [...AT_REST])
  }

  connect(copper: Copper): void {
    const chips = [...this.fitted.keys()]
    const firsts = chips.filter((chip) => chip === 0 || copper.isTouched(chip) || copper.isTouched(chip - 1))
    const before = this.runs
    this.runs = firsts.map((first, index) => this.runOf(first, (firsts[index + 1] ?? chips.length) - first, before))
    for (const signal of this.runs[0].model.inputs) this.witness?.listen(copper, signal, `0.${signal}`)
    this.stages = this.runs.flatMap((run) => this.wire(run, copper))
    this.dim = faultArguments(copper, 'led-dim')
  }

  state(): LedModelState {
    const states = this.runs.map(({ model }) => model.state())
    const on = states.flatMap(({ lit }, run) => (this.runs[run].isPowered ? lit : lit.map(() => 0)))
    return {
      ...states[0],
      latches: states.flatMap(({ latches }) => latches),
      lit: on.map((byte, chip) => this.stages[chip].lit(byte)),
      ...(this.dim.length > 0 && { dim: this.dim }),
    }
  }

  drains(): Drain[] {
    const spread = this.surroundings.draw.spread('PCA9922 supply current')
    let [chipsMa, ledsMa] = [0, 0]
    for (const { model, first, count, isPowered } of this.runs) {
      model.state().lit.forEach((on, index) => (ledsMa += this.stages[first + index].ledMa(isPowered ? on : 0)))
      if (isPowered) chipsMa += count * drawn(chipSupplyMa(this.stages[first].nominalMa()), spread)
    }
    return [
      { volts: this.config.supplyVolts, milliamps: chipsMa },
      { volts: this.config.ledSupplyVolts, milliamps: ledsMa },
    ]
  }

  private runOf(first: number, count: number, before: Run[]): Run {
    const { draw } = this.surroundings
    const host = before.find((run) => first < run.first + run.count)
    if (host?.first === first && host.count === count) return host

    const model = new LedModel(
      { ...this.config, chain: count },
      {},
      {
        lateCapture: draw.spread('PCA9922 capture is late') > 0,
        faulty: (chip, on) => this.stages[first + chip].faulty(on),
      },
    )
    const memories = before.map((run) => run.model.memory())
    const held = (part: 'register' | 'latches'): LedPicture =>
      host
        ? memories.flatMap((memory) => memory[part]).slice(first, first + count)
        : Array.from({ length: count }, (_, chip) => draw.powerOn(`PCA9922 ${part}`, first + chip) & 0xff)
    model.recall({ register: held('register'), latches: held('latches'), mode: host?.model.memory().mode ?? 'normal' })
    const levels = [...(host?.inputs.levels ?? AT_REST)]
    return { first, count, model, inputs: new ModelInputs(model, levels), isPowered: true }
  }

  private wire(run: Run, copper: Copper): OutputStage[] {
    const { config, fitted } = this
    const { draw } = this.surroundings
    const { first, count, model, inputs } = run
    const pin = (name: string): string => `${first}.${name}`
    run.isPowered = copper.hasSupply(first) && !copper.isOpen(pin('VDD')) && !copper.isOpen(pin('VSS'))
    if (!copper.hasSupply(first)) clampInputs(copper, draw, model.inputs.map(pin))
    if (run.isPowered) {
      for (const signal of model.inputs) inputs.listen(copper, signal, pin(signal))
      const up: Source = { volts: config.supplyVolts, ohms: drawn(PULL_UP_OHMS, draw.spread('PCA9922 pulls')) / count }
      const down: Source = { volts: 0, ohms: drawn(PULL_DOWN_OHMS, draw.spread('PCA9922 pulls')) / count }
      const sdo = logicOutput(config.supplyVolts, SDO_OHMS)
      copper.drive(pin('OE'), () => up)
      copper.drive(pin('LE'), () => down)
      copper.drive(`${first + count - 1}.SDO`, () => sdo[model.sdo])
    }

    const hasLedSupply = !copper.faults.includes('led-supply-open')
    if (!copper.isTouched(first))
      return fitted
        .slice(first, first + count)
        .map((leds, chip) => soundStage(config, draw, first + chip, leds, hasLedSupply))
    const sinking = (): number => (run.isPowered ? model.firstOutputs() : 0)
    return [wiredStage(config, draw, first, { copper, fitted: fitted[first], hasLedSupply, sinking })]
  }
}
