import type { Wire } from '@shared/board/wiring'
import type { Level } from '@shared/signals/trace'
import { playOp, type Pins } from '../../pins/play'
import type { Op, Program, Shift } from '../../pins/program'
import { staysSmall } from '../ten-bits'
import {
  GAUGE,
  GAUGE_READINGS,
  littleEndian,
  NO_PIN,
  OP,
  OP_BYTES_A_FRAME,
  READINGS_A_SUM,
  WINDOW_FRAMES,
} from './protocol'

const LONGEST_WAIT_TICKS = 2 ** 30
const SHIFT_EDGE_TICKS = 0.25
const SHIFT_STEP_TICKS = 0.5
const SHIFT_HEADER_BYTES = 2
/** A shorter run of equal bytes saves less on the link than its extra ops cost. */
const FILL_BYTES = { min: 8, max: 255 }
/** Under 2, the hysteresis would leave no reading that counts as LOW. */
const THRESHOLD_STEPS = { min: 2, max: 1023 }

export interface Scale {
  /** Nominal, or as it was at the calibration. */
  stepVolts: number
  /** The internal reference at the calibration, if there is one. The supply is then followed. */
  bandgapSteps?: number
  /** The converter was checked on connecting. */
  isChecked: boolean
}

export interface Measure {
  signal: string
  /** The number of readings in each of its sums. */
  counts: number[]
  /** Which bits are the pin's logic level before and after, read to check the converter. */
  levelBits?: number[]
}

/** A program as the adapter takes it, and what it will send back. */
export interface EncodedProgram {
  /** Each holds whole ops. */
  frames: number[][]
  bitCount: number
  measures: Measure[]
}

/** A program of ops that fit one frame, and that neither sample nor measure. */
export function encodeOps(ops: number[][]): EncodedProgram {
  return { frames: [[...ops.flat(), OP.end]], bitCount: 0, measures: [] }
}

function runsIn(bytes: Uint8Array): { start: number; length: number }[] {
  const runs = []
  for (let start = 0, length; start < bytes.length; start += length) {
    for (length = 1; length < FILL_BYTES.max && bytes[start + length] === bytes[start];) length++
    if (length >= FILL_BYTES.min) runs.push({ start, length })
  }
  return runs
}

/** Encodes one program, which must have passed `requireWired` and `requireKeepable`. */
export class Encoder implements Pins {
  private frame: number[] = []
  private readonly encoded: EncodedProgram = { frames: [this.frame], bitCount: 0, measures: [] }
  private owedNs = 0
  private bus = ''

  constructor(
    private readonly wires: Wire[],
    private readonly scale: Scale,
    private readonly tickNs: number,
  ) {}

  encode(program: Program): EncodedProgram {
    // This also leaves the fine range, so that no reading is held up by that later.
    if (this.isCalibrated && program.some((op) => op.op === 'measure' && !op.fine)) this.put(OP.gauge, GAUGE.bandgap)
    const gate = program.some(({ op }) => op === 'hold') ? this.openGate() : undefined
    for (let index = 0; index < program.length; index++) {
      const op = program[index]
      if (program[index + 1]?.op === 'hold') index = this.timedStretch(program, index)
      else if (op.op === 'shift') this.shift(op)
      else playOp(op, this)
    }
    this.put(OP.end)
    gate?.close()
    return this.encoded
  }

  indexOf(signal: string): number {
    return this.wires.findIndex(({ name }) => name === signal)
  }

  set(wire: number, level: Level): void {
    this.put(this.setOp(wire, level))
  }

  wait(ns: number): void {
    this.owedNs += ns
  }

  sample(wire: number): void {
    this.put(OP.sample | this.wires[wire].pin.number)
    this.encoded.bitCount++
  }

  measure(wire: number, count: number, fine = false): void {
    const op = fine && this.isCalibrated ? OP.fine : OP.measure
    const checksLevel = !this.scale.isChecked && count > 1 && staysSmall(this.wires[wire])
    const { bitCount, measures } = this.encoded
    const counts: number[] = []
    for (let left = count; left > 0; left -= READINGS_A_SUM) counts.push(Math.min(left, READINGS_A_SUM))
    measures.push({
      signal: this.wires[wire].name,
      counts,
      levelBits: checksLevel ? [bitCount, bitCount + 1] : undefined,
    })

    if (checksLevel) this.sample(wire)
    for (const each of counts) this.put(op, this.channelOf(wire), each)
    if (checksLevel) this.sample(wire)
    // A gauge takes 26 readings' time, so single readings share one.
    if (this.isCalibrated && !fine && count > 1) this.put(OP.gauge, GAUGE.bandgap)
  }

