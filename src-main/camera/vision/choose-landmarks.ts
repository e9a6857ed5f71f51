import { distance, greyOf, type Grey, type Pixels, type Point } from './image'
import { likenessTo, patchAt, patchColour, PATCH_REACH, type Landmark } from './landmarks'

const MOST_LANDMARKS = 32
/** With fewer near the displays, the rest of the picture is used too, though it may be the fixture. */
const ENOUGH_NEAR = 8
/** In levels a pixel, in the direction where a patch has least. */
const LEAST_DETAIL = 2
const LEAST_STEADINESS = 0.9

/** The smaller eigenvalue of the gradients' moments, which is large only for a patch that fixes both directions. */
function detailAt({ width, grey }: Grey, { x, y }: Point): number {
  let xx = 0
  let yy = 0
  let xy = 0
  let count = 0
  for (let row = y - PATCH_REACH + 2; row <= y + PATCH_REACH - 2; row += 2)
    for (let at = row * width + x - PATCH_REACH + 2; at <= row * width + x + PATCH_REACH - 2; at += 2, count++) {
      const across = (grey[at + 1] - grey[at - 1]) / 2
      const down = (grey[at + width] - grey[at - width]) / 2
      xx += across * across
      yy += down * down
      xy += across * down
    }
  return Math.sqrt(Math.max(0, xx + yy - Math.hypot(xx - yy, 2 * xy)) / (2 * count))
}

/** Patches of the dark board, spread around the displays, that hold no spot and that lighting the displays leaves alike. */
export function chooseLandmarks(dark: Pixels, lit: Pixels[], spotPoints: Point[]): Landmark[] {
  const [image, ...others] = [dark, ...lit].map(greyOf)
  const { width, height } = image
  const taken = new Uint8Array(width * height)
  const box = { left: width, right: 0, top: height, bottom: 0 }
  for (const { x, y } of spotPoints) {
    for (let row = Math.max(0, y - PATCH_REACH - 1); row <= y + PATCH_REACH + 1; row++)
      taken.fill(1, row * width + Math.max(0, x - PATCH_REACH - 1), row * width + Math.min(width, x + PATCH_REACH + 2))
    Object.assign(box, { left: Math.min(box.left, x), right: Math.max(box.right, x) })
    Object.assign(box, { top: Math.min(box.top, y), bottom: Math.max(box.bottom, y) })
  }
  const size = Math.max(box.right - box.left, box.bottom - box.top)
  const margin = Math.max(3 * PATCH_REACH, 0.1 * size)
  const isNear = ({ x, y }: Point): boolean =>
    x > box.left - margin && x < box.right + margin && y > box.top - margin && y < box.bottom + margin

  const candidates: (Point & { detail: number })[] = []
  for (let y = 2 * PATCH_REACH; y < height - 2 * PATCH_REACH; y += 4)
    for (let x = 2 * PATCH_REACH; x < width - 2 * PATCH_REACH; x += 4) {
      const detail = taken[y * width + x] ? 0 : detailAt(image, { x, y })
      if (detail >= LEAST_DETAIL) candidates.push({ x, y, detail })
    }
  candidates.sort((a, b) => b.detail - a.detail)

  const chosen: Landmark[] = []
  const chooseFrom = (points: Point[]): void => {
    for (const { x, y } of points) {
      if (chosen.length === MOST_LANDMARKS) return
      if (chosen.some((other) => distance(other, { x, y }) < Math.max(2 * PATCH_REACH, size / 10))) continue
      const patch = patchAt(image, { x, y })
      if (others.every((other) => likenessTo(patch, other)(x, y) >= LEAST_STEADINESS))
        chosen.push({ x, y, patch, colour: patchColour(dark, { x, y }) })
    }
  }
  chooseFrom(candidates.filter(isNear))
  if (chosen.length < ENOUGH_NEAR) chooseFrom(candidates)
  return chosen
}
