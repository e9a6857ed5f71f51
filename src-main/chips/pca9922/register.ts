import { CHANNELS } from '@shared/chips/pca9922/facts'
import type { LedPicture } from '@shared/chips/pca9922/matrix'
import type { Level } from '@shared/signals/trace'

/** The shift registers of a whole chain, kept as a ring so that a clock costs the same at any length. */
export class ChainRegister {
  private readonly bits: Uint8Array
  private head = 0

  constructor(private readonly chain: number) {
    this.bits = new Uint8Array(chain * CHANNELS)
  }

  shift(level: Level): void {
    this.head = (this.head === 0 ? this.bits.length : this.head) - 1
    this.bits[this.head] = level
  }

  /** Bit 7 of the last chip. */
  last(): Level {
    return this.bits[(this.head === 0 ? this.bits.length : this.head) - 1] as Level
  }

  load(picture: LedPicture): void {
    this.head = 0
    for (let bit = 0; bit < this.bits.length; bit++) this.bits[bit] = (picture[bit >> 3] >> (bit & 7)) & 1
  }

  read(): LedPicture {
    const picture = new Array<number>(this.chain).fill(0)
    for (let bit = 0, at = this.head; bit < this.bits.length; bit++, at++) {
      if (at === this.bits.length) at = 0
      picture[bit >> 3] |= this.bits[at] << (bit & 7)
    }
    return picture
  }
}
