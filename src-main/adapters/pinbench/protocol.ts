// The numbers of resources/firmware/README.md.

/** Version 2 is version 1 with a timing of the adapter's own. */
export const PROTOCOL_VERSIONS = [1, 2]
export const BAUD_RATES = { 16: 1_000_000, 8: 500_000 }
export const OP_BYTES_A_FRAME = 121
export const WINDOW_FRAMES = 7
export const SILENCE_NS = 1.5e9

export const REQUEST = { hello: 0x01, open: 0x02, play: 0x03, poll: 0x04 }
export const GUARDED = 0x80
const REPLY = { identity: 0x41, status: 0x42 }
export const STATE = { closed: 0, open: 1, hostSilent: 2, badOp: 3, late: 4 }

export const OP = {
  setLow: 0x00,
  setHigh: 0x20,
  sample: 0x40,
  shift: 0x60,
  bus: 0x68,
  wait: 0x69,
  hold: 0x6a,
  measure: 0x6b,
  watch: 0x6c,
  need: 0x6d,
  end: 0x6e,
  fill: 0x6f,
  fine: 0x70,
  gauge: 0x71,
  follow: 0x72,
  recall: 0x73,
  store: 0x74,
}
export const GAUGE = { bandgap: 0, zero: 1, fineZero: 2 }
export const GAUGE_READINGS = 16
export const STORED_BYTES = 16
export const NO_PIN = 0xff
/** So few that even a 12-bit converter cannot wrap the sum round, which would hide it. */
export const READINGS_A_SUM = 16

export const RESULT = {
  low: 0,
  high: 1,
  bits: 2,
  sum: 3,
  fall: 4,
  rise: 5,
  edgesLost: 6,
  end: 7,
  fineSum: 8,
  gauge: 9,
  unsettled: 10,
  stored: 11,
}

/** What depends on the clock that an image was built for. */
export interface Timing {
  clockMhz: number
  baudRate: number
  tickNs: number
  /** Between two edges, the adapter must read the next op and serve its link and its converter. */
  shortestHoldNs: number
  holdErrorNs: number
  watchErrorNs: number
}

const VERSION_1_TIMING: Timing = {
  clockMhz: 16,
  baudRate: BAUD_RATES[16],
  tickNs: 500,
  shortestHoldNs: 18_000,
  holdErrorNs: 2000,
  watchErrorNs: 25_000,
}
const TIMING_WORDS = /, timing((?: [1-9]\d*){6})/

export interface Identity {
  version: number
  nonce: number
  session: number
  build: string
  /** It has the ops from FINE on. */
  hasVoltmeter: boolean
  timing: Timing
}

export interface Status {
  session: number
  state: number
  /** Of the last request heard. */
  stamp: number
  received: number
  played: number
  resultOffset: number
  results: Uint8Array
}

export function parseIdentity(frame: Uint8Array): Identity | undefined {
  const [type, version, nonce, session] = frame
  if (type !== REPLY.identity || frame.length < 4) return undefined
  const name = String.fromCharCode(...frame.subarray(4)).replace(/[^ -~]/g, '')
  const timing = parseTiming(name)
  const rest = name.replace(/, voltmeter\b/, '')
  const build = rest.replace(TIMING_WORDS, `, ${timing.clockMhz} MHz`)
  return { version, nonce, session, build, hasVoltmeter: rest !== name, timing }
}

function parseTiming(name: string): Timing {
  const numbers = TIMING_WORDS.exec(name)?.[1].trim().split(' ').map(Number)
  if (!numbers) return VERSION_1_TIMING
  const [clockMhz, kilobaud, tickNs, ...microseconds] = numbers
  const [shortestHoldNs, holdErrorNs, watchErrorNs] = microseconds.map((us) => 1000 * us)
  return { clockMhz, baudRate: 1000 * kilobaud, tickNs, shortestHoldNs, holdErrorNs, watchErrorNs }
}

export function parseStatus(frame: Uint8Array): Status | undefined {
  const [type, session, state, stamp, received, played, resultOffset] = frame
  if (type !== REPLY.status || frame.length < 7) return undefined
  return { session, state, stamp, received, played, resultOffset, results: frame.subarray(7) }
}

export function littleEndian(value: number, byteCount: number): number[] {
  return Array.from({ length: byteCount }, (_, index) => (value >>> (8 * index)) & 0xff)
}
