import { checksum, distance, greyOf, moved, type Pixels, type Pose } from './image'
import { gainOf, locate, type Landmark } from './landmarks'
import { damagedTeaching, unpackLandmarks, unpackSpots } from './packing'
import type { Ring } from './photo'
import { radiusOf, READERS, type Spot, type SpotKind, type SpotReading } from './spots'

/** All that judging knows beside the frames. */
export interface Knowledge {
  width: number
  height: number
  landmarks: string
  displays: { kind: SpotKind; count: number; spots: string }[]
}

export interface PlacedReading extends SpotReading {
  /** Whether the landmarks nearest to it are in sight, as they would not be under a hand. */
  isVouchedFor: boolean
}

export type Reading = { checksum: number } & ({ problem: string } | { displays: PlacedReading[][] })

/** Reads every taught spot in a frame. */
export class Examiner {
  private readonly landmarks: Landmark[]
  private readonly spots: Spot[][]
  private readonly nearestLandmarks: number[][][]
  /** In the last frame, if the board was found in it. */
  private pose?: Pose

  constructor(private readonly knowledge: Knowledge) {
    const landmarks = (this.landmarks = unpackLandmarks(knowledge.landmarks))
    this.spots = knowledge.displays.map(({ spots }) => unpackSpots(spots))
    if (knowledge.displays.some(({ count }, display) => count !== this.spots[display].length)) throw damagedTeaching()
    const nearestTo = (spot: Spot): number[] =>
      [...landmarks.keys()].sort((a, b) => distance(landmarks[a], spot) - distance(landmarks[b], spot)).slice(0, 3)
    this.nearestLandmarks = this.spots.map((spots) => spots.map(nearestTo))
  }

  read(pixels: Pixels): Reading {
    const { width, height, displays } = this.knowledge
    const isSameSize = pixels.width === width && pixels.height === height
    const location = isSameSize ? locate(this.landmarks, greyOf(pixels), this.pose) : undefined
    this.pose = location?.pose
    if (!location)
      return {
        checksum: checksum(pixels),
        problem: isSameSize
          ? 'it does not find the board, which is missing or covered, or the camera has moved'
          : 'its picture has another size than when it was taught',
      }
    const gain = gainOf(this.landmarks, pixels, location)
    return {
      checksum: checksum(pixels),
      displays: displays.map(({ kind }, display) =>
        READERS[kind](pixels, this.spots[display], location.pose, gain).map((reading, spot) => ({
          ...reading,
          isVouchedFor: this.nearestLandmarks[display][spot].filter((index) => location.found[index]).length >= 2,
        })),
      ),
    }
  }

  /** Around these spots, in the last frame. */
  rings(display: number, spots: number[]): Ring[] {
    const { pose } = this
    if (!pose) return []
    return spots
      .map((index) => this.spots[display][index])
      .map((spot) => ({ ...moved(spot, pose), radius: radiusOf(spot) + 5 }))
  }
}
