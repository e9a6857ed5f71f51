// Proves that a camera shows the board as it is now, without trusting that the board is good.
import type { Random } from '@shared/simulation/random'
import type { Lease } from '../../bench/session'
import type { PlacedReading } from '../vision/examiner'
import { Doubt, isOn } from './compare'
import type { Watch, WatchedDisplay } from './watch'

/** How much of a display must follow a code. Chance gives 0, and a sound display 1. */
const FOLLOWS = 0.35

function randomHalf(places: string[], random: Random): Set<string> {
  const shuffled = places.map((place) => ({ place, order: random() })).sort((a, b) => a.order - b.order)
  return new Set(shuffled.slice(0, Math.ceil(places.length / 2)).map(({ place }) => place))
}

export interface Proof {
  /** At most this long passed between a command and its frame. */
  lateMs: number
  /** The display as it looked when blank again. */
  blank: PlacedReading[]
}

/** Shows a code that no earlier frame can hold, then nothing. Undefined unless the camera saw it come and go. */
export async function challenge(
  watch: Watch,
  witness: WatchedDisplay,
  lease: Lease,
  random: Random,
): Promise<Proof | undefined> {
  const { sight, config, places } = witness
  const code = randomHalf(places, random)
  const followed = (readings: PlacedReading[]): number =>
    readings.reduce((sum, reading, number) => {
      const weight = code.has(places[number]) ? 1 / code.size : -1 / (places.length - code.size)
      return sum + (isOn(reading) ? weight : 0)
    }, 0)
  let lateMs = 0
  const show = async (
    shown: Set<string>,
    passes: (readings: PlacedReading[]) => boolean,
  ): ReturnType<Watch['until']> => {
    await lease.play(sight.show(config, shown))
    const startMs = watch.nowMs()
    const readings = await watch.until(witness, lease.abort, passes)
    lateMs = Math.max(lateMs, watch.nowMs() - startMs)
    return readings
  }
  const coded = await show(code, (readings) => followed(readings) >= FOLLOWS)
  const blank = coded && (await show(new Set(), (readings) => followed(readings) <= followed(coded) - FOLLOWS))
  return blank && { lateMs, blank }
}

/** After this, no frame of the run is trusted. */
export class NotLive extends Doubt {
  constructor() {
    super('nothing that it sees follows the pins, so its picture is frozen or late, or the board is dead')
  }
}
