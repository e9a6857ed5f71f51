import type { Command } from 'commander'
import type { PortInfo } from '@shared/setup/api'
import type { CommonOptions } from '../../terminal/options'
import { printOutcome } from '../../terminal/output'

const NO_PORTS = 'No serial ports were found. Plug in the adapter with a cable that carries data.'

export function addPortsCommand(program: Command): void {
  program
    .command('ports')
    .description('list the serial ports, likely adapters first')
    .action(async () => {
      const { listPorts } = await import('../link/list')
      const ports = await listPorts()
      printOutcome(
        { text: ports.length ? portTable(ports) : NO_PORTS, json: ports },
        program.opts<CommonOptions>().json,
      )
    })
}

function portTable(ports: PortInfo[]): string[] {
  const pathWidth = Math.max(...ports.map(({ path }) => path.length))
  return ports.map(({ path, name, usb, adapters }) => {
    const ids = usb ? `${usb.vendorId}:${usb.productId}` : ''
    const advice = adapters.length ? `  (--adapter ${adapters.join(' or ')})` : ''
    return `${path.padEnd(pathWidth)}  ${ids.padEnd(9)}  ${name}${advice}`
  })
}
