import type { Command } from 'commander'
import { designatedLed } from '@shared/chips/pca9922/designators'
import { CHANNELS, FRAME_RATE, ledChipName, ledPin } from '@shared/chips/pca9922/facts'
import { ledPlace, type LedPicture } from '@shared/chips/pca9922/matrix'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import { BenchError } from '@shared/errors'
import { numberIn } from '@shared/values/arguments'
import { hexBytes, plural } from '@shared/values/format'
import type { CommandHost } from '../commands'
import type { LedControls } from './controls'

function parsePicture(written: string): LedPicture {
  const digits = written
    .trim()
    .replace(/^0x/i, '')
    .replace(/[\s_:]/g, '')
  if (!/^([\da-f]{2})+$/i.test(digits))
    throw new BenchError('input', `A picture is two hex digits for each chip, 00 to FF, not "${written}".`)
  return [...Buffer.from(digits, 'hex')]
}

function parseFps(written: string): number | 'max' {
  return written.toLowerCase() === 'max' ? 'max' : numberIn(FRAME_RATE)(written)
}

export function addLedCommands(led: Command, host: CommandHost<LedConfig, LedControls>): void {
  led.description('PCA9922 LED drivers')

  led
    .command('set')
    .description('light a picture')
    .argument('<hex>', 'one byte a chip, the chip nearest the adapter first; bit n is LEDn', parsePicture)
    .action((picture: LedPicture) =>
      host.withChip(async (controls) => {
        await controls.show(picture)
        return { text: `Sent ${hexBytes(picture)}, with the outputs enabled.`, json: { outputs: hexBytes(picture) } }
      }),
    )

  led
    .command('walk')
    .description('walk one lit LED along the chain, dropping no frame')
    .option(
      '--frames <n>',
      'how many frames (default: once along the chain)',
      numberIn({ name: 'The frame count', min: 1, max: 10_000_000, whole: true }),
    )
    .option('--fps <n|max>', 'frames a second', parseFps, 20)
    .action((options: { frames?: number; fps: number | 'max' }) =>
      host.withChip(async (controls, { chain }) => {
        const ledCount = chain * CHANNELS
        const frames = options.frames ?? ledCount
        await controls.walkFrames(frames, options.fps)
        return {
          text: `Sent ${plural(frames, 'frame')} of ${ledCount} bits.`,
          json: { frames, bits: frames * ledCount },
        }
      }),
    )

  led
    .command('detect')
    .description('find open and shorted LEDs')
    .action(() =>
      host.withChip(async (controls, config) => {
        const detection = await controls.detect()
        const lines = detection.faults.map((at) => {
          const plain = `${ledChipName(at.chip)}, pin ${ledPin(config, `LED${at.channel}`)} (LED${at.channel})`
          return `  ${ledPlace(at)}  ${designatedLed(config, at) ?? plain}`
        })
        return {
          text: [detection.message, ...lines],
          json: detection,
          foundFault: !detection.trusted || detection.faults.length > 0,
        }
      }),
    )
}
