// What every adapter must do, whatever is behind it.
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest'
import type { HeaderName } from '@shared/board/headers'
import type { Board } from '@shared/board/schema'
import type { ChipKey } from '@shared/chips'
import type { BenchError } from '@shared/errors'
import type { Frame, Level, Violation } from '@shared/signals/trace'
import type { Adapter } from '../../src-main/adapters/adapter'
import { RESET } from '../../src-main/chips/pca9901/driver'
import { detectErrors } from '../../src-main/chips/pca9922/detection'
import { latchPicture } from '../../src-main/chips/pca9922/driver'
import { loadPattern } from '../../src-main/chips/pcf21xxc/driver'
import { measureOfdout, writeWord } from '../../src-main/chips/tda9962/driver'
import { measure, MS, sample, set, wait, watch, type Program } from '../../src-main/pins/program'
import { atLowVoltage, boardWith } from './boards'

/** What has happened on the board since it was connected. */
export interface Seen {
  frames: Frame[]
  violations: Violation[]
  /** By signal name. */
  pins: Record<string, unknown>
  /** Where the rig can tell, on the clock that the adapter's waits are counted by. */
  edges?: { signal: string; level: Level; timeNs: number }[]
}

export interface ContractRig {
  adapter: Adapter
  seen(): Seen | Promise<Seen>
  setFaults(faults: string[]): unknown
  /** Loses every byte from now on, with no word from the port. */
  cut?(): unknown
  stop(): unknown
}

export interface ContractSubject {
  header: HeaderName
  /** For a 3.3 V adapter on the Uno's header. */
  isLowVoltage?: boolean
  /** False leaves out the tests of a silent link, which wait for seconds. */
  linked?: boolean
  /** False for a rig that gives no `edges`. */
  seesEdges?: boolean
  /** False for a rig whose `pins` are levels alone. */
  seesFloating?: boolean
  connect(board: Board, onLost: (error: BenchError) => void): Promise<ContractRig>
}

