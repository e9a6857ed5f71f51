import type { Level } from '@shared/signals/trace'
import type { Draw } from './draw'
import type { ChipModel, ModelObserver } from './model'
import type { Source } from './source'

/** Undefined while it neither drives nor loads. */
export type SourceNow = () => Source | undefined

/** The copper around one kind of chip, with whatever is wrong with it. Pins are given by their places. */
export interface Copper {
  /** The names of the faults on the board, for those that only a chip's own circuit understands. */
  readonly faults: readonly string[]
  nowNs(): number

  /** Hears an input's changes. `level` is what the chip took it for until now. */
  listen(pin: string, level: Level, hear: (level: Level, timeNs: number) => void): void
  /** Puts a source inside the chip, behind the pin's joint. */
  drive(pin: string, source: SourceNow): void
  /** Puts a source on the board, before the pin's joint. */
  load(pin: string, source: SourceNow): void
  /** What the chip has on a pin. */
  volts(pin: string): number
  /** What the board has there; NaN if nothing drives it. */
  padVolts(pin: string): number

  /** Whether any fault is at this package, or its supply. */
  isTouched(packageIndex: number): boolean
  isOpen(pin: string): boolean
  /** Whether the pin is shorted to anything. */
  isShorted(pin: string): boolean
  /** Whether the package's supply is there. Its own supply pins may still be open. */
  hasSupply(packageIndex: number): boolean
  /** What a set-up part is, as a multiple of what it should be. */
  factor(part: string): number
}

export interface Drain {
  volts: number
  milliamps: number
}

/** The chips of one kind on the simulated board: their models, with voltages and currents at the pins. */
export interface Circuit<State = unknown> {
  /** Joins the pins to new copper, at the start and whenever the faults change. The chips keep what they hold. */
  connect(copper: Copper): void
  state(): State
  /** What the chips and their loads draw now, at each voltage that they run on. */
  drains(): Drain[]
  /** When a source may next change with no edge on an input. Without this, or at Infinity, never. */
  nextChangeNs?(): number
}

export interface Surroundings {
  observer: ModelObserver
  draw: Draw
  ambientCelsius: number
}

/** A model's inputs, and the level that each has. */
export class ModelInputs {
  constructor(
    private readonly model: ChipModel,
    readonly levels: Level[] = model.inputs.map(() => 0),
  ) {
    model.begin([...levels], 0, false)
  }

  listen(copper: Copper, signal: string, pin = signal): void {
    const { model, levels } = this
    const input = model.inputs.indexOf(signal)
    copper.listen(pin, levels[input], (level, timeNs) => model.edge(input, (levels[input] = level), timeNs))
  }
}

/** An input's protection diode into a dead rail. How hard the rest of the board loads that rail is not known. */
export function clampInputs(copper: Copper, draw: Draw, pins: string[]): void {
  const clamp: Source = { volts: 0.7, ohms: draw.either('a dead rail holds its inputs down') ? 3 : 10_000, maxOutMa: 0 }
  for (const pin of pins) copper.drive(pin, () => clamp)
}

/** What follows the colon in each fault of one kind: `2.5` for `led-short:2.5`. */
export function faultArguments({ faults }: Copper, kind: string): string[] {
  return faults.filter((fault) => fault.startsWith(`${kind}:`)).map((fault) => fault.slice(kind.length + 1))
}
