import type { CcdChanges, CcdState, DacSweep, Estimate } from '@shared/chips/tda9962/api'
import { GUARANTEED_GAIN_CODE } from '@shared/chips/tda9962/facts'
import {
  DEFAULT_POLARITY,
  polarityOf,
  REGISTER,
  settingsOf,
  type CcdRegisters,
  type Polarity,
} from '@shared/chips/tda9962/registers'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import { BenchError } from '@shared/errors'
import type { Level } from '@shared/signals/trace'
import { readingUncertaintyVolts } from '../../pins/capabilities'
import { set, type Play } from '../../pins/program'
import { notAsDriven, offUnless, type Bus, type Controls, type OffCheck } from '../chip'
import { isHarmlessReversed, otherOrder, otherOrderAdvice, proveOrder, WAKE, type OrderProof } from './bit-order'
import { measureOfdout, wordsFor, writeWord, type Word } from './driver'
import { analyseSweep, sweepProgram, unswept } from './sweep'

const READINGS = 8
const DAC_OFF: Word = { address: REGISTER.dac, data: 0 }
/** The offset that a board test allows at code 0. */
const OFF_VOLTS = 0.02
const WORD_LINES = ['SDATA', 'SCLK', 'SEN']

type Commanded = Omit<CcdState, 'model'>

const canTakeWords = (faulty: string[]): boolean => !faulty.some((line) => WORD_LINES.includes(line))

export class CcdControls implements Controls<Commanded> {
  readonly busLines = [...WORD_LINES, 'VSYNC']
  private readonly registers: CcdRegisters = Object.values(REGISTER).map(() => null)
  private pins: Record<'STDBY' | 'ADC_OE', Level> = { STDBY: 0, ADC_OE: 0 }
  private hasOtherOrder = false
  private lastSweep: DacSweep | null = null
  private sweptAt: string | null = null

  constructor(
    private readonly config: CcdConfig,
    private readonly bus: Bus,
  ) {}

  /** Going to rest must neither wake the chip nor enable its outputs (tables 9 and 10). */
  get held(): CcdControls['pins'] {
    const { standbyActiveHigh, oeActiveLow } = this.polarity()
    return { STDBY: standbyActiveHigh ? this.pins.STDBY : 0, ADC_OE: oeActiveLow ? this.pins.ADC_OE : 0 }
  }

  state(): Commanded {
    const { STDBY: standbyPin, ADC_OE: oePin } = this.pins
    return {
      registers: this.registers,
      settings: settingsOf(this.registers, standbyPin, oePin),
      standbyPin,
      oePin,
      sweep: this.lastSweep,
      sweptAt: this.lastSweep && this.sweptAt,
    }
  }

  async set(changes: CcdChanges): Promise<void> {
    const words = wordsFor(changes)
    await this.bus.operate(
      (play) => {
        // Narrowing the range would drop the gain's ninth bit, so the gain first comes down to the most that fits.
        const narrows =
          changes.range36Db === false &&
          changes.gainCode === undefined &&
          (this.registers[REGISTER.gain] ?? 0) > GUARANTEED_GAIN_CODE
        return this.write(play, [...(narrows ? wordsFor({ gainCode: GUARANTEED_GAIN_CODE }) : []), ...words])
      },
      { replaces: `ccd.set.${words.map(({ address }) => address).join()}` },
    )
  }

  standby(standby: boolean): Promise<void> {
    return this.drivePin('STDBY', (polarity) => polarity.standbyActiveHigh === standby)
  }

  outputs(enabled: boolean): Promise<void> {
    return this.drivePin('ADC_OE', (polarity) => polarity.oeActiveLow !== enabled)
  }

  async measure(): Promise<Estimate> {
    this.requirePin('OFDOUT')
    return this.bus.operate((play) => this.readOfdout(play), { replaces: 'ccd.measure' })
  }

  async sweep(): Promise<DacSweep> {
    this.requirePin('OFDOUT')
    return this.bus.operate(
      async (play) => {
        const dacCode = this.registers[REGISTER.dac] ?? 0
        this.registers[REGISTER.dac] = this.lastSweep = null
        this.sweptAt = new Date().toISOString()
        const proof = await this.proveOrder(play)
        if (proof.follows !== 'this order')
          return (this.lastSweep = unswept(this.config, proof, this.bus.capabilities.analog))
        const { volts } = await play(sweepProgram(this.config))
        await this.write(play, wordsFor({ dacCode }))
        return (this.lastSweep = analyseSweep(volts, this.bus.capabilities.analog))
      },
      { label: 'Sweeping the DAC' },
    )
  }

