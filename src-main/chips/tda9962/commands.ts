import type { Command } from 'commander'
import type { Estimate } from '@shared/chips/tda9962/api'
import {
  CLAMP_CODE,
  DAC_CODE,
  GAIN_CODE,
  GAIN_DB,
  gainCodeFor,
  gainDb,
  GUARANTEED_GAIN_CODE,
} from '@shared/chips/tda9962/facts'
import { DEFAULT_POLARITY } from '@shared/chips/tda9962/registers'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import { CCD_SIGNAL, SCENES, type Scene } from '@shared/chips/tda9962/video'
import { BenchError } from '@shared/errors'
import { numberIn, oneOf } from '@shared/values/arguments'
import { replaceFile } from '../../files/disk'
import { formatVcd } from '../../pins/vcd'
import type { CommandHost } from '../commands'
import type { CcdControls } from './controls'
import { videoTrace } from './video/export'

const SCENE_NAMES = Object.keys(SCENES) as Scene[]

interface VideoOptions {
  scene: Scene
  signalMv?: number
  gainCode: number
  clamp: number
}

function plusMinus({ value, uncertainty }: Estimate, digits: number, unit: string): string {
  return `${value.toFixed(digits)} ± ${uncertainty.toFixed(digits)} ${unit}`
}

export function addCcdCommands(ccd: Command, host: CommandHost<CcdConfig, CcdControls>): void {
  ccd.description('TDA9962 CCD front end')

  ccd
    .command('set')
    .description('write the registers given')
    .option('--gain-code <n>', '0 to 383; above 255 is the 36 dB range', numberIn(GAIN_CODE))
    .addOption(ccd.createOption('--gain-db <x>', '1.9 to 37.9').argParser(numberIn(GAIN_DB)).conflicts('gainCode'))
    .option('--dac-code <n>', '0 to 255', numberIn(DAC_CODE))
    .option('--clamp <n>', '0 to 127', numberIn(CLAMP_CODE))
    .action((options: { gainCode?: number; gainDb?: number; dacCode?: number; clamp?: number }) => {
      if (Object.keys(options).length === 0)
        throw new BenchError('input', 'Give at least one of --gain-code, --gain-db, --dac-code and --clamp.')
      const gainCode = options.gainDb === undefined ? options.gainCode : gainCodeFor(options.gainDb)
      const changes = { gainCode, dacCode: options.dacCode, clampCode: options.clamp }
      return host.withChip(async (controls, { pins }) => {
        await controls.set(changes)
        const ofdout = pins.OFDOUT ? await controls.measure() : undefined
        const db = gainCode === undefined ? undefined : gainDb(gainCode)
        const lines = [
          gainCode !== undefined &&
            `Sent gain code ${gainCode} (${db?.toFixed(1)} dB${gainCode > GUARANTEED_GAIN_CODE ? ', not guaranteed' : ''}).`,
          changes.dacCode !== undefined && `Sent DAC code ${changes.dacCode}.`,
          changes.clampCode !== undefined && `Sent clamp code ${changes.clampCode}.`,
          ofdout && `OFDOUT measures ${plusMinus(ofdout, 3, 'V')}.`,
        ]
        const json = { ...changes, gainDb: db, ofdoutVolts: ofdout?.value, ofdoutUncertaintyVolts: ofdout?.uncertainty }
        return { text: lines.flatMap((line) => line || []), json }
      })
    })

  ccd
    .command('video')
    .description("write a capture of the simulated board's video outputs, with its faults")
    .argument('<file>', 'the VCD to write')
    .option('--scene <name>', SCENE_NAMES.join(', '), oneOf('The scene', SCENE_NAMES), 'ramp')
    .option('--signal-mv <x>', "the scene's brightest part (default: full scale)", numberIn(CCD_SIGNAL))
    .option('--gain-code <n>', '0 to 383', numberIn(GAIN_CODE), 96)
    .option('--clamp <n>', '0 to 127', numberIn(CLAMP_CODE), 64)
    .action((file: string, { scene, signalMv, gainCode, clamp: clampCode }: VideoOptions) =>
      host.withChip(async (controls, _config, simulated) => {
        if (simulated()) await controls.set({ gainCode, clampCode, polarity: DEFAULT_POLARITY })
        await replaceFile(file, formatVcd(videoTrace(simulated(), scene, signalMv)))
        return { text: `Wrote the ${scene} scene to ${file}.`, json: { file, scene, gainCode, clampCode } }
      }),
    )

  ccd
    .command('sweep')
    .description('measure OFDOUT at every DAC code')
    .action(() =>
      host.withChip(async (controls) => {
        const sweep = await controls.sweep()
        const lines = [
          `Offset          ${plusMinus(sweep.offsetMv, 1, 'mV')}`,
          `Gain error      ${plusMinus(sweep.gainErrorPercent, 1, '%')}`,
          `Linearity       ${plusMinus(sweep.linearityMv, 1, 'mV')}`,
          `Backward step   ${plusMinus(sweep.backwardStepMv, 1, 'mV')}`,
        ]
        return { text: sweep.advice ?? lines, json: sweep, foundFault: Boolean(sweep.advice) }
      }),
    )
}
