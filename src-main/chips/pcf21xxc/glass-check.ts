import { SUPPLY } from '@shared/chips/package'
import { enableSignal, LCD_PARTS, lcdChipName, lcdPlace, outputPlace } from '@shared/chips/pcf21xxc/facts'
import {
  BLANK,
  glassOf,
  glassSegments,
  patternOf,
  usedOutputs,
  type Glass,
  type GlassSegment,
  type LcdPattern,
} from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import { NO_BOARD, unlocatedFinding, type StepContext } from '../step'
import { loadPattern } from './driver'

/** Two bridges can spoil this many outputs. More have a common cause. */
const MOST_SINGLE_OUTPUTS = 4

/**
 * Patterns in which any two outputs differ at least once: each shows one bit of the outputs' numbers. A bridge acts on
 * both backplanes, so where every output has a segment on both, a pattern shows two bits, and 32 outputs need three.
 */
export function codedPatterns(glass: Glass): LcdPattern[] {
  const segments = glassSegments(glass)
  const outputs = usedOutputs(glass)
  const bitsPerPattern = segments.length === 2 * outputs.length ? 2 : 1
  const count = Math.ceil(Math.log2(outputs.length) / bitsPerPattern)
  return Array.from({ length: count }, (_, index) => {
    const bitOf = ({ backplane }: GlassSegment): number => index * bitsPerPattern + ((backplane - 1) % bitsPerPattern)
    return patternOf(segments.filter((segment) => (outputs.indexOf(segment.output) >> bitOf(segment)) & 1))
  })
}

const outputsOf = (segments: GlassSegment[]): number[] => [...new Set(segments.map(({ output }) => output))]

/** One driver's glass: all on, all off, then the coded patterns. It blames only outputs that were seen to go wrong. */
export class GlassCheck {
  private readonly glass: Glass
  private readonly segments: GlassSegment[]
  /** Outputs that already have a finding. */
  private readonly blamed = new Set<number>()
  /** Segments that were seen, but with too little contrast. */
  private readonly faint = new Set<string>()

  constructor(
    private readonly context: StepContext<LcdConfig>,
    private readonly driver: number,
  ) {
    this.glass = glassOf(context.config, driver)
    this.segments = glassSegments(this.glass)
  }

  /** False if the whole glass is wrong, from a cause that the other drivers may share. */
  async run(): Promise<boolean> {
    const missing = await this.look('All on', 'Is every segment on, as shown?', patternOf(this.segments))
    if (missing.length === this.segments.length) return !this.blameCommonCause(missing, true)
    const stuck = await this.look('All off', 'Is the glass completely blank?', BLANK)
    const wrong = [...missing, ...stuck]
    if (this.blameCommonCause(wrong)) return false
    for (const [index, pattern] of codedPatterns(this.glass).entries())
      wrong.push(...(await this.look(`Pattern ${index + 1}`, 'Does the glass show exactly this?', pattern)))
    if (this.blameCommonCause(wrong)) return false

    const isFaint = ({ id }: GlassSegment): boolean => this.faint.has(id)
    this.blameEach(outputsOf(missing.filter((each) => !isFaint(each))), 'does not light its segments', [
      'An open joint at this pin',
      'A poor contact at the glass, or a cracked track',
      'This pin is shorted to a supply or a backplane',
    ])
    this.blameEach(outputsOf(missing), 'shows a segment only faintly', [
      'A poor contact at the glass, or a poor joint at this pin',
      'Flux leaking from this pin',
      'The glass is damaged',
    ])
    this.blameEach(outputsOf(stuck), 'keeps a segment on', [
      'This pin is shorted to a supply or a backplane',
      'The output is damaged',
    ])
    for (const output of outputsOf(wrong)) if (!this.blamed.has(output)) await this.findPartner(output)
    return true
  }

  /** Of two bridged outputs that disagree, both may show, or neither, or one may have its way. */
  private async findPartner(output: number): Promise<void> {
    for (const alone of ['on', 'off']) {
      const pattern = patternOf(this.segments.filter((segment) => (segment.output === output) === (alone === 'on')))
      const wrong = await this.look(`S${output} alone ${alone}`, 'Does the glass show exactly this?', pattern)
      const partners = outputsOf(wrong).filter((other) => other !== output && !this.blamed.has(other))
      if (partners.length) return this.blameBridge([output, ...partners])
    }
    // A partner that always has its way is never wrong itself, but alone it lights this output too.
    for (const next of usedOutputs(this.glass).filter((other) => Math.abs(other - output) === 1)) {
      const pattern = patternOf(this.segments.filter((segment) => segment.output === next))
      const wrong = await this.look(`S${next} alone on`, 'Does the glass show exactly this?', pattern)
      if (outputsOf(wrong).includes(output)) return this.blameBridge([output, next])
    }
    this.blame([output], 'follows another output', [
      'A bridge to the next pin, or between tracks',
      'The glass map does not match this glass',
    ])
  }

