import type { LedModelState, LedTypes } from '@shared/chips/pca9922/api'
import {
  fittedLeds,
  isLit,
  ledAt,
  ledPlace,
  litLeds,
  matrixSize,
  pictureOf,
  type LedAddress,
  type LedPicture,
} from '@shared/chips/pca9922/matrix'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import { comparePlaces, type Appearance, type Prompts, type Shape, type Sight } from '../sight'
import { withinLimit } from './current'
import { leaveErrorMode, showPicture } from './driver'

function litPlaces(picture: LedPicture): string[] {
  return litLeds(picture).map(ledPlace)
}

export const ledPrompts: Prompts<LedConfig, LedModelState, LedTypes['prompt']> = {
  draw({ picture }, layout) {
    const { columns, rows } = matrixSize(layout)
    const fitted = fittedLeds(layout)
    return Array.from({ length: rows }, (_, row) =>
      Array.from({ length: columns }, (_, column) => {
        const led = ledAt(layout, column, row)
        return led && isLit(fitted, led) ? (isLit(picture, led) ? '●' : '·') : ' '
      }).join(' '),
    )
  },

  spellings(_, layout) {
    const places = litPlaces(fittedLeds(layout))
    return { hint: 'chip.channel from 0, such as 2.5', places: new Map(places.map((place) => [place, place])) }
  },

  shown: (expected, { lit }) => ({ ...expected, picture: lit }),
  judge: ({ picture }, _config, eye) => comparePlaces(litPlaces(picture), litPlaces(eye.glance().lit)),
}

const PITCH = 14
/** A matrix that is longer than this either way is folded, so that it fits a picture. */
const MOST = { columns: 64, rows: 32 }

const ledsOf = (config: LedConfig): LedAddress[] => litLeds(fittedLeds(config))

export const ledSight: Sight<LedConfig, LedTypes['prompt']> = {
  kind: 'lamp',
  title: 'LED matrix',
  places: (config) => litPlaces(fittedLeds(config)),
  build: (config) => [
    [config.chipsPerRow, config.led0, config.serpentine],
    [config.rextOhms, config.seriesOhms ?? 0, config.ledForwardVolts, config.ledSupplyVolts],
  ],
  obstacle: (config, capabilities) =>
    withinLimit(config, capabilities, fittedLeds(config)).length > 1
      ? "the supply's current limit is too low to light every LED at once"
      : undefined,
  show(config, places) {
    const leds = ledsOf(config).filter((led) => places.has(ledPlace(led)))
    return [...leaveErrorMode(config), ...showPicture(config, pictureOf(config.chain, leds), true)]
  },
  expected: ({ picture }, config) => ({
    spots: ledsOf(config).map((led) => ({ place: ledPlace(led), name: ledPlace(led), isOn: isLit(picture, led) })),
  }),
}

export const ledAppearance: Appearance<LedConfig, LedModelState> = {
  drawing(config) {
    const { columns, rows } = matrixSize(config)
    const across = columns > MOST.columns || rows > MOST.rows ? MOST.columns : columns
    const cells = new Map<string, number>()
    for (let cell = 0; cell < columns * rows; cell++) {
      const led = ledAt(config, cell % columns, Math.floor(cell / columns))
      if (led) cells.set(ledPlace(led), cell)
    }
    const shapes = ledsOf(config).map((led): Shape => {
      const cell = cells.get(ledPlace(led)) as number
      const [x, y] = [cell % across, Math.floor(cell / across)].map((step) => (step + 0.5) * PITCH)
      return { strokes: [[x, y, x, y]], radius: 3, group: led.chip }
    })
    return { width: across * PITCH, height: Math.ceil((Math.max(0, ...cells.values()) + 1) / across) * PITCH, shapes }
  },
  shades: ({ lit, dim }, config) =>
    ledsOf(config).map((led) => (!isLit(lit, led) ? 'off' : dim?.includes(ledPlace(led)) ? 'faint' : 'on')),
}
