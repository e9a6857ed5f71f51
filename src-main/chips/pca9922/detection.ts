import type { ChainCheck, LedDetection } from '@shared/chips/pca9922/api'
import { CHAIN_LENGTH, CHANNELS } from '@shared/chips/pca9922/facts'
import { filledPicture, fittedLeds, litLeds, type LedAddress } from '@shared/chips/pca9922/matrix'
import { errorBitsShowShorts } from '@shared/chips/pca9922/outputs'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import type { Level } from '@shared/signals/trace'
import { plural } from '@shared/values/format'
import { shiftBytes, type Op, type Play } from '../../pins/program'
import {
  CAPTURE_ERRORS,
  enableOutputs,
  ENTER_ERROR_MODE,
  EXIT_ERROR_MODE,
  latchPicture,
  LED_BUS,
  SAMPLING_BUS,
} from './driver'

/** Starts with a 1, and has lone bits and runs of both levels. */
const MARKER = Uint8Array.of(0xa6, 0x3d)
const MARKER_BITS = Array.from(MARKER, (byte) => byte.toString(2).padStart(8, '0')).join('')

/** Clears a chain of up to `chips`, then shifts the marker through it. Nothing is latched. */
export function probeChain(chips: number): Op[] {
  const probe = new Uint8Array(MARKER.length + chips)
  probe.set(MARKER)
  return [shiftBytes(LED_BUS, new Uint8Array(chips)), shiftBytes(SAMPLING_BUS, probe)]
}

function probeBitCount(chips: number): number {
  return (MARKER.length + chips) * CHANNELS
}

export function readChain(bits: Level[], expectedChips: number): ChainCheck {
  const heard = bits.join('')
  const delay = heard.indexOf('1')
  if (delay < 0)
    return {
      status: 'stuck-low',
      chips: null,
      message: 'Nothing came back on SDO: the chain is broken or unpowered, or SDI, CLK or SDO is held LOW.',
    }
  if (!heard.includes('0'))
    return {
      status: 'stuck-high',
      chips: null,
      message: 'SDO stayed HIGH: it or SDI is held HIGH, or CLK does not arrive.',
    }
  if (delay % CHANNELS !== 0 || heard.slice(delay) !== MARKER_BITS.padEnd(heard.length - delay, '0'))
    return {
      status: 'garbled',
      chips: null,
      message: 'The marker came back damaged: look for ringing on CLK, a poor ground, or a bridge to SDI or SDO.',
    }
  const chips = delay / CHANNELS
  return chips === expectedChips
    ? { status: 'ok', chips, message: `The chain has ${plural(chips, 'chip')}, as expected.` }
    : {
        status: 'wrong-length',
        chips,
        message: `The chain has ${plural(chips, 'chip')}; the board should have ${expectedChips}.`,
      }
}

/** Finds the length of any chain, also one that is longer than expected. */
export async function measureChain(play: Play, expectedChips: number): Promise<ChainCheck> {
  return readChain((await play(probeChain(CHAIN_LENGTH.max + 1))).bits, expectedChips)
}

/** Shifted in behind the error bits. It must come out whole, so SDO failing part-way cannot read as good LEDs. */
const TAIL = 0b1101_0010
const TAIL_BITS = TAIL.toString(2)

/** `preload` fills the shift register, and is what comes out if the capture does not happen. */
function captureProgram(chain: number, outputs: number, preload: number): Op[] {
  const readout = new Uint8Array(chain + 1)
  readout[0] = TAIL
  return [
    ...ENTER_ERROR_MODE,
    ...latchPicture(filledPicture(chain, outputs)),
    shiftBytes(LED_BUS, new Uint8Array(chain).fill(preload)),
    ...CAPTURE_ERRORS,
    shiftBytes(SAMPLING_BUS, readout),
    ...EXIT_ERROR_MODE,
  ]
}

/** Proves the chain, calibrates with every output off, captures with every output on, then plays `restore`. */
export async function detectErrors(play: Play, config: LedConfig, restore: Op[]): Promise<LedDetection> {
  const { chain, invertedErrors } = config
  const { bits } = await play([
    ...enableOutputs(config, false),
    ...probeChain(chain),
    ...captureProgram(chain, 0x00, 0xff),
    ...captureProgram(chain, 0xff, invertedErrors ? 0x00 : 0xff),
    ...restore,
  ])
  const captureBits = (chain + 1) * CHANNELS
  const check = readChain(bits.slice(0, probeBitCount(chain)), chain)
  const faults =
    check.status === 'ok' && readFaults(bits.slice(-2 * captureBits, -captureBits), bits.slice(-captureBits), config)
  if (faults) return { trusted: true, chain: check, faults, message: describeFaults(faults, config) }
  return untrusted(check, await measureChain(play, chain))
}

/**
 * The datasheet leaves open whether the first clock after a capture shifts. Outputs that are off read 0, so the
 * calibration has 8N zeros before the tail if it does, and one more, in place of the tail's first bit, if it does not.
 */
function readFaults(calibration: Level[], capture: Level[], config: LedConfig): LedAddress[] | null {
  const { chain, invertedErrors } = config
  const ledCount = chain * CHANNELS
  const lateBits = calibration.indexOf(1) - ledCount
  if (lateBits !== 0 && lateBits !== 1) return null
  const hasTail = (bits: Level[]): boolean => bits.slice(ledCount + lateBits).join('') === TAIL_BITS.slice(lateBits)
  if (!hasTail(calibration) || !hasTail(capture)) return null
  const faultBit = invertedErrors ? 0 : 1
  return litLeds(fittedLeds(config)).filter(
    ({ chip, channel }) => capture[lateBits + ledCount - 1 - (chip * CHANNELS + channel)] === faultBit,
  )
}

function describeFaults(faults: LedAddress[], config: LedConfig): string {
  const ledCount = litLeds(fittedLeds(config)).length
  if (faults.length === 0)
    return errorBitsShowShorts(config)
      ? `No open or short was found in ${plural(ledCount, 'LED')}.`
      : `No open was found in ${plural(ledCount, 'LED')}. On this LED supply a shorted one does not show.`
  if (faults.length < ledCount) return `${plural(faults.length, 'LED')} open or short.`
  return 'Every LED reads open or short. Check the LED supply, and whether the board setting invertedErrors fits the part.'
}

function untrusted(first: ChainCheck, second: ChainCheck): LedDetection {
  const chain = second.status === 'ok' ? first : second
  const cause =
    chain.status === 'ok'
      ? 'The chain shifts but did not capture its errors: check LE and OE at every chip.'
      : chain.message
  return { trusted: false, chain, faults: [], message: `${cause} The LEDs were not tested.` }
}
