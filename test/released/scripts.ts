// What a user's script may ask of the command line. Each answer has a recorded shape; `holds` is what it must mean.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { inFullRun } from '../samples'
import { answerOf, type Answer } from './checkout'
import { inSharingFolder, inUsersFolder } from './release'
import { eitherOf, shapeOf, type Shape } from './shape'

export interface Use {
  line: string
  exit: number
  holds?: object
  /** Its answer has a shape of its own. The other answers of a script share one. */
  isApart?: boolean
}

const use = (exit: number, line: string, holds?: object): Use => ({ line, exit, holds })
const apart = (...uses: Use[]): Use[] => uses.map((each) => ({ ...each, isApart: true }))

const FAULTS = [
  ...['led-open:2.5', 'led-short:1.0', 'chain-break:3', 'lcd-open:S7', 'lcd-bridge:S9,S10'],
  ...['blink-open', 'blink-short', 'blink-overheat', 'dac-offset:-1000', 'dac-stuck-bit:3'],
  ...['stuck-low:SDI', 'stuck-high:DATA', 'bridge:CLK,LE'],
]
const PIN_FAULTS = [
  ...['led-bridge:3.1,3.2', 'led-dim:1.2', 'led-stuck-low:2.5', 'led-stuck-high:2.6', 'led-no-supply:3'],
  ...['led-missing:3.R_EXT', 'led-value:4.R_EXT,10', 'led-supply-open', 'lcd-open:BP2', 'blink-stuck-bit:ON3'],
  ...['ccd-bit-order', 'open:CLK', 'no-board'],
]
const PASSED = { verdict: 'pass', simulated: true, findings: [] }
const TRAINED = [{ onMs: 100, offMs: 400 }]

const SINCE_1_0: Record<string, Use[]> = {
  'led set': [use(0, 'led set 01A5 --chain 2 --adapter sim --vcd out.vcd', { simulated: true, outputs: '01A5' })],
  'led walk': [use(0, 'led walk --frames 3 --fps max', { frames: 3, bits: 192 })],
  'led detect': [
    use(0, 'led detect', { trusted: true, faults: [], chain: { status: 'ok', chips: 8 } }),
    use(1, 'led detect --fault led-open:2.5', { trusted: true, faults: [{ chip: 2, channel: 5 }] }),
    use(1, 'led detect --fault stuck-low:SDO', { trusted: false, faults: [] }),
  ],
  lcd: [
    use(0, 'lcd show 12345 --board two-lcd-drivers.yaml --driver 1', { frames: [{ backplane: 1 }, { backplane: 2 }] }),
    use(0, 'lcd segments 80001 --part pcf2100c --driver 0', { frames: [{ backplane: 1, segments: '80001' }] }),
  ],
  'blink train': [use(0, 'blink train 100/405', { asked: [{ onMs: 100, offMs: 405 }], stored: TRAINED })],
  'blink once': [use(0, 'blink once --train 100/400,20/200', { stored: [...TRAINED, { onMs: 20, offMs: 200 }] })],
  'blink run': [use(0, 'blink run --for 1 --train 100/400')],
  'blink bypass': [use(0, 'blink bypass --for 0.1 --brightness 50', { brightnessPercent: 50 })],
  'blink reset': [use(0, 'blink reset', { stored: [] })],
  'ccd set': [
    use(0, 'ccd set --gain-code 300 --dac-code 128 --clamp 64', { gainCode: 300, dacCode: 128, clampCode: 64 }),
    use(0, 'ccd set --gain-db 1.9 --dac-code 0', { gainCode: 0, gainDb: 1.9 }),
  ],
  'ccd sweep': [
    use(0, 'ccd sweep', { volts: { length: 256 }, advice: null }),
    use(1, 'ccd sweep --fault stuck-low:SDATA'),
  ],
  plan: [use(0, 'plan --board demo.yaml', { version: 1, name: 'Demo board' })],
  run: [
    use(0, 'run --serial A --operator Day --auto --report a.html --report a.json', {
      ...PASSED,
      version: 1,
      id: 6,
      serial: 'A',
      operator: 'Day',
      station: 'bench-2',
    }),
    use(1, 'run --serial B --fault led-open:2.5', { verdict: 'fail', findings: [{ place: '2.5' }] }),
    use(2, 'run current.plan.yaml --serial PB-0001', { verdict: 'incomplete' }),
  ],
  coverage: inFullRun(
    use(1, 'coverage chain.plan.yaml --board numato-led.yaml --chain 1', { simulated: true, goodBoard: 'pass' }),
  ),
  history: [
    use(0, 'history --real --limit 1 --report a.csv', [{ id: 5, serial: 'SN-004', verdict: 'aborted' }]),
    use(0, 'history --simulated --serial sn-002 --verdict fail --from 2026-12-19 --to 2026-12-21', [
      { id: 2, attempt: 1 },
    ]),
    use(0, 'history --plan none', []),
  ],
  'history --run': [use(0, 'history --run 2 --report a.xml --report a.csv', { verdict: 'fail' })],
  'history --yield': [
    use(0, 'history --yield --simulated --report a.html', { yieldPercent: 50, firstPass: { passed: 1, failed: 1 } }),
  ],
  decode: [
    use(0, 'decode sigrok-meter.vcd --part pcf2111c --csv a.csv', { verdict: 'clean', frameCount: 2, violations: [] }),
    use(1, 'decode sigrok-meter.vcd --part pcf2100c --sample-rate 3MHz --map CLB=CLB', { verdict: 'violations' }),
    use(2, 'decode sigrok-meter.vcd --part pcf2100c --sample-rate 10kHz', { verdict: 'inconclusive' }),
  ],
  faults: [use(0, `lcd show 1 ${FAULTS.map((fault) => `--fault ${fault}`).join(' ')}`)],
  'bad input, and a missing port': [
    use(2, 'led set 0G'),
    use(2, 'run'),
    use(2, 'blink train 100/400 --board numato-led.yaml'),
    use(2, 'flash --port absent'),
    use(3, 'flash --port absent --yes'),
    use(3, 'flash --port absent -y'),
    ...['pinbench', 'firmata'].map((adapter) => use(3, `run --serial D --adapter ${adapter} --port absent`)),
    use(3, 'led detect --board numato-led.yaml --adapter numato --port absent'),
  ],
}

