import { CHIP_KEYS } from '@shared/chips'
import { BenchError } from '@shared/errors'
import type { Assignment } from '@shared/signals/api'
import { chipFor } from '../../chips'
import type { BusSignal, CaptureBus } from '../../chips/capture'

const WHOLE_NAMES = CHIP_KEYS.flatMap((key) => chipFor(key).capture.wholeNames ?? []).map(plain)

/** Letter case, punctuation and the marks of an active-LOW pin do not matter: `/oe`, `nOE` and `OE_N` are `OE`. */
function plain(name: string): string {
  const unmarked = name.replace(/^n_?(?=[A-Z])|_[nN]$/g, '')
  return unmarked.toUpperCase().replace(/[^\p{L}\d]/gu, '')
}

/** The one channel called so or, failing that, the one with it as a word of its name, as in `D1 CLB` or `lcd.clb`. */
function channelCalled(wanted: string, names: string[]): number | undefined {
  const whole = (name: string): boolean => plain(name) === plain(wanted)
  const asWord = (name: string): boolean => !WHOLE_NAMES.includes(plain(name)) && name.split(/[\W_]+/).some(whole)
  const found = names.some(whole) ? names.filter(whole) : names.filter(asWord)
  return found.length === 1 ? names.indexOf(found[0]) : undefined
}

/** A scope's channels begin at 1, so among them a map that has a 0 must be counting. */
function numbersOf(names: string[], choices: string[]): number[] {
  const numbers = names.map((name) => Number(/^(?:D|C|CH|CHAN|CHANNEL|DIO)(\d+)$/.exec(plain(name))?.[1]))
  const isFromOne = names.every((name, index) => /^CH?\d+$/.test(plain(name)) && numbers[index] === index + 1)
  return numbers.every(Number.isNaN) || (isFromOne && choices.includes('0')) ? [...names.keys()] : numbers
}

/** By name; a number also finds `D3` or `Channel 3`, and otherwise counts the channels from 0. */
function chosenChannel(choice: string, names: string[], numbers: number[]): number {
  const channel = [
    names.indexOf(choice),
    names.findIndex((name) => plain(name) === plain(choice)),
    /^\d+$/.test(choice) ? numbers.indexOf(Number(choice)) : -1,
  ].find((index) => index >= 0)
  if (channel === undefined) throw new BenchError('input', `There is no channel "${choice}". ${listed(names)}`)
  return channel
}

function listed(names: string[]): string {
  return `The capture has ${names.slice(0, 32).join(', ')}${names.length > 32 ? ', …' : '.'}`
}

/** The user's choices first, then the datasheet's names, then other usual names. An empty choice is "not captured". */
export function assignChannels(signals: BusSignal[], names: string[], map: Record<string, string> = {}): Assignment[] {
  const channels = new Map<string, number | null>()
  const numbers = numbersOf(names, Object.values(map))
  for (const [written, choice] of Object.entries(map)) {
    const signal = signals.find(({ name }) => plain(name) === plain(written))
    if (!signal)
      throw new BenchError(
        'input',
        `This part has no signal "${written}". It has ${signals.map(({ name }) => name).join(', ')}.`,
      )
    channels.set(signal.name, choice === '' ? null : chosenChannel(choice, names, numbers))
  }
  const take = (signal: string, wanted: string): void => {
    const channel = channelCalled(wanted, names)
    if (channel !== undefined && !channels.has(signal) && ![...channels.values()].includes(channel))
      channels.set(signal, channel)
  }
  for (const { name } of signals) take(name, name)
  for (const { name, aliases = [] } of signals) aliases.forEach((alias) => take(name, alias))
  return signals.map(({ name, absent }) => ({ signal: name, required: !absent, channel: channels.get(name) ?? null }))
}

type Bus = Pick<CaptureBus<unknown, unknown>, 'needs'>

export function neededOf(bus: Bus, signals: BusSignal[], captured: string[]): string[] {
  return bus.needs?.(captured) ?? signals.filter(({ absent }) => !absent).map(({ name }) => name)
}

/** The channels that have the datasheet's names for every signal that a chip needs; undefined if one lacks it. */
export function channelsNamedFor(bus: Bus, signals: BusSignal[], names: string[]): number[] | undefined {
  const named = signals.map(({ name }) => name).filter((name) => channelCalled(name, names) !== undefined)
  const channels = neededOf(bus, signals, named).map((name) => channelCalled(name, names))
  return channels.every((channel) => channel !== undefined) ? channels : undefined
}

/** Why these assignments cannot be decoded, if they cannot. */
export function assignmentProblem(assignments: Assignment[], names: string[]): string | null {
  const missing = assignments.filter(({ required, channel }) => required && channel === null)
  if (missing.length)
    return `No channel is assigned to ${missing.map(({ signal }) => signal).join(', ')}. ${listed(names)}`
  for (const { signal, channel } of assignments) {
    const first = assignments.find((other) => other.channel === channel)
    if (channel !== null && first?.signal !== signal)
      return `${first?.signal} and ${signal} are both assigned to the channel ${names[channel]}.`
  }
  return null
}
