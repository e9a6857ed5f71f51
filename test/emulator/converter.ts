import type { CPU } from 'avr8js'
import { gaussian, within, type Random } from '@shared/simulation/random'

const [ADCL, ADCSRA, ADMUX] = [0x78, 0x7a, 0x7c]
const [ADEN, ADSC, ADATE, ADIF, ADIE] = [0x80, 0x40, 0x20, 0x10, 0x08]
const DONE = { address: 0x2a, flagRegister: ADCSRA, flagMask: ADIF, enableRegister: ADCSRA, enableMask: ADIE }
const [BANDGAP, GROUND] = [14, 15]
const INTERNAL_REFERENCE = 0xc0
/** In the converter's own clocks (ATmega328P table 24-1). */
const [FIRST_SAMPLING, SAMPLING, CONVERTING] = [13.5, 1.5, 11.5]
/** The reference's input resistance (§29.8), which is all that discharges AREF's capacitor; the supply charges it faster. */
const AREF_OHMS = { falling: 32e3, rising: 3e3 }
/** The bandgap is so weak a source that a reading gets only this far from the one before. */
const BANDGAP_CHARGING = 0.6

/** One Uno's supply and converter. A test may change them at any time. */
export interface AnalogSide {
  supplyVolts: number
  /** 1.0 to 1.2 V. */
  bandgapVolts: number
  arefFarads: number
  /** Something outside holds AREF at this. */
  arefTiedVolts?: number
  /** 12 on an LGT8F328P. */
  bits: number
  offsetSteps: number
  /** What is added to the offset at full scale. */
  gainSteps: number
  /** The line is bent into so many half waves of this height. */
  bend: { steps: number; halfWaves: number }
  noiseSteps: number
  /** Changes what a channel sees of the board. */
  sense?(volts: number, channel: number): number
}

export function typicalAnalogSide(supplyVolts: number): AnalogSide {
  const errors = { offsetSteps: 0, gainSteps: 0, bend: { steps: 0, halfWaves: 1 }, noiseSteps: 0.4 }
  return { supplyVolts, bandgapVolts: 1.1, arefFarads: 100e-9, bits: 10, ...errors }
}

/** Anything that §29.8 allows on USB power: 2 steps of offset, of gain error and of their sum, and half a step of bend. */
export function drawnAnalogSide(random: Random): AnalogSide {
  const [offsetSteps, gainSteps] = [within(random, 2), within(random, 2)]
  if (Math.abs(offsetSteps + gainSteps) > 2) return drawnAnalogSide(random)
  return {
    ...typicalAnalogSide(5 + within(random, 0.25)),
    bandgapVolts: 1.1 + within(random, 0.1),
    offsetSteps,
    gainSteps,
    bend: { steps: within(random, 0.5), halfWaves: 1 + Math.floor(4 * random()) },
    noiseSteps: 0.5 * random(),
  }
}

/** The ADC. avr8js's own cannot run free, samples at the wrong moment, and has no errors. */
export class Converter {
  private isFirst = true
  private heldVolts = 0
  private aref: { volts: number; cycle: number; isInternal: boolean }

  constructor(
    private readonly cpu: CPU,
    private readonly clockHz: number,
    private readonly side: AnalogSide,
    private readonly channelVolts: (channel: number) => number,
    private readonly noise: Random,
  ) {
    this.aref = { volts: side.supplyVolts, cycle: -Infinity, isInternal: false }
    cpu.writeHooks[ADMUX] = (value) => {
      const isInternal = (value & INTERNAL_REFERENCE) === INTERNAL_REFERENCE
      if (isInternal !== this.aref.isInternal) this.aref = { volts: this.arefVolts(), cycle: cpu.cycles, isInternal }
    }
    cpu.writeHooks[ADCSRA] = (value, old) => {
      cpu.data[ADCSRA] = (value & ~ADIF) | (old & (ADIF | ADSC))
      cpu.clearInterruptByFlag(DONE, value)
      cpu.updateInterruptEnable(DONE, value)
      if (!(old & ADEN)) this.isFirst = true
      if (value & ~old & ADSC) this.start(this.clockCycles - (cpu.cycles % this.clockCycles))
      return true
    }
  }

  private get clockCycles(): number {
    return 2 ** Math.max(1, this.cpu.data[ADCSRA] & 0x07)
  }

  private start(afterCycles: number): void {
    const { cpu, clockCycles } = this
    const channel = cpu.data[ADMUX] & 0x0f
    const sampleCycle = cpu.cycles + afterCycles + (this.isFirst ? FIRST_SAMPLING : SAMPLING) * clockCycles
    const endCycle = sampleCycle + CONVERTING * clockCycles
    this.isFirst = false
    cpu.addClockEvent(() => {
      const steps = this.convert(this.sample(channel) / this.arefVolts())
      cpu.addClockEvent(() => this.finish(steps, endCycle), endCycle - cpu.cycles)
    }, sampleCycle - cpu.cycles)
  }

  private arefVolts(): number {
    const { side, aref } = this
    const [endVolts, ohms] = aref.isInternal
      ? [side.bandgapVolts, AREF_OHMS.falling]
      : [side.supplyVolts, AREF_OHMS.rising]
    const left = Math.exp((aref.cycle - this.cpu.cycles) / this.clockHz / (ohms * side.arefFarads))
    return side.arefTiedVolts ?? endVolts + (aref.volts - endVolts) * left
  }

  private sample(channel: number): number {
    const { side } = this
    if (channel === BANDGAP) return (this.heldVolts += BANDGAP_CHARGING * (side.bandgapVolts - this.heldVolts))
    if (channel === GROUND) return (this.heldVolts = 0)
    const volts = this.channelVolts(channel)
    return (this.heldVolts = side.sense?.(volts, channel) ?? volts)
  }

  private convert(share: number): number {
    const { bits, offsetSteps, gainSteps, bend, noiseSteps } = this.side
    const error = offsetSteps + gainSteps * share + bend.steps * Math.sin(Math.PI * bend.halfWaves * share)
    const steps = Math.round(2 ** bits * share + error + noiseSteps * gaussian(this.noise))
    return Math.max(0, Math.min(2 ** bits - 1, steps))
  }

  private finish(steps: number, endCycle: number): void {
    const { cpu } = this
    cpu.dataView.setUint16(ADCL, steps, true)
    cpu.setInterruptFlag(DONE)
    if (cpu.data[ADCSRA] & ADATE) this.start(endCycle - cpu.cycles)
    else cpu.data[ADCSRA] &= ~ADSC
  }
}