export function adapterContract(
  name: string,
  { header, isLowVoltage, linked = true, seesEdges = true, seesFloating = true, connect }: ContractSubject,
): void {
  // What does not apply is left out, so that a skipped test always means a missing tool.
  const itIf = (applies: boolean) => (title: string, test: () => Promise<void>) => applies && it(title, test)
  const [linkedIt, edgesIt] = [itIf(linked), itIf(seesEdges)]

  describe(`the adapter contract: ${name}`, () => {
    let current: { board: Board; rig: ContractRig } | undefined
    let losses: BenchError[] = []

    async function release() {
      await current?.rig.adapter.close()
      await current?.rig.stop()
      current = undefined
    }

    /** Tests share a connection while they can, since an emulated board takes seconds to start. */
    async function using(chip: ChipKey) {
      const board = isLowVoltage ? atLowVoltage(boardWith(header, chip)) : boardWith(header, chip)
      if (JSON.stringify(board) !== JSON.stringify(current?.board)) await release()
      losses = []
      current ??= { board, rig: await connect(board, (error) => losses.push(error)) }
      const { rig } = current
      const start = structuredClone(await rig.seen())
      const since = async (): Promise<Seen> => {
        const { frames, violations, pins, edges } = await rig.seen()
        return {
          pins,
          frames: frames.slice(start.frames.length),
          violations: violations.slice(start.violations.length),
          edges: edges?.slice(start.edges?.length),
        }
      }
      const latched = async () =>
        (await since()).frames.filter(({ kind }) => kind === 'latch').map((frame) => frame.outputs)
      const run = (program: Program, abort?: AbortSignal) => rig.adapter.run(program, abort)
      return { board: board as Required<Board>, rig, run, since, latched }
    }

    afterEach(({ task }) => (task.result?.state === 'fail' ? release() : undefined))
    afterAll(release)

    it('starts with the outputs at their safe levels, and names itself', async () => {
      const { rig } = await using('led')
      expect((await rig.seen()).pins).toMatchObject({ SDI: 0, CLK: 0, LE: 0, OE: 1 })
      expect(rig.adapter.description).toMatch(/\w{4}/)
    })

    it('has latched a picture by the time it resolves', async () => {
      const { run, since, latched } = await using('led')
      await run(latchPicture([0xa5, 0x3c]))
      expect(await latched()).toEqual(['A53C'])
      expect((await since()).violations).toEqual([])
    })

    it('plays overlapping programs in the order given, and loses none', async () => {
      const { run, latched } = await using('led')
      const pictures = ['0180', '0240', '0420', '0810', '55AA', 'FF00', '00FF', '1234']
      await Promise.all(pictures.map((picture) => run(latchPicture([...Buffer.from(picture, 'hex')]))))
      expect(await latched()).toEqual(pictures)
    })

    edgesIt('keeps edges apart and in order, with no wait between them', async () => {
      const { run, since } = await using('led')
      await run([set('SDI', 0)])
      const before = (await since()).edges?.length
      await run([set('LE', 1), set('SDI', 1), set('LE', 0), set('SDI', 0), wait(1000)])
      const edges = (await since()).edges?.slice(before).map(({ signal, level }) => `${signal}=${level}`)
      expect(edges).toEqual(['LE=1', 'SDI=1', 'LE=0', 'SDI=0'])
    })

    edgesIt('keeps a minimum wait, within a program and at its end', async () => {
      const { run, since } = await using('led')
      await Promise.all([
        run([set('OE', 0), wait(30 * MS), set('OE', 1), wait(20 * MS)]),
        run([set('OE', 0), wait(1000), set('OE', 1)]),
      ])
      const edges = (await since()).edges ?? []
      const [fall, rise, next] = edges.filter(({ signal }) => signal === 'OE').map(({ timeNs }) => timeNs)
      expect(rise - fall).toBeGreaterThanOrEqual(30 * MS)
      expect(next - rise).toBeGreaterThanOrEqual(20 * MS)
    })

    it('samples an input in step with its clock, and so finds an open LED', async () => {
      const { board, rig, run, since } = await using('led')
      await rig.setFaults(['led-open:1.5'])
      const detection = await detectErrors(run, board.led, [])
      await rig.setFaults([])
      expect(detection).toMatchObject({ trusted: true, faults: [{ chip: 1, channel: 5 }] })
      expect((await since()).violations).toEqual([])
    })

    it('reads a shorted output as shorted, or refuses to read outputs', async () => {
      const { rig, run } = await using('led')
      await rig.setFaults(['stuck-low:SDI'])
      const reading = run([set('SDI', 1), wait(10_000), sample('SDI'), set('SDI', 0)])
      if (rig.adapter.capabilities.readsBack) expect((await reading).bits).toEqual([0])
      else await expect(reading).rejects.toMatchObject({ kind: 'unsupported' })
      await rig.setFaults([])
    })

    it.each([
      ['a signal that is not wired', set('NOWHERE', 1)],
      ['driving a pin that a chip drives', set('SDO', 1)],
      ['a voltage on a logic pin', measure('SDO', 1)],
    ])('refuses %s before any pin moves', async (_what, op) => {
      const { run, since } = await using('led')
      await expect(run([set('OE', 0), ...latchPicture([1, 2]), op])).rejects.toMatchObject({ kind: 'unsupported' })
      await run([wait(1000)])
      expect(await since()).toMatchObject({ frames: [], pins: { OE: 1 } })
    })

    it('aborts a program and those behind it to the safe levels, then plays on', async () => {
      const { run, since, latched } = await using('led')
      const abort = new AbortController()
      const endings = Promise.allSettled([
        run([set('OE', 0), set('SDI', 1), wait(20_000 * MS), ...latchPicture([1, 1])], abort.signal),
        run(latchPicture([2, 2])),
      ])
      await vi.waitFor(async () => expect((await since()).pins).toMatchObject({ OE: 0, SDI: 1 }), { timeout: 10_000 })
      abort.abort()
      expect(await endings).toMatchObject([{ reason: { kind: 'aborted' } }, { reason: { kind: 'aborted' } }])
      expect((await since()).pins).toMatchObject({ OE: 1, SDI: 0 })
      await run(latchPicture([3, 3]))
      expect(await latched()).toEqual(['0303'])
    })

    it('lets go of an output, through programs and an abort, until it is taken again', async () => {
      const { rig, run, since, latched } = await using('led')
      await Promise.all([run([...latchPicture([7, 7]), set('SDI', 1)]), rig.adapter.setFloating(['OE'])])
      expect(await latched()).toEqual(['0707'])
      const { pins } = await since()
      expect(pins).toMatchObject({ SDI: 0, ...(seesFloating && { OE: 'floating' }) })
      for (const level of [0, 1] as const) {
        await run([set('OE', level), set('SDI', 1), wait(1000)])
        expect((await since()).pins).toMatchObject({ OE: pins.OE, SDI: 1 })
      }
      await run([wait(1000)], AbortSignal.abort()).catch(() => undefined)
      expect((await since()).pins).toMatchObject({ OE: pins.OE, SDI: 0 })
      await rig.adapter.setFloating([])
      await run([set('OE', 0), wait(1000)])
      expect((await since()).pins).toMatchObject({ OE: 0 })
      await run([set('OE', 1), wait(1000)])
    })

    it('plays nothing of a program that was aborted beforehand', async () => {
      const { run, latched } = await using('led')
      await expect(run(latchPicture([1, 1]), AbortSignal.abort())).rejects.toMatchObject({ kind: 'aborted' })
      expect(await latched()).toEqual([])
    })

    it('loads both LCD backplanes within every CBUS time', async () => {
      const { board, run, since } = await using('lcd')
      await run(loadPattern(board.lcd, 0, { bp1: 0x8000_0001, bp2: 0x1234_abcd }))
      expect(await since()).toMatchObject({
        frames: [
          { backplane: 1, segments: '80000001' },
          { backplane: 2, segments: '1234ABCD' },
        ],
        violations: [],
      })
    })

    it('times the edges of BP1, or says that it cannot', async () => {
      const { board, rig, run } = await using('lcd')
      const watching = run([watch('BP1', 0.75 * board.lcd.supplyVolts), wait(60 * MS)])
      if (rig.adapter.capabilities.watchErrorNs === null)
        return expect(watching).rejects.toThrow(/cannot time the edges/)
      const rises = (await watching).edges.slice(1).filter(({ level }) => level === 1)
      // The datasheet's typical frame frequency.
      expect(1e9 / (rises[1].timeNs - rises[0].timeNs)).toBeCloseTo(75, 0)
    })

    it('measures each voltage after the writes that come before it', async () => {
      const { board, run, since } = await using('ccd')
      const { volts } = await run(
        [255, 0, 128].flatMap((data) => [...writeWord(board.ccd, { address: 1, data }), ...measureOfdout(4)]),
      )
      // OFDOUT runs from 0 V at code 0 to 1 V at code 255.
      expect(volts).toEqual([expect.closeTo(1, 1.5), expect.closeTo(0, 1.5), expect.closeTo(0.5, 1.5)])
      expect((await since()).violations).toEqual([])
    })

    it('keeps the maximum of a PCA9901 pulse, or refuses it before any pin moves', async () => {
      const { rig, run, since } = await using('blink')
      const canHold = rig.adapter.capabilities.holdErrorNs !== null
      if (canHold) await run(RESET)
      else await expect(run(RESET)).rejects.toThrow(/cannot time a pulse of 2 µs to 50 µs/)
      expect((await since()).frames.map(({ kind }) => kind)).toEqual(canHold ? ['reset'] : [])
      expect((await since()).violations).toEqual([])
    })

    linkedIt('stays connected while idle and through a long wait', async () => {
      const { run } = await using('led')
      await sleep(500)
      await run([wait(1800 * MS)])
      expect(losses).toEqual([])
    })

    linkedIt('reports a silent link once, within 2 s, and fails every program with it', async () => {
      const { rig, run } = await using('led')
      await rig.cut?.()
      const pending = run(latchPicture([1, 2])).catch((error: unknown) => error)
      // Timers fire in order, so a busy machine delays this one as much as the adapter's.
      for (let tick = 0; tick < 8; tick++) await sleep(250)
      expect(losses).toMatchObject([{ kind: 'link' }])
      expect(await pending).toBe(losses[0])
      await expect(run([wait(1000)])).rejects.toBe(losses[0])
      await release()
      expect(losses).toHaveLength(1)
    })

    it('leaves the pins as they are when it closes, and reports no loss', async () => {
      const { rig, run, since } = await using('led')
      await run([set('OE', 0)])
      await rig.adapter.close()
      expect((await since()).pins).toMatchObject({ OE: 0 })
      expect(losses).toEqual([])
      await release()
    })
  })
}
