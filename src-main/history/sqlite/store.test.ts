import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { dirname } from 'node:path'
import fc from 'fast-check'
import Database from 'libsql'
import { describe, expect, it } from 'vitest'
import { scratchPath, scratchStore } from '../../../test/history/scratch'
import { failedStep, header, step, storeRun } from '../../../test/sample-runs'
import { decodeTrace, encodeTrace } from '../trace-blob'
import { RunStore } from './store'

const ENDED = '2026-03-01T10:00:05.000Z'
const refusal = (kind, words) => expect.objectContaining({ kind, message: expect.stringContaining(words) })

function traceOf(times) {
  return {
    signals: [{ name: 'CLK', source: 'commanded', initial: null }],
    timesNs: Float64Array.from(times),
    codes: Uint8Array.from(times, (_, edge) => edge & 1),
    startNs: 0,
    endNs: 1e12,
    timeBase: 'simulated',
    resolutionNs: 0,
  }
}

function runSql(path, sql) {
  const database = new Database(path)
  database.exec(sql)
  database.close()
}

describe('a record', () => {
  it('can be read by another store after each step, and whole at the end', () => {
    const path = scratchPath()
    const [writer, reader] = [scratchStore(path), scratchStore(path)]
    const begun = header({ serial: `Ünï "42"; DROP TABLE runs; -- 板🙂` })
    const id = writer.begin(begun)
    expect(reader.get(id)).toEqual({ ...begun, id, verdict: null, endedAt: null, steps: [] })
    writer.addStep(id, step())
    expect(reader.get(id).steps).toEqual([step()])
    writer.addStep(id, failedStep({ hasTrace: true }), traceOf([1, 2.5]))
    writer.finish(id, 'fail', ENDED)
    const steps = [step(), failedStep({ title: 'LED detection (2)', hasTrace: true })]
    expect(reader.get(id)).toEqual({ ...begun, id, verdict: 'fail', endedAt: ENDED, steps })
    expect(reader.trace(id, 1)).toEqual(traceOf([1, 2.5]))
    expect(() => reader.trace(id, 0)).toThrow(refusal('input', 'No trace'))
    expect(() => reader.get(2)).toThrow(refusal('input', 'no run 2'))
  })

  it('cannot be changed once it has a verdict', () => {
    const store = scratchStore()
    const id = storeRun(store, 'fail')
    expect(() => store.finish(id, 'pass', ENDED)).toThrow('cannot be changed')
    expect(() => store.addStep(id, step())).toThrow('cannot be changed')
    expect(store.get(id)).toMatchObject({ verdict: 'fail', steps: { length: 1 } })
  })

  it('reads aborted when its verdict could not be stored', () => {
    const path = scratchPath()
    const store = scratchStore(path)
    const id = store.begin(header())
    runSql(path, "CREATE TRIGGER refuse BEFORE UPDATE ON runs BEGIN SELECT raise(FAIL, 'no'); END")
    expect(() => store.finish(id, 'pass', ENDED)).toThrow(refusal('storage', 'Cannot write'))
    expect(store.get(id).verdict).toBe('aborted')
  })

  it('keeps the text after a NUL', () => {
    const store = scratchStore()
    expect(store.get(storeRun(store, 'pass', { operator: 'a\0b' })).operator).toBe('a\uFFFDb')
  })

  it('shares its plan and board with other runs', () => {
    const path = scratchPath()
    const store = scratchStore(path)
    const changed = { ...header().plan, stopOnFail: true }
    for (const plan of [header().plan, changed, header().plan, changed]) storeRun(store, 'pass', { plan })
    expect(new Database(path).prepare('SELECT count(*) AS count FROM documents').all()).toEqual([{ count: 4 }])
    expect([3, 4].map((id) => store.get(id).plan.stopOnFail)).toEqual([false, true])
  })
})

