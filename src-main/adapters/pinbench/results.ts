import { BenchError } from '@shared/errors'
import type { Level } from '@shared/signals/trace'
import type { ProgramResult } from '../../pins/program'
import type { EncodedProgram } from './encoder'
import { GAUGE_READINGS, RESULT, STORED_BYTES } from './protocol'

export interface Sum {
  total: number
  /** It was read against the internal reference. */
  isFine: boolean
  /** How many gauges came before it. */
  gaugeCount: number
}

/** All that one program sent back, in the adapter's units. */
export interface Readout {
  bits: Level[]
  sums: Sum[]
  /** Each the mean of its readings. */
  gauges: number[]
  stored: number[]
  unsettled: boolean
  edges: { ticks: number; level: Level }[]
  edgesLost: boolean
}

const OPERAND_BYTES = {
  [RESULT.sum]: 2,
  [RESULT.fineSum]: 2,
  [RESULT.gauge]: 2,
  [RESULT.fall]: 4,
  [RESULT.rise]: 4,
  [RESULT.stored]: STORED_BYTES,
}

const emptyReadout = (): Readout => ({
  bits: [],
  sums: [],
  gauges: [],
  stored: [],
  unsettled: false,
  edges: [],
  edgesLost: false,
})

/** Cuts a session's result bytes, which may be split anywhere, into one readout for each program. */
export class ResultReader {
  private pending = Buffer.alloc(0)
  private readout = emptyReadout()

  read(bytes: Uint8Array): Readout[] {
    const ended: Readout[] = []
    this.pending = Buffer.concat([this.pending, bytes])
    for (let length = this.recordLength(); length <= this.pending.length; length = this.recordLength()) {
      if (this.pending[0] === RESULT.end) {
        ended.push(this.readout)
        this.readout = emptyReadout()
      } else this.take(this.pending)
      this.pending = this.pending.subarray(length)
    }
    return ended
  }

  private recordLength(): number {
    const { pending } = this
    if (pending[0] === RESULT.bits) return 3 + (pending.length < 3 ? 0 : Math.ceil(pending.readUInt16LE(1) / 8))
    return 1 + (OPERAND_BYTES[pending[0]] ?? 0)
  }

  private take(record: Buffer): void {
    const { bits, sums, gauges, edges } = this.readout
    const [kind] = record
    if (kind === RESULT.low || kind === RESULT.high) bits.push(kind === RESULT.high ? 1 : 0)
    else if (kind === RESULT.sum || kind === RESULT.fineSum)
      sums.push({ total: record.readUInt16LE(1), isFine: kind === RESULT.fineSum, gaugeCount: gauges.length })
    else if (kind === RESULT.gauge) gauges.push(record.readUInt16LE(1) / GAUGE_READINGS)
    else if (kind === RESULT.stored) this.readout.stored = [...record.subarray(1, 1 + STORED_BYTES)]
    else if (kind === RESULT.unsettled) this.readout.unsettled = true
    else if (kind === RESULT.edgesLost) this.readout.edgesLost = true
    else if (kind === RESULT.fall || kind === RESULT.rise)
      edges.push({ ticks: record.readUInt32LE(1), level: kind === RESULT.rise ? 1 : 0 })
    else if (kind === RESULT.bits)
      for (let bit = 0; bit < record.readUInt16LE(1); bit++)
        bits.push(((record[3 + (bit >> 3)] >> (7 - (bit & 7))) & 1) as Level)
  }
}

export function answers({ bits, sums }: Readout, { bitCount, measures }: EncodedProgram): boolean {
  return bits.length === bitCount && sums.length === measures.flatMap(({ counts }) => counts).length
}

export function resultOf(
  { bits, edges, edgesLost }: Readout,
  { measures }: EncodedProgram,
  volts: number[],
  tickNs: number,
): ProgramResult {
  if (edgesLost)
    throw new BenchError(
      'unsupported',
      'The sensed pin changes faster than the adapter can report. Check that its wire is connected.',
    )
  const unasked = new Set(measures.flatMap(({ levelBits = [] }) => levelBits))
  return {
    bits: bits.filter((_, index) => !unasked.has(index)),
    volts,
    // The clock may wrap, and a crossing just after the start may be dated just before it.
    edges: edges.map(({ ticks, level }) => ({ timeNs: Math.max(0, (ticks - edges[0].ticks) | 0) * tickNs, level })),
  }
}
