import { seededRandom, within } from '@shared/simulation/random'
import { drawnAnalogSide } from '../emulator'
import type { UnoBench } from './rig'

/**
 * Gives the Uno a drawn chip, calibrates it with a meter that is up to 0.2 % out, lets the supply go anywhere that USB
 * allows and the reference drift by 0.1 %, then sweeps a DAC whose gain is off by up to 10 %.
 */
export async function sweepWithDrawnVoltmeter({ uno, bench }: UnoBench, seed: number) {
  const random = seededRandom(seed)
  const dacErrorPercent = within(random, 10)
  const side = Object.assign(uno.analog, drawnAnalogSide(random))
  side.sense = (volts) => volts * (1 + dacErrorPercent / 100)
  await bench.calibrate({
    volts: Number((side.supplyVolts * (1 + within(random, 0.002))).toFixed(3)),
    meterPercent: 0.2,
  })
  side.supplyVolts = 5 + within(random, 0.25)
  side.bandgapVolts *= 1 + within(random, 0.001)
  const sweep = await bench.chip('ccd').sweep()
  return { sweep, dacErrorPercent, missPercent: Math.abs(sweep.gainErrorPercent.value - dacErrorPercent) }
}
