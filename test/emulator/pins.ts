import { portBConfig, portCConfig, portDConfig, type CPU } from 'avr8js'
import type { Level } from '@shared/signals/trace'
import type { SimulatedBoard } from '../../src-main/simulation/board'

/** With the Arduino number of each port's bit 0. */
const PORTS = [
  { ...portDConfig, firstPin: 0, width: 8 },
  { ...portBConfig, firstPin: 8, width: 6 },
  { ...portCConfig, firstPin: 14, width: 6 },
]

export type PinState = Level | 'floating' | 'pulled-up'

export function pinState(cpu: CPU, pin: number): PinState {
  const { PORT, DDR, firstPin } = PORTS.findLast((port) => port.firstPin <= pin) as (typeof PORTS)[number]
  const [isOutput, level] = [DDR, PORT].map((register) => (cpu.data[register] >> (pin - firstPin)) & 1)
  return isOutput ? (level as Level) : level ? 'pulled-up' : 'floating'
}

/** Joins the ports to the board's wires. `now` brings the board up to date. */
export function wirePorts(
  cpu: CPU,
  board: SimulatedBoard,
  now: () => void,
  onContention: (signal: string) => void,
): void {
  for (const { PIN, DDR, PORT, firstPin, width } of PORTS) {
    const wires = board.wires
      .map(({ name, role, pin }, index) => ({ name, role, index, bit: pin.number - firstPin }))
      .filter(({ bit }) => bit >= 0 && bit < width)
    const write = (register: number, value: number): boolean => {
      const wasActive = cpu.data[DDR] | cpu.data[PORT]
      cpu.data[register] = value
      now()
      for (const { name, role, index, bit } of wires) {
        const level = ((cpu.data[PORT] >> bit) & 1) as Level
        const isDriven = (cpu.data[DDR] >> bit) & 1
        if (role === 'output' && (isDriven || level)) board.drive(index, level)
        else if (isDriven) onContention(name)
        else if (role === 'output' && (wasActive >> bit) & 1) board.release(index)
      }
      return true
    }
    cpu.writeHooks[DDR] = (value) => write(DDR, value)
    cpu.writeHooks[PORT] = (value) => write(PORT, value)
    cpu.writeHooks[PIN] = (value, _old, _address, mask) => write(PORT, cpu.data[PORT] ^ (value & mask))
    cpu.readHooks[PIN] = () => {
      now()
      let levels = cpu.data[PORT]
      for (const { index, bit } of wires) levels = (levels & ~(1 << bit)) | (board.level(index) << bit)
      return levels
    }
  }
}
