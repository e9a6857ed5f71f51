export const GROUND = 'ground'
export const SUPPLY = 'supply'

export interface PackagePin {
  /** `10`, or `B2` on a grid. */
  number: string
  /** The datasheet's symbol. */
  name: string
  /** How faults name it within its package, where that is not `name`. */
  id?: string
  /** `setup` takes a resistor or capacitor. `unused` has nothing on it, inside the chip or on this board. */
  role: 'supply' | 'ground' | 'input' | 'output' | 'setup' | 'unused'
  /** `GROUND`, `SUPPLY`, or a name that it shares with a signal or with other pins. Left out, it has a net to itself. */
  net?: string
}

export type UnnumberedPin = Omit<PackagePin, 'number'>

/** A resistor or capacitor that sets a chip up. */
export interface SetupPart {
  name: string
  kind: 'resistor' | 'capacitor'
  /** The pin that it hangs on. */
  pin: string
}

/** One chip on the board. */
export interface Package {
  /** As a finding names it: `PCA9922 #7`. */
  chip: string
  /** `DIP16` */
  name: string
  /** `dual` and `quad` are numbered anticlockwise from the top left; `grid` has a letter and a digit for each ball. */
  outline: 'dual' | 'quad' | 'grid'
  /** What stands before a pin's name in its place: `2.` on the third chip of a chain. */
  prefix: string
  /** In the order of their numbers. */
  pins: PackagePin[]
  parts: SetupPart[]
  /** Packages with the same value meet a test alike, so that coverage need not simulate each one. */
  likeness?: string
}

/** `2.5`, `2.CLK`, `S7`: a pin among all those of one kind of chip. */
export function placeOf({ prefix }: Package, { id, name }: PackagePin): string {
  return prefix + (id ?? name)
}

/** Numbers a package's pins from 1. */
export function numbered(pins: UnnumberedPin[]): PackagePin[] {
  return pins.map((pin, index) => ({ number: `${index + 1}`, ...pin }))
}

export const supplyPin = (name: string): UnnumberedPin => ({ name, role: 'supply', net: SUPPLY })
export const groundPin = (name: string): UnnumberedPin => ({ name, role: 'ground', net: GROUND })
export const NOT_CONNECTED: UnnumberedPin = { name: 'n.c.', role: 'unused' }

/** The pairs that one blob of solder can join: next along a side, or next in a grid's row or column. */
export function neighbours({ outline, pins }: Package): [PackagePin, PackagePin][] {
  if (outline === 'grid') {
    const distance = (a: PackagePin, b: PackagePin): number =>
      [0, 1].reduce((sum, axis) => sum + Math.abs(a.number.charCodeAt(axis) - b.number.charCodeAt(axis)), 0)
    return pins.flatMap((a, index) =>
      pins.slice(index + 1).flatMap((b): [PackagePin, PackagePin][] => (distance(a, b) === 1 ? [[a, b]] : [])),
    )
  }
  const perSide = pins.length / (outline === 'dual' ? 2 : 4)
  return pins.flatMap((pin, index): [PackagePin, PackagePin][] => (index % perSide ? [[pins[index - 1], pin]] : []))
}
