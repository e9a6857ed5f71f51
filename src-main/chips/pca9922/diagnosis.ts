import type { Verdict } from '@shared/board-test/run'
import { SUPPLY } from '@shared/chips/package'
import {
  fittedLeds,
  isLit,
  ledPlace,
  litLeds,
  pictureOf,
  type LedAddress,
  type LedPicture,
} from '@shared/chips/pca9922/matrix'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import { NO_BOARD, type Blame } from '../step'

/** Two bridges can spoil this many LEDs of a chip. More have a common cause. */
const MOST_SINGLE_LEDS = 4
/** Where the steps that read SDO put what they cannot narrow down. */
const VAGUE_PLACES = ['SDO', 'LE']
const DEAD_LED_CAUSES = [
  'The LED is missing, reversed or dead',
  'An open joint at the LED or at this pin',
  'Solder across the LED, or from this pin to a supply',
]

/** The LEDs that were seen to be wrong, as pictures. */
interface Seen {
  /** With every output on. */
  dark: LedPicture
  /** With every output off. */
  lit: LedPicture
  /** In any picture. */
  wrong: LedPicture
  /** The places of those among `dark` that give some light. */
  dim?: string[]
}

const pinsOf = (chip: number, ...names: string[]): string[] => names.map((name) => `${chip}.${name}`)
const ledsOf = (chip: number, byte: number): LedAddress[] => litLeds([byte]).map(({ channel }) => ({ chip, channel }))

/** One chain's LEDs, and how faults in them group by chip. */
class Chain {
  readonly fitted: LedPicture
  /** The chips that have LEDs. */
  readonly visible: number[]

  constructor(
    config: LedConfig,
    private readonly wrong: LedPicture,
    /** How many of a chip's LEDs may be wrong, each for a cause of its own. */
    private readonly mostSingle: (chip: number) => number = () => MOST_SINGLE_LEDS,
  ) {
    this.fitted = fittedLeds(config)
    this.visible = [...this.fitted.keys()].filter((chip) => this.fitted[chip])
  }

  isWhollyWrong = (chip: number): boolean =>
    this.wrong[chip] === this.fitted[chip] || ledsOf(chip, this.wrong[chip]).length > this.mostSingle(chip)

  /** With few LEDs wrong, a wholly wrong chip may have nothing worse than those. The first LED of all stands for their supply. */
  ledSuspects(chip: number): string[] {
    const leds = ledsOf(chip, this.wrong[chip]).map(ledPlace)
    return leds.length <= MOST_SINGLE_LEDS ? leds : chip === this.visible[0] ? [leds[0]] : []
  }

  noLedSupply(summary: string, next: string[]): Blame {
    const [first] = ledsOf(this.visible[0], this.fitted[this.visible[0]])
    // Two chips can each have a fault of their own.
    const own = this.visible.length > 2 ? [] : this.visible.flatMap((chip) => pinsOf(chip, 'R_EXT'))
    return { place: 'LEDs', at: [ledPlace(first)], next: [...next, ...own], summary, causes: ['No LED supply'] }
  }
}

export function blameErrorBits(config: LedConfig, faults: LedAddress[]): Blame[] {
  const flagged = pictureOf(config.chain, faults)
  const chain = new Chain(config, flagged)
  const isDead = (chip: number): boolean =>
    flagged[chip] === chain.fitted[chip] && ledsOf(chip, flagged[chip]).length > 1
  if (chain.visible.length > 1 && chain.visible.every(isDead)) {
    const blame = chain.noLedSupply('Every LED reads open or short', [])
    return [{ ...blame, causes: [...blame.causes, 'The board setting invertedErrors does not fit the part'] }]
  }
  return chain.visible.flatMap((chip): Blame[] =>
    isDead(chip)
      ? [
          {
            place: `${chip}`,
            at: pinsOf(chip, 'R_EXT'),
            next: chain.ledSuspects(chip),
            summary: `Every LED of chip ${chip} is open or short`,
            causes: [
              'The R_EXT resistor is open, or far from its value',
              'No LED supply to this row',
              'The chip is dead',
            ],
          },
        ]
      : ledsOf(chip, flagged[chip]).map((led) => ({
          at: [ledPlace(led)],
          next: flagged[chip] === chain.fitted[chip] ? pinsOf(chip, 'R_EXT') : [],
          summary: `LED ${ledPlace(led)} is open or short`,
          causes: DEAD_LED_CAUSES,
        })),
  )
}

