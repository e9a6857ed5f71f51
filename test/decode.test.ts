import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect, it } from 'vitest'
import { decode, fixture, METER, meterWithShortLow, read, tableOf, tableOfTrace } from './captures'
import { runCommand } from './command'
import { has } from './needs'
import { inFullRun } from './samples'
import { LAYOUTS, oneChannel, scoped, TRANSFER } from './scope'

const folder = mkdtempSync(join(tmpdir(), 'pinbench-decode-'))
afterAll(() => rmSync(folder, { recursive: true }))

const written = (name, contents) => (writeFileSync(join(folder, name), contents), name)
const contentsOf = (name) => readFileSync(join(folder, name))
const pinbench = (...args) => runCommand(args, { cwd: folder, env: { ...process.env, PINBENCH_DATA_DIR: folder } })
const asMeter = (file, ...args) => pinbench('decode', file, '--part', 'PCF2111C', ...args)

describe('pinbench decode', () => {
  it('lists the frames of a good capture, and exits 0', async () => {
    const { status, stdout } = await asMeter(fixture('pcf2111-meter.csv'), '--csv', 'frames.csv')
    expect(status).toBe(0)
    expect(stdout).toMatch(/^ +0\.024 ms {2}BP2 0000000F\n[^]*"20481375"[^]*16 frames, no violation\.\n$/)
    expect(String(contentsOf('frames.csv')).trim().split('\n')).toHaveLength(17)
  })

  it('exits 1 on a violation, in channels that were mapped by hand', async () => {
    const file = written('short.csv', meterWithShortLow(3).replace('DLEN,CLB,DATA', 'Channel 0,Channel 1,Channel 2'))
    const { status, stdout } = await asMeter(file, '--map', 'DLEN=Channel 0, clb=1', '--map', 'DATA=2', '--json')
    const { frames, violations } = JSON.parse(stdout)
    expect(status).toBe(1)
    expect(frames[1]).toMatchObject({ backplane: 1, segments: '00000001' })
    expect(violations).toMatchObject([{ rule: 'tWL', timeNs: 84_000, measuredNs: 3000, limitNs: 5000 }])
  })

  it("reads the bench's own VCD, with the chain as given, as on the board, or inferred", async () => {
    await pinbench('led', 'set', 'A501', '--chain', '2', '--vcd', 'led.vcd')
    const latched = async (...args) =>
      JSON.parse((await pinbench('decode', 'led.vcd', '--part', 'pca9922', '--json', ...args)).stdout).frames[1].outputs
    const board = join(__dirname, '..', 'resources', 'boards', 'demo.yaml')
    expect(await latched()).toBe('A501')
    expect(await latched('--board', board)).toBe('A501000000000000')
    expect(await latched('--board', board, '--chain', '1')).toBe('A5')
  })

  it('takes a file for each channel of a scope, and a threshold', async () => {
    const scope = scoped(TRANSFER, { high: 1.8 })
    const files = scope.names.map((name, index) =>
      written(`${name}.csv`, LAYOUTS.plain(oneChannel(scope, index, 'Ampl'))),
    )
    const decoded = (...args) => pinbench('decode', ...files, '--part', 'pcf2111c', ...args)
    expect(await decoded()).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('VIOLATION VIH: CLB was HIGH at 1.8'),
    })
    expect(await decoded('--threshold', '0.9')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('BP2 0000000F'),
    })
  })

  it("finds the simulated board's faults in the video that it exports", async () => {
    await pinbench('ccd', 'video', 'video.vcd', '--fault', 'ccd-stuck-high:ADC2', '--fault', 'ccd-bridge:ADC5,ADC6')
    const { status, stdout } = await pinbench('decode', 'video.vcd', '--part', 'tda9962', '--json')
    const findings = [
      { place: 'ADC2', kind: 'stuck-high' },
      { place: 'ADC5,ADC6', packagePins: ['30', '31'] },
    ]
    expect([status, JSON.parse(stdout).video]).toMatchObject([1, { pixels: 32 * 1024, clampCode: 64, findings }])
  })

  it('gives no times for a trace that has no real ones', async () => {
    await asMeter(fixture('pcf2111-meter.csv'), '--vcd', 'meter.vcd')
    const nominal = String(contentsOf('meter.vcd')).replace('Imported capture', 'levels at nominal times')
    const { status, stdout } = await asMeter(written('nominal.vcd', nominal), '--json')
    expect([status, JSON.parse(stdout).verdict]).toEqual([0, 'untimed'])
    expect(stdout).not.toMatch(/startNs|timeNs|measuredNs/)
  })

  it('does not let a capture with nothing in it pass', async () => {
    const { status, stdout } = await asMeter(written('idle.csv', 'Time [s],DLEN,CLB,DATA\n0.000,0,0,0\n0.500,0,0,0\n'))
    expect(status).toBe(2)
    expect(stdout).toMatch(/never changed[^]*Nothing was decoded/)
  })

  it.each([
    ['broken.csv, line 5: CLB is "7"', () => [written('broken.csv', METER.replace('42,1,0', '42,1,7'))]],
    ['Cannot read none.vcd: there is no such file', () => ['none.vcd']],
    ['Cannot read .: it is a folder', () => ['.']],
    [
      'larger than the limit of 1 GB',
      () => (truncateSync(join(folder, written('huge.csv', '')), 1e9 + 1), ['huge.csv']),
    ],
    ['No channel is assigned to CLB', () => [written('unnamed.csv', METER.replace('CLB', 'red'))]],
    ['--map takes SIGNAL=CHANNEL', () => [fixture('pcf2111-meter.csv'), '--map', 'CLB']],
    ['is the capture itself', () => [written('own.csv', METER), '--csv', './own.csv']],
  ])('exits 2 with: %s', async (message, args) => {
    expect(await asMeter(...args())).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) })
  })
})

