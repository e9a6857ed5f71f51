import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, constants, openSync, readFileSync } from 'node:fs'
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { wiringOf } from '@shared/board/wiring'
import type { FlashProgress } from '@shared/setup/api'
import { flashFirmware } from '../../src-main/adapters/flash'
import { parseImage } from '../../src-main/adapters/flash/image'
import type { OpenPort } from '../../src-main/adapters/link'
import { formatCalibration } from '../../src-main/adapters/pinbench/calibration'
import { openSerialAdapter } from '../../src-main/adapters/serial'
import { demoBoard } from '../../src-main/board/files'
import { resourcePath } from '../../src-main/files/paths'
import { runCommand } from '../command'
import { EmulatedUno, emulatedPort, type RunningUno } from '../emulator'
import { PRO_MINI } from '../firmware/rig'
import { scratchPath } from '../history/scratch'
import { CLI, has } from '../needs'
import { printed, stopProcess } from '../processes'
import { pseudoTerminal } from '../pseudo-terminal'
import { inFullRun, IS_FULL_RUN } from '../samples'
import { ATMEGABOOT_HEX, bootloaderOnPty, resetToBootloader, unoWithBootloader } from './bootloader'

const APPLICATION_BYTES = 0x7800
const TWO_PAGES = new Map([0, 0x4080].map((address) => [address, Uint8Array.from({ length: 128 }, (_, at) => at + 1)]))

const application = ({ flash }: EmulatedUno) => Buffer.from(flash.bytes.subarray(0, APPLICATION_BYTES))
const shippedApplication = () =>
  application(new EmulatedUno({ hex: readFileSync(resourcePath('firmware', 'pinbench-atmega328p.hex'), 'utf8') }))

describe.runIf(has('optiboot'))('flashing through a real bootloader', () => {
  let running: RunningUno
  afterEach(() => running.stop())

  const openPort: OpenPort = async (request) => ({
    ...(await emulatedPort(running)(request)),
    setControlLines: async (asserted) => void (asserted && resetToBootloader(running)),
  })

  it.runIf(IS_FULL_RUN)(
    'writes the shipped image through Optiboot, with progress, and the adapter then answers with its calibration',
    async () => {
      running = unoWithBootloader()
      const calibration = { volts: 5, meterPercent: 0.2, bandgapSteps: 225, zeroSteps: 0, fineZeroSteps: 0 }
      running.uno.eeprom.memory.set(formatCalibration({ ...calibration, date: '2025-01-02' }), 1008)
      const progress: FlashProgress[] = []
      const report = await flashFirmware({ port: 'COM3', openPort, onProgress: (each) => progress.push(each) })
      expect(report.baudRate).toBe(115_200)
      expect(application(running.uno).equals(shippedApplication())).toBe(true)
      expect(progress.filter(({ percent }) => percent === 100).map(({ stage }) => stage)).toEqual([
        'writing',
        'verifying',
      ])
      const options = { port: 'COM3', wiring: wiringOf(demoBoard()), onLost: vi.fn() }
      const adapter = await openSerialAdapter('pinbench', options, emulatedPort(running))
      expect(adapter.description).toMatch(/Pinbench.*calibrated 2025-01-02/)
      await adapter.close()
    },
  )

  it.runIf(IS_FULL_RUN)("falls back to 57600 baud for the older Nano's bootloader", async () => {
    running = unoWithBootloader(ATMEGABOOT_HEX)
    const report = await flashFirmware({ port: 'COM3', openPort, image: TWO_PAGES })
    expect(report).toEqual({ port: 'COM3', baudRate: 57_600, bytes: 256 })
    expect(running.uno.flash.bytes.subarray(0x4080, 0x4100)).toEqual(TWO_PAGES.get(0x4080))
  })

  it('writes to an ATmega328PB', async () => {
    running = unoWithBootloader()
    let previous = 0
    running.uno.bridge.corrupt = (byte, direction) => {
      const endsSignature = direction === 'toHost' && previous === 0x95
      previous = byte
      return endsSignature ? 0x16 : byte
    }
    await flashFirmware({ port: 'COM3', openPort, image: TWO_PAGES })
    expect(running.uno.flash.bytes.subarray(0x4080, 0x4100)).toEqual(TWO_PAGES.get(0x4080))
  })

  it('writes nothing to a chip with another signature', async () => {
    running = unoWithBootloader()
    const before = application(running.uno)
    running.uno.bridge.corrupt = (byte, direction) => (direction === 'toHost' && byte === 0x95 ? 0x94 : byte)
    await expect(flashFirmware({ port: 'COM3', openPort })).rejects.toMatchObject({
      kind: 'unsupported',
      message: expect.stringMatching(/signature 1E940F.*Nothing was written/),
    })
    expect(application(running.uno).equals(before)).toBe(true)
  })

  it('finds a byte that was damaged on its way to the chip', async () => {
    running = unoWithBootloader()
    running.uno.bridge.corrupt = (byte, direction) => (direction === 'toUno' && byte === 0x7b ? 0x7a : byte)
    await expect(flashFirmware({ port: 'COM3', openPort, image: TWO_PAGES })).rejects.toThrow(
      /byte at 0x007A did not read back.*flash it again/,
    )
  })

  it('says that the program is incomplete when the link fails part-way', async () => {
    running = unoWithBootloader()
    const onProgress = ({ stage }: FlashProgress) => stage === 'writing' && (running.uno.bridge.corrupt = () => null)
    await expect(flashFirmware({ port: 'COM3', openPort, image: TWO_PAGES, onProgress })).rejects.toThrow(
      /stopped answering.*may be incomplete/,
    )
  })
})

