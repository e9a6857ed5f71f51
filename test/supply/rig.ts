// The real bench between an emulated Uno and a fake Rigol, with a witness to any pin that is HIGH without power.
import type { Board } from '@shared/board/schema'
import { openSerialAdapter, type SerialAdapterKind } from '../../src-main/adapters/serial'
import { Bench } from '../../src-main/bench/bench'
import { loadBoard } from '../../src-main/board/files'
import { resourcePath } from '../../src-main/files/paths'
import { openSupply } from '../../src-main/supply'
import { EmulatedUno, emulatedPort, RunningUno, type UnoOptions } from '../emulator'
import { PINBENCH_HEX } from '../firmware/rig'
import { startFakeRigol } from './fake-rigol'

export const poweredBoard = (): Board => loadBoard(resourcePath('boards', 'powered.yaml'))

/** Without the chips whose tests take seconds to emulate. */
export const quickBoard = (): Board => ({ ...poweredBoard(), blink: undefined, ccd: undefined })

export async function poweredUno(
  options: UnoOptions & { adapter?: SerialAdapterKind; lagMs?: number; fitted?: Board } = {},
) {
  const { board = quickBoard(), adapter = 'pinbench', lagMs = 0 } = options
  const uno = new EmulatedUno({ hex: PINBENCH_HEX, ...options, board: options.fitted ?? board })
  const running = new RunningUno(uno)
  const rigol = await startFakeRigol(uno.board)
  const raised = () => Object.entries(uno.state().pins).filter(([, pin]) => pin === 1 || pin === 'pulled-up')

  const witness = { highWithoutPower: [] as string[], drives: 0 }
  const drive = uno.board.drive.bind(uno.board)
  uno.board.drive = (wire, level) => {
    witness.drives++
    if (level && !rigol.output.isOn) witness.highWithoutPower.push(uno.board.wires[wire].name)
    drive(wire, level)
  }
  rigol.output.onSwitch = () => witness.highWithoutPower.push(...raised().map(([name]) => name))

  let pullPlug = (): void => undefined
  const bench = new Bench(board, {
    supplyFor: () => rigol.address,
    openSupply: (address) => openSupply(address, { lagMs }),
    openAdapter: (kind, port) =>
      openSerialAdapter(kind, port, (request) => {
        pullPlug = request.onGone
        return emulatedPort(running)(request)
      }),
  })
  return {
    uno,
    rigol,
    bench,
    witness,
    raised,
    connect: () => bench.connect({ adapter, port: 'emulated' }),
    /** The Uno keeps its own power, and so its pins. */
    loseLink: () => pullPlug(),
    /** The Uno loses its power with its USB cable. */
    unplug() {
      uno.reset('power')
      pullPlug()
    },
    async stop() {
      await bench.close()
      running.stop()
      await rigol.stop()
    },
  }
}
