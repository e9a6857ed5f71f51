import type { VideoFinding, VideoReport } from '@shared/chips/tda9962/api'
import { packagePinOf } from '@shared/chips/tda9962/packages'
import { REGISTER, REGISTER_NAMES, type CcdSettings } from '@shared/chips/tda9962/registers'
import { ADC_MAX, ADC_PINS, LINE_PIXELS, noiseLsb } from '@shared/chips/tda9962/video'
import type { Frame, Violation } from '@shared/signals/trace'
import { inWords, plural, significant } from '@shared/values/format'
import type { Examination, Probed } from '../../capture'
import { bitFaultsOf, type BitFaults } from './bits'
import { pixelsOf, type Pixels } from './pixels'
import { countsOf, histogramOf, meanAndDeviation, missingCodesOf, noiseBetweenNeighbours } from './statistics'

/** Table 6 allows the clamp this error. */
const CLAMP_ERROR_LSB = 8
const LONGEST_LINE = 4 * LINE_PIXELS
const LISTED_CODES = 8
const NOT_JUDGED: BitFaults = { stuck: [], bridges: [], unjudged: [...ADC_PINS.keys()] }

function finding(kind: VideoFinding['kind'], pins: string[], says: string, doubtful = false): VideoFinding {
  const packagePins = pins.map(packagePinOf)
  const named = pins.map((pin, index) => `${pin} (pin ${packagePins[index]})`).join(' and ')
  return { kind, place: pins.join(), packagePins, message: `${named} ${says}`, doubtful }
}

function bitFindings({ stuck, bridges, unjudged }: BitFaults, someCode: number): VideoFinding[] {
  const stuckFindings = stuck.map(({ bit, level }) => {
    // A bridge to a pin that the scene keeps at one level looks the same.
    const other = [bit + 1, bit - 1].find((each) => unjudged.includes(each) && ((someCode >> each) & 1) === level)
    const says = `is stuck ${level ? 'HIGH' : 'LOW'}${other === undefined ? '' : `, or bridged to ${ADC_PINS[other]}`}`
    return finding(level ? 'stuck-high' : 'stuck-low', [ADC_PINS[bit]], says)
  })
  const bridged = bridges.map((bits) =>
    finding(
      'bridge',
      bits.map((bit) => ADC_PINS[bit]),
      'are bridged: they never differ',
    ),
  )
  return [...stuckFindings, ...bridged]
}

function missingFinding({ codes, isSure }: { codes: number[]; isSure: boolean }): VideoFinding[] {
  if (codes.length === 0) return []
  const listed = `${codes.slice(0, LISTED_CODES).join(', ')}${codes.length > LISTED_CODES ? ', …' : ''}`
  const message = `The converter misses ${plural(codes.length, 'code')}: ${listed}`
  return [
    {
      kind: 'missing-codes',
      place: 'ADC',
      packagePins: [],
      message,
      doubtful: !isSure && codes.length <= LISTED_CODES,
    },
  ]
}

/** That the clamp code is the black level in LSB is assumed, so a difference is never more than doubtful. */
function blackFinding(blackLevel: number | null, clampCode: number | null): VideoFinding[] {
  if (blackLevel === null || clampCode === null || Math.abs(blackLevel - clampCode) <= CLAMP_ERROR_LSB) return []
  return [finding('black-level', ['CLPOB'], `clamps black at ${blackLevel}, but the clamp code is ${clampCode}`, true)]
}

/** The first pixel that the last gain and clamp codes apply to; 0 if they came too late for any. */
function settledFrom({ codes, timesNs }: Pixels, frames: Frame[]): { first: number; isSet: boolean } {
  const names = [REGISTER.gain, REGISTER.clamp].map((address) => REGISTER_NAMES[address])
  const load = frames
    .filter(({ kind, summary }) => kind === 'load' && names.some((name) => summary.includes(name)))
    .at(-1)
  const first = codes.findIndex((_, pixel) => timesNs[pixel] >= (load?.endNs ?? -Infinity))
  return { first: Math.max(0, first), isSet: first >= 0 }
}

/** A line from the middle of the capture's settled part, which starts with CLPOB where there is one. */
function lineOf({ codes, blacks }: Pixels, first: number): number[] {
  const starts = blacks.map(({ start }) => start).filter((start) => start >= first)
  const middle = (starts.length - 1) >> 1
  const [start = first, end = start + LINE_PIXELS] = starts.slice(Math.max(0, middle))
  return [...codes.subarray(start, Math.min(end, start + LONGEST_LINE))]
}

