import { CHANNELS } from './ranges'
import type { LedConfig } from './schema'

/** One byte a chip, the chip nearest the adapter first; bit n is LEDn. */
export type LedPicture = number[]

export interface LedAddress {
  chip: number
  channel: number
}

export type LedLayout = Pick<LedConfig, 'chain' | 'chipsPerRow' | 'led0' | 'serpentine' | 'unusedOutputs'>

export function matrixSize({ chain, chipsPerRow }: LedLayout): { columns: number; rows: number } {
  return { columns: Math.min(chain, chipsPerRow) * CHANNELS, rows: Math.ceil(chain / chipsPerRow) }
}

/** The LED at a place in the matrix, if the chain reaches that far. */
export function ledAt(layout: LedLayout, column: number, row: number): LedAddress | undefined {
  const { columns } = matrixSize(layout)
  const along = layout.serpentine && row % 2 === 1 ? columns - 1 - column : column
  const chip = row * layout.chipsPerRow + Math.floor(along / CHANNELS)
  const channel = layout.led0 === 'left' ? along % CHANNELS : CHANNELS - 1 - (along % CHANNELS)
  return chip < layout.chain ? { chip, channel } : undefined
}

/** `2.5` is chip 2, LED5: how faults and findings name an LED. */
export function ledPlace({ chip, channel }: LedAddress): string {
  return `${chip}.${channel}`
}

export function isLit(picture: ArrayLike<number>, { chip, channel }: LedAddress): boolean {
  return ((picture[chip] >> channel) & 1) === 1
}

export function litLeds(picture: LedPicture): LedAddress[] {
  const leds: LedAddress[] = []
  for (const [chip, byte] of picture.entries())
    for (let channel = 0; channel < CHANNELS; channel++) if ((byte >> channel) & 1) leds.push({ chip, channel })
  return leds
}

export function pictureOf(chain: number, leds: LedAddress[]): LedPicture {
  const picture = filledPicture(chain, 0)
  for (const { chip, channel } of leds) picture[chip] |= 1 << channel
  return picture
}

export function filledPicture(chain: number, byte: number): LedPicture {
  return new Array<number>(chain).fill(byte)
}

/** The outputs that have an LED. */
export function fittedLeds({ chain, unusedOutputs = [] }: Pick<LedConfig, 'chain' | 'unusedOutputs'>): LedPicture {
  const picture = filledPicture(chain, 0xff)
  for (const [chip, channel] of unusedOutputs.map((place) => place.split('.').map(Number)))
    if (chip < chain) picture[chip] &= ~(1 << channel)
  return picture
}

/** A picture less the outputs that have no LED. */
export function onFittedLeds(layout: LedLayout, picture: LedPicture): LedPicture {
  return fittedLeds(layout).map((leds, chip) => leds & picture[chip])
}

export function drawPicture(layout: LedLayout, lit: (column: number, row: number) => boolean): LedPicture {
  const picture = filledPicture(layout.chain, 0)
  const { columns, rows } = matrixSize(layout)
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const led = ledAt(layout, column, row)
      if (led && lit(column, row)) picture[led.chip] |= 1 << led.channel
    }
  }
  return picture
}

export function checkerPicture(layout: LedLayout, phase: 0 | 1 = 0): LedPicture {
  return drawPicture(layout, (column, row) => (column + row) % 2 === phase)
}
