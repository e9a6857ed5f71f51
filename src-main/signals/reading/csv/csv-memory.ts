import type { NumberScanner } from './csv-numbers'

const SLOT_BITS = 12
/** Three words, which must hold a cell and the byte that ends it. */
const KEY_BYTES = 12

/** A scope has few voltages to write, so one is recognised by its bytes in less time than it takes to read it again. */
export class CellMemory {
  /** For each slot: the three words, and the cell's length or 0. */
  private readonly keys = new Int32Array(4 << SLOT_BITS)
  private readonly values = new Float64Array(1 << SLOT_BITS)

  constructor(private readonly scanner: NumberScanner) {}

  /** As the scanner's `scan`, but sets only its `value` and `end`. `words` views the same bytes. */
  scan(bytes: Buffer, words: DataView, start: number): boolean {
    const { keys, scanner } = this
    if (start + KEY_BYTES > bytes.length) return scanner.scan(bytes, start)
    const first = words.getInt32(start, true)
    const second = words.getInt32(start + 4, true)
    const third = words.getInt32(start + 8, true)
    const slot =
      Math.imul(first ^ Math.imul(second ^ Math.imul(third, 0x85ebca6b), 0xc2b2ae35), 0x9e3779b1) >>> (32 - SLOT_BITS)
    const at = 4 * slot
    if (keys[at] === first && keys[at + 1] === second && keys[at + 2] === third && keys[at + 3] > 0) {
      scanner.value = this.values[slot]
      scanner.end = start + keys[at + 3]
      return true
    }
    if (!scanner.scan(bytes, start)) return false
    keys[at] = first
    keys[at + 1] = second
    keys[at + 2] = third
    keys[at + 3] = scanner.end - start < KEY_BYTES ? scanner.end - start : 0
    this.values[slot] = scanner.value
    return true
  }
}
