import type { Level } from '@shared/signals/trace'
import type { SourceNow } from '../chips/circuit'
import type { Draw } from '../chips/draw'
import { balanceVolts, isLinear, type Source } from '../chips/source'

/** Two outputs whose resistances are closer than this are in a fight that either may win. */
const FIGHT_RATIO = 5
const LOSER_RATIO = 30
/** A pull resistor fights nothing, and nor do two sources that all but agree. */
const STRONG_OHMS = 5000
const FIGHT_VOLTS = 1.8

/** A logic input. Between its two thresholds it may read as either level. */
export interface Listener {
  name: string
  maxLowVolts: number
  minHighVolts: number
  level: Level
  hear(level: Level, timeNs: number): void
}

/** Copper at one voltage, with all that drives, loads and hears it. */
export class Net {
  readonly listeners: Listener[] = []
  private readonly sources: SourceNow[] = []
  private readonly sourceNames: string[] = []
  private readonly present: Source[] = []
  private readonly presentNames: string[] = []
  private solved: Source[] = []
  private solvedVolts = NaN
  private floatsHigh?: boolean
  private isSolving = false

  constructor(
    private readonly name: string,
    private readonly highVolts: number,
    private readonly draw: Draw,
  ) {}

  add(name: string, source: SourceNow): void {
    this.sources.push(source)
    this.sourceNames.push(name)
  }

  /** NaN if nothing drives or loads it. */
  drivenVolts(): number {
    const { sources } = this
    if (sources.length === 1) {
      const only = sources[0]()
      if (!only) return NaN
      if (isLinear(only)) return only.volts
    }
    // A bridge can make a source depend on its own net.
    if (this.isSolving) return NaN
    this.isSolving = true
    const { present, presentNames } = this
    present.length = 0
    for (let index = 0; index < sources.length; index++) {
      const source = sources[index]()
      if (source) presentNames[present.push(source) - 1] = this.sourceNames[index]
    }
    this.isSolving = false
    if (present.length === 0) return NaN

    // Most edges change nothing on most nets.
    const { solved } = this
    if (present.length !== solved.length || present.some((source, index) => source !== solved[index])) {
      this.solved = [...present]
      this.solvedVolts = balanceVolts(this.afterFight(present))
    }
    return this.solvedVolts
  }

  /** A floating net sits at either rail. */
  volts(): number {
    const volts = this.drivenVolts()
    if (!Number.isNaN(volts)) return volts
    this.floatsHigh ??= this.draw.either(`${this.name} floats HIGH`)
    return this.floatsHigh ? this.highVolts : 0
  }

  /** Tells each listener whose level has changed, and says whether any did. */
  settle(timeNs: number): boolean {
    if (this.listeners.length === 0) return false
    const volts = this.volts()
    let changed = false
    for (const listener of this.listeners) {
      const isHigh =
        volts >= listener.minHighVolts ||
        (volts > listener.maxLowVolts && this.draw.either(`${listener.name} takes a middling level for HIGH`))
      const level = isHigh ? 1 : 0
      if (level === listener.level) continue
      listener.hear((listener.level = level), timeNs)
      changed = true
    }
    return changed
  }

  private afterFight(now: Source[]): Source[] {
    const strong = now.filter((source) => source.ohms < STRONG_OHMS && isLinear(source))
    if (strong.length !== 2) return now
    const [low, high] = strong.sort((a, b) => a.volts - b.volts)
    const isFight =
      high.volts - low.volts > FIGHT_VOLTS && Math.max(high.ohms / low.ohms, low.ohms / high.ohms) < FIGHT_RATIO
    if (!isFight) return now
    const loser = this.draw.either(`${this.presentNames[now.indexOf(high)]} wins a fight when HIGH`) ? low : high
    return now.map((source) => (source === loser ? { ...loser, ohms: loser.ohms * LOSER_RATIO } : source))
  }
}
