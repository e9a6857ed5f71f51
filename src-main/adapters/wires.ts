import type { Wire } from '@shared/board/wiring'
import { BenchError } from '@shared/errors'
import { set, US, wait, type Op, type Program } from '../pins/program'
import type { SerialAdapterOptions } from './adapter'

/** Puts every output at rest. The pause keeps these edges clear of whatever is played next. */
export function safeLevels(wires: Wire[]): Op[] {
  return [...outputsExcept(wires).map(({ name, safeLevel }) => set(name, safeLevel ?? 0)), wait(10 * US)]
}

export function outputsExcept(wires: Wire[], floating: readonly string[] = []): Wire[] {
  return wires.filter(({ name, role }) => role === 'output' && !floating.includes(name))
}

/** The wires that an adapter drives when it connects. */
export function firstOutputs({ wiring, startsFloating }: SerialAdapterOptions): Wire[] {
  return startsFloating ? [] : outputsExcept(wiring.wires)
}

/** Refuses a program that names a signal the board lacks, or would drive a pin that a chip drives. */
export function requireWired(program: Program, wires: Wire[]): void {
  const roles = new Map(wires.map(({ name, role }) => [name, role]))
  const need = (signal: string, role?: Wire['role']): void => {
    if (!roles.has(signal)) throw new BenchError('unsupported', `This board does not wire ${signal} to the adapter.`)
    if (role && roles.get(signal) !== role)
      throw new BenchError(
        'unsupported',
        `${signal} is not an ${role === 'analog' ? 'analog input' : role} of the adapter.`,
      )
  }
  for (const op of program) {
    if (op.op === 'set') need(op.signal, 'output')
    else if (op.op === 'sample') need(op.signal)
    else if (op.op === 'measure' || op.op === 'watch') need(op.signal, 'analog')
    else if (op.op === 'shift') {
      need(op.clock, 'output')
      need(op.data, 'output')
      if (op.sample) need(op.sample)
    }
  }
}

/** The pins of these wires, with bit n for pin n. */
export function maskOf(wires: Wire[]): number {
  return wires.reduce((mask, { pin }) => mask | (1 << pin.number), 0) >>> 0
}

export function safeMask(wires: Wire[]): number {
  return maskOf(wires.filter(({ safeLevel }) => safeLevel === 1))
}
