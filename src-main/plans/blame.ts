import { designatorOn } from '@shared/board/designators'
import { pinId, pinLabel, pinsOf, supplyNet } from '@shared/board/pins'
import type { Board } from '@shared/board/schema'
import { wiringOf } from '@shared/board/wiring'
import { NEXT_PROBE, type Finding } from '@shared/board-test/run'
import { CHIP_FACTS, CHIP_KEYS, fittedChips, type ChipKey } from '@shared/chips'
import type { Package } from '@shared/chips/package'
import type { Blame } from '../chips/step'

interface Spot {
  suspect: string
  chip: string
  pin: string
  isDesignated: boolean
}

/** The board's designators take the place of the part's name, and of the datasheet's name for an LED's pin. */
function spotAt(board: Board, key: ChipKey, place: string, plain: Omit<Spot, 'isDesignated'>, number?: string): Spot {
  const [chip, load] = [designatorOn(board, key, plain.chip), designatorOn(board, key, place)]
  return {
    suspect: plain.suspect,
    chip: chip ?? plain.chip,
    pin: load ? `pin ${number}, ${load}` : plain.pin,
    isDesignated: Boolean(chip ?? load),
  }
}

/** A name is one of the chip's places, or else a signal, or else a supply: the chip's own `SUPPLY`, or any chip's `supplyNet`. */
function spotOf(board: Board, key: ChipKey | undefined, name: string): Spot {
  const { byId, packages } = pinsOf(board)
  const own = key && byId.get(pinId(key, name))
  if (own)
    return spotAt(
      board,
      own.key,
      name,
      { suspect: own.id, chip: own.package.chip, pin: pinLabel(own.pin) },
      own.pin.number,
    )
  const wire = wiringOf(board).wires.find((each) => each.name === name)
  if (wire)
    return spotAt(
      board,
      wire.key,
      name,
      { suspect: name, chip: wire.chip, pin: pinLabel({ number: wire.packagePin, name }) },
      wire.packagePin,
    )
  const supplied = key ?? (CHIP_KEYS.find((each) => supplyNet(each) === name) as ChipKey)
  const [first, second] = packages[supplied] as Package[]
  const chip = second ? `every ${CHIP_FACTS[supplied].family}` : first.chip
  return spotAt(board, supplied, name, { suspect: supplyNet(supplied), chip, pin: 'the supply and ground pins' })
}

function inFull({ chip, pin }: Pick<Spot, 'chip' | 'pin'>): string {
  return pin.startsWith('pin ') ? `${chip} ${pin}` : `${chip}, ${pin}`
}

/** A step's text, with the board's designators for the parts that it numbers. */
export function inBoardWords(board: Board, key: ChipKey | undefined, text: string): string {
  const own = fittedChips(board).find((each) => each.key === key)
  return own?.facts.inBoardWords?.(own.config, text) ?? text
}

/** Whether one of these findings sends the probe to a place or a signal, and is sure enough to be acted on. */
export function isSuspect(key: ChipKey | undefined, name: string, findings: Finding[]): boolean {
  const id = key && pinId(key, name)
  return findings.some(({ suspects, isVague }) => !isVague && suspects?.some((each) => each === id || each === name))
}

/** For a finding that a step has worded itself, with no pin. */
export function withDesignator(board: Board, key: ChipKey | undefined, finding: Finding): Finding {
  const chip = key && designatorOn(board, key, finding.chip)
  return chip ? { ...finding, chip, designated: inFull({ ...finding, chip }) } : finding
}

/** Puts a step's blame in the package's terms. Every suspect is in its words. */
export function findingOf(board: Board, key: ChipKey | undefined, blame: Blame): Finding {
  const { at, next = [], place = at.join(','), summary, causes, explains, isVague } = blame
  const first = at.map((name) => spotOf(board, key, name))
  const others = [...new Set(next)].filter((name) => !at.includes(name)).map((name) => spotOf(board, key, name))
  const chip = [...new Set(first.map((spot) => spot.chip))].join(' and ')
  const pin = first.map(({ pin }) => pin).join(' and ')
  const then = others.map((spot) =>
    spot.chip === chip ? spot.pin : spot.isDesignated ? inFull(spot) : `${spot.pin} of ${spot.chip}`,
  )
  const separator = then.some((words) => words.includes(',')) ? '; ' : ', '
  const designated = first.every((spot) => spot.chip === chip) ? inFull({ chip, pin }) : first.map(inFull).join(' and ')
  return {
    place,
    chip,
    pin,
    ...(first.some(({ isDesignated }) => isDesignated) && { designated }),
    summary: inBoardWords(board, key, summary),
    causes: then.length ? [...causes, `${NEXT_PROBE} ${then.join(separator)}`] : causes,
    suspects: [...first, ...others].map(({ suspect }) => suspect),
    ...(explains && { explains }),
    ...(isVague && { isVague }),
  }
}
