/** The first index from `low` on whose time is later than `timeNs`, or `count`. */
export function firstAfter(timeAt: (index: number) => number, count: number, timeNs: number, low = 0): number {
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1
    if (timeAt(middle) > timeNs) high = middle
    else low = middle + 1
  }
  return low
}
