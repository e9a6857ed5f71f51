import type { BlinkState } from '@shared/chips/pca9901/api'
import { OFF_STEP_MS, ON_STEP_MS, OSCILLATOR_TOLERANCE, type BlinkElement } from '@shared/chips/pca9901/facts'

export interface PlayedTime {
  ms: number | null
  /** Set if the time is further from this than the chip's oscillator and its step can explain. */
  trainedMs?: number
}

function judged(ms: number | null, trainedMs: number | undefined, stepMs: number): PlayedTime {
  if (ms === null || trainedMs === undefined) return { ms }
  const allowedMs = stepMs + OSCILLATOR_TOLERANCE * (trainedMs + stepMs)
  return Math.abs(ms - trainedMs) > allowedMs ? { ms, trainedMs } : { ms }
}

/** Each flash's ON and OFF time, held against the sequence that was trained, if that is known. */
export function playedTimes(
  measured: NonNullable<BlinkState['measured']>,
  trained: BlinkElement[] | null,
): PlayedTime[][] {
  return measured.map(({ onMs, offMs }, index) => [
    judged(onMs, trained?.[index]?.onMs, ON_STEP_MS),
    judged(offMs, trained?.[index]?.offMs, OFF_STEP_MS),
  ])
}
