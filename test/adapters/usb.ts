import { expect, vi } from 'vitest'
import type { PortInfo } from '@shared/setup/api'
import type { OpenPort, PortRequest } from '../../src-main/adapters/link'
import { boardWith } from './boards'
import { FakeNumato } from './fake-numato'

export const BOARD = boardWith('numato8', 'led')
export const NUMATO = { adapter: 'numato', port: '/dev/ttyACM0' } as const
export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 20_000, interval: 5 })

/** Numato boards that can be plugged in and pulled out. */
export class Usb {
  readonly plugged = new Map<string, { info: PortInfo; fake: FakeNumato; request?: PortRequest }>()
  readonly opened: string[] = []
  listings = 0
  cannotList = false

  plug(path: string, serialNumber: string): FakeNumato {
    const usb = { vendorId: '2a19', productId: '0800', serialNumber, socket: '1-2' }
    const fake = new FakeNumato(BOARD, { channels: 8 })
    this.plugged.set(path, { info: { path, name: 'Numato', usb, adapters: ['numato'] }, fake })
    return fake
  }

  pull(path: string): void {
    this.plugged.get(path)?.request?.onGone()
    this.plugged.delete(path)
  }

  /** Resolves once the watch has looked at the ports and acted on what it saw. */
  async looked(): Promise<void> {
    const before = this.listings
    await eventually(() => expect(this.listings).toBeGreaterThan(before + 1))
  }

  readonly list = async () => {
    this.listings++
    if (this.cannotList) throw new Error('Cannot list')
    return [...this.plugged.values()].map(({ info }) => info)
  }

  readonly open: OpenPort = async (request) => {
    const device = this.plugged.get(request.path)
    if (!device || device.request) throw new Error(device ? 'Cannot lock port' : 'No such port')
    this.opened.push(request.path)
    device.request = request
    const port = await device.fake.openPort(request)
    return { ...port, close: () => ((device.request = undefined), port.close()) }
  }
}
