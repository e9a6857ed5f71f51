import {
  ledoutThresholdVolts,
  OFF_STEP_MS,
  ON_STEP_MS,
  OSCILLATOR_TOLERANCE,
  sequenceMs,
  whyLedMayStayDark,
  type BlinkElement,
} from '@shared/chips/pca9901/facts'
import type { BlinkConfig } from '@shared/chips/pca9901/schema'
import { FORWARD_SPREAD_VOLTS, SUPPLY_TOLERANCE } from '@shared/chips/tolerances'
import type { Limit } from '@shared/plans/schema'
import { formatVolts, significant } from '@shared/values/format'
import {
  intervalUncertaintyNs,
  readingUncertaintyVolts,
  whyUnplayable,
  type Capabilities,
} from '../../pins/capabilities'
import { hold, measure, MS, set, wait, watch } from '../../pins/program'
import { ALWAYS, NO_BOARD, sentence, type Aspect, type Blame, type Step, type StepContext } from '../step'
import { blinkCurrentStep } from './current'
import * as driver from './driver'

type Context = StepContext<BlinkConfig>

/** Which counts these become depends on the chip's oscillator, so they do not prove every bit of a counter. */
const TIMED: BlinkElement[] = [
  { onMs: 170, offMs: 60 },
  { onMs: 85, offMs: 40 },
  { onMs: 20, offMs: 80 },
]
/** Slow and uneven enough to follow by eye. */
const SEEN: BlinkElement[] = [
  { onMs: 200, offMs: 200 },
  { onMs: 200, offMs: 800 },
]
/** How far from its forward voltage an LED may read before it is taken for another kind. */
const OTHER_LED_VOLTS = 0.6

function noLight(summary: string, at: 'LEDOUT' | 'CTRL' = 'LEDOUT'): Blame {
  return {
    at: [at],
    next: ['LEDOUT', 'CTRL', 'VDD', 'GND', 'TEST1', 'ISET'].filter((pin) => pin !== at),
    summary,
    causes: [
      ...(at === 'CTRL' ? ['The LED is missing, reversed or open'] : []),
      'The LED or LEDOUT is shorted, so the protection has cut in',
      'The chip is overheating',
      'CTRL or the supply does not reach the chip',
      'TEST1 is not grounded',
      NO_BOARD,
    ],
  }
}

function obstacle(config: BlinkConfig, capabilities: Capabilities): string | undefined {
  return whyUnplayable(driver.RESET, capabilities) ?? sentence(whyLedMayStayDark(config))
}

/** An open LED lets the output rise to the supply. This is half-way from the highest good LED to the lowest supply. */
function openLedVolts({ ledForwardVolts, supplyVolts }: BlinkConfig): number {
  return (ledForwardVolts + FORWARD_SPREAD_VOLTS + supplyVolts * (1 - SUPPLY_TOLERANCE)) / 2
}

function whyVoltageCannotTell(config: BlinkConfig, { analog }: Capabilities): string | undefined {
  const between = openLedVolts(config)
  const uncertaintyVolts = readingUncertaintyVolts(config.supplyVolts, analog)
  const marginVolts = between - config.ledForwardVolts - FORWARD_SPREAD_VOLTS
  // Once for the error of a reading, and once more for that reading to be sure of its side.
  if (marginVolts > 2 * uncertaintyVolts) return undefined
  return `Read to ±${significant(uncertaintyVolts, 2)} V, a lit ${config.ledForwardVolts} V LED cannot be told from an open one on ${config.supplyVolts} V.`
}

const STAYS_UP: Blame = {
  at: ['LEDOUT'],
  summary: 'LEDOUT stays up with the LED off',
  causes: [
    'LEDOUT is shorted to the supply or bridged to a neighbour',
    'The sense wire is cut, or lacks its 100 kΩ pull-down',
  ],
}

