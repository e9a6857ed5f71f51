export { addFlashCommand } from '../commands'
