import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { strToU8, zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { BenchError } from '@shared/errors'
import { csvOf, decode, fixture, METER, read, tableOf, tableOfTrace } from '../../../test/captures'
import { samples } from '../../../test/samples'

const METER_FRAMES = decode(METER, 'pcf2111c').frames
const VCD_HEAD = '$timescale 1 us $end\n$var wire 1 ! A $end\n$enddefinitions $end\n'
const seconds = (change) => METER.replace(/^[\d.]+/gm, (time) => change(Number(time)))
const excelTime = (time) => (time && time < 1e-4 ? time.toExponential(2).replace('e-', 'E-0') : time)

function session(samples, metadata = 'samplerate=1 MHz\nunitsize=1\nprobe1=A', level = 6) {
  const files = { version: strToU8('2'), metadata: strToU8(`[device 1]\ncapturefile=logic-1\n${metadata}\n`) }
  return Buffer.from(zipSync({ ...files, ...samples }, { level }))
}

/** One table of samples at 1 MHz, in each format. */
const WRITERS = {
  csv: (names, samples) => csvOf({ names, rows: samples.map((levels, us) => [us * 1000, ...levels]) }),
  vcd: (names, samples) =>
    [
      '$timescale 1us $end',
      ...names.map((name, index) => `$var wire 1 ${'#0!'[index] ?? `id${index}`} ${name} $end`),
      '$enddefinitions $end',
      ...samples.map(
        (levels, us) => `#${us} ${levels.map((level, index) => level + ('#0!'[index] ?? `id${index}`)).join(' ')}`,
      ),
    ].join('\n'),
  sr(names, samples) {
    const words = Uint16Array.from(samples, (levels) => levels.reduce((word, level, bit) => word | (level << bit), 0))
    const parts = Array.from(words, (_, index) => [`logic-1-${index + 1}`, new Uint8Array(words.buffer, 2 * index, 2)])
    const probes = names.map((name, index) => `probe${index + 1}=${name}`).join('\n')
    return session(Object.fromEntries(parts.reverse()), `samplerate=1 MHz\nunitsize=2\n${probes}`)
  },
}

const tables = fc.integer({ min: 1, max: 12 }).chain((width) => {
  const levels = fc.array(fc.integer({ min: 0, max: 1 }), { minLength: width, maxLength: width })
  return fc.array(levels, { minLength: 2, maxLength: 150, size: 'max' })
})

describe.each(Object.keys(WRITERS))('%s', (format) => {
  const write = (samples) =>
    WRITERS[format](
      samples[0].map((_, index) => `D${index}`),
      samples,
    )

  it('gives back every level, however the file is cut into chunks', () => {
    const encodings = format === 'sr' ? fc.constant('') : fc.constantFrom('', 'crlf', 'cr', 'utf16')
    const property = fc.property(
      tables,
      fc.integer({ min: 1, max: 300 }),
      encodings,
      (samples, chunkBytes, encoding) => {
        const file = write(samples)
        const ended = encoding ? file.replaceAll('\n', encoding === 'cr' ? '\r' : '\r\n') : file
        const { rows } = tableOfTrace(
          read(encoding === 'utf16' ? Buffer.from(`\uFEFF${ended}`, 'utf16le') : ended, chunkBytes).trace,
        )
        expect(samples.map((_, us) => rows.findLast(([ns]) => ns <= us * 1000).slice(1))).toEqual(samples)
      },
    )
    fc.assert(property, { seed: 5, numRuns: samples(12, 60) })
  })

  it('reads a damaged or shortened file into edges in time order, or refuses it by name', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 0, max: 255 })), { maxLength: 3 })
    const property = fc.property(tables, damage, fc.option(fc.nat()), (samples, changes, cut) => {
      const bytes = Buffer.from(write(samples.slice(0, 12)))
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte
      let trace
      try {
        trace = read(cut === null ? bytes : bytes.subarray(0, cut % bytes.length)).trace
      } catch (error) {
        return error instanceof BenchError && error.kind === 'input' && error.message.startsWith('capture')
      }
      return trace.timesNs.every((ns, edge) => ns >= (trace.timesNs[edge - 1] ?? trace.startNs))
    })
    fc.assert(property, { seed: 6, numRuns: samples(80, 400) })
  })
})

