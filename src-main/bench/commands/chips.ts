import type { Command } from 'commander'
import type { Board } from '@shared/board/schema'
import { CHIP_KEYS, type ChipKey } from '@shared/chips'
import type { ChipConfig } from '@shared/chips/facts'
import { chipFor } from '../../chips'
import type { Controls } from '../../chips/chip'
import type { CommandHost } from '../../chips/commands'
import { boardFrom, type CommonOptions } from '../../terminal/options'
import { EXIT, printNote, type Outcome } from '../../terminal/output'
import { withBench } from '../../terminal/with-bench'
import type { Bench } from '../bench'
import { simulatedChip } from '../simulated-chip'

function adapted(board: Board, key: ChipKey, adapt: (config: ChipConfig) => ChipConfig): Board {
  return board[key] ? { ...board, [key]: adapt(board[key]) } : board
}

function hostFor(program: Command, key: ChipKey): CommandHost<ChipConfig, Controls> {
  return {
    note: printNote,
    withChip(work, { paced, adapt } = {}) {
      const options = program.opts<CommonOptions>()
      const command = async (bench: Bench): Promise<Outcome> => {
        const { text, json, foundFault } = await work(bench.chip(key), bench.board[key] as ChipConfig, () =>
          simulatedChip(bench, key),
        )
        return { text, json, exitCode: foundFault ? EXIT.found : EXIT.done }
      }
      return withBench(options, command, {
        paced,
        switchesOn: true,
        board: adapt && adapted(boardFrom(options), key, adapt),
      })
    },
  }
}

export function addChipCommands(program: Command): void {
  for (const key of CHIP_KEYS) chipFor(key).addCommands(program.command(key), hostFor(program, key))
}
