import type { LcdState } from '@shared/chips/pcf21xxc/api'
import { DRIVER_NUMBER, enableSignal, WALK_STEP } from '@shared/chips/pcf21xxc/facts'
import { BLANK, glassOf, glassSegments, patternOf, type Glass, type LcdPattern } from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import { textPattern } from '@shared/chips/pcf21xxc/text'
import { BenchError } from '@shared/errors'
import { requireInRange } from '@shared/values/range'
import type { Play } from '../../pins/program'
import { offUnless, type Bus, type Controls, type OffCheck } from '../chip'
import { loadPattern, measureFrameRate } from './driver'

type Commanded = Omit<LcdState, 'model'>

export class LcdControls implements Controls<Commanded> {
  private readonly commanded: Commanded
  private endWalk?: () => void

  constructor(
    private readonly config: LcdConfig,
    private readonly bus: Bus,
  ) {
    this.commanded = { patterns: config.drivers.map(() => null), walking: null, frameHz: null, measuredAt: null }
  }

  get busLines(): string[] {
    return ['CLB', 'DATA', ...this.config.drivers.map((_, driver) => enableSignal(driver))]
  }

  state(): Commanded {
    return this.commanded
  }

  async show(driver: number, text: string): Promise<void> {
    await this.segments(driver, textPattern(this.glass(driver), text))
  }

  /** Without `bp2`, that backplane keeps what it has. */
  async segments(driver: number, pattern: { bp1: number; bp2?: number }): Promise<void> {
    const program = loadPattern(this.config, this.requireDriver(driver), pattern)
    this.stop()
    await this.bus.operate(
      async (play) => {
        await play(program)
        this.commanded.patterns[driver] = {
          bp1: pattern.bp1,
          bp2: pattern.bp2 ?? this.commanded.patterns[driver]?.bp2 ?? 0,
        }
      },
      { replaces: `lcd.segments.${driver}` },
    )
  }

  async walk(driver: number, stepMs: number): Promise<void> {
    const segments = glassSegments(this.glass(driver))
    requireInRange(stepMs, WALK_STEP)
    this.stop()
    this.endWalk = this.bus.repeat(stepMs, async (play, step) => {
      const segment = segments[step % segments.length]
      this.commanded.walking = { driver, segment: segment.id }
      await this.send(play, driver, patternOf([segment]))
    })
  }

  stop(): void {
    this.endWalk?.()
    this.commanded.walking = null
  }

  async measure(): Promise<number> {
    if (!this.config.pins.BP1)
      throw new BenchError(
        'unsupported',
        'The frame frequency is read at BP1, which this board does not wire to the adapter.',
      )
    const { frameHz } = await this.bus.operate((play) => measureFrameRate(play, this.config))
    Object.assign(this.commanded, { frameHz, measuredAt: new Date().toISOString() })
    return frameHz
  }

  interrupted(): void {
    this.commanded.walking = null
  }

  /** Sent twice: a frame that was cut short may make the chip refuse the next. */
  async off(play: Play): Promise<void> {
    for (const driver of this.config.drivers.keys()) {
      await play(loadPattern(this.config, driver, { bp1: 0 }))
      await this.send(play, driver, BLANK)
    }
  }

  async checkOff(_play: Play, faulty: string[]): Promise<OffCheck> {
    if (faulty.length) this.commanded.patterns.fill(null)
    return offUnless(faulty, 'The LCD may not be blank')
  }

  private async send(play: Play, driver: number, pattern: LcdPattern): Promise<void> {
    await play(loadPattern(this.config, driver, pattern))
    this.commanded.patterns[driver] = pattern
  }

  private glass(driver: number): Glass {
    return glassOf(this.config, this.requireDriver(driver))
  }

  private requireDriver(driver: number): number {
    return requireInRange(driver, { ...DRIVER_NUMBER, max: this.config.drivers.length - 1 })
  }
}
