import type { Violation } from '@shared/signals/trace'
import { formatVolts } from '@shared/values/format'
import type { TimingCheck } from '../../chips/timing'
import { crossingAt, type Crossings } from './crossings'
import { levelsOf, type Levels } from './levels'
import type { InputLimits } from './limits'
import { timeAt, type AnalogChannel } from './samples'
import type { InputReading } from './thresholds'

/** Ordinary ringing stays within this share of the swing. It starts within a few samples, or edge times, of its edge. */
const RINGING = { share: 0.4, leastShare: 0.05, samples: 4, edges: 6 }
/** The part of a pulse that is past its ringing, and not yet into the next edge. */
const SETTLED = { from: 0.4, to: 0.85, leastSamples: 3 }

export interface LevelObserver {
  onViolation(violation: Violation): void
  /** Something that looks like a fault, but that this capture cannot prove. */
  onUnproven(violation: Violation): void
  onDoubt(violation: Violation): void
}

/** The samples from one edge to the next. With `sign`, further from the other state is always more. */
interface Pulse {
  from: number
  to: number
  sign: 1 | -1
}

/** Holds one input's voltages against the chip's limits. */
export class InputCheck {
  /** The furthest that ordinary ringing went past an absolute maximum. */
  ringingPeakVolts?: number
  private readonly levels: Levels
  /** The longest edge, in samples from one threshold to the other. */
  private slowest = 0

  constructor(
    private readonly signal: string,
    private readonly analog: AnalogChannel,
    private readonly limits: InputLimits,
    private readonly reading: InputReading,
    private readonly observer: LevelObserver,
  ) {
    this.levels = levelsOf(analog.samples)
  }

  /** `slopes` are the limits on falling and rising edges, where the datasheet has any. */
  run({ initial, samples: edges }: Crossings, slopes?: TimingCheck[]): void {
    const { basis, suspectFactor } = this.reading
    if (suspectFactor) return basis === 'given' ? undefined : this.suspect(suspectFactor, edges[0] ?? 0)
    if (this.reading.isStifled) this.stifled()
    const pulses = edges.length + 1
    const pulseAt = (index: number): Pulse => ({
      from: edges[index - 1] ?? 0,
      to: edges[index] ?? this.analog.samples.length,
      sign: (initial ^ index) & 1 ? 1 : -1,
    })
    for (let index = 0; index < edges.length; index++)
      this.slowest = Math.max(this.slowest, this.slope(pulseAt(index), slopes))
    for (let index = 0; index < pulses; index++) {
      const pulse = pulseAt(index)
      // What the capture's ends leave of a pulse may be only a part of its edge.
      const isWhole = (index > 0 && index < pulses - 1) || pulse.to - pulse.from > 4 * this.slowest + 8
      const isGood = !isWhole || this.level(pulse)
      if (isGood) this.excursions(pulse)
    }
  }

  private mark(rule: string, index: number, measuredVolts: number, limitVolts: number, message: string): Violation {
    const [measured, limit] = [measuredVolts, limitVolts].map((volts) => Math.round(volts * 1000) / 1000)
    const timeNs = timeAt(this.analog.clock, index)
    return { rule, signal: this.signal, timeNs, measuredVolts: measured, limitVolts: limit, message }
  }

  private suspect(factor: number, index: number): void {
    const { high } = this.levels
    const [rule, limit] = factor > 1 ? ['VI', this.limits.max] : ['VIH', this.limits.minHigh]
    const message = `${this.signal} is HIGH at ${formatVolts(high)}, unless the probe factor is wrong`
    this.observer.onUnproven(this.mark(rule, index, high, limit, message))
  }

  private stifled(): void {
    const { signal, levels, limits } = this
    const [rule, volts, limit] =
      levels.high <= limits.maxLow ? ['VIH', levels.high, limits.minHigh] : ['VIL', levels.low, limits.maxLow]
    const message = `${signal} has pulses from ${formatVolts(levels.low)} to ${formatVolts(levels.high)}, which the chip does not see`
    this.observer.onUnproven(this.mark(rule, 0, volts, limit, message))
  }

  /** Times the edge that ends a pulse, from one threshold to the other. Gives its length in samples. */
  private slope({ from, to, sign }: Pulse, slopes?: TimingCheck[]): number {
    const { samples, clock } = this.analog
    const { lower, upper } = this.reading.thresholds
    const [left, reached] = sign > 0 ? [upper, lower] : [lower, upper]
    let first = to
    while (first > from && sign * samples.at(first - 1) < sign * left) first--
    if (first > from && this.reading.basis === 'chip')
      slopes?.[sign > 0 ? 0 : 1].check(
        timeAt(clock, crossingAt(samples, first, left)),
        timeAt(clock, crossingAt(samples, to, reached)),
        this.signal,
      )
    return first > from ? to - first : 0
  }

