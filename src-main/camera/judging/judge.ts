import type { ChipKey } from '@shared/chips'
import type { Random } from '@shared/simulation/random'
import type { Lease } from '../../bench/session'
import { Doubt, isSame, whatHides, type Sighting } from './compare'
import { challenge, NotLive } from './liveness'
import { delayOf, type Question, type Watch, type WatchedDisplay } from './watch'

/** Of the spots that a picture changes, the share that shows it has reached the camera. */
const ARRIVED = 1 / 3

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
      const proof = await challenge(this.watch, witness, lease, this.random).finally(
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
}
