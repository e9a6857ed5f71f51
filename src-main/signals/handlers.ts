import type { ApiPart } from '@shared/api/method'
import { abortedError, BenchError } from '@shared/errors'
import type { Progress, signalsMethods, SignalsTopics } from '@shared/signals/api'
import type { Bench } from '../bench/bench'
import type { History } from '../history/history'
import type { ServiceContext } from '../station/context'
import { WorkerClient } from '../threads/client'
import { requireWithinLimit } from './capture'
import type { Source } from './viewing/opened'
import type { Workspace } from './viewing/workspace'

function benchSource({ session, board }: Bench): Source {
  const { rig } = session
  const recorder = rig.recorder()
  const { dropped } = recorder
  const notes = dropped ? [`The bench keeps its latest edges only; ${dropped} earlier ones are gone.`] : []
  const starts = dropped ? 'anywhere' : rig.simulated ? 'at-power-on' : 'between-frames'
  return { origin: 'bench', title: 'Bench activity', capture: { trace: recorder.snapshot(), starts, notes }, board }
}

async function stepSource(history: History, run: number, step: number): Promise<Source> {
  const { serial, steps, board } = await history.get(run)
  const capture = { trace: await history.trace(run, step), starts: 'between-frames' as const, notes: [] }
  return { origin: 'step', title: `${serial}, ${steps[step].title}`, capture, board }
}

type SignalsPart = ApiPart<typeof signalsMethods, SignalsTopics> & { offerFile(path: string): void }

export function signalsPart({ bench, history }: ServiceContext): SignalsPart {
  let revision = 0
  let progress: Progress | null = null
  let lastId = 0
  let offeredPath: string | undefined
  let upload: { id: number; name: string; bytes: number; received: number } | undefined
  const workspace = new WorkerClient<Workspace, Progress>({
    name: 'signals',
    loss: 'The capture could not be kept open',
    onProgress: (latest) => (progress = latest),
    onLost: () => revision++,
  })

  function stopWork(): void {
    workspace.cancel()
    if (upload) workspace.call('dropImport').catch(() => undefined)
    upload = undefined
    progress = null
  }

  /** The newest request for a capture wins. */
  async function change(work: () => Promise<void>): Promise<void> {
    try {
      await work()
      revision++
    } finally {
      if (!upload) progress = null
    }
  }

  function open(source: Source, part?: string): Promise<void> {
    stopWork()
    return change(() => workspace.call('open', source, part))
  }

  function uploadOf(id: number): NonNullable<typeof upload> {
    if (upload?.id !== id) throw abortedError()
    return upload
  }

  function requireWhole(id: number): void {
    const { name, bytes, received } = uploadOf(id)
    if (received === bytes) return
    stopWork()
    throw new BenchError('input', `${name} changed while it was being read. Open it again.`)
  }

  async function stoppingOnError<Result>(work: Promise<Result>): Promise<Result> {
    const current = upload
    try {
      return await work
    } catch (error) {
      if (upload === current) stopWork()
      throw error
    }
  }

  return {
    handlers: {
      'signals.openBench': ({ part }) => open(benchSource(bench), part),
      'signals.openStep': async ({ run, step, allStations }) =>
        open(await stepSource(await history(allStations), run, step)),
      async 'signals.beginImport'({ name, bytes, follows }) {
        requireWithinLimit(name, bytes)
        if (follows === undefined) stopWork()
        else requireWhole(follows)
        const id = ++lastId
        upload = { id, name, bytes, received: 0 }
        progress = { label: `Reading ${name}`, fraction: 0 }
        await stoppingOnError(workspace.call('beginImport', id, name, follows))
        return id
      },
      async 'signals.importChunk'({ id, base64 }) {
        const current = uploadOf(id)
        current.received += Buffer.byteLength(base64, 'base64')
        progress = { label: `Reading ${current.name}`, fraction: Math.min(1, current.received / (current.bytes || 1)) }
        await stoppingOnError(workspace.call('importChunk', id, base64))
      },
      async 'signals.importOffered'({ id }) {
        const current = uploadOf(id)
        const path = offeredPath
        offeredPath = undefined
        if (path === undefined) {
          stopWork()
          throw new BenchError('input', 'No file has been chosen in the window.')
        }
        current.received += await stoppingOnError(workspace.call('importFile', id, path))
      },
      'signals.endImport'({ id }) {
        requireWhole(id)
        upload = undefined
        return change(() => workspace.call('endImport', id, bench.board))
      },
      'signals.cancel': stopWork,
      'signals.configure'(settings) {
        workspace.cancel()
        return change(() => workspace.call('configure', settings))
      },
      'signals.summary': () => (revision ? workspace.call('summary') : null),
      'signals.tile': ({ fromNs, toNs, pixels }) => workspace.call('tile', fromNs, toNs, pixels),
      'signals.frames': ({ search, offset, limit }) => workspace.call('frames', search, offset, limit),
      'signals.marks': ({ offset, limit }) => workspace.call('marks', offset, limit),
      'signals.picture': ({ frame }) => workspace.call('picture', frame),
      async 'signals.beginExport'({ format }) {
        const id = ++lastId
        await workspace.call('beginExport', id, format)
        return id
      },
      'signals.exportChunk': ({ id }) => workspace.call('exportChunk', id),
    },
    topics: { signals: () => ({ revision, progress }) },
    offerFile: (path) => (offeredPath = path),
    close: () => workspace.close(),
  }
}
