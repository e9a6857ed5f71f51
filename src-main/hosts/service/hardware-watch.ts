import { existsSync } from 'node:fs'
import { z } from 'zod'
import type { Connection, Target } from '@shared/api/bench'
import { ADAPTER_KINDS } from '@shared/board/headers'
import { usbIdentitySchema, type PortInfo, type Recovery } from '@shared/api/setup'
import { isAborted, messageOf } from '@shared/errors'
import { formatVersion, text } from '@shared/schema'
import { findByUsb, isSamePort } from '../../adapters/link/list'
import type { Bench } from '../../bench/bench'
import { StoredFile, yamlFormat } from '../../files/stored'

const LOOK_MS = 1000
/** A port that has just appeared may be closed to its user, or held by ModemManager, for some seconds. */
const TRIES_WHILE_PRESENT = 10

const hardwareSchema = z.strictObject({
  version: formatVersion(1),
  adapter: z.enum(ADAPTER_KINDS).exclude(['sim']),
  port: text(1000),
  usb: usbIdentitySchema.optional(),
})

type Hardware = z.output<typeof hardwareSchema>

/** Remembers the adapter in use, follows it when its port is renamed, and connects it again after a lost link. */
export class HardwareWatch {
  recovery: Recovery | null = null
  problem: string | null
  private readonly file = new StoredFile({
    name: 'adapter.yaml',
    title: 'The remembered adapter',
    remedy: 'Connect the adapter again in Setup.',
    ...yamlFormat(hardwareSchema),
  })
  private hardware = this.file.problem ? undefined : this.file.value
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
    this.problem = this.file.problem
    this.lookIn(0)
  }

  get lastHardware(): Target | null {
    return this.hardware && !this.displaced ? { adapter: this.hardware.adapter, port: this.hardware.port } : null
  }

  /** Notes what the bench has come to. Anything that the user does to the connection ends a search. */
  observe(): void {
    const { connection } = this.bench.state()
    if (connection === this.seen || this.reconnecting) return
    this.seen = connection
    const { status, target, detail } = connection
    const isKnown = target.adapter === this.hardware?.adapter && target.port === this.hardware.port
    this.recovery = status === 'lost' && isKnown ? { status: 'searching', cause: detail } : null
    this.tries = 0
    if (status === 'connected' && target.adapter !== 'sim' && target.port)
      void this.adopt({ version: 1, adapter: target.adapter, port: target.port })
  }

  flashed(port: string): void {
    if (this.hardware && isSamePort(this.hardware.port, port)) this.remember({ ...this.hardware, adapter: 'pinbench' })
  }

  close(): void {
    this.closed = true
    clearTimeout(this.timer)
  }

  private async adopt(hardware: Hardware): Promise<void> {
    this.hardware = hardware
    this.displaced = false
    const usb = portAt(await this.ports(), hardware.port)?.usb ?? undefined
    if (this.hardware === hardware && !this.closed) this.remember({ ...hardware, usb })
  }

  private remember(hardware: Hardware): void {
    this.hardware = hardware
    this.file.write(hardware).then(
      () => (this.problem = null),
      (error: unknown) => (this.problem = `The adapter will not be remembered. ${messageOf(error)}`),
    )
  }

  private lookIn(delayMs: number): void {
    if (!this.closed)
      this.timer = setTimeout(() => void this.look().finally(() => this.lookIn(LOOK_MS)), delayMs).unref()
  }

  private async look(): Promise<void> {
    this.observe()
    const { hardware, seen } = this
    const onHardware = this.bench.rig?.simulated === false
    if (!hardware || onHardware || (!hardware.usb && !this.recovery)) return
    const ports = await this.ports()
    this.observe()
    if (this.seen !== seen || this.hardware !== hardware || this.closed) return

    const port = whereIs(hardware, ports)
    this.displaced = !port && portAt(ports, hardware.port) !== undefined
    if (!port) return void (this.tries = 0)
    if (port !== hardware.port) this.remember({ ...hardware, port })
    if (this.recovery?.status === 'searching') await this.reconnect({ adapter: hardware.adapter, port }, this.recovery)
  }

  /** A new session starts from the safe levels and knows nothing of the last, so no test or animation resumes. */
  private async reconnect(target: Target, recovery: Recovery): Promise<void> {
    this.reconnecting = true
    const failure: unknown = await this.bench.connect(target).catch((error: unknown) => error)
    this.reconnecting = false
    const { connection } = this.bench.state()
    const isAsLeft = failure ? connection.detail === messageOf(failure) : connection.status === 'connected'
    // The user has stepped in meanwhile, which `observe` will see.
    if (connection.target !== target || !isAsLeft) return
    this.seen = connection
    if (!failure) this.recovery = { ...recovery, status: 'reconnected' }
    else if (isAborted(failure) || ++this.tries === TRIES_WHILE_PRESENT) this.recovery = null
  }

  private ports(): Promise<PortInfo[]> {
    return this.listPorts().catch(() => [])
  }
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
