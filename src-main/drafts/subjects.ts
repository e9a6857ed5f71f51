// What each kind of draft is an edit of, and how it takes effect.
import type { z } from 'zod'
import { limitProblem } from '@shared/board/power'
import { boardSchema } from '@shared/board/schema'
import { productSchema, type DraftKey, type Product } from '@shared/drafts/api'
import { BenchError } from '@shared/errors'
import { planSchema } from '@shared/plans/schema'
import type { Bench } from '../bench/bench'
import type { ProductLibrary } from '../products/library'

export interface Subject {
  /** What is in force. Undefined while another product is on the bench. */
  applied(): object | undefined
  /** Calls `edited` only when its turn has come, so that no change can slip in between the merge and its effect. */
  apply(edited: () => unknown): Promise<void>
}

/** The window shows errors at their fields, so these words reach only a script. */
function parsed<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value)
  if (result.success) return result.data
  const [{ path, message }] = result.error.issues
  throw new BenchError('input', `${path.join('.')}: ${message}.`)
}

export function subjectOf({ productId, subject }: DraftKey, bench: Bench, products: ProductLibrary): Subject {
  const isOnBench = (): boolean => products.state().currentId === productId
  switch (subject) {
    case 'board':
      return {
        applied: () => (isOnBench() ? bench.board : undefined),
        apply: (edited) =>
          products.apply(() => {
            const board = parsed(boardSchema, edited())
            const tooLow = limitProblem(board)
            if (tooLow) throw new BenchError('input', `power.limitMa: ${tooLow}.`)
            return board
          }),
      }
    case 'plan':
      return {
        applied: () => (isOnBench() ? products.plan.state().plan : undefined),
        apply: (edited) => products.inTurn((plan) => plan.replace(parsed(planSchema, edited()))),
      }
    case 'product': {
      const applied = (): Product | undefined => {
        const product = products.state().all.find(({ id }) => id === productId)
        return product && { name: product.name, serialPattern: product.serialPattern ?? undefined }
      }
      return {
        applied,
        async apply(edited) {
          const [before, { name, serialPattern }] = [applied(), parsed(productSchema, edited())]
          await Promise.all([
            name !== before?.name && products.rename(productId, name),
            serialPattern !== before?.serialPattern && products.setPattern(productId, serialPattern),
          ])
        },
      }
    }
    default:
      return {
        applied: () => ({}),
        apply: () => Promise.reject(new BenchError('input', 'A glass map takes effect through products.amend.')),
      }
  }
}
