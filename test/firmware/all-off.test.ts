// All outputs off through the real adapter and the firmware, on the emulated Uno.
import { expect, it, onTestFinished } from 'vitest'
import { runPlan } from '../../src-main/board-test/runner'
import { litChips, lightAll } from '../lit'
import { benchOnUno } from './rig'

const PLAN = { version: 1, name: 'LEDs', stopOnFail: false, steps: [{ run: 'wiring' }, { run: 'led.outputs' }] }
const YES = { yes: true, wrong: [] }

async function litUno() {
  const rig = await benchOnUno()
  onTestFinished(rig.stop)
  await lightAll(rig.bench)
  expect(litChips(rig.uno.board)).toEqual(['led', 'lcd', 'blink', 'ccd'])
  return rig
}

it('darkens every chip during a run, within the datasheets', async () => {
  const { bench, uno } = await litUno()
  let off
  const { verdict } = await runPlan(bench.session, PLAN, {
    operator: async () => ((off = bench.session.allOff()), YES),
  })
  expect([verdict, (await off).isOff, litChips(uno.board), uno.violations]).toEqual(['aborted', true, [], []])
})

it('darkens what stuck lines allow, and names the rest', async () => {
  const { bench, uno } = await litUno()
  uno.board.setFaults(['stuck-low:OE', 'stuck-high:CTRL', 'stuck-low:CLB'])
  const { chips } = await bench.session.allOff()
  expect([chips.map(({ state }) => state), litChips(uno.board)]).toEqual([
    ['sent', 'doubtful', 'on', 'off'],
    ['lcd', 'blink'],
  ])
})

it('claims nothing once the cable is pulled, and darkens the board when it is back', async () => {
  const { bench, uno, running } = await litUno()
  let off
  const pulling = async () => {
    // Opening the Uno's port anew ends the bench's.
    running.open().destroy()
    off = bench.session.allOff().catch(({ kind }) => kind)
    return YES
  }
  const { verdict } = await runPlan(bench.session, PLAN, { operator: pulling })
  expect([verdict, await off, bench.state().connection.status]).toEqual(['error', 'link', 'lost'])
  expect(bench.state().leftOn).toContain('The outputs may still be on.')
  expect(litChips(uno.board)).toEqual(expect.arrayContaining(['lcd', 'ccd']))

  await bench.connect(bench.state().connection.target)
  expect([(await bench.session.allOff()).isOff, litChips(uno.board), bench.state().leftOn]).toEqual([true, [], null])
})
