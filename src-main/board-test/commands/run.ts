import type { Command } from 'commander'
import { leftOut } from '@shared/board-test/caveats'
import { findingsOf, marginalsOf, probeOf, type RunRecord, type StepResult, type Verdict } from '@shared/board-test/run'
import { formatBounds, formatReading } from '@shared/board-test/run-format'
import { BenchError } from '@shared/errors'
import type { Story } from '@shared/history/repairs'
import type { Eyes } from '../../camera/camera'
import { cameraFrom, withEyes } from '../../camera/commands'
import { promptsFor } from '../../chips'
import { failureLines, fixLines } from '../../history/commands/story'
import { refuseWithoutCamera } from '../../plans/camera-required'
import { generatePlan, loadPlan } from '../../plans/plan'
import { boardFrom, repeatable, type CommonOptions } from '../../terminal/options'
import { caveatLines, EXIT, printError, printNote, printWarnings } from '../../terminal/output'
import { withBench } from '../../terminal/with-bench'
import { testBoard } from '../board-test'
import { checkedSerial } from '../serial'
import { terminalOperator } from './terminal-operator'

const EXIT_BY_VERDICT: Record<Verdict, number> = {
  pass: EXIT.done,
  fail: EXIT.found,
  incomplete: EXIT.badInput,
  aborted: EXIT.failed,
  error: EXIT.failed,
}

interface RunOptions {
  serial: string
  operator: string
  report?: string[]
  auto?: boolean
}

/** The simulated camera's board lies the same way in every run, and not as the taught one did. */
const BOARD_SEED = 1

function describeStep({ outcome, title, measurements, notes }: StepResult): string[] {
  const values = measurements.map((each) => {
    const mark = each.outcome === 'pass' ? '' : `  ${each.outcome.toUpperCase()}`
    const bounds =
      each.source === 'measured' ? `(${formatBounds(each.limit, each.unit)})` : each.by ? `(${each.by})` : ''
    return `${each.name.padEnd(22)}${formatReading(each).padEnd(22)}${bounds}${mark}`.trimEnd()
  })
  return [
    `${outcome.toUpperCase().padEnd(12)}${title}`,
    ...[...values, ...notes].map((line) => `${' '.repeat(14)}${line}`),
  ]
}

function printProgress({ warnings, steps }: RunRecord): void {
  printWarnings(warnings)
  for (const step of steps.slice(-1)) printNote(describeStep(step))
}

function describeRun(run: RunRecord, story: Story): string[] {
  const findings = findingsOf(run).flatMap((finding) => [
    '',
    `${finding.place}: ${finding.summary}`,
    `  Probe ${probeOf(finding)}`,
    ...fixLines(story, finding),
    ...finding.causes.map((cause) => `  - ${cause}`),
  ])
  const marginal = marginalsOf(run)
  const remarks = [leftOut(run), marginal.length && `marginal: ${marginal.map(({ name }) => name).join(', ')}`]
  const headline = [run.verdict?.toUpperCase(), run.serial, ...remarks.filter(Boolean).map((each) => `(${each})`)]
  return [headline.join('  '), ...failureLines(story), ...findings, ...caveatLines(run)]
}

async function run(planPath: string | undefined, options: RunOptions, common: CommonOptions): Promise<void> {
  const [{ recordsOnThread }, { storyOf }, { reportFormatOf, runJson, writeReport }, sharing] = await Promise.all([
    import('../../history/thread'),
    import('../../history/story'),
    import('../../reports'),
    import('../../history/commands/with-history'),
  ])
  if (options.auto && common.adapter !== 'sim')
    throw new BenchError('input', '--auto works in simulation only: a simulated operator cannot see a real board.')
  const board = boardFrom(common)
  const camera = cameraFrom(common)
  const ownPlan = planPath === undefined ? undefined : loadPlan(planPath, board)
  refuseWithoutCamera(ownPlan, board, Boolean(camera))
  checkedSerial(options.serial, ownPlan ?? generatePlan(board))
  // A report whose name gives no format is refused before the run starts.
  options.report?.forEach((path) => reportFormatOf(path))

  const store = recordsOnThread()
  let record: RunRecord | undefined
  try {
    // Records that cannot be opened are refused before the adapter is touched.
    await store.revision()
    await sharing.noteWaiting(store)
    await withBench(
      common,
      async ({ session }) => {
        const { rig, capabilities } = session
        const { isTTY } = process.stdin
        // What a camera cannot judge goes to the simulated operator only if it was asked for.
        const auto = options.auto ?? !(isTTY || (camera && board.taught))
        const test = (eyes?: Eyes): Promise<RunRecord> =>
          testBoard(session, store, {
            plan: ownPlan ?? generatePlan(board, capabilities),
            serial: options.serial,
            operatorName: options.operator,
            operator: isTTY ? terminalOperator(board, rig.simulated ? rig.models : undefined) : async () => null,
            // A terminal can show the simulated board only as a still picture.
            isSimulatedLook: (picture) => auto || (isTTY && !promptsFor(picture).shown),
            camera: eyes && (async () => eyes),
            onProgress: printProgress,
          })
        record = await (camera ? withEyes(camera, session, test, BOARD_SEED) : test())
        return {
          text: describeRun(record, await storyOf(store, record)),
          json: runJson(record),
          exitCode: EXIT_BY_VERDICT[record.verdict ?? 'error'],
        }
      },
      { board },
    )
  } finally {
    await store.close()
    sharing.sendInBackground()
  }
  for (const path of options.report ?? []) {
    try {
      await writeReport(path, record as RunRecord)
    } catch (error) {
      printError(error)
    }
  }
}

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('test a board and keep the record')
    .argument('[plan]', "a plan file (default: the board's full plan)")
    .requiredOption('--serial <text>', "the board's serial")
    .option('--operator <name>', 'who is testing', '')
    .option('--auto', 'in simulation, let a simulated operator answer, as it does when there is no terminal')
    .option('--report <file>', 'write a report: .html, .csv, .xml (JUnit) or .json (repeatable)', repeatable)
    .action((plan: string | undefined, options: RunOptions) => run(plan, options, program.opts()))
}
