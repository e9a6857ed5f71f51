import { z } from 'zod'
import { method } from '../api/method'

export interface AppState {
  version: string
  host: 'desktop' | 'browser'
  dataDir: string
  logPath: string
}

export interface AppTopics {
  app: AppState
}

export const appMethods = {
  /** Plain text for a support request: versions, the connection, the board and the end of the log. */
  'app.diagnostics': method<string>()(z.undefined()),
  /** Puts an error that the window did not expect into the log. */
  'app.logError': method()(z.strictObject({ message: z.string().max(4000) })),
}
