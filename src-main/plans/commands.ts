import type { Command } from 'commander'
import { formatYaml } from '../files/yaml'
import { boardFrom, type CommonOptions } from '../terminal/options'
import { printOutcome } from '../terminal/output'
import { generatePlan } from './plan'

export function addPlanCommand(program: Command): void {
  program
    .command('plan')
    .description("print the board's full plan, as a start for your own")
    .action(() => {
      const options = program.opts<CommonOptions>()
      const plan = generatePlan(boardFrom(options))
      printOutcome({ text: formatYaml(plan).trimEnd().split('\n'), json: plan }, options.json)
    })
}
