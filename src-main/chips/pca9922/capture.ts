import type { LedModelState } from '@shared/chips/pca9922/api'
import { CHAIN_LENGTH, CHANNELS, LED_SUPPLY } from '@shared/chips/pca9922/facts'
import type { LedAddress } from '@shared/chips/pca9922/matrix'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import { plural } from '@shared/values/format'
import type { Frame } from '@shared/signals/trace'
import type { CaptureBus } from '../capture'
import { readErrorCaptures } from './capture-errors'

/** Enough frames to tell a chain's length from. */
const CHAIN_FRAMES = 100

/** The commonest number of bits shifted before a latch, in whole chips; undefined if nothing was latched. */
function chainOf(frames: Frame[]): number | undefined {
  const votes = new Map<number, number>()
  frames.forEach(({ kind, bits }, index) => {
    if (kind !== 'shift' || !['latch', 'partial'].includes(frames[index + 1]?.kind)) return
    const chips = Math.min(CHAIN_LENGTH.max, Math.ceil((bits as number) / CHANNELS))
    votes.set(chips, (votes.get(chips) ?? 0) + 1)
  })
  return [...votes].sort(([chipsA, a], [chipsB, b]) => b - a || chipsB - chipsA)[0]?.[0]
}

export const ledCapture: CaptureBus<LedConfig, LedModelState> = {
  clock: 'CLK',
  shortestPulseNs: 16,
  inputs: { supply: LED_SUPPLY, minVolts: -0.4 },
  frameNeeds: 'A frame is bits on SDI at rising CLK edges, or a pulse on LE.',

  signals: () => [
    { name: 'SDI', aliases: ['DATA', 'DIN', 'SIN', 'MOSI', 'SER'] },
    { name: 'CLK', aliases: ['CLOCK', 'SCK', 'SCLK', 'SRCLK', 'SRCK'] },
    { name: 'LE', aliases: ['LATCH', 'LAT', 'STROBE', 'RCK', 'RCLK', 'LOAD'] },
    {
      name: 'OE',
      aliases: ['BLANK'],
      absent: { level: 0, note: 'There is no OE channel, so OE is taken to be tied LOW and no error detection shows.' },
    },
    { name: 'SDO', aliases: ['DOUT', 'SOUT', 'MISO'], absent: { level: 0 }, isOutput: true },
  ],

  /** Inputs are set before the rising clock edge, but OE ends a capture while its last clock is HIGH (§7.2.5). */
  ranking: () => (signal, level, sample) => {
    if (signal === 'CLK') return level ? 3 : 1
    if (signal !== 'OE' || !level || sample.clocksSince('CLK', 'OE', 4) !== 2) return 2
    return sample.has('CLK', 1) ? 4 : 2
  },

  settle({ given, onBoard, firstFrames }) {
    const settled = (chain: number, source: string): { fields: { chain: number }; note: string } => ({
      fields: { chain },
      note: `A chain of ${plural(chain, 'chip')}, ${source}.`,
    })
    if (given.chain !== undefined) return settled(given.chain, 'as given')
    if (onBoard) return settled(onBoard.chain, 'as on the board')
    const inferred = chainOf(firstFrames(CHAIN_FRAMES))
    return inferred
      ? settled(inferred, 'inferred from the bits between latches')
      : settled(inferred ?? 1, 'assumed, since no latch shows its length')
  },

  review(frames, config, probed) {
    const hasLatch = frames.some(({ kind }) => kind === 'latch' || kind === 'partial')
    return [
      ...(frames.length && !hasLatch ? ['LE never pulsed, so no data was latched. Check the LE channel and pin.'] : []),
      ...readErrorCaptures(frames, config, probed),
    ]
  },

  picture: ({ latches, enabled }, layout, past) => ({
    chip: 'led',
    layout,
    latches: past.fromPowerOn || past.last(({ kind }) => kind === 'latch') ? latches : null,
    enabled,
    errors: (past.last(({ kind }) => kind === 'capture')?.faults ?? []) as LedAddress[],
  }),
}
