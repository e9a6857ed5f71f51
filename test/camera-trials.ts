// Boards under the simulated camera, for the tests and the benchmark. All of it runs on this thread, in simulated time.
import type { Board } from '@shared/board/schema'
import { findingsOf } from '@shared/board-test/run'
import { singleFaults } from '@shared/simulation/faults'
import { seededRandom } from '@shared/simulation/random'
import { simulatedRig } from '../src-main/bench/rig'
import { Session } from '../src-main/bench/session'
import { runPlan } from '../src-main/board-test/runner'
import { cameraOperator } from '../src-main/camera/judging/operator'
import { teachBoard } from '../src-main/camera/judging/teach'
import { simulatedCamera } from '../src-main/camera/simulated'
import type { SceneOptions } from '../src-main/camera/simulated/scene'
import { Vision } from '../src-main/camera/vision/vision'
import { displaysOf } from '../src-main/chips/displays'
import { generatePlan } from '../src-main/plans/plan'

export const NEVER = new AbortController().signal
export const BY_SIGHT = ['led.outputs', 'lcd.segments']

export const cpuMs = (): number => Object.values(process.cpuUsage()).reduce((sum, us) => sum + us) / 1000

/** `seconds` is the board's own time and the processor's time on frames, as if none of the two overlapped. */
export function eyesOn(session: Session, scene: SceneOptions = {}) {
  const [vision, camera] = [new Vision(), simulatedCamera(session, scene)]
  let spentMs = 0
  async function see(name, ...inputs) {
    const startMs = cpuMs()
    const output = vision[name](...inputs)
    spentMs += cpuMs() - startMs
    return output
  }
  return { camera, see, closed: NEVER, seconds: () => (camera.nowMs() + spentMs) / 1000 }
}

export function sessionOf(board: Board, faults: string[] = [], seed?: number): Session {
  return new Session(board, simulatedRig(board, { faults, seed, maxEdges: 1000 }))
}

export async function taught(board: Board, scene: SceneOptions = {}, faults: string[] = []) {
  const session = sessionOf(board, faults)
  const eyes = eyesOn(session, scene)
  return { ...(await teachBoard(session, eyes)), seconds: eyes.seconds() }
}

/** By default with the steps that need sight alone, so that no other step finds the fault for the camera. */
export async function testedByCamera(
  board: Board,
  { faults = [], scene = {}, steps = BY_SIGHT, person = async () => null, alter = (camera) => camera } = {},
) {
  const session = sessionOf(board, faults, scene.boardSeed)
  const plan = { ...generatePlan(board), stopOnFail: false, steps: steps.map((run) => ({ run })) }
  const asked = []
  const eyes = eyesOn(session, scene)
  const operator = cameraOperator({
    session,
    plan,
    eyes: { ...eyes, camera: alter(eyes.camera) },
    person: (prompt, ...rest) => (asked.push(prompt), person(prompt, ...rest)),
    random: seededRandom(scene.boardSeed ?? 0),
  })
  const run = await runPlan(session, plan, { operator })
  return {
    ...run,
    asked,
    seconds: eyes.seconds(),
    findings: findingsOf(run),
    places: findingsOf(run).map(({ place }) => place),
  }
}

/** Each kind of fault that sight is meant to find, with all its cases and the place of each. */
function faultsBySight(board: Board): { name: string; place: string }[][] {
  const [leds, segments] = displaysOf(board).map(({ places }) => places)
  const singles = singleFaults(board).map(({ name }) => name)
  const ofKind = (pattern: RegExp) =>
    singles.flatMap(
      (name) =>
        pattern
          .exec(name)
          ?.slice(1)
          .map((place) => ({ name, place })) ?? [],
    )
  return [
    ofKind(/^led-open:(\d+\.\d)$/),
    ofKind(/^led-short:(.*)/),
    ofKind(/^led-bridge:(\d+\.\d,\d+\.\d)$/),
    leds.map((place) => ({ name: `led-stuck-low:${place}`, place })),
    leds.map((place) => ({ name: `led-dim:${place}`, place })),
    ofKind(/^lcd-open:(S\d+)$/),
    ofKind(/^lcd-bridge:(S\d+,S\d+)$/),
    [...new Set(segments.map((id) => id.split('/')[0]))].map((place) => ({ name: `lcd-stuck-low:${place}`, place })),
    segments.map((id) => ({ name: `lcd-faint:${id}`, place: id.split('/')[0] })),
  ]
}

/** A board with an even seed is good. The others take the kinds of fault in turn. */
export function sceneOf(board: Board, standSeed: number, boardSeed: number) {
  const kinds = boardSeed % 2 ? faultsBySight(board) : [[]]
  const cases = kinds[(boardSeed >> 1) % kinds.length]
  return { fault: cases[Math.floor(seededRandom(boardSeed)() * cases.length)], scene: { standSeed, boardSeed } }
}

/** Teaches a stand once, and then tests boards under it. */
export async function tryScenes(board: Board, standSeed: number, count: number) {
  const teaching = await taught(board, { standSeed })
  const tally = { passedFaulty: [], failedGood: [], neededOperator: [], misplaced: [] }
  for (let boardSeed = standSeed * count; boardSeed < (standSeed + 1) * count; boardSeed++) {
    const { fault, scene } = sceneOf(board, standSeed, boardSeed)
    const run = await testedByCamera(teaching.board, { faults: fault && [fault.name], scene })
    const { verdict, asked, places, findings } = run
    const name = `stand ${standSeed}, board ${boardSeed}, ${fault?.name ?? 'good'}`
    const outcome = `${name}: ${findings.map(({ summary }) => summary).join('; ') || verdict}`
    if (asked.length) tally.neededOperator.push(`${name}: ${asked[0].doubt.why}`)
    if (!fault && verdict !== 'pass' && verdict !== 'incomplete') tally.failedGood.push(outcome)
    if (fault && verdict === 'pass') tally.passedFaulty.push(name)
    if (fault && places.join(' ') !== fault.place) tally.misplaced.push(outcome)
  }
  return { teaching, ...tally }
}
