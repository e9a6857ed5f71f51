import { halfWidth } from './format'

const PREFIXES = new Map(Object.entries({ '': 1, n: 1e-9, u: 1e-6, µ: 1e-6, μ: 1e-6, m: 1e-3, k: 1e3, K: 1e3, M: 1e6 }))
const PICOFARADS = new Map(Object.entries({ p: 1, n: 1e3, u: 1e6, µ: 1e6, μ: 1e6 }))
/** The units that take a prefix, as they are written. */
const SPELLINGS = new Map(
  Object.entries({
    Ω: /(ohms?|[\u03a9\u2126]|r)$/i,
    V: /(volts?|v)$/i,
    A: /(amps?|a)$/i,
    s: /(secs?|s)$/i,
    Hz: /hz$/i,
  }),
)
/** The patterns below would take minutes over a megabyte of digits. */
const MAX_CHARACTERS = 100

/** Reads a number as technicians write it: `3,3 V`, `3V3`, `4k7`, `910R`, `3300 mV`, `1.5 A` for mA. Undefined when it is unclear. */
export function parseQuantity(written: string, unit = ''): number | undefined {
  const compact = halfWidth(written).trim().replace(/^[−–]/, '-')
  if (compact.length > MAX_CHARACTERS) return undefined
  const infix = /^(\d+)([kKMRrVvnNAa])(\d+)\s*(.*)$/.exec(compact)
  const plain = infix ? `${infix[1]}.${infix[3]}${infix[2]}${infix[4]}` : compact
  const parts = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)\s*(.*)$/i.exec(plain)
  if (!parts || isAmbiguous(parts[1])) return undefined
  const scale = scaleOf(parts[2], unit)
  return scale === undefined ? undefined : Number((Number(parts[1].replace(',', '.')) * scale).toPrecision(12))
}

/** `4,700` is 4700 to some readers and 4.7 to others. */
function isAmbiguous(digits: string): boolean {
  return /^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)
}

function scaleOf(suffix: string, unit: string): number | undefined {
  if (suffix === '' || suffix.toLowerCase() === unit.toLowerCase()) return 1
  if (unit === 'pF') return PICOFARADS.get(suffix.toLowerCase().replace(/f$/, ''))
  if (unit === '°C') return /^(([°º]|deg)? ?c|℃)$/i.test(suffix) ? 1 : undefined
  const ownPrefix = SPELLINGS.has(unit) ? '' : unit.slice(0, 1)
  const spelling = SPELLINGS.get(unit.slice(ownPrefix.length))
  // In a field of mA, a bare `5m` could be milliamps or thousandths of one.
  if (!spelling || (ownPrefix && !spelling.test(suffix))) return undefined
  const [written, own] = [PREFIXES.get(suffix.replace(spelling, '').trim()), PREFIXES.get(ownPrefix)]
  return written && own && written / own
}
