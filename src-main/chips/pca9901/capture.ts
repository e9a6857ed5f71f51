import type { BlinkModelState } from '@shared/chips/pca9901/api'
import { BLINK_SUPPLY } from '@shared/chips/pca9901/facts'
import type { BlinkConfig } from '@shared/chips/pca9901/schema'
import { US } from '../../pins/program'
import { levelOf, signalOf } from '../../pins/trace'
import type { CaptureBus, Probed } from '../capture'
import { LONGEST_PULSE_NS, WINDOW_NS } from './decoder'

/** Table 6, with room for sampling. */
const LONGEST_HIGH_NS = 55 * US
const LONGEST_LOW_NS = 80 * US
const DIMMING_PULSES = 8
/** By the number of pulses (§7.2). */
const [RESET, START, END, ONCE] = [1, 2, 3, 4]

interface Burst {
  startNs: number
  endNs: number
  /** 0 for a HIGH that is too long to be part of a command. */
  pulses: number
}

function* bursts({ trace, channels }: Probed): Generator<Burst, undefined> {
  let riseNs = trace.startNs
  let burst: Burst | undefined
  for (let edge = 0; edge < trace.codes.length; edge++) {
    if (signalOf(trace.codes[edge]) !== channels.CTRL) continue
    const timeNs = trace.timesNs[edge]
    if (levelOf(trace.codes[edge])) riseNs = timeNs
    else if (burst?.pulses && riseNs - burst.endNs <= LONGEST_LOW_NS)
      burst = { ...burst, endNs: timeNs, pulses: burst.pulses + 1 }
    else {
      if (burst) yield burst
      burst = { startNs: riseNs, endNs: timeNs, pulses: Number(timeNs - riseNs <= LONGEST_HIGH_NS) }
    }
  }
  if (burst) yield burst
}

/** The first few bursts, and the first command after the very first burst. */
function opening(probed: Probed): { leading: Burst[]; next?: Burst } {
  const leading: Burst[] = []
  for (const burst of bursts(probed)) {
    if (leading.length && burst.pulses) return { leading, next: burst }
    if (leading.length < DIMMING_PULSES) leading.push(burst)
  }
  return { leading }
}

/** Light at a steady rate, and more pulses of it than any command has. */
function isDimming(leading: Burst[]): boolean {
  const cyclesNs = leading.slice(1).map(({ endNs }, index) => endNs - leading[index].endNs)
  return leading.length === DIMMING_PULSES && Math.max(...cyclesNs) < 1.1 * Math.min(...cyclesNs)
}

/**
 * A command that lost its first pulses is another command, and light in training or bypass looks like RUN or a bad pulse.
 * So what comes before the first sure command is passed over, unless it reads well as it stands.
 */
function recover(probed: Probed): number {
  const { startNs, endNs, signals } = probed.trace
  const { leading, next } = opening(probed)
  const [first, second] = leading as (Burst | undefined)[]
  if (!first) return startNs
  const atNextNs = next ? next.startNs - LONGEST_LOW_NS : endNs
  const startsHigh = signals[probed.channels.CTRL as number].initial === 1
  const mayBeCut = first.pulses > 0 && first.startNs - startNs <= LONGEST_LOW_NS
  const isLight = first.pulses === 0

  if (next?.pulses === END)
    return isLight || (mayBeCut && (startsHigh || first.pulses !== START)) ? next.endNs : startNs
  if (isLight && isDimming(leading)) return atNextNs
  if (!mayBeCut) return first.pulses === END ? first.endNs : startNs
  const isSyncNext = second !== undefined && second.endNs - second.startNs < WINDOW_NS
  const readsWell = first.pulses >= ONCE || (first.pulses === RESET && !isSyncNext)
  return readsWell && !startsHigh ? startNs : atNextNs
}

export const blinkCapture: CaptureBus<BlinkConfig, BlinkModelState> = {
  clock: 'CTRL',
  shortestPulseNs: 2 * US,
  longestPulseNs: LONGEST_PULSE_NS,
  inputs: { supply: BLINK_SUPPLY, minVolts: -0.3 },
  frameNeeds: 'A command is one to four pulses of 2 to 50 µs on CTRL, or CTRL held HIGH.',
  signals: () => [
    { name: 'CTRL', aliases: ['CONTROL'] },
    { name: 'LEDOUT', absent: { level: 0 }, isOutput: true },
  ],
  recover,

  review(frames, _config, { trace }, fromPowerOn) {
    if (trace.timeBase === 'nominal') return ['The ON and OFF times are those commanded, not measured.']
    if (fromPowerOn || frames[0]?.kind === 'reset') return []
    return ['The chip is taken to start shut down. In bypass or after RUN ONCE, a long first pulse would be no fault.']
  },

  picture({ mode, elements }, _config, past) {
    const isKnown = past.fromPowerOn || past.last(({ kind }) => kind === 'start' || kind === 'reset')
    return { chip: 'blink', mode, elements: isKnown ? elements : null }
  },
}
