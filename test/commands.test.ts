import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { cliInScratch } from './cli'
import { CLI, has } from './needs'

const { folder, options, pinbench } = cliInScratch()

describe('exit codes and JSON', () => {
  it('exits 1 with the faults that led detect finds, and 0 with none', async () => {
    const faulty = await pinbench('led detect --json --chain 16 --fault led-open:12.5')
    expect([faulty.status, faulty.json().faults]).toEqual([1, [{ chip: 12, channel: 5 }]])
    expect([
      (await pinbench('--json led detect')).status,
      (await pinbench('led detect --fault stuck-low:SDO')).status,
    ]).toEqual([0, 1])
  })

  it('measures OFDOUT after ccd set', async () => {
    expect((await pinbench('ccd set --dac-code 128 --json')).json().ofdoutVolts).toBeCloseTo(128 / 255, 2)
  })

  it('gives a verdict, writes the reports and keeps the record', async () => {
    const good = await pinbench('run --json --report good.html --report good.xml --serial', '=1+1 <b>')
    const bad = await pinbench('run --json --serial B --fault lcd-open:S7')
    expect([good.status, good.json()]).toMatchObject([0, { verdict: 'pass', simulated: true, findings: [] }])
    expect([bad.status, bad.json()]).toMatchObject([1, { verdict: 'fail', findings: [{ place: 'S7' }] }])
    expect(['good.html', 'good.xml'].every((file) => existsSync(join(folder, file)))).toBe(true)
    expect((await pinbench('history --json')).json()).toMatchObject([
      { serial: 'B', verdict: 'fail' },
      { serial: '=1+1 <b>', verdict: 'pass' },
    ])
  })

  it.each([
    ['led set 0102', '8 bytes, not 2'],
    ['led set 0G', 'two hex digits'],
    ['led detect --chain 257', 'from 1 to 256'],
    ['led walk --fps 0', 'from 0.1 to 1000'],
    ['lcd show 123456789', '8 digits'],
    ['lcd segments 100000 --part pcf2100c', '0 to FFFFF'],
    ['lcd segments 1 1 --part pcf2112c', 'one backplane'],
    ['blink train 256/100', 'from 1 to 255 ms'],
    ['blink train 1/20,1/20,1/20,1/20', '1 to 3 elements'],
    ['ccd set --gain-db 40', 'from 1.9 to 37.9 dB'],
    ['ccd set --gain-db 10 --gain-code 3', 'cannot be used with'],
    ['led detect --fault led-open:9.0', 'led-open:0.0 to 7.7'],
    ['led detect --adapter firmata', 'needs --port'],
    ['led detect --board nowhere.yaml', 'no such file'],
    ['run --serial A --report a.docx', '.html'],
    ['frobnicate', 'unknown command'],
  ])('refuses "%s" with exit 2 and no output', async (line, cause) => {
    const { status, stdout, stderr } = await pinbench(`${line} --vcd refused.vcd`)
    expect([status, stdout, stderr, existsSync(join(folder, 'refused.vcd'))]).toEqual([
      2,
      '',
      expect.stringContaining(cause),
      false,
    ])
    expect(stderr).not.toMatch(/^\s+at /m)
  })

  it.runIf(process.platform === 'linux')('exits 3 for a folder that cannot be made', async () => {
    const { status, stderr } = await pinbench('led set FF --chain 1 --vcd /proc/none/out.vcd')
    expect([status, stderr]).toEqual([3, expect.stringContaining('Cannot write')])
  })

  it.skipIf(process.platform === 'win32')('ends a held RUN with STOP on Ctrl-C', async () => {
    const child = spawn(process.execPath, [CLI, 'blink', 'run', '--vcd', 'run.vcd'], options)
    await once(child.stderr, 'data')
    child.kill('SIGINT')
    expect((await once(child, 'exit'))[0]).toBe(0)
    const vcd = readFileSync(join(folder, 'run.vcd'), 'utf8')
    expect(vcd.match(new RegExp(`^[01](?=${/(\S+) CTRL/.exec(vcd)[1]}$)`, 'gm'))).toEqual(['0', '1', '0'])
  })
})

describe.skipIf(!has('sigrok-cli'))('sigrok-cli, reading our VCD', () => {
  async function decoded(line, decoder, annotation = 'spi=mosi-data', input = 'vcd') {
    expect((await pinbench(`${line} --vcd out.vcd`)).status).toBe(0)
    const { stdout } = spawnSync('sigrok-cli', ['-i', 'out.vcd', '-I', input, '-P', decoder, '-A', annotation], {
      ...options,
      encoding: 'utf8',
    })
    return stdout
      .trim()
      .split('\n')
      .map((word) => word.replace(/^\S+: /, ''))
  }
  const cbus = (bits) =>
    `spi:clk=CLB:mosi=DATA:cs=DLEN:cs_polarity=active-high:cpha=1:bitorder=lsb-first:wordsize=${bits}`

  it('reads the LED bytes, the farthest chip first', async () => {
    expect(await decoded('led set 01A5FF --chain 3', 'spi:clk=CLK:mosi=SDI')).toEqual(['FF', 'A5', '01'])
  })

  it('reads CBUS words: a 0, the segments, the load bit', async () => {
    expect(await decoded('lcd segments 80000001 F0', cbus(34))).toEqual(['300000002', '1E0'])
    expect(await decoded('lcd segments 80001 --part pcf2100c', cbus(22))).toEqual(['300002'])
  })

  it('reads TDA9962 words: address, then data', async () => {
    expect(
      await decoded('ccd set --gain-code 300 --dac-code 171 --clamp 64', 'spi:clk=SCLK:mosi=SDATA:cs=SEN:wordsize=16'),
    ).toEqual(['4080', '12C', '10AB', '2040'])
  })

  it("times the PCA9901's RESET and training", async () => {
    // CTRL moves on whole microseconds, and sigrok would step through every nanosecond.
    const times = (await decoded('blink train 100/205', 'timing:data=CTRL', 'timing=time', 'vcd:downsample=1000')).map(
      (time) => time.split(' (')[0].replace('.000', '').replace('μ', 'µ'),
    )
    expect(times.join()).toBe('20 µs,2 ms,20 µs,30 µs,20 µs,2 ms,100.250 ms,205 ms,20 µs,30 µs,20 µs,30 µs,20 µs')
  })
})