describe('the file', () => {
  const ours = (path) => RunStore.open(path).close()
  const cutEnd = (path) => truncateSync(path, statSync(path).size - 100)
  const contents = (path) =>
    readdirSync(dirname(path))
      .filter((name) => !name.endsWith('-shm'))
      .map((name) => [name, readFileSync(`${dirname(path)}/${name}`).toString('base64')])

  it.each([
    ['of a newer version', 'newer Pinbench', (path) => (ours(path), runSql(path, 'PRAGMA user_version = 99'))],
    [
      'of a newer version with a write-ahead log',
      'newer Pinbench',
      (path) => (ours(path), runSql(path, 'PRAGMA user_version = 99; PRAGMA journal_mode = WAL; CREATE TABLE t (a)')),
    ],
    ["of another program's", 'not a Pinbench database', (path) => runSql(path, 'CREATE TABLE runs (a)')],
    ['of text', 'not a Pinbench database', (path) => writeFileSync(path, 'serial,verdict\n')],
    ['cut short', 'damaged', (path) => (ours(path), truncateSync(path, 5000))],
    ['cut at the end of a page', 'damaged', (path) => (ours(path), truncateSync(path, 8192))],
    ['without its last 100 bytes', 'its end is missing. Close Pinbench and move', (path) => (ours(path), cutEnd(path))],
    ['cut to nothing', 'it is empty. Close Pinbench and move', (path) => writeFileSync(path, '')],
  ])('%s is refused with its bytes untouched', (_kind, words, make) => {
    const path = scratchPath()
    make(path)
    const before = contents(path)
    expect(() => RunStore.open(path)).toThrow(refusal('storage', words))
    expect(contents(path)).toEqual(before)
  })

  it('is no longer written once a newer Pinbench has upgraded it', () => {
    const path = scratchPath()
    const store = scratchStore(path)
    runSql(path, 'PRAGMA user_version = 99')
    expect(() => store.begin(header())).toThrow(refusal('storage', 'newer Pinbench'))
  })

  it('says so when it is a folder, or has been closed', () => {
    const path = scratchPath()
    mkdirSync(path)
    expect(() => RunStore.open(path)).toThrow(refusal('storage', 'it is a folder'))
    const store = scratchStore()
    store.close()
    expect(() => store.get(1)).toThrow(refusal('storage', 'closed'))
  })

  it.skipIf(process.platform === 'win32')(
    'is written again once its log can be opened, whatever went wrong meanwhile',
    () => {
      const path = scratchPath()
      ours(path)
      // Its statements would hold the old log open.
      const copy = scratchPath()
      copyFileSync(path, copy)
      const log = `${copy}-wal`
      symlinkSync(`${dirname(copy)}/missing/log`, log)
      const store = scratchStore(copy)
      expect(store.search({}).runs).toEqual([])
      expect(() => store.begin(header())).toThrow(refusal('storage', 'cannot be opened'))
      rmSync(log)
      mkdirSync(`${log}/not-empty`, { recursive: true })
      expect(() => store.search({})).toThrow(refusal('storage', 'Cannot read'))
      rmSync(log, { recursive: true })
      expect(store.get(storeRun(store, 'pass')).verdict).toBe('pass')
    },
  )

  it('is read while another program writes, and written while another reads', () => {
    const path = scratchPath()
    const store = scratchStore(path)
    const other = new Database(path)
    other.exec('BEGIN EXCLUSIVE')
    expect(store.search({}).runs).toEqual([])
    other.exec('ROLLBACK; BEGIN; SELECT * FROM runs')
    expect(store.get(storeRun(store, 'pass')).verdict).toBe('pass')
    other.close()
  })

  it('holds every run by itself, for a backup made while Pinbench is open', () => {
    const [path, copy] = [scratchPath(), scratchPath()]
    storeRun(scratchStore(path), 'pass')
    copyFileSync(path, copy)
    expect(scratchStore(copy).get(1).verdict).toBe('pass')
  })

  it.each([
    ['cut short', 'its end is missing', cutEnd],
    ['moved away', 'moved or replaced', (path) => renameSync(path, `${path}.old`)],
  ])('is no longer written once it has been %s', (_kind, words, change) => {
    const path = scratchPath()
    const store = scratchStore(path)
    change(path)
    const before = contents(path)
    expect(() => store.begin(header())).toThrow(refusal('storage', words))
    expect(contents(path)).toEqual(before)
  })
})

describe('a stored trace', () => {
  it('comes back to the bit', () => {
    fc.assert(
      fc.property(fc.array(fc.double({ noNaN: true })), (times) => {
        expect(decodeTrace(encodeTrace(traceOf(times)))).toEqual(traceOf(times))
      }),
      { seed: 4 },
    )
  })

  it('takes under a tenth of a byte for each edge of a clock', () => {
    expect(encodeTrace(traceOf(Array.from({ length: 100_000 }, (_, edge) => 5e9 + 500 * edge))).length).toBeLessThan(
      10_000,
    )
  })

  it('is refused when it is of a newer version', () => {
    const blob = encodeTrace(traceOf([1]))
    blob[0] = 2
    expect(() => decodeTrace(blob)).toThrow(refusal('storage', 'version 2'))
  })
})
