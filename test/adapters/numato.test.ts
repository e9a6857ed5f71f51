import { describe, expect, it, vi } from 'vitest'
import type { HeaderName } from '@shared/board/headers'
import { wiringOf } from '@shared/board/wiring'
import { openSerialAdapter } from '../../src-main/adapters/serial'
import { latchPicture } from '../../src-main/chips/pca9922/driver'
import { measure, sample, set } from '../../src-main/pins/program'
import { has } from '../needs'
import { IS_FULL_RUN } from '../samples'
import { boardWith } from './boards'
import { adapterContract } from './contract'
import { FakeNumato, type NumatoVariant } from './fake-numato'
import { onPty } from './pty'

const headerOf = ({ channels }: NumatoVariant) => `numato${channels}` as HeaderName

function numatoContract(name: string, variant: NumatoVariant, { linked = false, throughPty = false } = {}) {
  adapterContract(`Numato, ${variant.channels} channels, ${name}`, {
    header: headerOf(variant),
    linked,
    async connect(board, onLost) {
      const fake = new FakeNumato(board, variant)
      const pty = throughPty ? await onPty(fake) : undefined
      const options = { port: pty?.port ?? 'fake', wiring: wiringOf(board), onLost }
      return {
        adapter: await openSerialAdapter('numato', options, pty ? undefined : fake.openPort),
        seen: () => fake.seen(),
        setFaults: (faults) => fake.board.setFaults(faults),
        cut: () => (fake.tamper = () => ''),
        async stop() {
          await pty?.stop()
          expect(fake.offences).toEqual([])
        },
      }
    },
  })
}

numatoContract('LF CR', { channels: 8 }, { linked: true })
numatoContract('CR LF, notifying', { channels: 16, lineEnd: '\r\n', version: 'A0M10.01', notifies: 'until-told' })
numatoContract('CR, upper-case echo, notifications inside replies', {
  channels: 32,
  lineEnd: '\r',
  upperCaseEcho: true,
  notifies: 'stubborn',
})
if (IS_FULL_RUN && has('socat'))
  numatoContract('through serialport', { channels: 16 }, { linked: true, throughPty: true })

describe('a Numato', () => {
  function open(variant: NumatoVariant, header = headerOf(variant)) {
    const board = boardWith(header, 'led')
    const fake = new FakeNumato(board, variant)
    const onLost = vi.fn()
    const opening = openSerialAdapter('numato', { port: 'COM7', wiring: wiringOf(board), onLost }, fake.openPort)
    return { fake, onLost, opening }
  }

  it('is named by its width and firmware, and reads to its own full scale', async () => {
    const adapter = await open({ channels: 16, version: 'A0M10.01' }).opening
    expect(adapter.description).toBe('Numato 16-channel, firmware A0M10.01')
    expect(adapter.capabilities.analog.stepVolts).toBeCloseTo(0.00322, 5)
    await adapter.close()
  })

  it('drives only the wired outputs, and OE never dips on the way', async () => {
    const { fake, opening } = open({ channels: 8 })
    await (await opening).close()
    expect(fake.outputs).toBe(0b1000_0111)
    expect(fake.seen().edges).toEqual([])
  })

  it('is refused, with no pin driven, when its width is not the one the board is wired for', async () => {
    const { fake, opening } = open({ channels: 8 }, 'numato16')
    await expect(opening).rejects.toMatchObject({
      kind: 'unsupported',
      message: expect.stringMatching(/has 8 channels.*16 channels/),
    })
    expect(fake.commands).toEqual(['ver', 'gpio readall'])
  })

  it('is not even opened for a board that is wired to an Uno', async () => {
    const { fake, opening } = open({ channels: 32 }, 'uno')
    await expect(opening).rejects.toThrow(/needs pinbench or firmata, not numato/)
    expect(fake.commands).toEqual([])
  })

  it('connects although an earlier program left a command half typed', async () => {
    const { fake, opening } = open({ channels: 8, halfTyped: 'gpio rea' })
    await (await opening).close()
    expect(fake.commands.slice(0, 3)).toEqual(['gpio reaver', 'ver', 'gpio readall'])
  })

  it('names the converter when a reading is past full scale', async () => {
    const { fake, opening } = open({ channels: 16 })
    const adapter = await opening
    fake.tamper = (reply) => reply.replace(/(adc read \d\n\r)\d+/, '$11024')
    await expect(adapter.run([measure('OFDOUT', 4)])).rejects.toMatchObject({
      kind: 'link',
      message: expect.stringMatching(/not the 10-bit one.*OFDOUT as 1024/),
    })
    await adapter.close()
  })

  it.each([
    ['a wrong echo', latchPicture([1, 2]), (reply: string) => reply.replace('writeall', 'wrlteall')],
    ['a short reading', [sample('SDO')], (reply: string) => reply.replace(/\w\n\r>/, '\n\r>')],
    ['a voltage that is no number', [measure('OFDOUT', 1)], (reply: string) => reply.replace(/\r\d+/, '\r5l2')],
  ])('takes %s for a lost link, never for a result', async (_what, program, tamper) => {
    const { fake, onLost, opening } = open({ channels: 16 })
    const adapter = await opening
    fake.tamper = tamper
    await expect(adapter.run(program)).rejects.toThrow(/Lost the adapter on COM7: it answered/)
    await expect(adapter.run([set('OE', 0)])).rejects.toMatchObject({ kind: 'link' })
    expect(onLost).toHaveBeenCalledOnce()
  })
})
