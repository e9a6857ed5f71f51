import type { ChainCheck } from '@shared/chips/pca9922/api'
import { CHAIN_LENGTH, CHANNELS } from '@shared/chips/pca9922/facts'
import { plural } from '@shared/values/format'
import type { Level } from '@shared/signals/trace'
import { shiftBytes, type Op, type Play } from '../../pins/program'
import { LED_BUS, SAMPLING_BUS } from './driver'

/** Starts with a 1, and has lone bits and runs of both levels. */
const MARKER = Uint8Array.of(0xa6, 0x3d)
const MARKER_BITS = Array.from(MARKER, (byte) => byte.toString(2).padStart(8, '0')).join('')

/** Clears a chain of up to `chips`, then shifts the marker through it. Nothing is latched. */
export function probeChain(chips: number): Op[] {
  const probe = new Uint8Array(MARKER.length + chips)
  probe.set(MARKER)
  return [shiftBytes(LED_BUS, new Uint8Array(chips)), shiftBytes(SAMPLING_BUS, probe)]
}

export function probeBitCount(chips: number): number {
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
