import { describe, expect, it } from 'vitest'
import { demoBoard } from '../../src-main/board/files'
import { nearestTowards, outlineOf } from './outline'
import { judgedFaults, sheetsOf } from './sheets'

const demo = demoBoard()

function sheets(board, missed = [], unlocated = []) {
  const misses = missed.map((fault) => ({ fault, verdict: 'pass', remedy: 'a look' }))
  const faults = judgedFaults(board, { missed: misses, unlocated, indistinguishable: [] })
  return { faults, all: sheetsOf(board, faults) }
}

describe('the coverage picture', () => {
  it('counts every fault once, and has each at a pin or a part', () => {
    const { faults, all } = sheets(demo)
    expect(all.reduce((sum, sheet) => sum + sheet.copies * sheet.faults.length, 0)).toBe(faults.length)
    for (const { faults, pins, others } of all)
      expect([...pins, ...others].flatMap((spot) => spot.faults)).toEqual(expect.arrayContaining(faults))
  })

  it('groups like chips, but never hides one whose results differ', () => {
    const { all } = sheets({ ...demo, led: { ...demo.led, chain: 256 } }, ['led-short:100.5'], ['led-open:100.2'])
    expect(all.slice(0, 4).map(({ title }) => title)).toEqual([
      'PCA9922 #0',
      'PCA9922 #1 to #99, #101 to #254',
      'PCA9922 #100',
      'PCA9922 #255',
    ])
    const odd = all[2].pins.filter(({ mark }) => mark !== 'located')
    expect(odd.map(({ title, mark }) => [title, mark])).toEqual([
      ['Pin 7 (LED2)', 'caught'],
      ['Pin 10 (LED5)', 'missed'],
    ])
  })

  it('marks a missed bridge between its pins, and not on them', () => {
    const [first] = sheets(demo, ['led-bridge:0.CLK,0.LE']).all
    expect(first.bridges.filter(({ mark }) => mark === 'missed')).toEqual([{ pins: [2, 3], mark: 'missed' }])
    expect(first.pins[2].mark).toBe('located')
  })

  it('numbers a quad package anticlockwise from the top of its left side, and moves by direction', () => {
    const lqfp = sheets(demo).all.find(({ outline }) => outline === 'quad')
    const marks = outlineOf(lqfp).places.map(({ mark }) => mark)
    const quadrant = (pin) => `${marks[pin - 1].y < 0 ? 'top' : 'bottom'} ${marks[pin - 1].x < 0 ? 'left' : 'right'}`
    expect([1, 12, 13, 24, 25, 36, 37, 48].map(quadrant).join()).toBe(
      'top left,bottom left,bottom left,bottom right,bottom right,top right,top right,top left',
    )
    expect(nearestTowards(marks, 11, { x: 0, y: 1 })).toBe(12)
    expect(nearestTowards(marks, 47, { x: 0, y: -1 })).toBe(47)
  })
})
