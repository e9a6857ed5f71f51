import { neighbours, placeOf, type Package, type PackagePin } from '../chips/package'
import { choice, counting, type ChipDefect, type FaultField, type FaultKind } from './kind'

const FACTORS = ['0.1', '0.5', '2', '10']

/** The faults that follow from one kind of chip's packages. `key` starts their names, and `family` their titles. */
export function packageKinds(key: string, family: string, packages: Package[]): FaultKind<ChipDefect>[] {
  // A chain is addressed by chip and pin. Elsewhere one list holds every place.
  const isChain = packages[0].prefix !== ''
  const chipFields = isChain ? [choice('Chip', counting(packages.length))] : []
  const slot = (field: number): string => (isChain ? `{0}.{${field + 1}}` : `{${field}}`)
  const valuesFor = (index: number, ...names: string[]): string[] =>
    isChain ? [`${index}`, ...names] : names.map((name) => packages[index].prefix + name)
  const placesIn = (values: string[]): string[] =>
    isChain ? values.slice(1).map((name) => `${values[0]}.${name}`) : values
  const idOf = ({ id, name }: PackagePin): string => id ?? name

  const pins = new Map(packages.flatMap((each) => each.pins.map((pin) => [placeOf(each, pin), { each, pin }] as const)))
  const parts = new Map(
    packages.flatMap((each) => each.parts.map((part) => [each.prefix + part.name, { each, part }] as const)),
  )
  const rowsOf = (names: (each: Package) => string[][]): string[][] =>
    packages.flatMap((each, index) => names(each).map((row) => valuesFor(index, ...row)))
  const pinRows = (wanted: (pin: PackagePin) => boolean): string[][] =>
    rowsOf((each) => each.pins.filter(wanted).map((pin) => [idOf(pin)]))
  const lastField = (label: string, rows: string[][], initial = 0): FaultField =>
    choice(label, [...new Set(rows.map((row) => row[row.length - 1]))], initial)
  // An LED output goes by its channel, which must not be taken for a pin's number.
  const pinField = (label: string, rows: string[][], initial = 0): FaultField => ({
    ...lastField(label, rows, initial),
    titleOf(id) {
      const found = pins.get(packages[0].prefix + id)
      return found && `${isChain ? found.pin.name : id}, pin ${found.pin.number}`
    },
  })

  const usedRows = pinRows(({ role }) => role !== 'unused')
  const outputRows = pinRows(({ role }) => role === 'output')
  // An output with nothing on it can still drag its neighbour along.
  const canBridge = ({ name }: PackagePin): boolean => name !== 'n.c.'
  const bridgeRows = pinRows(canBridge)
  const partRows = rowsOf((each) => each.parts.map(({ name }) => [name]))

  const atPin = (
    title: string,
    name: string,
    rows: string[][],
    defect: (pin: string) => ChipDefect,
  ): FaultKind<ChipDefect> => ({
    title: `${family} ${title}`,
    template: `${key}-${name}:${slot(0)}`,
    fields: [...chipFields, pinField('Pin', rows)],
    defect: (values) => (pins.has(placesIn(values)[0]) ? defect(placesIn(values)[0]) : undefined),
    singles: rows,
  })
  const partDefect = (place: string, factor?: number): ChipDefect | undefined => {
    const found = parts.get(place)
    const missing = found?.part.kind === 'resistor' ? Infinity : 0
    return found && { type: 'part', pin: found.each.prefix + found.part.pin, part: place, factor: factor ?? missing }
  }
  const isNumbered = isChain || packages.length > 1

  const kinds: FaultKind<ChipDefect>[] = [
    atPin('pin open', 'open', usedRows, (pin) => ({ type: 'open', pin })),
    {
      title: `${family} pins bridged`,
      template: `${key}-bridge:${slot(0)},${slot(1)}`,
      fields: [...chipFields, pinField('Pin', bridgeRows), pinField('Bridged to', bridgeRows, 1)],
      defect(values) {
        const [first, second] = placesIn(values)
        const isPair = first !== second && pins.has(first) && pins.has(second)
        return isPair ? { type: 'short', pins: [first, second] } : undefined
      },
      singles: rowsOf((each) =>
        neighbours(each)
          .filter(([a, b]) => canBridge(a) && canBridge(b) && (a.net === undefined || a.net !== b.net))
          .filter((pair) => pair.some(({ role }) => role !== 'unused'))
          .map((pair) => pair.map(idOf)),
      ),
    },
    atPin('output stuck LOW', 'stuck-low', outputRows, (pin) => ({ type: 'stuck', pin, level: 0 })),
    atPin('output stuck HIGH', 'stuck-high', outputRows, (pin) => ({ type: 'stuck', pin, level: 1 })),
    {
      title: `${family} without supply`,
      template: `${key}-no-supply${isNumbered ? ':{0}' : ''}`,
      fields: isNumbered ? [choice('Chip', counting(packages.length))] : [],
      defect([index = '0']) {
        const each = packages[Number(index)]
        return { type: 'unpowered', pin: placeOf(each, each.pins.find(({ role }) => role === 'supply') as PackagePin) }
      },
    },
    {
      title: `${family} R or C missing`,
      template: `${key}-missing:${slot(0)}`,
      fields: [...chipFields, lastField('Part', partRows)],
      defect: (values) => partDefect(placesIn(values)[0]),
      singles: partRows,
    },
    {
      title: `${family} R or C wrong`,
      template: `${key}-value:${slot(0)},{${chipFields.length + 1}}`,
      fields: [...chipFields, lastField('Part', partRows), choice('Times its value', FACTORS, 2)],
      defect: (values) => partDefect(placesIn(values.slice(0, -1))[0], Number(values.at(-1))),
      singles: partRows.flatMap((row) => FACTORS.map((factor) => [...row, factor])),
    },
  ]
  return kinds.filter(({ fields }) => fields.every((field) => 'range' in field || field.choices.length > 0))
}
