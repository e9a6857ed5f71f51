import type { LedDetection, LedState } from '@shared/chips/pca9922/api'
import { CHANNELS, FRAME_RATE } from '@shared/chips/pca9922/facts'
import { filledPicture, type LedPicture } from '@shared/chips/pca9922/matrix'
import { whyErrorBitsMislead } from '@shared/chips/pca9922/outputs'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import { BenchError } from '@shared/errors'
import { plural } from '@shared/values/format'
import { requireInRange } from '@shared/values/range'
import { minimumDurationNs, wait, type Op, type Play } from '../../pins/program'
import { offUnless, type Bus, type Controls, type OffCheck } from '../chip'
import { playAll } from '../pipeline'
import { scrollAnimation, walkAnimation, type Animation } from './animations'
import { detectErrors, probeChain, readChain } from './detection'
import { enableOutputs, latchesFor, latchPicture, leaveErrorMode, showPicture } from './driver'

/** At full speed, frames travel in programs of about this size, so that the link's latency is shared. */
const BATCH_BITS = 16_384

type Commanded = Omit<LedState, 'model'>

export class LedControls implements Controls<Commanded> {
  readonly busLines = ['SDI', 'CLK', 'LE']
  private readonly commanded: Commanded = {
    picture: null,
    latches: null,
    enabled: false,
    animation: null,
    detection: null,
    detectedAt: null,
  }
  private mayBeInErrorMode = false
  private endAnimation?: () => void

  constructor(
    private readonly config: LedConfig,
    private readonly bus: Bus,
  ) {}

  state(): Commanded {
    return this.commanded
  }

  async show(picture: LedPicture): Promise<void> {
    const { chain } = this.config
    if (picture.length !== chain)
      throw new BenchError(
        'input',
        `The chain has ${plural(chain, 'chip')}, so a picture is ${plural(chain, 'byte')}, not ${picture.length}.`,
      )
    this.stop()
    await this.bus.operate((play) => this.send(play, picture, true), { replaces: 'led.show' })
  }

  enable(enabled: boolean): Promise<void> {
    // The latches hold anything at power-on, so they are cleared before they can light.
    return this.bus.operate((play) => this.send(play, this.picture(), enabled))
  }

  walk(fps: number): Promise<void> {
    return this.animate('walk', walkAnimation(this.config.chain), fps)
  }

  async scroll(text: string, fps: number): Promise<void> {
    await this.animate('scroll', scrollAnimation(this.config, text), fps)
  }

  stop(): void {
    this.endAnimation?.()
    this.commanded.animation = null
  }

  /** Plays every one of so many frames, holding the pins throughout. */
  async walkFrames(frames: number, fps: number | 'max'): Promise<void> {
    const { chain } = this.config
    const animation = walkAnimation(chain)
    const periodNs = fps === 'max' ? 0 : 1e9 / requireInRange(fps, FRAME_RATE)
    const batchFrames = fps === 'max' ? Math.ceil(BATCH_BITS / (chain * CHANNELS)) : 1
    const frameOps = (frame: number): Op[] => {
      const ops = [...latchPicture(animation(frame)), ...(frame === 0 ? enableOutputs(this.config, true) : [])]
      const restNs = Math.round(periodNs - minimumDurationNs(ops))
      return restNs > 0 ? [...ops, wait(restNs)] : ops
    }
    const batch = (index: number): Op[] =>
      Array.from({ length: Math.min(batchFrames, frames - index * batchFrames) }, (_, frame) =>
        frameOps(index * batchFrames + frame),
      ).flat()

    this.stop()
    await this.bus.operate(async (play) => {
      await playAll(play, Math.ceil(frames / batchFrames), batch)
      const picture = animation(frames - 1)
      Object.assign(this.commanded, { picture, latches: picture, enabled: true })
    })
  }

  async detect(): Promise<LedDetection> {
    if (!this.config.pins.SDO)
      throw new BenchError('unsupported', 'Error detection reads SDO, which this board does not wire to the adapter.')
    const misleading = whyErrorBitsMislead(this.config)
    if (misleading) throw new BenchError('unsupported', `Error detection cannot judge this board: ${misleading}.`)
    return this.bus.operate(async (play) => {
      const picture = this.picture()
      const latches = this.commanded.latches ?? picture
      this.commanded.detection = null
      this.mayBeInErrorMode = true
      const detection = await detectErrors(play, this.config, showPicture(this.config, latches, this.commanded.enabled))
      this.mayBeInErrorMode = false
      Object.assign(this.commanded, { picture, latches, detection, detectedAt: new Date().toISOString() })
      return detection
    })
  }

  interrupted(): void {
    Object.assign(this.commanded, { enabled: this.commanded.enabled && !this.config.pins.OE, animation: null })
  }

  /** OE and empty latches each darken the LEDs without the other. The picture is kept, for when they are enabled again. */
  async off(play: Play): Promise<void> {
    const picture = this.picture()
    this.mayBeInErrorMode ||= this.commanded.picture === null
    await play(enableOutputs(this.config, false))
    await this.send(play, filledPicture(this.config.chain, 0), false)
    this.commanded.picture = picture
  }

  /** No pin shows whether an LED is lit. Where OE cannot blank them, SDO shows whether the zeros went down the chain. */
  async checkOff(play: Play, faulty: string[]): Promise<OffCheck> {
    const { pins, chain } = this.config
    const warning = 'The LEDs may still be lit'
    if (pins.OE && !faulty.includes('OE')) return { state: 'sent' }
    if (faulty.some((line) => line !== 'OE')) return offUnless(faulty, warning)
    const check = pins.SDO ? readChain((await play(probeChain(chain))).bits, chain) : undefined
    if (!check || check.status === 'ok') return { state: 'sent' }
    return { state: 'doubtful', detail: `${warning}, since OE cannot blank them. ${check.message}` }
  }

  private picture(): LedPicture {
    return this.commanded.picture ?? filledPicture(this.config.chain, 0)
  }

  private async send(play: Play, picture: LedPicture, enabled: boolean): Promise<void> {
    const leaving = this.mayBeInErrorMode ? leaveErrorMode(this.config) : []
    await play([...leaving, ...showPicture(this.config, picture, enabled)])
    this.mayBeInErrorMode = false
    Object.assign(this.commanded, { picture, latches: latchesFor(this.config, picture, enabled), enabled })
  }

  private async animate(name: Commanded['animation'], animation: Animation, fps: number): Promise<void> {
    const periodMs = 1000 / requireInRange(fps, FRAME_RATE)
    this.stop()
    this.endAnimation = this.bus.repeat(periodMs, (play, frame) =>
      this.send(play, animation(frame), frame === 0 || this.commanded.enabled),
    )
    this.commanded.animation = name
  }
}
