import type { Board } from '@shared/board/schema'
import { wiringOf, type Wire } from '@shared/board/wiring'
import { isAborted } from '@shared/errors'
import type { TimeBase } from '@shared/signals/trace'
import type { Adapter } from '../adapters/adapter'
import { requireWired, safeLevels } from '../adapters/wires'
import { requirePlayable, type Meter } from '../pins/capabilities'
import { MS, type Program, type ProgramResult } from '../pins/program'
import { TraceRecorder } from '../pins/recorder'
import { SimulatedAdapter, type SimulatedAdapterOptions } from '../simulation'
import type { SimulatedBoard } from '../simulation/board'
import type { PowerSource } from '../supply/power'
import { SimulatedSupply } from '../supply/simulated'
import { CommandedTrace } from './commanded-trace'

const RECENT_EDGES = 1_000_000

export interface RigOptions extends Pick<
  SimulatedAdapterOptions,
  'paced' | 'seed' | 'draw' | 'capabilities' | 'faults' | 'observer' | 'startsUnpowered'
> {
  /** How many edges the trace keeps. */
  maxEdges?: number
}

/** An adapter with what the bench keeps beside it: the chip models and a trace of the pins. */
export interface Rig {
  readonly adapter: Adapter
  readonly simulated: boolean
  readonly wires: Wire[]
  run(program: Program, abort?: AbortSignal): Promise<ProgramResult>
  /** The simulated board itself or, on hardware, a fault-free copy that hears the same programs. */
  models(): SimulatedBoard
  recorder(): TraceRecorder
}

export interface SimulatedRig extends Rig {
  /** A supply that feeds this board. */
  supply(meter?: Meter): PowerSource
}

function recorderFor(wires: Wire[], timeBase: TimeBase, maxEdges = RECENT_EDGES): TraceRecorder {
  const signals = wires.map(({ name, role, safeLevel, thresholdVolts }) => {
    const isFollowed = timeBase === 'simulated' && (role === 'input' || thresholdVolts !== undefined)
    return {
      name,
      source: role === 'output' ? ('commanded' as const) : ('sampled' as const),
      initial: safeLevel ?? (isFollowed ? (0 as const) : null),
    }
  })
  return new TraceRecorder(signals, timeBase, maxEdges)
}

function modelsOf(simulator: SimulatedAdapter): SimulatedBoard {
  simulator.catchUp()
  return simulator.board
}

export function simulatedRig(board: Board, options: RigOptions): SimulatedRig {
  const { wires } = wiringOf(board)
  const recorder = recorderFor(wires, 'simulated', options.maxEdges)
  const adapter = new SimulatedAdapter(board, {
    ...options,
    onEdge: (wire, level, timeNs) => recorder.add(wire, level, timeNs),
  })
  return {
    adapter,
    simulated: true,
    wires,
    run: (program, abort) => adapter.run(program, abort),
    models: () => modelsOf(adapter),
    supply(meter) {
      const supply = new SimulatedSupply(() => modelsOf(adapter), adapter.draw, meter)
      return { supply, reopen: async () => supply }
    },
    recorder() {
      recorder.endNs = modelsOf(adapter).nowNs
      return recorder
    },
  }
}

export function hardwareRig(board: Board, adapter: Adapter, { paced, maxEdges }: RigOptions): Rig {
  const { wires } = wiringOf(board)
  const recorder = recorderFor(wires, 'nominal', maxEdges)
  const trace = new CommandedTrace(wires, recorder)
  const mirror = new SimulatedAdapter(board, { paced })
  const openedMs = performance.now()
  return {
    adapter,
    simulated: false,
    wires,
    async run(program, abort) {
      requirePlayable(program, adapter.capabilities)
      requireWired(program, wires)
      const sentNs = Math.round((performance.now() - openedMs) * MS)
      const playing = adapter.run(program, abort)
      // The hardware's outcome is the one that counts; the mirror can only be aborted along with it.
      mirror.run(program, abort).catch(() => undefined)
      try {
        const result = await playing
        trace.record(program, result, sentNs)
        return result
      } catch (error) {
        if (isAborted(error)) trace.record(safeLevels(wires), { bits: [], volts: [], edges: [] }, sentNs)
        else await mirror.close()
        throw error
      }
    },
    models: () => modelsOf(mirror),
    recorder: () => recorder,
  }
}
