import { z } from 'zod'
import { CLOCKS_MHZ } from '../adapters/firmware'
import { fileSchema, method } from '../api/method'
import type { Target } from '../bench/api'
import type { AdapterKind } from '../board/headers'
import { boardSchema, type Board } from '../board/schema'
import type { ChipLibrary } from '../chips/api'
import { text } from '../values/schema'

/** Ids are four lower-case hex digits. What the system does not tell is empty. */
export const usbIdentitySchema = z.strictObject({
  vendorId: z.string(),
  productId: z.string(),
  serialNumber: z.string().default(''),
  socket: z.string().default(''),
})

export type UsbIdentity = z.output<typeof usbIdentitySchema>

export interface PortInfo {
  path: string
  name: string
  usb: UsbIdentity | null
  /** What it may be, going by its USB ids; empty if it looks like no adapter. */
  adapters: Exclude<AdapterKind, 'sim'>[]
}

export const FLASH_STAGES = { finding: 'Looking for the bootloader', writing: 'Writing', verifying: 'Reading back' }

export interface FlashProgress {
  stage: keyof typeof FLASH_STAGES
  /** Of this stage. */
  percent: number
}

export interface FlashReport {
  port: string
  baudRate: number
  bytes: number
}

/** What has come of a lost link. */
export interface Recovery {
  status: 'searching' | 'reconnected'
  /** What was lost, and why. */
  cause: string
}

export interface SetupState {
  /** The adapter that last connected, in this run of the app or an earlier one, on the port that it has now. */
  lastHardware: Target | null
  recovery: Recovery | null
  flashing: FlashProgress | null
  /** What could not be remembered or recalled. */
  problems: string[]
}

export interface SetupTopics {
  setup: SetupState
}

/** What is shipped to start a board from. */
export interface BoardLibrary extends ChipLibrary {
  /** The demo board first. */
  examples: Board[]
}

export const setupMethods = {
  'setup.ports': method<PortInfo[]>()(z.undefined()),
  /** Overwrites the program on an Arduino, and releases its port first. The window has asked the user. */
  'setup.flash': method<FlashReport>()(
    z.strictObject({ port: text(1000), clockMhz: z.literal(CLOCKS_MHZ).optional() }),
  ),
  'setup.library': method<BoardLibrary>()(z.undefined()),
  /** Reading a file changes nothing on the bench. */
  'setup.readBoard': method<Board>()(fileSchema),
  'setup.formatBoard': method<string>()(boardSchema),
  /** Puts the board on the bench and remembers it as the current product's. Hardware is disconnected. */
  'setup.applyBoard': method()(boardSchema),
}
