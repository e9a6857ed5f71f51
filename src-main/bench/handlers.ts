import type { ApiPart } from '@shared/api/method'
import type { benchMethods, BenchTopics } from '@shared/bench/api'
import type { Bench } from './bench'

export function benchPart(bench: Bench): ApiPart<typeof benchMethods, BenchTopics> {
  return {
    handlers: {
      'bench.connect': (target) => bench.connect(target),
      'bench.disconnect': () => bench.disconnect(),
      'bench.allOff': () => bench.session.allOff(),
      'bench.calibrate': (reading) => bench.calibrate(reading),
      'bench.setFaults': ({ faults }) => bench.setFaults(faults),
    },
    topics: {
      bench: () => bench.state(),
      board: () => bench.board,
    },
  }
}
