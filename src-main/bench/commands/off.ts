import type { Command } from 'commander'
import type { CommonOptions } from '../../terminal/options'
import { EXIT } from '../../terminal/output'
import { withBench } from '../../terminal/with-bench'

export function addOffCommand(program: Command): void {
  program
    .command('off')
    .description('turn every output off, and check what can be sensed')
    .action(() =>
      withBench(program.opts<CommonOptions>(), async ({ session }) => {
        const report = await session.allOff()
        // What is left on is every command's last error, and sets its exit code.
        const text = report.isOff ? report.message : 'Not everything could be turned off.'
        return { text, json: report, exitCode: EXIT.done }
      }),
    )
}