  private blameBridge(outputs: number[]): void {
    const causes = ['Solder between these pins', 'A short between their tracks, or at the glass']
    this.blame(
      outputs.sort((a, b) => a - b),
      'are bridged',
      causes,
    )
  }

  private async look(name: string, question: string, pattern: LcdPattern): Promise<GlassSegment[]> {
    const { context, driver } = this
    const label = context.config.drivers.length > 1 ? `Driver ${driver}: ${name.toLowerCase()}` : name
    await context.play(loadPattern(context.config, driver, pattern))
    const { yes, wrong, faint = [] } = await context.ask(label, { question, picture: { kind: 'lcd', driver, pattern } })
    for (const id of faint) this.faint.add(id)
    const marked = this.segments.filter(({ id }) => wrong.includes(id))
    if (!yes && marked.length === 0) context.find(unlocatedFinding('glass', lcdChipName(context.config, driver)))
    return marked
  }

  private blameCommonCause(wrong: GlassSegment[], isBlank = false): boolean {
    const { context, driver, segments } = this
    const outputs = outputsOf(wrong)
    const hasTwo = segments.some(({ backplane }) => backplane === 2)
    const backplane = ([1, 2] as const).find((each) => {
      const [own, others] = [true, false].map((isOwn) =>
        wrong.filter((segment) => (segment.backplane === each) === isOwn),
      )
      const isWhole = segments.every((segment) => segment.backplane !== each || own.includes(segment))
      return hasTwo && outputsOf(others).length <= 1 && outputsOf(own).length > (isWhole ? 1 : MOST_SINGLE_OUTPUTS)
    })
    if (!backplane && outputs.length <= MOST_SINGLE_OUTPUTS && outputs.length < usedOutputs(this.glass).length)
      return false

    // A frame rate within its limits has cleared the master's supply and oscillator, and BP1.
    const master = context.outcomeOf('lcd.frequency') === 'pass' ? [] : ['OSC', 'BP1']
    const supply = master.length || context.config.drivers.length > 1 ? [SUPPLY] : []
    const few = outputs.length <= MOST_SINGLE_OUTPUTS ? outputs.map((output) => outputPlace(driver, output)) : []
    const own = (...pins: string[]): string[] => pins.map((pin) => lcdPlace(driver, pin))
    const second = (each: number): string[] =>
      LCD_PARTS[context.config.drivers[each].part].backplanes === 2 ? [lcdPlace(each, 'BP2')] : []
    const slave = driver === 0 ? [] : [...own('VDD', 'VSS', 'OSC', 'BP1'), ...second(driver)]
    context.blame(
      backplane
        ? {
            at: [`BP${backplane}`],
            next: [...master.filter((pin) => pin === 'OSC'), ...own('DATA'), ...few],
            summary: `The segments on BP${backplane} are wrong`,
            causes: ['An open joint or a bridge at this pin', 'A poor contact at the glass'],
          }
        : {
            place: enableSignal(driver),
            at: own('DLEN'),
            next: [
              ...own('CLB', 'DATA'),
              ...slave,
              ...(driver === 0 ? [...master, ...supply] : []),
              ...second(0),
              ...few,
            ],
            summary: isBlank ? 'The glass stays blank' : 'The glass does not follow the data',
            causes: [
              'DLEN, CLB or DATA does not reach the chip',
              'No supply, or no drive on a backplane',
              'The glass is not in contact',
              ...(isBlank ? [NO_BOARD] : []),
            ],
          },
    )
    return true
  }

  private blameEach(outputs: number[], symptom: string, causes: string[]): void {
    for (const output of outputs) if (!this.blamed.has(output)) this.blame([output], symptom, causes)
  }

  private blame(outputs: number[], symptom: string, causes: string[]): void {
    for (const output of outputs) this.blamed.add(output)
    this.context.blame({
      at: outputs.map((output) => outputPlace(this.driver, output)),
      summary: `${outputs.map((output) => `S${output}`).join(' and ')} ${symptom}`,
      causes,
    })
  }
}
