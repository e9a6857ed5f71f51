import { expect, it } from 'vitest'
import { cliInScratch } from './cli'

const { pinbench } = cliInScratch()

it('turns a good board off, and says what it could not sense', async () => {
  const { status, json } = await pinbench('off --json')
  expect([status, json().isOff, json().chips.map(({ state }) => state)]).toEqual([
    0,
    true,
    ['sent', 'sent', 'off', 'off'],
  ])
})

it('exits with 3 and names what is left on', async () => {
  const { status, stdout, stderr } = await pinbench('off --fault stuck-high:OFDOUT')
  expect([status, stdout]).toEqual([3, expect.stringContaining('Not everything could be turned off.')])
  expect(stderr).toContain("The TDA9962's OFDOUT still reads")
})