describe.skipIf(!has('sigrok-cli'))('with sigrok-cli', () => {
  const sigrok = (...args) => execFileSync('sigrok-cli', args, { cwd: folder, encoding: 'utf8', maxBuffer: 1e8 })
  const summariesOf = (file) => decode(file, 'pcf2111c').summaries

  function meterSession(megahertz) {
    const { rows } = tableOf(METER)
    const samples = rows.map(([ns, dlen, clb, data], row) =>
      Buffer.alloc((((rows[row + 1]?.[0] ?? ns + 9000) - ns) / 1000) * megahertz, dlen | (clb << 1) | (data << 2)),
    )
    const input = `binary:numchannels=3:samplerate=${megahertz * 1e6}`
    sigrok(
      '-i',
      written('meter.bin', Buffer.concat(samples)),
      '-I',
      input,
      '-C',
      '0=DLEN,1=CLB,2=DATA',
      '-o',
      'meter.sr',
    )
    return 'meter.sr'
  }

  it.each([
    [24, 'srzip'],
    [24, 'vcd'],
    ...inFullRun([24, 'csv'], [24, 'csv:time=true:label=channel']),
    [1, 'csv:time=true:dedup=true'],
    [0.5, 'csv:time=true:label=off'],
  ])('the meter at %d MHz reads the same as %s', (megahertz, format) => {
    sigrok('-i', meterSession(megahertz), '-O', format, '-o', 'converted')
    const { summaries, period, violations, frames } = decode(contentsOf('converted'), 'pcf2111c')
    expect([summaries, violations]).toEqual([summariesOf(METER), []])
    expect(period).toMatchObject({ basis: 'declared', ns: 1000 / megahertz })
    expect(frames[15].startNs - frames[0].startNs).toBeCloseTo(9_654_000 - 24_000, 1)
  })

  it('a session of a few among 16 channels has their levels', () => {
    const samples = Uint16Array.of(0x0002, 0xf7ed, 0x0810, 0x0812)
    const input = ['-i', written('wide.bin', samples), '-I', 'binary:numchannels=16:samplerate=1000000']
    sigrok(...input, '-C', '1=A,4=B,11=C', '-o', 'wide.sr')
    const { names, rows } = tableOfTrace(read(contentsOf('wide.sr')).trace)
    const levels = [0, 1, 2, 3].map((us) =>
      rows
        .findLast(([ns]) => ns <= us * 1000)
        .slice(1)
        .join(''),
    )
    expect([names.join(''), ...levels]).toEqual(['ABC', '100', '000', '011', '111'])
  })

  it('a session has its analog channel beside the logic ones of its VCD', () => {
    sigrok('-d', 'demo:analog_channels=1', '-c', 'samplerate=1m', '--samples', '3000', '-o', 'demo.sr')
    sigrok('-i', 'demo.sr', '-O', 'vcd', '-o', 'demo.vcd')
    const [session, vcd] = ['demo.sr', 'demo.vcd'].map((name) => read(contentsOf(name)))
    // The demo driver's first analog channel is a square wave of ±10 V.
    expect([session.trace.signals[8].name, session.analog[0].samples.at(0)]).toEqual(['A0', -10])
    expect(session.trace.codes.length).toBeGreaterThan(500)
    const { names } = tableOfTrace(vcd.trace)
    expect(tableOfTrace(session.trace, names)).toEqual(tableOfTrace(vcd.trace))
  })

  it('its spi decoder reads our frames from the VCD that we export', async () => {
    await asMeter(meterSession(24), '--vcd', 'exported.vcd')
    const spi = 'spi:clk=CLB:mosi=DATA:cs=DLEN:cs_polarity=active-high:cpha=1:wordsize=34:bitorder=lsb-first'
    const words = sigrok('-i', 'exported.vcd', '-P', spi, '-A', 'spi=mosi-data').match(/\w+$/gm)
    const frames = words.map((word) => BigInt(`0x${word}`))
    const described = frames.map(
      (word) => `BP${word >> 33n ? 1 : 2} ${((word >> 1n) & 0xffffffffn).toString(16).toUpperCase().padStart(8, '0')}`,
    )
    expect(described).toEqual(summariesOf(METER))
  })
})
