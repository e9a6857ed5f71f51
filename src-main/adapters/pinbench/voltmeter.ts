import {
  ADAPTER_SUPPLY,
  type CalibrationReport,
  type CalibrationState,
  type MeterReading,
} from '@shared/adapters/calibration'
import { BenchError } from '@shared/errors'
import { significant } from '@shared/values/format'
import {
  calibratedAccuracy,
  INTERNAL_REFERENCE_VOLTS,
  tenBitAccuracy,
  type AnalogAccuracy,
} from '../../pins/capabilities'
import { impliesHigh, notTenBitsError, pastTopError, readsLowError, TOP_STEP } from '../ten-bits'
import {
  coarseVolts,
  fineVolts,
  formatCalibration,
  parseCalibration,
  referenceVolts,
  supplyVolts,
  type Calibration,
} from './calibration'
import { encodeOps, type EncodedProgram, type Measure, type Scale } from './encoder'
import { GAUGE, OP } from './protocol'
import type { Readout, Sum } from './results'

/** On ten bits, the internal reference reads under this against any supply that the chip runs on. */
const MOST_BANDGAP_STEPS = 512
const CALIBRATION_GAUGES = 8
const STEADY_STEPS = 1.5
/** How far the meter and the converter together may put a sound reference or supply outside its range. */
const LEEWAY = 0.02
const DAMAGED = "The adapter's calibration is damaged, so it measures no voltage. Calibrate it again."
const AREF_ADVICE = 'Nothing may be wired to its AREF pin.'

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length
const isWithin = (value: number, { min, max }: { min: number; max: number }, leeway: number): boolean =>
  value >= min * (1 - leeway) && value <= max * (1 + leeway)

/** The adapter's converter: whether it can be trusted, its calibration, and what its readings are in volts. */
export class Voltmeter {
  /** Why no reading can be used. */
  failure?: BenchError
  /** What the supply may be, by an internal reference that is not calibrated. Unknown where it cannot be gauged. */
  supplyRange?: { min: number; max: number }
  private stored: ReturnType<typeof parseCalibration> = 'none'

  constructor(
    private readonly nominalVolts: number,
    /** False for firmware that can only read against its supply. */
    private readonly canCalibrate: boolean,
    private readonly play: (encoded: EncodedProgram) => Promise<Readout>,
  ) {}

  get calibration(): Calibration | undefined {
    return typeof this.stored === 'object' ? this.stored : undefined
  }

  get warning(): string | undefined {
    return this.stored === 'damaged' ? DAMAGED : undefined
  }

  get accuracy(): AnalogAccuracy {
    const { calibration, nominalVolts } = this
    return calibration ? calibratedAccuracy(nominalVolts, calibration.meterPercent) : tenBitAccuracy(nominalVolts)
  }

  get scale(): Scale {
    const { calibration, nominalVolts, canCalibrate } = this
    const { stepVolts } = tenBitAccuracy(calibration?.volts ?? nominalVolts)
    return { stepVolts, bandgapSteps: calibration?.bandgapSteps, isChecked: canCalibrate }
  }

  get state(): CalibrationState {
    const { calibration, failure } = this
    const goodTo = `Its scale is good to ±${significant(this.accuracy.referencePercent, 2)} %.`
    if (failure) return { status: 'unusable', detail: failure.message }
    if (calibration) return { status: 'calibrated', detail: `Calibrated on ${calibration.date}. ${goodTo}` }
    if (this.stored === 'newer')
      return {
        status: 'unusable',
        detail:
          'A newer Pinbench has calibrated this adapter, and this one can neither use nor replace that. Update Pinbench.',
      }
    if (this.warning) return { status: 'uncalibrated', detail: this.warning }
    if (this.canCalibrate) return { status: 'uncalibrated', detail: `Not calibrated. ${goodTo}` }
    return {
      status: 'outdated',
      detail:
        'This adapter has an earlier firmware, which works but cannot be calibrated. Update it from Setup or with "pinbench flash".',
    }
  }

  /** Checks the converter against the one voltage that is always there, and fetches the calibration. */
  async start(): Promise<void> {
    if (!this.canCalibrate) return
    const { gauges, stored } = await this.exchange([[OP.gauge, GAUGE.bandgap], [OP.recall]])
    if (gauges[0] > MOST_BANDGAP_STEPS) {
      this.failure = notTenBitsError(`it read its own 1.1 V reference as ${Math.round(gauges[0])} of ${TOP_STEP}`)
      return
    }
    this.stored = parseCalibration(stored)
    const ratio = (TOP_STEP + 1) / gauges[0]
    this.supplyRange = { min: ratio * INTERNAL_REFERENCE_VOLTS.min, max: ratio * INTERNAL_REFERENCE_VOLTS.max }
  }

