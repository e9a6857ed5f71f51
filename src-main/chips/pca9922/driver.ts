import { filledPicture, type LedPicture } from '@shared/chips/pca9922/matrix'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import type { Level } from '@shared/signals/trace'
import { set, shiftBytes, wait, type Op, type ShiftBus } from '../../pins/program'

/** Table 10 asks for 20 ns at most; the rest is margin for bench wiring. */
const EDGE_NS = 100
const OE_PULSE_NS = 400
/** §7.2.5 asks for 2 µs. */
const CAPTURE_NS = 3000

export const LED_BUS: ShiftBus = { clock: 'CLK', data: 'SDI', setupNs: EDGE_NS, highNs: EDGE_NS, holdNs: EDGE_NS }
export const SAMPLING_BUS: ShiftBus = { ...LED_BUS, sample: 'SDO' }

const PAUSE = wait(EDGE_NS)
const CLOCK_PULSE = [PAUSE, set('CLK', 1), PAUSE, set('CLK', 0), PAUSE]

/** The farthest chip's byte goes first. CLK is still around the LE pulse, so it cannot pass for a mode sequence (§7.1). */
export function latchPicture(picture: LedPicture): Op[] {
  return [shiftBytes(LED_BUS, Uint8Array.from(picture).reverse()), set('LE', 1), PAUSE, set('LE', 0), PAUSE]
}

export function enableOutputs({ pins }: LedConfig, enabled: boolean): Op[] {
  return pins.OE ? [set('OE', enabled ? 0 : 1), wait(OE_PULSE_NS)] : []
}

/** With OE tied LOW, only empty latches darken the outputs. */
export function latchesFor({ pins }: LedConfig, picture: LedPicture, enabled: boolean): LedPicture {
  return enabled || pins.OE ? picture : picture.map(() => 0)
}

export function showPicture(config: LedConfig, picture: LedPicture, enabled: boolean): Op[] {
  return [...latchPicture(latchesFor(config, picture, enabled)), ...enableOutputs(config, enabled)]
}

export function showNothing(config: LedConfig): Op[] {
  return showPicture(config, filledPicture(config.chain, 0), false)
}

/** Levels at five rising clock edges (figures 6 and 8). */
function modeSequence(latchLevels: Level[]): Op[] {
  const enableLevels: Level[] = [1, 0, 1, 1, 1]
  return enableLevels.flatMap((level, clock) => [set('OE', level), set('LE', latchLevels[clock]), ...CLOCK_PULSE])
}

export const ENTER_ERROR_MODE = modeSequence([0, 0, 0, 1, 0])
export const EXIT_ERROR_MODE = modeSequence([0, 0, 0, 0, 0])

/** With OE tied LOW, the chips cannot have entered it. */
export function leaveErrorMode({ pins }: LedConfig): Op[] {
  return pins.OE ? EXIT_ERROR_MODE : []
}

/** Three clocks with OE LOW, the wait before the last. OE rises while that clock is HIGH (§7.2.5). */
export const CAPTURE_ERRORS: Op[] = [
  set('OE', 0),
  ...CLOCK_PULSE,
  ...CLOCK_PULSE,
  wait(CAPTURE_NS),
  set('CLK', 1),
  PAUSE,
  set('OE', 1),
  PAUSE,
  set('CLK', 0),
  PAUSE,
]
