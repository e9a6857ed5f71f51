import { SUPPLY } from '@shared/chips/package'
import { ACTIVE_MA, STANDBY_MA } from '@shared/chips/tda9962/facts'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import { set, US, wait, type Op } from '../../pins/program'
import { changeBetween, isNoChange, whyCurrentIsHidden } from '../current'
import type { Step } from '../step'
import { otherOrder, WAKE } from './bit-order'
import { writeWord } from './driver'

const SETTLE = wait(100 * US)
/** For the meter. */
const MARGIN_MA = 2
const LEAST_FALL_MA = ACTIVE_MA.min - STANDBY_MA.max - MARGIN_MA

/** Register 3 may have the chip in standby from power-on. The word is harmless reversed, so it is sent in both orders. */
export function wake(config: CcdConfig): Op[] {
  return [otherOrder(config), config.bitOrder].flatMap((bitOrder) => writeWord({ ...config, bitOrder }, WAKE))
}

export const standbyStep: Step<CcdConfig> = {
  run: 'ccd.standby',
  title: 'CCD front end standby current',
  needs: ['STDBY'],
  obstacle: ({ supplyVolts }, { supply }) => whyCurrentIsHidden(supply, supplyVolts, 'the TDA9962'),
  measures: () => ({
    'Fall in standby': {
      unit: 'mA',
      limit: { min: LEAST_FALL_MA, max: ACTIVE_MA.max - STANDBY_MA.min + MARGIN_MA },
    },
  }),
  async execute({ config, capabilities, play, readCurrent, record, blame, outcomeOf }) {
    await play([...wake(config), SETTLE])
    const active = await readCurrent()
    await play([set('STDBY', 1), SETTLE])
    const fall = changeBetween(await readCurrent(), active, capabilities)
    await play([set('STDBY', 0), SETTLE])
    const staysAwake = isNoChange(fall, LEAST_FALL_MA)
    const side = staysAwake ? 'low' : record('Fall in standby', fall.milliamps, fall.uncertaintyMa)
    if (!side) return
    const wordsArrive = outcomeOf('ccd.dac') === 'pass'
    blame({
      at: ['STDBY'],
      next: [SUPPLY, ...(wordsArrive ? [] : ['SDATA', 'SCLK', 'SEN', 'VSYNC'])],
      summary: staysAwake
        ? 'The current does not fall in standby'
        : `The current falls too ${side === 'low' ? 'little' : 'much'} in standby`,
      causes: [
        'STDBY is open, or bridged to a neighbour',
        'A supply pin is open',
        ...(wordsArrive ? [] : ['Register 3 was not written, so STDBY may be inverted']),
      ],
      isVague: !wordsArrive,
    })
  },
}