  /** Checks where a pulse settles or, if it never does, how far it gets. False if that is marked. */
  private level({ from, to, sign }: Pulse): boolean {
    const { analog, limits, levels, signal, observer } = this
    const [start, end] = [SETTLED.from, SETTLED.to].map((share) => from + Math.floor(share * (to - from)))
    if (end - start < SETTLED.leastSamples && this.reading.basis !== 'swing') return true
    const { least, most, sum } = analog.samples.statistics(start, end)
    const mean = (sign * sum) / (end - start)
    const isSettled = end - start >= SETTLED.leastSamples && most - least <= 2 * levels.noiseVolts + 0.05
    // The converter's step does not average out, but noise does.
    const slack = levels.stepVolts / 2 + levels.noiseVolts / Math.sqrt(Math.max(1, end - start)) + 0.005
    const state = sign > 0 ? 'HIGH' : 'LOW'

    const stress = sign > 0 ? limits.max : limits.min
    if (end - start >= SETTLED.leastSamples && mean > sign * stress + slack) {
      const message = `${signal} was ${state} at ${formatVolts(sign * mean)}; the limit on an input is ${formatVolts(stress)}`
      observer.onViolation(this.mark('VI', start, sign * mean, stress, message))
      return false
    }
    const [rule, needed] = sign > 0 ? ['VIH', limits.minHigh] : ['VIL', limits.maxLow]
    if (isSettled && mean >= sign * needed) return true
    const whole = analog.samples.statistics(from, to)
    const furthest = sign > 0 ? whole.most : -whole.least
    const reached = isSettled ? mean : furthest
    if (this.reading.basis === 'given' || reached >= sign * needed - 1e-6) return true
    const bound = `V(${rule.slice(1)}) is ${formatVolts(needed)}`
    const mark = this.mark(
      rule,
      start,
      sign * reached,
      needed,
      `${signal} was ${state} at ${formatVolts(sign * reached)}; ${bound}`,
    )
    const isHidden =
      sign > 0 ? levels.clipped.high && furthest >= levels.max : levels.clipped.low && -furthest <= levels.min
    const isTypical = sign * (sign > 0 ? levels.high : levels.low) < sign * needed
    if (!isHidden && reached < sign * needed - slack) observer.onViolation(mark)
    else if (isHidden || isTypical) observer.onUnproven(mark)
    else observer.onDoubt(mark)
    return false
  }

  /** Finds where a pulse leaves its level and comes back: towards the other state as a runt, or past an absolute maximum. */
  private excursions({ from, to, sign }: Pulse): void {
    const { samples } = this.analog
    const { low, high, noiseVolts } = this.levels
    const { thresholds, basis } = this.reading
    const rest = sign * (sign > 0 ? high : low)
    const inner = basis === 'given' ? -Infinity : sign * (sign > 0 ? thresholds.upper : thresholds.lower)
    const back = inner + Math.max(0, Math.min(noiseVolts, (rest - inner) / 2))
    const outer = sign * (sign > 0 ? this.limits.max : this.limits.min) + noiseVolts
    const ringing = RINGING.share * (high - low) + noiseVolts
    const overshoot = rest + noiseVolts + RINGING.leastShare * (high - low)
    const lead = RINGING.samples + RINGING.edges * this.slowest
    /** The last sample that was part of the edge or its ringing. A slow ring may pause as long as it has lasted. */
    let rangAt = from
    const follows = (index: number): boolean => index - rangAt <= lead + Math.min(rangAt - from, (to - from) / 8)
    const calm = Math.min(overshoot, outer)
    for (let index = from; index < to; index++) {
      index = sign > 0 ? samples.firstOutside(inner, calm, index, to) : samples.firstOutside(-calm, -inner, index, to)
      if (index === to) break
      const volts = sign * samples.at(index)
      if (volts > overshoot && follows(index)) rangAt = index
      if (volts >= inner && volts <= outer) continue
      const [start, isRunt] = [index, volts < inner]
      let [peak, peakAt] = [volts, index]
      for (; index < to; index++) {
        const next = sign * samples.at(index)
        if (isRunt ? next >= back : next <= outer) break
        if (isRunt ? next < peak : next > peak) [peak, peakAt] = [next, index]
      }
      if (isRunt && (index === to || start === from || peak >= inner - noiseVolts)) continue
      const isRinging = follows(start) && Math.abs(peak - rest) <= ringing && index - start <= (to - from) / 3 + 1
      if (!isRinging) this.flag(isRunt, sign, peakAt)
      else {
        rangAt = index
        if (!isRunt && peak - outer > this.pastStress(this.ringingPeakVolts)) this.ringingPeakVolts = sign * peak
      }
    }
  }

  private pastStress(volts = 0): number {
    return Math.max(volts - this.limits.max, this.limits.min - volts) - this.levels.noiseVolts
  }

  private flag(isRunt: boolean, sign: number, index: number): void {
    const { signal, limits } = this
    const volts = this.analog.samples.at(index)
    const limit = isRunt ? (sign > 0 ? limits.minHigh : limits.maxLow) : sign > 0 ? limits.max : limits.min
    const [moved, goal] = sign > 0 ? ['dipped', 'LOW'] : ['rose', 'HIGH']
    const message = isRunt
      ? `${signal} ${moved} to ${formatVolts(volts)} and went back without becoming ${goal}`
      : `${signal} reached ${formatVolts(volts)}; the limit on an input is ${formatVolts(limit)}`
    this.observer.onViolation(this.mark(isRunt ? 'runt' : 'VI', index, volts, limit, message))
  }
}
