import type { Command } from 'commander'
import { BRIGHTNESS, formatElements, OFF_TIME, ON_TIME, type BlinkElement } from '@shared/chips/pca9901/facts'
import type { BlinkConfig } from '@shared/chips/pca9901/schema'
import { BenchError, isAborted } from '@shared/errors'
import { numberIn } from '@shared/values/arguments'
import type { CommandHost, CommandResult } from '../commands'
import type { BlinkControls, Holding } from './controls'
import { checkedElements } from './driver'

const parseSeconds = numberIn({ name: 'The time', min: 0.001, max: 86_400, unit: 's' })
const FOR_OPTION = ['--for <seconds>', 'how long to hold (default: until Ctrl-C)', parseSeconds] as const
const TRAIN_OPTION = [
  '--train <on/off,...>',
  'train first; a simulated chip keeps nothing between commands',
  parseElements,
] as const

interface HoldOptions {
  for?: number
  train?: BlinkElement[]
}

function parseElements(written: string): BlinkElement[] {
  const elements = written.split(',').map((element) => {
    const times = element.split('/')
    if (times.length !== 2)
      throw new BenchError('input', `An element is ON/OFF in ms, such as 100/400, not "${element}".`)
    return { onMs: numberIn(ON_TIME)(times[0]), offMs: numberIn(OFF_TIME)(times[1]) }
  })
  checkedElements(elements)
  return elements
}

/** Says what was sent and, where LEDOUT is sensed and the sequence known, what the LED did. */
function outcome(controls: BlinkControls, sent: string, json: object = {}): CommandResult {
  const { elements, measured: sensed, timed } = controls.state()
  const measured = elements ? sensed : null
  const flashes = measured?.map(({ onMs }) => `${onMs.toFixed(2)} ms`).join(', ') || 'none'
  const what = timed?.during === 'training' ? 'Training pulses' : 'Flashes'
  return {
    text: measured ? [sent, `${what} measured at LEDOUT: ${flashes}.`] : sent,
    json: { ...json, stored: elements, measured },
  }
}

export function addBlinkCommands(blink: Command, host: CommandHost<BlinkConfig, BlinkControls>): void {
  blink.description('PCA9901 one-wire blinker')

  /** Ctrl-C is the ordinary way to end a hold, and no error. It turns all outputs off. */
  function hold(what: Holding, options: HoldOptions, result: CommandResult): Promise<void> {
    const isEndless = options.for === undefined
    const work = async (controls: BlinkControls): Promise<CommandResult> => {
      if (options.train) await controls.train(options.train)
      try {
        await controls.holdFor(options.for ?? Infinity, what, () => {
          if (isEndless) host.note('Holding. Ctrl-C stops it.')
        })
      } catch (error) {
        if (!isAborted(error)) throw error
      }
      return result
    }
    return host.withChip(work, { paced: isEndless })
  }

  blink
    .command('train')
    .description('train up to three elements')
    .argument('<on/off,...>', 'times in ms: ON 1 to 255, OFF 20 to 5100', parseElements)
    .action((asked: BlinkElement[]) =>
      host.withChip(async (controls) => {
        await controls.train(asked)
        return outcome(
          controls,
          `Asked for ${formatElements(asked)} ms; trained as ${formatElements(checkedElements(asked))} ms.`,
          { asked },
        )
      }),
    )

  blink
    .command('once')
    .description('run the stored sequence once')
    .option(...TRAIN_OPTION)
    .action(({ train }: { train?: BlinkElement[] }) =>
      host.withChip(async (controls) => {
        if (train) await controls.train(train)
        await controls.once()
        return outcome(controls, 'Sent RUN ONCE.')
      }),
    )

  blink
    .command('run')
    .description('repeat the stored sequence, then stop')
    .option(...FOR_OPTION)
    .option(...TRAIN_OPTION)
    .action((options: HoldOptions) => hold('run', options, { text: 'Sent RUN, then STOP.', json: {} }))

  blink
    .command('bypass')
    .description('light the LED directly, then reset; this erases the sequence')
    .option(...FOR_OPTION)
    .option('--brightness <percent>', 'dim the LED', numberIn(BRIGHTNESS), 100)
    .action((options: HoldOptions & { brightness: number }) => {
      const light = { brightnessPercent: options.brightness }
      return hold(light, options, { text: `Held bypass at ${options.brightness} %, then sent RESET.`, json: light })
    })

  blink
    .command('reset')
    .description('erase the sequence and shut down')
    .action(() =>
      host.withChip(async (controls) => {
        await controls.reset()
        return outcome(controls, 'Sent RESET.')
      }),
    )
}
