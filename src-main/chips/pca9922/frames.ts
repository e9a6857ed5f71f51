import type { LedPicture } from '@shared/chips/pca9922/matrix'
import type { Frame, Level } from '@shared/signals/trace'
import { hexBytes, plural } from '@shared/values/format'

/** Bits as one number, the first highest, in as many hex digits as they need. `bytes` are filled from their top. */
function wordOf(bytes: Uint8Array, bits: number): string {
  const spare = -bits & 7
  const aligned = bytes.slice(0, Math.ceil(bits / 8)).map((byte, at) => ((bytes[at - 1] << 8) | byte) >> spare)
  return hexBytes(aligned).slice(spare >> 2)
}

/** Turns a chain's clocks and events into frames. Clocks that belong to nothing else are a shift. */
export class LedFrames {
  private bytes = new Uint8Array(64)
  private bitCount = 0
  private startNs = 0

  /** `unknownBits` is how much of the register was shifted in before the trace began. */
  constructor(
    private readonly emit: (frame: Frame) => void,
    public unknownBits = 0,
  ) {}

  clocked(level: Level, timeNs: number): void {
    const [at, place] = [this.bitCount >> 3, this.bitCount & 7]
    if (this.bitCount === 0) this.startNs = timeNs
    if (at === this.bytes.length) {
      const full = this.bytes
      this.bytes = new Uint8Array(2 * at)
      this.bytes.set(full)
    }
    this.bytes[at] = (place ? this.bytes[at] : 0) | (level << (7 - place))
    this.bitCount++
    if (this.unknownBits > 0) this.unknownBits--
  }

  /** Ends the shift, less its last `ownClocks`, which turned out to be a mode sequence or a capture. */
  endShift(endNs: number, ownClocks = 0): void {
    const bits = this.bitCount - ownClocks
    this.bitCount = 0
    if (bits <= 0) return
    this.emit({
      kind: 'shift',
      startNs: this.startNs,
      endNs,
      bits,
      summary: `Shift ${plural(bits, 'bit')} ${wordOf(this.bytes, bits)}`,
    })
  }

  latched(picture: LedPicture, startNs: number, endNs: number): void {
    if (this.unknownBits > 0)
      return this.event('partial', 'Latch of data that was shifted in before the capture began', startNs, endNs)
    const outputs = hexBytes(picture)
    this.emit({ kind: 'latch', startNs, endNs, outputs, summary: `Latch ${outputs}` })
  }

  event(kind: string, summary: string, startNs: number, endNs: number): void {
    this.emit({ kind, startNs, endNs, summary })
  }
}
