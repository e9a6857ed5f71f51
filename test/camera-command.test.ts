// `pinbench teach` and `run --camera`, as a script would call them.
import { execFile } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { jpegOf } from '../src-main/camera/vision/files'
import { liveScene, serve } from './camera-server'
import { cliInScratch } from './cli'
import { startUnoOnPty } from './emulator'
import { PINBENCH_HEX } from './firmware/rig'
import { DEMO } from './models'
import { CLI, has } from './needs'
import { IS_FULL_RUN } from './samples'

it('refuses a camera that cannot serve, before it opens a port', async () => {
  const { pinbench } = cliInScratch()
  const refusal = (line) => pinbench(line).then(({ status, stderr }) => `${status} ${stderr}`)
  expect(await refusal('teach --out taught.yaml')).toMatch(/^2 .*needs --camera/)
  expect(await refusal('run --serial A --camera sim --adapter pinbench --port none')).toMatch(
    /^2 .*cannot see a real board/,
  )
})

it.runIf(IS_FULL_RUN)(
  'keeps the comments of a board that it teaches, and tells when the camera is then left out',
  async () => {
    const { folder, pinbench } = cliInScratch()
    const led = '{ chain: 2, supplyVolts: 5, rextOhms: 910, pins: { SDI: 2, CLK: 3, LE: 4 }, ledDesignators: D1-D16 }'
    const board = `# Rev C\nversion: 1\nname: Sign\nadapter: { logicVolts: 5 }\nled: ${led} # U1 and U2\n`
    writeFileSync(join(folder, 'sign.yaml'), board)
    writeFileSync(
      join(folder, 'plan.yaml'),
      '{ version: 1, name: Seen, requireCamera: yes, steps: [{ run: led.outputs }] }',
    )
    await pinbench('teach --board sign.yaml --out sign.yaml --camera sim')
    expect(readFileSync(join(folder, 'sign.yaml'), 'utf8')).toContain(`${board}taught:`)

    const run = (words) => pinbench(`run --board sign.yaml --serial A --json ${words}`)
    expect((await run('--fault led-dim:1.2')).json()).toMatchObject({
      verdict: 'pass',
      untested: expect.arrayContaining([expect.stringMatching(/^PCA9922: dim LEDs.*camera/)]),
    })
    expect(await run('plan.yaml')).toMatchObject({ status: 2, stderr: expect.stringContaining('requires the camera') })
    const good = (await run('plan.yaml --camera sim')).json()
    expect([good.verdict, good.untested.join()]).toEqual(['pass', expect.not.stringContaining('camera')])
    const [{ photos }] = (await run('plan.yaml --camera sim --fault led-dim:1.2')).json().steps
    expect(photos[0].caption).toBe('All lit: D11 ringed')
  },
)

it.runIf(IS_FULL_RUN)('switches a supply on to teach, unless its limit cannot light every LED', async () => {
  const { folder, pinbench } = cliInScratch()
  const teach = (limitMa) => {
    const board = { version: 1, name: 'Sign', adapter: DEMO.adapter, led: { ...DEMO.led, chain: 2 } }
    writeFileSync(join(folder, 'sign.yaml'), JSON.stringify({ ...board, power: { volts: 5, limitMa } }))
    return pinbench('teach --board sign.yaml --out taught.yaml --camera sim --supply sim')
  }
  expect(await teach(200)).toMatchObject({ status: 2, stderr: expect.stringContaining('too low to light every LED') })
  expect(await teach(1000)).toMatchObject({ status: 0, stdout: expect.stringContaining('16 of 16 seen') })
  const run = await pinbench('run --board taught.yaml --serial A --camera sim --supply sim --fault led-dim:1.2 --json')
  expect(run.json().findings.map(({ summary }) => summary)).toEqual(['LED 1.2 is dim'])
})

it.runIf(IS_FULL_RUN && has('socat'))(
  'teaches the demo board from a snapshot address on the emulated Uno, and then passes and fails boards unaided',
  async () => {
    const { folder, options } = cliInScratch()
    const uno = await startUnoOnPty({ hex: PINBENCH_HEX, board: DEMO })
    onTestFinished(uno.stop)
    const scene = liveScene(DEMO, async () => (await uno.clear(), await uno.state()).models)
    // Cold code on a busy machine can take longer over its first frames than a camera is given.
    for (let count = 0; count < 3; count++) jpegOf(await scene.frame())
    const camera = await serve(async (_, response) => response.end(jpegOf(await scene.frame(), 90)))
    onTestFinished(camera.close)
    const station = `--adapter pinbench --port ${uno.port} --camera http://anna:secret@${camera.host}/shot.jpg --json`
    // The camera is served by this process, which must not be blocked.
    const pinbench = (line) =>
      new Promise((resolve) =>
        execFile(process.execPath, [CLI, ...`${line} ${station}`.split(' ')], options, (error, stdout, stderr) => {
          expect.soft(stdout + stderr).not.toContain('secret')
          resolve({ status: error?.code ?? 0, stderr, ...JSON.parse(stdout || '{}') })
        }),
      )

    const teaching = await pinbench('teach --out taught.yaml')
    expect([teaching.status, teaching.displays?.map(({ seen }) => seen)], teaching.stderr).toEqual([0, [64, 64, 1]])
    expect(readFileSync(join(folder, 'taught.yaml'), 'utf8')).not.toContain(camera.host)

    scene.place({ boardSeed: 1 })
    const good = await pinbench('run --board taught.yaml --serial A1')
    expect([good.status, good.verdict], good.stderr).toEqual([0, 'pass'])

    scene.place({ boardSeed: 2 })
    await uno.setFaults(['lcd-open:S7'])
    const bad = await pinbench('run --board taught.yaml --serial A2 --report A2.html')
    expect([bad.status, bad.findings.map(({ place }) => place)], bad.stderr).toEqual([1, ['S7']])
    expect(readFileSync(join(folder, 'A2.html'), 'utf8')).toMatch(
      /<img src="data:image\/jpeg;base64,.*S7\/BP2, S7\/BP1 ringed/,
    )

    scene.place({ mishap: 'covered' })
    expect(await pinbench('run --board taught.yaml --serial A3')).toMatchObject({ status: 2, verdict: 'incomplete' })
  },
  900_000,
)