const ON_SUPPLY = '--board powered.yaml --supply sim'
const BY_CAMERA = 'run sign.plan.yaml --board taught.yaml --camera sim --supply sim'
const DRY_JOINT = { action: 'resoldered', finding: 'U1 pin 30 (S7)', location: 'U1', note: 'dry-joint' }

const SINCE_1_1: Record<string, Use[]> = {
  teach: [
    use(0, 'teach --board beacon.yaml --camera sim --out a.yaml', { out: 'a.yaml', displays: [{ seen: 1 }] }),
    ...inFullRun(
      use(1, 'teach --board sign.yaml --camera sim --supply sim --out a.yaml --fault led-open:1.2', {
        displays: [{ seen: 15, unseen: ['1.2'] }, { seen: 32 }],
      }),
    ),
  ],
  'run --camera': [
    use(1, `${BY_CAMERA} --serial DS-0002 --fault led-dim:1.2`, { findings: [{ designated: 'U6 pin 7, D203' }] }),
  ],
  '--supply': [
    use(0, `led set 01020304 ${ON_SUPPLY}`, { outputs: '01020304' }),
    use(1, `led set 01020304 ${ON_SUPPLY} --fault rail-short`, { railShorted: true }),
  ],
  calibrate: [use(0, 'calibrate --volts 5 --meter-percent 0.2', { simulated: true, kept: false })],
  'ccd video': apart(
    use(0, 'ccd video a.vcd --scene bars --signal-mv 200 --gain-code 100 --clamp 60', { file: 'a.vcd', scene: 'bars' }),
    use(0, 'decode a.vcd --part tda9962 --threshold 1.5', {
      verdict: 'clean',
      video: { gainCode: 100, clampCode: 60 },
    }),
  ),
  'coverage with places': [use(1, 'coverage beacon.plan.yaml --board beacon.yaml', { goodBoard: 'pass' })],
  repair: [
    use(0, 'repair --run 4 --action replaced --place LEDOUT --location D1 --note cracked --operator Sam', {
      action: 'replaced',
      finding: 'U2 pin 2, D1',
      location: 'D1',
      note: 'cracked',
      operator: 'Sam',
      station: 'bench-2',
    }),
    ...['resoldered', 'bridge-removed', 'no-fault-found', 'scrapped'].map((action) =>
      use(0, `repair --run 1 --action ${action}`, { action }),
    ),
  ],
  'history of a repaired run': [use(0, 'history --run 1 --report a.html', { repairs: [DRY_JOINT] })],
  'history --yield with trends': [
    use(0, 'history --yield --real --plan Beacon', { yieldPercent: 50, firstPass: { passed: 1, failed: 1 } }),
  ],
  'faults of pins and parts': [use(0, `lcd show 1 ${PIN_FAULTS.map((fault) => `--fault ${fault}`).join(' ')}`)],
  'bad input to later commands': [
    use(2, 'sync'),
    use(2, 'history --all-stations'),
    use(2, 'repair --run 2 --action scrapped'),
    use(2, 'teach --out a.yaml'),
    use(2, 'calibrate --volts 5 --adapter firmata --port absent'),
    use(3, 'calibrate --volts 5 --adapter pinbench --port absent'),
    use(3, 'flash --port absent --clock 8 --yes'),
  ],
}

