import { expect, it } from 'vitest'
import { glassSegments } from '@shared/chips/pcf21xxc/glass'
import { builtInGlass, builtInGlassNames } from '../../../src-main/chips/pcf21xxc/glass-files'
import { layOutGlass } from './glass-layout'

const onlyLabels = {
  version: 1,
  name: '32 long labels',
  digits: [],
  symbols: Array.from({ length: 32 }, (_, index) => ({ name: 'W'.repeat(24), at: `S${index + 1}`, shape: 'label' })),
}

it.each([...builtInGlassNames().map(builtInGlass), onlyLabels])(
  'gives each segment of $name a place of its own on the glass',
  (glass) => {
    const { width, height, columns } = layOutGlass(glass)
    const centres = columns.flat().map(({ centre }) => centre)
    expect(new Set(centres.map(String)).size).toBe(glassSegments(glass).length)
    expect(centres.filter(([x, y]) => !(x > 0 && x < width && y > 0 && y < height))).toEqual([])
  },
)
