import { writeFileSync, mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { parseBoard, reviseBoard } from './files'

const FILE = `# Rev C, für Linie 2
version: 1
name: '007' # as on the silkscreen
adapter: { logicVolts: 5 }

# The matrix
LED:
  Chain: 2 # U1 and U2
  supplyVolts: 5
  rextOhms: 1k # R4, R5
  pins: { SDI: D2, CLK: D3, LE: D4, OE: D5 }
lcd:
  supplyVolts: 5
  drivers:
    # The front panel
    - { part: pcf2111c, glass: own.yaml }
  pins: { DLEN: D7, CLB: D8, DATA: D9 }
# Ask before changing this.
`
const GLASS = { version: 1, name: 'Own: "a" #1', digits: [], symbols: [{ name: 'no', at: 'S1/BP1', shape: 'label' }] }
const display = (chip) => ({
  chip,
  fingerprint: '0012e4',
  lateMs: 0,
  switchMs: 40,
  unseen: ['1.0'],
  overRange: [],
  spots: 'AAAA'.repeat(99),
})
const taught = (...chips) => ({
  version: 1,
  width: 640,
  height: 360,
  noisy: true,
  landmarks: '',
  displays: chips.map(display),
})

it.each([
  ['UTF-8', Buffer.from(FILE)],
  ['UTF-16 with CR LF', Buffer.from(`\uFEFF${FILE.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('keeps every comment of a board file in %s through two teachings, and makes it self-contained', (_, bytes) => {
  const folder = mkdtempSync(join(tmpdir(), 'pinbench-'))
  writeFileSync(join(folder, 'own.yaml'), JSON.stringify(GLASS))
  const read = parseBoard(bytes, 'a.yaml', folder)
  const board = { ...read, led: { ...read.led, chain: 3 }, taught: taught('led') }
  const once = reviseBoard(board, bytes, 'a.yaml')
  expect(parseBoard(Buffer.from(once), 'b.yaml')).toEqual(board)
  for (const line of FILE.replace('Chain: 2', 'Chain: 3').split('\n')) expect(once.split('\n')).toContain(line)

  const again = { ...board, taught: { ...taught('led', 'lcd'), width: 320 } }
  const twice = reviseBoard(again, Buffer.from(once.replace('taught:', '# Taught on Monday\ntaught:')), 'b.yaml')
  expect(parseBoard(Buffer.from(twice), 'c.yaml')).toEqual(again)
  expect(twice.match(/# .*/g).sort()).toEqual([...FILE.match(/# .*/g), '# Taught on Monday'].sort())
})

it('revises a board that is written as JSON', () => {
  const led = { supplyVolts: 5, rextOhms: 910, pins: { SDI: 'D2', CLK: 'D3', LE: 'D4' } }
  const bytes = Buffer.from(JSON.stringify({ version: 1, name: 'Sign', adapter: { logicVolts: 5 }, led }))
  const board = { ...parseBoard(bytes, 'a.json'), taught: taught('led') }
  expect(parseBoard(Buffer.from(reviseBoard(board, bytes, 'a.json')), 'b.yaml')).toEqual(board)
})
