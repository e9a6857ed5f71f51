import { once } from 'node:events'
import { createServer, type AddressInfo, type Socket } from 'node:net'
import type { Load } from '../../src-main/supply/simulated'
import { FakeOutput, steadyLoad } from './output'

export interface RigolOptions {
  lagMs?: number
  /** The one that the load is on. */
  channel?: number
  channels?: number
  name?: string
  /** Whether switching one channel's tracking switches the other's too. */
  trackMode?: 'synchronous' | 'independent'
}

export type FakeRigol = Awaited<ReturnType<typeof startFakeRigol>>

/** A DP832 on the loopback address, for any number of clients. Two channels that both track also switch together. */
export async function startFakeRigol(load: Load, options: RigolOptions = {}) {
  const { lagMs, channel = 1, channels = 3, name = 'RIGOL TECHNOLOGIES,DP832,DP8A000001,00.01.14' } = options
  const outputs = Array.from({ length: channels }, (_, index) =>
    index + 1 === channel ? new FakeOutput(load, lagMs) : new FakeOutput(steadyLoad(0)),
  )
  const sockets = new Set<Socket>()

  function answer(line: string): string | undefined {
    const [, header, channelWord, value] = /^:?(\S+) ?(?:CH(\d),?)?(.*)/.exec(line) ?? []
    const command = header?.replace(/^SOUR\d/, 'SOUR')
    const at = Number(channelWord ?? /^SOUR(\d)/.exec(header)?.[1] ?? fake.selected + 1) - 1
    const output = outputs[at]
    if (!output || (command?.startsWith('OUTP:TRAC') && (at > 1 || channels < 3))) return void fake.unknown.push(line)
    const now = output.look()
    const { tracking } = fake
    const withPartner = (isTied: boolean) => (isTied && at < 2 ? outputs.slice(0, 2) : [output])
    const protection = (kind: string, state: FakeOutput['ocp']) => ({
      [`OUTP:${kind}`]: () => (state.isArmed = value === 'ON'),
      [`OUTP:${kind}:VAL`]: () => (state.level = +value),
      [`OUTP:${kind}:QUES?`]: () => (state.hasTripped ? 'YES' : 'NO'),
      [`OUTP:${kind}:CLEAR`]: () => (state.hasTripped = false),
    })
    const act: Record<string, () => unknown> = {
      '*IDN?': () => name,
      '*OPC?': () => '1',
      'SYST:LOCAL': () => undefined,
      // sigrok asks.
      'SYST:BEEP:STAT?': () => 'OFF',
      'INST:NSEL': () => outputs[+value - 1] && (fake.selected = +value - 1),
      'SOUR:VOLT': () => +value <= output.maxVolts && withPartner(tracking[at]).map((each) => (each.volts = +value)),
      'SOUR:VOLT?': () => output.volts.toFixed(3),
      'SOUR:CURR': () => +value <= 3.2 && (output.amps = +value),
      'SOUR:CURR?': () => output.amps.toFixed(3),
      OUTP: () => withPartner(tracking.every(Boolean)).map((each) => each.switch(value === 'ON')),
      'OUTP?': () => (output.isOn ? 'ON' : 'OFF'),
      'OUTP:MODE?': () => (fake.isUnregulated || !output.isOn ? 'UR' : now.isLimited ? 'CC' : 'CV'),
      'OUTP:TRAC': () =>
        options.trackMode === 'independent' ? (tracking[at] = value === 'ON') : tracking.fill(value === 'ON'),
      'OUTP:TRAC?': () => (tracking[at] ? 'ON' : 'OFF'),
      ...protection('OCP', output.ocp),
      ...protection('OVP', output.ovp),
      'MEAS:VOLT?': () => now.volts.toFixed(4),
      'MEAS:CURR?': () => now.amps.toFixed(3),
    }
    if (!act[command]) fake.unknown.push(line)
    const result = act[command]?.()
    return command?.endsWith('?') ? (result as string) : undefined
  }

  const server = createServer({ noDelay: true }, (socket) => {
    let unread = ''
    sockets.add(socket.on('close', () => sockets.delete(socket)).on('error', () => undefined))
    socket.on('data', (bytes) => {
      const lines = (unread + bytes.toString()).split('\n')
      unread = lines.pop() as string
      for (const line of lines.map((each) => each.trim())) {
        if (fake.isSilent || socket.destroyed) return
        fake.heard.push(line)
        const reply = answer(line)
        const send = () => reply !== undefined && socket.write(`${reply}\n`)
        if (fake.lateMs) setTimeout(send, fake.lateMs)
        else send()
        fake.afterEach?.(line)
        fake.onCommand?.(line)
      }
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address() as AddressInfo

  const fake = {
    port,
    address: `rigol://127.0.0.1:${port}${channel > 1 ? `/${channel}` : ''}`,
    outputs,
    output: outputs[channel - 1],
    heard: [] as string[],
    unknown: [] as string[],
    /** The index of the channel that takes a command that names none, from any client. */
    selected: outputs.length - 1,
    /** Of channels 1 and 2. */
    tracking: [false, false],
    isUnregulated: false,
    isSilent: false,
    /** It obeys at once, and answers this much later. */
    lateMs: 0,
    /** For a neighbour, so that `onCommand` is left to the test. */
    afterEach: undefined as ((line: string) => unknown) | undefined,
    onCommand: undefined as ((line: string) => unknown) | undefined,
    /** It goes on listening. */
    dropConnections: () => sockets.forEach((socket) => socket.destroy()),
    async stop() {
      fake.dropConnections()
      await new Promise((resolve) => server.close(resolve))
    },
  }
  return fake
}
