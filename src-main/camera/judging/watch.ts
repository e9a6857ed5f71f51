// Reads frames until they say something of a picture.
import type { Taught, TaughtDisplay } from '@shared/camera/taught'
import type { Display } from '../../chips/displays'
import type { Expected } from '../../chips/sight'
import type { Eyes } from '../camera'
import type { PlacedReading } from '../vision/examiner'
import { compare, Doubt, followsRhythm, isOff, isOn, isSame, type Glimpse, type Sighting, type Target } from './compare'

export type WatchedDisplay = Display & { taught: TaughtDisplay }

export interface Question extends Omit<Expected, 'spots'> {
  display: WatchedDisplay
  targets: Target[]
}

interface Glance {
  checksum: number
  readings: PlacedReading[] | Doubt
}

const SHORTEST_GAP_MS = 10
const FIRST_RETRY_MS = 70
/** Of its taught light. A lone LED has no others to be held against. */
const LEAST_FLASH = 0.68
/** Of the shortest time in a rhythm: how far a change may be from its place, and how far apart two frames may be. */
const [RHYTHM_SLACK, RHYTHM_GAP] = [0.35, 0.75]

export const delayOf = ({ taught }: WatchedDisplay): number => taught.lateMs + taught.switchMs
/** How much later than it was taught a camera may be. */
const patienceOf = (display: WatchedDisplay): number => Math.max(2000, 3 * delayOf(display))

/** One run's view through the camera. */
export class Watch {
  /** Places that were proven wrong earlier in this run. */
  readonly faulty = new Set<string>()
  /** For each display, the last frame in which the board was found. */
  private latest: PlacedReading[][] = []

  constructor(
    private readonly eyes: Eyes,
    private readonly taught: Taught,
    readonly displays: WatchedDisplay[],
  ) {}

  /** Takes the frame that the first picture will be seen to differ from. */
  async begin(): Promise<void> {
    const { width, height, landmarks } = this.taught
    const displays = this.displays.map(({ sight, places, taught }) => ({
      kind: sight.kind,
      count: places.length,
      spots: taught.spots,
    }))
    await this.eyes.see('know', { width, height, landmarks, displays })
    if (displays.length) await this.glance(this.displays[0], this.eyes.closed).catch(() => undefined)
  }

  nowMs(): number {
    return this.eyes.camera.nowMs()
  }

  /** The spots that were last seen the other way than this picture has them. */
  dueToChange({ display, targets }: Question): Target[] {
    const before = this.latest[this.displays.indexOf(display)]
    if (!before) return []
    return targets.filter((each) => before[each.number].isClear && (each.isOn ? isOff : isOn)(before[each.number]))
  }

  /** The first readings that pass a test, looking less and less often; undefined if none do in time. */
  async until(
    display: WatchedDisplay,
    abort: AbortSignal,
    passes: (readings: PlacedReading[]) => boolean,
  ): Promise<PlacedReading[] | undefined> {
    const endMs = this.nowMs() + patienceOf(display)
    for (let gapMs = delayOf(display), retryMs = FIRST_RETRY_MS; this.nowMs() < endMs; gapMs = retryMs *= 1.6) {
      const { readings } = await this.glance(display, abort, gapMs)
      if (!(readings instanceof Doubt) && passes(readings)) return readings
    }
    return undefined
  }

  /** What the board shows after `waitMs`. A wrong picture is given time to come right, unless it `hasArrived`. */
  look(
    question: Question,
    waitMs: number,
    abort: AbortSignal,
    hasArrived: (seen: Sighting) => boolean,
  ): Promise<Sighting> {
    return question.rhythmMs || question.holdsMs
      ? this.follow(question, waitMs, abort)
      : this.settle(question, waitMs, abort, hasArrived)
  }

