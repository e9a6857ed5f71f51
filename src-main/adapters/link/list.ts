import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { BenchError, messageOf } from '@shared/errors'
import type { PortInfo, UsbIdentity } from '@shared/setup/api'
import { orNothing } from './open-errors'

type Found = Pick<PortInfo, 'path' | 'usb'> & { name: string }

/** The likeliest first. A clone shows only its USB bridge, which many other things use too. */
const KNOWN: { ids: RegExp; name: string; adapters: PortInfo['adapters'] }[] = [
  { ids: /^(2341:(0043|0001|0243)|2a03:0043)$/, name: 'Arduino Uno', adapters: ['pinbench', 'firmata'] },
  { ids: /^2a19:080[0-2]$/, name: 'Numato USB GPIO', adapters: ['numato'] },
  { ids: /^1a86:7523$/, name: 'CH340, as on Uno and Nano clones', adapters: ['pinbench', 'firmata'] },
  { ids: /^0403:6001$/, name: 'FTDI, as on the Nano', adapters: ['pinbench', 'firmata'] },
]

/** Every serial port, likely adapters first. It opens none of them. */
export async function listPorts(): Promise<PortInfo[]> {
  return ranked(process.platform === 'linux' ? linuxPorts() : await driverPorts())
}

export function ranked(ports: Found[]): PortInfo[] {
  const known = ({ usb }: Found): number => KNOWN.findIndex(({ ids }) => ids.test(`${usb?.vendorId}:${usb?.productId}`))
  const rank = (port: Found): number => (known(port) >= 0 ? known(port) : KNOWN.length + (port.usb ? 0 : 1))
  return ports
    .sort((a, b) => rank(a) - rank(b) || a.path.localeCompare(b.path, 'en', { numeric: true }))
    .map((port) => {
      const { name, adapters } = KNOWN[known(port)] ?? { name: port.name, adapters: [] }
      return { ...port, name: name || (port.usb ? 'USB serial port' : 'Serial port'), adapters }
    })
}

/** From sysfs: serialport's own listing runs udevadm, which containers and small systems lack. */
export function linuxPorts(ttyFolder = '/sys/class/tty'): Found[] {
  const read = (folder: string, file: string): string =>
    orNothing(() => readFileSync(join(folder, file), 'utf8').trim()) ?? ''
  return (orNothing(() => readdirSync(ttyFolder)) ?? []).flatMap((tty): Found[] => {
    const device = orNothing(() => realpathSync(join(ttyFolder, tty, 'device')))
    // The kernel lists ttyS0 to ttyS31 whether or not they exist; type 0 is one that does not.
    if (!device || read(join(ttyFolder, tty), 'type') === '0') return []
    const path = `/dev/${tty}`
    const folder = [dirname(device), dirname(dirname(device))].find((each) => existsSync(join(each, 'idVendor')))
    if (!folder) return [{ path, name: '', usb: null }]
    const usb = {
      vendorId: read(folder, 'idVendor'),
      productId: read(folder, 'idProduct'),
      serialNumber: read(folder, 'serial'),
      socket: basename(folder),
    }
    return [{ path, name: `${read(folder, 'manufacturer')} ${read(folder, 'product')}`.trim(), usb }]
  })
}

async function driverPorts(): Promise<Found[]> {
  try {
    const { SerialPort } = await import('serialport')
    return (await SerialPort.list()).map(
      ({ path, manufacturer = '', vendorId, productId, serialNumber = '', locationId = '' }) => ({
        path,
        name: manufacturer,
        usb:
          vendorId && productId
            ? { vendorId: vendorId.toLowerCase(), productId: productId.toLowerCase(), serialNumber, socket: locationId }
            : null,
      }),
    )
  } catch (error) {
    throw new BenchError('link', `Cannot list the serial ports: ${messageOf(error)}.`)
  }
}

/** Follows links such as those in /dev/serial/by-id. */
export function isSamePort(a: string, b: string): boolean {
  const real = (path: string): string => orNothing(() => realpathSync(path)) ?? path
  return process.platform === 'win32' ? a.toUpperCase() === b.toUpperCase() : real(a) === real(b)
}

/** Clones have no serial number, or all the same one: then only the USB socket tells two of them apart. */
export function findByUsb(ports: PortInfo[], wanted: UsbIdentity): PortInfo | undefined {
  const alike = ports.filter(
    ({ usb }) =>
      usb?.vendorId === wanted.vendorId &&
      usb.productId === wanted.productId &&
      usb.serialNumber === wanted.serialNumber,
  )
  if (wanted.serialNumber && alike.length === 1) return alike[0]
  return alike.find(({ usb }) => wanted.socket !== '' && usb?.socket === wanted.socket)
}
