/** There is one image of the adapter firmware for each clock, in MHz. */
export const CLOCKS_MHZ = [16, 8] as const
export type ClockMhz = (typeof CLOCKS_MHZ)[number]
export const DEFAULT_CLOCK_MHZ = 16

export const FIRMWARE_BOARDS: Record<ClockMhz, string> = {
  16: 'Uno or Nano (5 V, 16 MHz)',
  8: 'Pro Mini (3.3 V, 8 MHz)',
}

/** The ATmega328P is rated for its full speed from 4.5 V, so boards with less run at 8 MHz. */
export function likelyClockMhz(logicVolts: number): ClockMhz {
  return logicVolts < 4.5 ? 8 : 16
}
