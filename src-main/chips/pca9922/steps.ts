import type { ChainCheck } from '@shared/chips/pca9922/api'
import { checkerPicture, filledPicture, fittedLeds, type LedPicture } from '@shared/chips/pca9922/matrix'
import { errorBitsShowShorts, whyErrorBitsMislead, whyLedsMayStayDark } from '@shared/chips/pca9922/outputs'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import { shiftBytes } from '../../pins/program'
import { ALWAYS, NO_BOARD, sentence, unlocatedFinding, type Aspect, type Step, type StepContext } from '../step'
import { ledCurrentStep, whyAllCannotLight, withinLimit } from './current'
import { detectErrors, measureChain } from './detection'
import { blameErrorBits, blameSight } from './diagnosis'
import { EXIT_ERROR_MODE, LED_BUS, showNothing, showPicture } from './driver'

type Context = StepContext<LedConfig>
/** Gathers the places of the LEDs that were seen to be dim. */
type Looking = Context & { dim: string[] }

const CHAIN_FAULTS: Record<Exclude<ChainCheck['status'], 'ok'>, [summary: string, causes: string[]]> = {
  'stuck-low': [
    'Nothing comes out of the chain',
    [
      'A break between two chips, just before the first whose LEDs stay dark',
      'A chip without supply',
      NO_BOARD,
      'SDO, SDI or CLK is shorted to ground',
    ],
  ],
  'stuck-high': [
    'The end of the chain stays HIGH',
    ['SDO or an SDI is shorted to the supply', 'CLK does not reach the last chip'],
  ],
  garbled: [
    'The chain damages its data',
    ['Long or unterminated CLK wiring', 'A poor ground to the adapter', 'A bridge to SDI or SDO'],
  ],
  'wrong-length': [
    'The chain has the wrong length',
    ['A chip is bypassed, or SDO is taken from the wrong chip', 'The board file has the wrong chain length'],
  ],
}

/** SDO shows that the chain is faulty, not where. Sight narrows that down, but for last chips that have no LEDs. */
function blameChain({ config, blame }: Context, { status }: ChainCheck): void {
  if (status === 'ok') return
  const [summary, causes] = CHAIN_FAULTS[status]
  const fitted = fittedLeds(config)
  const unseen = [...fitted.keys()].filter((chip) => fitted.slice(chip).every((leds) => !leds))
  const next = unseen.flatMap((chip) => ['SDI', 'CLK', 'VDD', 'VSS'].map((pin) => `${chip}.${pin}`))
  blame({ at: ['SDO'], next, summary, causes })
}

const chain: Step<LedConfig> = {
  run: 'led.chain',
  title: 'LED chain length and integrity',
  needs: ['SDO'],
  measures: (config) => ({ 'Chain length': { unit: 'chips', limit: { min: config.chain, max: config.chain } } }),
  async execute(context) {
    const check = await measureChain(context.play, context.config.chain)
    if (check.status !== 'ok') context.note(check.message)
    // With no marker back there is no length to record.
    if (check.chips === null || context.record('Chain length', check.chips)) blameChain(context, check)
  },
}

const detect: Step<LedConfig> = {
  run: 'led.detect',
  title: 'LEDs open or shorted',
  needs: ['SDO'],
  obstacle: (config, capabilities) => sentence(whyErrorBitsMislead(config)) ?? whyAllCannotLight(config, capabilities),
  measures: () => ({ 'Faulty LEDs': { unit: '', limit: { max: 0 } } }),
  async execute(context) {
    const { config, play, record, note, blame } = context
    const detection = await detectErrors(play, config, showNothing(config))
    if (!detection.trusted || detection.faults.length) note(detection.message)
    // A chain that passed a marker a moment ago has been upset by the mode sequences.
    if (detection.chain.status !== 'ok' && context.outcomeOf(chain.run) !== 'pass') blameChain(context, detection.chain)
    else if (!detection.trusted)
      blame({
        at: ['LE'],
        next: ['OE'],
        summary: 'The chips did not enter error detection',
        causes: ['LE or OE is open at one of the chips', 'LE or OE is shorted'],
      })
    else if (record('Faulty LEDs', detection.faults.length)) blameErrorBits(config, detection.faults).forEach(blame)
  },
}

