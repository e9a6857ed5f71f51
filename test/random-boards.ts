// Legal boards drawn from a seed, over all parts, packages, supplies, LED colours, shifters, wiring options and adapters.
import { boardProblems } from '@shared/board/check'
import { HEADERS } from '@shared/board/headers'
import { boardSchema } from '@shared/board/schema'
import { fittedChips } from '@shared/chips'
import { seededRandom } from '@shared/simulation/random'
import { builtInGlass } from '../src-main/chips/pcf21xxc/glass-files'
import { bestCapabilities, hostTimedCapabilities } from '../src-main/pins/capabilities'

/** Red, orange, yellow, green, blue and white. */
const FORWARD_VOLTS = [1.8, 1.9, 2, 2.1, 2.2, 2.8, 3, 3.1]
const GLASS = { pcf2100c: ['duplex-5'], pcf2111c: ['meter', 'duplex-8', 'duplex-5'], pcf2112c: ['static-4'] }
const GLASS_MAPS = Object.fromEntries(
  Object.values(GLASS).flatMap((names) => names.map((name) => [name, builtInGlass(name)])),
)

function attempt(random) {
  const pick = (choices) => choices[Math.floor(random() * choices.length)]
  const chance = (share) => random() < share
  const perhaps = (share, choices) => (chance(share) ? pick(choices) : undefined)
  // A pin's name stands for "wired" until the pins are dealt out.
  const wires = (always, sometimes) =>
    Object.fromEntries(
      [...always, ...Object.keys(sometimes).filter((name) => chance(sometimes[name]))].map((name) => [name, '?']),
    )

  const adapter = pick(['pinbench', 'pinbench', 'pinbench', 'firmata', 'numato'])
  const header = adapter === 'numato' ? pick(['numato8', 'numato16', 'numato32']) : 'uno'
  const logicVolts = HEADERS[header].logicVolts ?? pick([5, 5, 5, 3.3])

  const led = () => {
    const chain = pick([1, 1, 2, 2, 3, 4, 5, 8, 12])
    const ledForwardVolts = pick([...FORWARD_VOLTS, 3.3])
    const tail = Array.from({ length: pick([1, 2, 4, 6]) }, (_, index) => `${chain - 1}.${7 - index}`)
    const scattered = [0, 1, 2].map(() => `${Math.floor(random() * chain)}.${Math.floor(random() * 8)}`)
    return {
      chain,
      chipsPerRow: pick([1, 2, chain]),
      led0: pick(['left', 'right']),
      serpentine: chance(0.3),
      package: pick(['DIP16', 'TSSOP16', 'HVQFN20']),
      invertedErrors: chance(0.15),
      supplyVolts: pick([3.3, 3.6, 4.6, 5, 5, 5.5]),
      ledSupplyVolts: pick([2.3, 2.5, 3, 3.3, 3.6, 4.2, 5, 5, 5.5].filter((volts) => volts > ledForwardVolts)),
      ledForwardVolts,
      rextOhms: pick([330, 470, 680, 910, 1200]),
      seriesOhms: perhaps(0.3, [10, 22, 47, 68, 100]),
      unusedOutputs: perhaps(0.3, [tail, scattered]),
      pins: wires(['SDI', 'CLK', 'LE'], { OE: 0.85, SDO: 0.75 }),
    }
  }
  const lcd = () => {
    const master = pick(Object.keys(GLASS))
    const slaves = Array.from({ length: pick([0, 0, 0, 1, 2]) }, () =>
      master === 'pcf2112c' ? master : pick(Object.keys(GLASS)),
    )
    return {
      drivers: [master, ...slaves].map((part) => ({ part, glass: pick(GLASS[part]) })),
      glassMaps: GLASS_MAPS,
      supplyVolts: pick([2.25, 3, 3.3, 5, 5, 6]),
      oscillatorOhms: perhaps(0.2, [470e3, 820e3, 1.2e6]),
      oscillatorPf: perhaps(0.2, [470, 820, 1000]),
      pins: wires(['CLB', 'DATA', 'DLEN', ...slaves.map((_, slave) => `DLEN${slave + 2}`)], { BP1: 0.75 }),
    }
  }
  const blink = () => {
    const ledForwardVolts = pick([1.2, ...FORWARD_VOLTS])
    return {
      package: pick(['TSSOP8', 'WLCSP6']),
      supplyVolts: pick([2.7, 3, 3.3, 3.3, 4.2, 5, 5.5].filter((volts) => volts > ledForwardVolts)),
      isetOhms: perhaps(0.75, [24.9e3, 47e3, 100e3, 470e3]),
      ledForwardVolts,
      pins: wires(['CTRL'], { LEDOUT: 0.75 }),
    }
  }
  const ccd = () => ({
    supplyVolts: pick([2.7, 3, 3.3, 3.6]),
    bitOrder: pick(['msb-first', 'msb-first', 'lsb-first']),
    pins: wires(['SDATA', 'SCLK', 'SEN'], { VSYNC: 0.6, STDBY: 0.4, ADC_OE: 0.3, OFDOUT: 0.95 }),
  })

  const board = boardSchema.parse({
    version: 1,
    name: 'Random',
    adapter: { header, logicVolts, seriesOhms: perhaps(0.15, [150, 220, 470]) },
    ambientCelsius: perhaps(0.2, [0, 40, 60]),
    led: chance(0.55) ? led() : undefined,
    lcd: chance(0.5) ? lcd() : undefined,
    // Only the Pinbench firmware can drive one.
    blink: adapter === 'pinbench' && chance(0.6) ? blink() : undefined,
    ccd: chance(0.45) ? ccd() : undefined,
  })

  const free = HEADERS[header].pins
    .map((pin) => [random(), pin])
    .sort(([a], [b]) => a - b)
    .map(([, pin]) => pin)
  const signals = fittedChips(board).flatMap(({ config, facts }) => {
    const { minHigh, max } = facts.inputVolts(config)
    config.levelShifter = logicVolts < minHigh || logicVolts > max || chance(0.1)
    return facts.signals(config).flatMap((signal) => (config.pins[signal.name] ? [{ ...signal, config }] : []))
  })
  for (const { name, role, maxVolts = 0, config } of signals.sort(
    (a, b) => Number(b.role === 'analog') - Number(a.role === 'analog'),
  )) {
    const wouldDamage = maxVolts > logicVolts + 0.3 && !(config.levelShifter && role === 'input')
    const index = free.findIndex((pin) => role !== 'analog' || pin.analogChannel !== undefined)
    config.pins[name] = wouldDamage ? undefined : index < 0 ? 'none' : free.splice(index, 1)[0].name
  }
  return { board, capabilities: (adapter === 'pinbench' ? bestCapabilities : hostTimedCapabilities)(logicVolts) }
}

export function randomBoard(seed) {
  const random = seededRandom(seed)
  for (;;) {
    const drawn = attempt(random)
    if (boardProblems(drawn.board).every(({ severity }) => severity !== 'error')) return drawn
  }
}
