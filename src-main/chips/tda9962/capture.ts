import type { CcdModelState } from '@shared/chips/tda9962/api'
import { CCD_SUPPLY } from '@shared/chips/tda9962/facts'
import { WORD_BITS } from '@shared/chips/tda9962/registers'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import { ADC_PINS } from '@shared/chips/tda9962/video'
import type { CaptureBus } from '../capture'
import { examineVideo } from './video/examine'

const SERIAL = ['SEN', 'SCLK', 'SDATA']
const VIDEO = ['PCLK', ...ADC_PINS]
const OPTIONAL = { absent: { level: 0 } } as const

export const ccdCapture: CaptureBus<CcdConfig, CcdModelState> = {
  clock: 'SCLK',
  shortestPulseNs: 50,
  inputs: { supply: CCD_SUPPLY, minVolts: -0.3 },
  frameNeeds: 'A word is 16 SCLK pulses with SEN LOW, and is taken at the first falling SCLK edge after SEN rises.',

  /** ADC_OE is no OE, and S_DATA no DATA. */
  wholeNames: ['ADC_OE', 'SDATA'],
  signals: () => [
    { name: 'SEN', aliases: ['CS', 'SS', 'ENABLE', 'EN', 'LOAD'] },
    { name: 'SCLK', aliases: ['SCK', 'CLK', 'CLOCK'] },
    { name: 'SDATA', aliases: ['DATA', 'DIN', 'MOSI', 'SER'] },
    {
      name: 'VSYNC',
      aliases: ['VD'],
      absent: { level: 0, note: 'There is no VSYNC channel, so VSYNC is taken to be tied to SEN.' },
    },
    { name: 'STDBY', aliases: ['STANDBY'], ...OPTIONAL },
    { name: 'ADC_OE', ...OPTIONAL },
    { name: 'PCLK', aliases: ['PIXCLK', 'DCLK'], ...OPTIONAL },
    ...ADC_PINS.map((name) => ({ name, isOutput: true, ...OPTIONAL })),
    { name: 'CLPOB', ...OPTIONAL },
    { name: 'BLK', ...OPTIONAL },
  ],

  /** The serial bus, the video, or both. */
  needs(captured) {
    const whole = [SERIAL, VIDEO].filter((bus) => bus.every((signal) => captured.includes(signal)))
    return whole.length ? whole.flat() : VIDEO.some((signal) => captured.includes(signal)) ? VIDEO : SERIAL
  },

  /** SEN rises after the 16th rising clock edge, and before the falling one that takes the word (figure 9). */
  ranking: () => (signal, level, sample) => {
    if (signal === 'SCLK') return level ? 3 : 1
    if (signal !== 'SEN' || !level) return 2
    return sample.has('SCLK', 1) && sample.clocksSince('SCLK', 'SEN', WORD_BITS) < WORD_BITS ? 4 : 0
  },

  /** The model listens to the signals that have a pin, whatever it is called. */
  configure(config, { channels }) {
    const heard = SERIAL.every((signal) => signal in channels) ? Object.keys(channels) : []
    return { ...config, pins: Object.fromEntries(heard.map((signal) => [signal, signal])) as CcdConfig['pins'] }
  },

  review(_frames, _config, { channels }) {
    const lacking = (bus: string[]): string[] => bus.filter((signal) => !(signal in channels))
    return Object.entries({ 'The serial bus': SERIAL, 'The video': VIDEO }).flatMap(([name, bus]) =>
      lacking(bus).length % bus.length ? [`${name} is not decoded: it lacks ${lacking(bus).join(', ')}.`] : [],
    )
  },

  examine: (probed, frames, { settings }) =>
    VIDEO.every((signal) => signal in probed.channels) ? examineVideo(probed, frames, settings) : undefined,

  picture: (state) => ({ chip: 'ccd', state }),
}
