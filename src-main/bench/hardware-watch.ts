import { existsSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import type { Connection, Target } from '@shared/bench/api'
import { ADAPTER_KINDS } from '@shared/board/headers'
import { hookUp } from '@shared/board/wiring-changes'
import { isAborted, messageOf } from '@shared/errors'
import { usbIdentitySchema, type PortInfo, type Recovery } from '@shared/setup/api'
import { formatVersion, text } from '@shared/values/schema'
import { findByUsb, isSamePort } from '../adapters/link/list'
import { StoredFile, yamlFormat } from '../files/stored'
import { Turns } from '../threads/turns'
import type { Bench } from './bench'

const LOOK_MS = 1000
/** A port that has just appeared may be closed to its user, or held by ModemManager, for some seconds. */
const TRIES_WHILE_PRESENT = 10

const hardwareSchema = z.strictObject({
  version: formatVersion(1),
  adapter: z.enum(ADAPTER_KINDS).exclude(['sim']),
  port: text(1000),
  usb: usbIdentitySchema.optional(),
  /** How it was wired when it was last connected. A board that is wired otherwise is never driven unasked. */
  wiring: z.array(text(1000)).optional(),
  /** The user has switched to simulation since. */
  simulating: z.boolean().optional(),
})

type Hardware = z.output<typeof hardwareSchema>

/** Remembers the adapter in use, follows it when its port is renamed, and connects it again after a restart or a lost link. */
export class HardwareWatch {
  recovery: Recovery | null = null
  private readonly file = new StoredFile({
    name: 'adapter.yaml',
    title: 'The remembered adapter',
    remedy: 'Connect the adapter again in Setup.',
    ...yamlFormat(hardwareSchema),
  })
  private readonly writes = new Turns()
  private hardware = this.file.problem ? undefined : this.file.value
  private unremembered: string | null = null
  /** Why the bench did not come back on its adapter. It stands until the connection changes. */
  private absence: string | null = null
  /** The adapter is connected as soon as it is found. */
  private isAwaited = false
  /** Another USB device has the remembered port's name. */
  private displaced = false
  /** The bench replaces this object at each change, so any other means that something has happened. */
  private seen?: Connection
  private reconnecting = false
  private tries = 0
  private timer?: NodeJS.Timeout
  private closed = false

  constructor(
    private readonly bench: Bench,
    private readonly listPorts: () => Promise<PortInfo[]>,
  ) {
    bench.watchConnection(() => this.observe())
    this.lookIn(0)
  }

  get lastHardware(): Target | null {
    return this.hardware && !this.displaced ? targetOf(this.hardware) : null
  }

  get problems(): string[] {
    return [this.unremembered ?? this.file.problem, this.absence].filter((problem) => problem !== null)
  }

  /** Puts the bench back as it was left. Where that cannot be done, it stays disconnected, and never simulates. */
  async resume(boardProblem: string | null): Promise<void> {
    const { bench, hardware, file } = this
    if (file.problem) return bench.standBy({ adapter: 'pinbench' }, file.problem)
    if (!hardware || hardware.simulating) return bench.connect({ adapter: 'sim' })
    const target = targetOf(hardware)
    if (boardProblem) return bench.standBy(target, boardProblem)

    const isWiredAlike = isDeepStrictEqual(hardware.wiring, this.wiring())
    const absence = isWiredAlike
      ? `The adapter that was on ${hardware.port} is missing. Plug it in, and Pinbench connects to it.`
      : `Check that the adapter on ${hardware.port} is wired for "${bench.board.name}", and then choose Hardware.`
    await bench.standBy(target, absence)
    this.absence = absence
    this.isAwaited = isWiredAlike
    await this.look()
  }

  flashed(port: string): void {
    if (this.hardware && isSamePort(this.hardware.port, port)) this.remember({ ...this.hardware, adapter: 'pinbench' })
  }

  /** Resolves once all that it has to remember is stored. */
  close(): Promise<void> {
    this.closed = true
    clearTimeout(this.timer)
    return this.writes.take(() => undefined)
  }

  private wiring(): string[] {
    return Array.from(hookUp(this.bench.board), ([label, value]) => `${label}: ${value}`)
  }

  /** Notes what the bench has come to. Anything that the user does to the connection ends a search. */
  private observe(): void {
    const { hardware, seen } = this
    const { connection } = this.bench.state()
    if (connection === seen || this.reconnecting || this.closed) return
    this.seen = connection
    const { status, target, detail } = connection
    const isKnown = target.adapter === hardware?.adapter && target.port === hardware.port
    this.isAwaited = status === 'lost' && isKnown
    this.recovery = this.isAwaited ? { status: 'searching', cause: detail } : null
    this.absence = null
    this.tries = 0

    const simulating = target.adapter === 'sim'
    if (status === 'connected' && target.adapter !== 'sim' && target.port) this.adopt(target.adapter, target.port)
    // Only a switch counts: a simulation that the command line asked for is not remembered.
    else if (hardware && seen && simulating !== (seen.target.adapter === 'sim'))
      this.remember({ ...hardware, simulating: simulating || undefined })
  }

  /** Where the ports cannot be listed, the same port is taken to have the same device. */
  private adopt(adapter: Hardware['adapter'], port: string): void {
    const usb = this.hardware?.port === port ? this.hardware.usb : undefined
    this.displaced = false
    this.remember({ version: 1, adapter, port, usb, wiring: this.wiring() }, async () => {
      const ports = await this.listPorts().catch(() => undefined)
      if (ports && this.hardware?.port === port) this.hardware.usb = portAt(ports, port)?.usb ?? undefined
    })
  }

  private remember(hardware: Hardware, complete?: () => Promise<void>): void {
    this.hardware = hardware
    void this.writes.take(async () => {
      await complete?.()
      const newest = { ...(this.hardware as Hardware) }
      const isStored = !this.file.problem && JSON.stringify(this.file.value) === JSON.stringify(newest)
      this.unremembered = await (isStored ? Promise.resolve() : this.file.write(newest)).then(
        () => null,
        (error: unknown) => `The adapter will not be remembered. ${messageOf(error)}`,
      )
    })
  }

  private lookIn(delayMs: number): void {
    if (!this.closed)
      this.timer = setTimeout(() => void this.look().finally(() => this.lookIn(LOOK_MS)), delayMs).unref()
  }

  private async look(): Promise<void> {
    const { hardware, seen } = this
    const onHardware = this.bench.rig?.simulated === false
    if (!hardware || onHardware || (!hardware.usb && !this.isAwaited)) return
    const ports = await this.listPorts().catch(() => [])
    if (this.seen !== seen || this.hardware !== hardware || this.reconnecting || this.closed) return

    const port = whereIs(hardware, ports)
    this.displaced = !port && portAt(ports, hardware.port) !== undefined
    if (!port) return void (this.tries = 0)
    if (port !== hardware.port) this.remember({ ...hardware, port })
    if (this.isAwaited) await this.reconnect({ adapter: hardware.adapter, port })
  }

  /** A new session starts from the safe levels and knows nothing of the last, so no test or animation resumes. */
  private async reconnect(target: Target): Promise<void> {
    this.reconnecting = true
    const failure: unknown = await this.bench.connect(target).catch((error: unknown) => error)
    this.reconnecting = false
    const { connection } = this.bench.state()
    const isAsLeft = failure ? connection.detail === messageOf(failure) : connection.status === 'connected'
    // The user has stepped in meanwhile.
    if (connection.target !== target || !isAsLeft) return this.observe()
    this.seen = connection
    this.isAwaited = Boolean(failure) && !isAborted(failure) && ++this.tries < TRIES_WHILE_PRESENT
    this.absence &&= failure ? `The bench is not connected. ${messageOf(failure)}` : null
    if (!this.isAwaited) this.recovery &&= failure ? null : { ...this.recovery, status: 'reconnected' }
  }
}

function targetOf({ adapter, port }: Hardware): Target {
  return { adapter, port }
}

function portAt(ports: PortInfo[], path: string): PortInfo | undefined {
  return ports.find((port) => isSamePort(port.path, path))
}

/** By USB identity where there is one, since the old name may now be another device's. */
function whereIs({ port, usb }: Hardware, ports: PortInfo[]): string | undefined {
  if (!usb) return portAt(ports, port) || existsSync(port) ? port : undefined
  const found = findByUsb(ports, usb)
  return found && (isSamePort(found.path, port) ? port : found.path)
}
