import type { LedModelState } from '@shared/chips/pca9922/api'
import { CHAIN_LENGTH, CHANNELS, LED_SUPPLY } from '@shared/chips/pca9922/facts'
import { ledPlace, type LedAddress } from '@shared/chips/pca9922/matrix'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import type { Frame, Level } from '@shared/signals/trace'
import { plural } from '@shared/values/format'
import { edgeCode, levelOf, signalOf } from '../../pins/trace'
import type { CaptureBus, Probed } from '../capture'

const CHECK_BITS = 16
const NAMED_LEDS = 12
/** Enough frames to tell a chain's length from. */
const CHAIN_FRAMES = 100

/** SDO and SDI at each rising clock edge after a capture. */
interface Readout {
  out: Level[]
  in: Level[]
}

interface Reading {
  text: string
  faults?: LedAddress[]
}

/** Gives the readouts of ever later stretches of a trace, in one pass over it. */
function readouts({ trace, channels }: Probed): (fromNs: number, toNs: number, most: number) => Readout {
  const levels = trace.signals.map(({ initial }) => initial ?? 0)
  const rise = edgeCode(channels.CLK as number, 1)
  let edge = 0
  return (fromNs, toNs, most) => {
    const readout: Readout = { out: [], in: [] }
    for (; edge < trace.codes.length && trace.timesNs[edge] <= toNs && readout.out.length < most; edge++) {
      const code = trace.codes[edge]
      levels[signalOf(code)] = levelOf(code)
      if (code !== rise || trace.timesNs[edge] <= fromNs) continue
      readout.out.push(levels[channels.SDO as number])
      readout.in.push(levels[channels.SDI as number])
    }
    return readout
  }
}

/**
 * The faults, if the first clock after the capture shifts (`late` 0) or does not (1); the datasheet allows either.
 * Undefined where SDO rules that out: an output that is off reads 0, and SDI must come out behind the error bits.
 */
function faultsIf(late: number, bits: Readout, outputs: string, config: LedConfig): LedAddress[] | undefined {
  const count = config.chain * CHANNELS
  if (late && bits.out[0] !== bits.out[1]) return undefined
  if (bits.out.slice(count + late).some((bit, index) => bit !== bits.in[index + late])) return undefined
  const faults: LedAddress[] = []
  for (let led = 0; led < count; led++) {
    const [chip, channel] = [Math.floor(led / CHANNELS), led % CHANNELS]
    const isOn = (parseInt(outputs.slice(2 * chip, 2 * chip + 2), 16) >> channel) & 1
    const bit = bits.out[late + count - 1 - led]
    if (bit && !isOn) return undefined
    if (isOn && bit === (config.invertedErrors ? 0 : 1)) faults.push({ chip, channel })
  }
  return faults
}

function named(faults: LedAddress[]): string {
  if (faults.length === 0) return 'no fault'
  const more = faults.length > NAMED_LEDS ? ` and ${faults.length - NAMED_LEDS} more` : ''
  return `${faults.slice(0, NAMED_LEDS).map(ledPlace).join(', ')}${more} open or short`
}

/** `ruledOut` gathers, over all of a trace's captures, which value of `late` this silicon cannot have. */
function interpret(bits: Readout, outputs: unknown, config: LedConfig, ruledOut: Set<number>): Reading {
  const count = config.chain * CHANNELS
  if (typeof outputs !== 'string') return { text: 'not read, since no test pattern was seen to be latched' }
  if (bits.out.length < count) return { text: `only ${bits.out.length} of ${count} bits were read back` }
  const [prompt, late] = [0, 1].map((each) => (ruledOut.has(each) ? undefined : faultsIf(each, bits, outputs, config)))
  const faults = prompt ?? late
  if (!faults) return { text: 'SDO does not fit the pattern and the chain length, so it says nothing of the LEDs' }
  const isStill = new Set(bits.out).size === 1
  if (!isStill && !(prompt && late)) ruledOut.add(prompt ? 1 : 0)
  if (/^0+$/.test(outputs)) return { text: 'every output is off, so no LED is tested' }
  if (isStill) return { text: `SDO never moved, which means ${named(faults)}, or a stuck SDO` }
  if (prompt && late && named(prompt) !== named(late))
    return { text: `SDO reports ${named(prompt)}; if the first clock after a capture does not shift, ${named(late)}` }
  return { text: `SDO reports ${named(faults)}`, faults }
}

/** Says in each capture frame what SDO reported. Only a sure reading gets `faults`. */
function readErrorCaptures(frames: Frame[], config: LedConfig, probed: Probed): string[] {
  if (probed.channels.SDO === undefined) return []
  const readoutOf = readouts(probed)
  const ruledOut = new Set<number>()
  let outputs: unknown
  let finding: string | undefined
  frames.forEach((frame, index) => {
    if (['latch', 'partial', 'enter'].includes(frame.kind)) outputs = frame.outputs
    if (frame.kind !== 'capture') return
    const shift = frames[index + 1]?.kind === 'shift' ? frames[index + 1] : frame
    const bits = readoutOf(frame.endNs, shift.endNs, config.chain * CHANNELS + CHECK_BITS)
    const { text, faults } = interpret(bits, outputs, config, ruledOut)
    frame.summary += `: ${text}`
    if (faults) frame.faults = faults
    if (faults?.length) finding = `In an error capture, ${text}.`
  })
  return finding ? [finding] : []
}

const isLatch = (frame?: Frame): boolean => frame?.kind === 'latch' || frame?.kind === 'partial'

/** The commonest number of bits shifted before a latch, in whole chips; undefined if nothing was latched. */
function chainOf(frames: Frame[]): number | undefined {
  const votes = new Map<number, number>()
  frames.forEach(({ kind, bits }, index) => {
    if (kind !== 'shift' || !isLatch(frames[index + 1])) return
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
      : settled(1, 'assumed, since no latch shows its length')
  },

  review(frames, config, probed) {
    const hasLatch = frames.some(isLatch)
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
