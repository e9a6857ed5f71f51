import type { Command } from 'commander'
import type { CameraChoice, DisplayReport } from '@shared/camera/api'
import { BenchError } from '@shared/errors'
import { listed } from '@shared/values/format'
import type { Session } from '../bench/session'
import { demoBoardPath, reviseBoard } from '../board/files'
import { readUserFile, replaceFile } from '../files/disk'
import { MAX_YAML_BYTES } from '../files/yaml'
import type { CommonOptions } from '../terminal/options'
import { EXIT, type Outcome } from '../terminal/output'
import { withBench } from '../terminal/with-bench'
import type { Eyes } from './camera'
import { teachBoard } from './judging/teach'
import { simulatedCamera } from './simulated'
import { snapshotCamera, snapshotUrl } from './snapshot-camera'
import { VisionThread } from './vision/thread'

/** Refuses a camera that cannot serve, before any port is opened. */
export function cameraFrom({ camera, adapter }: CommonOptions): CameraChoice | undefined {
  if (camera === undefined) return undefined
  if (camera !== 'sim') return { kind: 'snapshot', address: snapshotUrl(camera).href }
  if (adapter !== 'sim')
    throw new BenchError('input', '--camera sim works in simulation only: it cannot see a real board.')
  return { kind: 'sim' }
}

/** `boardSeed` draws how the board lies under the simulated camera. */
export async function withEyes<Result>(
  { address }: CameraChoice,
  session: Session,
  work: (eyes: Eyes) => Promise<Result>,
  boardSeed?: number,
): Promise<Result> {
  const camera = address ? snapshotCamera(address) : simulatedCamera(session, { boardSeed })
  const thread = new VisionThread()
  return work({ camera, see: thread.see, closed: thread.closed }).finally(() => thread.close())
}

function describe({ title, seen, unseen, overRange, lateMs, switchMs }: DisplayReport): string[] {
  const timing = lateMs === null ? '' : `; ${lateMs} ms late, ${switchMs} ms to switch`
  return [
    `${title}: ${seen} of ${seen + unseen.length} seen${timing}`,
    ...(unseen.length ? [`  Not seen: ${listed(unseen, 64)}`] : []),
    ...(overRange.length ? [`  Too bright to tell a dim one: ${listed(overRange)}`] : []),
  ]
}

async function teach(session: Session, camera: CameraChoice, from: string, out: string): Promise<Outcome> {
  const file = readUserFile(from, MAX_YAML_BYTES)
  const { board, report } = await withEyes(camera, session, (eyes) => teachBoard(session, eyes))
  await replaceFile(out, reviseBoard(board, file, from))
  return {
    text: [...report.displays.flatMap(describe), `Wrote ${out}`],
    json: { out, ...report },
    exitCode: report.displays.some(({ unseen, optional }) => unseen.length && !optional) ? EXIT.found : EXIT.done,
  }
}

export function addTeachCommand(program: Command): void {
  program
    .command('teach')
    .description('learn from a good board where a camera sees each LED and segment')
    .requiredOption('--out <file>', 'the board file to write, with the teaching in it')
    .action(({ out }: { out: string }) => {
      const options = program.opts<CommonOptions>()
      const camera = cameraFrom(options)
      if (!camera) throw new BenchError('input', 'teach needs --camera, with a snapshot address or sim.')
      return withBench(options, ({ session }) => teach(session, camera, options.board ?? demoBoardPath(), out))
    })
}
