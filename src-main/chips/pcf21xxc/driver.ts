import { enableSignal, frameRateHz, LCD_PARTS, type LcdPart } from '@shared/chips/pcf21xxc/facts'
import type { LcdPattern } from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import { BenchError } from '@shared/errors'
import { hex } from '@shared/values/format'
import { set, shiftBits, US, wait, watch, type Op, type ShiftBus, type Play } from '../../pins/program'

/** DATA is sampled on the falling edge. Each time in §11 is kept with at least 0.5 µs to spare. */
const CBUS: ShiftBus = { clock: 'CLB', data: 'DATA', setupNs: 2.5 * US, highNs: 4.5 * US, holdNs: 3.5 * US }
const LOAD_SETUP_NS = 3 * US
/** The second holds two rising edges at a twentieth of the slowest rate. */
const WATCHED_FRAMES = [4, 42]

/** Figure 7: a leading 0, S1 upwards, the load bit, then the load pulse with DLEN LOW. */
function cbusFrame(part: LcdPart, enable: string, backplane: 1 | 2, segments: number): Op[] {
  const outputs = Array.from({ length: LCD_PARTS[part].outputs }, (_, bit) => (segments >>> bit) & 1)
  return [
    set(enable, 1),
    shiftBits(CBUS, [0, ...outputs, backplane === 1 ? 1 : 0]),
    set(enable, 0),
    wait(LOAD_SETUP_NS),
    set('CLB', 1),
    wait(CBUS.highNs),
    set('CLB', 0),
    wait(CBUS.holdNs),
  ]
}

/** Loads the backplanes given. */
export function loadPattern(config: LcdConfig, driver: number, { bp1, bp2 }: Partial<LcdPattern>): Op[] {
  const { part } = config.drivers[driver]
  const { name, outputs, backplanes } = LCD_PARTS[part]
  if (backplanes === 1 && bp2)
    throw new BenchError('input', `A ${name} has one backplane, so it takes no BP2 segments.`)
  return [bp1, bp2].slice(0, backplanes).flatMap((segments, index) => {
    if (segments === undefined) return []
    if (!Number.isInteger(segments) || segments < 0 || segments >= 2 ** outputs)
      throw new BenchError(
        'input',
        `A ${name} has ${outputs} outputs, so its segments must be from 0 to ${hex(2 ** outputs - 1, 1)}.`,
      )
    return cbusFrame(part, enableSignal(driver), index === 0 ? 1 : 2, segments)
  })
}

/**
 * BP1 passes three quarters of the supply once a frame, clear of its half-supply level. A slow oscillator is watched
 * again for longer, so that 0 Hz means one that stands still.
 */
export async function measureFrameRate(play: Play, config: LcdConfig): Promise<{ frameHz: number; spanNs: number }> {
  const frameNs = 1e9 / frameRateHz(config).min
  for (const frames of WATCHED_FRAMES) {
    const { edges } = await play([watch('BP1', 0.75 * config.supplyVolts), wait(Math.round(frames * frameNs))])
    const rises = edges.slice(1).filter(({ level }) => level === 1)
    if (rises.length < 2) continue
    const spanNs = rises[rises.length - 1].timeNs - rises[0].timeNs
    return { frameHz: ((rises.length - 1) * 1e9) / spanNs, spanNs }
  }
  return { frameHz: 0, spanNs: frameNs }
}