describe('the meter trace as CSV', () => {
  it.each(
    Object.entries({
      'with semicolons and decimal commas': METER.replaceAll(',', ';').replaceAll('.', ','),
      'with quoted decimal commas': METER.replace(/^0\.(\d+)/gm, '"0,$1"'),
      'with every cell quoted': METER.replace(/[^,\n]+/g, '"$&"'),
      'as UTF-16 text with tabs': Buffer.from(`\uFEFF${METER.replaceAll(',', '\t')}`, 'utf16le'),
      'as big-endian UTF-16 with no mark': Buffer.from(METER, 'utf16le').swap16(),
      'with a mark, titles and empty rows': `\uFEFFBoard 7,,,\nBench 2, 1 May,,\n,,,\n${METER.replace('\n', '\n\n')},,,\n`,
      'with the small times as Excel saves them': seconds(excelTime),
      'with an empty first column and padding': METER.replace(/^.+$/gm, ',$&,,'),
      'with the time last': METER.replace(/^([^,]+),(.*)$/gm, '$2,$1'),
      'as Saleae Logic 1 writes it': seconds((time) => time.toFixed(15))
        .replace(' [', '[')
        .replaceAll(',', ', '),
      'in microseconds, in a Windows code page': Buffer.from(
        seconds((time) => Math.round(time * 1e6)).replace('[s]', '[µs]'),
        'latin1',
      ),
      'with dates for times': seconds((time) => `2025-03-01T23:59:59${time.toFixed(9).slice(1)}+00:00`),
      'with TRUE and FALSE': METER.replace(/,1/g, ',TRUE').replace(/,0/g, ',FALSE'),
      'beside an analog channel': METER.replace(/\d$/gm, '$&,4.98').replace('DATA', 'DATA,VDD'),
      'beside a few remarks': METER.replace('DATA', 'DATA,Remarks').replace('24,1,0,0', '$&,"first, and good"'),
      'by sample number': `; Samplerate: 1 MHz\n${seconds((time) => Math.round(time * 1e6)).replace('Time [s]', 'Sample')}`,
    }),
  )('reads the same %s', (_, file) => {
    expect(decode(file, 'pcf2111c')).toMatchObject({ frames: METER_FRAMES, violations: [] })
  })

  it('keeps the negative times before a trigger', () => {
    expect(
      decode(
        seconds((time) => (time - 0.005).toFixed(6)),
        'pcf2111c',
      ).frames[0].startNs,
    ).toBe(24_000 - 5e6)
  })

  it('has numbered channels when it has no header', () => {
    const map = { DLEN: '0', CLB: '1', DATA: '2' }
    expect(decode(METER.replace(/.*\n/, ''), 'pcf2111c', { map }).frames).toEqual(METER_FRAMES)
  })
})

describe('what sigrok-cli wrote', () => {
  it.each(['sigrok-meter.sr', 'sigrok-meter.vcd', 'sigrok-meter.csv'])(
    '%s has the frames of the meter, at 3 MHz',
    (name) => {
      const { frames, period, verdict } = decode(readFileSync(fixture(name)), 'pcf2111c')
      const content = ({ summary, startNs, endNs }) => [summary, endNs - startNs]
      expect(frames.map(content)).toEqual(METER_FRAMES.slice(0, 2).map(content))
      expect([verdict, period.description]).toEqual(['clean', 'Sample period 333.3 ns (3 MHz), as the file declares'])
    },
  )

  it('is still read when a spreadsheet has split its comments into cells', () => {
    const text =
      '; CSV generated by libsigrok 0.5.2;\n"; Channels (2/8): D0"; CLB\n; Samplerate: 2 MHz;\nlogic;logic\n0;1\n1;1\n'
    const { trace } = read(text)
    expect([trace.signals.map(({ name }) => name), [...trace.timesNs]]).toEqual([['D0', 'CLB'], [500]])
  })
})

