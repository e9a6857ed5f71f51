import { STROKES } from '@shared/chips/pcf21xxc/glass'
import { useShortcuts } from '../../../keyboard/keys'
import type { Spot } from './survey'

interface Actions {
  digit(index: number): void
  shape(shape: Spot['shape']): void
  move(by: number): void
  skip(): void
  name(): void
  back(): void
  light(): void
}

/** The editor's keys work wherever the focus is, except in a field. */
export function useKeys({ digit, shape, move, skip, name, back, light }: Actions): void {
  useShortcuts({
    ...Object.fromEntries(Array.from('123456789', (key, index) => [key, () => digit(index)])),
    ...Object.fromEntries(STROKES.map((stroke) => [stroke, () => shape(stroke)])),
    '.': () => shape('dot'),
    ':': () => shape('upper-dot'),
    arrowleft: () => move(-1),
    arrowright: () => move(1),
    s: skip,
    n: name,
    l: light,
    backspace: back,
  })
}
