export { SharedHistory } from './history'
export { Sender } from './sender'
export { Server } from './server'
