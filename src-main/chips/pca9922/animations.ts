import { CHANNELS } from '@shared/chips/pca9922/facts'
import { drawPicture, matrixSize, pictureOf, type LedLayout, type LedPicture } from '@shared/chips/pca9922/matrix'
import { BenchError } from '@shared/errors'

const FONT_ROWS = 7

/** Each glyph is its rows from the top, five dots wide, as base-32 digits: `v` is a full row and `h` its two ends. */
// prettier-ignore
const GLYPHS: Record<string, string> = {
  A: 'ehhvhhh', B: 'uhhuhhu', C: 'ehggghe', D: 'uhhhhhu', E: 'vgguggv', F: 'vgguggg', G: 'ehgnhhe', H: 'hhhvhhh',
  I: 'e44444e', J: '72222ic', K: 'hikokih', L: 'ggggggv', M: 'hrllhhh', N: 'hpljhhh', O: 'ehhhhhe', P: 'uhhuggg',
  Q: 'ehhhlid', R: 'uhhukih', S: 'fgge11u', T: 'v444444', U: 'hhhhhhe', V: 'hhhhaa4', W: 'hhhllrh', X: 'hha4ahh',
  Y: 'hha4444', Z: 'v1248gv', 0: 'ehjlphe', 1: '4c4444e', 2: 'eh1248v', 3: 'u11e11u', 4: '26aiv22', 5: 'vgu11he',
  6: 'egguhhe', 7: 'v124444', 8: 'ehhehhe', 9: 'ehhf11e', ' ': '0000000', '.': '0000004', ',': '0000048',
  '!': '4444404', '?': 'eh12404', '-': '000e000', '+': '044v440', ':': '0040400', '/': '11248gg', '=': '00v0v00',
  '#': 'aavavaa', '%': 'op248j3', '(': '2488842', ')': '8422248', "'": '4400000', _: '000000v',
}

/** Text as columns of dots from the left, with a gap after each glyph. Bit 0 is the top row. */
function textColumns(text: string): number[] {
  return [...text.toUpperCase()].flatMap((character) => {
    const glyph = GLYPHS[character]
    if (!glyph) {
      const marks = Object.keys(GLYPHS)
        .join('')
        .replace(/[A-Z\d ]/g, '')
      throw new BenchError('input', `The matrix font has no "${character}". Use letters, digits, spaces and ${marks}`)
    }
    const rows = [...glyph].map((row) => parseInt(row, 32))
    return [4, 3, 2, 1, 0]
      .map((dot) => rows.reduce((column, row, y) => column | (((row >> dot) & 1) << y), 0))
      .concat(0)
  })
}

export type Animation = (frame: number) => LedPicture

/** One lit LED, from LED0 of the first chip to LED7 of the last, and round again. */
export function walkAnimation(chain: number): Animation {
  return (frame) => {
    const led = frame % (chain * CHANNELS)
    return pictureOf(chain, [{ chip: Math.floor(led / CHANNELS), channel: led % CHANNELS }])
  }
}

/** Text that enters at the right and leaves at the left. */
export function scrollAnimation(layout: LedLayout, text: string): Animation {
  const { columns, rows } = matrixSize(layout)
  if (rows < FONT_ROWS) throw new BenchError('input', `Text needs ${FONT_ROWS} rows of LEDs; this matrix has ${rows}.`)
  const strip = [...new Array<number>(columns - 1).fill(0), ...textColumns(text)]
  const top = Math.floor((rows - FONT_ROWS) / 2)
  return (frame) =>
    drawPicture(
      layout,
      (column, row) =>
        row >= top && row < top + FONT_ROWS && ((strip[(frame + column) % strip.length] >> (row - top)) & 1) === 1,
    )
}
