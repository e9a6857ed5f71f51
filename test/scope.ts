// Makes captures as an oscilloscope would.
import { gaussian, seededRandom } from '@shared/simulation/random'
import { METER, tableOf } from './captures'

/** The meter's first frame, and the start of the next. */
const { names, rows } = tableOf(METER)
export const TRANSFER = { names, rows: rows.filter(([ns]) => ns < 0.72e6) }

/**
 * Each edge is a straight ramp of `edgeNs` from its time on, then rings by `ringing` times the swing. `change` may
 * replace any voltage, before the noise and the converter's `stepVolts`.
 */
export function scoped({ names, rows }, options = {}) {
  const { low = 0, high = 3.3, periodNs = 400, edgeNs = 30, ringing = 0, ringNs = 900, noiseSteps = 0.7 } = options
  const { stepVolts = 0.04, startNs = -4100, seed = 1, change = (volts) => volts, clip = Infinity } = options
  const random = seededRandom(seed)
  const count = Math.floor((rows.at(-1)[0] + 30_000 - startNs) / periodNs)
  const timesNs = Array.from({ length: count }, (_, sample) => startNs + sample * periodNs)
  const volts = names.map((name, channel) => {
    const edges = rows.filter((row, index) => index && row[channel + 1] !== rows[index - 1][channel + 1])
    let next = 0
    return timesNs.map((ns) => {
      while (edges[next]?.[0] <= ns) next++
      const [edge, level] = [edges[next - 1], (edges[next - 1] ?? rows[0])[channel + 1]]
      const afterNs = edge ? ns - edge[0] - edgeNs : 1e12
      const ring =
        afterNs < 0
          ? afterNs / edgeNs
          : ringing * Math.exp(0.5 - (2 * afterNs) / ringNs) * Math.sin((2 * Math.PI * afterNs) / ringNs)
      const ideal = change(low + (high - low) * (level + (level ? ring : -ring)), ns, name)
      return Math.min(clip, stepVolts * Math.round(ideal / stepVolts + noiseSteps * gaussian(random)))
    })
  })
  return { names, timesNs, volts, periodNs }
}

export const oneChannel = (scope, index, name) => ({ ...scope, names: [name], volts: [scope.volts[index]] })

const table = ({ timesNs, volts }, row) =>
  `${timesNs
    .map((ns, sample) =>
      row(
        ns,
        volts.map((each) => each[sample]),
        sample,
      ),
    )
    .join('\n')}\n`
const fixed = (values, digits = 3) => values.map((value) => value.toFixed(digits))
const each = ({ names }, cell) => names.map(cell).join()

/** Headers of the kinds that scopes write, each unlike any one model's. */
export const LAYOUTS = {
  plain: (scope) =>
    `Time,${scope.names}\n${table(scope, (ns, volts) => [ns / 1e9, ...volts.map((value) => +value.toFixed(3))])}`,
  'a row of units, in German and millivolts': (scope) =>
    `Zeit;${scope.names.join(';')}\n(µs);${scope.names.map(() => '(mV)').join(';')}\n\n${table(scope, (ns, volts) =>
      fixed([ns / 1e3, ...volts.map((value) => value * 1e3)])
        .join(';')
        .replaceAll('.', ','),
    )}`,
  'a start and an increment above their values': (scope) =>
    `X,${scope.names},Start,Increment\nSequence,${each(scope, () => 'VOLT')},${scope.timesNs[0] / 1e9},${scope.periodNs / 1e9}\n${table(scope, (_, volts, sample) => [sample, ...volts.map((value) => value.toExponential(2)), ''])}`,
  'a start and an increment in the header, and no times': (scope) =>
    `${each(scope, (name) => `${name}(V)`)},t0 = ${scope.timesNs[0] / 1e9}s, tInc = ${scope.periodNs / 1e9},\n${table(scope, (_, volts) => `${fixed(volts)},,`)}`,
  'an index and an interval with its unit': (scope) =>
    `Channel:,${scope.names}\nProbe attenuation:,${each(scope, () => '10X')}\nTime interval:,${scope.periodNs / 1e3}uS\n\nindex,${each(scope, (name) => `${name}_Voltage(mV)`)}\n${table(
      scope,
      (_, volts, sample) => [
        sample + 1,
        ...fixed(
          volts.map((value) => value * 1e3),
          2,
        ),
      ],
    )}`,
  'many settings, with the names among them': (scope) =>
    `"Points =",${scope.timesNs.length},\n"Time Delay (s) =",0,\n"Sampling Frequency (Hz)=",${1e9 / scope.periodNs},\n"Source",${scope.names}\n"Offset",0,1,0\n"Time (s)",${each(scope, () => '"Voltage (V)"')}\n${table(scope, (ns, volts) => [(ns / 1e9).toExponential(4), ...fixed(volts)])},,\n`,
  'times with too few digits to tell the samples apart': (scope) =>
    `in s,${each(scope, (name) => `${name} in V`)}\n${table(scope, (ns, volts) => [(ns / 1e9).toExponential(3), ...fixed(volts)])}`,
  'a time column for each channel': (scope) =>
    `${each(scope, (name) => `TIME,${name},`)}\n${table(scope, (ns, volts) => fixed(volts).map((value) => `${ns / 1e9},${value},`))}`,
  'units in the cells': (scope) =>
    `${scope.names},Time\n${table(scope, (ns, volts) => [...fixed(volts).map((value) => `${value} V`), `${ns / 1e3} us`])}`,
}

/** One channel, with the settings down the first columns. */
export function withSideSettings(scope) {
  const settings = [
    `Record Length,${scope.timesNs.length},Points`,
    `Sample Interval,${scope.periodNs / 1e9},s`,
    ',,',
    `Source,${scope.names},`,
  ]
  return table(scope, (ns, volts, sample) => [settings[sample] ?? ',,', ns / 1e9, ...fixed(volts)])
}
