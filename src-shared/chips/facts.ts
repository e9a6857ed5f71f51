import type { Level } from '../signals/trace'
import type { ChipDefect, FaultKind } from '../simulation/kind'
import type { MilliampRange, Rail } from '../supply/rail'
import type { DesignatorList } from './designators'
import type { Package, PackagePin } from './package'

/** One wire between the adapter and a chip. The role is the adapter's: it drives an `output`. */
export interface SignalFacts {
  name: string
  role: 'output' | 'input' | 'analog'
  /** What an output rests at: nothing lit, nothing clocked. */
  safeLevel?: Level
  /** The highest voltage that the chip puts on an input. */
  maxVolts?: number
  /** For an analog input that is really on or off: the voltage between the two. */
  thresholdVolts?: number
  /** How to pulse an output without the chip acting on it: for this long, or with another signal away from rest. */
  harmlessPulse?: { ns?: number; with?: string }
  /** The least resistance with which the chips themselves pull the line to its safe level. */
  pullOhms?: number
  optional?: boolean
  /** The chip, as a finding names it: `PCA9922 #7`. */
  chip: string
  packagePin: string
}

/** Why a board must not be driven (`error`), or deserves a look (`warning`). The path is the field in its file. */
export interface Problem {
  severity: 'error' | 'warning'
  path: (string | number)[]
  message: string
}

/** What every chip's section of a board file has. */
export interface ChipConfig {
  supplyVolts: number
  levelShifter: boolean
  pins: Partial<Record<string, string>>
}

export interface ChipFacts<Config extends ChipConfig> {
  title: string
  family: string
  /** The part names that `decode` takes. */
  parts: readonly string[]
  /** The ambient temperatures that it is specified for. */
  celsius: { min: number; max: number }
  /** The highest supply that it is specified for. */
  maxSupplyVolts: number
  /** What all the board's chips of this kind draw with their outputs dark. */
  idleMa(config: Config): MilliampRange
  /** The most that one good output takes from the bench supply. No test can light less. */
  oneOutputMa?(config: Config, rail: Rail): number
  /** What deserves a look on a bench supply, whose limit leaves `spareMa` for outputs. */
  railWarnings?(config: Config, rail: Rail, spareMa: number): Omit<Problem, 'severity'>[]
  packages(config: Config): Package[]
  designators(config: Config): DesignatorList[]
  /** For a chip whose findings speak of its parts by number: the same text with their designators. */
  inBoardWords?(config: Config, text: string): string
  /** Every signal that the chip can have, wired or not. */
  signals(config: Config): SignalFacts[]
  /** V(IL), V(IH) from and to, and the absolute maximum on an input. */
  inputVolts(config: Config): { maxLow: number; minHigh: number; maxHigh: number; max: number }
  problems(config: Config, ambientCelsius: number): Problem[]
  /** The instrument that would show a fault at a pin, or inside the chip behind it, where no wire to the adapter can. */
  instrumentFor(pin: PackagePin, isInside: boolean): string
  /** Its faults other than those that follow from its packages. */
  faults(config: Config): FaultKind<ChipDefect>[]
}

export const CURRENT_METER = "a fine meter in the chip's own supply"
export const INSPECTION = 'a continuity check or inspection'
