import { BenchError } from '@shared/errors'
import { Examiner, type Knowledge, type Reading } from './examiner'
import { pixelsOf } from './files'
import { averaged, checksum, lightAt, reduced, type Frame, type Pixels } from './image'
import { learn } from './learning'
import { changeBetween, exposureOf } from './outlines'
import { packLandmarks, packSpots } from './packing'
import { ringedPhoto } from './photo'
import type { SpotKind } from './spots'

/** A display's pictures, by the numbers that `keep` gave them. */
export interface LessonPlan {
  kind: SpotKind
  count: number
  dark: number
  lit: number
  pairs: [number, number][]
}

export interface LearnedBoard extends Omit<Knowledge, 'displays'> {
  noisy: boolean
  /** `unseen` and `overRange` are spots' numbers. */
  displays: { spots: string; unseen: number[]; overRange: number[] }[]
}

/** The pixels in which a display's lit picture differs most from its dark one, and which way. */
interface Change {
  dark: Pixels
  lit: Pixels
  pixels: number[]
  signs: number[]
}

/** In levels. */
const CLEAR_CHANGE = 10
const FEWEST_CHANGED_PIXELS = 6

/** All the work on frames. It is given pixels, and nothing of what the board was sent or what is wrong with it. */
export class Vision {
  private examiner?: Examiner
  private last?: Pixels
  private kept: Pixels[] = []
  private noisy = true
  private change?: Change

  know(knowledge: Knowledge): void {
    this.examiner = new Examiner(knowledge)
    this.last = undefined
  }

  read(frame: Frame): Reading {
    return (this.examiner as Examiner).read((this.last = reduced(pixelsOf(frame))))
  }

  /** The frame that was read last, with these spots ringed. */
  photo(display: number, spots: number[]): string | undefined {
    return this.last && ringedPhoto(this.last, this.examiner?.rings(display, spots) ?? [])
  }

  preview(frame: Frame): string {
    return ringedPhoto(reduced(pixelsOf(frame)), [])
  }

  lastKept(): string | undefined {
    const last = this.kept.at(-1)
    return last && ringedPhoto(last, [])
  }

  forget(): void {
    this.kept = []
    this.noisy = true
  }

  /** Keeps the mean of some frames of one picture, and gives its number. */
  keep(frames: Frame[]): number {
    const all = frames.map((frame) => this.ofKeptSize(frame))
    this.noisy &&= new Set(all.map(checksum)).size > 1
    return this.kept.push(averaged(all)) - 1
  }

  /** Notes where two kept pictures differ, for `progress`. False if they hardly do. */
  compare(darkNumber: number, litNumber: number): boolean {
    const [dark, lit] = [this.kept[darkNumber], this.kept[litNumber]]
    const change = changeBetween(dark, lit, dark)
    const most = change.reduce((largest, each) => Math.max(largest, Math.abs(each)), 0)
    const pixels: number[] = []
    change.forEach((each, pixel) => Math.abs(each) >= Math.max(CLEAR_CHANGE, most / 2) && pixels.push(pixel))
    this.change = { dark, lit, pixels, signs: pixels.map((pixel) => Math.sign(change[pixel])) }
    return pixels.length >= FEWEST_CHANGED_PIXELS
  }

  /** Whether frames agree with each other and not with the picture that was kept last, where `compare` found a change. */
  isNewAndSteady(frames: Frame[]): boolean {
    const { dark, lit, pixels } = this.change as Change
    const apart = (from: Pixels, to: Pixels): number => {
      const change = changeBetween(from, to, dark, pixels)
      return change.reduce((sum, each) => sum + Math.abs(each), 0)
    }
    const [first, last] = [frames[0], frames[frames.length - 1]].map((frame) => this.ofKeptSize(frame))
    const fromKept = apart(this.kept[this.kept.length - 1], first)
    return fromKept > 0.3 * apart(dark, lit) && apart(first, last) < 0.6 * fromKept
  }

  /** How far a frame is from the dark picture, 0, to the lit one, 1. */
  progress(frame: Frame): number {
    const { dark, lit, pixels, signs } = this.change as Change
    const [now, from, to] = [this.ofKeptSize(frame), dark, lit].map((picture) => {
      const exposure = exposureOf(picture, dark)
      // With a ceiling, or a clipped lamp would seem to grow as the exposure shortens.
      const lightOf = (pixel: number): number =>
        Math.min(lightAt(picture, pixel) / exposure, lightAt(lit, pixel) + lightAt(dark, pixel))
      return pixels.reduce((sum, pixel, index) => sum + signs[index] * lightOf(pixel), 0)
    })
    return (now - from) / (to - from)
  }

  learn(plans: LessonPlan[]): LearnedBoard {
    const { kept, noisy } = this
    const { landmarks, spots } = learn(
      plans.map(({ dark, lit, pairs, ...plan }) => ({
        ...plan,
        dark: kept[dark],
        lit: kept[lit],
        pairs: pairs.map(([set, clear]) => [kept[set], kept[clear]]),
      })),
    )
    const displays = spots.map((all) => ({
      spots: packSpots(all.filter((spot) => spot !== undefined)),
      unseen: [...all.keys()].filter((number) => !all[number]),
      overRange: [...all.keys()].filter((number) => all[number]?.isOverRange),
    }))
    this.forget()
    return { width: kept[0].width, height: kept[0].height, noisy, landmarks: packLandmarks(landmarks), displays }
  }

  private ofKeptSize(frame: Frame): Pixels {
    const pixels = reduced(pixelsOf(frame))
    const [{ width, height } = pixels] = this.kept
    if (pixels.width === width && pixels.height === height) return pixels
    throw new BenchError('link', "The camera's picture changed its size.")
  }
}