/** On a bench that has the release's shared database. */
const SHARING_SINCE_1_1: Record<string, Use[]> = {
  'sync and history --all-stations': apart(
    use(0, 'sync', { sent: 1, waiting: 0, repairs: { sent: 1, waiting: 0 }, refused: [], problem: null }),
    use(0, 'history --station repair-desk', [{ serial: 'LF1' }]),
    use(0, 'history --all-stations --run 4', { serial: 'LF101', repairs: [{ station: 'repair-desk' }] }),
    use(0, 'history --all-stations --yield', { yieldPercent: 50, stations: [{ station: 'bench-1' }] }),
  ),
}

export interface Script {
  name: string
  uses: Use[]
  /** It runs in a folder of its own, with this release's files and records. Every later release has answered it too. */
  since: string
  isSharing: boolean
}

const scripts = (since: string, table: Record<string, Use[]>, isSharing = false): Script[] =>
  Object.entries(table).flatMap(([name, uses]) => (uses.length ? { name, uses, since, isSharing } : []))

export const SCRIPTS = [
  ...scripts('1.0', SINCE_1_0),
  ...scripts('1.1', SINCE_1_1),
  ...scripts('1.1', SHARING_SINCE_1_1, true),
]

/** A run of each board file with its plan. Without `--auto`, the taught board passes only if the camera can judge it. */
export const STORED_BOARDS = [
  ...['demo', 'blinker', 'numato-led', 'two-lcd-drivers', 'own-glass'].map((name) => ({
    release: '1.0',
    name,
    line: `run ${name}.plan.yaml --board ${name}.yaml --serial C`,
  })),
  { release: '1.1', name: 'powered', line: `run powered.plan.yaml ${ON_SUPPLY} --serial C` },
  { release: '1.1', name: 'beacon', line: 'run beacon.plan.yaml --board beacon.yaml --serial LF1' },
  { release: '1.1', name: 'sign', line: `${BY_CAMERA} --serial DS-0002` },
]

/** The answer to each line, and the files that the line named but did not write. */
export function play(checkout: string, { uses, since, isSharing }: Script) {
  return (isSharing ? inSharingFolder : inUsersFolder)(since, async (folder) => {
    const answers = []
    for (const { line } of uses) {
      const answer = await answerOf(checkout, folder, `${line} --json`)
      const named = answer.stdout ? (line.match(/(?<=(--(report|vcd|csv|out)|video) )\S+/g) ?? []) : []
      answers.push({ ...answer, unwritten: named.filter((file) => !existsSync(join(folder, file))) })
    }
    return answers
  })
}

/** The name that the shape of its answer is recorded under. */
export const shapeNameOf = ({ name }: Script, { line, isApart }: Use): string => (isApart ? line : name)

export function shapesOf(script: Script, answers: Answer[]): Record<string, Shape> {
  const shapes = {}
  for (const [index, { stdout }] of answers.entries()) {
    const key = shapeNameOf(script, script.uses[index])
    if (stdout) shapes[key] = eitherOf([shapeOf(JSON.parse(stdout)), shapes[key] ?? []].flat())
  }
  return shapes
}
