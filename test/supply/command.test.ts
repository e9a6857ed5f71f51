// The command line, as a process of its own, with a supply.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { expect, it, onTestFinished } from 'vitest'
import { findingsOf } from '@shared/board-test/run'
import { resourcePath } from '../../src-main/files/paths'
import { onPty } from '../adapters/pty'
import { cliInScratch } from '../cli'
import { EmulatedUno, RunningUno } from '../emulator'
import { PINBENCH_HEX } from '../firmware/rig'
import { CLI, has } from '../needs'
import { inFullRun, IS_FULL_RUN } from '../samples'
import { startFakeRigol } from './fake-rigol'
import { startNeighbour } from './neighbour'
import { steadyLoad } from './output'
import { poweredBoard } from './rig'

const BOARD = ['--board', resourcePath('boards', 'powered.yaml')]
const { pinbench, folder, options } = cliInScratch()

it.each([
  ['led walk --supply sim', [], 'has none. Add'],
  ['led walk --supply sim --adapter pinbench --port nowhere', BOARD, 'cannot feed a real board'],
  ['led walk --supply dp832', BOARD, 'A supply is rigol://HOST:PORT'],
])('refuses %s', async (line, more, message) => {
  expect(await pinbench(line, ...more)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
})

async function holding() {
  const load = steadyLoad(70)
  const rigol = await startFakeRigol(load)
  onTestFinished(rigol.stop)
  const child = spawn(process.execPath, [CLI, 'blink', 'bypass', ...BOARD, '--supply', rigol.address], options)
  let said = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (more) => (said += more))
  const ended = once(child, 'close').then(([status]) => ({ status, said, isOn: rigol.output.isOn }))
  while (!said.includes('Holding') && child.exitCode === null) await Promise.race([once(child.stderr, 'data'), ended])
  expect(rigol.output.isOn).toBe(true)
  return { load, rigol, child, ended }
}

it.skipIf(process.platform === 'win32')('switches off at Ctrl-C', async () => {
  const { child, ended } = await holding()
  child.kill('SIGINT')
  expect(await ended).toMatchObject({ status: 0, isOn: false })
})

function planOf(...steps) {
  const path = join(folder, 'plan.yaml')
  writeFileSync(path, JSON.stringify({ version: 1, name: 'Currents', steps: steps.map((run) => ({ run })) }))
  return path
}

it.skipIf(process.platform === 'win32').each([...inFullRun('SIGTERM'), 'SIGQUIT'])(
  'stops a test at %s, and switches off',
  async (signal) => {
    const rigol = await startFakeRigol(steadyLoad(70))
    onTestFinished(rigol.stop)
    const args = ['run', planOf('power.idle'), '--serial', signal, '--json', ...BOARD, '--supply', rigol.address]
    const child = spawn(process.execPath, [CLI, ...args], options)
    rigol.onCommand = (line) => line === ':MEAS:CURR? CH1' && child.kill(signal)
    const [printed] = await Promise.all([text(child.stdout), once(child, 'close')])
    expect([rigol.output.startedAt.length, rigol.output.isOn]).toEqual([1, false])
    expect(JSON.parse(printed).verdict).toBe('aborted')
  },
)

it.runIf(IS_FULL_RUN && has('socat'))(
  'passes a good board on the Uno and fails a bad one, while a neighbour uses channel 2',
  async () => {
    const uno = new EmulatedUno({ hex: PINBENCH_HEX, board: poweredBoard() })
    const running = new RunningUno(uno)
    const line = running.open()
    const device = { send() {}, receive: (bytes) => line.write(bytes) }
    const pty = await onPty(device)
    line.on('data', device.send)
    const rigol = await startFakeRigol(uno.board)
    onTestFinished(() => Promise.all([pty.stop().then(() => running.stop()), rigol.stop()]))
    const neighbour = await startNeighbour(rigol)
    const run = (serial) =>
      pinbench(
        `run --serial ${serial} --json --adapter pinbench --supply ${rigol.address}`,
        ...[planOf('power.idle', 'led.detect', 'blink.current'), '--port', pty.port, ...BOARD],
      )

    const good = await run('GOOD')
    expect([good.status, good.json()], good.stderr).toMatchObject([0, { verdict: 'pass', simulated: false }])
    uno.board.setFaults(['led-open:2.5'])
    const bad = await run('BAD')
    expect([bad.status, findingsOf(bad.json())], bad.stderr).toMatchObject([1, [{ place: '2.5' }]])
    expect([rigol.output.startedAt.length, rigol.output.isOn]).toEqual([2, false])
    expect([neighbour.changes, [...neighbour.voltsRead]]).toEqual([[], [3.3]])
  },
)

it('ends a held command at a short', async () => {
  const { load, ended } = await holding()
  load.milliamps = Infinity
  expect(await ended).toMatchObject({ status: 1, isOn: false, said: expect.stringContaining('rail shorted') })
})

it('says so when the supply has gone with its output on', async () => {
  const { rigol, ended } = await holding()
  rigol.onCommand = rigol.dropConnections
  expect(await ended).toMatchObject({ status: 3, said: expect.stringContaining('THE SUPPLY MAY STILL BE ON') })
})
