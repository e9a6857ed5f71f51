import type { Command } from 'commander'
import { DRIVER_NUMBER, LCD_PART_NAMES, LCD_PARTS, type LcdPart } from '@shared/chips/pcf21xxc/facts'
import type { LcdPattern } from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import { BenchError } from '@shared/errors'
import { numberIn, oneOf } from '@shared/values/arguments'
import { hex } from '@shared/values/format'
import type { CommandHost, CommandResult } from '../commands'
import type { LcdControls } from './controls'
import { withPart } from './glass-files'

const DRIVER_OPTION = ['--driver <n>', 'which driver, counted from 0', numberIn(DRIVER_NUMBER), 0] as const

function parseSegments(written: string): number {
  if (!/^(0x)?0*[\da-f]{1,8}$/i.test(written.trim()))
    throw new BenchError('input', `Segments are a hex number from 0 to FFFFFFFF, not "${written}".`)
  return parseInt(written, 16)
}

function sent(controls: LcdControls, config: LcdConfig, driver: number, planes: 1 | 2): CommandResult {
  const { outputs, backplanes } = LCD_PARTS[config.drivers[driver].part]
  const { bp1, bp2 } = controls.state().patterns[driver] as LcdPattern
  const frames = [bp1, bp2]
    .slice(0, Math.min(planes, backplanes))
    .map((bits, index) => ({ backplane: index + 1, segments: hex(bits, outputs / 4) }))
  return {
    text: `Sent ${frames.map(({ backplane, segments }) => `BP${backplane} ${segments}`).join(', ')}.`,
    json: { frames },
  }
}

export function addLcdCommands(lcd: Command, host: CommandHost<LcdConfig, LcdControls>): void {
  lcd.description('PCF2100C, PCF2111C and PCF2112C LCD drivers')

  lcd
    .command('show')
    .description("show text on the board's glass, right-aligned")
    .argument('<text>')
    .option(...DRIVER_OPTION)
    .action((text: string, { driver }: { driver: number }) =>
      host.withChip(async (controls, config) => {
        await controls.show(driver, text)
        return sent(controls, config, driver, 2)
      }),
    )

  lcd
    .command('segments')
    .description('load raw segment bits; bit 0 is S1')
    .argument('<bp1hex>', 'the segments on BP1', parseSegments)
    .argument('[bp2hex]', 'the segments on BP2; left out, BP2 is not written', parseSegments)
    .option('--part <part>', `${LCD_PART_NAMES.join(', ')}, in place of the board's`, oneOf('The part', LCD_PART_NAMES))
    .option(...DRIVER_OPTION)
    .action((bp1: number, bp2: number | undefined, { part, driver }: { part?: LcdPart; driver: number }) => {
      const adapt = (fitted: LcdConfig): LcdConfig => {
        const config = part ? withPart(fitted, driver, part) : fitted
        if (bp2 !== undefined && config.drivers[driver]?.part === 'pcf2112c')
          throw new BenchError('input', 'A PCF2112C has one backplane, so it takes no BP2 segments.')
        return config
      }
      const load = async (controls: LcdControls, config: LcdConfig): Promise<CommandResult> => {
        await controls.segments(driver, { bp1, bp2 })
        return sent(controls, config, driver, bp2 === undefined ? 1 : 2)
      }
      return host.withChip(load, { adapt })
    })
}
