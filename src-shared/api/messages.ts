import type { Reply, Topics } from './index'

/** The most that one call may hold, as JSON. A larger file travels in parts. */
export const MAX_CALL_BYTES = 16_000_000

/** The one IPC channel of the desktop app, and the name under which its preload offers it to the window. */
export const CHANNEL = 'pinbench'

/** Both transports carry these messages as JSON text. */
export interface CallMessage {
  id: number
  name: string
  input?: unknown
}

/** `view` and `allOff` come from the desktop app's menu. */
export type BenchMessage =
  { id: number; reply: Reply } | { topics: Partial<Topics> } | { view: string } | { allOff: true }

export interface DesktopBridge {
  /** Starts the flow of messages, beginning with every topic. */
  open(onMessage: (text: string) => void): void
  send(text: string): void
  /** Lets the bench read a `File` that the user chose, and says if it is on the disk. The page itself can name no path. */
  offer(file: object): boolean
}