  watch(wire: number, thresholdVolts: number): void {
    const { stepVolts, bandgapSteps } = this.scale
    const { min, max } = THRESHOLD_STEPS
    const steps = Math.max(min, Math.floor(thresholdVolts / stepVolts))
    const channel = this.channelOf(wire)
    if (bandgapSteps === undefined) return this.put(OP.watch, channel, ...littleEndian(Math.min(max, steps), 2))
    const words = [Math.min(0xffff, steps), Math.round(bandgapSteps * GAUGE_READINGS)]
    this.put(OP.follow, channel, ...words.flatMap((word) => littleEndian(word, 2)))
  }

  private get isCalibrated(): boolean {
    return this.scale.bandgapSteps !== undefined
  }

  /** Encodes `set, hold, set, hold, set ...` from its first set, and gives the index of its last. */
  private timedStretch(program: Program, first: number): number {
    const gate = this.openGate()
    const edge = (ns: number, op: Op): void => {
      const { signal, level } = op as Op & { op: 'set' }
      this.put(OP.hold, ...littleEndian(Math.round(ns / this.tickNs), 4), this.setOp(this.indexOf(signal), level))
    }
    let index = first
    edge(0, program[index])
    for (let next = program[index + 1]; next?.op === 'hold'; next = program[index + 1])
      edge(next.ns, program[(index += 2)])
    gate.close()
    return index
  }

  /** Has the adapter wait here for every frame up to the one in which the gate is closed, if it can hold them all. */
  private openGate(): { close(): void } {
    this.put(OP.need, 0)
    const { frames } = this.encoded
    const [frame, operand, frameCount] = [this.frame, this.frame.length - 1, frames.length]
    return {
      close() {
        if (frames.length - frameCount < WINDOW_FRAMES) frame[operand] = frames.length - frameCount
      },
    }
  }

  private shift(shift: Shift): void {
    const { clock, data, sample, bytes, bitCount } = shift
    const delays = [shift.setupNs, shift.highNs, shift.holdNs].map((ns) =>
      ns <= SHIFT_EDGE_TICKS * this.tickNs ? 0 : Math.ceil(ns / (SHIFT_STEP_TICKS * this.tickNs)),
    )
    if (delays.some((steps) => steps > 0xff)) return playOp(shift, this)

    const pinOf = (signal: string): number => this.wires[this.indexOf(signal)].pin.number
    const bus = [pinOf(clock), pinOf(data), sample === undefined ? NO_PIN : pinOf(sample), ...delays]
    if (this.bus !== (this.bus = bus.join())) this.put(OP.bus, ...bus)
    if (sample !== undefined) this.encoded.bitCount += bitCount

    let sent = 0
    for (const { start, length } of sample === undefined ? runsIn(bytes.subarray(0, bitCount >> 3)) : []) {
      this.shiftBits(bytes.subarray(sent), 8 * (start - sent))
      this.put(OP.fill, length, bytes[start])
      sent = start + length
    }
    this.shiftBits(bytes.subarray(sent), bitCount - 8 * sent)
  }

  private shiftBits(bytes: Uint8Array, bitCount: number): void {
    for (let sent = 0; sent < bitCount;) {
      this.makeRoom(SHIFT_HEADER_BYTES + 1)
      const count = Math.min(bitCount - sent, 8 * (OP_BYTES_A_FRAME - this.frame.length - SHIFT_HEADER_BYTES))
      this.frame.push(OP.shift | (count >> 8), count & 0xff, ...bytes.subarray(sent / 8, Math.ceil((sent + count) / 8)))
      sent += count
    }
  }

  private setOp(wire: number, level: Level): number {
    return (level ? OP.setHigh : OP.setLow) | this.wires[wire].pin.number
  }

  private channelOf(wire: number): number {
    return this.wires[wire].pin.analogChannel as number
  }

  private put(...op: number[]): void {
    this.makeRoom(op.length)
    this.frame.push(...op)
  }

  /** The waits since the last op go first, as one. Any two ops act a tick apart, so a shorter wait is not sent. */
  private makeRoom(byteCount: number): void {
    let ticks = this.owedNs > this.tickNs ? Math.ceil(this.owedNs / this.tickNs) : 0
    this.owedNs = 0
    for (; ticks > 0; ticks -= LONGEST_WAIT_TICKS)
      this.put(OP.wait, ...littleEndian(Math.min(ticks, LONGEST_WAIT_TICKS), 4))
    if (this.frame.length + byteCount > OP_BYTES_A_FRAME) this.encoded.frames.push((this.frame = []))
  }
}
