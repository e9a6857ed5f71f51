import { CHIP_FACTS, CHIP_KEYS, type ChipKey } from '../chips'

const chipTitles = Object.fromEntries(CHIP_KEYS.map((key) => [key, CHIP_FACTS[key].title])) as Record<ChipKey, string>

/** By route, in the order of the window's rail and the desktop app's menu. */
export const VIEW_TITLES = { ...chipTitles, test: 'Board test', signals: 'Signals', history: 'History', setup: 'Setup' }

export type ViewName = keyof typeof VIEW_TITLES
export const VIEW_NAMES = Object.keys(VIEW_TITLES) as ViewName[]
