// The releases that every build is held to, and their fixtures. test/fixtures/README.md says what each holds.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parse } from 'yaml'
import { ROOT } from '../needs'
import { Postgres, query } from '../sharing/postgres'

/** Oldest first. */
export const RELEASES = ['1.0', '1.1']
export const ADDRESS_FILES = ['camera.yaml', 'supply.yaml', 'database.yaml']

const FIXTURES = join(ROOT, 'test', 'fixtures')
/** Fixtures that other tests use too, by their place in the user's folder. */
const BORROWED = {
  '1.0': { data: 'version-1', 'data/records.db': 'records-v1.db', 'sigrok-meter.vcd': 'sigrok-meter.vcd' },
}

export const fixtureOf = (release: string, ...path: string[]) => join(FIXTURES, `release-${release}`, ...path)
export const releasesWith = (fixture: string) => RELEASES.filter((release) => existsSync(fixtureOf(release, fixture)))

export function recorded(release: string, file: string) {
  return parse(readFileSync(fixtureOf(release, file), 'utf8'), { maxAliasCount: -1 })
}

/** Works on a copy of the release's files, with its data folder in `data`. */
export async function inUsersFolder<Result>(release: string, work: (folder: string) => Promise<Result>) {
  const folder = mkdtempSync(join(tmpdir(), 'pinbench-released-'))
  const copy = (from: string, to: string) => cpSync(from, join(folder, to), { recursive: true })
  copy(fixtureOf(release, 'files'), '.')
  if (existsSync(fixtureOf(release, 'data'))) copy(fixtureOf(release, 'data'), 'data')
  for (const [to, from] of Object.entries<string>(BORROWED[release] ?? {})) copy(join(FIXTURES, from), to)
  return work(folder).finally(() => rmSync(folder, { recursive: true }))
}

/** Adds a file with an address to the data folder, with the port of a server that the test has started. */
export function addAddress(release: string, folder: string, file: string, port: number | string): void {
  const text = readFileSync(fixtureOf(release, 'addresses', file), 'utf8')
  writeFileSync(join(folder, 'data', file), text.replace(/(?<=127\.0\.0\.1:)\d+/, `${port}`))
}

/** As `inUsersFolder`, on a bench that shares. `url` is a server with the release's shared database on it. */
export function inSharingFolder<Result>(release: string, work: (folder: string, url: string) => Promise<Result>) {
  return inUsersFolder(release, async (folder) => {
    const postgres = await Postgres.start('fsync = off')
    try {
      const url = await postgres.emptyDatabase()
      await query(url, readFileSync(fixtureOf(release, 'shared.sql'), 'utf8'))
      addAddress(release, folder, 'database.yaml', postgres.port)
      return await work(folder, url)
    } finally {
      await postgres.stop()
    }
  })
}