describe('flashing', () => {
  it("tries both speeds, takes a sketch's chatter for no bootloader, and releases the port", async () => {
    const speeds: number[] = []
    let open = 0
    const openPort: OpenPort = async ({ baudRate, onData }) => {
      speeds.push(baudRate)
      open++
      return {
        write: () => void setImmediate(() => onData(Uint8Array.of(0x41, 0x14, 0x10))),
        setControlLines: () => Promise.reject(new Error('Inappropriate ioctl for device')),
        close: async () => void open--,
      }
    }
    await expect(flashFirmware({ port: 'COM3', openPort })).rejects.toThrow(/No bootloader.*41 14 10.*RESET button/)
    expect(new Set(speeds)).toEqual(new Set([115_200, 57_600]))
    expect(open).toBe(0)
  })

  it('reads the signature behind a late answer to an earlier sync', async () => {
    const openPort: OpenPort = async ({ onData }) => ({
      write: ([command]) =>
        void setImmediate(() =>
          onData(Uint8Array.of(0x14, 0x10, ...(command === 0x75 ? [0x14, 0x1e, 0x94, 0x06, 0x10] : []))),
        ),
      setControlLines: async () => undefined,
      close: async () => undefined,
    })
    await expect(flashFirmware({ port: 'COM3', openPort })).rejects.toThrow('signature 1E9406')
  })

  it('refuses an image that reaches the bootloader', () => {
    expect(() => parseImage(':02000000FFCF30\n:02780000FFCFB8\n:00000001FF')).toThrow(/overwrite the bootloader/)
  })
})

describe('pinbench flash', () => {
  const flash = (args: string[]) => runCommand(['flash', ...args])

  it('exits with 2 when it has no port, no such image, or no terminal to ask on', async () => {
    expect(await flash(['--yes'])).toMatchObject({ status: 2, stderr: expect.stringContaining('--port') })
    expect(await flash(['--port', 'absent'])).toMatchObject({ status: 2, stderr: expect.stringContaining('--yes') })
    expect(await flash(['--clock', '12'])).toMatchObject({ status: 2, stderr: expect.stringContaining('16, 8') })
  })

  it('exits with 3 when the port is not there', async () => {
    expect(await flash(['--port', 'absent', '--yes'])).toMatchObject({ status: 3, stdout: '' })
  })

  it.runIf(has('socat')).each([['n', 2, /Nothing was written/], ...inFullRun(['Y', 3, /Cannot open absent/])])(
    'asks on a terminal, and opens the port only after a yes: %s',
    async (answer, status, words) => {
      // The terminal outlives the command, so that its last words are never cut off.
      const path = scratchPath('tty')
      const terminal = await pseudoTerminal(path)
      const tty = openSync(path, constants.O_RDWR | constants.O_NOCTTY)
      onTestFinished(() => (closeSync(tty), stopProcess(terminal)))
      const exited = once(
        spawn(process.execPath, [CLI, 'flash', '--port', 'absent'], { stdio: [tty, tty, tty] }),
        'exit',
      )
      await printed(terminal, /Go ahead\? \[y\/N\]/)
      terminal.stdin.write(`${answer}\n`)
      await printed(terminal, words)
      expect((await exited)[0]).toBe(status)
    },
  )

  const flashesOnPty = it.runIf(IS_FULL_RUN && has('socat') && has('optiboot'))

  flashesOnPty('flashes Optiboot through serialport, on a port with no DTR', async () => {
    const { port, uno, stop } = await bootloaderOnPty()
    const { status, stdout, stderr } = await flash(['--port', port, '--yes', '--json']).finally(stop)
    expect(stderr).toMatch(/Writing: 100 %[^]*Reading back: 100 %/)
    // A pseudo-terminal answers at any rate, so a busy machine may be heard at the second.
    const baudRate = expect.toBeOneOf([115_200, 57_600])
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { port, baudRate, bytes: expect.any(Number) }])
    expect(application(uno).equals(shippedApplication())).toBe(true)
  })

  flashesOnPty('writes the 8 MHz image when given that clock', async () => {
    const { port, uno, stop } = await bootloaderOnPty()
    expect(await flash(['--port', port, '--yes', '--clock', '8']).finally(stop)).toMatchObject({ status: 0 })
    expect(application(uno).equals(application(new EmulatedUno(PRO_MINI)))).toBe(true)
  })
})
