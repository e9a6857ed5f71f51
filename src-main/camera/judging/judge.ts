import type { ChipKey } from '@shared/chips'
import type { Random } from '@shared/simulation/random'
import type { Lease } from '../../bench/session'
import type { PlacedReading } from '../vision/examiner'
import { Doubt, isOn, isSame, whatHides, type Sighting } from './compare'
import { delayOf, type Question, type Watch, type WatchedDisplay } from './watch'

/** Of the spots that a picture changes, the share that shows it has reached the camera. */
const ARRIVED = 1 / 3
/** How much of a display must follow a code. Chance gives 0, and a sound display 1. */
const FOLLOWS = 0.35

interface Proof {
  /** At most this long passed between a command and its frame. */
  lateMs: number
  /** The display as it looked when blank again. */
  blank: PlacedReading[]
}

/** After this, no frame of the run is trusted. */
export class NotLive extends Doubt {
  constructor() {
    super('nothing that it sees follows the pins, so its picture is frozen or late, or the board is dead')
  }
}

function randomHalf(places: string[], random: Random): Set<string> {
  const shuffled = places.map((place) => ({ place, order: random() })).sort((a, b) => a.order - b.order)
  return new Set(shuffled.slice(0, Math.ceil(places.length / 2)).map(({ place }) => place))
}

/**
 * A yes needs frames that were seen to change into the picture. A no needs the same wrong places on both sides of a
 * challenge that the camera has met. Anything else is a `Doubt`.
 */
export class Judge {
  /** Displays that did not follow a challenge. They are tried last. */
  private readonly silent = new Set<WatchedDisplay>()

  constructor(
    private readonly watch: Watch,
    /** The chips that the plan drives. No other is written to. */
    private readonly driven: ChipKey[],
    private readonly random: Random,
  ) {}

  async judge(question: Question, lease: Lease, showAgain: () => Promise<unknown>): Promise<Sighting> {
    const { watch } = this
    const { display, rhythmMs, holdsMs } = question
    const due = watch.dueToChange(question)
    const hasArrived = ({ wrong }: Sighting): boolean =>
      due.length > 0 && due.filter((target) => !wrong.includes(target)).length >= ARRIVED * due.length
    const first = await watch.look(question, delayOf(display), lease.abort, hasArrived)
    const isLive = rhythmMs ? first.wrong.length === 0 : !holdsMs && hasArrived(first)
    if (isLive && first.wrong.every(({ place }) => watch.faulty.has(place))) return first

    const lateMs = await this.prove(question, lease).finally(() => lease.abort.aborted || showAgain())
    const second = await watch.look(question, 1.25 * lateMs + display.taught.switchMs, lease.abort, () => true)
    if (!isSame(first, second)) throw new Doubt('the board showed one picture in two ways')
    for (const { place } of second.wrong) watch.faulty.add(place)
    return second
  }

  /** A display that is dead cannot vouch for the camera, but another on the board can. Gives how late the camera is. */
  private async prove({ display, targets }: Question, lease: Lease): Promise<number> {
    const others = this.watch.displays.filter((each) => each !== display && this.driven.includes(each.key))
    const witnesses = [display, ...others].sort((a, b) => Number(this.silent.has(a)) - Number(this.silent.has(b)))
    for (const witness of witnesses) {
      const proof = await this.challenge(witness, lease).finally(
        () => witness === display || lease.makeSafe([witness.key]),
      )
      if (!proof) {
        this.silent.add(witness)
        continue
      }
      // A lit neighbour's spill can pass for something that covers an LED. With all dark it cannot.
      const hides = witness === display && whatHides(proof.blank, targets)
      if (hides) throw hides
      return Math.max(proof.lateMs, delayOf(display))
    }
    throw new NotLive()
  }

  /**
   * Proves that the camera is live without trusting that the board is good: shows a code that no earlier frame can
   * hold, then nothing. Undefined unless the camera saw it come and go.
   */
  private async challenge(witness: WatchedDisplay, lease: Lease): Promise<Proof | undefined> {
    const { watch } = this
    const { sight, config, places } = witness
    const code = randomHalf(places, this.random)
    const followed = (readings: PlacedReading[]): number =>
      readings.reduce((sum, reading, number) => {
        const weight = code.has(places[number]) ? 1 / code.size : -1 / (places.length - code.size)
        return sum + (isOn(reading) ? weight : 0)
      }, 0)
    let lateMs = 0
    const show = async (shown: Set<string>, passes: (share: number) => boolean): ReturnType<Watch['until']> => {
      await lease.play(sight.show(config, shown))
      const startMs = watch.nowMs()
      const readings = await watch.until(witness, lease.abort, (each) => passes(followed(each)))
      lateMs = Math.max(lateMs, watch.nowMs() - startMs)
      return readings
    }
    const coded = await show(code, (share) => share >= FOLLOWS)
    const blank = coded && (await show(new Set(), (share) => share <= followed(coded) - FOLLOWS))
    return blank && { lateMs, blank }
  }
}
