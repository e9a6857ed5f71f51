import { BrokenFile, type Capture } from '../../capture'
import { ANALOG_READING, textOf, type LineFormat } from '../lines'
import { layoutOf } from './csv-layout'
import { CsvRows } from './csv-rows'

const MAX_PREAMBLE_LINES = 200
/** Settings that stand beside the samples end within this many rows. */
const SIDE_ROWS = 40
const NO_SAMPLES =
  'no row of samples was found. A capture is a VCD, a sigrok session, or a CSV of times and levels or voltages'

/** Passes over titles and settings until the first row of samples shows the layout. */
export class CsvFormat implements LineFormat {
  private readonly preamble: string[] = []
  private rows?: CsvRows
  private sideRows = 0

  constructor(private readonly givenPeriodNs?: number) {}

  line(bytes: Buffer, start: number, end: number, line: number): void {
    if (!this.rows) {
      const text = textOf(bytes, start, end)
      if (ANALOG_READING.test(text)) return
      const layout = layoutOf(this.preamble, text, line, this.givenPeriodNs)
      if (layout) this.rows = new CsvRows(layout)
      else if (this.preamble.push(text) > MAX_PREAMBLE_LINES) throw new BrokenFile(NO_SAMPLES, line)
      if (layout?.sideColumns) this.sideRows = SIDE_ROWS
    }
    if (this.sideRows > 0 && this.sideRows--) this.preamble.push(textOf(bytes, start, end))
    this.rows?.add(bytes, start, end, line)
  }

  plainLines(bytes: Buffer, run: { at: number; lines: number }): void {
    if (this.sideRows === 0) this.rows?.addPlain(bytes, run)
  }

  mayBeCut(lineBytes: number): boolean {
    return this.rows?.mayBeCut(lineBytes) ?? false
  }

  end(lastLine: number): Capture {
    if (!this.rows) throw new BrokenFile(NO_SAMPLES, lastLine)
    return this.rows.finish(this.preamble)
  }
}
