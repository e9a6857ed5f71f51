import type { ChipOff, OffReport } from '@shared/bench/api'
import { CHIP_FACTS, type ChipKey } from '@shared/chips'
import { messageOf } from '@shared/errors'
import { inWords } from '@shared/values/format'
import type { Controls, OffCheck } from '../chips/chip'
import type { Play } from '../pins/program'

/** A chip to turn off, with those of its lines that do not read as driven. */
export interface Darkened {
  chip: ChipKey
  controls: Controls
  faulty: string[]
}

export const CUT_THE_POWER = "Switch the board's power off."

/** A failure with one chip does not keep the next lit. The first is thrown once all have been tried. */
export async function darken(play: Play, chips: Darkened[]): Promise<void> {
  const failures: unknown[] = []
  for (const { controls, faulty } of chips) await controls.off(play, faulty).catch((error) => failures.push(error))
  if (failures.length) throw failures[0]
}

export async function checkOff(play: Play, darkened: Darkened[]): Promise<OffReport> {
  const chips: ChipOff[] = []
  for (const { chip, controls, faulty } of darkened) {
    const unchecked = (error: unknown): OffCheck => ({
      state: 'doubtful',
      detail: `The ${CHIP_FACTS[chip].family} could not be checked. ${messageOf(error)}`,
    })
    chips.push({ chip, ...(await controls.checkOff(play, faulty).catch(unchecked)) })
  }
  const left = chips.flatMap(({ detail }) => detail ?? [])
  if (left.length) return { isOff: false, message: [...left, CUT_THE_POWER].join(' '), chips }
  const unsensed = chips.filter(({ state }) => state === 'sent').map(({ chip }) => `the ${CHIP_FACTS[chip].family}`)
  const message = unsensed.length
    ? `All outputs are off, as far as the adapter can sense. It cannot confirm that for ${inWords(unsensed, 'or')}.`
    : 'All outputs are off.'
  return { isOff: true, message, chips }
}

export function unpoweredReport(chips: ChipKey[]): OffReport {
  const message = 'All outputs are off. So is the supply.'
  return { isOff: true, message, chips: chips.map((chip) => ({ chip, state: 'off' })) }
}
