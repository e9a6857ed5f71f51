export { addPortsCommand } from '../commands'
