import { letGoNotices } from '@shared/bench/let-go'
import type { Board } from '@shared/board/schema'
import { abortedError, messageOf } from '@shared/errors'
import { Bench } from '../bench/bench'
import { isRailShorted } from '../chips/current'
import { replaceFile } from '../files/disk'
import { formatVcd } from '../pins/vcd'
import { boardFrom, requireRail, targetFrom, type CommonOptions } from './options'
import { EXIT, printError, printNote, printOutcome, type Outcome } from './output'
import { STOP_SIGNALS } from './stop-signals'

const VCD_EDGES = 32_000_000

export interface BenchSetup {
  /** In place of the one that the options name. */
  board?: Board
  /** Let simulated time follow the wall clock, for a command that holds until Ctrl-C. */
  paced?: boolean
  /** With a supply, the board is switched on before the command. A board test does that itself. */
  switchesOn?: boolean
}

/** A command that lost its rail has not been done, however it ended. A short is a fault found on the board. */
async function whilePowered(bench: Bench, command: (bench: Bench) => Promise<Outcome>): Promise<Outcome> {
  const { session } = bench
  const { power } = session
  if (!power) return command(bench)
  try {
    await session.switchOn()
    const outcome = await command(bench)
    await power.check()
    return { ...outcome, text: [outcome.text, 'The board had power for this command only.'].flat() }
  } catch (error) {
    if (!isRailShorted(power.failure)) throw power.failure ?? error
    return { text: messageOf(power.failure), json: { railShorted: true }, exitCode: EXIT.found }
  }
}

/** Connects, runs a command, writes its VCD and prints its outcome. Ctrl-C is All outputs off. */
export async function withBench(
  options: CommonOptions,
  command: (bench: Bench) => Promise<Outcome>,
  setup: BenchSetup = {},
): Promise<void> {
  const target = targetFrom(options)
  const { fault: faults = [], vcd } = options
  const bench = new Bench(requireRail(options, setup.board ?? boardFrom(options)), {
    supplyFor: () => options.supply,
    paced: setup.paced,
    maxEdges: vcd ? VCD_EDGES : undefined,
  })
  let stopping: Promise<unknown> | undefined
  const stop = (): void => {
    stopping ??= (bench.rig ? bench.session.allOff() : bench.close()).catch(() => undefined)
  }
  for (const signal of STOP_SIGNALS) process.on(signal, stop)
  const told = new Set<string>()
  const tellOfShorts = (): void => {
    for (const notice of letGoNotices(bench.state())) if (!told.has(notice) && told.add(notice)) printNote(notice)
  }
  try {
    await bench.connect(target)
    tellOfShorts()
    const { rig } = bench.session
    if (rig.adapter.warning) printNote(rig.adapter.warning)
    if (faults.length) bench.setFaults(faults)
    // A Ctrl-C that came while connecting must not be followed by power.
    if (stopping && options.supply) throw abortedError()
    const outcome = await (setup.switchesOn ? whilePowered(bench, command) : command(bench))
    await stopping
    printOutcome(
      {
        ...outcome,
        text: rig.simulated ? [outcome.text, '(simulated board)'].flat() : outcome.text,
        json: { simulated: rig.simulated, ...(outcome.json as object) },
      },
      options.json,
    )
    if (vcd === undefined) return
    if (rig.recorder().dropped)
      printNote(`The VCD holds the latest edges only: ${rig.recorder().dropped} earlier ones did not fit.`)
    await replaceFile(vcd, formatVcd(rig.recorder().snapshot()))
  } finally {
    await stopping
    tellOfShorts()
    await bench.close()
    if (bench.unsafe) printError(bench.unsafe)
    for (const signal of STOP_SIGNALS) process.off(signal, stop)
  }
}