/** An output that never moves, or has no LED on it, is faulty under any limit, and shows no LED's voltage. */
function blameDeadOutput(config: BlinkConfig, [litVolts, darkVolts]: number[]): Blame | undefined {
  if (darkVolts > ledoutThresholdVolts(config)) return STAYS_UP
  if (litVolts < ledoutThresholdVolts(config)) return noLight('LEDOUT does not reach the LED voltage')
  if (litVolts <= openLedVolts(config)) return undefined
  return {
    at: ['LEDOUT'],
    summary: 'LEDOUT rises too high: no current flows',
    causes: ['The LED is missing, reversed or open'],
  }
}

const led: Step<BlinkConfig> = {
  run: 'blink.led',
  title: 'Blinker LED voltage',
  needs: ['LEDOUT'],
  obstacle: (config, capabilities) => obstacle(config, capabilities) ?? whyVoltageCannotTell(config, capabilities),
  measures(config) {
    const darkVolts = significant(ledoutThresholdVolts(config))
    const min = significant(Math.max(darkVolts, config.ledForwardVolts - OTHER_LED_VOLTS))
    const max = significant(Math.min(config.ledForwardVolts + OTHER_LED_VOLTS, openLedVolts(config)))
    return { 'LEDOUT lit': { unit: 'V', limit: { min, max } }, 'LEDOUT dark': { unit: 'V', limit: { max: darkVolts } } }
  },
  async execute({ config, capabilities, play, record, blame, note }) {
    const read = [wait(MS), measure('LEDOUT', 4)]
    const { volts } = await play([
      ...driver.RESET_FROM_ANY_STATE,
      ...driver.ENTER_BYPASS,
      set('CTRL', 1),
      ...read,
      set('CTRL', 0),
      ...read,
      ...driver.RESET,
    ])
    const dead = blameDeadOutput(config, volts)
    if (dead) {
      note(`LEDOUT is at ${formatVolts(volts[0])} when it should be lit, and ${formatVolts(volts[1])} when dark.`)
      return blame(dead)
    }
    const [lit, dark] = ['LEDOUT lit', 'LEDOUT dark'].map((name, index) =>
      record(name, volts[index], readingUncertaintyVolts(volts[index], capabilities.analog)),
    )
    if (dark === 'high') blame(STAYS_UP)
    else if (lit || dark)
      blame({
        at: ['LEDOUT'],
        next: ['ISET'],
        summary: `LEDOUT is too ${lit ?? dark} with the LED ${lit ? 'lit' : 'off'}`,
        causes: ['An LED of another colour is fitted', 'The ISET resistor is wrong'],
      })
  },
}

/** An open LED times as well as a good one, so where its voltage cannot show it, an eye must. */
const light: Step<BlinkConfig> = {
  run: 'blink.light',
  title: 'Blinker LED by sight',
  obstacle,
  isInFullPlan: (config, capabilities) =>
    !!config.pins.LEDOUT && !obstacle(config, capabilities) && !!whyVoltageCannotTell(config, capabilities),
  execute: watchSequence,
}

/** A time is stored in whole steps of the chip's own oscillator, cut down or rounded, and that may drift afterwards. */
function timeLimit(ms: number, stepMs: number): { unit: string; limit: Limit } {
  const [trainedMs, longStepMs] = [ms + driver.INTO_STEP * stepMs, stepMs * (1 + OSCILLATOR_TOLERANCE)]
  const driftMs = ms * OSCILLATOR_TOLERANCE
  const min = Math.min(trainedMs - longStepMs, ms - driftMs) - 1
  const max = Math.max(trainedMs + longStepMs / 2, ms + driftMs) + 1
  return { unit: 'ms', limit: { min: significant(min), max: significant(max) } }
}

/** Three flashes in training, three in the run, and the one that STOP lets finish. */
const FLASHES = 2 * TIMED.length + 1

