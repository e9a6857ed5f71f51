import { describe, expect, it } from 'vitest'
import { Scanner } from './scanner'

const OUTSIDE = { field: false }
const IN_FIELD = { field: true }

/** Plays keys into a window with one field. A string is its characters, a number the gap from there on. */
function play(...script) {
  const seen = { field: 'Ann', scans: [], characters: [], alone: [], passed: [] }
  const scanner = new Scanner({
    scan: ({ text, isWhole }) => seen.scans.push(isWhole ? text : 'refused'),
    character({ key }, isAlone) {
      seen.characters.push(key)
      if (isAlone) seen.alone.push(key)
      return /[yn]/i.test(key)
    },
  })
  let [timeStamp, gapMs, inField] = [0, 5, false]
  for (const part of script) {
    if (typeof part === 'number') gapMs = part
    else if (part.field !== undefined) inField = part.field
    else
      for (const key of part.key ? [part] : [...part].map((key) => ({ key: key === '\n' ? 'Enter' : key }))) {
        const before = seen.field
        timeStamp += gapMs
        if (scanner.press({ ...key, timeStamp }, inField ? () => (seen.field = before) : undefined)) continue
        if (/^(Enter|Tab|Arrow)/.test(key.key) || (key.key === ' ' && !inField)) seen.passed.push(key.key)
        else if (inField && key.key.length === 1 && !key.ctrlKey) seen.field += key.key
      }
  }
  scanner.settle()
  return seen
}

const only = (...scans) => ({ field: 'Ann', scans, characters: [], alone: [], passed: [] })

describe('a scan', () => {
  it.each([1, 20, 50])('is taken whole at %d ms a key, and leaves nothing in a field', (gapMs) => {
    expect(play(gapMs, IN_FIELD, 'PB-0777\n')).toEqual(only('PB-0777'))
  })

  it.each(['Y', 'NY', 'Y1N', 'A B'])('of %j answers nothing and presses no button', (serial) => {
    expect(play(`${serial}\n\n`)).toEqual(only(serial))
  })

  it('stays whole when the focus moves under it', () => {
    expect(play(OUTSIDE, 'PB-0', IN_FIELD, '777\n')).toEqual(only('PB-0777'))
  })

  it('follows a name that was typed and entered', () => {
    const seen = play(IN_FIELD, 120, 'ie\n', 300, 'P', 5, 'B-1\n')
    expect(seen).toMatchObject({ field: 'Annie', scans: ['PB-1'], passed: ['Enter'] })
  })

  it('loses its control characters, and keeps those typed with Shift or AltGr', () => {
    const [stx, etx] = ['b', 'c'].map((key) => ({ key, ctrlKey: true }))
    const at = { key: '@', ctrlKey: true, altKey: true }
    expect(play(IN_FIELD, stx, 'p', { key: 'Shift' }, 'B', at, '1', etx, '\n')).toEqual(only('pB@1'))
  })

  it('is never taken in part, wherever it stalls and wherever the focus is', () => {
    const keys = 'PB-0777\n'
    for (const focus of [IN_FIELD, OUTSIDE])
      for (let at = 1; at < keys.length; at++)
        for (const stallMs of [60, 140, 200, 900, ...(at > 3 && at < 7 ? [4000] : [])]) {
          const seen = play(focus, keys.slice(0, at), stallMs, keys[at], 5, keys.slice(at + 1))
          const outcome = stallMs < 150 && at > 2 ? 'PB-0777' : 'refused'
          expect([new Set(seen.scans), seen.field, seen.passed]).toEqual([new Set([outcome]), 'Ann', []])
        }
  })

  it.each([
    ['a stray key just before it', [IN_FIELD, 'x', 100, 'P', 5, 'B-1\n']],
    ['a Tab in it', [IN_FIELD, 'PB-', { key: 'Tab' }, '0777\n']],
    ['a character that cannot be read', [IN_FIELD, 'PB', { key: 'Dead' }, '0777\n']],
    ['no Enter, outside a field', ['YPB-1']],
  ])('is refused with %s', (_, script) => {
    expect(play(...script)).toEqual(only('refused'))
  })

  it('with no Enter stays in the field, for a person to enter', () => {
    expect(play(IN_FIELD, '-0777', 1500, '\n')).toMatchObject({ field: 'Ann-0777', scans: [], passed: ['Enter'] })
  })
})

describe('a person', () => {
  it('types into a field, also with keys that overlap', () => {
    const seen = play(IN_FIELD, 110, ' t', 30, 'he', 110, ' fir', 30, 's', 110, 't 2', 30, '5\n')
    expect(seen).toMatchObject({ field: 'Ann the first 25', scans: [], passed: ['Enter'] })
  })

  it('is refused a serial whose start was typed while the field was shut', () => {
    expect(play(300, 'PB-0', IN_FIELD, '777\n')).toMatchObject({ field: 'Ann', scans: ['refused'], passed: [] })
  })

  it('answers with a letter, also straight after marking a place', () => {
    expect(play(800, 'y', { key: 'ArrowRight' }, 5, ' n')).toMatchObject({
      alone: ['y', 'n'],
      passed: ['ArrowRight', ' '],
    })
  })

  it('does not answer with a letter of a serial', () => {
    expect([play(300, 'PBY').alone, play('Y1').alone]).toEqual([['P'], []])
  })

  it('taps keys in a row outside a field, and is not taken for a scanner', () => {
    expect(play(40, '++++', 500, '1', 110, 'a2b')).toMatchObject({ characters: [...'++++1a2b'], scans: [] })
  })

  it('holds a key down: it counts once, and is no scan', () => {
    const repeats = Array(20).fill({ key: 'y', repeat: true })
    expect(play(30, 'y', ...repeats).characters).toEqual(['y'])
    expect(play(30, IN_FIELD, 'y', ...repeats, '\n').scans).toEqual([])
  })
})