describe('a VCD from a simulator', () => {
  it('has its wires read, and says what was left out or undefined', () => {
    const { trace, notes } =
      read(`$timescale\n 10ns\n$end $scope module a $end $var reg 1 ! CLK $end $var real 64 " volts $end
      $upscope $end $scope module b $end $var wire 1 % CLK $end $upscope $end $enddefinitions $end
      $dumpvars L! x% r0 " $end #0 #3 b1 ! r1.5 " $comment #1 1! $end #4 H% #5 z! #6 0! #9`)
    expect(tableOfTrace(trace)).toEqual({
      names: ['a.CLK', 'b.CLK'],
      rows: [
        [0, 0, null],
        [30, 1, null],
        [40, 1, 1],
        [60, 0, 1],
        [90, 0, 1],
      ],
    })
    expect(notes.join(' ')).toMatch(/Left out: volts\. A wire went to x or z 1 time/)
  })

  it.each([
    ['P', ['P[0]', 'P[1]', 'P[2]']],
    ['P [6:4]', ['P[4]', 'P[5]', 'P[6]']],
    ['P[0:2]', ['P[2]', 'P[1]', 'P[0]']],
  ])('has a channel for each bit of the vector %s, and fills a short value with 0', (name, names) => {
    const { trace } = read(`$timescale 1ns $end $var wire 3 ! ${name} $end $enddefinitions $end #0 bHL0 ! #7 b1 ! #9`)
    const table = tableOfTrace(trace)
    expect([table.names, table.rows[0], table.rows.at(-1)]).toEqual([names, [0, 0, 0, 1], [9, 1, 0, 0]])
  })
})

describe('other ordinary forms of the meter trace', () => {
  const { rows } = tableOf(METER)
  const packed = (header, cell, shift = 0) =>
    [header, ...rows.map(([ns, a, b, c]) => `${ns / 1e9},${cell((a | (b << 1) | (c << 2)) << shift)}`), ''].join('\n')
  const from = (prefix, first) => ({ DLEN: prefix + first, CLB: prefix + (first + 1), DATA: prefix + (first + 2) })

  it.each([
    ['packed in decimal', packed('Time (s),Bus', String, 3), from('', 3)],
    ['packed in hex', packed('Time[s], Data[Hex]', (word) => word.toString(16), 4), from('D', 4)],
    ['packed with 0x', packed('t [s],Pod', (word) => `0x${word.toString(16)}`, 9), from('D', 9)],
    ['packed in binary', packed('Time [s],Data', (word) => word.toString(2).padStart(8, '0')), from('D', 0)],
    ['packed in a second pod', packed('second,D15-D8', String, 1), from('D', 9)],
    [
      'with a unit in each time',
      seconds((time) => (time < 1e-3 ? `${Math.round(time * 1e6)} µs` : `${(time * 1e3).toFixed(3)} 000 ms`)),
    ],
    ['with a row of units that has dashes', METER.replace(' [s]', '').replace('\n', '\ns,-,-,-\n')],
    ["with a shift register's names", METER.replace('DLEN,CLB,DATA', 'LOAD,CLK,SER')],
  ])('reads the same %s', (_, file, map = {}) => {
    expect(decode(file, 'pcf2111c', { map })).toMatchObject({ frames: METER_FRAMES, verdict: 'clean' })
  })

  it.each([
    ['a row of X', `${METER}0.5,X,X,X\n`, 'No data in 1 row'],
    ['a cut last row', `${METER}0.5,0`, `line ${rows.length + 2}, is cut short`],
    ['a cut last row that has its line end', `${METER}0.5,0\n\n`, `line ${rows.length + 2}, is cut short`],
  ])('reads %s with a note', (_, file, note) => {
    expect(decode(file, 'pcf2111c')).toMatchObject({ frames: METER_FRAMES, notes: [expect.stringContaining(note)] })
  })

  it('reads a VCD that ends inside a time', () => {
    expect(read(`${VCD_HEAD}#0 0!\n#500 1!\n#6`).notes).toEqual(['The last row, line 6, is cut short and is left out.'])
  })
})

