// The adapter firmware's figures. All but the simulator's are in emulated time: the committed image in avr8js, behind a
// 1 Mbaud line and 1 ms of USB latency each way, driven by the bench's own code, whose work takes no emulated time.
// The USB bridge is ideal unless a figure names one.
import { formatDuration } from '@shared/values/format'
import { runPlan } from '../src-main/board-test/runner'
import { minimumDurationNs } from '../src-main/pins/program'
import { simulatedOperator } from '../src-main/plans/operator'
import { generatePlan } from '../src-main/plans/plan'
import type { UnoBench } from '../test/firmware/rig'
import type { Figure } from './figure'
import { REAL_BRIDGES, using } from './firmware/emulated'
import { ledFigures } from './firmware/leds'
import { cbusFigure, pulseFigure, trainingFigures } from './firmware/timing'

/** A step is automatic if it asks the operator nothing. */
async function planFigure({ uno, bench }: UnoBench): Promise<Figure> {
  const { board, session } = bench
  const total = { tookNs: 0, demandedNs: 0 }
  const step = { startNs: 0, demandedNs: 0 }
  const { run } = session.rig
  session.rig.run = (program, abort) => {
    step.demandedNs += minimumDurationNs(program)
    return run(program, abort)
  }
  const startStep = () => void Object.assign(step, { startNs: uno.nowNs, demandedNs: 0 })
  const { verdict } = await runPlan(session, generatePlan(board), {
    operator: simulatedOperator(board, () => uno.board),
    onStart: startStep,
    onStep({ measurements }) {
      if (measurements.every(({ source }) => source !== 'observed')) {
        total.tookNs += uno.nowNs - step.startNs
        total.demandedNs += step.demandedNs
      }
      startStep()
    },
  })
  if (verdict !== 'pass') throw new Error(`the demo plan's verdict on a good board was ${verdict}`)
  return {
    name: "The demo plan's automatic steps, against the waits in their programs",
    value: total.tookNs / total.demandedNs,
    unit: 'times',
    target: { max: 1.25 },
    detail: `${formatDuration(total.tookNs)} against ${formatDuration(total.demandedNs)}`,
  }
}

async function bridgedPlanFigures(): Promise<Figure[]> {
  const figures: Figure[] = []
  for (const [bridge, title] of REAL_BRIDGES) {
    const figure = await using({ bridge }, planFigure)
    figures.push({ ...figure, name: `The same, through ${title}`, target: undefined })
  }
  return figures
}

/** With the lowest reference, so that the top of the DAC is read in the slower way. */
function calibratedPlanFigure(): Promise<Figure> {
  return using({ analog: { bandgapVolts: 1 } }, async (rig) => {
    await rig.bench.calibrate({ volts: 5, meterPercent: 0.2 })
    return { ...(await planFigure(rig)), name: 'The same, calibrated' }
  })
}

export async function measure(): Promise<Figure[]> {
  return [
    ...(await ledFigures()),
    await using({}, pulseFigure),
    ...(await using({}, trainingFigures)),
    await using({}, cbusFigure),
    await using({}, planFigure),
    await calibratedPlanFigure(),
    ...(await bridgedPlanFigures()),
  ]
}
