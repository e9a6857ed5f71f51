import { expect, it } from 'vitest'
import { glassSegments } from '@shared/chips/pcf21xxc/glass'
import { glassSchema } from '@shared/chips/pcf21xxc/schema'
import { blankSurvey, glassFrom, segmentIds, surveyOf, withSighting } from './survey'

const strokes = (digit, shapes) => [...shapes].map((shape) => ({ digit, shape }))
const answered = (part, sightings) =>
  sightings.reduce((survey, sighting) => withSighting(part, survey, sighting), blankSurvey(part, 'Mine'))

it.each([
  ['pcf2100c', 40, 'S20/BP2'],
  ['pcf2111c', 64, 'S32/BP2'],
  ['pcf2112c', 32, 'S32/BP1'],
])('asks about every segment of a %s once', (part, count, last) => {
  expect(answered(part, new Array(count - 1).fill(null)).asking).toBe(last)
  expect(answered(part, new Array(count).fill(null)).asking).toBeNull()
  expect(new Set(segmentIds(part)).size).toBe(count)
})

it('makes a valid map of a glass with a leading 1, and loses none of its segments', () => {
  const sightings = [...strokes(0, 'bc'), { digit: 0, shape: 'dot' }, null, ...strokes(1, 'gfedcba')]
  const survey = answered('pcf2112c', [...sightings, { digit: 1, shape: 'dot' }, { shape: 'label', name: 'BAT' }])
  const { glass, partDigits } = glassFrom(survey)
  expect(partDigits).toEqual(['Digit 1 lacks a, d, e, f and g.'])
  expect(glassSchema.parse(glass)).toEqual({
    version: 1,
    name: 'Mine',
    digits: [{ a: 'S11/BP1', b: 'S10/BP1', c: 'S9/BP1', d: 'S8/BP1', e: 'S7/BP1', f: 'S6/BP1', g: 'S5/BP1' }],
    symbols: [
      { name: 'digit 1, b', at: 'S1/BP1', shape: 'label' },
      { name: 'digit 1, c', at: 'S2/BP1', shape: 'label' },
      { name: 'point 1', at: 'S3/BP1', shape: 'label' },
      { name: 'point 2', at: 'S12/BP1', shape: 'dot', after: 1 },
      { name: 'BAT', at: 'S13/BP1', shape: 'label' },
    ],
  })
  const mended = surveyOf('pcf2112c', glass)
  expect([glassSegments(glassFrom(mended).glass), mended.asking]).toEqual([glassSegments(glass), 'S4/BP1'])
})

it('asks again about a segment whose stroke was given to another', () => {
  const survey = answered('pcf2112c', [...strokes(0, 'aa'), ...new Array(30).fill(null)])
  expect([survey.asking, survey.seen['S1/BP1'], survey.seen['S2/BP1']]).toEqual([
    'S1/BP1',
    undefined,
    { digit: 0, shape: 'a' },
  ])
})
