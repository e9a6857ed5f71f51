import type { Board } from '@shared/board/schema'
import type { TeachReport } from '@shared/camera/api'
import { MOST_DELAY_MS, type Taught } from '@shared/camera/taught'
import { BenchError } from '@shared/errors'
import type { Lease, Session } from '../../bench/session'
import { displaysOf, reportOf, type Display } from '../../chips/displays'
import { whyUnplayable } from '../../pins/capabilities'
import type { Eyes } from '../camera'
import type { Frame } from '../vision/image'
import type { LessonPlan } from '../vision/vision'

interface TimedLesson {
  display: Display
  plan: LessonPlan
  lateMs: number
  switchMs: number
}

const FRAMES_A_PICTURE = 3
/** Asked for faster than this, a network camera gives one frame twice. */
const BETWEEN_FRAMES_MS = 30
/** How much of a change counts as its start, and as its end. */
const [BEGUN, DONE] = [0.2, 0.85]

const bitsOf = ({ places }: Display): number => Math.ceil(Math.log2(places.length))

/** Shows the pictures from which a camera learns. */
class Teacher {
  constructor(
    private readonly lease: Lease,
    private readonly eyes: Eyes,
    private readonly onPicture: () => void,
  ) {}

  async darken(displays: Display[]): Promise<number> {
    for (const display of displays) await this.show(display, () => false)
    return this.keep(await this.framesAfter(MOST_DELAY_MS))
  }

  /** Undefined if lighting the display changes nothing in the picture. */
  async teach(display: Display, dark: number): Promise<TimedLesson | undefined> {
    const { camera, see } = this.eyes
    await this.show(display, () => true)
    const lit = await this.keep(await this.framesAfter(MOST_DELAY_MS))
    if (!(await see('compare', dark, lit))) {
      await this.show(display, () => false)
      return undefined
    }
    const delays = [await this.time(display, false), await this.time(display, true)]
    const lateMs = Math.max(...delays.map(({ begunMs }) => begunMs))
    const doneMs = Math.max(...delays.map(({ doneMs }) => doneMs))

    const coded = async (bit: number, value: number): Promise<number> => {
      await this.show(display, (number) => ((number >> bit) & 1) === value)
      const endMs = camera.nowMs() + MOST_DELAY_MS
      let frames = await this.framesAfter(1.6 * doneMs + 50)
      while (camera.nowMs() < endMs && !(await see('isNewAndSteady', frames))) frames = await this.framesAfter(doneMs)
      return this.keep(frames)
    }
    const pairs: LessonPlan['pairs'] = []
    for (let bit = 0; bit < bitsOf(display); bit++) pairs.push([await coded(bit, 1), await coded(bit, 0)])
    await this.show(display, () => false)
    const plan = { kind: display.sight.kind, count: display.places.length, dark, lit, pairs }
    return { display, plan, lateMs, switchMs: doneMs - lateMs }
  }

  private async time(display: Display, isOn: boolean): Promise<{ begunMs: number; doneMs: number }> {
    const { camera, see } = this.eyes
    await this.show(display, () => isOn)
    const startMs = camera.nowMs()
    let begunMs: number | undefined
    while (camera.nowMs() - startMs < MOST_DELAY_MS) {
      const frame = await camera.frame(this.lease.abort)
      const ms = Math.min(MOST_DELAY_MS, Math.ceil(camera.nowMs() - startMs))
      const progress = await see('progress', frame)
      const gone = isOn ? progress : 1 - progress
      if (gone >= BEGUN) begunMs ??= ms
      if (gone < DONE) continue
      await camera.pause(ms, this.lease.abort)
      return { begunMs: begunMs ?? ms, doneMs: ms }
    }
    throw new BenchError(
      'unsupported',
      `The camera did not see the ${display.sight.title} change within ${MOST_DELAY_MS / 1000} s. It is too late, or something moved.`,
    )
  }

  private show({ sight, config, places }: Display, isOn: (number: number) => boolean): Promise<unknown> {
    return this.lease.play(sight.show(config, new Set(places.filter((_, number) => isOn(number)))))
  }

  private async framesAfter(ms: number): Promise<Frame[]> {
    const frames: Frame[] = []
    while (frames.length < FRAMES_A_PICTURE) {
      await this.eyes.camera.pause(frames.length ? BETWEEN_FRAMES_MS : ms, this.lease.abort)
      frames.push(await this.eyes.camera.frame(this.lease.abort))
    }
    return frames
  }

  private keep(frames: Frame[]): Promise<number> {
    this.onPicture()
    return this.eyes.see('keep', frames)
  }
}

/** Learns a good board, and leaves it dark. `onProgress` hears a share from 0 to 1. */
export async function teachBoard(
  session: Session,
  eyes: Eyes,
  onProgress?: (share: number) => void,
): Promise<{ board: Board; report: TeachReport }> {
  const { board, capabilities } = session
  const displays = displaysOf(board).filter(
    ({ sight, config, places }) => !whyUnplayable(sight.show(config, new Set(places)), capabilities),
  )
  if (!displays.length)
    throw new BenchError('unsupported', `The board "${board.name}" shows nothing that a camera could judge.`)
  const [obstacle] = displays.flatMap(({ sight, config }) => sight.obstacle?.(config, capabilities) ?? [])
  if (obstacle) throw new BenchError('unsupported', `The board cannot be taught: ${obstacle}.`)
  const pictures = displays.reduce((sum, display) => sum + 1 + 2 * bitsOf(display), 1)
  let shown = 0

  const lessons = await session.lease('Teaching', async (lease) => {
    const teacher = new Teacher(lease, eyes, () => onProgress?.(++shown / pictures))
    await lease.power?.switchOn(lease.abort)
    try {
      await eyes.see('forget')
      const dark = await teacher.darken(displays)
      const taught: TimedLesson[] = []
      for (const display of displays) {
        const lesson = await teacher.teach(display, dark)
        if (lesson) taught.push(lesson)
      }
      return taught
    } finally {
      await lease.makeSafe(displays.map(({ key }) => key))
    }
  })
  const plans = lessons.map(({ plan }) => plan)
  const learned = plans.length ? await eyes.see('learn', plans) : undefined
  if (!learned?.displays.some(({ spots }) => spots))
    throw new BenchError(
      'unsupported',
      'The camera saw nothing that follows the patterns. Check that it is live and looks at a good board with power.',
    )

  const taught: Taught = {
    version: 1,
    ...learned,
    displays: lessons.map(({ display: { key, fingerprint, places }, lateMs, switchMs }, index) => {
      const { spots, ...numbers } = learned.displays[index]
      const [unseen, overRange] = [numbers.unseen, numbers.overRange].map((some) =>
        some.map((number) => places[number]),
      )
      return { chip: key, fingerprint, lateMs, switchMs, unseen, overRange, spots }
    }),
  }
  const taughtBoard = { ...board, taught }
  const tried = displaysOf(taughtBoard).filter(({ key }) => displays.some((display) => display.key === key))
  return { board: taughtBoard, report: { displays: tried.map(reportOf) } }
}
