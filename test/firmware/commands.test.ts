// The built command line, through serialport and a pseudo-terminal, on the image. The models are the witnesses.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { rmSync } from 'node:fs'
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest'
import { MS } from '../../src-main/pins/program'
import { cliInScratch } from '../cli'
import { startUnoOnPty, type PtyUno } from '../emulator'
import { CLI, has } from '../needs'
import { IS_FULL_RUN, samples } from '../samples'
import { PINBENCH_HEX, walkPictures } from './rig'

describe.skipIf(!has('socat'))('the command line on the firmware', () => {
  let cli: ReturnType<typeof cliInScratch>
  let uno: PtyUno
  const onUno = (line: string) => `${line} --adapter pinbench --port ${uno.port} --json`
  const models = async () => (await uno.state()).models
  const frames = async (kind: string) => (await uno.state()).frames.filter((frame) => frame.kind === kind)
  const kinds = async () => (await uno.state()).frames.map(({ kind }) => kind)

  async function pinbench(line: string, status = 0) {
    const outcome = await cli.pinbench(onUno(line))
    expect(outcome.status, outcome.stderr).toBe(status)
    return outcome.json()
  }

  async function startBlinking() {
    const child = spawn(process.execPath, [CLI, ...onUno('blink run --train 5/20').split(' ')], cli.options)
    await vi.waitFor(async () => expect(await kinds()).toContain('run'), { timeout: 30_000 })
    await uno.elapse(300 * MS)
    expect((await uno.state()).pins.CTRL).toBe(1)
    return child
  }

  beforeAll(async () => {
    cli = cliInScratch()
    uno = await startUnoOnPty({ hex: PINBENCH_HEX })
  })

  afterEach(async () => {
    const { violations, contentions, overruns } = await uno.state()
    await Promise.all([uno.clear(), uno.setFaults([]), uno.corrupt(Infinity)])
    expect({ violations, contentions, overruns }).toEqual({ violations: [], contentions: [], overruns: 0 })
  })

  afterAll(async () => {
    await uno.stop()
    rmSync(cli.folder, { recursive: true })
  })

  it('led set leaves the LEDs lit, long after it has gone', async () => {
    expect(await pinbench('led set 0102040810204080')).toMatchObject({ simulated: false })
    await uno.elapse(1700 * MS)
    expect((await models()).led?.lit).toEqual([1, 2, 4, 8, 16, 32, 64, 128])
  })

  it('led walk drops no frame, with one byte in 500 corrupted each way', async () => {
    await uno.corrupt(500)
    const count = samples(200, 1000)
    await pinbench(`led walk --frames ${count} --fps max`)
    expect((await frames('latch')).map(({ outputs }) => outputs)).toEqual(walkPictures(8, count))
  })

  it('lcd show and lcd segments load both backplanes', async () => {
    await pinbench('lcd show 1')
    // The last digit's b is S20 on BP2, and its c is S18 on BP1.
    expect((await models()).lcd?.drivers[0].visible).toEqual({ bp1: 1 << 17, bp2: 1 << 19 })
    await pinbench('lcd segments 40000001 1234ABCD')
    expect((await models()).lcd?.drivers[0].visible).toEqual({ bp1: 0x4000_0001, bp2: 0x1234_abcd })
  })

  it('blink train stores a sequence, and blink once times it at LEDOUT', async () => {
    await pinbench('blink train 10/40,1/20')
    expect((await models()).blink?.elements).toEqual([
      { onMs: 10, offMs: 40 },
      { onMs: 1, offMs: 20 },
    ])
    expect((await pinbench('blink once --train 10/40,20/20')).measured).toEqual([
      { onMs: expect.closeTo(10, 1), offMs: expect.closeTo(40, 1) },
      { onMs: expect.closeTo(20, 1), offMs: null },
    ])
  })

  it.each([
    ['run --train 5/20 --for 0.1', ['run', 'stop']],
    ['bypass --brightness 40 --for 0.1', ['start', 'end', 'light', 'reset']],
    ['reset', ['reset']],
  ])('blink %s is understood, and leaves CTRL LOW', async (command, understood) => {
    await pinbench(`blink ${command}`)
    expect(await kinds()).toEqual(expect.arrayContaining(understood))
    expect((await uno.state()).pins.CTRL).toBe(0)
  })

  it('blink run stops on Ctrl-C', async () => {
    const child = await startBlinking()
    child.kill('SIGINT')
    await once(child, 'exit')
    expect((await uno.state()).pins.CTRL).toBe(0)
  })

  it.runIf(IS_FULL_RUN)('blink run is stopped by the firmware when its process is killed', async () => {
    const child = await startBlinking()
    child.kill('SIGKILL')
    await uno.elapse(2000 * MS)
    expect((await uno.state()).pins.CTRL).toBe(0)
  })

  it('ccd set reads OFDOUT back, and ccd sweep finds the DAC sound', async () => {
    expect((await pinbench('ccd set --gain-code 96 --clamp 20 --dac-code 128')).ofdoutVolts).toBeCloseTo(0.5, 1.7)
    expect(await pinbench('ccd sweep')).toMatchObject({
      advice: null,
      gainErrorPercent: { value: expect.closeTo(0, 0) },
    })
  })

  it('calibrate drives no pin, refuses a wrong reading, and is in the record of the next board, a shorted one', async () => {
    expect(await cli.pinbench(onUno('calibrate --volts 4.2'))).toMatchObject({ status: 2, stdout: '' })
    expect(await pinbench('calibrate --volts 5.002')).toMatchObject({
      simulated: false,
      kept: true,
      supplyVolts: 5.002,
    })
    expect(new Set(Object.values((await uno.state()).pins))).toEqual(new Set(['floating']))
    await uno.setFaults(['stuck-low:DATA'])
    expect(await pinbench('run --serial A3', 1)).toMatchObject({
      verdict: 'fail',
      simulated: false,
      adapter: expect.stringMatching(/, calibrated \d/),
      findings: [{ place: 'DATA' }],
    })
  })

  it('calibrate keeps nothing in simulation, and refuses other adapters before it opens their port', async () => {
    expect((await cli.pinbench('calibrate --volts 5 --json')).json()).toMatchObject({ simulated: true, kept: false })
    expect(await cli.pinbench('calibrate --volts 5 --adapter firmata --port absent')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Only the Pinbench firmware'),
    })
  })

  it('says which pin it has let go of, and leaves it floating', async () => {
    await uno.setFaults(['stuck-low:OE'])
    const { status, stderr } = await cli.pinbench(onUno('run --serial A2'))
    expect([status, stderr.match(/OE \(D5\) .* let go of it/g)?.length]).toEqual([1, 1])
    expect((await uno.state()).pins.OE).toBe('floating')
  })
})
