import { serveCalls } from '../../threads/serve'
import { Vision } from './vision'

serveCalls(() => new Vision())
