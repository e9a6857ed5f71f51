import { z } from 'zod'
import { fileSchema, method } from '../../api/method'
import { ranged } from '../../values/schema'
import { DRIVER_NUMBER, WALK_STEP, type LcdPart } from './facts'
import type { Glass, LcdPattern } from './glass'
import { glassSchema } from './schema'

export interface LcdModelState {
  /** For each driver: what it holds, and what the glass shows once open and bridged outputs have had their say. */
  drivers: { latches: LcdPattern; visible: LcdPattern }[]
  /** The segments that have under half of their contrast, if there are any: `S7/BP1`, or `1.S7/BP1` on a slave. */
  faint?: string[]
}

export interface LcdState {
  /** Commanded, for each driver; null until something has been sent. */
  patterns: (LcdPattern | null)[]
  /** The segment that a walk is showing, such as `S7/BP1`. */
  walking: { driver: number; segment: string } | null
  /** Measured at BP1; 0 when it stood still. */
  frameHz: number | null
  measuredAt: string | null
  model: LcdModelState
}

export interface LcdTypes {
  state: LcdState
  prompt: { kind: 'lcd'; driver: number; pattern: LcdPattern }
  decoded: { chip: 'lcd'; drivers: { part: LcdPart; glass: Glass; pattern: LcdPattern; unknownBackplanes: number[] }[] }
  library: { glass: Record<string, Glass> }
}

const driver = ranged(DRIVER_NUMBER)
const latches = ranged({ name: 'The segment bits', min: 0, max: 0xffffffff, whole: true })

export const lcdMethods = {
  'lcd.show': method()(z.strictObject({ driver, text: z.string().max(100) })),
  'lcd.segments': method()(z.strictObject({ driver, pattern: z.strictObject({ bp1: latches, bp2: latches }) })),
  'lcd.walk': method()(z.strictObject({ driver, stepMs: ranged(WALK_STEP) })),
  'lcd.stop': method()(z.undefined()),
  'lcd.measure': method<number>()(z.undefined()),
  /** Reading a file changes nothing on the bench. */
  'setup.readGlass': method<Glass>()(fileSchema),
  'setup.formatGlass': method<string>()(glassSchema),
}
