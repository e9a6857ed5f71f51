import type { CcdModelState } from '@shared/chips/tda9962/api'
import { dacVolts, gainDb } from '@shared/chips/tda9962/facts'
import {
  ALWAYS_SET,
  POLARITY_BITS,
  RANGE_36_DB,
  REGISTER,
  REGISTER_NAMES,
  settingsOf,
  WORD_BITS,
  type CcdRegisters,
  type CcdSettings,
} from '@shared/chips/tda9962/registers'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import type { Level } from '@shared/signals/trace'
import { hex } from '@shared/values/format'
import { atLeast, timingChecks, type ChipModel, type ModelObserver } from '../model'

/** Figure 10 and table 6. All six times are 10 ns; which symbol names which interval is assumed. */
const RULES = {
  dataSetup: atLeast('tsu1', 'SDATA set-up time', 10),
  selectSetup: atLeast('tsu2', 'SEN LOW to SCLK rising', 10),
  strobeSetup: atLeast('tsu3', 'SEN HIGH to SCLK falling', 10),
  dataHold: atLeast('thd4', 'SDATA hold time', 10),
  selectHold: atLeast('thd5', 'SCLK rising to SEN HIGH', 10),
  loadHold: atLeast('thd6', 'Word taken to VSYNC', 10),
  period: atLeast('fSCLK', 'SCLK period', 100),
}

/** The serial interface and registers of a TDA9962. */
export class CcdModel implements ChipModel<CcdModelState> {
  readonly inputs: string[]
  readonly timing
  msbFirst: boolean
  private readonly levels: Record<string, Level> = { SDATA: 0, SCLK: 0, SEN: 1, VSYNC: 0, STDBY: 0, ADC_OE: 0 }
  private readonly registers: CcdRegisters = REGISTER_NAMES.map(() => null)
  private readonly pending: CcdRegisters = REGISTER_NAMES.map(() => null)
  private shiftRegister = 0
  private bitCount = 0
  /** SEN has risen, and the next falling SCLK edge takes the word. */
  private armed = false
  /** The trace began inside this word. */
  private unseen = false
  private dataNs = NaN
  private selectNs = NaN
  private strobeNs = NaN
  private riseNs = NaN
  private sampledNs = NaN
  private takenNs = NaN

  constructor(
    private readonly config: CcdConfig,
    private readonly observer: ModelObserver,
    /** What each register holds until it is written, where that is known. */
    private readonly powerOn: number[] = [],
  ) {
    this.msbFirst = config.bitOrder === 'msb-first'
    this.timing = timingChecks(RULES, observer)
    this.inputs = Object.keys(this.levels).filter((signal) => config.pins[signal as keyof CcdConfig['pins']])
  }

  begin(levels: readonly Level[], timeNs: number, midway: boolean): void {
    this.inputs.forEach((signal, input) => (this.levels[signal] = levels[input]))
    this.unseen = midway && this.levels.SEN === 0
    if (this.levels.SEN === 0) this.selectNs = timeNs
  }

  edge(input: number, level: Level, timeNs: number): void {
    const signal = this.inputs[input]
    this.levels[signal] = level
    if (signal === 'SDATA') {
      this.timing.dataHold.check(this.sampledNs, timeNs, signal)
      this.dataNs = timeNs
    } else if (signal === 'SCLK') {
      if (level) this.clockRose(timeNs)
      else if (this.armed) this.takeWord(timeNs)
    } else if (signal === 'SEN') this.strobeChanged(level, timeNs)
    else if (signal === 'VSYNC') this.vsyncChanged(level, timeNs, signal)
  }

  state(): CcdModelState {
    const settings = settingsOf(this.registers, this.levels.STDBY, this.levels.ADC_OE)
    const ofdoutVolts = settings.dacCode === null ? null : dacVolts(settings.dacCode)
    return { registers: [...this.registers], pending: [...this.pending], settings, ofdoutVolts }
  }

