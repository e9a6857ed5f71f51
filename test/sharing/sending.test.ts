import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'libsql'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { quickStore, scratchPath, scratchStore } from '../history/scratch'
import { has, ROOT } from '../needs'
import { failedStep, header, reading, step, storeRun, TRACE } from '../sample-runs'
import { inFullRun, IS_FULL_RUN } from '../samples'
import { sendThroughKills } from './kills'
import { historyAt, send, serverAt, usePostgres } from './plant'
import { PASSWORD, query } from './postgres'

const serialsIn = async (url) =>
  (await query(url, 'SELECT serial FROM pinbench.run_list ORDER BY serial')).map(({ serial }) => serial)

function benchWith(...serials) {
  const store = quickStore()
  for (const serial of serials) storeRun(store, 'pass', { serial })
  return store
}

describe.skipIf(!has('postgres'))('sending to PostgreSQL', () => {
  const postgres = usePostgres()

  it.each(['UTF8', ...inFullRun('SQL_ASCII')])(
    'keeps a run to the letter in %s, with its trace and photo',
    async (encoding) => {
      const url = await postgres().newDatabase(`ENCODING ${encoding} TEMPLATE template0`)
      const store = quickStore()
      const odd = `nul \0, half \uD83D, "'; DROP TABLE runs; -- 板🙂\\`
      const id = store.begin(header({ serial: `Ünï'\\板🙂`, warnings: [odd] }))
      const measurements = [reading({ name: odd, value: 0.1 + 0.2 }), reading({ value: NaN })]
      store.addStep(id, failedStep({ title: odd, measurements, photos: [{ caption: odd, jpeg: 'AAEC' }] }), TRACE)
      store.finish(id, 'fail', '2026-03-01T10:00:05.123Z')
      expect(await send(store, url)).toBe(1)

      const history = historyAt(url)
      expect(await history.get(1)).toEqual(store.get(id))
      expect(await history.trace(1, 0)).toEqual(TRACE)
      expect((await history.search({ serial: `Ï'\\板` })).runs).toHaveLength(1)
      expect(await query(url, 'SELECT value FROM pinbench.measurement_list ORDER BY 1')).toEqual([
        { value: 0.1 + 0.2 },
        { value: null },
      ])
    },
  )

  it('holds back a run that is going, and sends it when it has ended or its process has died', async () => {
    const url = await postgres().emptyDatabase()
    const path = scratchPath()
    const [killed, store] = [scratchStore(path), scratchStore(path)]
    killed.addStep(killed.begin(header({ serial: 'A' })), step())
    storeRun(store, 'pass', { serial: 'B' })
    expect(await send(store, url)).toBe(1)
    killed.close()
    expect(await send(store, url)).toBe(1)
    expect(await historyAt(url).get(2)).toMatchObject({ serial: 'A', verdict: 'aborted', steps: { length: 1 } })
  })

  it('sends the runs of release 1.0 once, though two copies of its file were upgraded apart', async () => {
    const url = await postgres().emptyDatabase()
    const [one, other] = [scratchPath(), scratchPath()].map((path) => {
      copyFileSync(join(ROOT, 'test/fixtures/records-v1.db'), path)
      return scratchStore(path)
    })
    const { runs } = one.search({})
    expect([await send(one, url), await send(other, url)]).toEqual([runs.length, 0])
    const history = historyAt(url)
    for (const { id } of runs) expect(await history.get(id)).toEqual(one.get(id))
  })

  it('takes a new run of a restored folder for new, though its number and all else are those of one it has', async () => {
    const url = await postgres().emptyDatabase()
    const [path, copy] = [scratchPath(), scratchPath()]
    const store = scratchStore(path)
    storeRun(store, 'pass', { serial: 'A' })
    copyFileSync(path, copy)
    const restored = scratchStore(copy)
    for (const each of [store, restored]) storeRun(each, 'pass', { serial: 'B' })
    expect([await send(store, url), await send(restored, url)]).toEqual([2, 1])
    expect(await serialsIn(url)).toEqual(['A', 'B', 'B'])
  })

  it('sends again what a server lost to a restore, and everything to a new one', async () => {
    const [url, other] = [await postgres().newDatabase(), await postgres().newDatabase()]
    const store = benchWith('A', 'B', 'C')
    await send(store, url)
    await query(url, `DELETE FROM pinbench.runs WHERE serial > 'A'`)
    expect([await send(store, url), await send(store, other), await send(store, url)]).toEqual([2, 3, 0])
    expect(await serialsIn(url)).toEqual(['A', 'B', 'C'])
  })

  it('lets eight benches create the tables at once, and two senders share each outbox', async () => {
    const url = await postgres().emptyDatabase()
    const stores = Array.from({ length: 8 }, (_, bench) => benchWith(`${bench}a`, `${bench}b`))
    const sent = await Promise.all([...stores, ...stores].map((store) => send(store, url)))
    expect(sent.reduce((sum, count) => sum + count)).toBe(16)
    expect(new Set(await serialsIn(url)).size).toBe(16)
    expect(stores.map((store) => store.outbox.backlog().waiting.run)).toEqual(Array(8).fill(0))
  })

  it('refuses a newer schema, also one that is upgraded under an open connection, and changes nothing', async () => {
    const url = await postgres().emptyDatabase()
    const history = historyAt(url)
    await history.catalog()
    await query(url, 'UPDATE pinbench.version SET version = 99')
    const store = benchWith('A')
    await expect(send(store, url)).rejects.toThrow('version 99, made by a newer Pinbench')
    await expect(history.catalog()).rejects.toThrow('newer Pinbench')
    expect(await query(url, 'SELECT version, (SELECT count(*) FROM pinbench.runs) FROM pinbench.version')).toEqual([
      { version: 99, count: '0' },
    ])
    expect(store.outbox.backlog()).toEqual({ waiting: { run: 1, repair: 0 }, refused: [] })
  })

  it('names the runs that are refused or damaged, sends the rest, and offers them again', async () => {
    const url = await postgres().newDatabase('ENCODING LATIN1 TEMPLATE template0')
    await historyAt(url).catalog()
    await query(url, `ALTER TABLE pinbench.runs ADD CONSTRAINT house_rule CHECK (serial <> 'C')`)
    const path = scratchPath()
    const store = scratchStore(path)
    for (const serial of ['A', '板', 'B', 'C', 'D', 'E']) storeRun(store, 'pass', { serial })
    new Database(path).exec(`UPDATE steps SET json = '{' WHERE run_id = 5`)
    expect(await send(store, url)).toBe(3)
    expect(store.outbox.backlog()).toMatchObject({
      waiting: { run: 3 },
      refused: [
        { id: 2, serial: '板', reason: expect.stringContaining('LATIN1') },
        { id: 4, reason: expect.stringContaining('house_rule') },
        { id: 5, reason: expect.stringContaining('Cannot read') },
      ],
    })
    await query(url, 'ALTER TABLE pinbench.runs DROP CONSTRAINT house_rule')
    expect(await send(store, url)).toBe(1)
    expect(await serialsIn(url)).toEqual(['A', 'B', 'C', 'E'])
  })

  it('keeps a run waiting that a trigger drops in silence', async () => {
    const url = await postgres().emptyDatabase()
    await historyAt(url).catalog()
    await query(
      url,
      `CREATE FUNCTION drop_it() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
      CREATE TRIGGER drop_b BEFORE INSERT ON pinbench.runs FOR EACH ROW WHEN (NEW.serial = 'B') EXECUTE FUNCTION drop_it()`,
    )
    const store = benchWith('A', 'B', 'C')
    expect(await send(store, url)).toBe(2)
    expect(store.outbox.backlog().refused).toMatchObject([{ serial: 'B' }])
  })

  it('needs no more rights than the manual gives a bench, and a reader', async () => {
    const url = await postgres().emptyDatabase()
    const as = (user) => url.replace('//postgres:', `//${user}:`)
    const store = benchWith('A')
    for (const user of ['bench', 'reader']) await query(url, `CREATE ROLE ${user} LOGIN PASSWORD '${PASSWORD}'`)
    await expect(send(store, as('bench'))).rejects.toThrow('permission denied for database')
    await historyAt(url).catalog()
    const views = ['run', 'first_pass', 'finding', 'measurement', 'repair'].map((name) => `pinbench.${name}_list`)
    await query(
      url,
      `GRANT USAGE ON SCHEMA pinbench TO bench, reader; GRANT SELECT ON ${views} TO reader;
      GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA pinbench TO bench`,
    )
    expect(await send(store, as('bench'))).toBe(1)
    expect((await historyAt(as('bench')).search({ serial: 'a' })).runs).toHaveLength(1)
    const rows = await Promise.all(views.map((view) => query(as('reader'), `SELECT * FROM ${view}`)))
    expect(rows.map(({ length }) => length)).toEqual([1, 1, 0, 1, 0])
  })

  it.runIf(IS_FULL_RUN)('loses and doubles no run when benches and the server are killed', async () => {
    const { runs, lost, doubled } = await sendThroughKills(postgres(), 2, 12)
    expect({ lost, doubled }).toEqual({ lost: [], doubled: [] })
    expect(runs).toBeGreaterThan(5)
  })

  it("follows sslmode as PostgreSQL's own client does", async () => {
    const url = await postgres().emptyDatabase()
    const outcome = (options, host = '127.0.0.1') =>
      serverAt(`${url.replace('127.0.0.1', host)}?${options}`)
        .read((sql) => sql('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()'))
        .then(
          ([{ ssl }]) => (ssl ? 'encrypted' : 'plain'),
          () => 'refused',
        )
    const modes = (...names) => Promise.all(names.map((mode) => outcome(mode && `sslmode=${mode}`)))
    expect(await modes('', 'prefer', 'require', 'verify-full')).toEqual(['plain', 'plain', 'refused', 'refused'])

    const trusting = `sslrootcert=${encodeURIComponent(await postgres().enableTls())}`
    expect(await modes('disable', 'allow', '', 'require', 'verify-full')).toEqual([
      'plain',
      'plain',
      'encrypted',
      'encrypted',
      'refused',
    ])
    // The certificate names localhost, and not its number.
    expect(await modes(`verify-ca&${trusting}`, `verify-full&${trusting}`)).toEqual(['encrypted', 'refused'])
    expect(await outcome(`sslmode=verify-full&${trusting}`, 'localhost')).toBe('encrypted')

    expect(await outcome('sslrootcert=system', 'localhost')).toBe('refused')
    vi.stubEnv('SSL_CERT_FILE', decodeURIComponent(trusting.split('=')[1]))
    onTestFinished(() => void vi.unstubAllEnvs())
    expect(await outcome('sslrootcert=system', 'localhost')).toBe('encrypted')
    expect(await outcome('sslrootcert=system')).toBe('refused')
  })
})
