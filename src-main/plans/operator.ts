import type { Board } from '@shared/board/schema'
import type { Answer, Measurement, Prompt } from '@shared/board-test/run'
import type { ChipConfig } from '@shared/chips/facts'
import type { Lease } from '../bench/session'
import { promptsFor } from '../chips'
import { MS, wait } from '../pins/program'
import type { SimulatedBoard } from '../simulation/board'

/** The question in hand, for an operator who does more than answer. */
export interface Asking {
  /** Plays again what the step played last, which put the picture on the board. */
  showAgain(): Promise<unknown>
  note(text: string): void
  /** The places that this attempt's photos have ringed so far. */
  ringed: Set<string>
  /** Offers a photo, in base64, which is kept if the step does not pass. */
  offerPhoto(jpeg: string, remark: string): void
}

/** Answers a prompt; null when nobody does. */
export type Operator = (
  prompt: Prompt,
  lease: Lease,
  asking: Asking,
) => Promise<(Answer & Pick<Measurement, 'by'>) | null>

/** Looks at the simulated board. A question without a picture it cannot judge, and leaves unanswered. */
export function simulatedOperator(board: Board, models: () => SimulatedBoard): Operator {
  return async ({ picture }, { play }) => {
    if (!picture) return null
    return promptsFor(picture).judge(picture, board[picture.kind] as ChipConfig, {
      glance: () => models().model(picture.kind)?.state(),
      wait: (ms) => play([wait(ms * MS)]),
    })
  }
}