  /** Two frames must agree, so that a torn or half-switched one decides nothing. */
  private async settle(
    { display, targets }: Question,
    waitMs: number,
    abort: AbortSignal,
    hasArrived: (seen: Sighting) => boolean,
  ): Promise<Sighting> {
    const endMs = this.nowMs() + waitMs + patienceOf(display)
    let before: { checksum: number; seen: Sighting | Doubt } | undefined
    for (let gapMs = waitMs, retryMs = FIRST_RETRY_MS, lastChances = 2; ;) {
      const { checksum, readings } = await this.glance(display, abort, gapMs)
      const seen = readings instanceof Doubt ? readings : compare(readings, targets, this.faulty)
      const isLate = this.nowMs() >= endMs
      const isRepeat = this.taught.noisy && before?.checksum === checksum
      const last = isRepeat || before?.seen instanceof Doubt ? undefined : before?.seen
      const isSteady = last && !(seen instanceof Doubt) && isSame(seen, last)
      if (isSteady && (seen.wrong.length === 0 || isLate || hasArrived(seen))) return seen
      if (isLate && lastChances-- === 0)
        throw seen instanceof Doubt
          ? seen
          : new Doubt(isRepeat ? 'its picture is frozen' : 'its picture does not hold still')
      const isRight = !(seen instanceof Doubt) && seen.wrong.length === 0
      gapMs = isRight && !isRepeat ? SHORTEST_GAP_MS : isLate ? FIRST_RETRY_MS : (retryMs *= 1.6)
      before = { checksum, seen }
    }
  }

  /** For one spot that flashes, or must be seen not to. */
  private async follow(
    { display, targets, rhythmMs, holdsMs = 0 }: Question,
    waitMs: number,
    abort: AbortSignal,
  ): Promise<Sighting> {
    const shortestMs = rhythmMs ? Math.min(...rhythmMs) : holdsMs / 6
    const spanMs = rhythmMs ? rhythmMs.reduce((sum, ms) => sum + ms, shortestMs) : holdsMs
    const glimpses: Glimpse[] = []
    const checksums = new Set<number>()
    const levels: number[] = []
    let startMs: number | undefined
    for (let lastMs = 0; lastMs < spanMs;) {
      const { checksum, readings } = await this.glance(display, abort, startMs === undefined ? waitMs : SHORTEST_GAP_MS)
      const ms = this.nowMs() - (startMs ??= this.nowMs())
      if (readings instanceof Doubt) throw readings
      if (ms - lastMs > RHYTHM_GAP * shortestMs) throw new Doubt('it gives too few frames to follow a flash')
      const reading = readings[targets[0].number]
      if (!reading.isClear || !reading.isVouchedFor)
        throw new Doubt('glare, a shadow or something else lies over the LED')
      // A frame that was open across a change is between the two.
      if (isOn(reading) || isOff(reading)) glimpses.push({ ms, isOn: isOn(reading) })
      levels.push(reading.isClipped ? 1 : reading.level)
      checksums.add(checksum)
      lastMs = ms
    }
    if (this.taught.noisy && checksums.size < spanMs / shortestMs) throw new Doubt('its picture is frozen')
    const litCount = glimpses.filter((glimpse) => glimpse.isOn).length
    const [right, wrong] = [[], targets].map((each) => ({ wrong: each, faint: [] }))
    if (litCount === 0 && glimpses.length === levels.length) return rhythmMs ? wrong : right
    if (litCount === levels.length || (!rhythmMs && litCount > 1)) return wrong
    const isBright = Math.max(...levels) >= LEAST_FLASH
    if (rhythmMs && isBright && followsRhythm(glimpses, rhythmMs, RHYTHM_SLACK * shortestMs)) return right
    throw new Doubt(isBright ? 'the LED flashes, but not clearly as it should' : 'the LED is dimmer than it was taught')
  }

  private async glance(display: WatchedDisplay, abort: AbortSignal, afterMs = 0): Promise<Glance> {
    const { camera, see } = this.eyes
    if (afterMs) await camera.pause(afterMs, abort)
    const reading = await see('read', await camera.frame(abort))
    if ('problem' in reading) return { checksum: reading.checksum, readings: new Doubt(reading.problem) }
    this.latest = reading.displays
    return { checksum: reading.checksum, readings: reading.displays[this.displays.indexOf(display)] }
  }
}
