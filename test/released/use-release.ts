// Uses a release as two benches would, and keeps what it stored:
// xvfb-run tsx test/released/use-release.ts <its name> <a built checkout of it>. It needs PostgreSQL, socat and Electron.
import { execFileSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { _electron } from '@playwright/test'
import { ROOT_SWITCHES, whenShown } from '../../e2e/launch'
import type { ApiClient } from '../api-client'
import { startUnoOnPty } from '../emulator'
import { appEnv } from '../processes'
import { PASSWORD, Postgres } from '../sharing/postgres'
import { startFakeRigol } from '../supply/fake-rigol'
import { steadyLoad } from '../supply/output'
import { answerOf, whileServing } from './checkout'
import { ADDRESS_FILES, fixtureOf } from './release'

const [release, checkout] = [process.argv[2], resolve(process.argv[3])]
const SIGN = 'run sign.plan.yaml --board taught.yaml --camera sim --supply sim'
const BEACON = 'run beacon.plan.yaml --board beacon.yaml'
/** A link in the bench's folder, so that no path of this computer is stored. */
const PORT = 'uno-port'

function bench(station: string) {
  const folder = mkdtempSync(join(tmpdir(), 'pinbench-released-'))
  process.on('exit', () => rmSync(folder, { recursive: true }))
  cpSync(fixtureOf(release, 'files'), folder, { recursive: true })
  async function pinbench(exit: number, line: string, url = '') {
    const env = { PINBENCH_STATION: station, PINBENCH_DATABASE_URL: url }
    const answer = await answerOf(checkout, folder, `${line} --json`, env)
    if (answer.exit !== exit) throw new Error(`${line} exited with ${answer.exit}: ${answer.stdout}${answer.stderr}`)
    return JSON.parse(answer.stdout)
  }
  const inWindow = (work: (api: ApiClient) => Promise<unknown>) =>
    whileServing(checkout, folder, work, { PINBENCH_STATION: station })
  return { folder, data: join(folder, 'data'), pinbench, inWindow }
}

const [ours, theirs] = [bench('bench-1'), bench('repair-desk')]
const base64Of = (file: string) => readFileSync(join(ours.folder, file), 'base64')

async function testSigns(): Promise<void> {
  await ours.pinbench(0, 'teach --board sign.yaml --camera sim --supply sim --out taught.yaml')
  cpSync(join(ours.folder, 'taught.yaml'), fixtureOf(release, 'files', 'taught.yaml'))
  await ours.pinbench(1, `${SIGN} --serial DS-0001 --operator Zoë --fault lcd-open:S7`)
  await ours.pinbench(0, 'repair --run 1 --action resoldered --location U1 --note dry-joint --operator Zoë')
  await ours.pinbench(0, `${SIGN} --serial DS-0001 --operator Zoë`)
}

async function fillLibrary({ output }: ApiClient): Promise<void> {
  const read = (name: string) => output('setup.readBoard', { name, base64: base64Of(name) })
  const openPlan = (fileName: string) => output('plan.open', { fileName, base64: base64Of(fileName) })
  await output('setup.applyBoard', await read('taught.yaml'))
  await openPlan('sign.plan.yaml')
  const board = await read('beacon.yaml')
  await output('products.choose', { id: await output('products.add', { name: board.name, board }), confirmed: true })
  await openPlan('beacon.plan.yaml')
  await output('bench.connect', { adapter: 'pinbench', port: PORT })
  // The adapter is remembered a moment after it has connected.
  await new Promise((resolve) => setTimeout(resolve, 3000))
}

async function testBeacons(): Promise<void> {
  const { board } = await theirs.pinbench(0, `${BEACON} --serial LF1`)
  const hex = readFileSync(join(checkout, 'resources', 'firmware', 'pinbench-atmega328p.hex'), 'utf8')
  const uno = await startUnoOnPty({ hex, board })
  const onUno = `--adapter pinbench --port ${PORT}`
  try {
    symlinkSync(uno.port, join(ours.folder, PORT))
    await ours.pinbench(0, `calibrate --volts 5.002 --meter-percent 0.2 ${onUno}`)
    writeFileSync(fixtureOf(release, 'eeprom.bin'), await uno.eeprom())
    await ours.pinbench(0, `${BEACON} --serial LF100 ${onUno}`)
    await uno.setFaults(['blink-open'])
    await ours.pinbench(1, `${BEACON} --serial LF101 ${onUno}`)
    await ours.inWindow(fillLibrary)
  } finally {
    await uno.stop()
  }
}

/** The other bench repairs one of our boards, and is given a camera, a supply and the database. */
async function share(postgres: Postgres): Promise<void> {
  const url = await postgres.emptyDatabase()
  await ours.pinbench(0, 'sync', url)
  const supply = await startFakeRigol(steadyLoad(0), { channel: 2 })
  await theirs.inWindow(async ({ output }) => {
    await output('camera.choose', { kind: 'snapshot', address: 'http://anna:secret@127.0.0.1:8080/shot.jpg' })
    await output('supply.choose', { address: supply.address }).finally(supply.stop)
    await output('sync.choose', { address: url.replace(/:[^:]+@/, '@'), password: PASSWORD })
    const { runs } = await output('history.search', { filter: { allStations: true, serial: 'LF101' } })
    const repair = { action: 'replaced', location: 'D1', note: 'Cracked; "new" reel', operator: 'Sam' }
    await output('history.addRepair', { run: { allStations: true, id: runs[0].id }, repair })
    await output('sync.now')
  })
  const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', '--schema=pinbench', url])
  // Without its comments and the lines that only psql understands, any client can restore it.
  writeFileSync(fixtureOf(release, 'shared.sql'), `${dump}`.replace(/^(--.*|\\.*|)\n/gm, ''))
}

async function leaveWaiting(): Promise<void> {
  await ours.pinbench(1, `${BEACON} --serial LF102 --fault blink-short`)
  await ours.pinbench(0, 'repair --run 5 --action scrapped')
}

async function placeWindow(): Promise<void> {
  const electron = await _electron.launch({ args: [...ROOT_SWITCHES, checkout], env: appEnv(theirs.data) })
  await whenShown(await electron.firstWindow())
  const bounds = { x: 40, y: 50, width: 1180, height: 700 }
  await electron.evaluate(({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds(to), bounds)
  await electron.close()
  renameSync(join(theirs.data, 'window.yaml'), join(ours.data, 'window.yaml'))
}

async function use(): Promise<void> {
  await testSigns()
  await testBeacons()
  await placeWindow()
  const postgres = await Postgres.start()
  await share(postgres).finally(() => postgres.stop())
  await leaveWaiting()
  cpSync(ours.data, fixtureOf(release, 'data'), { recursive: true, filter: (path) => !/logs?$|locks$/.test(path) })
  for (const file of ADDRESS_FILES) cpSync(join(theirs.data, file), fixtureOf(release, 'addresses', file))
}

void use()