  /** A reading that is refused leaves the calibration that there was. */
  async calibrate(reading: MeterReading): Promise<CalibrationReport> {
    const { status, detail } = this.state
    if (status === 'outdated' || status === 'unusable') throw this.failure ?? new BenchError('unsupported', detail)
    const previous = this.calibration
    const measured = await this.measureAgainst(reading)
    const bytes = formatCalibration(measured)
    const { stored } = await this.exchange([[OP.store, ...bytes], [OP.recall]])
    this.stored = parseCalibration(stored)
    if (stored.join() !== bytes.join())
      throw new BenchError(
        'link',
        "The calibration did not read back from the adapter's EEPROM, which may be worn out.",
      )
    return {
      kept: true,
      supplyVolts: reading.volts,
      referenceVolts: significant(referenceVolts(measured), 5),
      previousSupplyVolts: previous ? significant(supplyVolts(previous, measured.bandgapSteps)) : null,
      uncertaintyPercent: this.accuracy.referencePercent,
    }
  }

  /** One value for each `measure` of the program. */
  voltsOf(readout: Readout, { measures }: EncodedProgram): number[] {
    if (measures.length) this.requireSound(readout)
    if (measures.length && this.warning) throw new BenchError('link', this.warning)
    let used = 0
    return measures.map((measure) => {
      const sums = readout.sums.slice(used, (used += measure.counts.length))
      const weighted = sums.map((sum, index) => {
        const count = measure.counts[index]
        this.requireTenBits(sum.total / count, measure, readout)
        return count * this.volts(sum.total / count, sum, readout)
      })
      return mean(weighted) / mean(measure.counts)
    })
  }

  private volts(steps: number, { isFine, gaugeCount }: Sum, { gauges }: Readout): number {
    const { calibration } = this
    if (!calibration) return steps * this.scale.stepVolts
    if (isFine) return fineVolts(calibration, steps)
    const bandgapSteps = gauges[Math.min(gaugeCount, gauges.length - 1)]
    if (!isWithin(supplyVolts(calibration, bandgapSteps), ADAPTER_SUPPLY, LEEWAY))
      throw new BenchError(
        'link',
        `The adapter reads its own supply as ${significant(supplyVolts(calibration, bandgapSteps), 3)} V. Check its power, or calibrate it again. ${AREF_ADVICE}`,
      )
    return coarseVolts(calibration, steps, bandgapSteps)
  }

  private requireTenBits(steps: number, { signal, levelBits }: Measure, { bits }: Readout): void {
    if (steps > TOP_STEP) throw (this.failure = pastTopError(signal, steps))
    if (impliesHigh(steps) && levelBits?.every((index) => bits[index] === 0))
      throw (this.failure = readsLowError(signal, steps))
  }

  private async measureAgainst(reading: MeterReading): Promise<Calibration> {
    const gauge = async (what: number): Promise<number[]> =>
      (await this.exchange(Array.from({ length: CALIBRATION_GAUGES }, () => [OP.gauge, what]))).gauges
    const bandgap = await gauge(GAUGE.bandgap)
    if (Math.max(...bandgap) - Math.min(...bandgap) > STEADY_STEPS)
      throw new BenchError(
        'link',
        "The adapter's supply is not steady, so nothing was kept. Stop whatever loads it, or try another USB port.",
      )
    const calibration = {
      ...reading,
      bandgapSteps: mean(bandgap),
      zeroSteps: mean(await gauge(GAUGE.zero)),
      fineZeroSteps: mean(await gauge(GAUGE.fineZero)),
      date: new Date().toISOString().slice(0, 10),
    }
    const volts = referenceVolts(calibration)
    if (isWithin(volts, INTERNAL_REFERENCE_VOLTS, LEEWAY)) return calibration
    const { min, max } = INTERNAL_REFERENCE_VOLTS
    const [low, high] = [min, max].map((limit) => ((reading.volts * limit) / volts).toFixed(2))
    throw new BenchError(
      'input',
      `${reading.volts} V cannot be right, so nothing was kept: the adapter puts its supply between ${low} and ${high} V. Measure again, between its 5V (or VCC) and GND pins.`,
    )
  }

  private async exchange(ops: number[][]): Promise<Readout> {
    const readout = await this.play(encodeOps(ops))
    this.requireSound(readout)
    return readout
  }

  private requireSound({ unsettled }: Readout): void {
    if (unsettled)
      this.failure ??= new BenchError(
        'link',
        `The adapter cannot change to its internal reference. ${AREF_ADVICE} Check that, and connect again.`,
      )
    if (this.failure) throw this.failure
  }
}