describe('a broken file', () => {
  const withSize = (zip, size) => (
    zip.writeUInt32LE(size, zip.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24),
    zip
  )
  const flipped = (zip) => ((zip[zip.indexOf('logic-1-1') + 12] ^= 1), zip)
  const part = { 'logic-1-1': new Uint8Array(5000) }
  const { names } = tableOf(METER)

  it.each([
    ['capture: it is empty.', ''],
    ['line 5: CLB is "2"; a level must be 0 or 1', METER.replace('0.000042,1,0', '0.000042,1,2')],
    ['line 2: "n/a" is no time', METER.replace('0.000000', 'n/a')],
    ['line 5: "#REF!" is no time', METER.replace('0.000042', '#REF!')],
    ['line 2: DATA is "?"', METER.replace('0.000000,0,0,0', '0.000000,0,0,?')],
    ['line 5: "0.0o0042" is no time', METER.replace('0.000042', '0.0o0042').replaceAll('\n', '\r\n')],
    ['line 5: the time goes backwards by 18 µs', METER.replace('0.000042', '0.000012')],
    ['line 5: this row has 2 cells, not 4', METER.replace(/(0.000042,1).*/, '$1')],
    ['line 1: no row of samples', csvOf({ names, rows: [] })],
    ['no times and no sample rate', 'A,B\n0,1\n1,1\n'],
    ['its increment is no time above 0', 'X,CH1,Start,Increment,\nSequence,Volt,0,-1e-6\n0,0.0,\n1,5.0,\n'],
    ['Name the unit', 'Time,A\n0,1\n24,0\n'],
    ['its own time column', 'Time[s], A, Time[s], B\n0.0, 1, 0.0, 1\n0.1, 0, 0.3, 0\n'],
    ['line 6: the time #2 goes backwards', `${VCD_HEAD}#0 0!\n#5 1!\n#2 0!\n`],
    ['line 4: no $var declares the identifier "?"', `${VCD_HEAD}#0 1?\n`],
    ['line 4: "#1.5" is no time', `${VCD_HEAD}#1.5\n`],
    ['line 2: the file ends before "$enddefinitions', VCD_HEAD.replace('$enddefinitions $end\n', '')],
    ['line 2: no $timescale', VCD_HEAD.replace(/.*\n/, '')],
    ['neither text nor a sigrok session', Buffer.from('89504e470d0a1a0a0000000d', 'hex')],
    ['line 1: it is over a million characters', 'a'.repeat(2e6)],
    ['no sigrok session', zipSync({ 'sheet.xml': strToU8('x') })],
    ['cut short', session(part).subarray(0, 200)],
    ['part 1 of its samples is missing', session({ 'logic-1-2': new Uint8Array(9) })],
    ['"logic-1-1" in the zip archive is damaged', flipped(session(part, undefined, 0))],
    ['"logic-1-1" in the zip archive is damaged', withSize(session(part), 10)],
    ['more than the limit of 4 GB', withSize(session(part), 4.1e9)],
  ])('is refused with: %s', (message, file) => expect(() => read(file)).toThrow(message))
})

describe('a file that was saved or pasted another way', () => {
  it.each([
    ['s', (time) => `${time.toFixed(6)} s`],
    ['ms', (time) => `${(time * 1e3).toFixed(3)}ms`],
    ['µs', (time) => `${Math.round(time * 1e6)} µs`],
  ])('knows times to no finer than their last digit, with %s in each cell', (_unit, write) => {
    expect(read(seconds(write)).sampling).toEqual({ periodNs: 1000, basis: 'digits' })
  })

  it.each(['Time （ms）,A （mV）', 'Time (ms),A (mV)\nms,mV'])('reads millivolts under %j', (header) => {
    const { trace, analog } = read(`${header}\n0,0\n1,5000\n2,0\n`)
    expect([trace.signals[0].name, trace.endNs, analog[0].samples.at(1)]).toEqual(['A', 2e6, 5])
  })

  it.each(['', 'X'])('leaves out a column of voltages whose every cell is %j, and does not take it for LOW', (cell) => {
    const { trace, notes } = read(`Time (ms),A (V),B (V)\n0,0,${cell}\n1,5,${cell}\n2,0,${cell}\n`)
    expect(trace.signals.map(({ name }) => name)).toEqual(['A'])
    expect(notes).toContain('B holds no voltage, and is left out.')
  })

  it("takes Markdown's closing fence for no cut row", () => {
    const { frames, notes } = decode(`\`\`\`csv\n${METER}\`\`\`\n`, 'pcf2111c')
    expect([frames.length, notes]).toEqual([16, []])
  })

  it.each(['\n', '\r\n', '\r'])('names the line of an error in a VCD whose lines end in %j', (end) => {
    const vcd = `${VCD_HEAD}#0 0!\n#1 1!\n#2\n0!\n#3 1!\n#2 0!\n#9\n`.replaceAll('\n', end)
    expect(() => read(vcd)).toThrow('line 9: the time #2 goes backwards')
  })
})
