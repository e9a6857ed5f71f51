import type { LcdModelState } from '@shared/chips/pcf21xxc/api'
import type { LcdPattern } from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import type { Level } from '@shared/signals/trace'
import { US } from '../../pins/program'
import { atLeast, timingChecks, type ChipModel, type ModelObserver } from '../model'
import type { Moment } from '../timing'
import { CbusReceiver } from './receiver'

/** §11 and figure 12. Rise and fall times cannot be seen in logic edges. */
const RULES = {
  dataSetup: atLeast('tSUDA', 'DATA set-up time', 3 * US),
  dataHold: atLeast('tHDDA', 'DATA hold time', 3 * US),
  enableSetup: atLeast('tSUEN', 'Enable set-up time', 1 * US),
  disableSetup: atLeast('tSUDI', 'Disable set-up time', 2 * US),
  loadSetup: atLeast('tSULD', 'Load pulse set-up time', 2.5 * US),
  busy: atLeast('tBUSY', 'Busy time', 3 * US),
  clockHigh: atLeast('tWH', 'CLB HIGH time', 1 * US),
  clockLow: atLeast('tWL', 'CLB LOW time', 5 * US),
  cycle: atLeast('tCLB', 'CLB cycle time', 10 * US),
}

const [CLB, DATA, FIRST_ENABLE] = [0, 1, 2]

/** The logic of the drivers on one CBUS. */
export class LcdModel implements ChipModel<LcdModelState>, Moment {
  readonly inputs: string[]
  readonly timing
  nowNs = NaN
  private readonly receivers: CbusReceiver[]
  private clb: Level = 0
  private data: Level = 0
  private dataChangesWhileHigh = 0
  private dataNs = NaN
  private sampledNs = NaN
  private riseNs = NaN
  private fallNs = NaN

  constructor(config: LcdConfig, observer: ModelObserver) {
    this.timing = timingChecks(RULES, observer)
    this.receivers = config.drivers.map(({ part }, driver) => new CbusReceiver(part, driver, observer))
    this.inputs = ['CLB', 'DATA', ...this.receivers.map(({ signal }) => signal)]
  }

  begin(levels: readonly Level[]): void {
    ;[this.clb, this.data] = levels
    this.receivers.forEach((receiver, driver) => (receiver.phase = levels[FIRST_ENABLE + driver] ? 'unseen' : 'idle'))
  }

  edge(input: number, level: Level, timeNs: number): void {
    this.nowNs = timeNs
    if (input === CLB) {
      this.clb = level
      if (level) this.clockRose()
      else this.clockFell()
    } else if (input === DATA) this.dataChanged(level)
    else this.enableChanged(this.receivers[input - FIRST_ENABLE], level)
  }

  state(): LcdModelState {
    return { drivers: this.receivers.map(({ latches }) => ({ latches, visible: latches })) }
  }

  latches(driver: number): LcdPattern {
    return this.receivers[driver].latches
  }

  private clockRose(): void {
    const { nowNs, timing, receivers } = this
    timing.clockLow.checkEnded(nowNs - this.fallNs, this, 'CLB')
    this.riseNs = nowNs
    this.dataChangesWhileHigh = 0
    // Counted, since `for...of` is slow until V8 has compiled it, and slow to compile.
    for (let driver = 0; driver < receivers.length; driver++) {
      const { phase, bitCount, enableNs } = receivers[driver]
      if (phase === 'receiving' && bitCount === 0) timing.enableSetup.checkEnded(nowNs - enableNs, this, 'CLB')
      else if (phase === 'ended') timing.loadSetup.checkEnded(nowNs - enableNs, this, 'CLB')
    }
  }

  private clockFell(): void {
    const { nowNs, timing, receivers } = this
    timing.clockHigh.checkEnded(nowNs - this.riseNs, this, 'CLB')
    timing.cycle.checkEnded(nowNs - this.fallNs, this, 'CLB')
    this.fallNs = nowNs
    this.sampledNs = NaN
    for (let driver = 0; driver < receivers.length; driver++) {
      const receiver = receivers[driver]
      if (receiver.phase === 'ended') receiver.load(this)
      else if (receiver.phase === 'receiving') {
        if (this.dataChangesWhileHigh > 1) receiver.disturb('DATA changed twice during one CLB pulse')
        receiver.take(this.data)
        this.sampledNs = nowNs
      }
    }
    if (this.sampledNs === nowNs) timing.dataSetup.checkEnded(nowNs - this.dataNs, this, 'CLB')
  }

  private dataChanged(level: Level): void {
    this.timing.dataHold.checkEnded(this.nowNs - this.sampledNs, this, 'DATA')
    this.sampledNs = NaN
    this.data = level
    this.dataNs = this.nowNs
    if (this.clb) this.dataChangesWhileHigh++
  }

  private enableChanged(receiver: CbusReceiver, level: Level): void {
    const { nowNs, timing } = this
    if (level) {
      timing.busy.checkEnded(nowNs - receiver.loadNs, this, receiver.signal)
      receiver.open(nowNs)
    } else {
      receiver.close()
      if (receiver.phase === 'ended') timing.disableSetup.checkEnded(nowNs - this.fallNs, this, receiver.signal)
    }
    if (this.clb) receiver.disturb(`${receiver.signal} changed while CLB was HIGH`)
    receiver.enableNs = nowNs
  }
}
