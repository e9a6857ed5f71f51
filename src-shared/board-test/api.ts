import { z } from 'zod'
import { method } from '../api/method'
import { text } from '../values/schema'
import type { Prompt, RunRecord } from './run'

export interface TestState {
  /** The run in progress, or the last one. Its verdict is set only once it is stored. */
  run: RunRecord | null
  /** The titles of all the run's steps; `run.steps` holds those that have ended. */
  stepTitles: string[]
  running: boolean
  prompt: (Prompt & { id: number }) | null
  /** Set when the run ended without a stored verdict, as on a full disk. */
  error: string | null
}

export interface TestTopics {
  test: TestState
}

export const testMethods = {
  /** Returns once the run has begun. With `simulatedOperator`, prompts are answered by looking at the simulated board. */
  'test.start': method()(
    z.strictObject({ serial: z.string().max(10_000), operator: z.string().max(200), simulatedOperator: z.boolean() }),
  ),
  'test.answer': method()(
    z.strictObject({ promptId: z.number(), yes: z.boolean(), wrong: z.array(text(20)).max(2048) }),
  ),
  'test.abort': method()(z.undefined()),
}
