import { boardProblems } from '@shared/board/check'
import { pinsOf } from '@shared/board/pins'
import type { Board } from '@shared/board/schema'
import { wiringOf, type Wire } from '@shared/board/wiring'
import { fittedChips, type ChipKey } from '@shared/chips'
import { GROUND, type Package, type PackagePin, type SetupPart } from '@shared/chips/package'
import { chipNumbers } from '@shared/values/format'
import { chipOf } from '../chips'
import type { Surroundings } from '../chips/chip'
import { ohms } from '../chips/fields'

/** With a source of up to 2 kΩ, well inside the 10 kΩ that an analog input allows. */
const SENSE_OHMS = 1000
/** A short then takes 23 mA at 5 V, of the 40 mA that an Uno's pin can bear. */
const OFFERED_OHMS = 220

/** One line of the diagram. Those whose kind starts with `to-` stay on the board. */
export interface Row {
  kind: Wire['role'] | 'ground' | 'supply' | 'to-ground' | 'to-supply' | 'to-pin'
  /** The adapter's pin, or whatever else is at the far end. */
  from: string
  signal: string
  packagePin: string
  /** Which of several chips. */
  where?: string
  /** In the line. One that is offered is not in the board's file. */
  part?: { kind: SetupPart['kind']; value?: string; isOffered?: boolean }
  hasPullDown?: boolean
  shifted?: boolean
}

export interface ChipSchematic {
  key: ChipKey
  name: string
  packageName: string
  rows: Row[]
  notes: string[]
}

const distinct = (values: string[]): string[] => [...new Set(values)]

/** A long chain's own pull resistors can be too strong for one. */
function canTakeResistors(board: Board): boolean {
  const errors = (tried: Board): number => boardProblems(tried).filter(({ severity }) => severity === 'error').length
  return errors({ ...board, adapter: { ...board.adapter, seriesOhms: OFFERED_OHMS } }) <= errors(board)
}

function drivenResistor(board: Board): Row['part'] {
  const { seriesOhms } = board.adapter
  if (seriesOhms) return { kind: 'resistor', value: ohms(seriesOhms) }
  return canTakeResistors(board) ? { kind: 'resistor', value: ohms(OFFERED_OHMS), isOffered: true } : undefined
}

export function protectionNotes(board: Board): string[] {
  const driven = drivenResistor(board)
  const sensed = `Fit ${ohms(SENSE_OHMS)} in each sense line: it protects the adapter and the chip if other firmware drives that pin.`
  return [
    wiringOf(board).wires.some(({ role }) => role !== 'output') && sensed,
    driven?.isOffered &&
      'The dashed resistors are optional. They protect the adapter from a shorted board; if you fit them, enter their value under Board.',
    !driven &&
      `The driven lines have no resistors: through ${ohms(OFFERED_OHMS)}, the adapter could not overcome the chips' own pulls.`,
  ].filter((note) => typeof note === 'string')
}

/** A package's ground and supply, its set-up parts, and the inputs that the board ties. */
function ownRows({ pins, parts }: Package, volts: string, values: Surroundings['parts'] = {}): Row[] {
  const at = (...joined: PackagePin[]): Pick<Row, 'signal' | 'packagePin'> => ({
    signal: distinct(joined.map(({ name }) => (joined.length > 1 ? name.replace(/\d+$/, '') : name))).join(', '),
    packagePin: joined.map(({ number }) => number).join(', '),
  })
  const ties = pins
    .filter(({ role, name, net }) => role === 'input' && net !== name)
    .flatMap((pin): Row[] => {
      if (pin.net === GROUND) return [{ kind: 'to-ground', from: 'GND', ...at(pin) }]
      const other = pins.find(({ name }) => name === pin.net)
      return other ? [{ kind: 'to-pin', from: `${other.name}, pin ${other.number}`, ...at(pin) }] : []
    })
  return [
    { kind: 'ground', from: 'GND', ...at(...pins.filter(({ role }) => role === 'ground')) },
    { kind: 'supply', from: `${volts} supply`, ...at(...pins.filter(({ role }) => role === 'supply')) },
    ...parts.map(({ name, kind, pin }): Row => ({
      ...(values[name]?.toSupply ? { kind: 'to-supply', from: `${volts} supply` } : { kind: 'to-ground', from: 'GND' }),
      ...at(...pins.filter((each) => each.name === pin)),
      part: { kind, value: values[name]?.value },
    })),
    ...ties,
  ]
}

/** A row that several chips have is drawn once. */
function merged(rowsByChip: Row[][]): Row[] {
  const groups = new Map<string, { row: Row; chips: number[] }>()
  rowsByChip.forEach((rows, chip) => {
    for (const row of rows) {
      const group = groups.get(JSON.stringify(row)) ?? { row, chips: [] }
      group.chips.push(chip)
      groups.set(JSON.stringify(row), group)
    }
  })
  return [...groups.values()].map(({ row, chips }) =>
    rowsByChip.length > 1 ? { ...row, where: chips.length < rowsByChip.length ? chipNumbers(chips) : 'each' } : row,
  )
}

export function schematicOf(board: Board): ChipSchematic[] {
  const driven = drivenResistor(board)
  return fittedChips(board).map(({ key, config, facts }) => {
    const { parts, pullDowns = {}, notes } = chipOf(key).surroundings(config as NonNullable<Board[ChipKey]>)
    const packages = pinsOf(board).packages[key] as Package[]
    const wires = wiringOf(board).wires.filter((wire) => wire.key === key)
    const rows = wires.map((wire): Row => ({
      kind: wire.role,
      from: wire.pin.name,
      signal: wire.name,
      packagePin: wire.packagePin,
      where: packages.length > 1 ? (/#\d+/.exec(wire.chip)?.[0] ?? 'all') : undefined,
      part: wire.role === 'output' ? driven : { kind: 'resistor', value: ohms(SENSE_OHMS) },
      hasPullDown: wire.name in pullDowns,
      shifted: config.levelShifter && wire.role !== 'analog',
    }))
    return {
      key,
      name: packages.length > 1 ? `${packages.length} × ${facts.family}` : packages[0].chip.replace(' #0', ''),
      packageName:
        distinct(packages.map(({ name }) => name)).length > 1
          ? `${distinct(packages.map(({ pins }) => `${pins.length}`)).join(' and ')} pins`
          : packages[0].name,
      rows: [...rows, ...merged(packages.map((each) => ownRows(each, `${config.supplyVolts} V`, parts)))],
      notes: [
        ...rows.map(({ signal, hasPullDown }) => hasPullDown && `Fit the 100 kΩ on ${signal}: ${pullDowns[signal]}.`),
        ...notes,
      ].filter((note) => typeof note === 'string'),
    }
  })
}
