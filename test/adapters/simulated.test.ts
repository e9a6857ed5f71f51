import { SimulatedAdapter } from '../../src-main/simulation'
import { adapterContract } from './contract'
import { watchBoard } from './watched-board'

adapterContract('the simulated board', {
  header: 'uno',
  linked: false,
  seesFloating: false,
  async connect(board) {
    const { options, seen } = watchBoard(board)
    const adapter = new SimulatedAdapter(board, { ...options, paced: true })
    return {
      adapter,
      seen() {
        adapter.board.model('blink')
        return seen(adapter.board)
      },
      setFaults: (faults) => adapter.board.setFaults(faults),
      stop: () => undefined,
    }
  },
})
