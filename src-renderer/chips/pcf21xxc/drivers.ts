import type { Board } from '@shared/board/schema'
import { enableSignal } from '@shared/chips/pcf21xxc/facts'
import type { Glass } from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import { withUsablePins } from '../../board/draft'

/** The board with these LCD drivers, each with its DLEN and its glass map, and no others. */
export function withDrivers(board: Board, drivers: LcdConfig['drivers'], maps: Record<string, Glass>): Board {
  const lcd = board.lcd as LcdConfig
  const known = { ...maps, ...lcd.glassMaps }
  const enables = drivers.map((_, driver) => enableSignal(driver))
  const pins = Object.entries(lcd.pins).filter(([name]) => !name.startsWith('DLEN') || enables.includes(name))
  const glassMaps = Object.fromEntries(drivers.map(({ glass }) => [glass, known[glass]]))
  const changed = { ...board, lcd: { ...lcd, drivers, glassMaps, pins: Object.fromEntries(pins) } }
  return drivers.length > lcd.drivers.length ? withUsablePins(changed, 'lcd') : changed
}

/** The board with this map on one driver. Another driver that shared its old map keeps that. */
export function withGlass(board: Board, driver: number, glass: Glass): Board {
  const lcd = board.lcd as LcdConfig
  const taken = lcd.drivers.filter((_, each) => each !== driver).map((other) => other.glass)
  let key = `own-${driver}`
  while (taken.includes(key)) key += '+'
  const drivers = lcd.drivers.map((fitted, each) => (each === driver ? { ...fitted, glass: key } : fitted))
  return withDrivers({ ...board, lcd: { ...lcd, glassMaps: { ...lcd.glassMaps, [key]: glass } } }, drivers, {})
}
