import { wiringOf } from '@shared/board/wiring'
import { openPinbench } from '../../src-main/adapters/pinbench'
import { EmulatedUno, emulatedPort, RunningUno, startUnoOnPty } from '../emulator'
import { PINBENCH_HEX, PRO_MINI, recordEdges, RELEASED_HEX } from '../firmware/rig'
import { has } from '../needs'
import { IS_FULL_RUN } from '../samples'
import { adapterContract } from './contract'

const IMAGES = {
  'the Pinbench firmware': { hex: PINBENCH_HEX },
  ...(IS_FULL_RUN && { 'firmware 1.0.0': { hex: RELEASED_HEX }, 'the 8 MHz firmware': PRO_MINI }),
}

for (const [name, image] of Object.entries(IMAGES))
  adapterContract(name, {
    header: 'uno',
    isLowVoltage: image === PRO_MINI,
    async connect(board, onLost) {
      const uno = new EmulatedUno({ ...image, board })
      const running = new RunningUno(uno)
      const edges = recordEdges(uno)
      return {
        adapter: await openPinbench({ port: 'emulated', wiring: wiringOf(board), onLost }, emulatedPort(running)),
        seen: () => ({ ...uno.state(), edges }),
        setFaults: (faults) => uno.board.setFaults(faults),
        cut: () => (uno.bridge.corrupt = () => null),
        stop: () => running.stop(),
      }
    },
  })

if (IS_FULL_RUN && has('socat'))
  adapterContract('the Pinbench firmware, through serialport', {
    header: 'uno',
    seesEdges: false,
    async connect(board, onLost) {
      const uno = await startUnoOnPty({ hex: PINBENCH_HEX, board })
      const adapter = await openPinbench({ port: uno.port, wiring: wiringOf(board), onLost })
      return { adapter, seen: uno.state, setFaults: uno.setFaults, cut: uno.cut, stop: uno.stop }
    },
  })
