import type { CcdModelState } from '@shared/chips/tda9962/api'
import { DEFAULT_POLARITY } from '@shared/chips/tda9962/registers'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import { ADC_PINS, BLACK_PIXELS, fullScaleMv, videoLine, type Scene } from '@shared/chips/tda9962/video'
import { BenchError } from '@shared/errors'
import type { Level } from '@shared/signals/trace'
import { seededRandom } from '@shared/simulation/random'
import { edgeCode, type Trace } from '../../../pins/trace'
import type { SimulatedChip } from '../../commands'

const SIGNALS = [...ADC_PINS, 'PCLK', 'CLPOB', 'SEN', 'SCLK', 'SDATA', 'VSYNC']
const LINES = 32
/** 25 MHz, with table 6's typical output delay. */
const [HALF_CYCLE_NS, OUTPUT_DELAY_NS] = [20, 12]
const SERIAL_STEP_NS = 100

type Source = SimulatedChip<CcdConfig, CcdModelState>
type Levels = Record<string, number>

function outputsAt(code: number): Levels {
  return Object.fromEntries(ADC_PINS.map((pin, bit) => [pin, (code >> bit) & 1]))
}

/** What the board's faults make of the video pins. Of two bridged outputs, the LOW one wins; an open pin's net stays LOW. */
function spoiled(levels: Levels, faults: readonly string[]): Levels {
  const seen = { ...levels }
  for (const fault of faults) {
    const [, kind, places] = /^ccd-(open|stuck-low|stuck-high|bridge):(.*)/.exec(fault) ?? []
    const pins = places?.split(',') ?? []
    const held = (pin: string): number => seen[pin] ?? (pin.includes('GND') ? 0 : 1)
    const isSupplied = pins.some((pin) => pin.startsWith('VCC'))
    const level =
      kind === 'bridge' && !isSupplied ? Math.min(...pins.map(held)) : Number(kind === 'stuck-high' || isSupplied)
    for (const pin of pins) if (pin in levels) seen[pin] = level
  }
  return seen
}

/** The words that load the registers as the chip has them, a step at a time (figure 10). */
function* serialSteps({ registers }: CcdModelState, { bitOrder }: CcdConfig): Generator<Levels> {
  for (const [address, data] of registers.entries()) {
    if (data === null) continue
    yield { SEN: 0 }
    for (let count = 0; count < 16; count++) {
      const SDATA = (((address << 12) | data) >> (bitOrder === 'msb-first' ? 15 - count : count)) & 1
      yield* [{ SCLK: 0, SDATA }, { SCLK: 1 }] as Levels[]
    }
    yield* [{ SEN: 1 }, { SCLK: 0 }] as Levels[]
  }
  yield* [{ VSYNC: 1 }, { VSYNC: 0 }]
}

/** What a logic analyser on the simulated board would see: the registers being loaded, then some lines of video. */
export function videoTrace(chip: SimulatedChip<unknown, unknown> | undefined, scene: Scene, peakMv?: number): Trace {
  const source = chip as Source | undefined
  if (!source)
    throw new BenchError(
      'unsupported',
      'Only the simulated board can export video. Capture a real one with a logic analyser.',
    )
  const { state } = source
  const { gainCode, clampCode, standby, outputsEnabled } = state.settings
  const { clkRising, clpobActiveHigh } = state.settings.polarity ?? DEFAULT_POLARITY
  if (gainCode === null || clampCode === null)
    throw new BenchError('input', 'The chip has not taken a gain and a clamp code yet.')
  if (standby || outputsEnabled === false)
    throw new BenchError('input', 'In standby, or with its outputs off, the chip gives no video.')

  const [timesNs, codes]: number[][] = [[], []]
  const driven: Levels = {
    ...outputsAt(clampCode),
    PCLK: +!clkRising,
    CLPOB: +!clpobActiveHigh,
  }
  const levels: Levels = { ...spoiled(driven, source.faults), SEN: 1, SCLK: 0, SDATA: 0, VSYNC: 0 }
  const signals = SIGNALS.map((name) => ({ name, source: 'sampled' as const, initial: levels[name] as Level }))
  let nowNs = 0
  const step = (afterNs: number, changes: Levels): void => {
    nowNs += afterNs
    for (const [name, level] of Object.entries(changes)) {
      if (levels[name] === level) continue
      timesNs.push(nowNs)
      codes.push(edgeCode(SIGNALS.indexOf(name), (levels[name] = level) as Level))
    }
  }
  const drive = (afterNs: number, changes: Levels): void =>
    step(afterNs, spoiled(Object.assign(driven, changes), source.faults))

  for (const changes of serialSteps(state, source.config)) step(SERIAL_STEP_NS, changes)
  const random = seededRandom(1)
  for (let line = 0; line < LINES; line++)
    videoLine({ scene, peakMv: peakMv ?? fullScaleMv(gainCode), gainCode, clampCode }, random).forEach(
      (code, pixel) => {
        drive(HALF_CYCLE_NS, { PCLK: +clkRising })
        drive(OUTPUT_DELAY_NS, { ...outputsAt(code), CLPOB: +(pixel < BLACK_PIXELS === clpobActiveHigh) })
        drive(HALF_CYCLE_NS - OUTPUT_DELAY_NS, { PCLK: +!clkRising })
      },
    )
  const edges = { timesNs: Float64Array.from(timesNs), codes: Uint8Array.from(codes) }
  return { signals, ...edges, startNs: 0, endNs: nowNs + HALF_CYCLE_NS, timeBase: 'simulated', resolutionNs: 0 }
}
