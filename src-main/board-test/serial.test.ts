import { expect, it } from 'vitest'
import { serialKey } from '@shared/board-test/serial'
import { checkedSerial } from './serial'

it.each(['\x02SN-1\x03', ']C1SN-1', 'SN-1\x1d', 'SN-1\u200b', '\ufeff\x02]d2 SN-1\x1e\x04\r\n', 'SN-1\0'])(
  'takes %j for SN-1, also under a pattern',
  (scanned) => {
    expect(checkedSerial(scanned, {})).toBe('SN-1')
    expect(checkedSerial(scanned, { serialPattern: 'SN-\\d' })).toBe('SN-1')
    expect(serialKey(scanned)).toBe('SN-1')
  },
)

it('tells boards apart by all that can be seen, and by nothing else', () => {
  const distinct = ['SN-1', 'SN 1', 'SN1', 'C1SN-1', '[SN-1]', ']SN-1', 'SN-1]C1']
  expect(new Set(distinct.map(serialKey)).size).toBe(distinct.length)
  expect(['sn\u200b-1', 'SN\u00ad-1', 'SN\x1d-1'].map(serialKey)).toEqual(['SN-1', 'SN-1', 'SN-1'])
})

it('refuses a scan that is only wrapping', () => {
  expect(() => checkedSerial('\x02]C1\x03', {})).toThrow('Scan or type a serial')
})

it('still serves a pattern that insists on the wrapping', () => {
  expect(checkedSerial(']C1SN-1', { serialPattern: '\\]C1SN-\\d' })).toBe(']C1SN-1')
})

it('gives up on a pattern that backtracks without end', () => {
  expect(() => checkedSerial(`${'a'.repeat(100)}!`, { serialPattern: '(a+)+' })).toThrow('takes too long')
})