async function timeSequence({ config, capabilities, play, record, blame }: Context): Promise<void> {
  const [first] = TIMED
  const stopAfterNs = (sequenceMs(TIMED) + first.onMs / 2) * MS
  const { edges } = await play([
    ...driver.RESET_FROM_ANY_STATE,
    watch('LEDOUT', ledoutThresholdVolts(config)),
    ...driver.train(TIMED),
    set('CTRL', 1),
    hold(stopAfterNs, stopAfterNs - 10 * MS, stopAfterNs + 10 * MS),
    set('CTRL', 0),
    // Long enough for a chip that missed STOP to begin its next flash.
    driver.outlast(first.onMs / 2 + first.offMs + 30),
  ])
  const flashes = driver.flashesOf(edges)
  const endsLit = edges[edges.length - 1].level
  const count = flashes.length + endsLit
  const miscounted = record('Flashes', count)
  if (flashes.length === 0) return blame(noLight('The LED never flashes'))
  if (miscounted || flashes.length < FLASHES)
    return blame({
      at: ['LEDOUT'],
      next: ['CTRL'],
      summary: count > FLASHES ? 'The LED flashes more than it should' : 'The trained sequence does not run',
      causes: ['Noise or a bridge on CTRL or LEDOUT', 'The supply dips and resets the chip', 'The chip is faulty'],
    })

  const run = flashes.slice(TIMED.length)
  const recordTime = (name: string, ms: number): boolean =>
    !record(name, ms, intervalUncertaintyNs(ms * MS, capabilities) / MS)
  const passes = [
    ...TIMED.flatMap((_, index) => [
      recordTime(`ON ${index + 1}`, run[index].onMs),
      recordTime(`OFF ${index + 1}`, run[index].offMs ?? 0),
    ]),
    recordTime('ON across STOP', run[TIMED.length].onMs),
  ]
  if (passes.includes(false))
    blame({
      at: ['LEDOUT'],
      summary: 'The sequence runs with the wrong times',
      causes: ['The supply is unsteady or poorly decoupled', 'The chip is faulty'],
    })
}

async function watchSequence({ play, ask, blame }: Context): Promise<void> {
  await play([...driver.RESET_FROM_ANY_STATE, ...driver.train(SEEN), ...driver.RUN])
  const running = await ask('Running', {
    question: 'Does the LED flash twice, pause, and repeat?',
    picture: { kind: 'blink', elements: SEEN },
  })
  await play(driver.stop(SEEN))
  const stopped = await ask('Stopped', {
    question: 'Is the LED dark now, and does it stay dark?',
    picture: { kind: 'blink', elements: [] },
  })
  if (!running.yes) blame(noLight('The LED does not show the trained sequence', 'CTRL'))
  else if (!stopped.yes)
    blame({
      at: ['CTRL'],
      next: ['LEDOUT'],
      summary: 'The LED does not stop',
      causes: ['CTRL is held HIGH', 'The chip is faulty'],
    })
}

const sequence: Step<BlinkConfig> = {
  run: 'blink.sequence',
  title: 'Blinker train, run and stop',
  obstacle,
  isInFullPlan: ALWAYS,
  measures({ pins }) {
    if (!pins.LEDOUT) return {}
    const times = TIMED.flatMap(({ onMs, offMs }, index) => [
      [`ON ${index + 1}`, timeLimit(onMs, ON_STEP_MS)] as const,
      [`OFF ${index + 1}`, timeLimit(offMs, OFF_STEP_MS)] as const,
    ])
    return Object.fromEntries([
      ['Flashes', { unit: '', limit: { min: FLASHES, max: FLASHES } }],
      ...times,
      ['ON across STOP', timeLimit(TIMED[0].onMs, ON_STEP_MS)],
    ])
  },
  execute: (context) => (context.config.pins.LEDOUT ? timeSequence(context) : watchSequence(context)),
}

export const BLINK_STEPS = [led, light, sequence, blinkCurrentStep]

export function blinkAspects({ pins }: BlinkConfig): Aspect[] {
  return [
    { what: 'whether the LED is open', testedBy: [led.run, light.run, ...(pins.LEDOUT ? [] : [sequence.run])] },
    { what: 'training, running and stopping', testedBy: [light.run, sequence.run] },
    { what: 'the times of a sequence', testedBy: pins.LEDOUT ? [sequence.run] : [] },
    { what: 'each single bit of the ON and OFF counters', testedBy: [] },
    { what: 'the LED current', testedBy: [blinkCurrentStep.run] },
  ]
}
