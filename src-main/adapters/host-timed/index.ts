import type { HeaderPin } from '@shared/board/headers'
import type { Wire } from '@shared/board/wiring'
import { abortedError } from '@shared/errors'
import type { Level } from '@shared/signals/trace'
import { requirePlayable, hostTimedCapabilities, type Capabilities } from '../../pins/capabilities'
import { MS, US, type Program, type ProgramResult } from '../../pins/program'
import { Turns } from '../../threads/turns'
import type { Adapter, SerialAdapterOptions } from '../adapter'
import type { Link } from '../link'
import { firstOutputs, maskOf, outputsExcept, requireWired, safeLevels, safeMask } from '../wires'
import { CheckedConverter, type RemoteConverter } from './converter'
import { stepsOf, type Step } from './steps'

/** Either device takes longer than this over one command, even when USB hands it many at once. */
const COMMAND_NS = 10 * US

/** A device that does one thing to its pins at a time, in the order asked. A call may resolve before it has done so. */
export interface RemotePins extends RemoteConverter {
  readonly description: string
  /** Drives these wires, at their safe levels, and lets every other pin float. */
  setOutputs(outputs: Wire[]): Promise<void>
  /** Bit n of `levels` is pin n. Only `changed` differs from the last write. */
  write(levels: number, changed: HeaderPin): Promise<void>
  /** `found` is called before the next `confirm` resolves. */
  readLevel(pin: HeaderPin, found: (level: Level) => void): Promise<void>
  /** Resolves once the device has said that all of the above is done. */
  confirm(): Promise<void>
  ping(): void
}

const isAnalog = (step: Step): boolean => step.step !== 'wait' && step.wire.role === 'analog'

/** Plays programs edge by edge on a device with no clock of its own, so it can keep minimum times only. */
export class HostTimedAdapter implements Adapter {
  readonly description: string
  readonly capabilities: Capabilities
  private readonly wires: Wire[]
  private readonly converter: CheckedConverter
  private levels: number
  private outputs: number
  /** How much time must pass before the next edge or reading. */
  private owedNs = 0
  private readonly turns = new Turns()
  /** One for each program that has not ended, oldest first. */
  private readonly stops: AbortController[] = []

  /** The outputs must already be at their safe levels. */
  constructor(
    private readonly link: Link,
    private readonly pins: RemotePins,
    options: SerialAdapterOptions,
  ) {
    const { wiring, onLost } = options
    this.description = pins.description
    this.capabilities = hostTimedCapabilities(wiring.logicVolts)
    this.wires = wiring.wires
    this.converter = new CheckedConverter(pins)
    this.levels = safeMask(firstOutputs(options))
    this.outputs = maskOf(firstOutputs(options))
    link.keepAlive(() => pins.ping(), onLost)
  }

  async run(program: Program, abort?: AbortSignal): Promise<ProgramResult> {
    requirePlayable(program, this.capabilities)
    requireWired(program, this.wires)
    const steps = stepsOf(program, this.wires)
    const stop = new AbortController()
    const stopFromHere = (): void => this.stops.slice(this.stops.indexOf(stop)).forEach((later) => later.abort())
    this.stops.push(stop)
    if (abort?.aborted) stopFromHere()
    abort?.addEventListener('abort', stopFromHere)
    return this.turns
      .take(() => this.playOrMakeSafe(steps, stop.signal))
      .finally(() => {
        abort?.removeEventListener('abort', stopFromHere)
        this.stops.shift()
      })
  }

  async setFloating(signals: readonly string[]): Promise<void> {
    const outputs = outputsExcept(this.wires, signals)
    return this.turns.take(async () => {
      await this.play(stepsOf(safeLevels(this.wires), this.wires))
      this.outputs = maskOf(outputs)
      this.levels = safeMask(outputs)
      await this.pins.setOutputs(outputs)
    })
  }

  /** Neither device can act by itself. */
  async setGuard(): Promise<void> {}

  close(): Promise<void> {
    return this.link.close()
  }

  private async playOrMakeSafe(steps: Step[], stop: AbortSignal): Promise<ProgramResult> {
    try {
      const result = await this.play(steps, stop)
      if (this.converter.failure && steps.some(isAnalog)) throw this.converter.failure
      return result
    } catch (error) {
      this.owedNs = 0
      await this.play(stepsOf(safeLevels(this.wires), this.wires))
      throw error
    }
  }

  private async play(steps: Step[], stop?: AbortSignal): Promise<ProgramResult> {
    const result: ProgramResult = { bits: [], volts: [], edges: [] }
    for (const step of steps) {
      if (step.step === 'wait') this.owedNs += step.ns
      else if (step.step !== 'set' || this.moves(step.wire, step.level)) {
        await this.payWait(stop)
        await this.act(step, result, stop)
      }
    }
    await this.payWait(stop)
    await this.pins.confirm()
    if (stop?.aborted) throw abortedError()
    return result
  }

  /** Writing HIGH to a pin that floats would turn on its pull-up. */
  private moves({ pin }: Wire, level: Level): boolean {
    return ((this.outputs >>> pin.number) & 1) === 1 && level !== ((this.levels >>> pin.number) & 1)
  }

  /** Each edge is a command of its own, since two in one would lose their order. */
  private async act(step: Exclude<Step, { step: 'wait' }>, result: ProgramResult, stop?: AbortSignal): Promise<void> {
    const { pin, role } = step.wire
    if (step.step === 'set') {
      this.levels = (this.levels ^ (1 << pin.number)) >>> 0
      return this.pins.write(this.levels, pin)
    }
    if (step.step === 'sample')
      return role === 'analog'
        ? this.converter.read(step.wire, (steps) => result.bits.push(steps >= 512 ? 1 : 0))
        : this.pins.readLevel(pin, (level) => result.bits.push(level))
    const index = result.volts.push(0) - 1
    const voltsPerStep = this.capabilities.analog.stepVolts / step.count
    for (let reading = 0; reading < step.count && !stop?.aborted; reading++)
      await this.converter.read(step.wire, (steps) => (result.volts[index] += steps * voltsPerStep))
  }

  /** A wait is counted from the device's answer, never from the write: USB may hold a write back for any time. */
  private async payWait(stop?: AbortSignal): Promise<void> {
    const waitNs = this.owedNs
    this.owedNs = 0
    if (stop?.aborted) throw abortedError()
    if (waitNs <= COMMAND_NS) return
    await this.pins.confirm()
    const endMs = performance.now() + waitNs / MS
    // A timer can fire early.
    while (performance.now() < endMs) await this.link.until(() => undefined, endMs - performance.now(), stop)
  }
}
