import type { Board } from '@shared/board/schema'
import { abortedError, BenchError } from '@shared/errors'
import type { CaptureSummary, ChipPicture, DecodeSettings, Mark, Page, Progress, Tile } from '@shared/signals/api'
import type { Frame } from '@shared/signals/trace'
import { mergeCaptures, type NamedCapture } from '../reading/merge'
import { CaptureReader } from '../reading/reader'
import { captureVcd, framesCsv, withSignalNames } from './export'
import { OpenedCapture, type Source } from './opened'
import type { Wave } from './tiles'

const EXPORT_CHUNK_CHARS = 1 << 19

interface Import {
  id: number
  reader: CaptureReader
  /** The capture's other files. */
  earlier: NamedCapture[]
}

function channelsOf({ capture }: Source): string {
  return JSON.stringify(capture.trace.signals.map(({ name }) => name).sort())
}

/** Holds the Signals view's capture, in the worker. Work that fails or is cancelled leaves the last capture as it was. */
export class Workspace {
  private opened?: OpenedCapture
  private importing?: Import
  /** How the last file was probed, which holds for the next one with the same channels. */
  private probing?: { channels: string; settings: DecodeSettings }
  private exporting?: { id: number; chunks: Iterator<string> }

  /** `onProgress` throws to cancel. */
  constructor(private readonly onProgress: (progress: Progress) => void) {}

  open(source: Source, part?: string): void {
    this.decode(source, { part })
  }

  beginImport(id: number, name: string, follows?: number): void {
    const earlier = follows === undefined ? [] : this.filesOf(follows)
    this.importing = { id, reader: new CaptureReader(name), earlier }
  }

  importChunk(id: number, base64: string): void {
    const taken = this.takeImport(id)
    taken.reader.push(Buffer.from(base64, 'base64'))
    this.importing = taken
  }

  /** Gives the number of bytes read. */
  importFile(id: number, path: string): number {
    const taken = this.takeImport(id)
    const bytes = taken.reader.pushFile(path, (fraction) =>
      this.onProgress({ label: `Reading ${taken.reader.name}`, fraction }),
    )
    this.importing = taken
    return bytes
  }

  endImport(id: number, board: Board): void {
    const files = this.filesOf(id)
    const title = files.map(({ name }) => name).join(', ')
    const source: Source = { origin: 'file', title, capture: mergeCaptures(files), board }
    this.decode(source, this.probing?.channels === channelsOf(source) ? this.probing.settings : {})
  }

  dropImport(): void {
    this.importing = undefined
  }

  configure(settings: DecodeSettings): void {
    this.decode(this.current.source, settings, this.current.waves)
  }

  summary(): CaptureSummary | null {
    return this.opened?.summary ?? null
  }

  tile(fromNs: number, toNs: number, pixels: number): Tile {
    return this.current.tile(fromNs, toNs, pixels)
  }

  frames(search: string, offset: number, limit: number): Page<Frame & { index: number }> {
    return this.current.findFrames(search, offset, limit)
  }

  marks(offset: number, limit: number): Page<Mark> {
    const marks = this.current.decoding?.marks ?? []
    return { total: marks.length, rows: marks.slice(offset, offset + limit) }
  }

  picture(frame: number | null): ChipPicture | null {
    const { decoding, frames } = this.current
    return decoding?.picture(frame === null ? undefined : frames[frame]) ?? null
  }

  beginExport(id: number, format: 'vcd' | 'csv'): void {
    const { capture, summary, frames } = this.current
    const { period, assignments } = summary
    const named = withSignalNames(capture, assignments)
    const chunks = format === 'vcd' ? captureVcd(named, period) : framesCsv(frames, period.ns !== null)
    this.exporting = { id, chunks }
  }

  exportChunk(id: number): string | null {
    if (this.exporting?.id !== id) throw new BenchError('input', 'Another export took the place of this one.')
    let text = ''
    while (text.length < EXPORT_CHUNK_CHARS) {
      const next = this.exporting.chunks.next()
      if (next.done) break
      text += next.value
    }
    if (!text) this.exporting = undefined
    return text || null
  }

  private get current(): OpenedCapture {
    if (this.opened) return this.opened
    throw new BenchError('input', 'No capture is open.')
  }

  private takeImport(id: number): Import {
    const { importing } = this
    if (importing?.id !== id) throw abortedError()
    this.importing = undefined
    return importing
  }

  private filesOf(id: number): NamedCapture[] {
    const { reader, earlier } = this.takeImport(id)
    const { name } = reader
    return [
      ...earlier,
      { name, capture: reader.end((fraction) => this.onProgress({ label: `Unpacking ${name}`, fraction })) },
    ]
  }

  private decode(source: Source, settings: DecodeSettings, waves?: Wave[]): void {
    const label = `Decoding ${source.title}`
    this.opened = new OpenedCapture(source, settings, (fraction) => this.onProgress({ label, fraction }), waves)
    const { part, map } = settings
    if (source.origin === 'file') this.probing = { channels: channelsOf(source), settings: { part, map } }
  }
}
