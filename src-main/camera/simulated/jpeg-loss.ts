// What JPEG does to a picture's brightness, at a small part of the cost of writing and reading a file with jpeg-js.

const BASIS = Float64Array.from({ length: 64 }, (_, index) => {
  const [frequency, sample] = [index >> 3, index & 7]
  return Math.sqrt(frequency ? 0.25 : 0.125) * Math.cos(((2 * sample + 1) * frequency * Math.PI) / 16)
})

/** A plane through the standard's example table (T.81, annex K), which runs from about 11 to 120, scaled as libjpeg does. */
export function quantisationSteps(quality: number): Float64Array {
  return Float64Array.from({ length: 64 }, (_, index) => {
    const step = Math.min(120, 11 + 1.3 * ((index >> 3) + (index & 7)) ** 2)
    return Math.max(1, (step * (200 - 2 * quality)) / 100)
  })
}

const block = new Float64Array(64)
const rows = new Float64Array(64)

const [C1, C2, C3, C4, C5, C6, C7] = [1, 2, 3, 4, 5, 6, 7].map((frequency) => BASIS[8 * frequency])

/** Transforms each row, and writes it as a column. The basis is symmetric about its middle, which saves most of the work. */
function transformRows(from: Float64Array, to: Float64Array): void {
  for (let row = 0, at = 0; row < 8; row++, at += 8) {
    const outer = from[at] + from[at + 7]
    const second = from[at + 1] + from[at + 6]
    const third = from[at + 2] + from[at + 5]
    const inner = from[at + 3] + from[at + 4]
    const a = from[at] - from[at + 7]
    const b = from[at + 1] - from[at + 6]
    const c = from[at + 2] - from[at + 5]
    const d = from[at + 3] - from[at + 4]
    to[row] = C4 * (outer + second + third + inner)
    to[row + 8] = C1 * a + C3 * b + C5 * c + C7 * d
    to[row + 16] = C2 * (outer - inner) + C6 * (second - third)
    to[row + 24] = C3 * a - C7 * b - C1 * c - C5 * d
    to[row + 32] = C4 * (outer - second - third + inner)
    to[row + 40] = C5 * a - C1 * b + C7 * c + C3 * d
    to[row + 48] = C6 * (outer - inner) - C2 * (second - third)
    to[row + 56] = C7 * a - C5 * b + C3 * c - C1 * d
  }
}

/** Replaces 8 × 8 levels of brightness with what JPEG would add to each. */
export function lossIn(luma: Float64Array, steps: Float64Array): void {
  transformRows(luma, rows)
  transformRows(rows, block)
  const mean = Math.round(block[0] / steps[0]) * steps[0] * 0.125
  for (let at = 0; at < 64; at++) luma[at] = mean - luma[at]
  // Few coefficients outlive quantisation, so they are added back one by one, a column of them at a time.
  for (let across = 0; across < 8; across++) {
    let isEmpty = true
    for (let index = across || 8; index < 64; index += 8) {
      if (Math.abs(block[index]) < steps[index] / 2) continue
      const kept = Math.floor(block[index] / steps[index] + 0.5) * steps[index]
      for (let row = 0; row < 8; row++) rows[row] = (isEmpty ? 0 : rows[row]) + kept * BASIS[(index & 56) + row]
      isEmpty = false
    }
    for (let column = 0; column < 8 && !isEmpty; column++) {
      const weight = BASIS[8 * across + column]
      for (let row = 0; row < 8; row++) luma[8 * row + column] += weight * rows[row]
    }
  }
}