  /** What the chip acts on, power-on values included. */
  acting(): CcdSettings {
    const registers = this.registers.map((_, address) => this.held(address))
    return settingsOf(registers, this.levels.STDBY, this.levels.ADC_OE)
  }

  private held(address: number): number | null {
    return this.registers[address] ?? this.powerOn[address] ?? null
  }

  private clockRose(timeNs: number): void {
    this.timing.period.check(this.riseNs, timeNs, 'SCLK')
    this.riseNs = timeNs
    if (this.levels.SEN) return
    this.timing.dataSetup.check(this.dataNs, timeNs, 'SCLK')
    if (this.bitCount++ === 0 && !this.unseen) this.timing.selectSetup.check(this.selectNs, timeNs, 'SCLK')
    this.sampledNs = timeNs
    const bit = this.levels.SDATA
    this.shiftRegister = this.msbFirst
      ? ((this.shiftRegister << 1) | bit) & 0xffff
      : (this.shiftRegister >> 1) | (bit << 15)
  }

  private strobeChanged(level: Level, timeNs: number): void {
    this.armed = level === 1
    if (level) {
      this.timing.selectHold.check(this.sampledNs, timeNs, 'SEN')
      this.strobeNs = timeNs
    } else {
      this.selectNs = timeNs
      this.bitCount = 0
      this.unseen = false
    }
    if (!this.config.pins.VSYNC) this.vsyncChanged(level, timeNs, 'SEN')
  }

  /** The first latch layer (figure 9). */
  private takeWord(timeNs: number): void {
    this.armed = false
    this.timing.strobeSetup.check(this.strobeNs, timeNs, 'SCLK')
    if (this.unseen && this.bitCount < WORD_BITS) return
    const [address, data] = [this.shiftRegister >> 12, this.shiftRegister & 0xfff]
    const flag = (rule: string, message: string): void =>
      this.observer.onViolation?.({ rule, signal: 'SCLK', timeNs, message })
    if (this.bitCount < WORD_BITS) flag('word-length', `A word had ${this.bitCount} bits, not ${WORD_BITS}`)
    if (address >= this.pending.length) flag('test-mode', `Address ${address} is a test mode`)
    else this.pending[address] = data
    if (address === REGISTER.polarity && (data & ALWAYS_SET) !== ALWAYS_SET)
      flag('reserved-bits', 'Register 3 must have SD2 and SD9 set')
    this.takenNs = timeNs
    this.observer.onFrame?.({
      kind: 'word',
      startNs: this.selectNs,
      endNs: timeNs,
      address,
      data,
      summary: describeWord(address, data),
    })
  }

  /** The second layer. While register 3 is unknown, the rising edge is taken to be the active one. */
  private vsyncChanged(level: Level, timeNs: number, signal: string): void {
    const activeLevel = ((this.held(REGISTER.polarity) ?? 0) >> POLARITY_BITS.vsyncFalling) & 1 ? 0 : 1
    if (level !== activeLevel) return
    const loaded = REGISTER_NAMES.filter((_, address) => this.pending[address] !== null)
    if (loaded.length === 0) return
    this.timing.loadHold.check(this.takenNs, timeNs, signal)
    this.pending.forEach((data, address) => (this.registers[address] = data ?? this.registers[address]))
    this.pending.fill(null)
    this.observer.onFrame?.({
      kind: 'load',
      startNs: timeNs,
      endNs: timeNs,
      summary: `VSYNC loads ${loaded.join(', ')}`,
    })
  }
}

function describeWord(address: number, data: number): string {
  const values = [
    `${data} (${gainDb(data).toFixed(1)} dB)`,
    `${data} (${dacVolts(data & 0xff).toFixed(3)} V)`,
    `${data}`,
    `0x${hex(data, 3)}`,
    data & RANGE_36_DB ? '36 dB' : '24 dB',
  ]
  return address < values.length
    ? `${REGISTER_NAMES[address]} ${values[address]}`
    : `Test mode ${address}: 0x${hex(data, 3)}`
}