/** `marker` is how `led.chain` ended, if it ran. A pass shows that the chain's data, clock and supplies are sound. */
export function blameSight(config: LedConfig, seen: Seen, marker?: Verdict): Blame[] {
  const dataPasses = marker === 'pass'
  // Garbled data leaves some LEDs right by chance.
  const isUpset = marker === 'fail' || seen.wrong.includes(0xff)
  const looksGarbled = (chip: number): boolean => isUpset || (seen.dark[chip] !== 0 && seen.lit[chip] !== 0)
  const chain = new Chain(config, seen.wrong, (chip) => (looksGarbled(chip) ? 2 : MOST_SINGLE_LEDS))
  const { visible, fitted } = chain
  const lastSound = visible.reduce((last, chip) => (chain.isWhollyWrong(chip) ? last : chip), -1)
  const isDark = (chip: number): boolean => 2 * ledsOf(chip, seen.dark[chip]).length > ledsOf(chip, fitted[chip]).length
  if (dataPasses && lastSound < 0 && visible.length > 1) return [blameSharedLines(chain, visible.every(isDark))]

  const stopsAt = dataPasses ? undefined : visible.find((chip) => chip > lastSound)
  const reached = visible.filter((chip) => stopsAt === undefined || chip < stopsAt)
  const garbled = reached.filter((chip) => chain.isWhollyWrong(chip) && !isDark(chip))
  if (garbled.length > 2) return [blameSharedLines(chain, false)]
  return [
    ...(stopsAt === undefined ? [] : [blameBreak(chain, lastSound + 1, stopsAt, isDark(stopsAt))]),
    ...reached.flatMap((chip) =>
      chain.isWhollyWrong(chip) ? [blameControls(chain, chip, isDark(chip))] : blameLeds(chip, seen),
    ),
  ]
}

function blameSharedLines(chain: Chain, isDark: boolean): Blame {
  if (!isDark)
    return {
      at: ['LE'],
      next: ['OE'],
      summary: 'Data passes through the chain, but the LEDs do not follow it',
      causes: ['LE is cut, held HIGH or LOW, or bridged to an output'],
      explains: VAGUE_PLACES,
    }
  const blame = chain.noLedSupply('Data passes through the chain, but no LED lights', ['OE', 'LE'])
  return { ...blame, causes: [...blame.causes, 'OE or LE is cut, or held at rest'], explains: VAGUE_PLACES }
}

/** Chips with no LEDs, from `firstUnseen` on, may hide the break. */
function blameBreak(chain: Chain, firstUnseen: number, chip: number, isDark: boolean): Blame {
  const unseen = Array.from({ length: chip - firstUnseen }, (_, index) => firstUnseen + index)
  return {
    place: `${chip}`,
    at: pinsOf(chip, 'SDI'),
    next: [
      ...(firstUnseen > 0 ? pinsOf(firstUnseen - 1, 'SDO') : []),
      ...unseen.flatMap((each) => pinsOf(each, 'SDI', 'SDO', 'CLK', 'VDD', 'VSS')),
      ...pinsOf(chip, 'CLK', 'LE', 'OE'),
      ...(firstUnseen === 0 ? [SUPPLY] : isDark ? pinsOf(chip, 'VDD', 'VSS') : []),
      ...(isDark ? pinsOf(chip, 'R_EXT') : []),
      ...chain.ledSuspects(chip),
    ],
    summary: `The chain stops at chip ${chip}: from there on the LEDs ${isDark ? 'stay dark' : 'do not follow the data'}`,
    causes: [
      'The data line is open or shorted just before this chip',
      `A control line${isDark ? ' or the supply' : ''} does not reach it`,
      ...(chip === 0 && isDark ? [NO_BOARD] : []),
    ],
    explains: VAGUE_PLACES,
  }
}

function blameControls(chain: Chain, chip: number, isDark: boolean): Blame {
  const [at, ...next] = isDark ? pinsOf(chip, 'R_EXT', 'OE', 'LE') : pinsOf(chip, 'LE', 'OE', 'R_EXT')
  return {
    place: `${chip}`,
    at: [at],
    next: [...next, ...chain.ledSuspects(chip)],
    summary: `Chip ${chip} passes data on, but its LEDs ${isDark ? 'stay dark' : 'do not follow it'}`,
    causes: isDark
      ? ['The R_EXT resistor is open', 'OE or LE does not reach this chip', 'No LED supply to this row']
      : ['LE does not reach this chip, or is shorted'],
    explains: ['LE'],
  }
}

/** An LED that lights and darkens, but not always when it should, is lit through its neighbour's output. */
function blameLeds(chip: number, { dark, lit, wrong, dim }: Seen): Blame[] {
  const blames: Blame[] = []
  const left = ledsOf(chip, wrong[chip])
  const follows = (led?: LedAddress): boolean => !!led && !isLit(dark, led) && !isLit(lit, led)
  for (let led = left.shift(); led; led = left.shift()) {
    const at = [ledPlace(led)]
    if (isLit(dark, led) && dim?.includes(at[0]))
      blames.push({
        at,
        summary: `LED ${at[0]} is dim`,
        causes: [
          'The LED is damaged, or of another kind',
          'A poor joint, or a wrong resistor in series',
          'Dirt on the LED',
        ],
      })
    else if (isLit(dark, led)) blames.push({ at, summary: `LED ${at[0]} stays dark`, causes: DEAD_LED_CAUSES })
    else if (isLit(lit, led))
      blames.push({
        at,
        summary: `LED ${at[0]} stays lit`,
        causes: ['This pin is shorted to ground, or bridged to LE or OE', 'The output is damaged'],
        explains: ['LE'],
      })
    else if (follows(left[0]) && left[0].channel === led.channel + 1) {
      at.push(ledPlace(left.shift() as LedAddress))
      blames.push({
        at,
        summary: `LEDs ${at.join(' and ')} light together`,
        causes: ['Solder between these pins or their tracks'],
      })
    } else
      blames.push({
        at,
        summary: `LED ${at[0]} follows something other than its own output`,
        causes: ['A bridge to the next pin', 'The board file has the wrong layout'],
      })
  }
  return blames
}
