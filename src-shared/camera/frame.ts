/** A larger frame is averaged down by a whole factor: 720p is judged at 640 × 360. */
export const LONGEST_SIDE = 1200
