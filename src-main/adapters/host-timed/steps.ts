import type { Wire } from '@shared/board/wiring'
import { BenchError } from '@shared/errors'
import type { Level } from '@shared/signals/trace'
import { playOp, type Pins } from '../../pins/play'
import type { Program } from '../../pins/program'

export type Step =
  | { step: 'set'; wire: Wire; level: Level }
  | { step: 'wait'; ns: number }
  | { step: 'sample'; wire: Wire }
  | { step: 'measure'; wire: Wire; count: number }

/** A program as single edges, waits and readings. It must have passed `requirePlayable` and `requireWired`. */
export function stepsOf(program: Program, wires: Wire[]): Step[] {
  const steps: Step[] = []
  const pins: Pins = {
    indexOf: (signal) => wires.findIndex(({ name }) => name === signal),
    set: (signal, level) => steps.push({ step: 'set', wire: wires[signal], level }),
    wait: (ns) => steps.push({ step: 'wait', ns }),
    sample(signal) {
      const wire = wires[signal]
      if (wire.role === 'output')
        throw new BenchError('unsupported', `This adapter cannot read back ${wire.name}, which it drives.`)
      steps.push({ step: 'sample', wire })
    },
    measure: (signal, count) => steps.push({ step: 'measure', wire: wires[signal], count }),
    watch() {
      throw new BenchError('unsupported', 'This adapter cannot time edges.')
    },
  }
  for (const op of program) playOp(op, pins)
  return steps
}
