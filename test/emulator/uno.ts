import {
  AVRClock,
  AVREEPROM,
  EEPROMMemoryBackend,
  avrInstruction,
  AVRWatchdog,
  clockConfig,
  CPU,
  watchdogConfig,
} from 'avr8js'
import type { Board } from '@shared/board/schema'
import { fittedChips, type ChipKey } from '@shared/chips'
import type { Frame, Level, Violation } from '@shared/signals/trace'
import { seededRandom } from '@shared/simulation/random'
import { demoBoard } from '../../src-main/board/files'
import type { ModelOf } from '../../src-main/chips'
import { SimulatedBoard } from '../../src-main/simulation/board'
import { Bridge, BRIDGES } from './bridge'
import { Converter, typicalAnalogSide, type AnalogSide } from './converter'
import { Flash } from './flash'
import { pinState, wirePorts, type PinState } from './pins'
import { watchPbRegisters } from './reserved'
import { addTimers } from './timers'
import { Uart } from './uart'

const [RAM_START, SRAM_BYTES] = [0x100, 2048]
/** RAM holds anything at power-on. */
const UNWRITTEN = 0xa5
const [SPM, SLEEP] = [0x95e8, 0x9588]
const MCUSR = 0x54
const TCCR0B = 0x45
const PRESCALER = { 1: 0b001, 64: 0b011 }
/** Time for an Arduino sketch to start its timer, or to send a greeting. */
const SKETCH_START_NS = 50e6
const RESET_FLAGS = { power: 0x01, external: 0x02, 'brown-out': 0x04, watchdog: 0x08 }

type ResetCause = keyof typeof RESET_FLAGS

export interface UnoOptions {
  /** The sketch, as Intel HEX text. Without one, the flash is blank. */
  hex?: string
  /** A bootloader, as Intel HEX text. Every reset then starts at its first address. */
  bootloaderHex?: string
  /** The demo board, if left out. */
  board?: Board
  faults?: string[]
  /** 16 MHz if left out; a 3.3 V Pro Mini has 8. */
  clockHz?: number
  /** What differs from a typical chip on exactly the board's `logicVolts`. */
  analog?: Partial<AnalogSide>
  /** The USB-to-serial chip; `ideal` if left out, which is the hardest on the sketch. */
  bridge?: keyof typeof BRIDGES
  /** USB's delay in each direction; 1 ms if left out. */
  latencyNs?: number
}

/** What the Uno and its board have come to, as plain data. */
interface UnoState {
  nowNs: number
  violations: Violation[]
  frames: Frame[]
  /** Signals that a chip drives, and that the Uno has driven too. */
  contentions: string[]
  overruns: number
  /** By signal name. */
  pins: Record<string, PinState>
  models: { [Key in ChipKey]?: ReturnType<ModelOf<Key>['state']> }
}

/** An ATmega328P with its pins wired to the chip models. Time passes only in `runFor`. */
export class EmulatedUno {
  readonly board: SimulatedBoard
  readonly bridge: Bridge
  readonly flash = new Flash()
  readonly eeprom = new EEPROMMemoryBackend(1024)
  readonly analog: AnalogSide
  readonly violations: Violation[] = []
  readonly frames: Frame[] = []
  /** The addresses used so far that mean something else on an ATmega328PB. */
  readonly pbRegisters = new Set<number>()
  onEdge?: (wire: number, level: Level, timeNs: number) => void
  private readonly config: Board
  private readonly clockHz: number
  private readonly cycleNs: number
  private readonly contentions = new Set<string>()
  private readonly noise = seededRandom(0)
  private readonly resetAddress: number
  private cpu = new CPU(this.flash.words, SRAM_BYTES)
  private uart!: Uart
  private watchdogFired = false

  constructor(options: UnoOptions = {}) {
    const { hex, bootloaderHex, board = demoBoard(), faults = [], bridge = 'ideal', latencyNs = 1e6 } = options
    this.config = board
    this.clockHz = options.clockHz ?? 16e6
    this.cycleNs = 1e9 / this.clockHz
    this.analog = { ...typicalAnalogSide(board.adapter.logicVolts), ...options.analog }
    this.board = new SimulatedBoard(board, {
      observer: { onFrame: (frame) => this.frames.push(frame), onViolation: (found) => this.violations.push(found) },
      onEdge: (wire, level, timeNs) => this.onEdge?.(wire, level, timeNs),
    })
    this.board.setFaults(faults)
    this.bridge = new Bridge(BRIDGES[bridge], latencyNs / this.cycleNs, () => this.uart)
    if (hex) this.flash.load(hex)
    this.resetAddress = bootloaderHex ? this.flash.load(bootloaderHex) : 0
    this.reset('power')
  }

  get nowNs(): number {
    return this.cpu.cycles * this.cycleNs
  }

