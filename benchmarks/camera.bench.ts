import type { StepResult } from '@shared/board-test/run'
import { demoBoard } from '../src-main/board/files'
import { MISHAPS } from '../src-main/camera/simulated/conditions'
import { median } from '../src-main/camera/vision/image'
import { generatePlan } from '../src-main/plans/plan'
import { sceneOf, testedByCamera, tryScenes } from '../test/camera-trials'
import { none, share, type Figure } from './figure'

/** No threshold was chosen on these seeds. */
const [FIRST_STAND, STANDS, BOARDS_A_STAND] = [100, 25, 40]
const MISHAPS_A_STAND = 4

/** A good chip may be too near a datasheet limit to be passed. Its step has then taken its whole time all the same. */
function isFinished({ outcome, measurements }: StepResult): boolean {
  return outcome === 'pass' || (outcome === 'incomplete' && measurements.some((each) => each.outcome === 'marginal'))
}

export async function tryStand(index: number) {
  const standSeed = FIRST_STAND + index
  const { teaching, ...tally } = await tryScenes(demoBoard(), standSeed, BOARDS_A_STAND)
  const { board } = teaching
  const steps = generatePlan(board).steps.map(({ run }) => run)
  const whole = await testedByCamera(board, { steps, scene: { standSeed, boardSeed: 9000 + index } })
  const misjudged: string[] = []
  for (let count = 0; count < MISHAPS_A_STAND; count++) {
    const boardSeed = 10_000 + MISHAPS_A_STAND * index + count
    const { fault, scene } = sceneOf(board, standSeed, boardSeed)
    const mishap = MISHAPS[boardSeed % MISHAPS.length]
    const { verdict } = await testedByCamera(board, { faults: fault && [fault.name], scene: { ...scene, mishap } })
    if (verdict === (fault ? 'pass' : 'fail')) misjudged.push(`${mishap}, board ${boardSeed}: ${verdict}`)
  }
  const unfinished = whole.steps.find((step) => !isFinished(step))
  return {
    ...tally,
    misjudged,
    unfinished: unfinished ? [`stand ${standSeed}: ${unfinished.run} ended as ${unfinished.outcome}`] : [],
    // A plan that was cut short is quick, so its time must not count in favour of the target.
    planSeconds: [unfinished ? Infinity : whole.seconds],
    teachSeconds: [teaching.seconds],
  }
}

export function figuresOf(stands: Awaited<ReturnType<typeof tryStand>>[]): Figure[] {
  const all = (name: keyof (typeof stands)[number]) => stands.flatMap((stand) => stand[name])
  const scenes = stands.length * BOARDS_A_STAND
  const longest = (name: string, seconds: number[], max: number): Figure => ({
    name,
    value: Math.max(...seconds),
    unit: 's',
    target: { max },
    detail: `the longest of ${seconds.length}; the median is ${median(seconds).toFixed(1)} s`,
  })
  return [
    none('Faulty boards passed', all('passedFaulty'), scenes / 2),
    none('Good boards failed', all('failedGood'), scenes / 2),
    {
      name: 'Scenes that needed the operator',
      value: share(all('neededOperator').length, scenes),
      unit: '%',
      target: { max: 1.9 },
      detail: all('neededOperator').slice(0, 3).join(' | '),
    },
    {
      name: 'Faults placed exactly',
      value: 100 - share(all('misplaced').length, scenes / 2),
      unit: '%',
      target: { min: 99 },
      detail: all('misplaced').slice(0, 3).join(' | '),
    },
    none('Wrong verdicts with a mishap', all('misjudged'), stands.length * MISHAPS_A_STAND),
    none('Good boards on which the demo plan failed or was cut short', all('unfinished'), stands.length),
    longest('The demo plan', all('planSeconds'), 5),
    longest('Teaching', all('teachSeconds'), 60),
  ]
}

export async function measure(): Promise<Figure[]> {
  const stands = []
  while (stands.length < STANDS) stands.push(await tryStand(stands.length))
  return figuresOf(stands)
}
