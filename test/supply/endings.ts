// Ends board tests at random moments, in every way that one can end.
import { seededRandom } from '@shared/simulation/random'
import { testOnUno } from '../firmware/rig'
import { poweredBoard, poweredUno } from './rig'

/** What each host does, and the verdict that follows if it comes in time. */
const ENDINGS = {
  'Esc or Ctrl-C': { verdict: 'aborted', act: ({ bench }) => bench.session.allOff() },
  quitting: { verdict: 'aborted', act: ({ bench }) => bench.disconnect() },
  'an unplugged adapter': { verdict: 'error', act: (rig) => rig.unplug() },
  'a dropped supply': { verdict: 'error', act: ({ rigol }) => rigol.dropConnections() },
  'a short': { verdict: 'fail', act: ({ uno }) => uno.board.setFaults(['rail-short']) },
}

/** They raise OE, SEN, CTRL and STDBY, and take little time to emulate. */
const STEPS = ['power.idle', 'led.current', 'led.outputs', 'blink.current', 'ccd.standby'].map((run) => ({ run }))

/** A moment is a count of the commands that the supply and the Uno have been sent. */
export async function tryEndings(runs: number, firstRun = 0) {
  const rig = await poweredUno({ board: poweredBoard() })
  const { uno, rigol, bench, witness } = rig
  const tally = { unsafe: [] as string[], wrongVerdict: [] as string[], endedEarly: 0 }
  let [count, moment, strike] = [0, Infinity, (): void => undefined]
  const tick = () => void (++count === moment && strike())
  const write = uno.write.bind(uno)
  uno.write = (bytes) => [write(bytes), queueMicrotask(tick)]
  rigol.onCommand = tick
  try {
    await rig.connect()
    count = 0
    await testOnUno(rig, STEPS)
    let wholeRun = count
    for (let run = firstRun; run < firstRun + runs; run++) {
      const [name, { verdict, act }] = Object.entries(ENDINGS)[run % Object.keys(ENDINGS).length]
      uno.board.setFaults([])
      if (!bench.rig) await rig.connect()
      let acted: Promise<unknown> | undefined
      ;[count, moment] = [0, 1 + Math.floor(seededRandom(run)() * wholeRun)]
      strike = () => void (acted = (async () => act(rig))().catch(() => undefined))
      // A link that goes before the first step or after the last fails the run as a whole.
      const result = await testOnUno(rig, STEPS).catch((error) => {
        if (error.kind !== 'link') throw error
        return { verdict: 'error' }
      })
      const line = `run ${run}, ${name} at ${moment} of ${wholeRun}: ${result.verdict}`
      moment = Infinity
      // A busy machine adds polls to a run. One that was over before its moment is tried again.
      if (!acted) [wholeRun, run] = [count, run - 1]
      // The board is swapped at the verdict, so this is judged before the ending itself has returned.
      const left = [...(rigol.output.isOn ? ['the rail'] : []), ...rig.raised().map(([pin]) => pin)]
      await acted
      left.push(...witness.highWithoutPower.splice(0))
      if (left.length) tally.unsafe.push(`${line}; ${left.join()}`)
      if (result.verdict === verdict) tally.endedEarly++
      else if (result.verdict !== 'pass') tally.wrongVerdict.push(line)
      uno.frames.length = uno.violations.length = rigol.heard.length = 0
    }
  } finally {
    await rig.stop()
  }
  return tally
}