function figureNotes(video: VideoReport, judgedCodes: number): string[] {
  const { noiseLsb: noise, gainCode, clampCode, blackLevel, clippedPercent: clipped } = video
  const typical = gainCode === null ? '' : `; ${noiseLsb(gainCode).toFixed(1)} is typical at gain code ${gainCode}`
  const source =
    blackLevel === null ? 'between neighbouring pixels, with the detail of the scene' : 'in the optical black'
  const against =
    clampCode === null ? ', and the capture does not set the clamp before it' : `, for clamp code ${clampCode}`
  return [
    noise !== null && `Noise is ${noise} LSB rms ${source}${typical}.`,
    blackLevel === null ? 'The black level needs CLPOB pulses in the capture.' : `Black is at ${blackLevel}${against}.`,
    clipped.black + clipped.white > 0 &&
      `${clipped.black} % of the pixels clip at black, and ${clipped.white} % at white.`,
    `${judgedCodes} of ${ADC_MAX + 1} codes could be checked for being missing.`,
  ].filter((note) => note !== false)
}

function whyUnjudged(
  { codes, isSteady }: Pixels,
  unjudged: string[],
  { standby, outputsEnabled }: CcdSettings,
): string {
  if (codes.length === 0) return 'There are no pixels: PCLK never moved, or BLK blanks them all.'
  if (!isSteady)
    return 'The outputs change at both edges of PCLK, so no code can be trusted. Sample at three times the pixel rate or more.'
  if (standby || outputsEnabled === false) return 'The serial bus has put the chip in standby, or its outputs off.'
  return `The scene is too flat to judge ${inWords(unjudged, 'and')}. Capture a ramp from black to white.`
}

/** What the pixel clock and the twelve outputs say of the chip and its joints. */
export function examineVideo(probed: Probed, frames: Frame[], settings: CcdSettings): Examination {
  const pixels = pixelsOf(probed, settings.polarity)
  const { codes, blacks, cycleNs } = pixels
  const counts = countsOf(codes)
  const isReadable = codes.length > 0 && pixels.isSteady
  const faults = isReadable ? bitFaultsOf(codes, counts) : NOT_JUDGED
  const findings = bitFindings(faults, codes[0])
  // A faulty bit leaves gaps among the codes and moves black, which are then no further faults.
  const hasGoodBits = isReadable && findings.length === 0

  const { first, isSet } = settledFrom(pixels, frames)
  const black = meanAndDeviation(blacks.filter(({ start }) => start >= first).map((each) => each.codes))
  const roughNoise = noiseBetweenNeighbours(codes)
  const missing = missingCodesOf(counts, hasGoodBits ? (roughNoise ?? 0) : 0)
  const noise = black?.deviation ?? roughNoise
  const percent = (count: number): number => significant((100 * count) / (codes.length || 1), 3)
  const unjudged = faults.unjudged.map((bit) => ADC_PINS[bit])
  const video: VideoReport = {
    pixels: codes.length,
    pixelHertz: cycleNs && significant(1e9 / cycleNs, 3),
    findings,
    unjudged,
    whyUnjudged: unjudged.length ? whyUnjudged(pixels, unjudged, settings) : null,
    missingCodes: missing.codes,
    noiseLsb: noise === null ? null : significant(noise, 3),
    clippedPercent: { black: percent(counts[0]), white: percent(counts[ADC_MAX]) },
    blackLevel: black ? Number(black.mean.toFixed(1)) : null,
    gainCode: isSet ? settings.gainCode : null,
    clampCode: isSet ? settings.clampCode : null,
    line: lineOf(pixels, first),
    histogram: histogramOf(counts),
  }
  if (hasGoodBits) findings.push(...missingFinding(missing), ...blackFinding(video.blackLevel, video.clampCode))

  const timeNs = codes.length ? pixels.timesNs[0] : probed.trace.startNs
  const marks = (doubtful: boolean): Violation[] =>
    findings
      .filter((each) => each.doubtful === doubtful)
      .map(({ kind, place, message }) => ({ rule: kind, signal: place.split(',')[0], timeNs, message }))
  const outcome = [
    findings.length ? plural(findings.length, 'finding') : 'no finding',
    ...(video.unjudged.length ? [`${video.unjudged.length} of ${ADC_PINS.length} bits not judged`] : []),
  ]
  return {
    fields: { video },
    headline: `${plural(codes.length, 'pixel')}, ${outcome.join(', ')}.`,
    violations: marks(false),
    suspicions: marks(true),
    isComplete: video.unjudged.length === 0,
    notes: [
      ...(video.whyUnjudged ? [video.whyUnjudged] : []),
      ...(isReadable ? figureNotes(video, missing.judged) : []),
    ],
  }
}
