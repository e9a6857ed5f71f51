import { createHash } from 'node:crypto'
import type { Board } from '@shared/board/schema'
import type { DisplayReport } from '@shared/camera/api'
import type { TaughtDisplay } from '@shared/camera/taught'
import { fittedChips, type ChipKey } from '@shared/chips'
import type { PromptPicture } from '@shared/chips/api'
import type { ChipConfig } from '@shared/chips/facts'
import type { Capabilities } from '../pins/capabilities'
import { chipFor } from '.'
import type { Sight } from './sight'

/** The LEDs or the glass of one kind of chip. */
export interface Display {
  key: ChipKey
  config: ChipConfig
  sight: Sight<ChipConfig, PromptPicture>
  places: string[]
  fingerprint: string
  /** Left out if it was never taught, or has changed since. */
  taught?: TaughtDisplay
}

export function displaysOf(board: Board): Display[] {
  return fittedChips(board).flatMap(({ key, config }) => {
    const { sight } = chipFor(key)
    const places = sight?.places(config)
    if (!sight || !places?.length) return []
    const build = JSON.stringify([places, sight.build(config)])
    const fingerprint = createHash('sha256').update(build).digest('hex').slice(0, 16)
    const taught = board.taught?.displays.find((each) => each.chip === key && each.fingerprint === fingerprint)
    return [{ key, config, sight, places, fingerprint, taught }]
  })
}

/** Why a camera cannot judge it, if it cannot. */
export function whyUntaught({ taught, sight, key }: Display, board: Board): string | undefined {
  if (taught?.unseen.length) return `it did not see all of the ${sight.title} when it was taught`
  if (taught) return undefined
  return board.taught?.displays.some(({ chip }) => chip === key)
    ? `the ${sight.title} has changed since it was taught`
    : `it has not been taught the ${sight.title}`
}

/** The same, with what this bench adds. */
export function whyUnusable(display: Display, board: Board, capabilities: Capabilities): string | undefined {
  return whyUntaught(display, board) ?? display.sight.obstacle?.(display.config, capabilities)
}

export function reportOf({ sight, config, places, taught }: Display): DisplayReport {
  const { unseen = places, overRange = [], lateMs = null, switchMs = null } = taught ?? {}
  const optional = sight.isOptional?.(config) ?? false
  return { title: sight.title, optional, seen: places.length - unseen.length, unseen, overRange, lateMs, switchMs }
}
