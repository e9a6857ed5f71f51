import type { ChipKey } from '@shared/chips'
import type { PromptPicture } from '@shared/chips/api'
import type { ChipConfig } from '@shared/chips/facts'
import type { Chip } from './chip'
import { pca9901 } from './pca9901'
import { pca9922 } from './pca9922'
import { pcf21xxc } from './pcf21xxc'
import type { Prompts } from './sight'
import { tda9962 } from './tda9962'

const CHIPS = { led: pca9922, lcd: pcf21xxc, blink: pca9901, ccd: tda9962 } satisfies Record<ChipKey, unknown>

export type ControlsOf<Key extends ChipKey> = ReturnType<(typeof CHIPS)[Key]['createControls']>
export type ModelOf<Key extends ChipKey> = ReturnType<(typeof CHIPS)[Key]['createCircuit']>

/** For code that treats every chip alike, with the config that `fittedChips` pairs with the key. */
export function chipFor(key: ChipKey): Chip<ChipConfig> {
  return CHIPS[key]
}

export function promptsFor({ kind }: PromptPicture): Prompts<ChipConfig, unknown, PromptPicture> {
  return CHIPS[kind].prompts
}
