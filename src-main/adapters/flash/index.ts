import { DEFAULT_CLOCK_MHZ, type ClockMhz } from '@shared/adapters/firmware'
import { BenchError, messageOf } from '@shared/errors'
import type { FlashProgress, FlashReport } from '@shared/setup/api'
import { hex, hexBytes } from '@shared/values/format'
import { Link, type OpenPort } from '../link'
import { PAGE_BYTES, pinbenchImage, type Image } from './image'
import { Stk500 } from './stk500'

/** The PB runs the P's code as it is (Atmel's AT15007). */
const SIGNATURES = { ATmega328P: '1E950F', ATmega328PB: '1E9516' }
/** Optiboot's speed, and that of the older Nano's and the Pro Mini's bootloader, the likelier first. */
const BAUD_RATES: Record<ClockMhz, number[]> = { 16: [115_200, 57_600], 8: [57_600, 115_200] }
const START_MS = 100
/** Optiboot blinks for 0.4 s after a reset, and meanwhile has room for one question only. */
const SYNC_MS = 500
const SYNC_TRIES = 3

export interface FlashOptions {
  port: string
  onProgress?(progress: FlashProgress): void
  clockMhz?: ClockMhz
  image?: Image
  openPort?: OpenPort
}

/** Overwrites the program on an Uno, Nano or Pro Mini. The caller has asked the user. */
export async function flashFirmware({
  port,
  onProgress,
  clockMhz = DEFAULT_CLOCK_MHZ,
  image = pinbenchImage(clockMhz),
  openPort,
}: FlashOptions): Promise<FlashReport> {
  let heard = ''
  let canReset = true
  onProgress?.({ stage: 'finding', percent: 0 })
  // Twice, for someone who has to press RESET.
  for (const baudRate of [...BAUD_RATES[clockMhz], ...BAUD_RATES[clockMhz]]) {
    const link = await Link.open(port, baudRate, openPort)
    try {
      const bootloader = new Stk500(link)
      canReset = await link.pulseReset()
      await link.until(() => undefined, START_MS)
      for (let tries = 0; tries < SYNC_TRIES; tries++) {
        if (!(await bootloader.sync(SYNC_MS))) continue
        await requireKnownChip(bootloader, port)
        await program(bootloader, image, onProgress)
        return { port, baudRate, bytes: image.size * PAGE_BYTES }
      }
      heard = link.whatWasHeard()
    } finally {
      await link.close()
    }
  }
  const advice = canReset
    ? 'Check that it is an Uno, Nano or Pro Mini, with nothing wired to D0, D1 or RESET.'
    : 'This port cannot reset the Arduino: press its RESET button as flashing starts.'
  throw new BenchError(
    'link',
    `No bootloader answered on ${port} at 115200 or 57600 baud: ${heard}. Nothing was written. ${advice}`,
  )
}

async function requireKnownChip(bootloader: Stk500, port: string): Promise<void> {
  const signature = hexBytes(await bootloader.signature())
  const known = Object.entries(SIGNATURES).map(([chip, bytes]) => `${chip} (${bytes})`)
  if (!Object.values(SIGNATURES).includes(signature))
    throw new BenchError(
      'unsupported',
      `The chip on ${port} has the signature ${signature}, and the firmware is for the ${known.join(' and ')}. Nothing was written.`,
    )
}

async function program(bootloader: Stk500, image: Image, onProgress: FlashOptions['onProgress']): Promise<void> {
  const eachPage = async (
    stage: FlashProgress['stage'],
    work: (address: number, page: Uint8Array) => Promise<void>,
  ): Promise<void> => {
    for (const [index, [address, page]] of [...image].entries()) {
      await work(address, page)
      onProgress?.({ stage, percent: Math.floor((100 * (index + 1)) / image.size) })
    }
  }
  await bootloader.enter()
  try {
    await eachPage('writing', (address, page) => bootloader.writePage(address, page))
    await eachPage('verifying', async (address, page) => {
      const wrong = (await bootloader.readPage(address, page.length)).findIndex((byte, at) => byte !== page[at])
      if (wrong >= 0) throw new Error(`The byte at 0x${hex(address + wrong, 4)} did not read back as it was written.`)
    })
  } catch (error) {
    throw new BenchError('link', `${messageOf(error)} The Arduino's program may be incomplete: flash it again.`)
  }
  await bootloader.leave()
}