  /** `external` is what a pulse on DTR does. */
  reset(cause: ResetCause = 'external'): void {
    const { cycles } = this.cpu
    const cpu = (this.cpu = new CPU(this.flash.words, SRAM_BYTES))
    cpu.cycles = cycles
    cpu.data.fill(UNWRITTEN, RAM_START)
    cpu.pc = this.resetAddress / 2
    cpu.data[MCUSR] = RESET_FLAGS[cause]
    cpu.reset = () => (this.watchdogFired = true)
    this.watchdogFired = false
    this.uart = new Uart(cpu, this.clockHz, (byte) => this.bridge.fromUno(byte, cpu.cycles))
    new AVRWatchdog(cpu, watchdogConfig, new AVRClock(cpu, this.clockHz, clockConfig))
    addTimers(cpu)
    watchPbRegisters(cpu, (address) => this.pbRegisters.add(address))
    wirePorts(cpu, this.board, this.updateBoard, (signal) => this.contentions.add(signal))
    new Converter(cpu, this.clockHz, this.analog, this.readChannel, this.noise)
    new AVREEPROM(cpu, this.eeprom)
  }

  /** Bytes from the host. */
  write(bytes: Uint8Array): void {
    this.bridge.fromHost(bytes, this.cpu.cycles)
  }

  /** Keeps the line from the host full, with these bytes between the host's own. */
  fillGaps(bytes: Uint8Array): void {
    this.bridge.fillGaps(bytes, this.cpu.cycles)
  }

  /** The longest run of RAM that nothing has written since the reset: what lies between the data and the stack. */
  spareRamBytes(): number {
    const marks = Array.from(this.cpu.data.subarray(RAM_START), (byte) => Number(byte === UNWRITTEN))
    return Math.max(
      ...marks
        .join('')
        .split('0')
        .map(({ length }) => length),
    )
  }

  /** The bytes that have reached the host since the last call. */
  read(): Uint8Array {
    return this.bridge.takeForHost(this.cpu.cycles)
  }

  runFor(ns: number): void {
    const endCycle = this.cpu.cycles + ns / this.cycleNs
    while (this.cpu.cycles < endCycle) {
      this.execute(Math.min(endCycle, this.bridge.nextArrivalCycle))
      if (this.watchdogFired) this.reset('watchdog')
      this.bridge.deliverToUno(this.cpu.cycles)
    }
    this.updateBoard()
  }

  /** Runs a sketch through this much of Arduino's `delay()` in far less time, by hurrying timer 0. */
  skipDelays(ns: number): void {
    this.runFor(SKETCH_START_NS)
    this.cpu.writeData(TCCR0B, PRESCALER[1])
    this.runFor(ns / 64)
    this.cpu.writeData(TCCR0B, PRESCALER[64])
    this.runFor(SKETCH_START_NS)
  }

  state(): UnoState {
    const { nowNs, violations, frames, board } = this
    const models = Object.fromEntries(fittedChips(this.config).map(({ key }) => [key, board.model(key)?.state()]))
    const pins = Object.fromEntries(board.wires.map(({ name, pin }) => [name, pinState(this.cpu, pin.number)]))
    return {
      nowNs,
      violations,
      frames,
      contentions: [...this.contentions],
      overruns: this.bridge.overruns,
      pins,
      models,
    }
  }

  private readonly updateBoard = (): void => this.board.advanceTo(this.nowNs)

  private readonly readChannel = (channel: number): number => {
    this.updateBoard()
    const wire = this.board.wires.findIndex(({ pin }) => pin.analogChannel === channel)
    return wire < 0 ? 0 : this.board.volts(wire)
  }

  private execute(endCycle: number): void {
    const { cpu, flash } = this
    // Under Vitest each use of an import goes through a proxy, which costs as much as the instruction.
    const step = avrInstruction
    while (cpu.cycles < endCycle && !this.watchdogFired) {
      const opcode = flash.words[cpu.pc]
      if (opcode === SPM) flash.storeProgramMemory(cpu)
      if (opcode === SLEEP && cpu.nextInterrupt < 0) {
        cpu.cycles = Math.max(cpu.cycles + 1, Math.ceil(Math.min(endCycle, nextEventCycle(cpu))))
        tickAsleep(cpu)
      } else {
        step(cpu)
        const { pc } = cpu
        cpu.tick()
        // Entering an interrupt takes four cycles, of which avr8js counts two.
        if (cpu.pc !== pc) cpu.cycles += 2
      }
    }
  }
}

function nextEventCycle(cpu: CPU): number {
  return (cpu as unknown as { nextClockEvent: { cycles: number } | null }).nextClockEvent?.cycles ?? Infinity
}

/** An interrupt must return to the instruction after SLEEP, so it is held back until that has been passed. */
function tickAsleep(cpu: CPU): void {
  const status = cpu.data[95]
  cpu.data[95] &= 0x7f
  cpu.tick()
  cpu.data[95] = status
}
