export { addCalibrateCommand } from '../commands'
