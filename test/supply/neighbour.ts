// Another user of a fake Rigol, whose 3.3 V board is live on channel 2.
import { once } from 'node:events'
import { connect } from 'node:net'
import { createInterface } from 'node:readline'
import type { FakeRigol } from './fake-rigol'

/** Its program selects its channel and reads it, over a connection of its own, until the supply stops. */
export async function startNeighbour(rigol: FakeRigol) {
  const socket = connect({ host: '127.0.0.1', port: rigol.port, noDelay: true }).on('error', () => undefined)
  const answers = createInterface(socket).on('error', () => undefined)
  socket.write(':INST:NSEL 2\n:SOUR:VOLT 3.3\n:SOUR:CURR 0.2\n:OUTP ON\n*OPC?\n')
  await once(answers, 'line')

  const output = rigol.outputs[1]
  const settings = () => JSON.stringify([output.isOn, output.volts, output.amps, output.ocp, output.ovp])
  const asLeft = settings()
  const neighbour = { voltsRead: new Set<number>(), changes: [] as string[] }
  answers.on('line', (line) => neighbour.voltsRead.add(Number(line)))
  const reading = setInterval(() => socket.write(':INST:NSEL 2\n:MEAS:VOLT?\n'), 50)
  // The worst timing: its selection also falls between any two of our commands.
  rigol.afterEach = (line) => {
    if (settings() !== asLeft || rigol.selected !== 1) neighbour.changes.push(line)
    rigol.selected = 1
  }
  socket.on('close', () => clearInterval(reading))
  return neighbour
}