  interrupted(): void {
    this.pins = this.held
  }

  /** A faulty line could turn the word into a test mode's, so none is sent then. */
  async off(play: Play, faulty: string[]): Promise<void> {
    if (canTakeWords(faulty)) await this.write(play, [DAC_OFF])
    else this.registers[REGISTER.dac] = null
  }

  /** If OFDOUT stays up, the chip may take its words in the other order. Failing that, standby may stop its DAC. */
  async checkOff(play: Play, faulty: string[]): Promise<OffCheck> {
    const { config } = this
    const faultyBus = faulty.filter((line) => this.busLines.includes(line))
    if (!config.pins.OFDOUT) return offUnless(faultyBus, "The TDA9962's OFDOUT may still be on")
    const voltsLeft = async (): Promise<number> => {
      const { value, uncertainty } = await this.readOfdout(play)
      return value - uncertainty > OFF_VOLTS ? value : 0
    }
    let volts = await voltsLeft()
    if (volts) this.registers[REGISTER.dac] = null
    if (volts && canTakeWords(faulty)) {
      // Taken the wrong way round, this word sets the gain.
      this.registers[REGISTER.gain] = null
      await play(writeWord({ ...config, bitOrder: otherOrder(config) }, DAC_OFF))
      volts = await voltsLeft()
    }
    if (volts && config.pins.STDBY && !faulty.includes('STDBY')) {
      await this.setPin(play, 'STDBY', this.polarity().standbyActiveHigh)
      volts = await voltsLeft()
    }
    if (!volts) return { state: 'off' }
    const cause = faultyBus.length ? notAsDriven(faultyBus) : 'check it and the serial bus at the chip'
    return { state: 'on', detail: `The TDA9962's OFDOUT still reads ${volts.toFixed(2)} V: ${cause}.` }
  }

  private async readOfdout(play: Play): Promise<Estimate> {
    const { volts } = await play(measureOfdout(READINGS))
    return { value: volts[0], uncertainty: readingUncertaintyVolts(volts[0], this.bus.capabilities.analog) }
  }

  private polarity(): Polarity {
    const written = this.registers[REGISTER.polarity]
    return written === null ? DEFAULT_POLARITY : polarityOf(written)
  }

  /** Register 3 is touched only if it is unknown and the DAC is silent: the chip may have woken in standby. */
  private async proveOrder(play: Play): Promise<OrderProof> {
    let proof = await proveOrder(play, this.config, [])
    if (proof.follows === 'neither' && this.registers[REGISTER.polarity] === null) {
      proof = await proveOrder(play, this.config, [WAKE])
      if (proof.follows === 'this order') await this.write(play, wordsFor({ polarity: DEFAULT_POLARITY }))
    }
    this.hasOtherOrder = proof.follows === 'the other order'
    // Reversed, the proof's words went to other registers.
    if (proof.follows !== 'this order') this.registers.fill(null)
    return proof
  }

  /** A write that fails leaves its registers unknown. */
  private async write(play: Play, words: Word[]): Promise<void> {
    if (this.hasOtherOrder && !words.every(isHarmlessReversed))
      throw new BenchError('input', otherOrderAdvice(this.config))
    try {
      await play(words.flatMap((word) => writeWord(this.config, word)))
    } catch (error) {
      for (const { address } of words) this.registers[address] = null
      throw error
    }
    for (const { address, data } of words) this.registers[address] = data
  }

  private async drivePin(signal: 'STDBY' | 'ADC_OE', isHigh: (polarity: Polarity) => boolean): Promise<void> {
    this.requirePin(signal)
    await this.bus.operate(async (play) => {
      if (this.registers[REGISTER.polarity] === null) await this.write(play, wordsFor({ polarity: DEFAULT_POLARITY }))
      await this.setPin(play, signal, isHigh(this.polarity()))
    })
  }

  private async setPin(play: Play, signal: 'STDBY' | 'ADC_OE', isHigh: boolean): Promise<void> {
    const level = isHigh ? 1 : 0
    await play([set(signal, level)])
    this.pins[signal] = level
  }

  private requirePin(signal: keyof CcdConfig['pins']): void {
    if (!this.config.pins[signal])
      throw new BenchError('unsupported', `This board does not wire ${signal} to the adapter.`)
  }
}
