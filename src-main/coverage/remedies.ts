import { boardProblems } from '@shared/board/check'
import { HEADERS } from '@shared/board/headers'
import { pinsOf } from '@shared/board/pins'
import type { Board } from '@shared/board/schema'
import { wiringOf } from '@shared/board/wiring'
import { CHIP_FACTS, fittedChips, type ChipKey } from '@shared/chips'
import { CURRENT_METER, INSPECTION } from '@shared/chips/facts'
import { faultyPins, faultySignals, findFault, type Fault } from '@shared/simulation/faults'
import { chipFor } from '../chips'
import { bestCapabilities } from '../pins/capabilities'
import { generatePlan } from '../plans/plan'
import { withSupply } from '../supply/supply-capabilities'
import type { Setup } from './good-parts'
import { keysOf, likenessOf, tryFault } from './trial'

interface Remedy extends Setup {
  text: string
}

/** One chip of a board alone on an Uno, with these signals wired besides its own. */
function onUno(board: Board, key: ChipKey, added: string[]): Board {
  const [{ config, facts }] = fittedChips({ [key]: board[key] })
  const free = [...HEADERS.uno.pins]
  const signals = facts.signals(config).filter(({ name }) => config.pins[name] || added.includes(name))
  const pins = signals.map(({ name, role }) => [name, (role === 'analog' ? free.pop() : free.shift())?.name])
  const { version, name, adapter, ambientCelsius } = board
  return {
    version,
    name,
    adapter: { ...adapter, header: 'uno' },
    ambientCelsius,
    [key]: { ...config, pins: Object.fromEntries(pins) },
  }
}

/** A rail that would suit any board, with the limit of a small supply. */
function withRail(board: Board): Board {
  const volts = fittedChips(board).map(({ config }) => config.supplyVolts)
  const sections = fittedChips(board).map(({ key, config }) => [key, chipFor(key).shortened?.(config) ?? config])
  const power = board.power ?? { volts: Math.max(5, ...volts), limitMa: 3000, regulator: 'linear' }
  return { ...board, ...Object.fromEntries(sections), power }
}

/** Says what would catch a missed fault. A change to the plan, the adapter or the wiring is named only once it has. */
export class Remedies {
  private readonly byKey = new Map<ChipKey, Remedy[]>()
  private readonly bySupply = new Map<string, boolean>()
  private powered?: Board

  constructor(private readonly setup: Setup) {}

  async for(fault: Fault): Promise<string> {
    const { board } = this.setup
    for (const key of keysOf(board, fault)) {
      if (!this.byKey.has(key)) this.byKey.set(key, this.candidates(key))
      for (const remedy of this.byKey.get(key) ?? []) {
        const same = findFault(remedy.board, fault.name)
        if (same && (await tryFault(remedy, same)).outcome !== 'missed') return remedy.text
      }
    }
    const instrument = this.instrumentFor(fault)
    return instrument === CURRENT_METER && (await this.supplyCatches(fault))
      ? 'a bench supply, with "power" in the board file'
      : instrument
  }

  /** Only the steps that a supply adds are run, and once for all chips that have the same pins in use. */
  private async supplyCatches(fault: Fault): Promise<boolean> {
    const { setup } = this
    if (setup.capabilities.supply) return false
    const likeness = likenessOf(setup.board, fault, ({ pins }) => pins.map(({ role }) => role).join())
    if (!this.bySupply.has(likeness)) {
      const board = (this.powered ??= withRail(setup.board))
      const capabilities = withSupply(setup.capabilities, board)
      const full = generatePlan(board, capabilities)
      const without = generatePlan(board, setup.capabilities).steps.map(({ run }) => run)
      const plan = { ...full, steps: full.steps.filter(({ run }) => !without.includes(run)) }
      const same = findFault(board, fault.name)
      this.bySupply.set(likeness, !!same && (await tryFault({ board, plan, capabilities }, same)).outcome !== 'missed')
    }
    return this.bySupply.get(likeness) as boolean
  }

  /** The least change first. */
  private candidates(key: ChipKey): Remedy[] {
    const { board, plan, capabilities } = this.setup
    const best = bestCapabilities(board.adapter.logicVolts)
    const firmware = capabilities.readsBack ? '' : ', with the Pinbench firmware'
    const [{ config, facts }] = fittedChips({ [key]: board[key] })
    const unwired = facts.signals(config).filter(({ name, role }) => role !== 'output' && !config.pins[name])
    const full = generatePlan(board, capabilities)
    const changes = [
      ...(JSON.stringify(full.steps) === JSON.stringify(plan.steps)
        ? []
        : [{ text: "the board's full plan", board, capabilities }]),
      ...(firmware
        ? [{ text: 'an Uno with the Pinbench firmware', board: onUno(board, key, []), capabilities: best }]
        : []),
      ...unwired.map(({ name }) => ({
        text: `a sense wire on ${name}${firmware}`,
        board: onUno(board, key, [name]),
        capabilities: best,
      })),
    ]
    return changes
      .filter((change) => boardProblems(change.board).every(({ severity }) => severity !== 'error'))
      .map((change) => ({ ...change, plan: generatePlan(change.board, change.capabilities) }))
  }

  private instrumentFor(fault: Fault): string {
    const { board } = this.setup
    const { defect } = fault
    const signals = faultySignals(fault)
    if (
      defect.type === 'held' &&
      wiringOf(board).wires.some(({ name, isBuffered }) => isBuffered && name === defect.signal)
    )
      return `a meter on ${defect.signal}, past the level shifter or series resistor`
    const pins = [
      ...faultyPins(board, fault),
      ...(signals.length ? [...pinsOf(board).byId.values()].filter(({ net }) => signals.includes(net)) : []),
    ]
    const instruments = pins.map(({ key, pin }) => CHIP_FACTS[key].instrumentFor(pin, defect.type === 'own'))
    return instruments.find((instrument) => instrument !== INSPECTION) ?? INSPECTION
  }
}
