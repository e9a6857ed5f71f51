import type { LedAddress, LedPicture } from '@shared/chips/pca9922/matrix'
import type { Cell } from '../../components/inputs/grid-keys'

/** The cells after `from` on a straight line to `to`: a quick drag reports only a few of those it crosses. */
export function cellsBetween(from: Cell, to: Cell): Cell[] {
  const steps = Math.max(Math.abs(to.column - from.column), Math.abs(to.row - from.row))
  return Array.from({ length: steps }, (_, step) => ({
    column: Math.round(from.column + ((to.column - from.column) * (step + 1)) / steps),
    row: Math.round(from.row + ((to.row - from.row) * (step + 1)) / steps),
  }))
}

export function withLeds(picture: LedPicture, leds: LedAddress[], on: boolean): LedPicture {
  const drawn = [...picture]
  for (const { chip, channel } of leds) drawn[chip] = on ? drawn[chip] | (1 << channel) : drawn[chip] & ~(1 << channel)
  return drawn
}
