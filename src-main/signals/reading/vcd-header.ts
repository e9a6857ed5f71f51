import type { TimeBase } from '@shared/signals/trace'
import { MAX_TRACE_SIGNALS } from '../../pins/trace'
import { NOMINAL_TIMES } from '../../pins/vcd'
import { BrokenFile, quoted, type Capture } from '../capture'
import { NS_PER_UNIT, periodOfRate } from './period'

/** In the comment of one of Pinbench's own traces that is only a part of what the board did. */
export const LATE_STARTS = { 'between-frames': 'starts between frames', anywhere: 'may start inside a frame' }
/** In the comment of an export whose source had coarser times than its timescale shows. */
export const ROUNDED_TO = 'Times are rounded by up to'
const USUAL_STARTS = { simulated: 'at-power-on', nominal: 'between-frames', captured: 'anywhere' } as const

interface Variable {
  id: string
  name: string
  scope: string
  /** For a bit of a vector: its place, from the right of a value. */
  bit?: number
}

/** The declarations of a value change dump (IEEE 1364 §18.2), a word at a time. */
export class VcdHeader {
  done = false
  unitNs?: number
  readonly wires: Variable[] = []
  /** Real numbers, texts, and the vectors that there is no room for. */
  readonly skipped: Variable[] = []
  private readonly vectors: (Variable & { width: number })[] = []
  private comments = ''
  private readonly scopes: string[] = []
  private keyword?: string
  private words: string[] = []

  /** Words outside a declaration are passed over: sigrok-cli writes a `META` line ahead of the first. */
  word(word: string, line: number): void {
    if (this.keyword === undefined) {
      if (word.startsWith('$')) this.keyword = word.toLowerCase()
      else if (/^#\d+$/.test(word)) throw new BrokenFile('the values begin before "$enddefinitions $end"', line)
    } else if (word.toLowerCase() === '$end') {
      this.declare(this.keyword, this.words, line)
      this.keyword = undefined
      this.words = []
    } else if (this.keyword !== '$comment' && /^\$(var|scope|upscope|enddefinitions)$/.test(word))
      throw new BrokenFile(`${this.keyword} has no $end before this ${word}`, line)
    else if (this.words.length < 1000) this.words.push(word)
  }

  /** A name that two scopes use gets its scope in front. */
  names(): string[] {
    const isShared = (wire: Variable): boolean =>
      this.wires.some(({ name, scope }) => name === wire.name && scope !== wire.scope)
    return this.wires.map((wire) => (isShared(wire) ? `${wire.scope}.${wire.name}` : wire.name))
  }

  timeBase(): TimeBase {
    if (this.comments.includes(NOMINAL_TIMES)) return 'nominal'
    return this.comments.includes('Simulated board') ? 'simulated' : 'captured'
  }

  starts(): Capture['starts'] {
    const marked = Object.entries(LATE_STARTS).find(([, words]) => this.comments.includes(words))
    return (marked?.[0] as Capture['starts'] | undefined) ?? USUAL_STARTS[this.timeBase()]
  }

  declaredPeriodNs(): number | undefined {
    const rate = /(?:channels at|sample ?rate:?) ([\d.]+(?:e\+?\d+)? ?[kMG]?Hz)/i.exec(this.comments)?.[1]
    return rate === undefined ? undefined : periodOfRate(rate)
  }

  roundingNs(): number {
    return Number(new RegExp(`${ROUNDED_TO} ([\\d.]+) ns`).exec(this.comments)?.[1]) || 0
  }

  private declare(keyword: string, words: string[], line: number): void {
    if (keyword === '$comment')
      this.comments = `${this.comments} ${words.join(' ')}`.replace(/\s+/g, ' ').slice(0, 10_000)
    else if (keyword === '$scope') this.scopes.push(words.at(-1) ?? '')
    else if (keyword === '$upscope') this.scopes.pop()
    else if (keyword === '$var') this.addVariable(words, line)
    else if (keyword === '$timescale') {
      const parts = /^([1-9]\d*)([munpf]?s)$/.exec(words.join('').toLowerCase())
      if (!parts) throw new BrokenFile(`${quoted(words.join(' '))} is no timescale, such as "1 us"`, line)
      this.unitNs = Number(parts[1]) * NS_PER_UNIT[parts[2]]
    } else if (keyword === '$enddefinitions') {
      if (!this.unitNs) throw new BrokenFile('no $timescale comes before this, so the times have no unit', line)
      this.vectors.forEach((vector) => this.addBits(vector))
      this.done = true
    }
  }

  private addVariable([type, width, id, ...name]: string[], line: number): void {
    if (name.length === 0 || !/^\d+$/.test(width))
      throw new BrokenFile('a $var needs a type, a width, an identifier and a name', line)
    const variable = { id, name: name.join(' ').replace(' [', '[').slice(0, 100), scope: this.scopes.at(-1) ?? '' }
    if (/real|string/.test(type)) this.skipped.push(variable)
    else if (Number(width) > 1) this.vectors.push({ ...variable, width: Number(width) })
    else if (!this.wires.some((wire) => wire.id === id)) this.wires.push(variable)
    if (this.wires.length > 1000) throw new BrokenFile('it has over 1000 wires; dump only those of the bus', line)
  }

  /** `PORTB[7:0]` becomes `PORTB[0]` to `PORTB[7]`, after the one-bit wires. */
  private addBits({ width, ...vector }: Variable & { width: number }): void {
    if (this.wires.some(({ id }) => id === vector.id)) return
    if (this.wires.length + width > MAX_TRACE_SIGNALS) return void this.skipped.push(vector)
    const [, stem = vector.name, left = width - 1, right = 0] = /^(.*)\[(\d+):(\d+)\]$/.exec(vector.name) ?? []
    for (let bit = 0; bit < width; bit++)
      this.wires.push({ ...vector, name: `${stem}[${+right + (+left < +right ? -bit : bit)}]`, bit })
  }
}
