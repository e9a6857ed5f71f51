import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { formatVersion } from '@shared/values/schema'
import { StoredFile, yamlFormat } from './stored'

const schema = z.strictObject({ version: formatVersion(1), volts: z.number() })
const open = (isSecret = false) =>
  new StoredFile({ name: 'a.yaml', title: 'The rail', remedy: 'Set it again.', isSecret, ...yamlFormat(schema) })

let folder, path
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'pinbench-stored-'))
  path = join(folder, 'a.yaml')
  vi.stubEnv('PINBENCH_DATA_DIR', folder)
})
afterEach(() => {
  vi.unstubAllEnvs()
  rmSync(folder, { recursive: true })
})

it('has no value and no problem until something is stored', async () => {
  expect([open().value, open().problem]).toEqual([undefined, null])
  await open().write({ version: 1, volts: 5 })
  expect(open().value).toEqual({ version: 1, volts: 5 })
})

it.each(['', 'version: 1\nvol', 'version: 2\nvolts: 5\n'])(
  'gives no value for %j, and keeps that file',
  async (text) => {
    writeFileSync(path, text)
    const file = open()
    expect(() => file.value).toThrow(/^The rail could not be read.*Set it again.*a\.yaml/)
    await file.write({ version: 1, volts: 3 })
    expect(file.value.volts).toBe(3)
    const kept = readdirSync(folder).find((name) => name.endsWith('.unread'))
    expect(readFileSync(join(folder, kept), 'utf8')).toBe(text)
  },
)

it('does not take a file that it cannot open for an absent one', () => {
  mkdirSync(path)
  expect(() => open().value).toThrow('it is a folder')
})

it('never quotes a file that may hold a password', () => {
  writeFileSync(path, 'version: 1\nvolts: hunter2\n')
  expect([open().problem.includes('hunter2'), open(true).problem.includes('hunter2')]).toEqual([true, false])
})

it('refuses to write over what another program has stored since', async () => {
  const [first, second] = [open(), open()]
  await first.write({ version: 1, volts: 5 })
  await expect(second.write({ version: 1, volts: 3 })).rejects.toThrow('changed by another program')
  expect([second.value, open().value.volts, readdirSync(folder)]).toEqual([undefined, 5, ['a.yaml']])
})
