import { SUPPLY } from '@shared/chips/package'
import type { Estimate } from '@shared/chips/tda9962/api'
import { DAC_BITS, DAC_CODE } from '@shared/chips/tda9962/facts'
import { DEFAULT_POLARITY, REGISTER } from '@shared/chips/tda9962/registers'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import { BenchError } from '@shared/errors'
import { readingUncertaintyVolts } from '../../pins/capabilities'
import type { Op } from '../../pins/program'
import { ALWAYS, NO_BOARD, type Aspect, type Blame, type Step, type StepContext } from '../step'
import { otherOrderAdvice, proveOrder, WAKE } from './bit-order'
import { measureOfdout, PULSE_VSYNC, sendWord, wordsFor, writeWord } from './driver'
import { standbyStep } from './standby'
import { analyseSweep, sweepProgram } from './sweep'

const BITS = Array.from({ length: DAC_BITS }, (_, bit) => `Bit ${bit} weight`)

/** Register 3 is unknown at power-on, and could have the chip in standby. */
function fromAnyState(config: CcdConfig): Op[] {
  return wordsFor({ polarity: DEFAULT_POLARITY, dacCode: 0 }).flatMap((word) => writeWord(config, word))
}

function silence(volts: number): Blame {
  return {
    at: ['OFDOUT'],
    next: ['SDATA', 'SCLK', 'SEN', 'VSYNC', SUPPLY, 'STDBY', 'TEST', 'DCLPC'],
    summary: `OFDOUT does not follow its code, and stays ${volts > 0.5 ? 'high' : 'low'}`,
    causes: [
      'SDATA, SCLK, SEN or VSYNC does not reach the chip',
      'OFDOUT is shorted or open',
      'A supply or a ground is missing',
      NO_BOARD,
    ],
  }
}

/** No word that a chip could take for a test mode is sent until one has been seen to arrive. */
async function wordsArrive({ config, play, blame }: StepContext<CcdConfig>): Promise<boolean> {
  const { follows, volts } = await proveOrder(play, config, [WAKE])
  if (follows === 'the other order') throw new BenchError('unsupported', otherOrderAdvice(config))
  if (follows === 'neither') blame(silence(volts[0]))
  return follows === 'this order'
}

/** The datasheet gives the DAC no tolerances. These are the tightest that a 10-bit adapter on USB power can decide. */
const dac: Step<CcdConfig> = {
  run: 'ccd.dac',
  title: 'CCD front end DAC sweep',
  needs: ['OFDOUT'],
  isInFullPlan: ALWAYS,
  measures: () => ({
    Offset: { unit: 'mV', limit: { min: -20, max: 20 } },
    'Gain error': { unit: '%', limit: { min: -10, max: 10 } },
    Linearity: { unit: 'mV', limit: { max: 15 } },
    'Backward step': { unit: 'mV', limit: { max: 10 } },
    ...Object.fromEntries(BITS.map((name) => [name, { unit: '%', limit: { min: 50, max: 150 } }])),
  }),
  async execute(context) {
    const { config, capabilities, play, record, blame } = context
    if (!(await wordsArrive(context))) return
    const { volts } = await play([...fromAnyState(config), ...sweepProgram(config), ...fromAnyState(config)])
    const sweep = analyseSweep(volts, capabilities.analog)
    if (sweep.advice) return blame(silence(volts[0]))
    const sideOf = (name: string, { value, uncertainty }: Estimate): string | undefined =>
      record(name, value, uncertainty)
    const offset = sideOf('Offset', sweep.offsetMv)
    const gain = sideOf('Gain error', sweep.gainErrorPercent)
    const shape = [sideOf('Linearity', sweep.linearityMv), sideOf('Backward step', sweep.backwardStepMv)].some(Boolean)
    const badBits = [...BITS.keys()].filter((bit) => sideOf(BITS[bit], sweep.bitWeightsPercent[bit]))

    // A bridge between two lines can spoil some words only.
    const next = context.outcomeOf('wiring') === 'pass' ? [] : ['SDATA', 'STDBY']
    const blameOfdout = (summary: string, ...causes: string[]): void => blame({ at: ['OFDOUT'], next, summary, causes })
    if (badBits.length) blameOfdout(`DAC bit ${badBits.join(', ')} is stuck`, 'The chip is damaged')
    else if (offset)
      blameOfdout(
        `OFDOUT sits too ${offset}`,
        'A poor ground between the board and the adapter',
        'Leakage into OFDOUT',
        'The chip is damaged',
      )
    else if (gain)
      blameOfdout(
        `OFDOUT's span is too ${gain}`,
        'A load on OFDOUT, whose source is 2 kΩ',
        'The regulator: check the capacitor at pin 10',
      )
    else if (shape)
      blameOfdout(
        'OFDOUT does not rise evenly',
        'Noise on OFDOUT or the analog supply',
        'Words are lost on the serial bus',
        'The chip is damaged',
      )
  },
}

const vsync: Step<CcdConfig> = {
  run: 'ccd.vsync',
  title: 'CCD registers load at VSYNC',
  needs: ['OFDOUT', 'VSYNC'],
  measures: () => ({
    'Change before VSYNC': { unit: 'V', limit: { min: -0.05, max: 0.05 } },
    'Change at VSYNC': { unit: 'V', limit: { min: 0.3 } },
  }),
  async execute(context) {
    const { config, capabilities, play, record, blame } = context
    if (!(await wordsArrive(context))) return
    const read = measureOfdout(4)
    const fullScale = sendWord(config, { address: REGISTER.dac, data: DAC_CODE.max })
    const { volts } = await play([
      ...fromAnyState(config),
      ...read,
      ...fullScale,
      ...read,
      ...PULSE_VSYNC,
      ...read,
      ...fromAnyState(config),
    ])
    const [before, at] = ['Change before VSYNC', 'Change at VSYNC'].map((name, index) => {
      const change = volts[index + 1] - volts[index]
      return record(name, change, readingUncertaintyVolts(change, capabilities.analog))
    })
    if (before)
      blame({
        at: ['VSYNC'],
        next: ['OFDOUT'],
        summary: 'A word takes effect before VSYNC',
        causes: ['VSYNC is open and picks up its neighbours', 'VSYNC is bridged to SEN'],
      })
    else if (at)
      blame({
        at: ['OFDOUT'],
        next: ['VSYNC'],
        summary: `The change in OFDOUT at VSYNC is too ${at}`,
        causes: ['VSYNC does not reach the chip', 'The word did not arrive whole'],
      })
  },
}

export const CCD_STEPS = [dac, vsync, standbyStep]

export function ccdAspects({ pins }: CcdConfig): Aspect[] {
  return [
    { what: 'the serial bus', testedBy: [dac.run, vsync.run] },
    { what: 'the DAC', testedBy: [dac.run] },
    ...(pins.VSYNC ? [{ what: 'that a word waits for VSYNC', testedBy: [vsync.run] }] : []),
    { what: 'the video path (CDS, gain, clamp, the ADC and its outputs) and the pulse polarities', testedBy: [] },
    { what: 'standby', testedBy: [standbyStep.run] },
  ]
}