/** Shows a picture, and gives the LEDs that the operator marks as wrong. */
async function lookOnce(
  context: Looking,
  name: string,
  question: string,
  picture: LedPicture,
  enabled = true,
): Promise<LedPicture> {
  const { config, play } = context
  const fitted = fittedLeds(config)
  // Ones are left in the shift registers, so that a latch that does not close shows.
  await play([...showPicture(config, picture, enabled), shiftBytes(LED_BUS, new Uint8Array(config.chain).fill(0xff))])
  const expected = picture.map((byte, chip) => (enabled ? byte & fitted[chip] : 0))
  const { yes, wrong, faint = [] } = await context.ask(name, { question, picture: { kind: 'led', picture: expected } })
  context.dim.push(...faint)
  const marked = filledPicture(config.chain, 0)
  for (const [chip, channel] of wrong.map((place) => place.split('.').map(Number)))
    if (chip in marked && channel >= 0) marked[chip] |= (1 << channel) & fitted[chip]
  if (!yes && !marked.some(Boolean)) context.find(unlocatedFinding('LEDs', 'PCA9922'))
  return marked
}

const union = (...pictures: LedPicture[]): LedPicture =>
  pictures.reduce((all, picture) => all.map((byte, chip) => byte | picture[chip]))

/** A picture that could take more than the supply's limit is shown in parts. */
async function look(context: Looking, name: string, question: string, picture: LedPicture): Promise<LedPicture> {
  const parts = withinLimit(context.config, context.capabilities, picture)
  if (parts.length === 1) return lookOnce(context, name, question, picture)
  const marked: LedPicture[] = []
  for (const [index, part] of parts.entries()) {
    const count = `${index + 1} of ${parts.length}`
    const wrong = await lookOnce(context, `${name}, ${count}`, `Are just these LEDs lit (${count})?`, part)
    // The caller reads a mark on an LED that its picture lights as "dark". One that is always lit shows later.
    marked.push(wrong.map((byte, chip) => byte & (part[chip] | ~picture[chip])))
  }
  return union(...marked)
}

async function lookAtOutputs(context: Looking): Promise<void> {
  const { config, blame, outcomeOf, dim } = context
  const [allOn, allOff] = [0xff, 0].map((byte) => filledPicture(config.chain, byte))
  const marker = outcomeOf(chain.run)

  const dark = await look(context, 'All lit', 'Is every LED lit, and equally bright?', allOn)
  if (fittedLeds(config).every((leds, chip) => dark[chip] === leds))
    return blameSight(config, { dark, lit: allOff, wrong: dark }, marker).forEach(blame)

  // Neighbours differ, so a bridge lights one that should be dark. The opposite pattern then lights its partner.
  const odd = await look(context, 'Chequered', 'Do the LEDs show this chequered pattern?', checkerPicture(config))
  const lit = await look(context, 'All dark', 'Is every LED dark?', allOff)
  const isUnexplained = odd.some((byte, chip) => byte & ~dark[chip] & ~lit[chip])
  const even = isUnexplained
    ? await look(context, 'Opposite', 'Do the LEDs show this opposite pattern?', checkerPicture(config, 1))
    : allOff
  const wrong = union(dark, odd, lit, even)
  if (wrong.some(Boolean)) return blameSight(config, { dark, lit, wrong, dim }, marker).forEach(blame)

  // Error detection cannot pass unless OE reaches every chip.
  if (!config.pins.OE || outcomeOf(detect.run) === 'pass') return
  if ((await lookOnce(context, 'Disabled', 'Is every LED still dark?', allOn, false)).some(Boolean))
    blame({ at: ['OE'], summary: 'LEDs light while OE is HIGH', causes: ['OE is shorted to ground'], explains: ['LE'] })
}

const outputs: Step<LedConfig> = {
  run: 'led.outputs',
  title: 'LEDs lit and dark',
  obstacle: (config) => sentence(whyLedsMayStayDark(config)),
  isInFullPlan: ALWAYS,
  async execute(context) {
    const { config, play } = context
    if (config.pins.OE) await play(EXIT_ERROR_MODE)
    await lookAtOutputs({ ...context, dim: [] })
    await play(showNothing(config))
  },
}

export const LED_STEPS = [chain, detect, ledCurrentStep, outputs]

export function ledAspects(config: LedConfig): Aspect[] {
  return [
    { what: 'the data path through the chain', testedBy: [chain.run, detect.run, outputs.run] },
    { what: 'open LEDs', testedBy: [detect.run, outputs.run] },
    { what: 'shorted LEDs', testedBy: [outputs.run, ...(errorBitsShowShorts(config) ? [detect.run] : [])] },
    { what: 'bridged outputs, and whether the LEDs give light', testedBy: [outputs.run] },
    { what: 'dim LEDs', testedBy: [outputs.run], needsCamera: true },
    { what: 'the LED current, and so the value of R_EXT', testedBy: [ledCurrentStep.run] },
  ]
}
