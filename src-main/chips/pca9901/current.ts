import { blinkCurrentMa, currentTolerance, DROPOUT_VOLTS, LED_MA } from '@shared/chips/pca9901/facts'
import type { BlinkConfig } from '@shared/chips/pca9901/schema'
import { FORWARD_SPREAD_VOLTS, SUPPLY_TOLERANCE } from '@shared/chips/tolerances'
import { significant } from '@shared/values/format'
import { whyUnplayable, type Capabilities } from '../../pins/capabilities'
import { MS, set, wait } from '../../pins/program'
import { changeBetween, changeUncertaintyMa, isNoChange, whyCurrentIsHidden } from '../current'
import type { Step } from '../step'
import * as driver from './driver'

/** A 1 % resistor and the chip's own current; and a meter's step, which is a large part of so small a current. */
const [OTHER_SHARE, STEP_MA] = [0.02, 1]
/** Any coarser, and half the current could pass for the whole. */
const COARSEST_SHARE = 0.25

function obstacle(config: BlinkConfig, capabilities: Capabilities): string | undefined {
  const { supply } = capabilities
  const hidden =
    whyCurrentIsHidden(supply, config.supplyVolts, 'the PCA9901') ?? whyUnplayable(driver.RESET, capabilities)
  if (hidden || !supply) return hidden ?? undefined
  const setMa = blinkCurrentMa(config.isetOhms)
  if (setMa > LED_MA.max) return `The current is not specified over ${LED_MA.max} mA.`
  if (config.supplyVolts * (1 - SUPPLY_TOLERANCE) < config.ledForwardVolts + FORWARD_SPREAD_VOLTS + DROPOUT_VOLTS)
    return 'The supply leaves the output too little voltage to reach its set current.'
  const uncertaintyMa = changeUncertaintyMa(setMa, supply.meter)
  if (uncertaintyMa <= COARSEST_SHARE * setMa) return undefined
  return `Read to ±${significant(uncertaintyMa, 2)} mA, a current of ${significant(setMa, 2)} mA cannot be judged.`
}

export const blinkCurrentStep: Step<BlinkConfig> = {
  run: 'blink.current',
  title: 'Blinker current against ISET',
  obstacle,
  measures({ isetOhms }) {
    const setMa = blinkCurrentMa(isetOhms)
    const spreadMa = setMa * (currentTolerance(isetOhms) + OTHER_SHARE) + STEP_MA
    const limit = { min: significant(setMa - spreadMa, 3), max: significant(setMa + spreadMa, 3) }
    return { 'LED current': { unit: 'mA', limit } }
  },
  async execute({ config, capabilities, play, readCurrent, record, blame }) {
    await play([...driver.RESET_FROM_ANY_STATE, ...driver.ENTER_BYPASS])
    const dark = await readCurrent()
    await play([set('CTRL', 1), wait(2 * MS)])
    const change = changeBetween(dark, await readCurrent(), capabilities)
    await play(driver.RESET_FROM_ANY_STATE)
    const isDark = isNoChange(change, blinkCurrentMa(config.isetOhms) * (1 - currentTolerance(config.isetOhms)))
    const side = isDark ? 'low' : record('LED current', change.milliamps, change.uncertaintyMa)
    if (!side) return
    blame({
      at: ['ISET'],
      next: isDark ? ['LEDOUT', 'CTRL', 'VDD', 'GND', 'TEST1'] : [],
      summary: isDark ? 'The LED takes no current' : `The LED current is too ${side}`,
      causes: [
        'The ISET resistor is wrong, missing or bridged',
        ...(isDark ? ['The LED is open or shorted', 'CTRL or the supply does not reach the chip'] : []),
      ],
      isVague: isDark,
    })
  },
}
